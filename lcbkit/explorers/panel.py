"""What every explorer is made of: pictures that update in place, and a sentence."""

import os
from collections.abc import Callable, Iterator, Sequence
from itertools import count

import ipywidgets as widgets
from IPython.display import display
from matplotlib.axes import Axes
from matplotlib.figure import FigureBase
from traitlets import Int

from ..base.text import html_text
from ..errors import InstanceError
from ..figures.caption import above, captioned
from ..figures.raster import png
from ..figures.style import Bundle, Sheet, bundle
from .canvas import Canvas
from .jobs import Action, in_turn, out_of_turn
from .page import PAGE, REMEDY, stand_in

Parts = Sequence[widgets.Widget]

# The pictures that we ship have another banner, since on a first reading no restart is needed.
STILL = os.environ.get("LCBKIT_BANNER", f"A saved picture. {REMEDY}")


class Sentence(widgets.HTML):
    """A line of plain text, in the theme's colours."""

    def __init__(self, height: int = 28) -> None:
        layout = {"min_height": f"{height}px", "flex": "1 1 250px", "min_width": "0"}
        super().__init__(layout=layout)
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


def row(*children: widgets.Widget, **layout: str) -> widgets.HBox:
    usual = {"align_items": "center", "flex_flow": "row wrap", "overflow": "visible"}
    return widgets.HBox(children, layout=usual | layout)


def is_visible(widget: widgets.DOMWidget) -> bool:
    return bool(widget.layout.display != "none")


def set_visible(widget: widgets.DOMWidget, visible: bool) -> None:
    widget.layout.display = None if visible else "none"


def button(text: str, action: Action, *, width: str = "auto", **options: object) -> widgets.Button:
    made = widgets.Button(description=text, layout={"width": width, "flex": "0 0 auto"}, **options)
    made.on_click(in_turn(lambda _: action()))
    return made


class Group(widgets.VBox):
    """A box that frees all its widgets when it is closed, those in `unseen` too."""

    children: Parts
    unseen: Parts = ()
    revision = Int(0, help="Goes up with every change of `instance`, in a box that has one.")

    def __init__(self, children: Parts = (), **options: object) -> None:
        super().__init__(children, **options)
        self._revisions = count(1)  # out of turn, two threads could both add 1 to the same number
        self.add_class("lcb-explorer").add_class(PAGE.kernel_class)

    def give_observers_the_turn(self) -> None:
        """Raise `revision`. Its observers may be slow, so other threads can act while they run."""
        with out_of_turn():
            self.revision = next(self._revisions)

    def _ipython_display_(self) -> None:
        shown = self._repr_mimebundle_()
        data, metadata = shown if isinstance(shown, tuple) else (shown, {})
        display(data, metadata=metadata, raw=True)
        if picture := data.get("text/html"):
            display({"text/html": stand_in(picture)}, metadata={"stand_in": True}, raw=True)

    def close(self) -> None:
        if self.comm is not None:
            parts = list(_parts(self))
            super().close()
            for part in parts:
                part.close()


def discard(widget: widgets.Widget) -> None:
    """Close a widget, with its layout and style."""
    for part in (*_parts(widget), widget):
        part.close()


def _parts(widget: widgets.Widget) -> Iterator[widgets.Widget]:
    looks = [getattr(widget, name) for name in ("layout", "style") if widget.has_trait(name)]
    for part in (*getattr(widget, "children", ()), *getattr(widget, "unseen", ()), *looks):
        yield part
        yield from _parts(part)


class Panel(Group):
    """Controls, then pictures side by side, then a sentence. Without a kernel it is a picture."""

    _painted: Callable[[list[Axes]], str] | None = None

    def __init__(
        self, controls: Parts, canvases: Sequence[Canvas], beside: Parts = (), below: Parts = ()
    ) -> None:
        self.canvases, self.sentence = list(canvases), Sentence(44)
        self._width = sum(canvas.sheet.pixels[0] for canvas in canvases)
        self._controls = controls
        pictures = row(*canvases, margin="4px 0 0 0", align_items="flex-start")
        super().__init__([*controls, pictures, row(self.sentence, *beside), *below])
        self.layout.overflow = "visible"
        self.add_class("lcb-panel").fit()

    def fit(self) -> None:
        """Be as wide as can be while the whole panel still fits the window's height."""
        shape = self._width / self.canvases[0].sheet.pixels[1]
        rows = sum(map(is_visible, self._controls))
        fits = f"(var(--lcb-room, 100vh - 220px) - {32 * rows}px) * {shape:.2f}"
        widest = f"{1.4 * self._width:.0f}px"
        self.layout.max_width = f"clamp(var(--lcb-least, {self._width}px), {fits}, {widest})"

    def _paint(self, draw: Callable[[list[Axes]], str]) -> None:
        """Show what `draw` puts on the one canvas, with the caption that it returns."""
        self._painted = draw
        with self.canvases[0].drawing() as axes:
            self.sentence.say(draw(axes))

    @in_turn
    def as_figure(self) -> Sheet:
        """A lesson or a stepper as it stands, drawn again so that its text is no longer pixels."""
        if not self._painted:
            raise InstanceError("This explorer is no one figure. For a plan, save lcb.plot(plan).")
        width, height = (live := self.canvases[0].sheet).pixels
        figure = above(self.sentence.text, width, height)
        for x, y, wide, tall in (ax.get_position().bounds for ax in live.axes):
            figure.place(x * width, (1 - y - tall) * height, wide * width, tall * height)
        self._painted(figure.axes)
        return figure

    @in_turn
    def picture(self) -> bytes:
        """The pictures and the sentence as they stand, as a PNG."""
        return png(captioned([c.pixels for c in self.canvases], self.sentence.text))

    @in_turn
    def _repr_mimebundle_(self, **options: object) -> Bundle:
        alt = " ".join([*(canvas.frame["alt"] for canvas in self.canvases), self.sentence.text])
        still = captioned([c.pixels for c in self.canvases], self.sentence.text, banner=STILL)
        data, metadata = bundle(png(still), self._width, f"{STILL} {alt}".strip())
        data["text/plain"] = self.sentence.text or alt
        return super()._repr_mimebundle_(**options) | data, metadata


def touchable(figure: FigureBase) -> Panel:
    """One of the kit's figures, with tips where the pointer rests."""
    if not isinstance(figure, Sheet):
        raise InstanceError("touchable takes a figure that lcb.plot or lcb.figures has made.")
    panel = Panel([], [Canvas(figure)])
    panel.sentence.layout.min_height = "0"
    panel.canvases[0].show()
    return panel
