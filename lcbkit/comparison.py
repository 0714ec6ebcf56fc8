"""Every method on one instance, side by side."""

import math
from collections.abc import Iterable
from functools import cached_property
from threading import Event
from typing import TYPE_CHECKING

from .algorithms.methods import FORMULATIONS, METHODS, is_exact
from .base.deadline import Deadline
from .errors import MethodError, SolveError, Status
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
    instance: Instance, known: Result, time_limit: float | None, stop: Event | None = None
) -> Result:
    """Complete an `unsolved` result. A refusal or a failure becomes its note."""
    deadline = Deadline(time_limit, stop=stop)
    try:
        objective, note = _objective(instance, known.method, deadline)
    except MethodError as error:
        return known.failed(str(error), error.status)
    except SolveError as error:
        return known._replace(time=deadline.elapsed).failed(str(error), error.status)
    return known._replace(objective=objective, time=deadline.elapsed, note=note)


def _objective(instance: Instance, method: str, deadline: Deadline) -> tuple[float, str]:
    if method == "relaxation":
        with deadline.paused():
            from .formulations.recovery import relaxation
        return relaxation(instance, deadline), ""
    plan = solve_within(instance, method, deadline)
    objective = plan.cost if plan.bound is None else plan.bound
    return objective, FRACTIONAL if plan.fractional_vertex else ""


def _usual_methods(instance: Instance) -> list[str]:
    exact = [method for method in METHODS if is_exact(instance, method)]
    if "sweep" in exact:
        exact.remove("grid")
    return ["relaxation", *exact]


def compare(
    instance: Instance, methods: Iterable[str] | None = None, *, time_limit: float | None = 60
) -> "pd.DataFrame":
    """A row for each method: its size as printed, its objective, and its time in seconds.

    By default: the MIP's relaxation and every exact method ("grid" only for a variant).
    `objective` is a true cost, and `paper_objective` adds K. The time limit is for each method.
    Loading libraries and starting HiGHS count toward no time, and no limit.
    """
    import pandas as pd

    if methods is None:
        methods = _usual_methods(instance)
    elif isinstance(methods, str):
        methods = [methods]
    results = [run(instance, unsolved(instance, method), time_limit) for method in methods]
    index = pd.Index([result.method for result in results], name="method")
    sizes = [result.size or (None, None, None) for result in results]
    table = pd.DataFrame(sizes, index=index, columns=Size._fields, dtype="Int64")
    table["objective"] = [result.objective for result in results]
    table["paper_objective"] = table["objective"] + instance.K
    table["time"] = [result.time for result in results]
    table["note"] = [result.note for result in results]
    return table
