"""The sweep: an exact dynamic program in O(n·m) time, with m ≤ min(n + 1, C).

A full batch is booked only when demand first needs it, at the best price so far. Booked stock
then stays below 2C and takes one of 2m values. States are indexed in order of stock: the low
layer [0, C), then the high layer [C, 2C). V holds the least cost of each. A period has two steps:

1. `make_batch`: perhaps make one batch, of any size.
2. `meet_demand`: book as many full batches as it takes, and pay for holding what is left.

They are (S1) and (S2) of docs/exactness.md.
"""

from dataclasses import dataclass

import numpy as np

from ..base.deadline import Deadline
from ..base.net_demand import ScaledInstance
from ..base.quantities import Array
from ..instance import Instance
from .checkpointing import backwards
from .scope import require, require_within

MAX_WORK = 2 * 10**9  # n·m
KEPT_STOCKS = 100_000  # periods with the same remainder share their stocks


def require_sweepable(u: ScaledInstance, who: str = "the sweep") -> None:
    advice = "Round demand and batch_size further, or shorten the horizon."
    require_within(u.n * u.m, MAX_WORK, "periods × remainders", who, advice)


class Sweep:
    """Periods count from 0 here. Their data are lists, whose items are quicker to read."""

    def __init__(self, u: ScaledInstance) -> None:
        self.n, self.m, self.C = u.n, u.m, u.C
        self.p, self.h = u.p.tolist(), u.h.tolist()
        self.f = [np.inf] * u.lead + u.f[u.lead :].tolist()  # no batch arrives in the lead time
        # Demand is `whole` batches and a rest, which the `short` lowest stocks cannot cover.
        self.whole = (u.d // u.C).tolist()
        self.short = (np.diff(u.position) % u.m).tolist()
        self.price, self.source = self._full_batch_prices()
        self.start = np.full(2 * u.m, np.inf)
        self.start[0] = 0
        self._position = u.position.tolist()
        self._levels = np.concatenate([u.residues + k * u.C for k in range(3)], dtype=float)
        self._stocks: dict[int, Array] = {}

    def _full_batch_prices(self) -> tuple[list[float], list[int]]:
        """ā_t, the cheapest full batch on hand in each period, and the period that makes it."""
        prices, sources = [], []
        price, source = np.inf, 0
        for t in range(self.n):
            fresh = self.C * self.p[t] + self.f[t]
            if fresh <= price:
                price, source = fresh, t
            prices.append(price)
            sources.append(source)
            price += self.C * self.h[t]
        return prices, sources

    def stocks(self, t: int) -> Array:
        """The 2m stocks that period t can start with."""
        i = self._position[t]
        if i not in self._stocks:
            if len(self._stocks) * self.m > KEPT_STOCKS:
                self._stocks.clear()
            self._stocks[i] = self._levels[i : i + 2 * self.m] - self._levels[i]
        return self._stocks[i]

    def make_batch(self, t: int, V: Array) -> tuple[Array, Array]:
        """From a low stock s to s′, with 0 ≤ s′ − s ≤ C, costs f + p (s′ − s).

        Returns g(s) = V(s) − p s over the low layer, and the new V.
        """
        m, p = self.m, self.p[t]
        g, made = V[:m], np.empty(2 * m)
        if p:
            worth = p * self.stocks(t)
            g = g - worth[:m]
        np.minimum.accumulate(g, out=made[:m])  # a low s′ comes from any s up to s′
        np.minimum.accumulate(g[::-1], out=made[m:][::-1])  # a high s′ from any s from s′ − C on
        if p:
            made += worth
        made += self.f[t]
        return g, np.minimum(made, V, out=made)

    def meet_demand(self, t: int, V: Array) -> Array:
        """V after step 2. All states pay alike for the `whole` batches, so V leaves those out."""
        m, short, price = self.m, self.short[t], self.price[t]
        after = np.empty(2 * m)
        after[: 2 * m - short] = V[short:]  # these cover the rest, and keep their order
        if short:  # the others book a batch, and end at the top of the low layer
            after[2 * m - short :] = np.inf
            top = after[m - short : m]
            np.minimum(top, V[:short] + price, out=top)
        if self.whole[t]:  # a high stock holds one of these batches already
            low, high = after[:m], after[m:]
            np.minimum(low, high - price, out=low)
            high[:] = np.inf
        after += self.h[t] * self.stocks(t + 1)
        return after

    def period(self, t: int, before: Array) -> tuple[tuple[Array, Array, Array], Array]:
        """Both steps: what the way back will need, and the next period's V."""
        g, made = self.make_batch(t, before)
        return (before, g, made), self.meet_demand(t, made)

    def undo_demand(self, t: int, state: int, made: Array) -> tuple[int, int]:
        """The state that best leads to `state` in step 2, and the full batches that it books.

        By (S2) there are two candidates, a low stock and the high one C above it. With C = 5 and
        a demand of 7, stock 1 is left by stock 3 with one batch, or by stock 8 with none.
        """
        m, whole, short, price = self.m, self.whole[t], self.short[t], self.price[t]
        low = (state + short) % m  # step 2 turned the order of the stocks by `short` places
        high = low + m
        if state >= m:  # only a high stock that books nothing can leave a high stock
            return high, 0
        if low < short:  # the low stock cannot cover the rest, so it books one batch more
            from_high = made[high] < made[low] + price
            return (high, whole) if from_high else (low, whole + 1)
        # The low stock covers the rest. The high one saves a whole batch, if demand has one.
        from_high = whole > 0 and made[high] - price < made[low]
        return (high, whole - 1) if from_high else (low, whole)

    def undo_batch(self, state: int, before: Array, g: Array, made: Array) -> int:
        """The state that best leads to `state` in step 1."""
        if made[state] == before[state]:
            return state
        first = max(state - self.m, 0)
        return first + int(g[first : state + 1].argmin())

    def production(self, deadline: Deadline) -> Array:
        """Optimal production, in whole units: the way back from stock 0 after the last period."""
        x, state = [0] * self.n, 0
        for t, (before, g, made) in backwards(self.n, self.start, self.period, deadline):
            middle, booked = self.undo_demand(t, state, made)
            state = self.undo_batch(middle, before, g, made)
            x[self.source[t]] += booked * self.C
            if state != middle:
                i = self._position[t]
                x[t] += int(self._levels[i + middle] - self._levels[i + state])
        return np.array(x, dtype=np.int64)


def sweep(instance: Instance, deadline: Deadline) -> Array:
    """Optimal production, in whole units."""
    require_sweepable(instance.units)
    return Sweep(instance.units).production(deadline)


@dataclass(frozen=True)
class SweepStep:
    """One period of the sweep, in the user's units and true costs (∞ for a state out of reach).

    `before` and `made` are the values of `stocks` before and after the optional batch; `after`
    is the value of `next_stocks` once demand is met, with full batches at `price`. `made_from` and
    `after_from` index each state's best predecessor; `path` holds the optimal plan's three states.
    """

    period: int
    stocks: Array
    before: Array
    made: Array
    next_stocks: Array
    after: Array
    price: float
    made_from: list[int]
    after_from: list[int]
    path: tuple[int, int, int]


def sweep_steps(instance: Instance) -> list[SweepStep]:
    """Every state of the sweep, for a small instance."""
    require(instance, "sweep_steps")
    u = instance.units
    require_within(u.n * u.m, 10**5, "periods × remainders", "sweep_steps")
    program, states = Sweep(u), range(2 * u.m)
    # What all states pay alike, and V therefore leaves out.
    booked = [k * price if k else 0 for k, price in zip(program.whole, program.price, strict=True)]
    paid = np.r_[0, np.cumsum(booked + u.h * u.opening)]
    steps, state = [], 0
    for t, (before, g, made) in backwards(u.n, program.start, program.period, Deadline()):
        made_from = [program.undo_batch(i, before, g, made) for i in states]
        after_from = [program.undo_demand(t, i, made)[0] for i in states]
        middle = after_from[state]
        step = SweepStep(
            period=t + 1,
            stocks=program.stocks(t) / u.scale,
            before=before + paid[t],
            made=made + paid[t],
            next_stocks=program.stocks(t + 1) / u.scale,
            after=program.meet_demand(t, made) + paid[t + 1],
            price=program.price[t],
            made_from=made_from,
            after_from=after_from,
            path=(made_from[middle], middle, state),
        )
        steps.append(step)
        state = made_from[middle]
    return steps[::-1]
