"""The sweep: an exact dynamic program in O(n·m) time, with m ≤ min(n + 1, C).

A full batch is booked only when demand first needs it, at the best price so far. Booked stock
then stays below 2C and takes one of 2m values. States are indexed in order of stock: the low
layer [0, C), then the high layer [C, 2C).
"""

from dataclasses import dataclass

import numpy as np

from ..base.progress import Watch
from ..base.quantities import Array
from ..errors import MethodError
from ..instance import Instance
from .methods import require_exact
from .replay import backwards

MAX_WORK = 2 * 10**9  # n·m


class _Sweep:
    """One period forward or back. Per-period data are lists: their items are quicker to read."""

    def __init__(self, instance: Instance) -> None:
        require_exact(instance, "sweep")
        u = instance.units
        if u.n * u.m > MAX_WORK:
            raise MethodError(
                f"The sweep would take n·m = {u.n:,} periods × {u.m:,} remainders, past its limit "
                f"of {MAX_WORK:,}. Round demand and batch_size further, or shorten the horizon."
            )
        self.m, self.C = u.m, u.C
        self.f, self.p, self.h = u.f.tolist(), u.p.tolist(), u.h.tolist()
        self.position = u.position.tolist()
        self.whole_batches = (u.d // u.C).tolist()
        self.shift = (np.diff(u.position) % u.m).tolist()  # the index of stock d_t mod C
        self.levels = np.concatenate([u.residues + k * u.C for k in range(3)]).astype(float)
        self.start = np.r_[0.0, np.full(2 * u.m - 1, np.inf)]
        # The cheapest full batch that is on hand in t, holding included, and when it is made.
        self.price: list[float] = []
        self.source: list[int] = []
        price, source = np.inf, 0
        for t in range(u.n):
            if (fresh := u.C * self.p[t] + self.f[t]) <= price:
                price, source = fresh, t
            self.price.append(price)
            self.source.append(source)
            price += u.C * self.h[t]

    def stocks(self, t: int) -> Array:
        """The 2m stocks at the end of period t."""
        i = self.position[t]
        return self.levels[i : i + 2 * self.m] - self.levels[i]

    def forward(self, t: int, before: Array) -> tuple[tuple[Array, Array, Array], Array]:
        m, shift, price = self.m, self.shift[t], self.price[t]
        # Step 1: perhaps one batch, of any size.
        worth = self.p[t] * self.stocks(t)
        g = before[:m] - worth[:m]
        made = np.empty(2 * m)
        np.minimum.accumulate(g, out=made[:m])
        np.minimum.accumulate(g[::-1], out=made[: m - 1 : -1])
        made += worth
        made += self.f[t]
        np.minimum(made, before, out=made)
        # Step 2: meet demand. Every state books ⌊d/C⌋ batches give or take one, so only the
        # difference is charged.
        after = np.empty(2 * m)
        after[: 2 * m - shift] = made[shift:]
        after[2 * m - shift :] = np.inf
        wrapped = after[m - shift : m]
        np.minimum(wrapped, made[:shift] + price, out=wrapped)
        if self.whole_batches[t]:
            np.minimum(after[:m], after[m:] - price, out=after[:m])
            after[m:] = np.inf
        after += self.h[t] * self.stocks(t + 1)
        return (before, g, made), after

    def undo_demand(self, t: int, state: int, made: Array) -> tuple[int, int]:
        """The state that best leads to `state` in step 2, and the full batches that it books."""
        m, whole, price = self.m, self.whole_batches[t], self.price[t]
        options = [
            (made[i] + extra * price, i, whole + extra)
            for extra in ((1, 0, -1) if state < m else (0,))
            if 0 <= (i := state + self.shift[t] - extra * m) < 2 * m and whole + extra >= 0
        ]
        return min(options, default=(0, 0, 0))[1:]

    def undo_batch(self, state: int, before: Array, g: Array, made: Array) -> int:
        """The state that best leads to `state` in step 1."""
        if made[state] == before[state]:
            return state
        first = max(state - self.m, 0)
        return first + int(g[first : state + 1].argmin())


def sweep(instance: Instance, watch: Watch) -> Array:
    """Optimal production, in whole units."""
    program = _Sweep(instance)
    x, state = [0] * instance.n, 0
    for t, record in backwards(instance.n, program.start, program.forward, watch):
        top, booked = program.undo_demand(t, state, record[2])
        state = program.undo_batch(top, *record)
        i = program.position[t]
        x[t] += int(program.levels[i + top] - program.levels[i + state])
        x[program.source[t]] += booked * program.C
    return np.array(x)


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
    program, u = _Sweep(instance), instance.units
    if u.n * u.m > 10**5:
        raise MethodError("sweep_steps keeps every state, and stops at n·m = 100,000. Use solve.")
    common = np.multiply(program.whole_batches, program.price) + u.h * u.opening
    paid = np.r_[0, np.cumsum(common)]
    steps, state = [], 0
    for t, record in backwards(u.n, program.start, program.forward, Watch()):
        states = range(2 * u.m)
        made_from = [program.undo_batch(i, *record) for i in states]
        after_from = [program.undo_demand(t, i, record[2])[0] for i in states]
        top = after_from[state]
        step = SweepStep(
            period=t + 1,
            stocks=program.stocks(t) / u.scale,
            before=record[0] + paid[t],
            made=record[2] + paid[t],
            next_stocks=program.stocks(t + 1) / u.scale,
            after=program.forward(t, record[0])[1] + paid[t + 1],
            price=program.price[t],
            made_from=made_from,
            after_from=after_from,
            path=(made_from[top], top, state),
        )
        steps.append(step)
        state = made_from[top]
    return steps[::-1]
