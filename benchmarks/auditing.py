"""An audit of LP′ in plain cvxpy, against building and compiling the same models alone."""

from time import perf_counter
from typing import Any

import cvxpy as cp

import lcbkit as lcb
from lcbkit import paper
from lcbkit.formulations.cvxpy_solver import SOLVER

from .measures import Measure
from .timing import Run


def lp_prime(instance: lcb.Instance, x: cp.Expression, y: cp.Expression) -> list[Any]:
    problem = paper.lp_prime(instance)
    made, batches = paper.project(instance, problem)
    return [*problem.constraints, x == made, y >= batches]


def audit_against_compiling(seed: int) -> tuple[Run, ...]:
    """The two take turns at each demand, so that a busy machine slows both alike.

    An audit has nothing random in it, so each seed is only another run.
    """
    alone = []

    def rows(instance: lcb.Instance, x: cp.Expression, y: cp.Expression) -> list[Any]:
        start = perf_counter()
        model = lcb.formulate(instance, "mip", relax=True)
        constraints = model.constraints + lp_prime(instance, model.x, model.y)
        cp.Problem(cp.Minimize(model.cost), constraints).get_problem_data(SOLVER)
        alone.append(perf_counter() - start)
        return lp_prime(instance, x, y)

    start = perf_counter()
    if not lcb.audit(rows, progress=False).exact:
        raise SystemExit("LP′ failed its audit.")
    return Run(perf_counter() - start - sum(alone), 0), Run(sum(alone), 0)


MEASURES = {
    "audit": Measure(
        "211 demands: audit of LP′ / building and compiling", audit_against_compiling, "≤", 1.5
    )
}
