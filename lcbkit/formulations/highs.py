"""The one place that talks to the solver."""

import warnings
from typing import Any

import cvxpy as cp

from ..base.progress import Watch
from ..errors import SolveError

ADVICE = "Use the default method, which needs no solver."
SIMPLEX_ROWS = 4_000  # past this, interior point is the faster
TINY_COLUMNS = 50  # up to here, a MIP is solved sooner without these heuristics
HEURISTICS = ("feasibility_jump", "rens", "rins", "root_reduced_cost")


def run(problem: cp.Problem, watch: Watch | None = None) -> float:
    """Solve to a proven optimum with HiGHS, which returns a vertex, and return the value."""
    watch = watch or Watch()
    options: dict[str, Any] = {}
    try:
        # Compiling first leaves HiGHS only the time that is really left.
        data, chain, inverse = problem.get_problem_data(cp.HIGHS)
        if not problem.is_mixed_integer():
            # Interior point ends with a crossover, so both give a vertex.
            options["solver"] = "simplex" if data["A"].shape[0] < SIMPLEX_ROWS else "ipm"
        elif data["A"].shape[1] <= TINY_COLUMNS:
            options |= {f"mip_heuristic_run_{name}": False for name in HEURISTICS}
        # HiGHS would call a MIP optimal at a gap of 1e-4.
        options |= {"mip_rel_gap": 0.0, "mip_abs_gap": 0.0, "time_limit": watch.left()}
        result = chain.solve_via_data(problem, data, solver_opts={"highs_options": options})
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", UserWarning)  # the status is checked below
            problem.unpack_results(result, chain, inverse)
    except (cp.SolverError, ValueError) as error:
        raise SolveError(f"HiGHS failed on this model's numbers. {ADVICE}") from error
    if problem.status == cp.USER_LIMIT:
        raise watch.expired()
    if problem.status != cp.OPTIMAL:
        raise SolveError(f"HiGHS found no optimum: it reports the model as {problem.status}.")
    return float(problem.value)
