"""Our HiGHS process as a custom solver of cvxpy, whose own call of HiGHS cannot be interrupted."""

from types import SimpleNamespace
from typing import Any

import cvxpy as cp
import numpy as np
from cvxpy.reductions.solution import Solution
from cvxpy.reductions.solvers.conic_solvers.conic_solver import ConicSolver
from cvxpy.reductions.solvers.conic_solvers.highs_conif import HIGHS
from scipy import sparse

from ..errors import InstanceError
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


def compiled(problem: cp.Problem, whose: str = "The model") -> tuple[Any, Any, Any]:
    """cvxpy's data, chain and inverse data. A missing number is named, after `whose`."""
    for parameter in problem.parameters():
        if parameter.value is None:
            raise InstanceError(f"{whose} has the Parameter {parameter.name()}, with no value.")
    for row in problem.constraints:
        for leaf in (*row.constants(), *row.parameters()):
            if np.isnan(leaf.value.data if sparse.issparse(leaf.value) else leaf.value).any():
                raise InstanceError(f"{whose} has a NaN in its row {row!s:.80}.")
    return problem.get_problem_data(SOLVER)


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
