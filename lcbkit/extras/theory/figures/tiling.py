"""The proof's pictures: demand along a line, batches that tile it, H, and the telescoping sum."""

from collections.abc import Sequence
from functools import partial
from itertools import pairwise

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Rectangle

from ....base.text import listing, number
from ....errors import InstanceError
from ....figures import style
from ....figures.plan import BATCH_KEYS
from ....figures.style import DEMAND, FULL, INK, METHOD, MUTED, PATH, REMAINDER, WASH, Sheet
from ..certificate import Certificate
from ..exchange import Exchange
from ..tiling import Line, Tile

PARTED = {"edgecolors": "white", "linewidths": 2}  # bars that touch


def _fitting(ax: Axes, width: float, *texts: str) -> str:
    room = width * style.pixels_per_unit(ax) - 4
    return next((text for text in texts if style.text_width(text) <= room), "")


def _demand_line(ax: Axes, line: Line, lanes: int, end: int = 0) -> None:
    """The periods in lane 0, under a ruler."""
    D = line.D
    style.bare(ax, (0, max(D[-1], end, 1)), (lanes - 0.5, -0.9))
    style.bars(ax, D[:-1], D[1:], -0.3, 0.3, DEMAND, **PARTED)
    style.write(ax, 0, 0, "demand", dx=-10, ha="right", color=MUTED)
    for t, (left, right) in enumerate(pairwise(D), 1):
        style.write(ax, (left + right) / 2, 0, _fitting(ax, right - left, f"period {t}", str(t)))
    marks = sorted({*D})
    for k in style.spaced(ax, marks, map(str, marks)):
        style.write(ax, marks[k], -0.3, str(marks[k]), dy=10, color=MUTED)


def _tiles(
    ax: Axes, line: Line, tiles: Sequence[Tile], lane: int, name: str, cut: float = -1
) -> None:
    """A batch that has the position `cut` inside is labelled on the larger side of it."""
    style.write(ax, 0, lane, name, dx=-10, ha="right", color=MUTED)
    for start, size, period in tiles:
        colour, ink = (FULL, "white") if size == line.C else (REMAINDER, INK)
        style.bars(ax, start, start + size, lane - 0.4, lane + 0.4, colour, **PARTED)
        cost = number(float(line.c(period, size)))
        tip = f"{size} from position {start}, made in period {period} for {cost}"
        style.mark(ax, "box", (start, lane - 0.4, start + size, lane + 0.4), tip, row=lane)
        style.describe(ax, f"{name.capitalize()}: {tip}.")
        edges = [start, cut, start + size] if start < cut < start + size else [start, start + size]
        width, left = max(((b - a, a) for a, b in pairwise(edges)), key=lambda side: side[0])
        for dy, *texts in ((9, f"made in {period}", f"in {period}"), (-9, f"costs {cost}", cost)):
            style.write(ax, left + width / 2, lane, _fitting(ax, width, *texts), dy=dy, color=ink)


def draw_tiling(axes: Sequence[Axes], line: Line, p: int) -> None:
    """On two axes: a best tiling from position p, and H along the line."""
    top, ax = axes
    _demand_line(top, line, 2)
    _tiles(top, line, line.tiling(p), 1, "batches")
    style.heading(top, f"A best tiling from position {p}", BATCH_KEYS)
    xs = range(line.D[-1] + 1)
    H = np.array([float(line.H(x)) for x in xs])
    ax.set_xlim(top.get_xlim())
    ax.xaxis.set_visible(False)
    style.value_axis(ax, min(0, H.min()), H.max() + np.ptp(H) / 8)
    ax.spines["left"].set_visible(False)
    ax.plot(xs, H, "-o", color=MUTED, ms=4, clip_on=False)
    ax.plot(line.D, H[line.D], "o", color=METHOD["lp_prime"], ms=9, clip_on=False)
    ax.plot(p, H[p], "o", ms=15, mfc="none", mec=PATH, mew=2.5, clip_on=False)
    texts = [number(round(h, 2)) for h in H]
    for k in style.spaced(ax, xs, texts):
        style.write(ax, k, H[k], texts[k], dx=4, dy=17, weight="bold" if k in line.D else "normal")
    for x in xs:
        corners = (x - 0.5, ax.get_ylim()[0], x + 0.5, ax.get_ylim()[1])
        facts = {"action": ("position", x), "pressed": x == p}
        style.mark(ax, "box", corners, f"H({x}) = {texts[x]}", **facts)
    keys = [("at the end of a period", METHOD["lp_prime"])]
    style.heading(ax, "H, the least cost of tiling from here on", keys, about=", ".join(texts))


def draw_exchange(ax: Axes, line: Line, state: Exchange, cut: bool) -> None:
    """One state of the exchange lemma. With `cut`, the piece that moves next is marked."""
    spare = state.spare
    _demand_line(ax, line, 4, spare.start + line.C)
    outline = partial(Rectangle, height=0.8, fill=False, clip_on=False, zorder=4)
    ax.add_patch(outline((spare.start, 0.6), line.C, ec=MUTED, ls="--", lw=1))
    cuts = {}
    if cut and state.moved:
        first = state.old[0]
        ends: list[tuple[float, int]] = [(first.start, 2), (spare.start + spare.size, 1)]
        if state.move in ("fill first", "swap"):
            middle = first.start + (first.size - state.moved) / 2
            ends = [(spare.start + spare.size - state.moved, 1), (middle, 2)]
        (x, lane), (to, other) = ends
        cuts[lane] = x if lane == 1 else x + state.moved
        ax.add_patch(outline((x, lane - 0.4), state.moved, ec=PATH, lw=3))
        side, half = other - lane, state.moved / 2
        arrow = {"arrowstyle": "-|>,head_width=0.3,head_length=0.6", "color": PATH, "lw": 2.5}
        start, end = (x + half, lane + 0.4 * side), (to + half, other - 0.36 * side)
        ax.annotate("", end, start, arrowprops=arrow | {"shrinkB": 0}, zorder=5, **style.LITERAL)
    lanes = {f"spare, at {spare.start}": [spare], "old tiling": state.old, "new tiling": state.new}
    for lane, (name, tiles) in enumerate(lanes.items(), 1):
        style.bars(ax, 0, ax.get_xlim()[1], lane - 0.4, lane + 0.4, WASH, zorder=0)
        _tiles(ax, line, tiles, lane, name, cuts.get(lane, -1))
    keys = [*BATCH_KEYS, ("the piece that moves", PATH)] if cut else BATCH_KEYS
    style.heading(ax, f"In all: {number(float(state.cost))}", keys)


def draw_prices(line: Line, alpha: int, gamma: int) -> Sheet:
    """In the block of LP′ from α to γ: what each kind of batch costs, and what the duals credit.

    Periods within the lead time have no batches, and are left out.
    """
    prices = np.array(line.prices(alpha, gamma), dtype=float)
    ts = [t for t in range(alpha, gamma + 1) if t in line.open]
    if not ts:
        raise InstanceError(f"[{alpha}, {gamma}] lies within the lead_time, so it has no batches.")
    (U, V), r = prices[:, -len(ts) :], (line.D[gamma] - line.D[alpha - 1]) % line.C
    sheet, x = Sheet(860, 290), np.arange(len(ts))
    kinds = (("A full batch", FULL, line.C, U + V, "U + V"), ("A remainder", REMAINDER, r, V, "V"))
    for k, (name, colour, size, credit, symbol) in enumerate(kinds):
        ax, cost = sheet.place(44 + 430 * k, 36, 376, 220), [float(line.c(t, size)) for t in ts]
        style.period_axis(ax, len(ts), [f"t = {t}" for t in ts])
        style.value_axis(ax, min(0, *V, *cost), max(float(line.c(t, line.C)) for t in ts))
        for left, values, tint in ((0.1, cost, colour), (0.5, credit, MUTED)):
            style.bars(ax, x + left, x + left + 0.4, 0, values, tint)
            style.value_labels(ax, x + left + 0.2, values, 0.45)
        for j, t in enumerate(ts):
            tip = f"{name} in period {t}: reduced cost {number(round(cost[j] - credit[j], 6))}"
            style.mark(ax, "box", (j, ax.get_ylim()[0], j + 1, ax.get_ylim()[1]), tip)
        keys = [("its cost", colour), (f"its credit, {symbol}", MUTED)]
        about = f"costs {listing(cost, len(ts))}, credits {listing(credit, len(ts))}"
        style.heading(ax, name, keys, about=about)
    return sheet


def draw_telescope(proof: Certificate, paths: Sequence[Sequence[int]]) -> Sheet:
    """Each path, given by its nodes, as the drops of H along its arcs."""
    H, sheet = [float(h) for h in proof.potentials], Sheet(860, 76 + 48 * len(paths))
    ax = sheet.place(150, 36, 690, 30 + 48 * len(paths))
    places = [H[0] - h for h in H]
    style.bare(ax, (min(places), max(places) or 1), (len(paths) - 0.5, -1.05))
    for k in style.spaced(ax, places, (f"node {t}" for t in range(len(H)))):
        style.write(ax, places[k], -0.75, f"node {k}", dx=-8 if k == len(H) - 1 else 0, color=MUTED)
    ax.vlines(places, -0.55, len(paths) - 0.5, color=DEMAND, zorder=0, clip_on=False)
    for row, nodes in enumerate(paths):
        style.write(ax, 0, row, "–".join(map(str, nodes)), dx=-10, ha="right")
        for i, j in pairwise(nodes):
            left, right = places[i], places[j]
            style.bars(ax, left, right, row - 0.33, row + 0.33, METHOD["lp_prime"], **PARTED)
            high, low, drop = (number(round(v, 2)) for v in (H[i], H[j], H[i] - H[j]))
            text = _fitting(ax, right - left, f"{high} − {low} = {drop}", drop)
            style.write(ax, (left + right) / 2, row, text, color="white", weight="bold")
            tip = f"[{i + 1}, {j}] costs at least {high} − {low} = {drop}"
            style.mark(ax, "box", (left, row - 0.33, right, row + 0.33), tip, row=row)
    style.heading(ax, f"The drops of H add up to {number(float(proof.value))} on every path")
    return sheet
