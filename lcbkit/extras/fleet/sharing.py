"""`share_fleet`: plans for many items that together take no more batches than there are trucks."""

import math
from collections.abc import Iterable, Mapping, Set
from contextlib import suppress
from itertools import islice
from typing import Any

import numpy as np

from ...algorithms.scope import require
from ...algorithms.sweep import require_sweepable
from ...base import quantities as q
from ...base.deadline import Deadline, Progress
from ...base.quantities import Array
from ...base.text import count, period_name
from ...errors import InstanceError, SolveError
from ...instance import Instance
from ...plan import Plan
from .column_generation import RestrictedMaster
from .fleet_plan import FleetPlan
from .items import Items
from .rounding import limits, search

Trucks = float | Iterable[float | None] | None

TOLLS_SHARE = 0.7  # of a time limit; the rest is kept for making the mixture whole
MIP_SECONDS = 10  # a MIP gets this long, or as long as all before it


def share_fleet(
    items: Mapping[Any, Instance] | Iterable[Instance],
    trucks: Trucks,
    *,
    time_limit: float | None = None,
    progress: Progress = True,
) -> FleetPlan:
    """Plans for the items, with at most `trucks` batches arriving in a period, and a bound.

    `trucks` is one number, or one for each period; None or ∞ sets no limit. A Series is matched to
    the items by label. For any tolls λ ≥ 0, Σ_i OPT_i(f_i + λ) − λ · trucks is a lower bound, and
    the search is for the best such tolls. At `time_limit` seconds it returns the best plans so
    far. `progress` is as for `solve`.

    >>> flour = Instance([0, 4, 4], batch_size=4, batch_cost=10, holding_cost=1)
    >>> sugar = Instance([0, 0, 5], batch_size=5, batch_cost=10, holding_cost=2)
    >>> result = share_fleet({"flour": flour, "sugar": sugar}, trucks=1)
    >>> result, result.plans["flour"].production
    (FleetPlan(2 items, cost=38, bound=38, optimal=True), array([4, 4, 0]))
    """
    clock = Deadline(time_limit, progress)
    named = _named(items)
    instances, labelled = list(named.values()), _labelled(named)
    stack = Items([instance.units for instance in instances])
    fleet = _fleet(labelled.in_order("trucks", trucks), stack.n)
    # No period can use more trucks than all the demand fills.
    usable = np.minimum(fleet, stack.needed[:, -1].sum() + 1).astype(np.int64)
    _require_enough(stack, usable, labelled.labels)

    master = RestrictedMaster(stack, usable)
    stopped = _improve(master, clock)

    plans = [
        Plan(instance, x / instance.units.scale, method="share_fleet")
        for instance, x in zip(instances, master.x, strict=True)
    ]
    used, cost = np.sum([plan.batches for plan in plans], axis=0), math.fsum(p.cost for p in plans)
    if (used > fleet).any():
        raise SolveError("The plans that were found do not fit the fleet.")
    clock.finish()
    return FleetPlan(
        plans=dict(zip(items, plans, strict=True)) if isinstance(items, Mapping) else plans,
        cost=cost,
        bound=cost if master.is_optimal else master.proven(),
        periods=labelled.periods,
        trucks=q.frozen(fleet),
        used=q.frozen(used),
        tolls=q.frozen(master.tolls),
        stopped="" if master.is_optimal else stopped,
    )


def _improve(master: RestrictedMaster, clock: Deadline) -> str:
    """Find the tolls, and then whole batches. Say what cut that short, if anything did."""
    stopped, late = "", f"stopped by the time limit of {clock.limit:g} s"
    deadline = Deadline(max(TOLLS_SHARE * clock.limit - clock.elapsed, 0), within=clock)
    try:
        master.offer(master.tolls, deadline)
        first = master.cost - master.bound
        while not master.is_optimal and master.step(deadline):
            if (gap := master.weights @ master.costs - master.bound) <= master.noise:
                break
            clock.done = max(clock.done, min(math.log10(first / gap) / 8, 0.8))  # by digits gained
    except SolveError as error:
        stopped = late if error.status == "time limit" else f"HiGHS failed: {error}"
    for low, high in limits(master):
        if master.is_optimal or (left := clock.limit - clock.elapsed) <= 0:
            break
        clock.done, seconds = 0.9, min(left, max(MIP_SECONDS, clock.elapsed))
        with suppress(SolveError):  # the best so far stands, and the next limits are wider
            search(master, low, high, Deadline(seconds, within=clock))
    return late if clock.elapsed >= clock.limit else stopped


def _named(items: object) -> dict[str, Instance]:
    """The items, under the names that errors call them by."""
    if isinstance(items, str | bytes | Set) or not isinstance(items, Iterable):
        kind = type(items).__name__
        raise InstanceError(f"items must be a list or a dict of Instances, not of type {kind}.")
    pairs = items.items() if isinstance(items, Mapping) else enumerate(items)
    named = {f"items[{key!r}]": item for key, item in pairs}
    if not named:
        raise InstanceError("There are no items to plan.")
    for name, item in named.items():
        if not isinstance(item, Instance):
            raise InstanceError(f"{name} must be an Instance, not of type {type(item).__name__}.")
        require(item, "share_fleet", called=name)
        require_sweepable(item.units, f"the sweep of {name}")
    return named


def _labelled(named: dict[str, Instance]) -> Instance:
    """An item with the labels that all share. One without any takes those of the others."""
    first, model = max(named.items(), key=lambda pair: bool(pair[1].labels))
    for name, item in named.items():
        if item.n != model.n:
            raise InstanceError(
                f"{name} has {count(item.n, 'period')}, and {first} has {model.n:,}: "
                "items on one fleet need the same periods."
            )
        if item.labels and item.labels != model.labels:
            t = next(t for t in range(item.n) if item.periods[t] != model.periods[t])
            raise InstanceError(
                f"Period {t + 1} is {item.periods[t]!r} in {name}, and {model.periods[t]!r} in "
                f"{first}: items on one fleet need the same periods."
            )
    return model


def _fleet(trucks: Trucks, n: int) -> Array:
    """The trucks in each period, with ∞ for no limit."""

    def finite(value: Any, place: str) -> Any:
        is_float = isinstance(value, float | np.floating)
        if is_float and not (value == math.inf or value.is_integer()):
            rule = "it must be a whole number, or None or inf for no limit"
            raise InstanceError(f"{place} is {value}: {rule}.")
        return q.MAX_NUMBER if value is None or (is_float and math.isinf(value)) else value

    if hasattr(trucks, "__array__"):
        trucks = np.asarray(trucks).tolist()
    if isinstance(trucks, Iterable) and not isinstance(trucks, str | bytes | Mapping | Set):
        given = enumerate(islice(trucks, q.MAX_PERIODS + 1), 1)
        trucks = [finite(value, f"trucks in period {t}") for t, value in given]
    fleet = q.per_period("trucks", finite(trucks, "trucks"), n)
    q.refuse("trucks", fleet, fleet % 1 != 0, "it must be a whole number")
    return np.where(fleet == q.MAX_NUMBER, np.inf, fleet)


def _require_enough(items: Items, trucks: Array, labels: tuple[str, ...] | None) -> None:
    """Items that must wait L periods or more have only the trucks after L. Nothing else binds."""
    shortages = []
    for lead in np.unique(items.lead).tolist():
        needed = items.needed[items.lead >= lead].sum(axis=0)
        there = np.cumsum(np.where(np.arange(items.n) >= lead, trucks, 0))
        shortages += [(t, lead, needed[t], there[t]) for t in np.flatnonzero(needed > there)[:1]]
    if shortages:
        t, lead, needed, there = min(shortages)
        which = f" with a lead time of {lead} or more" if lead else ""
        since = f" from period {lead + 1} on" if lead else ""
        raise InstanceError(
            f"The fleet is too small in {period_name(t, labels)}: the items{which} take "
            f"{count(needed, 'batch', 'batches')} by then, and the trucks{since} carry {there:,}."
        )
