"""An instance as the algorithms and formulations see it: whole numbers, in the paper's symbols.

Opening stock, receipts, safety stock and whole batches only change cumulative demand, and
`netted` is the one place where they do.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from .quantities import Array, ceil_div, frozen


def netted(needed: Array, safety: Array, multiple: int, backlog: bool) -> Array:
    """D_0..D_n: the least that must have been made by each period.

    `needed` is cumulative demand less opening stock and receipts. Receipts can lower it, but what
    has been made cannot be unmade. So D is the largest need to date, safety stock included.

    >>> netted(np.array([4, -3, 5, 7]), np.array([2, 2, 2, 2]), 1, False)
    array([0, 6, 6, 7, 9])
    """
    D = np.maximum.accumulate(np.concatenate([[0], needed + safety]))
    if backlog:  # a later receipt may settle what is owed
        D = np.minimum(D, max(needed[-1], 0))
    return ceil_div(D, multiple) * multiple


@dataclass(frozen=True, eq=False)
class ScaledInstance:
    """Quantities counted in steps of 1/scale, and costs for one such step.

    `D[t]` is the net demand of periods 1..t, so `D[0]` is 0. In the other arrays, period t is at
    index t − 1. `opening` is the stock that is there whatever the plan. `C` is cut to the total
    demand plus one, which changes no plan and no remainder. No batch arrives in periods 1..`lead`.
    """

    scale: int
    C: int
    D: Array
    opening: Array
    f: Array
    p: Array
    h: Array
    lead: int = 0

    @property
    def n(self) -> int:
        return len(self.f)

    @cached_property
    def d(self) -> Array:
        return frozen(np.diff(self.D))

    @property
    def net_demand(self) -> Array:
        """d, in the user's own units."""
        return self.d / self.scale

    @property
    def open(self) -> Array:
        """For each period, whether a batch can arrive in it."""
        return np.arange(self.n) >= self.lead

    @cached_property
    def residues(self) -> Array:
        """The m distinct values of D_t mod C, sorted."""
        return frozen(np.unique(self.D % self.C))

    @cached_property
    def position(self) -> Array:
        """For t = 0..n, where D_t mod C stands among the residues."""
        return frozen(np.searchsorted(self.residues, self.D % self.C))

    @property
    def m(self) -> int:
        return len(self.residues)
