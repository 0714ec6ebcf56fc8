"""Dragging bars: a plan built by hand, and the demand that it has to meet."""

import math

import ipywidgets as widgets
import numpy as np
from matplotlib.axes import Axes

from ...algorithms.scope import require_within
from ...base.quantities import Array, ceil_div
from ...base.text import count, number
from ...errors import InstanceError
from ...explorers.lessons import Editor, Lesson
from ...figures.plan import draw_batches, draw_stock
from ...instance import Instance
from ...plan import Plan
from ...solving import solve
from .figures import above_costs, draw_costs, draw_demand


def build_by_hand(instance: Instance) -> Lesson:
    """Drag each period's production, and see the plan's cost or what is wrong with it."""
    require_within(instance.n, 12, "periods")
    optimum = solve(instance).cost

    def draw(axes: list[Axes], *production: float) -> str:
        stock = instance.stock_after(np.array(production))
        draw_batches(axes[0], instance, production)
        draw_stock(axes[1], instance, stock, "short" if instance.backlog_cost is None else "owed")
        draw_costs(axes[-1], instance)
        try:
            plan = Plan(instance, production)
        except InstanceError as error:
            return f"Not feasible: {error}"
        paid = {k: v for k, v in plan.cost_parts.items() if v or k in ("batches", "holding")}
        parts = " + ".join(f"{number(value)} for {name}" for name, value in paid.items())
        best = math.isclose(plan.cost, optimum, rel_tol=1e-12, abs_tol=1e-12)
        verdict = "That is optimal: no plan costs less." if best else "A cheaper plan exists."
        return f"Feasible, at a cost of {number(plan.cost)} = {parts}. {verdict}"

    sliders = _holders(instance.units.net_demand)
    return Lesson(above_costs(instance, 360, (1.2, 1)), sliders, draw, 0, production=_dragged)


def set_demand(instance: Instance) -> Editor:
    """Drag each period's demand. The result is the lesson's `instance`."""
    require_within(instance.n, 60, "periods")

    def make(*demand: float) -> Instance:
        return instance.replace(demand=demand)

    def draw(axes: list[Axes], *demand: float) -> str:
        draw_demand(axes[0], now := make(*demand))
        draw_costs(axes[-1], instance)
        fewest = ceil_div(now.units.D[-1], now.units.C)
        total, to_make = number(now.demand.sum()), number(now.units.D[-1] / now.units.scale)
        net = "" if to_make == total else f" and {to_make} to make"
        return f"{total} in all{net}, which takes at least {count(fewest, 'batch', 'batches')}."

    paper = above_costs(instance, 340, (1,))
    lesson = Editor(paper, _holders(instance.demand), draw, 0, demand=_dragged)
    lesson.make = make
    return lesson


def _holders(values: Array) -> list[widgets.Widget]:
    return [widgets.FloatText(value) for value in values.tolist()]


def _dragged(t: int, value: float) -> dict[int, float]:
    return {t - 1: value}
