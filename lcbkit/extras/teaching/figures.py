"""Demand and costs by period, and the strip of arcs that stands above a block's rows."""

from collections.abc import Collection, Sequence

import numpy as np
from matplotlib.axes import Axes

from ...algorithms.dag import interval_plan
from ...base.text import listing, number
from ...figures import style
from ...figures.dag import ArcDiagram
from ...figures.overview import stacked
from ...figures.plan import COSTS, draw_batches, handles, period_bars, top_demand
from ...formulations.intervals import Block
from ...instance import Instance
from .merge_table import Flow

WIDTH = 984  # the stage's, less its margins
COST_ROWS = {"batch_cost": "batch", "holding_cost": "keep", "unit_cost": "make"}


def draw_arcs(
    ax: Axes, instance: Instance, block: Block, z: Flow | None = None, off: Collection[int] = ()
) -> None:
    """With `z`, only the block's own periods are drawn. Arcs whose ends are `off` are faint."""
    names = {(block.alpha - 1, beta): f"[{block.alpha}, {beta}]" for beta in block.ends}
    first, last = (0, instance.n) if z is None else (block.alpha - 1, block.gamma)
    diagram = ArcDiagram(ax, last, len(block.periods), below=12, first=first)
    flows = {(i, j): (z or {}).get(j, 0) for i, j in names}
    for (i, j), name in names.items():  # on the way down, since the tops are too close together
        diagram.arcs([(i, j)], style.FAINT if j in off else style.PATH, 2.8 + 2 * flows[i, j])
        x, y = i + 0.8 * (j - i), 0.8 * diagram.height(j - i) + 4
        colour = style.MUTED if j in off else style.PATH
        style.write(ax, x, y, name, color=colour, weight="bold", plate=True, zorder=6)
    diagram.nodes([block.alpha - 1, *(j for j in block.ends if j not in off)])
    pressed = None if z is None else [arc for arc, flow in flows.items() if flow]
    diagram.tips(dict.fromkeys(names, f"remainder {number(block.remainder)}"), pressed)
    demand = instance.units.net_demand[first:last]
    if (room := style.pixels_per_unit(ax) - 26) > 10:  # between two nodes
        style.write(ax, first, 0, "demand", dx=-18, ha="right", size=13)
        for t, amount in enumerate(demand.tolist(), first + 1):
            size = np.clip(15 * room / style.text_width(number(amount), 15, bold=True), 9, 15)
            colour = style.INK if t in block.periods else style.MUTED
            weight = "bold" if t in block.periods else "normal"
            style.write(ax, t - 0.5, 0, number(amount), size=size, color=colour, weight=weight)
    arcs = ", ".join(names.values())
    style.describe(ax, f"The arcs of {arcs}, over the demands {listing(demand, len(demand))}.")


def draw_class(instance: Instance, block: Block) -> style.Sheet:
    """The arcs of the block's intervals, with each period's demand between its two nodes.

    Long numbers leave room only for the block's own periods.
    """
    width = min(WIDTH - 100, 120 * instance.n)
    sheet = style.Sheet(WIDTH, 92, ((WIDTH - width) / 2 + 40, 2, width, 88))
    widest = max(style.text_width(number(d), bold=True) for d in instance.units.net_demand)
    draw_arcs(sheet.axes[0], instance, block, {} if widest + 28 > width / instance.n else None)
    return sheet


def draw_interval(instance: Instance, block: Block) -> style.Sheet:
    """The arc of one interval, and beside it the interval's best plan, if there is room."""
    if instance.n > 6:
        return draw_class(instance, block)
    sheet = style.Sheet(WIDTH, 116)
    draw_arcs(sheet.place(84, 26, 500, 88), instance, block)
    production = [0.0] * instance.n
    plan = interval_plan(instance, block.alpha, block.gamma)
    production[block.alpha - 1 : block.gamma] = plan.production.tolist()
    draw_batches(sheet.place(610, 24, 370, 68), instance, production)
    return sheet


def draw_demand(ax: Axes, instance: Instance) -> None:
    """Demand alone, against the size of a batch."""
    d, n, C = instance.demand, instance.n, float(instance.batch_size or 0)
    style.period_axis(ax, n, instance.periods)
    style.value_axis(ax, 0, 1.2 * max(top_demand(instance), min(C, 3 * d.max())))
    period_bars(ax, d, style.DEMAND)
    keys = []
    if C:
        ax.plot([0, n], [C, C], color=style.FULL, ls="--", lw=1.6)
        keys.append((f"one batch holds {number(C)}", style.FULL))
    size = style.SIZE if d.max() < 10_000 else style.SMALL
    style.value_labels(ax, np.arange(n) + 0.5, d, size=size, plate=True)
    handles(ax, "demand", d, 1 / instance.units.scale)
    style.heading(ax, "Demand", keys, about=listing(d, n))


def _varying(instance: Instance) -> list[str]:
    return [field for field in COST_ROWS if np.ptp(getattr(instance, field))]


def above_costs(instance: Instance, height: int, shares: Sequence[float]) -> style.Sheet:
    """Stacked axes. If a cost varies, there is one more at the bottom, for `draw_costs`."""
    return stacked(860, height, [*shares, sum(shares) / 7] if _varying(instance) else shares)


def draw_costs(ax: Axes, instance: Instance) -> None:
    """A row of numbers for each cost that varies."""
    for k, field in enumerate(_varying(instance)):
        costs, dy = getattr(instance, field), -8 - 18 * k
        style.period_axis(ax, instance.n)
        ax.set_axis_off()
        style.write(ax, 0, 1, COST_ROWS[field], -8, dy, ha="right", weight="bold")
        for t, cost in enumerate(costs.tolist()):
            style.write(ax, t + 0.5, 1, number(cost), 0, dy)
        style.describe(ax, f"{COSTS[field]}: {listing(costs, instance.n)}.")
