"""A linear inequality in production x and batches y."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from ...base.quantities import Array, per_period
from ...base.text import number
from ...formulations.latex import linear
from ...instance import Instance

if TYPE_CHECKING:
    import cvxpy as cp

Witness = tuple[tuple[float, ...], tuple[int, ...]]  # a plan's x and y


@dataclass(frozen=True, repr=False)
class Inequality:
    """Σ x[t] x_t + Σ y[t] y_t ≥ rhs. A facet's `kind` is "trivial", "mixing" or "other".

    A facet from `separate_facet` has `witnesses`: affinely independent plans (x, y) that lie on
    it, one for each dimension of P. They take no part in comparisons.
    """

    x: tuple[float, ...]
    y: tuple[float, ...]
    rhs: float
    kind: str = "cut"
    witnesses: tuple[Witness, ...] = field(default=(), compare=False)

    def violation(self, x: ArrayLike, y: ArrayLike) -> float:
        """By how much a point falls short; zero or less if it satisfies the inequality."""
        return float(self.rhs - np.dot(self.x, x) - np.dot(self.y, y))

    def constraint(self, x: "cp.Expression", y: "cp.Expression") -> "cp.Constraint":
        """The cvxpy constraint, on a model's x and y."""
        return np.array(self.x, dtype=float) @ x + np.array(self.y, dtype=float) @ y >= self.rhs

    def _left(self, symbol: str, times: str) -> str:
        rows = (("x", self.x), ("y", self.y))
        terms = [(c, symbol.format(v, t)) for v, row in rows for t, c in enumerate(row, 1)]
        return linear(terms, times)

    @property
    def latex(self) -> str:
        return self._left("{}_{{{}}}", r"\,") + r" \geq " + linear([(self.rhs, "")])

    def __repr__(self) -> str:
        return f"{self._left('{}{}', ' ')} ≥ {number(self.rhs)}"

    def _repr_latex_(self) -> str:
        return f"${self.latex}$"


def as_point(instance: Instance, x: ArrayLike, y: ArrayLike) -> tuple[Array, Array]:
    """A user's x and y, checked, with a number for each period."""
    x, y = instance.in_order("x", x), instance.in_order("y", y)
    return per_period("x", x, instance.n, signed=True), per_period("y", y, instance.n, signed=True)
