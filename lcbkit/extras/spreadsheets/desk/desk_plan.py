"""The lower half of the desk: the planner's numbers, and the plan that they give."""

from collections.abc import Callable
from functools import partial
from typing import Any

import ipywidgets as widgets
import numpy as np

from ....base.text import count, number
from ....explorers.canvas import Canvas
from ....explorers.inputs import Input, NumberBox, Refuse
from ....explorers.jobs import in_turn
from ....explorers.panel import Group, Panel, row
from ....figures.overview import stacked
from ....figures.plan import draw_batches, draw_stock
from ....instance import Instance
from ....plan import Plan
from ....solving import solve
from . import tables

NUMBERS = {
    "batch_size": "Batch size",
    "batch_cost": "Batch cost",
    "holding_cost": "Holding cost",
    "unit_cost": "Unit cost",
    "initial_stock": "Opening stock",
    "safety_stock": "Safety stock",
    "lead_time": "Lead time",
}
KEPT = NUMBERS | {"whole_batches": "Whole batches"}  # from one file to the next
TIPS = {
    "batch_size": "0 sets no limit",
    "holding_cost": "For one unit and one period",
    "lead_time": "In periods",
}


class Numbers(Group):
    """A box for each field. Calls `changed(field, value)` when the user sets one."""

    def __init__(self, changed: Callable[[str, float | None], None], refuse: Refuse) -> None:
        look: dict = {"style": {"description_width": "118px"}, "layout": {"width": "208px"}}
        self.boxes: dict[str, widgets.Widget] = {
            field: NumberBox(refuse, description=name, tooltip=TIPS.get(field, name), **look)
            for field, name in NUMBERS.items()
        }
        look = {"indent": False, "layout": {"width": "150px", "margin": "2px 2px 2px 40px"}}
        self.boxes["whole_batches"] = widgets.Checkbox(description=KEPT["whole_batches"], **look)
        super().__init__([*self.boxes.values()], layout={"flex_flow": "row wrap"})
        self._changed = changed
        self._inputs = {k: Input(box, partial(self._set, k)) for k, box in self.boxes.items()}

    def _set(self, field: str, value: float) -> None:
        self._changed(field, None if field == "batch_size" and not value else value)

    def show(self, fields: dict[str, Any]) -> None:
        for field in NUMBERS:
            values = np.atleast_1d(fields.get(field) or 0)
            self._inputs[field].show(float(values[0]))
            self.boxes[field].placeholder = "varies" if np.ptp(values) else ""
        self._inputs["whole_batches"].show(bool(fields.get("whole_batches")))


class PlanView(Panel):
    """A plan's picture, orders and costs. Setting `instance` calls `adopt` with it."""

    def __init__(self, adopt: Callable[[Instance], None]) -> None:
        self.orders, self.costs, self._adopt = widgets.HTML(), widgets.HTML(), adopt
        lists = row(self.orders, self.costs, align_items="flex-start")
        self.orders.layout.margin = "0 30px 0 2px"
        super().__init__([], [Canvas(stacked(860, 250, (1, 1)))], below=[lists])
        self.sentence.layout.min_height = "28px"

    @property
    def instance(self) -> Instance:
        return self.plan.instance

    @instance.setter
    def instance(self, instance: Instance) -> None:
        self._adopt(instance)

    def show(self, instance: Instance) -> None:
        self.show_plan(solve(instance, progress=self.solving))

    @in_turn
    def show_plan(self, plan: Plan) -> None:
        self.plan: Plan = plan
        with self.canvases[0].drawing() as (upper, lower):
            draw_batches(upper, plan.instance, plan.production)
            draw_stock(lower, plan.instance, plan.stock)
        self.orders.value, self.costs.value = tables.orders(plan), tables.costs(plan)
        batches = count(plan.batches.sum(), "batch", "batches")
        self.sentence.say(f"Optimal cost {number(plan.cost)}: {batches}, drawn where they arrive.")

    @in_turn
    def solving(self, done: float) -> None:
        if 0 < done < 1:  # a quick solve reports only its start and its end
            self.sentence.say(f"Solving, {done:.0%}. This is still the plan before your change.")
