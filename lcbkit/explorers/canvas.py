"""A picture that updates in place, and hands on what is done to its hit regions."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import anywidget
from matplotlib.axes import Axes
from traitlets import Bytes, Dict

from ..figures.hit_regions import Json, in_pixels, undraggable
from ..figures.raster import quick_png, render
from ..figures.style import Sheet
from .jobs import in_turn, turn

Touch = Callable[..., object]  # receives the rest of an action, and for a bar the new value


class Canvas(anywidget.AnyWidget):
    """One image of one sheet. `actions` has a function for each kind of action that it takes."""

    _esm = (Path(__file__).parent / "picture.js").read_text(encoding="utf-8")
    _css = (Path(__file__).parent / "picture.css").read_text(encoding="utf-8")
    value = Bytes(help="The image, as a PNG.").tag(sync=True)
    frame = Dict(help="Its size, its alternative text and its hit regions.").tag(sync=True)

    def __init__(self, sheet: Sheet, **actions: Touch) -> None:
        width, height = sheet.pixels
        super().__init__(
            frame={"size": [width, height], "alt": "", "spots": [], "seen": 0, "count": 0},
            # Pictures share a row by their widths, and wrap when they would be under half size.
            layout={"flex": f"{width} 1 {width / 2}px", "min_width": "0", "overflow": "visible"},
        )
        self.sheet, self.actions = sheet, actions
        self._seen, self.held = 0, False  # the latest touch: its number, and whether it goes on
        self.on_msg(lambda _, message, __: self._touched(**message))

    @contextmanager
    def drawing(self) -> Iterator[list[Axes]]:
        """Empty axes to draw on. The image changes when the block ends."""
        with turn():
            self.sheet.live, self.sheet.held = True, self.held
            self.sheet.wipe()
            yield self.sheet.axes
            self.show()

    @in_turn
    def show(self) -> None:
        """Send the sheet as it stands."""
        regions = [self._offered(r) for r in in_pixels(self.sheet.regions, self.sheet.pixels[1])]
        self.pixels = render(self.sheet)
        with self.hold_sync():
            self.value = quick_png(self.pixels)
            self.frame = {
                "size": [*self.sheet.pixels],
                "alt": self.sheet.alt,
                "spots": regions,
                "seen": self._seen,
                "count": self.frame["count"] + 1,  # the browser watches the frame, not the image
            }

    def _offered(self, region: Json) -> Json:
        """A region whose action this canvas does not take keeps only its tip."""
        if "action" in region and region["action"][0] in self.actions:
            return region
        return undraggable({key: value for key, value in region.items() if key != "action"})

    @in_turn
    def touch(self, kind: str, *details: float) -> None:
        """Do what a click or a drag does: `touch("arc", 0, 2)`, or `touch("demand", 3, 7)`."""
        self.actions[kind](*details)

    @in_turn
    def _touched(
        self, action: list[Any], count: int, value: float | None = None, held: bool = False
    ) -> None:
        self._seen, self.held = count, held  # the scales stay as they are until a bar is let go
        try:
            # The picture may have changed while the touch was on its way.
            if any(list(region.get("action", ())) == action for region in self.frame["spots"]):
                self.touch(*(action if value is None else [*action, value]))
        finally:
            self.held = False
            self.frame = self.frame | {"seen": count}  # the browser may now send the next
