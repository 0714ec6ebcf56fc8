"""The facets of P for a few periods: Qhull proposes them, and exact arithmetic checks them."""

from collections.abc import Iterator
from functools import lru_cache
from itertools import islice

import numpy as np
from scipy.spatial import ConvexHull, QhullError

from ...algorithms.scope import require, require_within
from ...errors import SolveError, TooLargeError
from ...instance import Instance
from .facet_kinds import KINDS, mixing, trivial
from .inequality import Inequality
from .null_space import NullSpace, Vector, dot
from .polyhedron import Polyhedron, Row

MAX_PERIODS = 5
MAX_PLANS = 3_000
MAX_POINTS = 200  # Qhull takes seconds on this many, in the nine dimensions of five periods
MAX_TOTAL = 10_000


def facets(instance: Instance) -> list[Inequality]:
    """Every facet of P, with whole coefficients, classed as "trivial", "mixing" or "other".

    All plans make the same total, so a facet has many spellings; a known family's is preferred.

    >>> facets(Instance([1], batch_size=2, batch_cost=1))
    [y1 ≥ 1]
    """
    require(instance, "facets")
    P = Polyhedron.of(instance)
    _, normals = _hull(P)
    known: dict[Vector, tuple[Row, str]] = {}
    for kind, family in (("trivial", trivial), ("mixing", mixing)):
        for row in family(P.D, P.C):
            known.setdefault(P.normal(row), (row, kind))
    found = [P.inequality(*known.get(normal, (P.row(normal), "other"))) for normal in normals]
    return sorted(found, key=lambda f: (KINDS.index(f.kind), f.y[::-1], f.x[::-1]))


def vertices(instance: Instance) -> Iterator[tuple[list[float], Inequality]]:
    """Each vertex of P as x and y in one list, and a valid inequality that is tight only there."""
    P = Polyhedron.of(instance)
    plans, normals = _hull(P)
    for x in plans:
        point = P.point(x, y := P.fewest_batches(x))
        tight = [normal for normal in normals if not dot(normal, point)]
        if len(NullSpace(len(point), tight).basis) == 1:
            total = tuple(map(sum, zip(*tight, strict=True)))
            yield [*(made / P.scale for made in x), *y], P.inequality(P.row(total), "cut")


@lru_cache(maxsize=1)
def _hull(P: Polyhedron) -> tuple[list[Vector], list[Vector]]:
    """The production of some plans, every vertex among them, and the normals of the facets."""
    advice = "To find one facet at a time, use separate_facet."
    require_within(P.n, MAX_PERIODS, "periods", "listing the facets", advice)
    require_within(P.D[-1], MAX_TOTAL, "whole units of demand", "listing the facets", advice)
    plans = list(islice(_extreme_plans(P.D, P.C, (), False), MAX_PLANS + 1))
    points = [P.point(x, P.fewest_batches(x)) for x in plans]
    if len(points) > MAX_PLANS or len(points := _without_midpoints(points)) > MAX_POINTS:
        raise TooLargeError(
            "This demand has so many plans that listing its facets would take too long. "
            "Take fewer periods or fewer batches, or use separate_facet."
        )
    width = 1 + P.dimension
    rays = [tuple(int(i == j) for j in range(width)) for i in range(1 + P.free, width)]
    normals = _cone_facets(points + rays, P.free)
    return plans, [v for v in normals if any(v[1:])]  # not the facet at infinity, 1 ≥ 0


def _extreme_plans(D: Vector, C: int, x: Vector, partial: bool) -> Iterator[Vector]:
    """The plans that start with x and have at most one partial batch in each interval."""
    t, made = len(x) + 1, sum(x)
    if t == len(D):
        yield x
        return
    for level in range(max(made, D[t]), D[-1] + 1):
        uneven = (level - made) % C > 0
        # Once the partial batch is made, only full ones can lead to a later zero stock.
        closes = any(due >= level and (due - level) % C == 0 for due in D[t:])
        if not (uneven and partial) and (closes or not (uneven or partial)):
            still_partial = (partial or uneven) and level > D[t]
            yield from _extreme_plans(D, C, (*x, level - made), still_partial)


def _without_midpoints(points: list[Vector]) -> list[Vector]:
    """A point halfway between two others is no vertex, and only slows Qhull down."""
    base = 4 * MAX_TOTAL  # as digits in this base, vectors add without carries
    coded = {sum(v * base**k for k, v in enumerate(point)): point for point in points}
    return [coded[p] for p in coded if not any(2 * p - q in coded for q in coded if q != p)]


def _cone_facets(generators: list[Vector], free: int) -> set[Vector]:
    """The normals v, with v·g ≥ 0 for all generators, of the facets of their cone."""
    whole = np.array(generators, dtype=object)
    if len(generators) == whole.shape[1]:  # a simplex, which may be too flat for Qhull
        faces = ~np.eye(len(generators), dtype=bool)
    else:
        # Cutting the cone by a plane turns its rays into points, and P into a polytope.
        rows = whole.astype(float)
        section = rows[:, 1:] / (rows[:, :1] + rows[:, 1 + free :].sum(axis=1, keepdims=True))
        section = (section - section.mean(axis=0)) / np.ptp(section, axis=0)
        try:
            planes = np.unique(ConvexHull(section).equations, axis=0)
        except QhullError:
            raise SolveError("Qhull's precision is not enough for these numbers.") from None
        faces = np.unique(np.abs(planes[:, :-1] @ section.T + planes[:, -1:]) < 1e-9, axis=0)
    normals = set()
    for face in faces:
        basis = NullSpace(whole.shape[1], whole[face].tolist()).basis
        values = [dot(basis[0], each) for each in generators] if len(basis) == 1 else []
        if not values or min(values) < 0 < max(values):
            raise SolveError("A facet from Qhull failed the exact check. Round the quantities.")
        normals.add(basis[0] if max(values) > 0 else tuple(-a for a in basis[0]))
    return normals
