"""The pictures of LP″: the triangle with its phases, and one block's flow w."""

from itertools import pairwise

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import FigureBase
from numpy.typing import ArrayLike

from ....algorithms.scope import require_within
from ....base.quantities import per_period
from ....base.text import count, digits, listing
from ....figures import style
from ....figures.blocks import TINTS, draw_cells, palette
from ....instance import Instance
from ..groupings import grouped


def draw_phases(
    instance: Instance, grouping: str = "both phases", ax: Axes | None = None
) -> FigureBase:
    """Each interval with the number of its block, and the phases of its start and its end.

    `grouping` is "none", "start", "end", "both phases" or "remainder". A block of one is grey.
    """
    require_within(n := instance.n, 12, "periods")
    ax, u = style.axes(ax, 470, 440, (56, 74, 84, 36)), instance.units
    blocks, phases = grouped(instance, grouping), [digits(p / u.scale) for p in u.D % u.C]
    merged = [block for block in blocks if len(block) > 1]
    tints = {interval: TINTS[0] for block in blocks for interval in block}
    tints |= {i: tint for b, tint in zip(merged, palette(len(merged)), strict=False) for i in b}
    cell = draw_cells(ax, n, tints, "The block of [α, β]")
    for k, (a, b) in ((k, each) for k, block in enumerate(blocks, 1) for each in block):
        style.write(ax, b, a, str(k))
        tip = f"[{a}, {b}] is in block {k}: θ = {phases[a - 1]}, θ′ = {phases[b]}"
        style.mark(ax, "box", (b - 0.5, a - 0.5, b + 0.5, a + 0.5), tip, row=a, group=str(k))
    size = min(style.SMALL, style.SMALL * cell / max(map(style.text_width, phases)) * 0.9)
    look: style.Look = {"size": size, "weight": "bold"}
    for t in range(1, n + 1):
        style.write(ax, n + 0.5, t, f"θ = {phases[t - 1]}", dx=6, ha="left", **look)
        style.write(ax, t, t + 0.5, phases[t], dy=-12, **look)
    style.write(ax, 0.5, n + 0.5, "θ′ is under each column", 0, -24, ha="left", weight="bold")
    told = f"A triangle of {count(len(blocks), 'block')}. The phases are {', '.join(phases)}."
    style.describe(ax, told)
    return ax.figure


def draw_strips(w: ArrayLike, ax: Axes | None = None) -> FigureBase:
    """A block's flow w in each period, cut into level strips. Each strip is an interval's z."""
    w = per_period("w", w, n := np.size(w))
    ax, strips = style.axes(ax, 760, 260), dict[tuple[int, int], list[float]]()
    for low, high in pairwise(np.unique([0, *w])):
        edges = np.flatnonzero(np.diff(np.r_[0, w >= high, 0]))  # the nodes where it starts or ends
        for i, j in edges.reshape(-1, 2).tolist():
            strips.setdefault((i, j), [low, high])[1] = high
    style.period_axis(ax, n, [str(t + 1) for t in range(n)])
    style.value_axis(ax, 0, w.max())
    for ((i, j), (low, high)), tint in zip(strips.items(), palette(len(strips)), strict=False):
        style.bars(ax, i, j, low, high, tint, edgecolors=style.MUTED, linewidths=0.8)
        style.write(ax, (i + j) / 2, (low + high) / 2, f"[{i + 1}, {j}]: {high - low:.3g}")
    style.value_labels(ax, np.arange(n) + 0.5, w, color=style.PATH, weight="bold")
    style.heading(ax, "One block's w, cut into its intervals, each with its z", about=listing(w, n))
    return ax.figure
