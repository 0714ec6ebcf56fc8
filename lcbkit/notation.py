"""From an instance to the paper's symbols, and what `paper.py` needs beyond the printed page."""

from collections.abc import Callable
from fractions import Fraction
from typing import Any

import cvxpy as cp

from .algorithms.scope import require, require_within
from .base.quantities import Array
from .instance import Instance

Demand = Callable[[int, int], Fraction]
Costs = dict[int, float]
Symbols = tuple[int, Fraction, Demand, Costs, Costs]
Variables = dict[int, cp.Variable]
Rows = list[Any]  # constraints; to a type checker, `sum(...) >= 1` could be a bool

# With a cvxpy constraint for each row, more periods would take minutes.
MOST_PERIODS = {"mip": 500, "interval_lp": 100, "lp": 20, "lp_prime": 20, "project": 20}


def symbols(instance: Instance, most: int = 20, model: str = "symbols") -> Symbols:
    """n, C, d(α, β), e[t] and f[t]. Quantities are exact, and net of any opening stock.

    It refuses more than `most` periods, since a model that is built row by row is then slow.
    """
    require(instance, f"paper.{model}")
    advice = "Use lcb.formulate, which is made for that."
    if model == "symbols":
        advice = f"If you can wait for a model of that size, call symbols(…, most={instance.n})."
    require_within(instance.n, most, "periods", "lcb.paper", advice)
    u = instance.units

    def d(alpha: int, beta: int) -> Fraction:
        return Fraction(int(u.D[beta] - u.D[alpha - 1]), u.scale)

    return u.n, Fraction(str(instance.C)), d, by_period(instance.e), by_period(instance.batch_cost)


def symbols_for(model: str, instance: Instance) -> Symbols:
    """The `symbols`, if the model takes this instance."""
    return symbols(instance, MOST_PERIODS[model], model)


def by_period(costs: Array) -> Costs:
    return dict(enumerate(costs.tolist(), 1))


def span(first: int, last: int) -> range:
    return range(first, last + 1)


def nonnegative(name: str, indices: range) -> Variables:
    return {i: cp.Variable(nonneg=True, name=name.format(i)) for i in indices}


def batches(instance: Instance, name: str, periods: range, integer: bool = False) -> Variables:
    """Variables that count batches. They are non-negative, and zero within a lead time."""
    bounds = {t: None if t > instance.lead_time else [0, 0] for t in periods}
    return {
        t: cp.Variable(nonneg=True, bounds=bounds[t], integer=integer, name=name.format(t))
        for t in periods
    }


def with_rules(instance: Instance, mip: cp.Problem) -> cp.Problem:
    """The MIP with whole batches, and the cost of holding the stock that was netted, if any."""
    v, u, rows = mip.var_dict, instance.units, mip.constraints
    if instance.whole_batches:
        rows += [v[f"x[{t}]"] >= instance.C * v[f"y[{t}]"] for t in span(1, u.n)]
    return cp.Problem(cp.Minimize(mip.objective.expr + u.h @ u.opening), rows)
