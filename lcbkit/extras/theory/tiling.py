"""Demand laid along a line and tiled with batches: §1 to §3 of docs/proof.md, in exact numbers."""

from bisect import bisect_right
from collections import deque
from fractions import Fraction
from itertools import accumulate, pairwise
from math import lcm
from numbers import Integral
from typing import NamedTuple

from ...algorithms.scope import require, require_within
from ...base.quantities import ceil_div, check_interval
from ...errors import InstanceError
from ...instance import Instance

MAX_PERIODS = 100
MAX_WORK = 10**7  # periods × total demand in steps


class Tile(NamedTuple):
    """A batch that is made in `period`, and covers `size` steps of the line from `start`."""

    start: int
    size: int
    period: int


def exact(instance: Instance) -> tuple[int, list[int], list[Fraction], list[Fraction]]:
    """C, D, e and f, with quantities in whole steps. A cost means the decimal that it prints as."""
    scale = instance.units.scale
    p, h, f = (
        [Fraction(str(cost)) for cost in costs.tolist()]
        for costs in (instance.unit_cost, instance.holding_cost, instance.batch_cost)
    )
    e = [(unit + kept) / scale for unit, kept in zip(p, [*accumulate(h[::-1])][::-1], strict=True)]
    return int(Fraction(str(instance.C)) * scale), instance.units.D.tolist(), e, f


class Line:
    """The proof's line 0..D, in whole steps. Period t is available from D_{t−1} on.

    D is the net demand, and a period within the lead time is never available.

    >>> line = Line(Instance([1, 2, 2], batch_size=2, batch_cost=3))
    >>> line.H(0), len(line.tiling(0))
    (Fraction(9, 1), 3)
    """

    def __init__(self, instance: Instance) -> None:
        advice = "The theorem holds all the same, and lcb.solve finds the optimum."
        require(instance, "Line")
        require_within(instance.n, MAX_PERIODS, "periods", "the proof's construction", advice)
        self.instance, (self.C, self.D, self.e, self.f) = instance, exact(instance)
        work, advice = instance.n * self.D[-1], f"Count in larger units. {advice}"
        require_within(work, MAX_WORK, "periods × units of demand", "the proof", advice)
        self._unit = lcm(*(cost.denominator for cost in self.e + self.f))  # integers are quicker
        self._whole = [[int(cost * self._unit) for cost in costs] for costs in (self.e, self.f)]
        self._H = self._cost_to_go()

    @property
    def open(self) -> range:
        """The periods in which a batch may arrive."""
        return range(self.instance.units.lead + 1, self.instance.n + 1)

    def c(self, period: int, size: int) -> Fraction:
        """c_i(l), the cost of one batch."""
        if period not in self.open:
            raise InstanceError(f"No batch can arrive in period {period}, so it has no cost.")
        return self.f[period - 1] + self.e[period - 1] * size

    def available(self, p: int) -> range:
        """The periods that can make a batch which starts at position p."""
        if not isinstance(p, Integral) or not 0 <= p <= self.D[-1]:
            raise InstanceError(f"{p!r} is no position: the line has 0 to {self.D[-1]}.")
        return range(self.open.start, min(bisect_right(self.D, p), self.instance.n) + 1)

    def H(self, p: int) -> Fraction:
        """The least cost of tiling [p, D]."""
        self.available(p)
        return Fraction(self._H[p], self._unit)

    def _cost_to_go(self) -> list[int]:
        """Each period keeps a sliding minimum of e_i q + H(q), over the ends q within C of p."""
        lead = self.instance.units.lead
        e, f = (costs[lead:] for costs in self._whole)
        H, windows = [0] * (self.D[-1] + 1), [deque[tuple[int, int]]() for _ in e]
        for p in reversed(range(self.D[-1])):
            del windows[bisect_right(self.D, p) - lead :]
            for slope, window in zip(e, windows, strict=False):
                value = slope * (p + 1) + H[p + 1]
                while window and window[-1][0] >= value:
                    window.pop()
                window.append((value, p + 1))
                if window[0][1] > p + self.C:
                    window.popleft()
            H[p] = min(w[0][0] - e[i] * p + f[i] for i, w in enumerate(windows))
        return H

    def tiling(self, p: int = 0) -> list[Tile]:
        """Batches that tile [p, D] at the cost H(p)."""
        tiles, ends = [], self.D[-1]
        (e, f), H = self._whole, self._H
        while (periods := self.available(p)) and p < ends:
            options = ((l, i) for l in range(min(self.C, ends - p), 0, -1) for i in periods)
            l, i = next((l, i) for l, i in options if f[i - 1] + e[i - 1] * l + H[p + l] == H[p])
            tiles.append(Tile(p, l, i))
            p += l
        return tiles

    def _cheapest_so_far(self, size: int) -> dict[int, Fraction]:
        costs = (self.c(period, size) for period in self.open)
        return dict(zip(self.open, accumulate(costs, min), strict=True))

    def prices(self, alpha: int, gamma: int) -> tuple[list[Fraction], list[Fraction]]:
        """U_t and V_t for t = α..γ, in the block of LP′ that starts at α and ends at γ.

        The steps k between two periods share their a_k and b_k, so a block takes O(n) of them.
        """
        check_interval(alpha, gamma, self.instance.n)
        A, C, periods = self.D[alpha - 1], self.C, range(alpha, gamma + 1)
        if not self.open:  # nothing can be made, and nothing needs to be
            return [Fraction(0)] * len(periods), [Fraction(0)] * len(periods)
        N, r = divmod(self.D[gamma] - A, C)
        full, part = self._cheapest_so_far(C), self._cheapest_so_far(r)

        def at(best: dict[int, Fraction], p: int) -> Fraction:
            return best[self.available(p)[-1]]

        R, S = ([ceil_div(self.D[t - 1] - A - less, C) for t in periods] for less in (r, 0))
        if not r:
            return [at(full, A + k * C) for k in R], [Fraction(0)] * len(R)
        # a, a′ and b change only at the steps R and S, and u only there or one step later.
        steps = sorted({k + more for k in R + S for more in (0, 1) if k + more <= N})
        a = {k: at(full, A + k * C) for k in steps}
        saved = (a[k] - at(part, A + k * C) for k in reversed(steps))
        M = dict(zip(reversed(steps), accumulate(saved, max), strict=True))
        u = {0: M[0]}
        for before, k in pairwise(steps):
            u[k] = max(M[k], u[before] - (at(full, A + (k - 1) * C + r) - a[k]))
        v = {k: a[k] - u[k] for k in steps}
        v[N + 1] = min(v[steps[-1]], part[gamma], full[gamma] - u[steps[-1]])
        return [u[k] for k in R], [v[k] for k in S]
