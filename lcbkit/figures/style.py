"""Colours, sheets, text and bars: what all the pictures share."""

import math
from base64 import b64encode
from collections.abc import Iterable, Sequence
from functools import lru_cache
from html import escape
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.backend_bases import RendererBase
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import TextToPath
from matplotlib.ticker import MaxNLocator, ScalarFormatter
from matplotlib.transforms import ScaledTranslation
from numpy.typing import ArrayLike

from ..algorithms.methods import title as method_title
from ..base.text import number, printable
from .hit_regions import Corners, HitRegion, Json, Shape
from .look import FONT, MATH_FONT, families
from .raster import png, render
from .text_cache import Label, placed, rasterise, text_properties

# A colour means one thing throughout. Neighbours differ in lightness too, for colour-blind eyes.
FULL = "#2166AC"
REMAINDER = "#F4A93C"
STOCK = "#11866F"
OWED = "#C2569B"
PATH = "#C1272D"
DEMAND = "#D5D9DF"
COST = "#CDBFA6"
RECEIPT = "#9CC7E8"
SAFETY = "#4A3B28"
CLOSED = "#E9E4DA"  # the lead time
INK = "#22262B"
MUTED = "#626B76"
FAINT = "#C9CED6"
WASH = "#F1F3F6"
METHOD = {
    "relaxation": FAINT,
    "mip": "#58616C",
    "dag": PATH,
    "lp": "#C7B8E6",
    "lp_prime": "#5A2E98",
    "LP″": INK,
    "network": "#A9772B",
    "sweep": "#2FA8C4",
    "grid": "#7C9A2D",
}

SIZE = 11  # points; a sheet is laid out in pixels at 100 to the inch, so this is 15 pixels
SMALL = 10
DPI = 150
Look = dict[str, Any]  # matplotlib's properties of an artist
# An artist has each property that it needs, so that the user's matplotlib settings can be anything.
LITERAL: Look = {"size": SMALL, "parse_math": False, "usetex": False}
PLAIN_TEXT = LITERAL | {"ha": "center", "va": "center", "color": INK, "math_fontfamily": MATH_FONT}

Box = tuple[float, float, float, float]
Bundle = tuple[Json, Json]  # a cell's output, and its metadata


class Sheet(Figure):
    """A figure outside pyplot, sized in screen pixels and opaque, so that it suits any theme.

    It has axes at each of the `places`: left, top, width and height.
    """

    def __init__(self, width: int, height: int, *places: Box) -> None:
        super().__init__((width / 100, height / 100), DPI, facecolor="white")
        self.set_layout_engine("none")
        FigureCanvasAgg(self)
        self.pixels = width, height
        self.live = False  # true when it is redrawn often, and only ever as pixels
        self.held = False  # true while a bar is dragged, when no scale may change
        self.regions: list[HitRegion] = []
        self.labels: list[Label] = []  # a live sheet's text, which lies in front of all else
        self.backdrop: tuple[object, Any] | None = None  # a key, and the pixels that it stands for
        self.told: list[str] = []  # the sentences of `alt`
        for place in places:
            self.place(*place)

    @property
    def alt(self) -> str:
        """What the picture shows, for those who cannot see it."""
        return " ".join(self.told)

    def place(self, left: float, top: float, width: float, height: float) -> Axes:
        """New axes, measured from the top left corner."""
        w, h = self.pixels
        ax = self.add_axes((left / w, 1 - (top + height) / h, width / w, height / h))
        ax.patch.set_visible(False)  # white on white
        ax.spines[["top", "right"]].set_visible(False)
        ax.spines[["left", "bottom"]].set(color=FAINT, linewidth=0.8)
        ax.tick_params(length=0, pad=3.5, labelsize=SMALL, colors=MUTED, gridOn=False)
        return ax

    def draw(self, renderer: RendererBase) -> None:
        super().draw(renderer)
        context = renderer.new_gc()
        for label, x, y in placed(self.labels):
            renderer.draw_image(context, x, y, label.pixels)

    def savefig(self, *arguments: Any, **options: Any) -> None:
        if not options.get("transparent"):  # a dark style would put the ink on black
            options.setdefault("facecolor", "auto")
        super().savefig(*arguments, **options)

    def wipe(self) -> None:
        """Empty the axes for the next drawing; `Axes.clear` would take longer than drawing."""
        self.regions, self.labels, self.told = [], [], []
        for ax in self.axes:
            drawn = (ax.lines, ax.patches, ax.collections, ax.texts, ax.images, ax.artists)
            for artist in [artist for kind in drawn for artist in kind]:
                artist.remove()

    def _repr_mimebundle_(self, **_: object) -> Bundle:
        return bundle(png(render(self)), self.pixels[0], self.alt)


def bundle(png: bytes, width: int, alt: str) -> Bundle:
    """A picture as a cell's output. JupyterLab gives an image alternative text only in HTML."""
    text = b64encode(png).decode()
    source = f"data:image/png;base64,{text}"
    html = f'<img class="lcb-figure" alt="{escape(alt)}" width="{width}" src="{source}">'
    data = {"text/plain": alt, "text/html": html, "image/png": text}
    return data, {"image/png": {"width": width, "alt": alt}}


def axes(ax: Axes | None, width: int, height: int, margins: Box = (60, 36, 20, 34)) -> Axes:
    """The given axes, or else new ones on a sheet of their own (left, top, right, bottom)."""
    left, top, right, bottom = margins
    return ax or Sheet(width, height).place(left, top, width - left - right, height - top - bottom)


def extent(ax: Axes) -> tuple[float, float]:
    """The width and height of the axes in screen pixels."""
    return ax.bbox.width * 100 / ax.figure.dpi, ax.bbox.height * 100 / ax.figure.dpi


def bare(ax: Axes, across: tuple[float, float], up: tuple[float, float]) -> None:
    """Give the axes these limits, and no frame or ticks."""
    ax.set(xlim=across, ylim=up)
    ax.set_axis_off()


def in_pixels(ax: Axes) -> tuple[float, float]:
    """Make it a blank page, measured from its top left corner. Returns its `extent`."""
    width, height = extent(ax)
    bare(ax, (0, width), (height, 0))
    return width, height


@lru_cache(maxsize=4096)
def text_width(text: str, size: float = SMALL, bold: bool = False, is_math: bool = False) -> float:
    text = printable(text)
    font = FontProperties(family=families(text), size=size, weight="bold" if bold else "normal")
    font.set_math_fontfamily(MATH_FONT)
    return TextToPath().get_text_width_height_descent(text, font, ismath=is_math)[0] * 100 / 72


def write(
    ax: Axes, x: float, y: float, text: str, dx: float = 0, dy: float = 0, **look: Any
) -> None:
    """Literal text at a point, shifted by some pixels. `look` is as for `Axes.text`."""
    figure, text = ax.figure, "\n".join(map(printable, text.split("\n")))
    transform, zorder = look.pop("transform", ax.transData), look.pop("zorder", 3)
    look = PLAIN_TEXT | {"family": families(text)} | look
    if isinstance(figure, Sheet) and figure.live:
        pixels, (left, bottom) = rasterise(text, DPI, **look)
        offset = left + dx * DPI / 100, bottom + dy * DPI / 100
        figure.labels.append(Label(text, pixels, (x, y), transform, offset, zorder))
    else:
        shifted = transform + ScaledTranslation(dx / 100, dy / 100, figure.dpi_scale_trans)
        ax.text(x, y, text, transform=shifted, zorder=zorder, **text_properties(**look))


def bars(
    ax: Axes,
    left: ArrayLike,
    right: ArrayLike,
    bottom: ArrayLike,
    top: ArrayLike,
    colour: str | Sequence[str],
    **look: Any,
) -> None:
    """Rectangles as one artist: `Axes.bar` makes one for each, and is slow."""
    x0, x1, y0, y1 = np.broadcast_arrays(left, right, bottom, top)
    corners = np.stack([x0, y0, x1, y0, x1, y1, x0, y1], axis=-1).reshape(-1, 4, 2)
    visible: Any = corners[(y1 != y0).ravel()]  # as one array, which matplotlib takes faster
    look.setdefault("linewidths", 0)
    ax.add_collection(PolyCollection(visible, facecolors=colour, **look), autolim=False)


def name_axis(axis: Axis, text: str) -> None:
    """Use matplotlib's own ticks on this axis, and put a name beside them."""
    axis.set_label_text(printable(text), color=MUTED, family=families(text), **LITERAL)
    axis.set_major_formatter(numbers := ScalarFormatter())
    numbers.usetex = False
    axis.offsetText.set_usetex(False)
    for tick in axis.majorTicks:  # later ones copy the first
        tick.label1.set(family=FONT, usetex=False)


def name(method: str) -> str:
    """A method's name in a picture, where a prime alone cannot be seen from afar."""
    return {"lp": "original LP", "lp_prime": "merged LP′"}.get(method, method_title(method))


def describe(ax: Axes, text: str) -> None:
    """Add to the picture's alternative text."""
    getattr(ax.figure, "told", []).append(text)


def mark(ax: Axes, shape: Shape, corners: Corners, tip: str, **facts: object) -> None:
    """Report a region at (x0, y0, x1, y1). A figure that is not one of ours keeps none."""
    getattr(ax.figure, "regions", []).append(HitRegion(ax, shape, corners, tip, facts))


def heading(
    ax: Axes, title: str, keys: Iterable[tuple[str, str]] = (), dx: float = 0, about: str = ""
) -> None:
    """A title above the axes, followed by the key to its colours. `about` says what they show."""
    if title:
        describe(ax, f"{title}: {about}." if about else f"{title}.")
    at: Look = {"transform": ax.transAxes, "ha": "left", "va": "baseline", "dy": 9}
    write(ax, 0, 1, title, dx, size=SIZE, weight="bold", **at)
    x = dx + text_width(title, SIZE, bold=True) + 18
    room = (ax.figure.bbox.x1 - ax.bbox.x0) * 100 / ax.figure.dpi
    for label, colour in keys:
        if x + 16 + text_width(label) > room:
            break
        write(ax, 0, 1, "■", x, color=colour, **at)
        write(ax, 0, 1, label, x + 16, color=MUTED, **at)
        x += text_width(label) + 30


def brief(value: float) -> str:
    """A short number, for an axis."""
    for limit, suffix in ((1e12, "T"), (1e9, "G"), (1e6, "M"), (1e3, "k")):
        if abs(value) >= limit:
            return f"{value / limit:.3g}{suffix}"
    return f"{value + 0.0:.3g}".replace("-", "−")


def value_axis(ax: Axes, low: float, high: float, ticks: int = 3) -> None:
    """A sparse y axis, with room above the highest value for its label."""
    above, below = 20, 18 if low < 0 else 0  # pixels
    if low == high == 0:
        high = 10  # room to drag a bar in
    pixel = (high - low or 1) / max(extent(ax)[1] - above - below, 10)
    if not getattr(ax.figure, "held", False):
        ax.set_ylim(low - below * pixel, high + above * pixel)
    ax.yaxis.set_visible(False)  # plain labels draw several times faster than ticks
    bottom, top = ax.get_ylim()
    for value in MaxNLocator(ticks, integer=True, steps=[1, 2, 5, 10]).tick_values(bottom, top):
        if bottom <= value <= top - 6 * pixel:
            at = ax.get_yaxis_transform()
            write(ax, 0, value, brief(value), dx=-5, ha="right", color=MUTED, transform=at)


def period_axis(ax: Axes, n: int, labels: Sequence[str] = ()) -> None:
    """Period t spans t − 1 to t, so that the DAG's nodes stand between the periods."""
    period = (extent(ax)[0] - 28) / n  # in pixels, with 14 to spare on either side
    ax.set_xlim(-14 / period, n + 14 / period)
    ax.xaxis.set_visible(False)
    if not labels:
        return
    sample = [clipped(label) for label in labels[:: max(1, n // 50)]] + [str(n)]
    widest = max(map(text_width, sample)) + 14
    steps = (1, 2, 3, 4, 6, 12, *(k * 10**e for e in range(1, 7) for k in (2, 5, 10)))
    step = next(step for step in steps if step * period >= widest)
    first = step - 1 if labels[0] == "1" else 0  # 10, 20, 30 reads better than 1, 11, 21
    ts = range(first, len(labels), step)
    texts = [clipped(labels[t]) for t in ts]
    for k in spaced(ax, ts, texts):
        if text_width(texts[k]) / 2 < (n - ts[k] - 0.5) * period + 20:  # on the sheet
            at = ax.get_xaxis_transform()
            write(ax, ts[k] + 0.5, 0, texts[k], dy=-14, color=MUTED, transform=at)


def clipped(label: str) -> str:
    label = " ".join(label.split())
    return label if len(label) <= 16 else label[:15] + "…"


def pixels_per_unit(ax: Axes) -> float:
    low, high = ax.get_xlim()
    return extent(ax)[0] / (high - low)


def spaced(
    ax: Axes, xs: Iterable[float], texts: Iterable[str], size: float = SMALL, bold: bool = False
) -> list[int]:
    """Which of these labels, taken from the left, can stand without touching."""
    scale, edge, kept = pixels_per_unit(ax), -np.inf, []
    for k, (x, text) in enumerate(zip(xs, texts, strict=True)):
        half = text_width(text, size, bold) / 2 + 3
        if x * scale - half >= edge:
            kept.append(k)
            edge = x * scale + half
    return kept


def value_labels(
    ax: Axes,
    xs: ArrayLike,
    values: ArrayLike,
    room: ArrayLike = 1,
    above: ArrayLike | None = None,
    **look: Any,
) -> None:
    """Write each non-zero value beyond its point, or `above`, if it fits its `room`, in periods."""
    scale, (low, high) = pixels_per_unit(ax), ax.get_ylim()
    highest = high - 16 * (high - low) / extent(ax)[1]  # a bar that is held can outgrow its scale
    ys = np.clip(values if above is None else above, low, highest)
    for x, y, value, space in np.transpose(np.broadcast_arrays(xs, ys, values, room)).tolist():
        text = number(value).replace("-", "−")
        if text_width(text, look.get("size", SMALL), "weight" in look) > space * scale - 3:
            continue
        if value > 0:
            write(ax, x, y, text, 0, 10, **look)
        elif value < 0:
            write(ax, x, y, text, 0, -12, **look | {"color": OWED})


def round_step(largest: float, finest: float, steps: float) -> float:
    """1, 2 or 5 times a power of ten, so that `largest` is at most so many steps."""
    wanted = max(finest, largest / steps)
    power = 10.0 ** math.floor(math.log10(wanted))
    return next(k * power for k in (1, 2, 5, 10) if k * power >= wanted * (1 - 1e-9))
