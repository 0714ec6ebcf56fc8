"""What every explorer is made of: pictures that update in place, and a sentence."""

import threading
from base64 import b64encode
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import ipywidgets as widgets
from matplotlib.axes import Axes

from ..base.text import html_text
from ..errors import InstanceError
from ..figures.raster import captioned, png, render
from ..figures.style import Box, Sheet

# Matplotlib is not thread-safe, and callbacks and background solves run on other threads.
DRAWING = threading.RLock()


class Canvas(widgets.Image):
    """One image of one figure. Its shape is fixed, so nothing moves when it changes."""

    def __init__(self, sheet: Sheet) -> None:
        width, height = sheet.pixels
        layout = {"flex": f"{width} 1 0", "min_width": "0", "height": "auto", "margin": "0"}
        super().__init__(format="png", width=width, height=height, layout=layout)
        self.sheet, sheet.live = sheet, True

    @contextmanager
    def drawing(self) -> Iterator[list[Axes]]:
        """Empty axes to draw on. The image changes when the block ends."""
        with DRAWING:
            self.sheet.wipe()
            yield self.sheet.axes
            self.pixels = render(self.sheet)
            self.value = png(self.pixels)


class Sentence(widgets.HTML):
    """A line of plain text, in the theme's colours."""

    def __init__(self, height: int = 28) -> None:
        super().__init__(layout={"min_height": f"{height}px", "flex": "1 1 0", "min_width": "0"})
        self.add_class("lcb-sentence")
        self.text = ""

    def say(self, text: str, *, error: bool = False) -> None:
        self.text = text
        look = "color:var(--jp-error-color1,#c1272d);font-weight:600" if error else ""
        role = "alert" if error else "status"
        self.value = (
            f"<div role='{role}' style='font-size:15px;line-height:20px;padding-top:4px;{look}'>"
            f"{html_text(text)}</div>"
        )


def sheet(width: int, height: int, *places: Box) -> Sheet:
    """A sheet with axes at each (left, top, width, height)."""
    made = Sheet(width, height)
    for place in places:
        made.place(*place)
    return made


def require_small(amount: int, most: int, what: str) -> None:
    if amount > most:
        raise InstanceError(f"This picture has room for {most} {what}, not {amount:,}.")


def row(*children: widgets.Widget, **layout: str) -> widgets.HBox:
    return widgets.HBox(children, layout={"align_items": "center", "overflow": "visible"} | layout)


def button(text: str, action: Any, *, width: str = "auto", **options: Any) -> widgets.Button:
    made = widgets.Button(description=text, layout={"width": width, "flex": "0 0 auto"}, **options)
    made.on_click(lambda _: action())
    return made


class Panel(widgets.VBox):
    """Controls, then pictures side by side, then a sentence. Without a kernel it is a picture."""

    def __init__(
        self,
        controls: Sequence[widgets.Widget],
        canvases: Sequence[Canvas],
        beside: Sequence[widgets.Widget] = (),
    ) -> None:
        self.canvases, self.sentence = list(canvases), Sentence(44)
        self._width = sum(canvas.sheet.pixels[0] for canvas in canvases)
        shape = self._width / canvases[0].sheet.pixels[1]
        # As wide as it can be while the whole panel still fits the window's height.
        fits = f"max({self._width}px, (100vh - {220 + 32 * len(controls)}px) * {shape:.2f})"
        super().__init__(
            [*controls, row(*canvases, margin="4px 0 0 0"), row(self.sentence, *beside)],
            layout={"max_width": f"min({fits}, {1.4 * self._width:.0f}px)"},
        )
        self.add_class("lcb-panel")

    def picture(self) -> bytes:
        """The pictures and the sentence as they stand, as a PNG."""
        with DRAWING:
            return png(captioned([c.pixels for c in self.canvases], self.sentence.text), small=True)

    def _repr_mimebundle_(self, **options: Any) -> Any:
        data = super()._repr_mimebundle_(**options)
        data |= {"text/plain": self.sentence.text, "image/png": b64encode(self.picture()).decode()}
        return data, {"image/png": {"width": self._width}}
