"""Formulations as a user would write them, each a function `rows(instance, x, y)`."""

from itertools import combinations, combinations_with_replacement
from math import ceil

import cvxpy as cp

import lcbkit as lcb
from lcbkit.paper import flow, span, symbols


def no_rows(instance, x, y):
    return []


def facility_location(instance, x, y):
    n, C, d, _, _ = symbols(instance)
    w = {(i, t): cp.Variable(nonneg=True) for t in span(1, n) for i in span(1, t)}
    rows = [sum(w[i, t] for i in span(1, t)) == float(d(t, t)) for t in span(1, n)]
    rows += [x[i - 1] == sum(w[i, t] for t in span(i, n)) for i in span(1, n)]
    return rows + [w[i, t] <= float(min(d(t, t), C)) * y[i - 1] for i, t in w]


def rounding(instance, x, y, every_subset=False):
    n, C, d, _, _ = symbols(instance)
    for k, l in combinations_with_replacement(span(1, n), 2):
        periods, eta = span(k, l), ceil(d(k, l) / C)
        rho = float(d(k, l) - C * (eta - 1))
        for size in span(1 if every_subset else len(periods), len(periods)):
            for S in combinations(periods, size):
                left = sum(x[t - 1] for t in span(1, l) if t not in S) - float(d(1, k - 1))
                yield left >= rho * (eta - sum(y[t - 1] for t in S))


def mixing_facets(instance, x, y):
    return [facet.constraint(x, y) for facet in lcb.facets(instance) if facet.kind == "mixing"]


def merged(instance, x, y, key, until=min, nudge=lambda row, alpha, beta, t: 0):
    """A block for each value of r and key(α, β, D_{α−1} mod C). `nudge` changes a coefficient."""
    n, C, d, _, _ = symbols(instance)
    (z, rows), blocks, made, batches = flow(n), {}, [0] * n, [0] * n
    for a, b in combinations_with_replacement(span(1, n), 2):
        r = d(a, b) % C
        blocks.setdefault((r, key(a, b, d(1, a - 1) % C)), []).append((a, b))
    for (r, _), intervals in blocks.items():
        periods = span(min(a for a, _ in intervals), max(b for _, b in intervals))
        full, eps = ({t: cp.Variable(nonneg=True) for t in periods} for _ in range(2))
        for t in periods:
            for row, less, kinds in ((7, r, [full]), (8, 0, [full, eps])):
                right = sum(
                    (ceil((d(a, until(b, t)) - less) / C) + nudge(row, a, b, t)) * z[a - 1, b]
                    for a, b in intervals
                    if a <= t
                )
                rows += [sum(kind[j] for kind in kinds for j in periods if j <= t) >= right]
            made[t - 1] += float(C) * full[t] + float(r) * eps[t]
            batches[t - 1] += full[t] + eps[t]
    return [*rows, x == cp.hstack(made), y >= cp.hstack(batches)]


def by_start(instance, x, y, **slip):
    """LP′."""
    return merged(instance, x, y, lambda alpha, beta, phase: alpha, **slip)


def by_remainder(instance, x, y):
    return merged(instance, x, y, lambda alpha, beta, phase: None)


def by_end(instance, x, y):
    return merged(instance, x, y, lambda alpha, beta, phase: beta)


def by_phase(instance, x, y):
    return merged(instance, x, y, lambda alpha, beta, phase: phase)


def t_for_min(instance, x, y):
    return by_start(instance, x, y, until=lambda beta, t: t)
