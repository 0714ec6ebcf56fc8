"""Building a plan by hand."""

import math

import numpy as np
from matplotlib.axes import Axes

from ..base.text import number
from ..errors import InstanceError
from ..figures.overview import stacked
from ..figures.plan import draw_batches, draw_stock
from ..instance import Instance
from ..plan import Plan
from ..solving import solve
from .lessons import Lesson, slider
from .panel import require_small


def build_by_hand(instance: Instance) -> Lesson:
    """A slider for each period's production, with the plan's cost or what is wrong with it."""
    require_small(instance.n, 12, "periods")
    if instance.units.scale != 1:
        raise InstanceError("build_by_hand takes whole quantities only.")
    optimum = solve(instance).cost

    def draw(axes: list[Axes], *production: int) -> str:
        stock = instance.initial_stock + np.cumsum(production - instance.demand)
        draw_batches(axes[0], instance, production)
        draw_stock(axes[1], instance, stock, "short" if instance.backlog_cost is None else "owed")
        try:
            plan = Plan(instance, production)
        except InstanceError as error:
            return f"Not feasible: {error}"
        paid = {k: v for k, v in plan.cost_parts.items() if v or k in ("batches", "holding")}
        parts = " + ".join(f"{number(value)} for {name}" for name, value in paid.items())
        best = math.isclose(plan.cost, optimum, rel_tol=1e-12, abs_tol=1e-12)
        verdict = "That is optimal: no plan costs less." if best else "A cheaper plan exists."
        return f"Feasible, at a cost of {number(plan.cost)} = {parts}. {verdict}"

    u = instance.units
    sliders = [slider(f"Make in {t}", int(d), 0, int(u.D[-1])) for t, d in enumerate(u.d, 1)]
    for each in sliders:
        each.layout.flex = "0 1 32%"
    return Lesson(stacked(860, 330, (1, 1.2)), sliders, draw)
