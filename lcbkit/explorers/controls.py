"""The main explorer's controls, and the change that each makes to an instance."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial

import ipywidgets as widgets
import numpy as np

from ..base.quantities import MAX_PERIODS, PerPeriod, ceil_div, whole_number
from ..errors import InstanceError
from ..examples import example, examples, random_instance
from ..figures.plan import COSTS
from ..instance import PER_PERIOD, Instance
from .inputs import Input, Refuse, SeedBox
from .jobs import Action
from .number_slider import LABEL, WRAPS, NumberSlider, ladder
from .panel import button, is_visible, row, set_visible

Make = Callable[[], Instance]  # makes the next instance, or raises
Edit = Callable[[Make, bool], None]  # and whether that instance is a fresh one

HORIZONS = [*range(1, 21), 24, 30, 36, 44, 52, 75, 100, 150, 200, 280, 365]
NAMES = COSTS | {"backlog_cost": "Backlog cost g", "max_batches": "Max batches"}
LABELS = NAMES | {"batch_size": "Batch size C"}


def resized(instance: Instance, n: float, source: Instance) -> Instance:
    """The first n periods. New periods repeat `source`, except that a constant cost stays so."""
    n, changes = whole_number("n", n, 1, MAX_PERIODS), {}
    for field in ("demand", *PER_PERIOD, "safety_stock"):
        values, more = getattr(instance, field), getattr(source, field)
        if values is None:
            continue
        # One period cannot show that a cost is constant, unless the user has changed it.
        constant = field != "demand" and not np.ptp(values)
        if more is None or (constant and (instance.n > 1 or values[0] != more[0])):
            more = values
        changes[field] = np.r_[values, np.resize(more, n)[instance.n :]][:n]
    changes["receipts"] = np.r_[instance.receipts, source.receipts[instance.n :], np.zeros(n)][:n]
    labels = source.labels[:n] if source.labels and n <= source.n else None
    return instance.replace(labels=labels, **changes)


def _box(text: str, on: bool = False) -> widgets.Checkbox:
    layout = {"width": "auto", "margin": "2px 10px"}
    return widgets.Checkbox(on, description=text, indent=False, layout=layout)


class Controls:
    """They call `edit` for a new instance, and `redraw` to show the same one in another way."""

    def __init__(
        self, start: Instance, edit: Edit, redraw: Action, refuse: Refuse, network: bool = False
    ) -> None:
        self.instance = self.source = self._longest = start
        self._edit, self._redraw = edit, redraw
        choices = [example(name) for name in examples()]
        self._choices = choices if start in choices else [start, *choices]
        names = [*(choice.name or "Your instance" for choice in self._choices), "Your changes"]
        self._choices.append(start)  # the last choice keeps what the user has made
        self.picker = widgets.Dropdown(
            options=[(name, k) for k, name in enumerate(names)],
            description="Example",
            style=LABEL,
            layout=WRAPS | {"margin": "2px 2px 2px 0"},
        )
        self.sliders = {f: NumberSlider(LABELS[f], partial(self._set, f), refuse) for f in LABELS}
        self.sliders["n"] = NumberSlider("Periods n", self._set_horizon, refuse)
        self.seed = SeedBox(refuse, description="Seed", layout={"width": "170px"})
        self.random = button("Random", self._next_random, tooltip="The next seed, at this n and C")
        reset = partial(self._reset, start, network)
        self.reset = button("Reset", reset, tooltip="Back to the start")
        self.variants = {
            "backlog_cost": _box("Allow backlog"),
            "max_batches": _box("Limit batches"),
        }
        self.by_period = {field: _box(f"{name} by period") for field, name in COSTS.items()}
        self.network = _box("Show the network", network)
        self.more = button("More ▾", self._unfold, width="80px").add_class("lcb-opens")

        self._picked = Input[int](self.picker, self._pick)
        self._seed = Input[int](self.seed, lambda seed: edit(partial(self._random, seed), True))
        self._network = Input[bool](self.network, lambda _: redraw())
        self._switches = {f: Input(b, partial(self._switch, f)) for f, b in self.variants.items()}
        self._varies = {f: Input(b, partial(self._vary, f)) for f, b in self.by_period.items()}

        s = self.sliders
        self.rows = [
            row(self.picker, s["n"], s["batch_size"]),
            row(s["batch_cost"], s["holding_cost"], s["unit_cost"]),
            row(s["backlog_cost"], s["max_batches"]),
        ]
        others = row(self.reset, self.random, self.seed, *self.variants.values(), self.network)
        self.folded = widgets.VBox([others, row(*self.by_period.values())])
        set_visible(self.folded, False)

    def _reset(self, start: Instance, network: bool) -> None:
        self._seed.show(0)
        self._network.show(network)
        self._edit(lambda: start, True)

    def _unfold(self) -> None:
        opening = not is_visible(self.folded)
        set_visible(self.folded, opening)
        self.more.description = "Less ▴" if opening else "More ▾"

    def varying(self) -> list[str]:
        """The costs that are drawn period by period."""
        return [field for field, box in self.by_period.items() if box.value]

    def set_period(self, field: str, t: int, value: float) -> None:
        values = getattr(self.instance, field).astype(float)
        values[t - 1] = value
        self._set(field, values)

    def _pick(self, k: int | None) -> None:
        if k is not None:
            self._edit(lambda: self._choices[k], True)

    def _vary(self, field: str, by_period: bool) -> None:
        if by_period:
            self._redraw()
        else:
            self._set(field, self.sliders[field].box.value)

    def _set(self, field: str, value: PerPeriod | None) -> None:
        self._edit(lambda: self.instance.replace(**{field: value}), False)

    def _set_horizon(self, n: float) -> None:
        """Periods that are cut off come back as the user left them."""
        before, self._longest = self._longest, self.instance
        with suppress(InstanceError):  # a limit on the batches may now rule them out
            self._longest = resized(self.instance, max(self.instance.n, before.n), before)
        self._edit(lambda: resized(self._longest, n, self.source), False)

    def _switch(self, field: str, on: bool) -> None:
        instance, u = self.instance, self.instance.units
        if field == "backlog_cost":
            value = 2 * np.abs(instance.holding_cost).max() or 1
        else:  # the tightest bound that can be met
            value = ceil_div(ceil_div(u.D[1:], u.C), np.arange(1, u.n + 1)).max()
        self._set(field, value if on else None)

    def _random(self, seed: int) -> Instance:
        C = int(np.clip(round(self.instance.C), 1, 10**9))
        return random_instance(self.instance.n, C, seed)

    def _next_random(self) -> None:
        self.seed.value += 1

    def show(self, instance: Instance, *, fresh: bool = False) -> None:
        """Make every control agree with the instance. A `fresh` one also resets their ranges."""
        self.instance = instance
        if fresh:
            self.source = self._longest = instance
        if instance not in self._choices:
            self._choices[-1] = instance
        self._picked.show(self._choices.index(instance))
        for field, box in self._varies.items():
            box.show(bool(np.ptp(getattr(instance, field))) or (box.widget.value and not fresh))
        for field, box in self._switches.items():
            box.show(getattr(instance, field) is not None)
        set_visible(self.rows[-1], any(box.value for box in self.variants.values()))
        self._show_sliders(instance, fresh)

    def _show_sliders(self, instance: Instance, fresh: bool) -> None:
        C, quantum = instance.C, 1 / instance.units.scale
        self.sliders["n"].show(instance.n, HORIZONS, rescale=fresh)
        self.sliders["batch_size"].show(C, ladder(C, quantum, start=1), rescale=fresh)
        for field in NAMES:
            values, control = getattr(instance, field), self.sliders[field]
            if values is None:
                control.show(0, range(len(control.stops)), rescale=True, on=False)
                continue
            largest = float(np.abs(values).max())
            finest = 1 if field == "max_batches" else min(1, largest / 4) or 0.5
            stops = ladder(largest, finest, start=-6 if field == "unit_cost" else 0)
            value = float(f"{values.mean():.3g}" if np.ptp(values) else values[0])
            control.show(value, stops, rescale=fresh or control.slider.disabled)
            control.box.placeholder = "varies" if np.ptp(values) else ""
