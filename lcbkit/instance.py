"""The data of a lot-sizing problem."""

import math
from collections.abc import Collection, Iterable
from dataclasses import dataclass, fields
from functools import cached_property, partial
from types import ModuleType
from typing import TYPE_CHECKING, Any, TypeVar

import numpy as np

from .base import arguments as checked
from .base import quantities as q
from .base.arguments import label as label
from .base.net_demand import ScaledInstance, netted
from .base.quantities import Array, PerPeriod
from .base.text import count, html_table, listing, number, period_name
from .errors import Advice, InstanceError, ask

Values = TypeVar("Values")

PER_PERIOD = ("batch_cost", "holding_cost", "unit_cost", "backlog_cost", "max_batches")
RULES = ("safety_stock", "receipts", "lead_time", "whole_batches")


@dataclass(frozen=True, eq=False, init=False, repr=False)
class Instance:
    """Demand d, batch size C, and the costs f of a batch, h of stock and p of a unit.

    Minimise Σ h s + p x + f y, where s_{t−1} + x_t = d_t + s_t, x_t ≤ C y_t and y is whole.
    Stock is counted at the end of a period, and h and p may be negative. The `initial_stock` s_0
    is used first, and pays h while it lasts. With a `backlog_cost` g for each unit owed, demand
    may be met late, but by the last period. `max_batches` b limits y.

    Costs, b, `safety_stock` and `receipts` take one number, or one for each period. `labels` name
    the periods. A Series brings its own: it is put in order, and another Series is matched to it
    by label. An instance is immutable, and has each argument as a field.

    `receipts` are on order already, and cost nothing more. Nothing new arrives in the first
    `lead_time` periods, and after them stock stays at `safety_stock` or above. With
    `whole_batches` every batch is full. `batch_size=None` puts no limit on a batch.

    >>> instance = Instance(demand=[7, 12, 3, 9], batch_size=5, batch_cost=20, holding_cost=1)
    >>> instance.n, instance.K, instance.e
    (4, 79.0, array([4., 3., 2., 1.]))
    """

    demand: Array
    batch_size: float | None
    batch_cost: Array
    holding_cost: Array
    unit_cost: Array
    initial_stock: float
    backlog_cost: Array | None
    max_batches: Array | None
    labels: tuple[str, ...] | None
    name: str
    about: str
    safety_stock: Array
    receipts: Array
    lead_time: int
    whole_batches: bool

    if TYPE_CHECKING:  # no field
        _scale: int  # the power of ten that makes every quantity whole

    def __init__(
        self,
        demand: Iterable[float],
        batch_size: float | None,
        batch_cost: PerPeriod,
        holding_cost: PerPeriod = 0,
        unit_cost: PerPeriod = 0,
        initial_stock: float = 0,
        backlog_cost: PerPeriod | None = None,
        max_batches: PerPeriod | None = None,
        *,
        labels: Collection[object] | None = None,
        name: str = "",
        about: str = "",
        safety_stock: PerPeriod = 0,
        receipts: PerPeriod = 0,
        lead_time: int = 0,
        whole_batches: bool = False,
    ) -> None:
        given = _without_series(**locals())  # the arguments
        d, demand_scale = checked.demand(given["demand"])
        n, g, b = len(d), given["backlog_cost"], given["max_batches"]
        size, size_scale = checked.batch_size(batch_size)
        safety, safety_scale = checked.amounts("safety_stock", given["safety_stock"], n)
        coming, coming_scale = checked.amounts("receipts", given["receipts"], n)
        stock, stock_scale = checked.initial_stock(initial_stock)
        vars(self).update(  # since it is frozen
            demand=d,
            batch_size=size,
            batch_cost=q.per_period("batch_cost", given["batch_cost"], n),
            holding_cost=q.per_period("holding_cost", given["holding_cost"], n, signed=True),
            unit_cost=q.per_period("unit_cost", given["unit_cost"], n, signed=True),
            initial_stock=stock,
            backlog_cost=None if g is None else q.per_period("backlog_cost", g, n),
            max_batches=None if b is None else checked.max_batches(b, n),
            labels=checked.labels(given["labels"], n),
            name=str(name),
            about=str(about),
            safety_stock=safety,
            receipts=coming,
            lead_time=checked.lead_time(lead_time),
            whole_batches=checked.whole_batches(whole_batches, size),
            _scale=max(demand_scale, size_scale, stock_scale, safety_scale, coming_scale),
        )
        self._check_lead_time()
        self._check_backlog()
        self._check_max_batches()

    def _whole(self, name: str) -> Array:
        return q.to_whole(name, np.asarray(getattr(self, name), dtype=float), self._scale)

    @cached_property
    def units(self) -> ScaledInstance:
        """The same data in exact whole numbers, with the opening stock and the rules netted."""
        scale, lead = self._scale, min(self.lead_time, self.n)
        net = self._whole("demand") - self._whole("receipts")
        needed = np.cumsum(net) - self._whole("initial_stock")
        safety = np.rint(self.safety_stock * float(scale))
        q.refuse_too_many_steps("safety_stock", safety.max(), scale)  # levels are never summed
        safety[:lead] = 0
        multiple = int(self._whole("batch_size")) if self.whole_batches else 1
        D = netted(needed, safety.astype(np.int64), multiple, self.backlog_cost is not None)
        most = int(D[-1]) + 1
        return ScaledInstance(
            scale=scale,
            C=most if self.batch_size is None else min(round(self.batch_size * scale), most),
            D=q.frozen(D),
            opening=q.frozen(D[1:] - needed),
            f=self.batch_cost,
            p=q.frozen(self.unit_cost / scale),
            h=q.frozen(self.holding_cost / scale),
            lead=lead,
        )

    def _first_shortage(self, short: Array) -> int | None:
        """The first period that is short and may not be: with backlog, only the last may not."""
        first = 0 if self.backlog_cost is None else self.n - 1
        found = np.flatnonzero(short[first:])
        return first + int(found[0]) if len(found) else None

    def _check_lead_time(self) -> None:
        u = self.units
        needed = (u.D[1 : u.lead + 1] - u.opening[: u.lead]) / u.scale
        if (t := self._first_shortage(needed > 0)) is not None:
            enough = q.plain(round(self.initial_stock + needed[t:].max(), q.MAX_DECIMALS))
            raise ask(
                f"Stock is {number(needed[t])} short in {period_name(t, self.labels)}, inside the "
                f"lead time of {count(self.lead_time, 'period')}, when no new order can arrive. "
                "Give the orders already placed as receipts, or give more opening stock.",
                Advice("initial_stock", enough, "at the least"),
            )

    def _check_backlog(self) -> None:
        if self.backlog_cost is None:
            return
        rule = "with backlogging it cannot be below minus backlog_cost"
        q.refuse("holding_cost", self.holding_cost, self.holding_cost < -self.backlog_cost, rule)
        if self.safety_stock.any():
            raise InstanceError(
                "safety_stock cannot go with backlog_cost: a safety stock keeps stock above zero, "
                "and backlog lets it fall below. Leave out one of them."
            )

    def _check_max_batches(self) -> None:
        if self.max_batches is None:
            return
        u = self.units
        needed = q.ceil_div(u.D[1:], u.C)
        allowed = np.cumsum(np.where(u.open, self.max_batches, 0), dtype=float)
        if (t := self._first_shortage(needed > allowed)) is not None:
            when = " after the lead time" if u.lead else ""
            raise InstanceError(
                f"Demand cannot be met in {period_name(t, self.labels)}: it takes "
                f"{count(needed[t], 'batch', 'batches')} by then, and max_batches allows "
                f"{number(allowed[t])}{when}."
            )

    @property
    def n(self) -> int:
        """The number of periods."""
        return len(self.demand)

    @property
    def C(self) -> float:
        """The batch size; where there is none, just more than all that is to be made."""
        return self.batch_size or q.plain(self.units.C / self.units.scale)

    @cached_property
    def rules(self) -> tuple[str, ...]:
        """The names of the planning rules that are in use."""
        return tuple(name for name in RULES if np.any(getattr(self, name)))

    def stock_after(self, production: Iterable[float]) -> Array:
        """The stock at the end of each period, whether or not the production is feasible.

        A Series gives a Series, with its labels in the order of the periods.
        """
        made: Any = production
        if _is_series(made):
            places = type(made)(range(len(made)), index=made.index)
            made = made.iloc[self.in_order("production", places)]
        else:
            made = np.asarray(made)
        return self.initial_stock + np.cumsum(made + self.receipts - self.demand).round(9)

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
        """K = Σ h_t (d_1 + … + d_t − s_0 − receipts): the paper's objective less the true cost."""
        u = self.units
        return math.fsum(self.holding_cost * (u.D[1:] - u.opening)) / u.scale

    @property
    def has_wagner_whitin_costs(self) -> bool:
        """Whether p_t + h_t ≥ p_{t+1} throughout, so that making early never pays by itself."""
        early, late = (self.unit_cost + self.holding_cost)[:-1], self.unit_cost[1:]
        return bool(np.all((early >= late) | np.isclose(early, late, rtol=1e-14, atol=0)))

    def in_order(self, name: str, values: Values) -> Values:
        """Values for each period. A Series is matched to the periods by label."""
        given = {"demand": range(self.n), "labels": self.labels, name: values}
        return _without_series(**given)[name]

    def replace(self, **changes: Any) -> "Instance":
        """A copy with some fields changed. A cost that is constant follows a new horizon.

        A Series as the demand brings its own labels, if it has any. The fields that are kept then
        go by label if this instance has all of those periods, and otherwise by position.
        """
        kept, demand = self.to_dict(), changes.get("demand")
        if _is_series(demand) and _calendar().period_labels(demand):
            changes = _without_series(**changes)
            if changes["labels"] is not None:
                kept = self._only([label(period) for period in changes["labels"]])
        return Instance(**kept | changes)

    def _only(self, labels: list[str]) -> dict[str, Any]:
        """`to_dict` for just these periods, if each is one of this instance's."""
        values, place = self.to_dict(), {text: t for t, text in enumerate(self.labels or ())}
        if len(place) == self.n and all(text in place for text in labels):
            for name, row in values.items():
                if isinstance(row, list):
                    values[name] = [row[place[text]] for text in labels]
        return values

    def to_dict(self) -> dict[str, Any]:
        """The constructor's arguments as plain Python values, a constant cost as one number.

        A planning rule that is not in use is left out.
        """
        names = [field.name for field in fields(self) if field.name not in RULES]
        values = {name: _compact(getattr(self, name)) for name in (*names, *self.rules)}
        values["demand"] = self.demand.tolist()
        values["labels"] = list(self.labels) if self.labels else None
        return values

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Instance) or hash(self) != hash(other):  # which is quick to tell
            return False
        return self is other or self.to_dict() == other.to_dict()

    def __hash__(self) -> int:
        return hash((self.demand.tobytes(), self.batch_size, self.batch_cost.tobytes()))

    def __reduce__(self) -> tuple[Any, ...]:
        return partial(Instance, **self.to_dict()), ()

    def __repr__(self) -> str:
        parts = []
        for name, value in self.to_dict().items():
            unset = value in (None, "") and name != "batch_size"
            if not unset and name not in ("labels", "about"):
                text = listing(value, self.n) if isinstance(value, list) else repr(value)
                parts.append(f"{name}={text}")
        return f"Instance({', '.join(parts)})"

    def _repr_html_(self) -> str:
        size = "any size" if self.batch_size is None else f"C = {number(self.batch_size)}"
        batches = "whole batches" if self.whole_batches else "batches"
        caption = f"{count(self.n, 'period')}, {batches} of {size}"
        if self.initial_stock:
            caption += f", opening stock {number(self.initial_stock)}"
        if self.lead_time:
            caption += f", lead time {self.lead_time:,}"
        rows = {name: getattr(self, name) for name in ("demand", *PER_PERIOD, *self.rules)}
        return html_table(
            f"{self.name}: {caption}" if self.name else caption,
            {"period": self.periods} | {k: v for k, v in rows.items() if np.ndim(v)},
        )


def _compact(value: object) -> object:
    """An array as a list, or as one number if it is constant."""
    if not isinstance(value, np.ndarray):
        return value
    return value.item(0) if (value == value[0]).all() else value.tolist()


def _is_series(value: object) -> bool:
    return hasattr(value, "iloc")


def _without_series(**given: Any) -> dict[str, Any]:
    """The same arguments, with each Series put in the order of the periods."""
    return _calendar().in_order(given) if any(map(_is_series, given.values())) else given


def _calendar() -> ModuleType:
    """An extra, which is loaded only when there is an index to read."""
    import lcbkit.extras.spreadsheets.series as series

    return series
