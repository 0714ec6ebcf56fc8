"""Which intervals may share a block, from LP to LP″ and one step too far. See docs/merging.md."""

from collections import defaultdict
from itertools import combinations_with_replacement

import numpy as np
from scipy import sparse

from ...base.quantities import ceil_div
from ...errors import InstanceError, listed
from ...formulations import highs
from ...instance import Instance

Intervals = list[tuple[int, int]]

GROUPINGS = {  # each, with the name of its LP on a scoreboard
    "none": "lp",
    "start": "lp_prime",
    "end": "by end",
    "both phases": "LP″",
    "remainder": "by remainder",
}


def grouped(instance: Instance, grouping: str) -> list[Intervals]:
    """The intervals of each block. In every grouping, they share their remainder."""
    if grouping not in GROUPINGS:
        raise InstanceError(f"No grouping is called {grouping!r}: choose {listed([*GROUPINGS])}.")
    u, blocks = instance.units, defaultdict(list)
    for alpha, beta in combinations_with_replacement(range(1, u.n + 1), 2):
        start, end = u.D[alpha - 1] % u.C, u.D[beta] % u.C  # the two phases
        keys = {"none": (alpha, beta), "start": alpha, "end": beta, "both phases": start}
        blocks[(end - start) % u.C, keys.get(grouping)].append((alpha, beta))
    return list(blocks.values())


def variables(blocks: list[Intervals], with_w: bool) -> int:
    """A y and an ε for each period of a block, and either a w there or a z for each interval."""
    periods = sum(np.ptp(block) + 1 for block in blocks)
    return 3 * periods if with_w else 2 * periods + sum(map(len, blocks))


def value(instance: Instance, blocks: list[Intervals]) -> float:
    """The LP's optimum, as a true cost. A block's rows (7) and (8) are equations at γ."""
    u, periods = instance.units, np.arange(1, instance.n + 1)[:, None]
    rows, upper, covers, costs = [], [], [], []
    for alpha, beta in map(np.transpose, blocks):  # a block's columns are its y, its ε and its z
        t = np.arange(alpha.min(), beta.max() + 1)
        due = u.D[t[:, None].clip(alpha - 1, beta)] - u.D[alpha - 1]
        r, so_far = due[-1, 0] % u.C, np.tri(len(t))
        seven = np.c_[so_far, 0 * so_far, -ceil_div(due - r, u.C)]
        eight = np.c_[so_far, so_far, -ceil_div(due, u.C)]
        rows.append(np.r_[seven, eight])
        upper += 2 * [np.where(t < t[-1], np.inf, 0)]
        covers.append(np.c_[np.zeros((u.n, 2 * len(t))), (alpha <= periods) & (periods <= beta)])
        costs += [held * instance.e[t - 1] / u.scale + u.f[t - 1] for held in (u.C, r)] + [0 * beta]
    # Each period lies in one unit of flow, which is the same as (4) and (5).
    matrix = sparse.vstack([sparse.block_diag(rows), sparse.csr_array(np.hstack(covers))])
    high = np.hstack([*upper, np.ones(u.n)])
    low = np.r_[np.zeros(len(high) - u.n), np.ones(u.n)]
    return highs.solve(highs.Matrices(np.hstack(costs), matrix, low, high)).objective - instance.K
