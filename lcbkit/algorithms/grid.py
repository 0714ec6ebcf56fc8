"""The grid program: exact with backlogging, with bounds on the batches, or with both.

Its state is cumulative production. Only levels congruent mod C to some D_j matter. They form a
grid with a column for each of the m residues, in which a full batch is one row down.
"""

from math import isqrt

import numpy as np

from ..base.deadline import Deadline
from ..base.quantities import Array, ceil_div
from ..instance import Instance
from .checkpointing import backwards
from .scope import require_within

MAX_WORK = 2 * 10**9
MAX_BYTES = 10**9


def grid(instance: Instance, deadline: Deadline) -> Array:
    """Optimal production, in whole units."""
    u = instance.units
    rows = int(u.D[-1]) // u.C + 1
    advice = "Round demand and batch_size more coarsely, or use method 'mip'."
    work, memory = u.n * rows * u.m, 8 * rows * u.m * (2 * isqrt(u.n) + 12)
    require_within(work, MAX_WORK, "periods × levels of production", "the grid", advice)
    require_within(memory, MAX_BYTES, "bytes of memory", "the grid", advice)
    row = np.arange(rows)[:, None]
    level = row * u.C + u.residues
    bounds = np.where(u.open, rows if instance.max_batches is None else instance.max_batches, 0)

    def forward(t: int, before: Array) -> tuple[Array, Array]:
        stock = (level - u.D[t + 1]).astype(float)
        after = before
        if bounds[t]:
            worth = u.p[t] * stock
            # One batch of any size, and then up to b − 1 full ones: f for each row down.
            one = _one_batch(before - worth) + u.f[t] * (1 - row)
            after = np.minimum(before, _running_min(one, bounds[t]) + u.f[t] * row + worth)
        owed = np.inf
        if instance.backlog_cost is not None:
            owed = instance.backlog_cost[t] / u.scale * -stock
        return before, after + np.where(stock >= 0, u.h[t] * stock, owed)

    start = np.where(level == 0, 0.0, np.inf)
    levels = level.ravel()
    state = int(np.searchsorted(levels, u.D[-1]))
    x = np.zeros(u.n, dtype=np.int64)
    for t, before in backwards(u.n, start, forward, deadline):
        first = max(0, state - min(int(bounds[t]), rows) * u.m)
        made = levels[state] - levels[first : state + 1]
        costs = before.ravel()[first : state + 1] + u.p[t] * made + u.f[t] * ceil_div(made, u.C)
        best = int(costs.argmin())
        state, x[t] = first + best, made[best]
    return x


def _one_batch(g: Array) -> Array:
    """The least g within C below each level: left of it, or right of it in the row above."""
    best = np.minimum.accumulate(g, axis=1)
    np.minimum(best[1:], np.minimum.accumulate(g[:-1, ::-1], axis=1)[:, ::-1], out=best[1:])
    return best


def _running_min(values: Array, window: int) -> Array:
    """The minimum over each row and the `window` − 1 above it, by doubling."""
    if window >= len(values):
        return np.minimum.accumulate(values, axis=0)
    covered = 1
    while covered < window:
        step = min(covered, window - covered)
        values[step:] = np.minimum(values[step:], values[:-step])
        covered += step
    return values
