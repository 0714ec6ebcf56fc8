"""Solving and writing models with HiGHS."""

from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..base.deadline import Deadline
from ..base.quantities import Array
from ..errors import InstanceError, SolveError
from . import highs_process
from .highs_process import ADVICE
from .matrices import Matrices, Option, Options

if TYPE_CHECKING:
    import cvxpy as cp

NO_SPARE = "A model ends with no spare stock: to keep some, give the instance a safety_stock."
NO_OPTIMUM = {
    "kInfeasible": f"infeasible. {NO_SPARE}",
    "kUnbounded": "unbounded.",
    "kUnboundedOrInfeasible": f"infeasible or unbounded. {NO_SPARE}",
}
KEPT_NONZEROS = 200_000  # after a larger model the process ends, to hand its memory back

Case = tuple[ArrayLike, ArrayLike, ArrayLike]  # some columns' costs, lower and upper bounds


class Solution(NamedTuple):
    """Only a MIP that ran out of time is not `optimal`."""

    values: Array
    duals: Array
    objective: float
    bound: float
    optimal: bool


def solve(model: Matrices, deadline: Deadline | None = None, **options: Option) -> Solution:
    """Solve the model, with any further `options` for HiGHS."""
    deadline, mip = deadline or Deadline(), bool(np.any(model.integer))
    said = _solved(model, options, deadline)
    cut_short = mip and said["status"] == "kTimeLimit" and said["feasible"]
    if not cut_short:
        _require_optimum(said["status"], deadline)
    bound = said["mip_bound"] if mip else said["objective"]
    return Solution(said["values"], said["duals"], said["objective"], bound, not cut_short)


def run(problem: "cp.Problem", deadline: Deadline | None = None) -> float:
    """Solve a cvxpy problem to a proven optimum, at a vertex, and return the value."""
    import cvxpy as cp

    from .cvxpy_solver import compiled, matrices

    deadline = deadline or Deadline()
    try:
        data, chain, inverse = compiled(problem)
        said = _solved(matrices(data), {}, deadline)
        if said["status"] == "kUnboundedOrInfeasible":  # as below, without cvxpy's warning
            problem.unpack(chain.invert(said, inverse))
        elif said["status"] in ("kOptimal", *NO_OPTIMUM):
            problem.unpack_results(said, chain, inverse)
            problem.solver_stats.solver_name = cp.HIGHS  # which a custom solver may not call itself
    except InstanceError:
        raise
    except (cp.SolverError, ValueError) as error:
        raise SolveError(f"cvxpy could not hand the model to HiGHS: {error} {ADVICE}") from error
    _require_optimum(said["status"], deadline)
    return float(problem.value)


def minima(model: Matrices, columns: Array, cases: list[Case]) -> Array:
    """An LP's least value in each case, or infinity where it is infeasible. None may be unbounded.

    Each solve starts from the last one's basis, so many cost little more than one.
    """
    model = model._replace(costs=0 * model.costs).scaled()[0]
    job = model.job({"solver": "simplex", "presolve": "off"})
    said = _ask(job | {"columns": columns, "cases": cases}, deadline := Deadline())
    _require_optimum(said["status"], deadline)
    return np.array(said["minima"])


def as_text(model: Matrices, columns: list[str], rows: list[str], form: str) -> str:
    """The model with these names, as HiGHS writes it in the format "lp" or "mps"."""
    job = model.job({})
    job["lp"] |= {"col_names": columns, "row_names": rows, "model_name": "lcbkit"}
    if np.abs(model.costs).max() >= 1e20:  # which HiGHS would write as infinite
        raise SolveError("A cost of 1e20 or more cannot be written. Count money in larger units.")
    said = _ask(job | {"write": form}, Deadline())
    if said["status"] == "kModelError":
        raise SolveError("The model's numbers are too large for HiGHS to write.")
    # It does not report a full disk, but the file then lacks its last line.
    if said["status"] == "kError" or not said["text"].rstrip().endswith(("end", "ENDATA")):
        raise SolveError("HiGHS could not write the model. Is the temporary folder full?")
    return said["text"]


def _require_optimum(status: str, deadline: Deadline) -> None:
    if status == "kTimeLimit":
        raise deadline.expired()
    if status in NO_OPTIMUM:
        raise SolveError(f"HiGHS found no optimum: it reports the model as {NO_OPTIMUM[status]}")
    if status != "kOptimal":
        how = "ran out of memory" if status == "kMemoryLimit" else "failed on this model's numbers"
        raise SolveError(f"HiGHS {how}. {ADVICE}")


def _solved(model: Matrices, options: Options, deadline: Deadline) -> dict[str, Any]:
    scaled, factors = model.scaled()
    said = _ask(scaled.job(options), deadline)
    if len(said.get("duals", ())) == len(factors):  # a failed solve has none
        said["duals"] = said["duals"] * factors
    deadline.solver_time += said.get("seconds", 0)
    return said


def _ask(job: dict[str, Any], deadline: Deadline) -> dict[str, Any]:
    """HiGHS's answer. Whatever ends the wait for it ends HiGHS too."""
    deadline.left()
    with deadline.paused():
        process = highs_process.take()
    try:
        said = process.ask(job, deadline)
    except BaseException:
        process.end()
        raise
    if len(job["matrix"][2]) <= KEPT_NONZEROS:
        highs_process.give_back(process)
    else:
        process.end()
    return said
