"""The paper's models as printed, in plain cvxpy. Read this file beside the paper.

Periods count from 1, `span(a, b)` is a, …, b, and `d(a, b)` is the demand of those periods.
`mip` gives the true cost, and the LPs that plus `instance.K`. Solve with
`problem.solve(solver=cp.HIGHS)`, and find a variable by name, as in `problem.var_dict["z[0,2]"]`.
"""

from fractions import Fraction
from itertools import combinations_with_replacement
from math import ceil

import cvxpy as cp

from .base.quantities import check_interval
from .instance import Instance
from .notation import Demand, Rows, batches, by_period, nonnegative, span, symbols_for, with_rules
from .notation import symbols as symbols

Classes = dict[tuple[int, Fraction], list[int]]


def mip(instance: Instance) -> cp.Problem:
    """(LCB). HiGHS proves its optimum only with `mip_rel_gap=0`."""
    n, C, d, _, f = symbols_for("mip", instance)
    h, p = by_period(instance.holding_cost), by_period(instance.unit_cost)
    s, x = nonnegative("s[{}]", span(0, n)), nonnegative("x[{}]", span(1, n))
    y = batches(instance, "y[{}]", span(1, n), integer=True)
    rows = [s[0] == 0, s[n] == 0]
    rows += [s[t - 1] + x[t] == float(d(t, t)) + s[t] for t in span(1, n)]
    rows += [x[t] <= float(C) * y[t] for t in span(1, n)]
    cost = sum(h[t] * s[t] + p[t] * x[t] + f[t] * y[t] for t in span(1, n))
    return with_rules(instance, cp.Problem(cp.Minimize(cost), rows))


def interval_lp(instance: Instance, alpha: int, beta: int) -> cp.Problem:
    """(LP_αβ): y counts the full batches, and ε the batch that holds the remainder r."""
    n, C, d, e, f = symbols_for("interval_lp", instance)
    check_interval(alpha, beta, n)
    r, periods = d(alpha, beta) % C, span(alpha, beta)
    rows: Rows = []
    y, eps = batches(instance, "y[{}]", periods), batches(instance, "eps[{}]", periods)
    for t in periods:
        rows += [sum(y[j] for j in span(alpha, t)) >= ceil((d(alpha, t) - r) / C)]
        rows += [sum(y[j] + eps[j] for j in span(alpha, t)) >= ceil(d(alpha, t) / C)]
    cost = sum((C * e[i] + f[i]) * y[i] + (r * e[i] + f[i]) * eps[i] for i in periods)
    return cp.Problem(cp.Minimize(cost), rows)


def flow(n: int) -> tuple[dict[tuple[int, int], cp.Variable], Rows]:
    """z, and the rows that make it one unit of flow from node 0 to node n."""
    arcs = [(i, j) for j in span(1, n) for i in range(j)]
    z = {(i, j): cp.Variable(nonneg=True, name=f"z[{i},{j}]") for i, j in arcs}  # (6)
    rows = [sum(z[0, beta] for beta in span(1, n)) == 1]  # (4)
    for t in span(1, n - 1):
        rows += [sum(z[i, t] for i in range(t)) - sum(z[t, j] for j in span(t + 1, n)) == 0]  # (5)
    return z, rows


def lp(instance: Instance) -> cp.Problem:
    """(LP): a block for each interval [α, β], switched on by the flow on its arc."""
    n, C, d, e, f = symbols_for("lp", instance)
    (z, rows), costs = flow(n), []
    for alpha, beta in combinations_with_replacement(span(1, n), 2):  # every α ≤ β
        r, periods, on = d(alpha, beta) % C, span(alpha, beta), z[alpha - 1, beta]
        y = batches(instance, f"y[{alpha},{beta},{{}}]", periods)  # (3)
        eps = batches(instance, f"eps[{alpha},{beta},{{}}]", periods)
        for t in periods:
            so_far = span(alpha, t)
            rows += [sum(y[j] for j in so_far) >= ceil((d(alpha, t) - r) / C) * on]  # (1)
            rows += [sum(y[j] + eps[j] for j in so_far) >= ceil(d(alpha, t) / C) * on]  # (2)
        costs += [sum((C * e[i] + f[i]) * y[i] + (r * e[i] + f[i]) * eps[i] for i in periods)]
    return cp.Problem(cp.Minimize(cp.sum(cp.hstack(costs))), rows)


def classes(n: int, C: Fraction, d: Demand) -> Classes:
    """T[α, r], the ends β for which [α, β] has the remainder r. Its keys are the paper's M."""
    T: Classes = {}
    for alpha in span(1, n):
        for beta in span(alpha, n):
            T.setdefault((alpha, d(alpha, beta) % C), []).append(beta)
    return T


def lp_prime(instance: Instance) -> cp.Problem:
    """(LP′): a block for each class (α, r). The paper's sums over β < t and β ≥ t are one here."""
    n, C, d, e, f = symbols_for("lp_prime", instance)
    (z, rows), costs = flow(n), []
    for (alpha, r), T in classes(n, C, d).items():
        periods = span(alpha, max(T))  # γ is max(T)
        y = batches(instance, f"y[{alpha},{r},{{}}]", periods)  # (9)
        eps = batches(instance, f"eps[{alpha},{r},{{}}]", periods)
        for t in periods:
            so_far = span(alpha, t)
            full = sum(ceil((d(alpha, min(beta, t)) - r) / C) * z[alpha - 1, beta] for beta in T)
            every = sum(ceil(d(alpha, min(beta, t)) / C) * z[alpha - 1, beta] for beta in T)
            rows += [sum(y[j] for j in so_far) >= full]  # (7)
            rows += [sum(y[j] + eps[j] for j in so_far) >= every]  # (8)
        costs += [sum((C * e[i] + f[i]) * y[i] + (r * e[i] + f[i]) * eps[i] for i in periods)]
    return cp.Problem(cp.Minimize(cp.sum(cp.hstack(costs))), rows)


def project(instance: Instance, problem: cp.Problem) -> tuple[cp.Expression, cp.Expression]:
    """The plan x and y, as expressions in the variables of `problem`, which is `lp_prime`'s."""
    n, C, d, _, _ = symbols_for("project", instance)
    v, x, y = problem.var_dict, [], []
    for i in span(1, n):
        held = [(a, r) for (a, r), T in classes(n, C, d).items() if a <= i <= max(T)]
        blocks = [(float(r), v[f"y[{a},{r},{i}]"], v[f"eps[{a},{r},{i}]"]) for a, r in held]
        x += [sum(float(C) * full + r * eps for r, full, eps in blocks)]  # (13)
        y += [sum(full + eps for _, full, eps in blocks)]  # (14)
    return cp.hstack(x), cp.hstack(y)
