"""Timing one call, and checking that rivals agree."""

import gc
import math
from collections.abc import Callable
from functools import cache
from statistics import median
from time import perf_counter
from typing import NamedTuple

import lcbkit as lcb


class Run(NamedTuple):
    seconds: float
    cost: float


def timed(solve: Callable[[], float]) -> Run:
    """The median of up to nine runs, as many as start within two seconds."""
    times: list[float] = []
    while len(times) < 9 and sum(times) < 2:
        gc.collect()
        start = perf_counter()
        cost = solve()
        times.append(perf_counter() - start)
    return Run(median(times), cost)


def solved(instance: Callable[[], lcb.Instance], method: str) -> Run:
    """The instance is made anew each time, so that nothing it caches is left out of the time."""
    return timed(lambda: lcb.solve(instance(), method, progress=False).cost)


@cache
def standard(method: str, n: int, C: int, seed: int) -> Run:
    return solved(lambda: lcb.random_instance(n, C, seed), method)


def agree(*runs: Run) -> tuple[Run, ...]:
    if not all(math.isclose(run.cost, runs[0].cost, rel_tol=1e-7) for run in runs):
        raise SystemExit(f"The optima disagree: {[run.cost for run in runs]}")
    return runs
