"""Colours, sheets and text: what all the pictures share."""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from io import BytesIO
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import TextToPath
from matplotlib.ticker import MaxNLocator
from matplotlib.transforms import ScaledTranslation

from ..base.text import number
from .stamp import Stamp, text_properties

# A colour means one thing throughout. Neighbours differ in lightness too, for colour-blind eyes.
FULL = "#2166AC"
REMAINDER = "#F4A93C"
STOCK = "#11866F"
OWED = "#C2569B"
PATH = "#C1272D"
DEMAND = "#D5D9DF"
INK = "#22262B"
MUTED = "#626B76"
FAINT = "#C9CED6"
WASH = "#F1F3F6"
METHOD = {
    "relaxation": FAINT,
    "mip": "#58616C",
    "dag": PATH,
    "lp": "#B9A5DE",
    "lp_prime": "#5A2E98",
    "network": "#A9772B",
    "sweep": "#2FA8C4",
    "grid": "#7C9A2D",
}

SIZE = 11  # points; a sheet is laid out in pixels at 100 to the inch, so this is 15 pixels
SMALL = 10
DPI = 150

Box = tuple[float, float, float, float]


class Sheet(Figure):
    """A figure outside pyplot, sized in screen pixels and opaque, so that it suits any theme."""

    def __init__(self, width: int, height: int) -> None:
        super().__init__(figsize=(width / 100, height / 100), dpi=DPI, facecolor="white")
        FigureCanvasAgg(self)
        self.pixels = width, height
        self.live = False  # true when it is redrawn often, and only ever as pixels

    def place(self, left: float, top: float, width: float, height: float) -> Axes:
        """New axes, measured from the top left corner."""
        w, h = self.pixels
        ax = self.add_axes((left / w, 1 - (top + height) / h, width / w, height / h))
        ax.spines[["top", "right"]].set_visible(False)
        ax.spines[["left", "bottom"]].set_color(FAINT)
        ax.tick_params(length=0, labelsize=SMALL, colors=MUTED)
        return ax

    def wipe(self) -> None:
        """Empty the axes for the next drawing; `Axes.clear` would take longer than drawing."""
        for ax in self.axes:
            drawn = (ax.lines, ax.patches, ax.collections, ax.texts, ax.images, ax.artists)
            for artist in [artist for kind in drawn for artist in kind]:
                artist.remove()

    def _repr_png_(self) -> tuple[bytes, dict[str, int]]:
        self.savefig(png := BytesIO(), format="png")
        return png.getvalue(), {"width": self.pixels[0]}


def axes(ax: Axes | None, width: int, height: int, margins: Box = (60, 36, 20, 34)) -> Axes:
    """The given axes, or else new ones on a sheet of their own (left, top, right, bottom)."""
    left, top, right, bottom = margins
    return ax or Sheet(width, height).place(left, top, width - left - right, height - top - bottom)


def extent(ax: Axes) -> tuple[float, float]:
    """The width and height of the axes in screen pixels."""
    return ax.bbox.width * 100 / ax.figure.dpi, ax.bbox.height * 100 / ax.figure.dpi


@lru_cache(maxsize=4096)
def text_width(text: str, size: float = SMALL, bold: bool = False) -> float:
    font = FontProperties(size=size, weight="bold" if bold else "normal")
    return TextToPath().get_text_width_height_descent(text, font, ismath=False)[0] * 100 / 72


def write(
    ax: Axes, x: float, y: float, text: str, dx: float = 0, dy: float = 0, **style: Any
) -> None:
    """Literal text at a point, shifted by some pixels."""
    base, figure = style.pop("transform", ax.transData), ax.figure
    style = {
        "ha": "center",
        "va": "center",
        "size": SMALL,
        "color": INK,
        "parse_math": False,
    } | style
    if getattr(figure, "live", False):
        shift = np.multiply((dx, dy), figure.dpi / 100)
        ax.add_artist(Stamp(text, (x, y), base, shift, figure.dpi, **style))
    else:
        shifted = base + ScaledTranslation(dx / 100, dy / 100, figure.dpi_scale_trans)
        ax.text(x, y, text, transform=shifted, **text_properties(style))


def heading(ax: Axes, title: str, keys: Iterable[tuple[str, str]] = (), dx: float = 0) -> None:
    """A title above the axes, followed by the key to its colours."""
    at: dict[str, Any] = {"transform": ax.transAxes, "ha": "left", "va": "baseline", "dy": 9}
    write(ax, 0, 1, title, dx, size=SIZE, weight="bold", **at)
    x = dx + text_width(title, SIZE, bold=True) + 18
    for label, colour in keys:
        write(ax, 0, 1, "■", x, color=colour, **at)
        write(ax, 0, 1, label, x + 16, color=MUTED, **at)
        x += text_width(label) + 30


def brief(value: float) -> str:
    """A short number, for an axis."""
    for limit, suffix in ((1e12, "T"), (1e9, "G"), (1e6, "M"), (1e3, "k")):
        if abs(value) >= limit:
            return f"{value / limit:.3g}{suffix}"
    return f"{value + 0.0:.3g}".replace("-", "−")


def value_axis(ax: Axes, low: float, high: float) -> None:
    """A sparse y axis, with room above the highest value for its label."""
    pixel = (high - low or 1) / max(extent(ax)[1] - (38 if low < 0 else 20), 10)
    ax.set_ylim(low - 18 * pixel * (low < 0), (high or 1 * (low == 0)) + 20 * pixel)
    ax.yaxis.set_visible(False)  # plain labels draw several times faster than ticks
    bottom, top = ax.get_ylim()
    for value in MaxNLocator(3, integer=True, steps=[1, 2, 5, 10]).tick_values(bottom, top):
        if bottom <= value <= top - 6 * pixel:
            at = ax.get_yaxis_transform()
            write(ax, 0, value, brief(value), dx=-5, ha="right", color=MUTED, transform=at)


def period_axis(ax: Axes, n: int, labels: Sequence[str] = ()) -> None:
    """Period t spans t − 1 to t, so that the DAG's nodes stand between the periods."""
    width = extent(ax)[0]
    margin = 14 * n / (width - 28)
    ax.set_xlim(-margin, n + margin)
    ax.xaxis.set_visible(False)
    sample = [_clipped(label) for label in labels[:: max(1, n // 50)]] + [str(n)]
    fit = n * (max(map(text_width, sample)) + 14) / (width - 28)
    steps = (1, 2, 3, 4, 6, 12, *(k * 10**e for e in range(1, 7) for k in (2, 5, 10)))
    step = next(step for step in steps if step >= fit)
    counted = bool(labels) and labels[0] == "1"  # 10, 20, 30 reads better than 1, 11, 21
    ts = range(step - 1 if counted else 0, len(labels), step)
    texts = [_clipped(labels[t]) for t in ts]
    for k in spaced(ax, ts, texts):
        if text_width(texts[k]) / 2 < (n - ts[k] - 0.5) * 14 / margin + 20:  # on the sheet
            at = ax.get_xaxis_transform()
            write(ax, ts[k] + 0.5, 0, texts[k], dy=-14, color=MUTED, transform=at)


def _clipped(label: str) -> str:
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
    ax: Axes, xs: Any, values: Any, room: float = 1, above: Any = None, **style: Any
) -> bool:
    """Write each non-zero value beyond its point, if all of them fit in `room` periods."""
    limit = room * pixels_per_unit(ax) - 3
    if limit < 9 or any(text_width(number(v), bold="weight" in style) > limit for v in values if v):
        return False
    for x, v, y in zip(xs, values, values if above is None else above, strict=True):
        if v:
            look = style if v > 0 else style | {"color": OWED}
            write(ax, x, y, number(v).replace("-", "−"), dy=10 if v > 0 else -12, **look)
    return True
