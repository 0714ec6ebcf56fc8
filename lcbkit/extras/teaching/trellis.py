"""Dynamic programs as states and arrows: the pass for φ, the sweep, and the sweep's network."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import FigureBase
from numpy.typing import ArrayLike

from ...algorithms.dag import PhiStep
from ...algorithms.scope import require
from ...algorithms.sweep import SweepStep
from ...base.quantities import Array
from ...base.text import number
from ...figures import style
from ...figures.style import CLOSED, FAINT, FULL, INK, MUTED, PATH, REMAINDER, STOCK, WASH
from ...formulations.intervals import remainder
from ...formulations.network import Arcs
from ...instance import Instance

Place = tuple[float, float]

WAITING, DONE = 5.0, 7.8  # the rows of the two states in the pass for φ
REMAINDER_INK = "#B36F00"  # dark enough for text


def _arrow(ax: Axes, start: Place, end: Place, colour: str, gap: int = 12, **look: object) -> None:
    look |= {"arrowstyle": "-|>", "color": colour, "shrinkA": gap, "shrinkB": gap}
    ax.annotate("", end, start, arrowprops=look, zorder=2, **style.LITERAL)


def _tip(ax: Axes, place: Place, reach: float, tip: str) -> None:
    """It answers within so many pixels of a state."""
    (x, y), (width, height) = place, style.extent(ax)
    dx, dy = reach * np.ptp(ax.get_xlim()) / width, reach * np.ptp(ax.get_ylim()) / height
    style.mark(ax, "box", (x - dx, y - dy, x + dx, y + dy), tip, row=x)


def _state(ax: Axes, place: Place, value: float, colour: str, name: str, size: float = 22) -> None:
    if np.isfinite(value):
        ax.plot(*place, "o", ms=size, mfc="white", mec=colour, mew=1.8, zorder=3, clip_on=False)
        style.write(ax, *place, style.brief(value), dy=-1, zorder=4, size=10 if size > 20 else 9)
        _tip(ax, place, 0.7 * size, f"{name}: least cost {number(value)}")
    else:
        ax.plot(*place, "o", ms=3, color=FAINT, zorder=1)


def draw_phi(ax: Axes, instance: Instance, steps: Sequence[PhiStep], shown: int) -> None:
    """The first `shown` periods of a pass. After the last, the path to φ is traced back."""
    n, u = len(steps), instance.units
    has_remainder = remainder(instance, steps[0].period, steps[-1].period) > 0
    style.bare(ax, (-0.4, n + 0.4), (9, -0.5))
    names = dict(enumerate(("period", "demand", "best price, full batch", "best price, remainder")))
    for row, name in (names | {WAITING: "remainder still to come", DONE: "remainder made"}).items():
        style.write(ax, -0.4, row, name, dx=-8, ha="right", color=MUTED)
    if 0 < shown <= n:
        style.bars(ax, shown - 0.45, shown + 0.45, -0.5, 9, WASH, zorder=0)
    style.describe(ax, f"The two states of the pass for φ, after {min(shown, n)} of {n} periods.")
    for k, step in enumerate(steps, 1):
        style.write(ax, k, 0, str(step.period), weight="bold")
        style.write(ax, k, 1, number(u.d[step.period - 1] / u.scale))
    # The best plan waits until the last period in which the lower state takes up the remainder.
    switches = [k for k, step in enumerate(steps, 1) if step.switched and has_remainder]
    made_in, traced = max(switches, default=n + 1), shown > n
    _state(ax, (0, WAITING), 0, MUTED, "The start")
    before = {WAITING: 0.0}  # the least costs in the column to the left
    for k, step in enumerate(steps[:shown], 1):
        prices = [number(step.full_price), number(step.remainder_price)]
        if step.period <= u.lead:
            prices = ["closed", "closed"]
        style.write(ax, k, 2, prices[0], color=FULL, weight="bold")
        rest = prices[1] if has_remainder else "none"
        style.write(ax, k, 3, rest, color=REMAINDER_INK, weight="bold")
        _phi_state(ax, k, step, done=False, chosen=traced and k < made_in)
        if has_remainder:
            _phi_state(ax, k, step, done=True, chosen=traced and k >= made_in)
        ways = [(WAITING, WAITING, step.waiting)]
        if has_remainder:
            winner, loser = (WAITING, DONE) if step.switched else (DONE, WAITING)
            ways.append((winner, DONE, step.done))
            if np.isfinite(step.losing):
                ways.append((loser, DONE, step.losing))
                _arrow(ax, (k - 1, loser), (k, DONE), MUTED, lw=1, ls=":")
        if n <= 7 or k == shown:  # more have no room
            _arrow_costs(ax, k, before, ways)
        before = {WAITING: step.waiting, DONE: step.done}


def _arrow_costs(
    ax: Axes, k: int, before: dict[float, float], ways: list[tuple[float, float, float]]
) -> None:
    """Each way into column k is the row that it leaves, the row that it reaches, and its total."""
    for source, target, total in ways:
        if np.isfinite(total):
            cost = f"+{style.brief(total - before[source])}".replace("+−", "−")
            look = {"plate": True} if source != target else {"dy": 11}
            style.write(ax, k - 0.5, (source + target) / 2, cost, color=MUTED, **look)


def _phi_state(ax: Axes, k: int, step: PhiStep, *, done: bool, chosen: bool) -> None:
    """One of the two states of column k, and the arrow into it."""
    row, value, stock = WAITING, step.waiting, step.stocks[0]
    if done:
        row, value, stock = DONE, step.done, step.stocks[1]
    name = f"Period {step.period}, remainder {'made' if done else 'to come'}"
    _state(ax, (k, row), value, PATH if chosen else MUTED, name)
    if np.isfinite(value):
        style.write(ax, k, row, f"stock {number(stock)}", dy=-27 if done else 27, color=STOCK)
        source, colour = (WAITING, REMAINDER) if done and step.switched else (row, MUTED)
        _arrow(ax, (k - 1, source), (k, row), PATH if chosen else colour, lw=2.6 if chosen else 1.6)


def _stock_frame(ax: Axes, instance: Instance) -> None:
    C, n = instance.units.C / instance.units.scale, instance.n
    step = 1 / instance.units.scale
    style.bare(ax, (-0.18, n + 0.18), (-0.6 * step - C / 30, 2 * C - step / 2))
    style.bars(ax, -0.18, n + 0.18, C - step / 2, 2 * C - step / 2, WASH, zorder=0)
    if lead := instance.units.lead:
        style.bars(ax, 0, lead, *ax.get_ylim(), CLOSED, zorder=0, alpha=0.7)
    for level in np.arange(0, 2 * C, step * np.ceil(C / step / 6)):
        style.write(ax, -0.18, level, number(level), dx=-6, ha="right", color=STOCK, weight="bold")
    style.write(ax, -0.18, C, "booked stock", dx=-42, color=STOCK, rotation=90)
    for t in range(n):
        text = f"t = {t + 1},  d = {number(instance.units.d[t] * step)}" if n <= 7 else str(t + 1)
        style.write(ax, t + 0.5, 0, text, dy=-14, color=MUTED, transform=ax.get_xaxis_transform())


def draw_sweep(ax: Axes, instance: Instance, steps: Sequence[SweepStep], shown: int) -> None:
    """The first `shown` half periods of the sweep. After the last, the optimal path."""
    _stock_frame(ax, instance)
    # Each column: its stocks, their values, where each came from, and the optimal plan's state.
    columns = []
    for step in steps:
        columns.append((step.stocks, step.made, step.stocks[step.made_from], step.path[1]))
        columns.append((step.next_stocks, step.after, step.stocks[step.after_from], step.path[2]))
    finished = shown > len(columns)
    first = PATH if finished else FAINT if shown else INK
    for stock, value in zip(steps[0].stocks, steps[0].before, strict=True):
        _state(ax, (0, stock), value, first, f"Stock {number(stock)}", size=19)
    for k, (stocks, values, sources, optimal) in enumerate(columns[:shown], 1):
        for i, (stock, value, source) in enumerate(zip(stocks, values, sources, strict=True)):
            if finished and i == optimal:
                ring, arrow, width = PATH, PATH, 2.6
            elif k == shown:
                makes_batch = k % 2 == 1 and stock != source
                ring, arrow, width = INK, REMAINDER if makes_batch else MUTED, 1.8
            else:
                ring, arrow, width = FAINT, FAINT, 0.8
            _state(ax, (k / 2, stock), value, ring, f"Stock {number(stock)}", size=19)
            if np.isfinite(value):
                _arrow(ax, ((k - 1) / 2, source), (k / 2, stock), arrow, gap=10, lw=width)
    keys = [("optimal path", PATH) if finished else ("makes one batch", REMAINDER)]
    keys.append(("high layer", WASH))
    if instance.lead_time:
        keys.append(("closed: lead time", CLOSED))
    about = f"{min(shown, len(columns))} of {len(columns)} steps"
    style.heading(ax, "The least cost of each stock", keys, about=about)


def draw_network(
    instance: Instance, arcs: Arcs, flow: ArrayLike | None = None, ax: Axes | None = None
) -> FigureBase:
    """The network LP's arcs, with those that carry `flow` in front."""
    require(instance, "draw_network")
    ax, u = style.axes(ax, 860, 380, (64, 36, 10, 32)), instance.units
    _stock_frame(ax, instance)

    def places(nodes: Array) -> Array:
        t, layer, i = nodes // (4 * u.m), nodes // u.m % 4, nodes % u.m
        here = u.position[t]
        low = (u.residues[(here + i) % u.m] - u.residues[here]) % u.C
        return np.stack([np.where(layer > 1, t + 0.42, t), (low + u.C * (layer % 2)) / u.scale], -1)

    tails, heads = places(arcs.tail), places(arcs.head)
    colours = np.select([(arcs.y > 0) | (arcs.x != 0), arcs.booked > 0], [REMAINDER, FULL], MUTED)
    lines = list(np.stack([tails, heads], 1))
    ax.add_collection(LineCollection(lines, colors=colours, linewidths=1.1, alpha=0.75))
    nodes = np.unique(np.r_[tails, heads], axis=0)
    for chain, marker, colour in ((False, "o", STOCK), (True, "s", REMAINDER)):
        ax.plot(*nodes[(nodes[:, 0] % 1 > 0) == chain].T, marker, color=colour, ms=7, zorder=3)
    for t, stock in nodes.tolist() if len(nodes) <= 500 else ():
        when = f"Filling the batch of period {int(t) + 1}" if t % 1 else f"After period {t:g}"
        _tip(ax, (t, stock), 8, f"{when}: booked stock {number(stock)}")
    keys = [("one batch of any size", REMAINDER)]
    keys += [("books full batches", FULL), ("books none", MUTED)]
    if flow is not None:
        for k in np.flatnonzero(np.asarray(flow)[: len(tails)] > 1e-6):
            _arrow(ax, tuple(tails[k]), tuple(heads[k]), PATH, gap=3, lw=3)
        keys.append(("the flow", PATH))
    about = f"{len(nodes)} nodes and {len(tails)} arcs, over {u.n} periods"
    style.heading(ax, "The network", keys, about=about)
    return ax.figure
