"""Facets by projection: one cut against one solve of LP′, and a whole cutting-plane loop."""

from statistics import median
from time import perf_counter

import cvxpy as cp
import numpy as np

import lcbkit as lcb
from lcbkit.formulations import highs

from .measures import Measure
from .timing import Run, agree, standard


def cutting_loop(instance: lcb.Instance) -> tuple[Run, list[float]]:
    """The whole loop, which must end at the optimum, and the seconds of each of its cuts."""
    start, seconds = perf_counter(), list[float]()
    model, rows = lcb.formulate(instance, "mip", relax=True), list[cp.Constraint]()
    while True:
        bound = highs.run(cp.Problem(cp.Minimize(model.cost), model.constraints + rows))
        asked = perf_counter()
        cut = lcb.separate_facet(instance, np.asarray(model.x.value), np.asarray(model.y.value))
        if cut is None:
            whole = Run(perf_counter() - start, bound)
            agree(whole, Run(0, lcb.solve(instance).cost))
            return whole, seconds
        seconds.append(perf_counter() - asked)
        rows.append(cut.constraint(model.x, model.y))


def median_cut(seed: int) -> tuple[Run, ...]:
    whole, seconds = cutting_loop(lcb.random_instance(20, 10, seed))
    return agree(Run(median(seconds), whole.cost), standard("lp_prime", 20, 10, seed))


def loop_seconds(seed: int) -> float:
    return cutting_loop(lcb.random_instance(52, 10, seed))[0].seconds


MEASURES = {
    "facet": Measure("n = 20, C = 10: finding one facet / solving LP′", median_cut, "≤", 20),
    "facet_loop": Measure("n = 52, C = 10: a whole loop of facet cuts, in seconds", loop_seconds),
}
