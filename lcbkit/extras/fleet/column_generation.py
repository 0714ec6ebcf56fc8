"""Column generation: a small LP mixes the plans found so far, and its duals are the next tolls."""

import math

import numpy as np
from scipy import sparse

from ...base.deadline import Deadline
from ...base.quantities import Array
from ...formulations import highs
from .items import Items

NOISE = 1e-12  # of the sums involved: what floating point may be out by


class RestrictedMaster:
    """The best production `x` so far with its `cost`, and the best `bound` with its `tolls`.

    Of the plans found, plan j belongs to item `owner[j]`, takes the batches `y[j]` and costs
    `costs[j]`. Their `weights` make a mixture that fits the fleet.
    """

    def __init__(self, items: Items, trucks: Array) -> None:
        self.items, self.trucks = items, trucks
        self.x = items.fill(items.latest(trucks))
        self.owner, self.weights = np.arange(items.count), np.ones(items.count)
        self.y, self.costs = items.batches(self.x), items.charges(self.x).sum(axis=1)
        self.known = {(i, y.tobytes()) for i, y in enumerate(self.y)}
        self.cost, self.bound = math.fsum(self.costs), -math.inf
        self.tolls, self.noise = np.zeros(items.n), 0.0

    def proven(self) -> float:
        """The bound, raised to the next amount that an optimal plan can cost."""
        if (grain := self.items.grain) and self.bound > -math.inf:
            return max(self.bound, math.ceil((self.bound - self.noise) / grain) * grain)
        return self.bound

    @property
    def is_optimal(self) -> bool:
        return self.cost - self.proven() <= self.noise

    def keep(self, x: Array) -> None:
        """Take this production if it fits the fleet and is the cheapest so far."""
        fits = (self.items.batches(x).sum(axis=0) <= self.trucks).all()
        if fits and (cost := math.fsum(self.items.charges(x).sum(axis=1))) < self.cost:
            self.x, self.cost = x, cost

    def offer(self, tolls: Array, deadline: Deadline) -> bool:
        """Sweep every item under these tolls, and say whether any plan is new."""
        x = self.items.cheapest(tolls, deadline)
        self.keep(x)
        y, charges = self.items.batches(x), self.items.charges(x)
        costs, wanted = charges.sum(axis=1), y.sum(axis=0)
        if (bound := math.fsum([*costs, *tolls * (wanted - self.trucks)])) > self.bound:
            self.bound, self.tolls = bound, tolls
            self.noise = NOISE * float(np.abs(charges).sum() + tolls @ wanted)
        keys = [(i, row.tobytes()) for i, row in enumerate(y)]
        new = np.flatnonzero([key not in self.known for key in keys])
        self.known.update(keys)
        self.owner, self.y = np.r_[self.owner, new], np.r_[self.y, y[new]]
        self.costs = np.r_[self.costs, costs[new]]
        self.weights = np.r_[self.weights, np.zeros(len(new))]
        return len(new) > 0

    def step(self, deadline: Deadline) -> bool:
        """One round. The LP's tolls swing widely, so first go only half way to them."""
        tolls = self.mix(deadline)
        return self.offer((tolls + self.tolls) / 2, deadline) or self.offer(tolls, deadline)

    def regrets(self) -> tuple[Array, Array]:
        """Each item's cheapest plan under the tolls, and how much more each plan pays."""
        paid = self.costs + self.y @ self.tolls
        order = np.lexsort((paid, self.owner))
        best = order[np.searchsorted(self.owner[order], np.arange(self.items.count))]
        return best, paid - paid[best[self.owner]]

    def mix(self, deadline: Deadline) -> Array:
        """Find the cheapest mixture that fits the fleet, and return the tolls that it suggests.

        The LP starts from the cheapest plans under the best tolls, and its columns are switches
        to other plans, and idle trucks. So it is sparse, and the simplex starts near its end.
        """
        n, count, y = self.items.n, self.items.count, self.y
        best, regret = self.regrets()
        others = np.delete(np.arange(len(regret)), best)
        owner = self.owner[others]
        change = sparse.csc_array((y[others] - y[best[owner]]).T)
        once = sparse.eye_array(count, format="csc")[:, owner]
        idle = self.trucks - y[best].sum(axis=0)
        costs = np.r_[regret[others], self.tolls]
        unit = money(costs)
        lp = highs.Matrices(
            costs / unit,
            sparse.block_array([[change, sparse.eye_array(n)], [once, None]]),
            np.r_[idle, np.full(count, -np.inf)],
            np.r_[idle, np.ones(count)],
            # The rows imply these bounds, but with them the simplex takes long steps.
            upper=np.r_[np.ones(len(others)), np.full(n, np.inf)],
        )
        answer = highs.solve(lp, deadline, solver="simplex", presolve="off")
        self.weights[others] = answer.values[:-n]
        self.weights[best] = 1 - once @ answer.values[:-n]
        tolls = self.tolls - unit * answer.duals[:n]
        return np.where(tolls > 1e-9 * unit, tolls, 0)

    def mixture(self) -> Array:
        """Each item's batches in the mixture, which may be fractions."""
        y, used = np.zeros(self.items.d.shape), np.flatnonzero(self.weights)
        np.add.at(y, self.owner[used], self.weights[used, None] * self.y[used])
        return y.round(6)


def money(costs: Array) -> float:
    """A unit that brings the largest cost near 2¹⁴, since HiGHS's tolerances are absolute."""
    return 2.0 ** (math.frexp(np.abs(costs).max())[1] - 14)
