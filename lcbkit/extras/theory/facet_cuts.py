"""A facet of P from one LP: where a ray from inside P to a point leaves it. See docs/facets.md."""

from dataclasses import replace
from fractions import Fraction
from functools import lru_cache
from itertools import accumulate

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from ...algorithms.scope import require, require_within
from ...base.quantities import Array, from_whole
from ...base.text import number
from ...errors import InstanceError, SolveError, TooLargeError
from ...formulations import highs
from ...formulations.build import build_program
from ...instance import Instance
from .facet_kinds import classify
from .facet_proof import cheapest, check_facet
from .inequality import Inequality, as_point
from .null_space import NullSpace, Vector
from .polyhedron import Polyhedron, WholePlan

MAX_PERIODS = 100
RAYS = 10  # one nearly always does
TOLERANCE = 1e-7  # HiGHS's own, for a row
ROW_NOISE = 5e-7  # what a solver's point may miss a row by; under the finest step of a quantity
MAX_STEPS = 10**6  # of total demand: the tolerance is then a tenth of a step
OFF_PLANE = 1e-6  # in batches, and never half a step
NOISE = 1e-11  # in a dual, as a share of the largest
TILTS = (1e-4, 1e-6, 1e-8, 1e-10)


def separate_facet(
    instance: Instance, x: ArrayLike, y: ArrayLike, seed: int = 0
) -> Inequality | None:
    """A facet of P that cuts (x, y) off, with whole coefficients, or None if (x, y) is in P.

    The facet is proved before it is returned: the sweep shows it valid, and its `witnesses` span
    it. Its `kind` is "trivial", "mixing" or "other". Another `seed` may give another facet. The
    MIP's rows are checked exactly. Beyond them None rests on HiGHS, so it is refused for a
    fractional y where total demand is over a million steps. It takes up to 100 periods.

    >>> cut = separate_facet(Instance([1, 5], 3, 1), x=[2, 4], y=[2, 4 / 3])
    >>> cut, cut.kind, len(cut.witnesses)
    (x1 + 2 y2 ≥ 5, 'mixing', 3)
    """
    require(instance, "separate_facet")
    advice = "For cuts that need not be facets, use separate."
    require_within(instance.n, MAX_PERIODS, "periods", "separate_facet", advice)
    if not isinstance(seed, int | np.integer) or seed < 0:
        raise InstanceError(f"seed is {seed!r:.40}: it must be a whole number, 0 or more.")
    P, rng = Polyhedron.of(instance), np.random.default_rng(seed)
    x, y = as_point(instance, x, y)
    _require_on_plane(P, x * P.scale)
    outside = _breaks_a_row(P, x, y)
    for _ in range(RAYS):
        start, end = _inside(P, y, rng), (x, y)
        if outside:  # aim past the point, which may be too close to P for HiGHS to tell
            end = 2 * x - start[0], 2 * y - start[1]
        try:
            cut = facet_on_ray(P, start, end, rng)
        except SolveError as error:
            failure = str(error)
            continue
        if cut and cut.violation(x, y) > TOLERANCE:
            return cut
        if not outside:
            _require_trust(P, y)
            return None
        failure = "it does not cut off the point, which breaks a row of the MIP"
    raise SolveError(
        f"In {RAYS} tries, no facet passed the exact check. The last one failed because "
        f"{failure}. Round the quantities, or use separate."
    )


def _breaks_a_row(P: Polyhedron, x: Array, y: Array) -> bool:
    """Whether x ≥ 0, s ≥ 0 or x ≤ C y fails by more than a solver's noise, in exact fractions."""
    made = [Fraction(amount) * P.scale for amount in x.tolist()]
    stock = [total - due for total, due in zip(accumulate(made), P.D[1 : P.free + 1], strict=False)]
    unfilled = [P.C * Fraction(y.item(t)) - made[t] for t in range(P.n)]
    noise = ROW_NOISE * P.scale + 4 * np.spacing(float(P.D[-1]))  # and the floats' own rounding
    return min(*made[: P.free + 1], *stock, *unfilled) < -noise


def _require_trust(P: Polyhedron, y: Array) -> None:
    """With whole y, a point that keeps the rows is a plan. Any other is in P on HiGHS's word."""
    if P.D[-1] > MAX_STEPS and (y % 1).any():
        raise TooLargeError(
            f"No facet was found that cuts the point off. But demand comes to {P.D[-1]:,} steps "
            f"of {1 / P.scale:g}, and past {MAX_STEPS:,} HiGHS's tolerance could hide one. "
            "Round the quantities, or count them in a larger unit."
        )


def _require_on_plane(P: Polyhedron, x: Array) -> None:
    """Off P's affine hull, it is an equation that cuts the point off, and no facet."""
    room = min(OFF_PLANE * P.plain.units.C, 0.5) + P.n * np.spacing(float(P.D[-1]))
    if abs(x.sum() - P.D[-1]) > room:
        raise InstanceError(
            f"x adds up to {number(x.sum() / P.scale)}, but every plan makes "
            f"{number(P.D[-1] / P.scale)}. The point is outside P, and breaks that equation."
        )
    for t in range(P.free + 1, P.n):
        if abs(x[t]) > room:
            raise InstanceError(
                f"x in period {t + 1} is {number(x[t] / P.scale)}, but no plan makes anything "
                "after the last demand. The point is outside P, and breaks that equation."
            )


def _inside(P: Polyhedron, y: Array, rng: np.random.Generator) -> tuple[Array, Array]:
    """A random point inside P, above y: each demand is spread over all periods up to its own."""
    shares = np.tril(rng.uniform(0.1, 1, (P.n, P.n)))
    x = np.diff(P.D) / shares.sum(axis=1) @ shares
    return x / P.scale, np.maximum(x / P.plain.units.C, y) + rng.uniform(1, 2, P.n)


def facet_on_ray(
    P: Polyhedron, start: tuple[Array, Array], end: tuple[Array, Array], rng: np.random.Generator
) -> Inequality | None:
    """The facet through which the ray from `start`, inside P, leaves P before its `end`."""
    batch = P.plain.units.C / P.scale
    q, p = (np.r_[x[: P.free] / batch, y] for x, y in (start, end))
    duals = _exit_duals(P, q, p)
    if duals is None:
        return None
    normal, plans = _span(P, duals, rng)
    check_facet(P, normal, plans)
    witnesses = ((tuple(from_whole(np.array(x), P.scale).tolist()), y) for x, y in plans)
    return replace(P.inequality(*classify(P, normal, plans)), witnesses=tuple(witnesses))


@lru_cache(maxsize=4)
def _linked_network(P: Polyhedron) -> tuple[sparse.csc_array, Array, Array]:
    """The network LP, with P's coordinates as its last rows. Returns the bounds of the others."""
    program = build_program(P.plain, "network")
    matrix, lower, upper = program.stacked()
    x = program.x.matrix(program.width)[: P.free] / P.plain.units.C
    return sparse.vstack([matrix, x, program.y.matrix(program.width)], format="csc"), lower, upper


def _exit_duals(P: Polyhedron, q: Array, p: Array) -> Array | None:
    """The normal of a plane that supports P where the ray from q leaves it; None if it reaches p.

    Here x is counted in batches, which keeps the LP's numbers near 1.
    """
    matrix, lower, upper = _linked_network(P)
    length = max(np.abs(p - q).max(), 1)
    step = np.r_[np.zeros(len(lower)), (q - p) / length]
    width = matrix.shape[1]
    ray = highs.Matrices(
        np.r_[np.zeros(width), -1],  # go as far as can be
        sparse.hstack([matrix, step[:, None]]),
        np.r_[lower, q[: P.free], np.full(P.n, -np.inf)],  # y may exceed its projected value
        np.r_[upper, q],
        upper=np.r_[np.full(width, np.inf), length],
    )
    solution = highs.solve(ray)
    if solution.values[-1] >= length * (1 - TOLERANCE):
        return None
    duals = -solution.duals[len(lower) :]
    return duals / np.abs(duals).max()


def _as_floats(vector: Vector) -> list[float]:
    """The same direction. On a long horizon the whole numbers are too large for a float."""
    largest = max(map(abs, vector))
    return [a / largest for a in vector]


def _span(P: Polyhedron, duals: Array, rng: np.random.Generator) -> tuple[Vector, list[WholePlan]]:
    """Affinely independent plans on the duals' plane, and the exact normal through them."""
    units = np.r_[np.full(P.free, P.plain.units.C), np.ones(P.n)]
    costs = np.where(np.abs(duals) > NOISE, duals, 0) / units
    normals, plans = NullSpace(1 + P.dimension), list[WholePlan]()

    def best(costs: Array) -> WholePlan:
        return cheapest(P, np.r_[costs[: P.free], np.zeros(P.n - P.free)], costs[P.free :].clip(0))

    def value(plan: WholePlan) -> float:
        return costs @ P.point(*plan)[1:]

    def take(plan: WholePlan) -> bool:
        """Keep the plan if it is on the plane, and adds a dimension."""
        if value(plan) <= level and normals.add(P.point(*plan)):
            plans.append(plan)
            return True
        return False

    x, y = best(costs)
    level = value((x, y)) + NOISE * (1 + sum(y))
    take((x, y))
    for t in np.flatnonzero(costs[P.free :] == 0):  # where a batch is free, so is one more
        take((x, (*y[:t], y[t] + 1, *y[t + 1 :])))
    while len(plans) < P.dimension:
        # The plans so far are level in this direction, so one way or the other leads to a new one.
        basis = np.array([_as_floats(vector[1:]) for vector in normals.basis])
        basis /= np.abs(basis * units).max(axis=1, keepdims=True)
        tilt = rng.normal(size=len(basis)) @ basis
        if not any(take(best(costs + sign * size * tilt)) for size in TILTS for sign in (1, -1)):
            raise SolveError("too few plans lie on it")
    (normal,) = normals.basis
    if costs @ normal[1:] < 0:
        normal = tuple(-a for a in normal)
    return normal, plans
