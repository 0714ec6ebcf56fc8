"""Every method on one instance, side by side."""

import math
from collections.abc import Iterable
from functools import cached_property
from threading import Event
from typing import TYPE_CHECKING

import numpy as np

from .algorithms.methods import FORMULATIONS, METHODS, OwnRows, default_method, is_exact, name_of
from .base.deadline import Deadline
from .errors import MethodError, SolveError, Status, TimeLimitError
from .formulations.sizes import Size, size
from .instance import Instance
from .result_tuple import ResultTuple
from .solving import solve_within

if TYPE_CHECKING:
    import pandas as pd

COUNTED_WORK = 10**7  # n·m; past it, counting nonzeros is no longer instant
FRACTIONAL = "fractional vertex"


class Result(ResultTuple):
    """A `method`, its `size`, its optimal true cost as `objective`, its `time`, and a `note`.

    If it found no optimum, the objective is NaN. The note then says why, and so does `status`.
    """

    bound = best = math.nan  # how far a MIP got within its time limit

    @cached_property
    def status(self) -> Status:
        """The outcome, for code to act on. `failed` sets any other than these two."""
        return "unsolved" if math.isnan(self.objective) else "optimal"

    @property
    def fractional_vertex(self) -> bool:
        """Whether the LP's own solution was fractional."""
        return self.note == FRACTIONAL

    def failed(self, note: str, status: Status) -> "Result":
        result = self._replace(note=note)
        result.status = status
        return result


def unsolved(instance: Instance, method: str) -> Result:
    """What can be said of a method without running it."""
    formulation = "mip" if method == "relaxation" else method
    counted = formulation in FORMULATIONS and is_exact(instance, formulation)
    if counted and instance.n * instance.units.m <= COUNTED_WORK:
        return Result(method, size(instance, formulation))
    return Result(method)


def run(
    instance: Instance,
    known: Result,
    time_limit: float | None,
    stop: Event | None = None,
    rows: OwnRows | None = None,
) -> Result:
    """Complete an `unsolved` result, or one for `rows`. A refusal or a failure becomes its note."""
    deadline, note = Deadline(time_limit, stop=stop), ""
    try:
        if rows is not None or known.method == "relaxation":
            with deadline.paused():
                from .formulations import build, highs
            model = build.formulate(instance, rows or "mip", relax=True)
            known = known._replace(size=model.size) if rows else known
            objective = highs.run(model.problem, deadline)
        else:
            plan = solve_within(instance, known.method, deadline)
            objective = plan.cost if plan.bound is None else plan.bound
            note = FRACTIONAL if plan.fractional_vertex else ""
    except MethodError as error:
        return known.failed(str(error), error.status)
    except SolveError as error:
        result = known._replace(time=deadline.elapsed).failed(str(error), error.status)
        if isinstance(error, TimeLimitError):
            result.bound, result.best = error.bound, error.best
        return result
    return known._replace(objective=objective, time=deadline.elapsed, note=note)


def _usual_methods(instance: Instance) -> list[str]:
    exact = [method for method in METHODS if is_exact(instance, method)]
    if "sweep" in exact:
        exact.remove("grid")
    return ["relaxation", *exact]


def compare(
    instance: Instance,
    methods: Iterable[str | OwnRows] | OwnRows | None = None,
    *,
    time_limit: float | None = 60,
    gaps: bool = False,
) -> "pd.DataFrame":
    """A row for each method: its size as printed, its objective, and its time in seconds.

    By default: the MIP's relaxation and every exact method ("grid" only for a variant). A method
    may also be a function `rows(instance, x, y)`, as for `formulate`.
    `objective` is a true cost, and `paper_objective` adds K. The time limit is for each method.
    Loading libraries and starting HiGHS count toward no time, and no limit.

    `gaps` adds each method's lower `bound`, and `gap_closed`: how far that is on the way from the
    relaxation (0) to the optimum (1), or NaN if those two are equal. A MIP that meets the time
    limit then has its bound so far, and as its objective the cost of its best plan.
    """
    import pandas as pd

    def result_of(method: str | OwnRows) -> Result:
        if callable(method):
            return run(instance, Result(name_of(method)), time_limit, rows=method)
        return run(instance, unsolved(instance, method), time_limit)

    if methods is None:
        methods = _usual_methods(instance)
    methods = [methods] if isinstance(methods, str) or callable(methods) else list(methods)
    results = [result_of(method) for method in methods]
    index = pd.Index([result.method for result in results], name="method")
    sizes = [result.size or (None, None, None) for result in results]
    table = pd.DataFrame(sizes, index=index, columns=Size._fields, dtype="Int64")
    table["objective"] = [result.objective for result in results]
    if gaps:
        weakest, optimum = (
            (results[methods.index(end)] if end in methods else result_of(end)).objective
            for end in ("relaxation", default_method(instance))
        )
        gap = math.nan if math.isclose(weakest, optimum) else optimum - weakest
        # Of each pair one is NaN, and `fmin` takes the other.
        table["bound"] = np.fmin(table["objective"], [result.bound for result in results])
        table["objective"] = np.fmin(table["objective"], [result.best for result in results])
        table["gap_closed"] = ((table["bound"] - weakest) / gap).round(9) + 0.0  # and no −0
    table.insert(4, "paper_objective", table["objective"] + instance.K)
    table["time"] = [result.time for result in results]
    table["note"] = [result.note for result in results]
    return table
