"""A cvxpy problem as its author wrote it: the one reading for sizes, bounds, files and LaTeX.

What cvxpy itself hands to a solver has further variables and rows for each `cp.cumsum`.
"""

from collections.abc import Iterable
from math import prod
from operator import is_
from typing import Any, NamedTuple

import cvxpy as cp
import numpy as np
from cvxpy.constraints import Equality, Inequality, NonNeg, NonPos, Zero
from scipy import sparse

from ..algorithms.scope import require_within
from ..base.quantities import Array
from ..errors import InstanceError
from .cvxpy_solver import compiled, matrices
from .dimensions import MAX_PRINTED_NONZEROS, Size
from .matrices import Matrices


class Written(NamedTuple):
    """The `model`'s columns are the entries of `variables`, with those of the objective first.

    Its rows are entries of `constraints`: the equations, and then rows ≤.
    """

    model: Matrices
    variables: list[cp.Variable]
    constraints: list[cp.Constraint]
    constant: float  # of the objective

    @property
    def size(self) -> Size:
        rows, columns = self.model.matrix.shape
        return Size(int(columns), int(rows), int(self.model.matrix.count_nonzero()))

    def asking(self) -> tuple[Matrices, Array]:
        """The model without rows that ask for nothing, such as 0 ≤ 1 or x ≤ ∞, and those left."""
        matrix = sparse.csr_array(self.model.matrix)
        low, high = np.asarray(self.model.row_lower), np.asarray(self.model.row_upper)
        is_empty = (abs(matrix).sum(axis=1) == 0) & (low <= 0) & (high >= 0)
        left = np.flatnonzero(~is_empty & (high < np.inf))
        model = self.model._replace(matrix=matrix[left], row_lower=low[left], row_upper=high[left])
        return model, left

    def columns(self, *variables: Any) -> Array:
        owners = np.repeat([v.id for v in self.variables], [v.size for v in self.variables])
        return np.concatenate([np.flatnonzero(owners == v.id) for v in variables])


def flat(rows: Iterable[Any]) -> list[Any]:
    """Rows in nested lists, as one list. An empty sum >= 0 is a row too, and NumPy's is no bool."""
    return [
        bool(row) if isinstance(row, np.bool_) else row
        for part in rows
        for row in (flat(part) if isinstance(part, list | tuple) else [part])
    ]


def is_linear(row: Any) -> bool:
    return isinstance(row, Equality | Inequality | NonNeg | NonPos | Zero) and row.expr.is_affine()


def written(problem: cp.Problem, whose: str = "The model") -> Written:
    """Read a linear problem. `whose` begins the message of an error."""
    for row in problem.constraints:
        if not is_linear(row):
            raise InstanceError(f"{whose} has the row {row!s:.60}, which is not linear.")
    if not problem.objective.expr.is_affine():
        raise InstanceError(f"{whose} has an objective that is not linear.")
    done: dict[int, Any] = {}
    given = [problem.objective, *problem.constraints]
    parts = [_without_cumsum(part, done) for part in given]
    is_plain = all(map(is_, parts, given))  # then cvxpy may have compiled it before
    data, _, inverse = compiled(problem if is_plain else cp.Problem(parts[0], parts[1:]), whose)
    model, inner = matrices(data), data[cp.settings.PARAM_PROB]

    # cvxpy orders the variables as it meets them, which depends on how a row is spelt.
    priced = {v.id: k for k, v in enumerate(problem.objective.variables())}
    variables = sorted(inner.variables, key=lambda v: (priced.get(v.id, len(priced)), v.id))
    order = np.concatenate([inner.var_id_to_col[v.id] + np.arange(v.size) for v in variables])
    costs, lower, upper, integer = (
        np.broadcast_to(part, len(order))[order]
        for part in (model.costs, model.lower, model.upper, model.integer)
    )
    matrix = sparse.csc_array(model.matrix)[:, order]
    if np.isinf(matrix.data).any() or np.isneginf(data["b"]).any():
        raise InstanceError(f"{whose} has a row with an infinite number, which no plan can meet.")
    rows = sorted(problem.constraints, key=lambda row: not isinstance(row, Equality | Zero))
    model = Matrices(costs, matrix, model.row_lower, model.row_upper, lower, upper, integer)
    return Written(model, variables, rows, float(inverse[-1][cp.settings.OFFSET]))


def _without_cumsum(node: Any, done: dict[int, Any]) -> Any:
    """The row or expression with each `cp.cumsum` as a triangular matrix. Its parts are `done`."""
    if id(node) not in done:
        parts = [_without_cumsum(part, done) for part in node.args]
        if isinstance(node, cp.cumsum):
            done[id(node)] = _running_sums(parts[0], node.axis).reshape(node.shape, order="F")
        else:
            done[id(node)] = node if all(map(is_, parts, node.args)) else node.copy(parts)
    return done[id(node)]


def _running_sums(terms: Any, axis: Any) -> Any:
    if axis is None or not terms.ndim:
        terms, axis = terms.flatten(order="C"), 0
    length, before = terms.shape[axis], prod(terms.shape[:axis])
    entries = terms.size * (length + 1) // 2
    require_within(entries, MAX_PRINTED_NONZEROS, "nonzeros", "a cp.cumsum that is written out")
    along = sparse.kron(sparse.csc_array(np.tri(length, dtype=bool)), sparse.eye_array(before))
    sums = sparse.kron(sparse.eye_array(terms.size // (length * before)), along, format="csc")
    return sums @ terms.flatten(order="F")
