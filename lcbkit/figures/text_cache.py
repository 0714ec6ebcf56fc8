"""Text for live pictures. Matplotlib takes a millisecond to set a word, so each is set once."""

from collections.abc import Hashable, Iterable, Iterator
from functools import lru_cache
from itertools import groupby
from typing import Any, NamedTuple

import numpy as np
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.figure import Figure
from matplotlib.text import Text
from matplotlib.transforms import IdentityTransform, Transform

from ..base.quantities import Array

PLATE = {"boxstyle": "round,pad=0.15", "facecolor": "white", "edgecolor": "none"}
MARGIN = 6  # device pixels around the words, for their plate
MOST_KEPT = 512  # labels of some 10 kB. A picture has under 100, and each change brings new ones.

Point = tuple[float, float]


class Label(NamedTuple):
    """The pixels of some words, with their lower left corner `offset` from the point `at`."""

    words: str
    pixels: Array
    at: Point
    transform: Transform
    offset: Point
    zorder: float


def text_properties(plate: bool = False, **look: Any) -> dict[str, Any]:
    """Matplotlib's properties, with `plate` spelled out as a white backing."""
    return look | {"bbox": PLATE if plate else None}


@lru_cache(maxsize=4)
def _scratch(dpi: float) -> tuple[Figure, RendererAgg]:
    return Figure(dpi=dpi), RendererAgg(1, 1, dpi)


@lru_cache(maxsize=MOST_KEPT)
def rasterise(words: str, dpi: float, **look: Hashable) -> tuple[Array, Point]:
    """The words as pixels, bottom row first, and where those begin, seen from the anchor."""
    figure, ruler = _scratch(dpi)
    text = Text(0, 0, words, transform=IdentityTransform(), **text_properties(**look))  # type: ignore[arg-type]
    text.set_figure(figure)
    box = text.get_window_extent(ruler)
    left, bottom = round(box.x0) - MARGIN, round(box.y0) - MARGIN
    text.set_position((-left, -bottom))
    paper = RendererAgg(int(box.width) + 2 * MARGIN, int(box.height) + 2 * MARGIN, dpi)
    text.draw(paper)
    return np.array(paper.buffer_rgba())[::-1].copy(), (left, bottom)


def placed(labels: Iterable[Label]) -> Iterator[tuple[Label, int, int]]:
    """Each label with its corner in device pixels, those at the back first."""
    in_order = sorted(labels, key=lambda label: label.zorder)
    for transform, run in groupby(in_order, key=lambda label: label.transform):
        group = list(run)  # a transform takes as long for one point as for a hundred
        anchors = transform.transform(np.array([label.at for label in group], dtype=float))
        exact = anchors + [label.offset for label in group]
        corners = np.floor(exact + 0.501).astype(int)  # all halves go up, so that a line is level
        for label, (x, y) in zip(group, corners.tolist(), strict=True):
            yield label, x, y
