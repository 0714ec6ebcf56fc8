"""A plan as batches, and as stock against demand. The plan need not be feasible."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection

from ..base.quantities import Array
from ..instance import Instance
from . import style
from .style import DEMAND, FULL, MUTED, OWED, REMAINDER, STOCK

BATCH_KEYS = [("full batch", FULL), ("remainder batch", REMAINDER)]
STOCK_KEYS = [("demand", DEMAND), ("stock carried over", STOCK)]
MOST_BARS = 800  # a longer horizon is drawn by the peak of each run of periods


def _runs(n: int) -> Array:
    return np.unique(np.linspace(0, n, min(n, MOST_BARS) + 1).astype(int))


def bars(ax: Axes, left: Any, right: Any, bottom: Any, top: Any, colour: Any, **look: Any) -> None:
    """Rectangles as one artist: `Axes.bar` makes one for each, and is slow."""
    x0, x1, y0, y1 = np.broadcast_arrays(left, right, bottom, top)
    corners = np.array([(x0, y0), (x1, y0), (x1, y1), (x0, y1)]).reshape(4, 2, -1)
    shapes = corners.transpose(2, 0, 1)[(y1 != y0).ravel()]
    look = {"linewidths": 0} | look
    ax.add_collection(PolyCollection(list(shapes), facecolors=colour, **look), autolim=False)


def _period_bars(ax: Axes, heights: Array, colour: str) -> None:
    edges = _runs(len(heights))
    gap = 0.16 if style.pixels_per_unit(ax) > 4 else 0
    peaks = np.maximum.reduceat(heights, edges[:-1])
    bars(ax, edges[:-1] + gap, edges[1:] - gap, 0, peaks, colour)


def draw_batches(
    ax: Axes, instance: Instance, production: Any, *, top: float = 0, title: str = ""
) -> None:
    """Production, as full batches with the remainder on top. A `title` replaces the key."""
    x, C = np.asarray(production, dtype=float), float(instance.batch_size)
    full = np.floor(x / C * (1 + 1e-15))
    style.period_axis(ax, instance.n)
    style.value_axis(ax, 0, max(top, x.max()))
    _period_bars(ax, x, REMAINDER)
    _period_bars(ax, full * C, FULL)
    if style.pixels_per_unit(ax) > 4 and full.max() <= 16:
        joints = [(t, k * C) for t in range(len(x)) for k in range(1, int(full[t]) + 1)]
        t, y = np.reshape(joints, (-1, 2)).T
        half = ax.get_ylim()[1] / style.extent(ax)[1] * 0.7
        bars(ax, t + 0.15, t + 0.85, y - half, y + half, "white")
    style.value_labels(ax, np.arange(len(x)) + 0.5, x)
    style.heading(ax, title or "Production", () if title else BATCH_KEYS)


def draw_stock(
    ax: Axes,
    instance: Instance,
    stock: Any,
    below: str = "owed",
    *,
    interval: tuple[int, int] | None = None,
    span: tuple[float, float] | None = None,
) -> None:
    """Demand in each period, and the stock carried from one period to the next.

    `interval` leaves out the other demands. `span` is a scale shared with others, as is the key.
    """
    n = instance.n
    s, nodes = np.r_[instance.initial_stock, stock].astype(float), np.arange(n + 1)
    style.period_axis(ax, n, instance.periods)
    low, high = span or (s.min(), max(s.max(), instance.demand.max()))
    style.value_axis(ax, min(0, low), high)
    alpha, beta = interval or (1, n)
    demand = instance.demand * ((nodes[1:] >= alpha) & (nodes[1:] <= beta))
    _period_bars(ax, demand, DEMAND)
    roomy = style.pixels_per_unit(ax) > 14
    if n > MOST_BARS:
        edges = _runs(n)
        for extreme, colour in ((np.maximum, STOCK), (np.minimum, OWED)):
            peaks = extreme(extreme.reduceat(s[1:], edges[:-1]), 0)
            bars(ax, edges[:-1], edges[1:], 0, peaks, colour, alpha=0.7)
    else:
        ax.plot(nodes, s, color=STOCK, lw=2 if roomy else 1, clip_on=False, zorder=3)
        for side, colour, opacity in ((s >= 0, STOCK, 0.16), (s < 0, OWED, 0.55)):
            if side.any():
                look: dict[str, Any] = {"color": colour, "alpha": opacity, "lw": 0}
                ax.fill_between(nodes, s, where=side, interpolate=True, **look)
                if roomy:
                    ax.plot(nodes[side], s[side], "o", color=colour, ms=5, clip_on=False, zorder=4)
    if roomy:
        both = style.value_labels(ax, nodes, s, 0.5, color=STOCK, weight="bold", zorder=5)
        # A label stands on its bar, unless the line of the stock runs through that place.
        line, sway = (s[:-1] + s[1:]) / 2, np.abs(np.diff(s)) / 8
        tall = 20 * np.ptp(ax.get_ylim()) / style.extent(ax)[1]
        clear = np.where(line - sway > demand + tall, demand, np.maximum(demand, line + sway))
        style.value_labels(ax, nodes[1:] - 0.5, demand, 0.5 if both else 1, clear, color=MUTED)
    if not span:
        style.heading(ax, "Stock", STOCK_KEYS + [(below, OWED)] * bool(s.min() < 0))
