"""From a mixture of plans to whole batches, by the plain MIP within limits on y."""

from collections.abc import Iterator

import numpy as np
from scipy import sparse

from ...base.deadline import Deadline
from ...base.quantities import Array
from ...formulations import highs
from .column_generation import RestrictedMaster, money

SMALL = 120  # a MIP with so few open choices is solved to its optimum
CLOSE = 5e-5  # of the cost: a larger MIP is not worth more time


def limits(master: RestrictedMaster) -> Iterator[tuple[Array, Array]]:
    """The fewest and the most batches to allow, for one MIP after another."""
    items, y = master.items, master.mixture()
    # The demand and the fleet bound y as a network does, so some whole y between these fits.
    low, high = np.floor(y).astype(np.int64), np.ceil(y).astype(np.int64)
    yield low, high
    if y.size <= SMALL:  # bar nothing
        is_open = np.arange(items.n) >= items.lead[:, None]
        yield np.zeros_like(low), np.where(is_open, items.needed[:, -1:], 0)
    elif (gap := master.cost - master.bound) > 2 * CLOSE * abs(master.cost):
        # A plan that pays more than the gap above the cheapest is in no better answer.
        regret = master.regrets()[1]
        near = np.argsort(regret, kind="stable")[: items.count + 2 * items.n]
        near = near[regret[near] < gap]
        np.minimum.at(low, master.owner[near], master.y[near])
        np.maximum.at(high, master.owner[near], master.y[near])
        yield low, high


def search(master: RestrictedMaster, low: Array, high: Array, deadline: Deadline) -> None:
    """Give the master the best batches between the limits."""
    items, y = master.items, low.copy()
    if (free := (high - low).sum(axis=1) > 0).any():
        y[free] = _mip(master, free, low, high, deadline)
    if (y.cumsum(axis=1) >= items.needed).all():
        master.keep(items.fill(y))


def _mip(
    master: RestrictedMaster, free: Array, low: Array, high: Array, deadline: Deadline
) -> Array:
    """The batches of the items that are free to change.

    The columns are y, then x and s counted in batches, then the batches ahead of those needed.
    These last keep y enough for the demand, whatever the tolerances let x get away with.
    """
    items, k, n = master.items, int(free.sum()), master.items.n
    C, same = items.C[free], sparse.eye_array(k * n)
    change = sparse.kron(sparse.eye_array(k), sparse.eye_array(n) - sparse.eye_array(n, k=-1))
    d, due = (items.d[free] / C).ravel(), np.diff(items.needed[free], prepend=0).ravel()
    zero, inf = np.zeros(k * n), np.full(k * n, np.inf)
    left = master.trucks - low[~free].sum(axis=0)
    rows = [
        [None, same, -change, None],  # x − Δs = d
        [same, None, None, -change],  # y − Δahead = due
        [same, -same, None, None],  # y − x ≥ 0
        [sparse.hstack([sparse.eye_array(n)] * k), None, None, None],  # Σ y ≤ the trucks left
    ]
    costs = np.append([items.f[free], C * items.p[free], C * items.h[free]], zero)
    unit = money(costs)
    slack = 0 if (low < high).sum() <= SMALL else CLOSE * abs(master.bound)
    mip = highs.Matrices(
        costs / unit,
        sparse.block_array(rows),
        np.r_[d, due, zero, np.zeros(n)],
        np.r_[d, due, inf, left],
        lower=np.r_[low[free].ravel(), zero, zero, zero],
        upper=np.r_[high[free].ravel(), inf, np.tile(np.r_[inf[: n - 1], 0], k), inf],
        integer=np.arange(4 * k * n) < k * n,
    )
    answer = highs.solve(mip, deadline, mip_abs_gap=slack / unit)
    return answer.values[: k * n].round().reshape(k, n)
