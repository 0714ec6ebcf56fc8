"""An instance as the algorithms and formulations see it: whole numbers, in the paper's symbols."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from .quantities import Array, frozen


@dataclass(frozen=True, eq=False)
class Units:
    """Quantities counted in steps of 1/scale, and costs for one such step.

    `D[t]` is the demand of periods 1..t that the opening stock does not cover, so `D[0]` is 0.
    In the other arrays, period t is at index t − 1. `opening` is what is left of the opening
    stock. `C` is cut to the total demand plus one, which changes no plan and no remainder.
    """

    scale: int
    C: int
    D: Array
    opening: Array
    f: Array
    p: Array
    h: Array

    @property
    def n(self) -> int:
        return len(self.f)

    @cached_property
    def d(self) -> Array:
        return frozen(np.diff(self.D))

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
