"""A plan as batches, and as stock against demand. The plan need not be feasible."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Polygon
from numpy.typing import ArrayLike

from ..base.quantities import Array
from ..base.text import listing, number
from ..instance import Instance
from . import style
from .style import CLOSED, COST, DEMAND, FULL, MUTED, OWED, RECEIPT, REMAINDER, SAFETY, STOCK

BATCH_KEYS = [("full batch", FULL), ("remainder batch", REMAINDER)]
STOCK_KEYS = [("demand", DEMAND), ("stock carried over", STOCK)]
COSTS = {"batch_cost": "Batch cost f", "holding_cost": "Holding cost h", "unit_cost": "Unit cost p"}
MOST_BARS = 800  # a longer horizon is drawn by the peak of each run of periods


def _runs(n: int) -> Array:
    return np.unique(np.linspace(0, n, min(n, MOST_BARS) + 1).astype(int))


def period_bars(ax: Axes, heights: Array, colour: str) -> None:
    edges = _runs(len(heights))
    gap = 0.16 if style.pixels_per_unit(ax) > 4 else 0
    peaks = np.maximum.reduceat(heights, edges[:-1])
    style.bars(ax, edges[:-1] + gap, edges[1:] - gap, 0, peaks, colour)


def top_demand(instance: Instance) -> float:
    """The largest demand. Where there is none, a bar needs room for two batches, or ten units."""
    return instance.demand.max() or max(2 * instance.C, 10)


def handles(ax: Axes, field: str, values: ArrayLike, finest: float, most: float = 0) -> None:
    """Report each period's bar as one that can be dragged, if the bars are wide enough."""
    if style.pixels_per_unit(ax) <= 4:
        return
    values, (low, high) = np.asarray(values), ax.get_ylim()
    step, name = style.round_step(high - low, finest, 40), field.replace("_", " ").capitalize()
    most = most or step * float(np.ceil(max(3 * high / step, 20)))
    signed = field == "unit_cost" or values.min() < 0
    limits = {"step": step, "min": -most if signed else 0, "max": most}
    for t, value in enumerate(values.tolist(), 1):
        facts = {"action": (field, t), "value": value} | limits
        style.mark(ax, "bar", (t - 1, low, t, high), f"{name} in period {t}", **facts)


def draw_cost(ax: Axes, instance: Instance, field: str) -> None:
    """One of the `COSTS`, period by period."""
    values, n = getattr(instance, field), instance.n
    style.period_axis(ax, n)
    style.value_axis(ax, min(0, values.min()), max(0, values.max()), ticks=1)
    period_bars(ax, values, COST)
    style.value_labels(ax, np.arange(n) + 0.5, values)
    handles(ax, field, values, min(1, np.abs(values).max() / 4) or 0.5)
    style.heading(ax, COSTS[field], about=listing(values, n))


def draw_batches(
    ax: Axes,
    instance: Instance,
    production: ArrayLike,
    remainders: ArrayLike | None = None,
    *,
    top: float = 0,
    title: str = "",
) -> None:
    """Production, as full batches with the remainder on top. A `title` replaces the key.

    A fractional point must say how much is in `remainders`, since half a full batch is none.
    """
    x, C = np.asarray(production, dtype=float), float(instance.C)
    full = np.floor(x / C * (1 + 1e-15)) if remainders is None else (x - remainders) / C
    style.period_axis(ax, instance.n)
    style.value_axis(ax, 0, max(top, (x + instance.receipts).max()) or top_demand(instance))
    keys = list(BATCH_KEYS)
    if "receipts" in instance.rules:
        period_bars(ax, x + instance.receipts, RECEIPT)
        keys.append(("on order", RECEIPT))
    if instance.lead_time:
        style.bars(ax, 0, instance.units.lead, *ax.get_ylim(), CLOSED, zorder=0)
        keys.append(("lead time", CLOSED))
    period_bars(ax, x, REMAINDER)
    period_bars(ax, full * C, FULL)
    if style.pixels_per_unit(ax) > 4 and full.max() <= 16:
        joints = [(t, k * C) for t in range(len(x)) for k in range(1, int(full[t]) + 1)]
        t, y = np.reshape(joints, (-1, 2)).T
        half = ax.get_ylim()[1] / style.extent(ax)[1] * 0.7
        style.bars(ax, t + 0.15, t + 0.85, y - half, y + half, "white")
    if (room := style.pixels_per_unit(ax)) > 20:
        size = style.SMALL if room > 31 else 9  # so that three digits still fit
        style.value_labels(ax, np.arange(len(x)) + 0.5, x + instance.receipts, size=size)
    u = instance.units
    handles(ax, "production", x, 1 / u.scale, most=float(u.D[-1] / u.scale))
    style.heading(ax, title or "Production", () if title else keys, about=listing(x, len(x)))


def draw_point(ax: Axes, y: Array, top: float) -> None:
    """The batches y of a relaxed solution, whole or not."""
    y, t = np.round(y, 2) + 0.0, np.arange(len(y))  # adding 0.0 turns −0 into 0
    style.period_axis(ax, len(y), [str(k + 1) for k in t])
    style.value_axis(ax, 0, top)
    style.bars(ax, t + 0.16, t + 0.84, 0, y, [FULL if v % 1 == 0 else style.FAINT for v in y if v])
    style.value_labels(ax, t + 0.5, y)
    handles(ax, "batches", y, 1)
    keys = [("whole", FULL), ("fractional", style.FAINT)]
    style.heading(ax, "Batches y", keys, about=listing(y, len(y)))


def draw_stock(
    ax: Axes,
    instance: Instance,
    stock: ArrayLike,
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
    low, high = span or (s.min(), max(s.max(), top_demand(instance)))
    style.value_axis(ax, min(0, low), high)
    alpha, beta = interval or (1, n)
    demand = instance.demand * ((nodes[1:] >= alpha) & (nodes[1:] <= beta))
    period_bars(ax, demand, DEMAND)
    _stock_line(ax, s)
    keys = list(STOCK_KEYS)
    if s.min() < 0:
        keys.append((below, OWED))
    if (floor := instance.safety_stock[instance.lead_time :]).any():
        ax.plot(nodes[-len(floor) :], floor, drawstyle="steps-mid", color=SAFETY, ls="--", lw=1.4)
        keys.append(("safety stock", SAFETY))
    if style.pixels_per_unit(ax) > 20:
        _stock_labels(ax, s, demand)
    handles(ax, "demand", instance.demand, 1 / instance.units.scale)
    style.describe(ax, f"Demand: {listing(demand, n)}. Stock: {listing(s[1:], n)}.")
    if not span:
        style.heading(ax, "Demand and stock", keys)


def _stock_line(ax: Axes, s: Array) -> None:
    nodes = np.arange(len(s))
    if len(s) - 1 > MOST_BARS:
        edges = _runs(len(s) - 1)
        for extreme, colour in ((np.maximum, STOCK), (np.minimum, OWED)):
            peaks = extreme(extreme.reduceat(s[1:], edges[:-1]), 0)
            style.bars(ax, edges[:-1], edges[1:], 0, peaks, colour, alpha=0.7)
        return
    roomy, clip = style.pixels_per_unit(ax) > 14, getattr(ax.figure, "held", False)
    ax.plot(nodes, s, color=STOCK, lw=2 if roomy else 1, clip_on=clip, zorder=3)
    # The areas have a corner wherever the line crosses zero. `fill_between` is slow.
    k = np.flatnonzero(s[:-1] * s[1:] < 0)
    x = np.r_[0, np.insert(nodes.astype(float), k + 1, k + s[k] / (s[k] - s[k + 1])), nodes[-1]]
    y = np.r_[0, np.insert(s, k + 1, 0), 0]
    sides = (s >= 0, y.clip(min=0), STOCK, 0.16), (s < 0, y.clip(max=0), OWED, 0.55)
    for side, area, colour, opacity in sides:
        if side.any():
            ax.add_artist(Polygon(np.c_[x, area], color=colour, alpha=opacity, lw=0))
            if roomy:
                ax.plot(nodes[side], s[side], "o", color=colour, ms=5, clip_on=clip, zorder=4)


def _stock_labels(ax: Axes, s: Array, demand: Array) -> None:
    """Demand comes first. A stock has the room that the demands on either side leave it."""
    nodes, scale = np.arange(len(s)), style.pixels_per_unit(ax)
    taken = np.array([style.text_width(number(d)) / scale if d else 0 for d in demand.tolist()])
    taken[taken > 1 - 3 / scale] = 0  # too wide to be written
    room = 1 - np.maximum(np.r_[0, taken], np.r_[taken, 0])
    style.value_labels(ax, nodes, s, room, color=STOCK, weight="bold", zorder=5)
    # A demand stands on its bar, unless the line of the stock runs through that place.
    line, sway = (s[:-1] + s[1:]) / 2, np.abs(np.diff(s)) / 8
    tall = 20 * np.ptp(ax.get_ylim()) / style.extent(ax)[1]
    clear = np.where(line - sway > demand + tall, demand, np.maximum(demand, line + sway))
    style.value_labels(ax, nodes[1:] - 0.5, demand, 1, clear, color=MUTED)
