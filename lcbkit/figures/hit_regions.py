"""What a picture offers to the pointer: regions that have a tip, and perhaps an action."""

from collections.abc import Iterator, Sequence
from typing import Any, Literal, NamedTuple, SupportsFloat

import numpy as np
from matplotlib.axes import Axes

Shape = Literal["box", "arc", "bar"]
Corners = Sequence[SupportsFloat]
Json = dict[str, Any]


class HitRegion(NamedTuple):
    """A shape between two corners in the data of `ax`. A bar can be dragged.

    `facts` may have an `action` such as ("arc", 0, 2), whether it is `pressed`, a `row` for the
    arrow keys, and a `group` whose regions light up together. A bar has `value`, `step`, `min`
    and `max`.
    """

    ax: Axes
    shape: Shape
    corners: Corners
    tip: str
    facts: Json


def in_pixels(regions: list[HitRegion], height: int) -> Iterator[Json]:
    """Each region with its `box`: left, top, width and height in screen pixels, for a browser."""
    for ax in dict.fromkeys(region.ax for region in regions):
        own = [region for region in regions if region.ax is ax]
        zoom, span = 100 / ax.figure.dpi, [float(limit) for limit in ax.get_ylim()]
        corners = np.array([region.corners for region in own], dtype=float)
        points = ax.transData.transform(corners.reshape(-1, 2))
        points = (points * (zoom, -zoom) + (0, height)).reshape(-1, 2, 2)
        boxes = np.c_[points.min(axis=1), np.ptp(points, axis=1)].round(1).tolist()
        for region, box in zip(own, boxes, strict=True):
            told = {"shape": region.shape, "box": box, "tip": region.tip} | region.facts
            yield told | {"span": span} if region.shape == "bar" else told


def undraggable(region: Json) -> Json:
    """A bar as a box that tells its value. Any other region stays as it is."""
    if region["shape"] != "bar":
        return region
    return {"shape": "box", "box": region["box"], "tip": f"{region['tip']}: {region['value']:.12g}"}
