"""A production plan, which checks and prices itself."""

import math
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import pairwise
from typing import TYPE_CHECKING, Any

import numpy as np

from .base import quantities as q
from .base.quantities import Array, PerPeriod
from .base.text import count, html_table, listing, number, records
from .errors import InstanceError
from .instance import Instance

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, eq=False, init=False, repr=False)
class Plan:
    """The `production` x, `batches` y and end-of-period `stock` s for an instance.

    Feasibility is checked in exact arithmetic. `batches` defaults to as few as will do. Stock is
    negative while demand is owed. `full_batches` counts each period's full batches, and
    `remainders` is what its partial batch holds.

    `method` names what found the plan. `bound` is an LP's or MIP's own optimal value, and
    `fractional_vertex` says that the LP's solution was fractional and had to be made whole.

    >>> plan = Plan(Instance([3, 1, 4], batch_size=5, batch_cost=10, holding_cost=1), [4, 0, 4])
    >>> plan.cost, plan.stock, plan.intervals
    (21.0, array([1, 0, 0]), [(1, 2), (3, 3)])
    """

    instance: Instance
    production: Array
    batches: Array
    stock: Array
    full_batches: Array
    remainders: Array
    method: str
    bound: float | None
    fractional_vertex: bool

    def __init__(
        self,
        instance: Instance,
        production: PerPeriod,
        batches: PerPeriod | None = None,
        *,
        method: str = "",
        bound: float | None = None,
        fractional_vertex: bool = False,
    ) -> None:
        u, n = instance.units, instance.n
        production = instance.in_order("production", production)
        batches = instance.in_order("batches", batches)
        made = q.per_period("production", production, n, signed=True)
        made, scale = q.decimals("production", made)
        scale = max(scale, u.scale)
        x = q.to_whole("production", made, scale)
        # Production may have more decimals than the instance, and the stock is counted in those.
        finer = scale // u.scale
        largest = int(max(u.D[-1], np.abs(u.opening).max()))
        q.refuse_too_many_steps("demand", largest * finer, scale)
        s = np.cumsum(x) + (u.opening - u.D[1:]) * finer
        C = int(x.max()) + 1
        if instance.batch_size is not None:
            C = min(round(instance.batch_size * scale), C)
        fewest = q.ceil_div(x, C)
        y = fewest if batches is None else q.per_period("batches", batches, n, signed=True)
        y = np.where(np.abs(y - np.rint(y)) < 1e-6, np.rint(y), y)  # a solver's tolerance
        q.refuse("batches", y, y < 0, "it cannot be negative")
        q.refuse("batches", y, (y % 1 != 0) | (y > q.MAX_UNITS), "it must be a whole number")
        q.refuse("batches", y, y < fewest, "too few to hold that period's production")
        vars(self).update(  # since it is frozen
            instance=instance,
            production=q.from_whole(x, scale),
            batches=q.frozen(y.astype(np.int64)),
            stock=q.from_whole(s, scale),
            full_batches=q.frozen(x // C),
            remainders=q.from_whole(x % C, scale),
            method=method,
            bound=bound,
            fractional_vertex=fractional_vertex,
        )
        self._check()

    def _check(self) -> None:
        instance, u, stock = self.instance, self.instance.units, self.stock
        if instance.max_batches is not None:
            over = self.batches > instance.max_batches
            q.refuse("batches", self.batches, over, "more than max_batches allows")
        if lead := instance.lead_time:
            early = self.batches[:lead] > 0
            q.refuse("batches", self.batches, early, f"none can arrive within lead_time={lead}")
        if instance.whole_batches:
            unfilled = self.batches != self.full_batches
            q.refuse("production", self.production, unfilled, "whole_batches needs full batches")
        short = stock < 0
        if instance.backlog_cost is not None:
            short[:-1] = False
        if short.any():
            t = int(np.argmax(short))
            raise InstanceError(f"production is {number(-stock[t])} short in period {t + 1}.")
        if instance.safety_stock.any():
            low = (stock < instance.safety_stock) & u.open
            q.refuse("stock", stock, low, "below the safety_stock")
        if extra := stock[-1] - u.opening[-1] / u.scale:
            raise InstanceError(f"production leaves {number(extra)} over after period {u.n}.")

    def _charges(self) -> dict[str, Array]:
        instance = self.instance
        charges = {
            "batches": instance.batch_cost * self.batches,
            "units": instance.unit_cost * self.production,
            "holding": instance.holding_cost * np.maximum(self.stock, 0),
        }
        if instance.backlog_cost is not None:
            charges["backlog"] = instance.backlog_cost * np.maximum(-self.stock, 0)
        return charges

    @cached_property
    def cost(self) -> float:
        """The true cost, Σ h s + p x + f y, plus any backlog charges."""
        return math.fsum(self.period_costs)

    @cached_property
    def period_costs(self) -> Array:
        """What each period adds to the cost."""
        return q.frozen(np.sum(list(self._charges().values()), axis=0))

    @property
    def cost_parts(self) -> dict[str, float]:
        """The cost split into batches, units, holding and, if allowed, backlog."""
        return {name: math.fsum(charge) for name, charge in self._charges().items()}

    @property
    def K(self) -> float:
        """The constant that the paper's objective leaves out."""
        return self.instance.K

    @property
    def paper_objective(self) -> float:
        """Σ e x + f y, which is the true cost plus K."""
        return self.cost + self.K

    @property
    def intervals(self) -> list[tuple[int, int]]:
        """The regeneration intervals (α, β): the plan cut wherever stock is zero.

        Under planning rules, that is wherever stock is the least that they allow.
        """
        u = self.instance.units
        least = np.where(u.D[1:] > 0, u.opening.clip(0) / u.scale, 0)
        cuts = np.flatnonzero(self.stock[:-1] == least[:-1]) + 1
        return [(before + 1, end) for before, end in pairwise([0, *cuts.tolist(), u.n])]

    def order_columns(self) -> dict[str, list[Any]]:
        """The columns of `orders`, as lists."""
        due, periods = np.flatnonzero(self.batches), self.instance.periods
        return {
            "order": [periods[t - self.instance.lead_time] for t in due],
            "arrival": [periods[t] for t in due],
            "quantity": self.production[due].tolist(),
            "batches": self.batches[due].tolist(),
        }

    def orders(self) -> "pd.DataFrame":
        """A row for each order: the periods of its `order` and `arrival`, its quantity and batches.

        >>> early = Instance([4, 3, 8, 2], 10, 20, 1, initial_stock=4, lead_time=1)
        >>> Plan(early, [0, 3, 10, 0]).orders()
          order arrival  quantity  batches
        0     1       2         3        1
        1     2       3        10        1
        """
        import pandas as pd

        return pd.DataFrame(self.order_columns())

    def to_dict(self) -> dict[str, Any]:
        """The plan's fields as plain Python values."""
        return {
            "cost": self.cost,
            "cost_parts": self.cost_parts,
            "paper_objective": self.paper_objective,
            "K": self.K,
            "method": self.method,
            "fractional_vertex": self.fractional_vertex,
            "intervals": self.intervals,
            "periods": list(self.instance.periods),
            "demand": self.instance.demand.tolist(),
            "production": self.production.tolist(),
            "batches": self.batches.tolist(),
            "stock": self.stock.tolist(),
            "orders": records(self.order_columns()),
        }

    def columns(self) -> dict[str, Any]:
        """The columns of the plan's table, by name.

        `receipts` is there if any are due. With a lead time, `order` is the quantity to order.
        """
        columns = {
            "period": self.instance.periods,
            "demand": self.instance.demand,
            "production": self.production,
            "batches": self.batches,
            "stock": self.stock,
            "cost": self.period_costs,
        }
        if self.instance.receipts.any():
            columns["receipts"] = self.instance.receipts
        if self.instance.lead_time:
            columns["order"] = np.roll(self.production, -self.instance.units.lead)
        return columns

    def to_frame(self) -> "pd.DataFrame":
        """A row for each period: its label, demand, production, batches, stock and cost."""
        import pandas as pd

        return pd.DataFrame(self.columns())

    def _key(self) -> tuple[Any, ...]:
        return self.instance, tuple(self.production.tolist()), tuple(self.batches.tolist())

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Plan) and self._key() == other._key()

    def __hash__(self) -> int:
        return hash(self._key())

    def __reduce__(self) -> tuple[Any, ...]:
        origin = {name: getattr(self, name) for name in ("method", "bound", "fractional_vertex")}
        return partial(Plan, **origin), self._key()

    def __repr__(self) -> str:
        made = listing(self.production, self.instance.n)
        return f"Plan(cost={self.cost:.12g}, production={made}, method={self.method!r})"

    def _repr_html_(self) -> str:
        origin = f", found by {self.method}" if self.method else ""
        batches = count(self.batches.sum(), "batch", "batches")
        caption = (
            f"Cost {number(self.cost)}, in {batches}{origin}. "
            f"The paper's objective adds K = {number(self.K)}: {number(self.paper_objective)}."
        )
        if self.fractional_vertex:
            caption += " The LP stopped at a fractional vertex. This whole plan costs the same."
        return html_table(caption, self.columns())
