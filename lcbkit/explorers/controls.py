"""The main explorer's controls, and the change that each makes to an instance."""

from collections.abc import Callable
from functools import partial

import ipywidgets as widgets
import numpy as np

from ..base.quantities import MAX_PERIODS, ceil_div
from ..course.examples import example, examples, random_instance
from ..errors import InstanceError
from ..instance import PER_PERIOD, Instance
from .knob import LABEL, Knob, ladder
from .panel import button, row

Make = Callable[[], Instance]

HORIZONS = [*range(1, 21), 24, 30, 36, 44, 52, 75, 100, 150, 200, 280, 365]
NAMES = {
    "batch_cost": "Batch cost f",
    "holding_cost": "Holding cost h",
    "unit_cost": "Unit cost p",
    "backlog_cost": "Backlog cost g",
    "max_batches": "Max batches",
}


def resized(instance: Instance, n: float, source: Instance) -> Instance:
    """The first n periods. New periods repeat `source`, except that a constant cost stays so."""
    if n % 1 or not 1 <= n <= MAX_PERIODS:
        raise InstanceError(f"n is {n:g}: it must be a whole number from 1 to {MAX_PERIODS:,}.")
    n, changes = int(n), {}
    for field in ("demand", *PER_PERIOD):
        values, more = getattr(instance, field), getattr(source, field)
        if values is not None:
            constant = field != "demand" and (values == values[0]).all()
            if more is None or (constant and (instance.n > 1 or values[0] != more[0])):
                more = values
            changes[field] = np.r_[values, np.resize(more, n)[instance.n :]][:n]
    labels = source.labels[:n] if source.labels and n <= source.n else None
    return instance.replace(labels=labels, **changes)


class Controls:
    """`edit` and `load` receive a function that makes the next instance, or raises."""

    def __init__(
        self,
        start: Instance,
        edit: Callable[[Make], None],
        load: Callable[[Make], None],
        mark: Callable[[], None],
    ) -> None:
        self.instance = self.source = start
        self._edit, self._quiet = edit, False
        choices = [example(name) for name in examples()]
        self._choices = choices if start in choices else [start, *choices]
        third = {"flex": "1 1 0", "min_width": "0", "width": "auto", "margin": "2px 2px 2px 0"}
        self.picker = widgets.Dropdown(
            options=[(c.name or "Your instance", k) for k, c in enumerate(self._choices)],
            description="Example",
            style=LABEL,
            layout=third,
        )
        self.seed = widgets.BoundedIntText(
            0,
            max=10**9,
            description="Seed",
            style=LABEL,
            layout={"width": "160px", "margin": "2px 0"},
        )
        self.period = widgets.IntSlider(
            1, 1, start.n, description="Period t", style=LABEL, layout=third
        )
        self.scope = widgets.Dropdown(
            options=["all periods", "period t"],
            description="Costs apply to",
            style=LABEL,
            layout=third,
        )
        self.knobs = {field: Knob(name, partial(self._set, field)) for field, name in NAMES.items()}
        self.knobs["demand"] = Knob("Demand in t", partial(self._set, "demand"))
        self.knobs["batch_size"] = Knob("Batch size C", self._set_batch_size)
        self.knobs["n"] = Knob("Periods n", self._set_horizon)
        self.variants = {
            field: widgets.Checkbox(description=text, style=LABEL, layout={"margin": "2px 0"})
            for field, text in (("backlog_cost", "Allow backlog"), ("max_batches", "Limit batches"))
        }
        self.random = button("Random", self._next_random, tooltip="The next seed, at this n and C")
        self.reset = button("Reset", lambda: load(lambda: start), tooltip="Back to the start")

        self._on(self.picker, lambda k: load(lambda: self._choices[k]))
        self._on(self.seed, lambda seed: load(partial(self._random, seed)))
        self._on(self.period, lambda _: self.show(self.instance))
        self._on(self.period, lambda _: mark())
        for field, box in self.variants.items():
            self._on(box, partial(self._switch, field))

        k, cell = self.knobs, partial(row, flex="1 1 0", min_width="0")
        self.rows = [
            row(self.picker, cell(self.seed, self.random, self.reset), k["n"]),
            row(k["batch_size"], self.period, k["demand"]),
            row(k["batch_cost"], k["holding_cost"], k["unit_cost"]),
            row(self.scope, *map(cell, self.variants.values())),
        ]
        self._extra = row(cell(), k["backlog_cost"], k["max_batches"])
        self.rows.append(self._extra)

    def _on(self, widget: widgets.Widget, action: Callable[..., object]) -> None:
        widget.observe(lambda event: self._quiet or action(event.new), "value")

    def _set(self, field: str, value: float) -> None:
        values = getattr(self.instance, field).astype(float)
        one = field == "demand" or self.scope.value == "period t"
        values[self.period.value - 1 if one else slice(None)] = value
        self._edit(lambda: self.instance.replace(**{field: values}))

    def _set_batch_size(self, value: float) -> None:
        self._edit(lambda: self.instance.replace(batch_size=value))

    def _set_horizon(self, n: float) -> None:
        self._edit(lambda: resized(self.instance, n, self.source))

    def _switch(self, field: str, on: bool) -> None:
        instance, u = self.instance, self.instance.units
        if field == "backlog_cost":
            value = 2 * np.abs(instance.holding_cost).max() or 1
        else:  # the tightest bound that can be met
            value = ceil_div(ceil_div(u.D[1:], u.C), np.arange(1, u.n + 1)).max()
        self._edit(lambda: instance.replace(**{field: value if on else None}))

    def _random(self, seed: int) -> Instance:
        C = int(np.clip(round(self.instance.batch_size), 1, 10**9))
        return random_instance(self.instance.n, C, seed)

    def _next_random(self) -> None:
        self.seed.value += 1

    def show(self, instance: Instance, *, fresh: bool = False) -> None:
        """Make every control agree with the instance. A `fresh` one also resets their ranges."""
        self.instance, self._quiet = instance, True
        try:
            if fresh:
                self.source = instance
                self.picker.value = (
                    self._choices.index(instance) if instance in self._choices else None
                )
            self.period.max = instance.n
            for field, box in self.variants.items():
                box.value = getattr(instance, field) is not None
            shown = any(box.value for box in self.variants.values())
            self._extra.layout.display = None if shown else "none"
            self._show_knobs(instance, fresh)
        finally:
            self._quiet = False

    def _show_knobs(self, instance: Instance, fresh: bool) -> None:
        C, quantum = instance.batch_size, 1 / instance.units.scale
        self.knobs["n"].show(instance.n, HORIZONS, rescale=fresh)
        self.knobs["batch_size"].show(C, ladder(C, quantum, start=1), rescale=fresh)
        for field in ("demand", *NAMES):
            values, knob = getattr(instance, field), self.knobs[field]
            if values is None:
                knob.show(0, range(len(knob.stops)), rescale=True, on=False)
                continue
            largest = float(np.abs(values).max())
            finest = {"demand": quantum, "max_batches": 1}.get(field, min(1, largest / 4) or 0.5)
            stops = ladder(largest, finest, start=-6 * (field == "unit_cost"))
            value = float(values[self.period.value - 1])
            knob.show(value, stops, rescale=fresh or knob.slider.disabled)
