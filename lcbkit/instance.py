"""The data of a lot-sizing problem."""

import math
import sys
from dataclasses import dataclass, fields
from datetime import datetime, time
from functools import cached_property, partial
from typing import Any

import numpy as np

from .base import quantities as q
from .base.net_demand import Units
from .base.quantities import Array
from .base.text import count, html_table, listing, number
from .errors import InstanceError

PER_PERIOD = ("batch_cost", "holding_cost", "unit_cost", "backlog_cost", "max_batches")


@dataclass(frozen=True, eq=False, init=False, repr=False)
class Instance:
    """Demand d, batch size C, and the costs f of a batch, h of stock and p of a unit.

    Minimise Σ h s + p x + f y, where s_{t−1} + x_t = d_t + s_t, x_t ≤ C y_t and y is whole.
    Costs and `max_batches` take one number, or one for each period. With a `backlog_cost`,
    demand may be met late. `labels` name the periods. A Series brings its own: it is put in
    order, and another Series is matched to it by label.

    >>> instance = Instance(demand=[7, 12, 3, 9], batch_size=5, batch_cost=20, holding_cost=1)
    >>> instance.n, instance.K, instance.e
    (4, 79.0, array([4., 3., 2., 1.]))
    """

    demand: Array
    batch_size: float
    batch_cost: Array
    holding_cost: Array
    unit_cost: Array
    initial_stock: float
    backlog_cost: Array | None
    max_batches: Array | None
    labels: tuple[str, ...] | None
    name: str
    about: str

    def __init__(
        self,
        demand: Any,
        batch_size: Any,
        batch_cost: Any,
        holding_cost: Any = 0,
        unit_cost: Any = 0,
        initial_stock: Any = 0,
        backlog_cost: Any = None,
        max_batches: Any = None,
        *,
        labels: Any = None,
        name: str = "",
        about: str = "",
    ) -> None:
        given = locals().copy()
        if "pandas" in sys.modules and any(hasattr(value, "iloc") for value in given.values()):
            del given["self"]
            vars(self).update(vars(Instance(**_without_series(given))))
            return
        d = q.as_numbers("demand", demand)
        if not d.ndim or not d.size:
            raise InstanceError("demand has no periods: give a list with a number for each.")
        n = len(d)
        d, scale = q.decimals("demand", d)
        size = q.one_number("batch_size", batch_size)
        q.refuse("batch_size", size, size < 1e-13, "it must be positive")
        size, size_scale = q.decimals("batch_size", size)
        q.refuse("batch_size", size, size == 0, "it must be positive")
        stock, stock_scale = q.decimals(
            "initial_stock", q.one_number("initial_stock", initial_stock)
        )
        vars(self).update(
            demand=q.from_whole(q.to_whole("demand", d, scale), scale),
            batch_size=_plain(size),
            batch_cost=q.frozen(q.per_period("batch_cost", batch_cost, n)),
            holding_cost=q.frozen(q.per_period("holding_cost", holding_cost, n, signed=True)),
            unit_cost=q.frozen(q.per_period("unit_cost", unit_cost, n, signed=True)),
            initial_stock=_plain(stock),
            backlog_cost=None
            if backlog_cost is None
            else q.frozen(q.per_period("backlog_cost", backlog_cost, n)),
            max_batches=None if max_batches is None else _bounds(max_batches, n),
            labels=_labels(labels, n),
            name=str(name),
            about=str(about),
        )
        vars(self)["_units"] = self._scaled(max(scale, size_scale, stock_scale))
        self._check_variants()

    def _scaled(self, scale: int) -> Units:
        due = np.cumsum(q.to_whole("demand", self.demand.astype(float), scale))
        due -= q.to_whole("initial_stock", np.array(float(self.initial_stock)), scale)
        D = np.concatenate([[0], np.maximum(due, 0)])
        return Units(
            scale=scale,
            C=min(round(self.batch_size * scale), int(D[-1]) + 1),
            D=q.frozen(D),
            opening=q.frozen(np.maximum(-due, 0)),
            f=self.batch_cost,
            p=q.frozen(self.unit_cost / scale),
            h=q.frozen(self.holding_cost / scale),
        )

    def _check_variants(self) -> None:
        if self.backlog_cost is not None:
            rule = "with backlogging it cannot be below minus backlog_cost"
            q.refuse(
                "holding_cost", self.holding_cost, self.holding_cost < -self.backlog_cost, rule
            )
        if self.max_batches is not None:
            needed = q.ceil_div(self.units.D[1:], self.units.C)
            allowed = np.cumsum(self.max_batches, dtype=float)
            short = needed > allowed
            if self.backlog_cost is not None:
                short[:-1] = False
            if short.any():
                t = int(np.argmax(short))
                label = f" ({self.labels[t]})" if self.labels else ""
                raise InstanceError(
                    f"Demand cannot be met in period {t + 1}{label}: it takes "
                    f"{count(needed[t], 'batch', 'batches')} by then, and max_batches allows "
                    f"{number(allowed[t])}."
                )

    @property
    def n(self) -> int:
        """The number of periods."""
        return len(self.demand)

    @property
    def units(self) -> Units:
        """The same data in exact whole numbers, net of the opening stock."""
        return vars(self)["_units"]

    @property
    def periods(self) -> tuple[str, ...]:
        """The labels, or else "1", "2", …"""
        return self.labels or tuple(map(str, range(1, self.n + 1)))

    @cached_property
    def e(self) -> Array:
        """e_t = p_t + h_t + … + h_n: a unit made in t and held to the end."""
        return q.frozen(self.unit_cost + np.cumsum(self.holding_cost[::-1])[::-1])

    @cached_property
    def K(self) -> float:
        """K = Σ h_t (d_1 + … + d_t − s_0): the paper's objective minus the true cost."""
        u = self.units
        return math.fsum(self.holding_cost * (u.D[1:] - u.opening)) / u.scale

    @property
    def has_wagner_whitin_costs(self) -> bool:
        """Whether p_t + h_t ≥ p_{t+1} throughout, so that making early never pays by itself."""
        early, late = (self.unit_cost + self.holding_cost)[:-1], self.unit_cost[1:]
        return bool(np.all((early >= late) | np.isclose(early, late, rtol=1e-14, atol=0)))

    def replace(self, **changes: Any) -> "Instance":
        """A copy with some fields changed. A cost that is constant follows a new horizon."""
        kept = self.to_dict()
        if hasattr(changes.get("demand"), "iloc"):  # what is kept is in order already
            labels = {"labels": kept["labels"]} if self.labels and "labels" not in changes else {}
            changes = _without_series(changes) | labels
        return Instance(**kept | changes)

    def to_dict(self) -> dict[str, Any]:
        """The constructor's arguments as plain Python values, a constant cost as one number."""
        values = {field.name: getattr(self, field.name) for field in fields(self)}
        for name in PER_PERIOD:
            if (row := values[name]) is not None:
                values[name] = (row[0] if (row == row[0]).all() else row).tolist()
        return values | {"demand": self.demand.tolist(), "labels": self.labels and [*self.labels]}

    def __eq__(self, other: object) -> bool:
        return self is other or (isinstance(other, Instance) and self.to_dict() == other.to_dict())

    def __hash__(self) -> int:
        return hash((self.demand.tobytes(), self.batch_size, self.batch_cost.tobytes()))

    def __reduce__(self) -> tuple[Any, ...]:
        return partial(Instance, **self.to_dict()), ()

    def __repr__(self) -> str:
        parts = []
        for name, value in self.to_dict().items():
            if name not in ("labels", "about") and (value or name == "batch_cost" or value == 0):
                text = listing(value, self.n) if isinstance(value, list) else repr(value)
                parts.append(f"{name}={text}")
        return f"Instance({', '.join(parts)})"

    def _repr_html_(self) -> str:
        caption = f"{count(self.n, 'period')}, batches of C = {number(self.batch_size)}"
        if self.initial_stock:
            caption += f", opening stock {number(self.initial_stock)}"
        rows = {name: getattr(self, name) for name in ("demand", *PER_PERIOD)}
        return html_table(
            f"{self.name}: {caption}" if self.name else caption,
            {"period": self.periods} | {k: v for k, v in rows.items() if v is not None},
        )


def _plain(value: Array) -> float:
    return int(value) if value % 1 == 0 else float(value)


def _bounds(value: Any, n: int) -> Array:
    bounds = q.per_period("max_batches", value, n)
    q.refuse("max_batches", bounds, bounds % 1 != 0, "it must be a whole number")
    q.refuse("max_batches", bounds, bounds > q.MAX_UNITS, f"the limit is {q.MAX_UNITS:.0e}")
    return q.frozen(bounds.astype(np.int64))


def _without_series(given: dict[str, Any]) -> dict[str, Any]:
    from .files.frames import in_order  # the reader is loaded only when there is an index to read

    return in_order(given)


def _labels(labels: Any, n: int) -> tuple[str, ...] | None:
    if labels is None:
        return None
    if isinstance(labels, str) or not hasattr(labels, "__len__") or len(labels) != n:
        raise InstanceError(f"labels must be a list with one name for each of the {n} periods.")
    return tuple(map(label, labels))


def label(value: Any) -> str:
    """A period's name as text. A date has no time of day."""
    midnight = isinstance(value, datetime) and value == value and value.time() == time()
    return str(value.date() if midnight else value)
