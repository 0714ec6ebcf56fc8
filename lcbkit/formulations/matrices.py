"""A model as HiGHS takes it, with the options that suit it."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from ..base.quantities import Array

Option = str | float | bool
Options = dict[str, Option]

SIMPLEX_ROWS = 4_000  # past this, interior point is the faster
TINY_COLUMNS = 50  # up to here, a MIP is solved sooner without these heuristics
HEURISTICS = ("feasibility_jump", "rens", "rins", "root_reduced_cost")


class Matrices(NamedTuple):
    """Minimise costs · v, with row_lower ≤ matrix v ≤ row_upper and lower ≤ v ≤ upper."""

    costs: Array
    matrix: sparse.sparray
    row_lower: ArrayLike
    row_upper: ArrayLike
    lower: ArrayLike = 0
    upper: ArrayLike = np.inf
    integer: ArrayLike = False

    def scaled(self) -> tuple["Matrices", Array]:
        """The same model, with a factor on each row whose coefficients are all small or all large.

        HiGHS's tolerances are absolute, so it would take y = 0 to meet 1e-7 y ≥ 1e-7.
        """
        matrix = sparse.csc_array(self.matrix, dtype=float, copy=True)
        matrix.eliminate_zeros()
        largest, smallest = np.zeros(matrix.shape[0]), np.full(matrix.shape[0], np.inf)
        np.maximum.at(largest, matrix.indices, np.abs(matrix.data))
        np.minimum.at(smallest, matrix.indices, np.abs(matrix.data))
        factors = 1 / np.where(largest > 0, np.clip(1, smallest, largest), 1)
        matrix.data *= factors[matrix.indices]
        low, high = (factors * np.asarray(side) for side in (self.row_lower, self.row_upper))
        return self._replace(matrix=matrix, row_lower=low, row_upper=high), factors

    def job(self, options: Options) -> dict[str, Any]:
        """What the worker needs, under HiGHS's own names."""
        matrix = sparse.csc_array(self.matrix)
        rows, columns = matrix.shape
        lp = {
            "num_row": rows,
            "num_col": columns,
            "col_cost": np.full(columns, self.costs, float),
            "col_lower": np.full(columns, self.lower, float),
            "col_upper": np.full(columns, self.upper, float),
            "row_lower": np.full(rows, self.row_lower, float),
            "row_upper": np.full(rows, self.row_upper, float),
        }
        return {
            "lp": lp,
            "matrix": (matrix.indptr, matrix.indices, matrix.data.astype(float)),
            "integer": np.full(columns, self.integer, bool),
            "options": _options(self) | options,
        }


def _options(model: Matrices) -> Options:
    rows, columns = model.matrix.shape
    if not np.any(model.integer):  # interior point ends with a crossover, so both give a vertex
        return {"solver": "simplex" if rows < SIMPLEX_ROWS else "ipm"}
    options: Options = {"mip_rel_gap": 0.0, "mip_abs_gap": 0.0}  # HiGHS would settle for 1e-4
    if columns <= TINY_COLUMNS:
        options |= {f"mip_heuristic_run_{name}": False for name in HEURISTICS}
    return options
