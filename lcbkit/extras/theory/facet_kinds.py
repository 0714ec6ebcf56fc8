"""The known families of valid inequalities, in whole units, and which of them a facet is in."""

from collections.abc import Iterator, Sequence
from itertools import accumulate, combinations, combinations_with_replacement, pairwise, product

from ...base.quantities import ceil_div
from .null_space import Vector
from .polyhedron import Polyhedron, Row, WholePlan

KINDS = ("trivial", "mixing", "other")


def trivial(D: Sequence[int], C: int) -> Iterator[Row]:
    """x ≥ 0, s ≥ 0 and x ≤ C y: the model's own constraints. D is cumulative demand from 0."""
    n = len(D) - 1
    for t in range(n):
        unit = [int(k == t) for k in range(n)]
        yield unit, [0] * n, 0
        yield [int(k <= t) for k in range(n)], [0] * n, D[t + 1]
        yield [-k for k in unit], [C * k for k in unit], 0


def _batches(D: Sequence[int], C: int, k: int) -> tuple[dict[int, int], dict[int, int]]:
    """For each i ≥ k: the η_i batches that demand from k to i takes, and the γ_i in the last."""
    eta = {i: ceil_div(D[i] - D[k - 1], C) for i in range(k, len(D))}
    return eta, {i: D[i] - D[k - 1] - C * (eta[i] - 1) for i in eta}


def mixing(D: Sequence[int], C: int) -> Iterator[Row]:
    """The (k, l, S, I) mixing inequalities, without and with their closing term."""
    periods = range(1, len(D))
    for k, l in combinations_with_replacement(periods, 2):
        (eta, gamma), span = _batches(D, C, k), range(k, l + 1)
        subsets = [chosen for size in range(len(span) + 1) for chosen in combinations(span, size)]
        for S, I in product(subsets, subsets[1:]):
            order = sorted(I, key=gamma.__getitem__)
            steps = [b - a for a, b in pairwise([0, *(gamma[i] for i in order)])]
            terms = [(step, i, eta[i]) for step, i in zip(steps, order, strict=True)]
            closing = (C - gamma[order[-1]], order[0], eta[order[0]] - 1)
            x = [int(t <= l and t not in S) for t in periods]  # s_{k−1} + Σ x outside S
            for used in (terms, [*terms, closing]):
                y = [sum(w for w, i, _ in used if t in S and t <= i) for t in periods]
                yield x, y, D[k - 1] + sum(w * level for w, _, level in used)


def classify(P: Polyhedron, normal: Vector, plans: Sequence[WholePlan]) -> tuple[Row, str]:
    """A facet's usual spelling and its kind, given affinely independent plans that span it."""
    for row in trivial(P.D, P.C):
        if P.normal(row) == normal:
            return row, "trivial"
    row = P.row(normal)
    S = [t for t, coefficient in enumerate(row[1], 1) if coefficient]
    return row, "mixing" if _on_a_mixing_inequality(P, S, plans) else "other"


def _on_a_mixing_inequality(P: Polyhedron, S: list[int], plans: Sequence[WholePlan]) -> bool:
    """Whether a mixing inequality with this S is tight at the plans' mean. See docs/facets.md.

    The best I has a closed form, so only k and l are tried. Sums stand in for means.
    """
    count, periods = len(plans), range(1, P.n + 1)
    x = {t: sum(made[t - 1] for made, _ in plans) for t in periods}
    y = {t: sum(batches[t - 1] for _, batches in plans) for t in S}
    Y = [0, *accumulate(y.get(t, 0) for t in periods)]
    for k in range(1, S[0] + 1):
        eta, gamma = _batches(P.D, P.C, k)
        for l in range(S[-1], P.n + 1):
            left = sum(x[t] for t in periods[:l] if t not in y) - count * P.D[k - 1]
            missing = {i: count * eta[i] - Y[i] for i in range(k, l + 1)}
            if max(missing.values()) < 0:  # no I is tight, even where the left side is zero
                continue
            # From γ = C down to 0, each step is weighed by the most that can be missing there.
            right, level, most = 0, P.C, max(0, max(missing.values()) - count)
            for i in sorted(missing, key=gamma.__getitem__, reverse=True):
                right += (level - gamma[i]) * most
                level, most = gamma[i], max(most, missing[i])
            if left == right + level * most:
                return True
    return False
