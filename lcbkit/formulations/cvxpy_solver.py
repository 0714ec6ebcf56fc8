"""Our HiGHS process as a custom solver of cvxpy, whose own call of HiGHS cannot be interrupted."""

from types import SimpleNamespace
from typing import Any, NamedTuple

import cvxpy as cp
import numpy as np
from cvxpy.reductions.solution import Solution
from cvxpy.reductions.solvers.conic_solvers.conic_solver import ConicSolver
from cvxpy.reductions.solvers.conic_solvers.highs_conif import HIGHS

from ..base.quantities import Array
from .matrices import Matrices

ITERATIONS = [f"{kind}_iteration_count" for kind in ("simplex", "ipm", "crossover")]


class _Solver(HIGHS):
    """It compiles a problem as for HiGHS, and takes the answer of `highs_worker` back."""

    def name(self) -> str:
        return "LCBKIT_HIGHS"

    def invert(self, said: dict[str, Any], inverse_data: Any) -> Solution:
        equations = sum(row.size for row in inverse_data[self.EQ_CONSTR])
        answer = {
            "status": self.STATUS_MAP[said["status"]],
            "value": said["objective"],
            "primal": said["values"],
            "eq_dual": -said["duals"][:equations],
            "ineq_dual": -said["duals"][equations:],
        }
        solution = ConicSolver.invert(self, answer, inverse_data)
        solution.attr = {
            cp.settings.SOLVE_TIME: said["seconds"],
            cp.settings.NUM_ITERS: sum(max(said["info"][name], 0) for name in ITERATIONS),
            cp.settings.EXTRA_STATS: SimpleNamespace(**said["info"]),
        }
        if said["mip"]:
            solution.dual_vars = None
        return solution


SOLVER: Any = _Solver()  # cvxpy's annotations name only its own solvers


class Compiled(NamedTuple):
    """A problem's matrices, its variables from left to right, and their first columns by id."""

    model: Matrices
    variables: list[cp.Variable]
    first: dict[int, int]

    def columns(self, *variables: Any) -> Array:
        return np.concatenate([self.first[v.id] + np.arange(v.size) for v in variables])


def compiled(problem: cp.Problem) -> Compiled:
    data: Any = problem.get_problem_data(SOLVER)[0]
    inner = data[cp.settings.PARAM_PROB]
    first = inner.var_id_to_col
    return Compiled(matrices(data), sorted(inner.variables, key=lambda v: first[v.id]), first)


def matrices(data: dict[str, Any]) -> Matrices:
    """From what cvxpy compiles: the equations first, then rows ≤."""
    right, columns = data["b"], np.arange(len(data["c"]))
    is_equation = np.arange(len(right)) < data["dims"].zero
    binary = np.isin(columns, data["bool_vars_idx"])
    lower = -np.inf if data["lower_bounds"] is None else data["lower_bounds"]
    upper = np.inf if data["upper_bounds"] is None else data["upper_bounds"]
    return Matrices(
        costs=data["c"],
        matrix=data["A"],
        row_lower=np.where(is_equation, right, -np.inf),
        row_upper=right,
        lower=np.where(binary, np.maximum(lower, 0), lower),
        upper=np.where(binary, np.minimum(upper, 1), upper),
        integer=binary | np.isin(columns, data["int_vars_idx"]),
    )
