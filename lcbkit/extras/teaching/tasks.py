"""The coding exercises: small cases for each, smallest first, and what a function should return.

Each reference also makes the common mistakes, on request, so that a student's can be recognised.
"""

from collections.abc import Callable, Iterator, Mapping
from itertools import accumulate, product
from math import ceil, floor
from typing import Any

import cvxpy as cp
import numpy as np

from ...algorithms.dag import interval_plan
from ...algorithms.heuristics import lot_for_lot
from ...formulations.intervals import Block, classes
from ...formulations.sizes import size
from ...instance import Instance
from ...paper import flow, symbols
from ...solving import solve

Cases = Iterator[dict[str, Any]]


def _demands(longest: int = 3) -> Iterator[tuple[list[int], int]]:
    for n in range(1, longest + 1):
        for d in sorted(product((1, 2, 3), repeat=n), key=sum):
            yield from ((list(d), C) for C in (2, 3))
    yield from (([5, 2, 2, 4, 1], 4), ([1, 1, 7, 2, 1, 3], 5), ([3, 0, 9, 4, 0, 1], 4))


def _costed(longest: int = 3) -> Cases:
    for k, (d, C) in enumerate(_demands(longest)):
        yield {"d": d, "C": C, "f": 5 + k % 3, "h": 1 + k % 4 // 2}


def _up(slip: str) -> Callable[[float], float]:
    roundings: dict[str, Callable[[float], float]] = {"floor": floor, "unrounded": float}
    return roundings.get(slip, ceil)


def _plans() -> Cases:
    for case in _costed():
        d = case["d"]
        yield case | {"x": d}
        if len(d) > 1:
            yield case | {"x": [d[0] + d[1], 0, *d[2:]]}


def _plan_cost(d: list[int], C: int, f: int, h: int, x: list[int], slip: str = "") -> float:
    batches = sum(made > 0 if slip == "setups" else _up(slip)(made / C) for made in x)
    changes = [made - sold for made, sold in zip(x, d, strict=True)]
    return f * batches + h * sum(changes if slip == "no_carry" else accumulate(changes))


def _phi(d: list[int], C: int, f: int, h: int, slip: str = "") -> float:
    if not slip:
        return interval_plan(Instance(d, C, f, h), 1, len(d)).cost
    r, up = sum(d) % C, _up(slip)
    waiting = done = 0.0
    for due in accumulate(d):
        alone, beside = C * up(due / C) - due, r + C * up((due - r) / C) - due
        done = {"first": done, "last": waiting}.get(slip, min(done, waiting)) + h * beside
        waiting += h * alone
    return f * ceil(sum(d) / C) + done


def _block(instance: Instance, block: Block, z: Mapping[int, Any], slip: str) -> tuple[Any, list]:
    """The cost and the rows (7)–(8) of a block, with a slip in them. `z` is keyed by the ends."""
    (_, C, d, e, f), (alpha, r, ends), periods = symbols(instance), block, block.periods
    y, eps = (cp.Variable(len(periods), nonneg=True) for _ in range(2))
    cost, rows = [C * e[j] + f[j] for j in periods] @ y, []
    if slip != "no_eps":
        cost += [r * e[j] + f[j] for j in periods] @ eps
    for row, t in product((7, 8), periods):
        has_eps = {"eps_in_both": True, "no_eps": False}.get(slip, row == 8)
        less = {"free_remainder": r, "only_full": 0, "no_r": 0}.get(slip, r if row == 7 else 0)
        lasts = {beta: {"t": t, "beta": beta}.get(slip, min(beta, t)) for beta in ends}
        right = sum(_up(slip)((d(alpha, lasts[beta]) - less) / C) * z[beta] for beta in ends)
        rows.append(cp.sum((y + eps if has_eps else y)[: t - alpha + 1]) >= right)
    return cost, rows


def _interval_cost(d: list[int], C: int, f: int, h: int, slip: str = "") -> float:
    instance = Instance(d, C, f, h)
    if slip in ("", "no_K"):
        return _phi(d, C, f, h) + (instance.K if slip == "no_K" else 0)
    cost, rows = _block(instance, Block(1, sum(d) % C, (len(d),)), {len(d): 1.0}, slip)
    return cp.Problem(cp.Minimize(cost), rows).solve(solver=cp.HIGHS) - instance.K


def _starts() -> Cases:
    for d, C in _demands():
        for alpha, r in product(range(1, len(d) + 1), range(C)):
            yield {"d": d, "C": C, "alpha": alpha, "r": r}


def _ends(d: list[int], C: int, alpha: int, r: int, slip: str = "") -> list[int]:
    first = {"from_one": 0, "late_start": alpha}.get(slip, alpha - 1)
    ends = range(alpha, len(d) if slip == "no_last" else len(d) + 1)
    return [beta for beta in ends if sum(d[first:beta]) % C == r]


def _rows() -> Cases:
    for d, C in _demands():
        for block in classes(Instance(d, C, 1)):
            for t in block.periods:
                yield {"d": d, "C": C, "alpha": block.alpha, "r": block.remainder, "t": t}


def _right_side(
    d: list[int], C: int, alpha: int, r: int, t: int, slip: str = ""
) -> dict[int, float]:
    def need(beta: int) -> float:
        last = {"t": t, "beta": beta}.get(slip, min(beta, t))
        return _up(slip)((sum(d[alpha - 1 : last]) - (0 if slip == "no_r" else r)) / C)

    return {beta: need(beta) for beta in _ends(d, C, alpha, r)}


def _instances() -> Cases:
    yield from ({"instance": Instance(*case.values())} for case in _costed(2))
    yield {"instance": Instance([1, 2, 2], 2, [6, 1, 3], [0, 1, 1], [0, 2, 2])}
    yield {"instance": Instance([2, 3, 1, 3], 3, [9, 4, 7, 1], 1, [0, 3, 1, 2])}
    # Only where a short interval is followed by one that outlasts its class does min(β, t) matter.
    yield {"instance": Instance([1, 2, 1], 2, [5, 5, 30], 4)}
    yield {"instance": Instance([2, 3, 2, 1, 3], 3, [6, 6, 40, 6, 6], 5)}


def _lp_prime(instance: Instance, slip: str = "") -> tuple[float, int]:
    if slip in ("", "no_K", "unmerged"):
        variables = size(instance, "lp" if slip == "unmerged" else "lp_prime").variables
        return solve(instance).cost + (instance.K if slip == "no_K" else 0), variables
    (z, rows), cost = flow(instance.n), 0
    for block in classes(instance):
        own = _block(instance, block, {beta: z[block.alpha - 1, beta] for beta in block.ends}, slip)
        cost, rows = cost + own[0], rows + own[1]
    problem = cp.Problem(cp.Minimize(cost), rows)
    return problem.solve(solver=cp.HIGHS) - instance.K, problem.size_metrics.num_scalar_variables


def _points() -> Cases:
    """A half of the first block that each period is in, and a whole of the last."""
    for d, C in _demands():
        instance = Instance(d, C, 1)
        blocks, full = classes(instance), lot_for_lot(instance).batches.tolist()
        y, eps = {}, {}
        for t in range(1, len(d) + 1):
            around = [(b.alpha, b.remainder) for b in blocks if t in b.periods]
            first, last = around[0], around[-1]
            y[*first, t], y[*last, t], eps[*last, t] = 0.5, full[t - 1], 1
        yield {"n": len(d), "C": C, "y": y, "eps": eps}


def _production(n: int, C: int, y: dict, eps: dict, slip: str = "") -> list[float]:
    batches = [(t, value, C) for (_, _, t), value in y.items()]
    batches += [(t, value, C if slip == "full_eps" else r) for (_, r, t), value in eps.items()]
    x = [0.0] * n
    for t, value, holds in batches:
        made = value if slip == "batches" else value * holds
        x[t - 1] = made if slip == "overwrite" else x[t - 1] + made
    return x


def _layers() -> Cases:
    for states, C, d in product((1, 2, 3), (2, 3), range(6)):
        for stocks in ([0, 1, C], [C, 0, 1], [2 * C - 1, C - 1, 0]):
            costs = {s: 4 + 7 * (k % 2) + k for k, s in enumerate(stocks[:states])}
            yield {"costs": costs, "d": d, "C": C, "price": 5, "h": 1 + d % 2}


def _meet(costs: dict, d: int, C: int, price: int, h: int, slip: str = "") -> dict[float, float]:
    after: dict[float, float] = {}
    for s, cost in costs.items():
        k = _up(slip)((d - s) / C)
        k = k if slip == "negative" else max(0, k)
        left = s + k * C - d
        total = cost + k * price + (0 if slip == "no_holding" else h * left)
        after[left] = total if slip == "overwrite" else min(total, after.get(left, total))
    return after


def _faces() -> Cases:
    """An instance's plans, and a few left sides, each with its least value as the right side."""
    for d, C in _demands():
        if not 2 <= len(d) <= 3 or sum(d) > 5:
            continue
        due, n = list(accumulate(d)), len(d)
        made = [x for x in product(range(due[-1] + 1), repeat=n) if sum(x) == due[-1]]
        plans = [(x, tuple(ceil(k / C) for k in x)) for x in made if min(np.cumsum(x) - due) >= 0]
        zero, first, last = (0,) * n, (1,) + (0,) * (n - 1), (0,) * (n - 1) + (1,)
        for a, b in ((zero, last), (first, zero), (first, last), (zero, first)):
            rhs = min(int(np.dot(a, x) + np.dot(b, y)) for x, y in plans)
            yield {"plans": plans, "a": a, "b": b, "rhs": rhs}


def _independent(plans: list, a: tuple, b: tuple, rhs: int, slip: str = "") -> int:
    on = [x + y for x, y in plans if slip == "all" or np.dot(a, x) + np.dot(b, y) == rhs]
    if slip == "count":
        return len(on)
    dimension = int(np.linalg.matrix_rank(np.subtract(on, on[0])))
    return dimension if slip == "dimension" else dimension + 1


TASKS: dict[str, tuple[Callable[[], Cases], Callable[..., Any]]] = {
    "1.4": (_plans, _plan_cost),
    "2.4": (_costed, _phi),
    "3.4": (_costed, _interval_cost),
    "4.4": (_starts, _ends),
    "4.5": (_rows, _right_side),
    "4.6": (_instances, _lp_prime),
    "5.4": (_points, _production),
    "6.4": (_layers, _meet),
    "9.5": (_faces, _independent),
}
