"""Separation by projection: a point is in P, or LP′'s duals give an inequality that it breaks."""

from fractions import Fraction
from math import lcm

import cvxpy as cp
import numpy as np
from numpy.typing import ArrayLike

from ...algorithms.scope import require
from ...base.quantities import Array
from ...errors import SolveError
from ...formulations import highs
from ...formulations.build import formulate
from ...instance import Instance
from ...solving import solve
from .inequality import Inequality, as_point

TOLERANCE = 1e-6


def separate(instance: Instance, x: ArrayLike, y: ArrayLike) -> Inequality | None:
    """An inequality that every plan satisfies and (x, y) does not, or None if (x, y) is in P.

    "In P" means within 1e-6 of it, with x counted in batches. The cut need not be a facet: for
    one that is, use `separate_facet`.

    >>> separate(Instance([1], batch_size=2, batch_cost=1), x=[1], y=[0.5])
    y1 ≥ 1
    """
    require(instance, "separate")
    n, model = instance.n, formulate(instance, "lp_prime")
    x, y = as_point(instance, x, y)
    batch = instance.units.C / instance.units.scale
    over, under = cp.Variable(2 * n, nonneg=True), cp.Variable(2 * n, nonneg=True)
    link = cp.hstack([(model.x - x) / batch, model.y - y]) == over - under
    distance = highs.run(cp.Problem(cp.Minimize(cp.sum(over + under)), [link, *model.constraints]))
    if distance <= TOLERANCE:
        return None
    a, b = link.dual_value[:n] / batch, np.maximum(link.dual_value[n:], 0)
    # Σ x is the same in every plan, so a constant can come off a. The tidiest form goes first.
    for coefficients in (_whole(np.r_[a - a.min(), b]), _whole(np.r_[a, b]), np.r_[a, b]):
        cut = _tightest(instance, coefficients[:n], coefficients[n:])
        if cut.violation(x, y) > TOLERANCE / 2 * max(1, np.abs(coefficients[n:]).max()):
            return cut
    raise SolveError("HiGHS's tolerances are too coarse here: its cut is not violated.")


def _whole(values: Array) -> Array:
    """Whole numbers in the same ratios, if there are small ones."""
    ratios = [Fraction(v).limit_denominator(10_000) for v in values / (np.abs(values).max() or 1)]
    scale = lcm(*(ratio.denominator for ratio in ratios))
    return np.array([int(ratio * scale) for ratio in ratios]) if scale < 10**7 else values


def _tightest(instance: Instance, a: Array, b: Array) -> Inequality:
    """The right side is the least value over all plans, so no solver tolerance can spoil it."""
    late = None if instance.backlog_cost is None else 0
    priced = instance.replace(unit_cost=a, batch_cost=b, holding_cost=0, backlog_cost=late)
    return Inequality(tuple(a.tolist()), tuple(b.tolist()), solve(priced, progress=False).cost)
