"""The main picture: the regeneration path above the plan, on one period axis."""

from collections.abc import Mapping, Sequence
from typing import Protocol

import networkx as nx
import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from ..base.quantities import Array, per_period
from ..instance import Instance
from ..plan import Plan
from .dag import Arc, draw_path
from .plan import BATCH_KEYS, STOCK_KEYS, draw_batches, draw_cost, draw_point, draw_stock
from .style import OWED, Sheet, heading


def stacked(width: int, height: int, shares: Sequence[float] = (1.15, 1, 1)) -> Sheet:
    """A sheet of axes one above the other, with room for their headings."""
    sheet, top = Sheet(width, height), 28.0
    unit = (height - 28 * len(shares) - 26) / sum(shares)
    for share in shares:
        sheet.place(52, top, width - 60, share * unit)
        top += share * unit + 28
    return sheet


def draw_overview(
    axes: Sequence[Axes],
    plan: Plan,
    *,
    costs: Sequence[str] = (),
    dag: nx.DiGraph | None = None,
    path: Sequence[Arc] | None = None,
    forced: Arc | None = None,
) -> None:
    """On three axes, and one more for each of `costs`. With the `dag`, every arc has its tip.

    `path` is the plan's own unless it is given, as when it was `forced` through an arc.
    """
    instance, path = plan.instance, path or [(alpha - 1, beta) for alpha, beta in plan.intervals]
    weights = np.add.reduceat(plan.period_costs, [i for i, _ in path])
    title = "Forced path" if forced else "Regeneration path"
    draw_path(axes[0], instance.n, dict(zip(path, weights, strict=True)), title, dag, forced)
    draw_batches(axes[1], instance, plan.production)
    for ax, field in zip(axes[2:-1], costs, strict=True):
        draw_cost(ax, instance, field)
    draw_stock(axes[-1], instance, plan.stock)


def plot(plan: Plan, width: int = 860, height: int = 420) -> Sheet:
    """The picture of a plan, as a matplotlib figure. The size is in screen pixels.

    A notebook shows it by itself. It does not belong to pyplot, so `plt.show()` will not. From a
    script, save it with `lcb.save_figure(figure, "plan.png")`, or as .pdf or .svg. For a window,
    follow that with `plt.imshow(plt.imread("plan.png")); plt.axis("off"); plt.show()`.
    """
    sheet = stacked(width, height)
    draw_overview(sheet.axes, plan)
    return sheet


class Made(Protocol):
    """A `Plan`, or a `Point` of LP or LP′."""

    @property
    def instance(self) -> Instance: ...
    @property
    def production(self) -> Array: ...
    @property
    def remainders(self) -> Array: ...


Drawn = Made | tuple[Instance, ArrayLike] | tuple[Instance, ArrayLike, ArrayLike]


def _parts(plan: Drawn) -> tuple[Instance, Array, Array | None]:
    if isinstance(plan, Sequence):
        return plan[0], np.round(np.asarray(plan[1], dtype=float), 9), None
    return plan.instance, plan.production, plan.remainders


def draw_plans(plans: Mapping[str, Drawn], below: str = "owed") -> Sheet:
    """Columns of production above stock, on shared scales. Each need not be feasible.

    Each is a `Plan`, a pair (instance, x), or a `Point`, whose y and ε give the colours.
    A triple (instance, x, y) also has its batches y drawn, and they may be fractional.
    """
    triples = {k: p for k, p in enumerate(plans.values()) if isinstance(p, Sequence) and p[2:]}
    batches = {k: per_period("y", p[-1], p[0].n, signed=True) for k, p in triples.items()}
    sheet, panel = Sheet(860, 450 if batches else 340), 860 / len(plans)
    instances, made, remainders = zip(*map(_parts, plans.values()), strict=True)
    stocks = [instance.stock_after(x) for instance, x in zip(instances, made, strict=True)]
    most = max(x.max() for x in made)
    levels = np.hstack([*stocks, *(np.r_[each.demand, each.initial_stock] for each in instances)])
    for k, name in enumerate(plans):
        upper, lower = (sheet.place(k * panel + 40, top, panel - 52, 116) for top in (62, 196))
        draw_batches(upper, instances[k], made[k], remainders[k], top=most, title=name)
        draw_stock(lower, instances[k], stocks[k], span=(levels.min(), levels.max()))
    for k, y in batches.items():
        ax = sheet.place(k * panel + 40, 366, panel - 52, 58)
        draw_point(ax, y, max(each.max() for each in batches.values()))
    keys = [*BATCH_KEYS, *STOCK_KEYS]
    if levels.min() < 0:
        keys.append((below, OWED))
    strip = sheet.place(0, 28, 860, 1)
    strip.set_axis_off()
    heading(strip, "", keys, dx=22)
    return sheet
