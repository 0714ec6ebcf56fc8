"""Every method on one instance, side by side."""

import math
from collections.abc import Iterable, Mapping
from contextlib import suppress
from functools import cached_property
from threading import Event
from typing import TYPE_CHECKING

import numpy as np

from .algorithms.methods import FORMULATIONS, METHODS, OwnRows, is_exact, name_of
from .base.deadline import Deadline
from .base.text import number
from .errors import MethodError, SolveError, Status, TimeLimitError, TooLargeError
from .formulations.sizes import Size, size
from .instance import Instance
from .result_tuple import ResultTuple
from .solving import solve_within

if TYPE_CHECKING:
    import pandas as pd

COUNTED_WORK = 10**7  # n·m; past it, counting nonzeros is no longer instant
NOISE = 1e-8  # as a share of the optimum; a smaller difference is rounding
FRACTIONAL = "fractional vertex"


class Result(ResultTuple):
    """A `method`, its `size`, its optimal true cost as `objective`, its `time`, and a `note`.

    If it found no optimum, the objective is NaN. The note then says why, and so does `status`.
    """

    bound = best = math.nan  # how far a MIP got within its time limit
    solver_time = math.nan  # HiGHS's part of `time`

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
    printed: bool = False,
) -> Result:
    """Complete an `unsolved` result, or one for `rows`. A refusal or a failure becomes its note."""
    deadline, note = Deadline(time_limit, stop=stop), ""
    try:
        if rows or known.method == "relaxation" or (printed and known.method in FORMULATIONS):
            with deadline.paused():
                from .formulations import build, highs
            relax = known.method == "relaxation"
            name = rows or ("mip" if relax else known.method)
            model = build.formulate(instance, name, relax=relax, printed=printed)
            try:
                lp = model.written()
            except TooLargeError as error:
                objective = highs.run(model.problem, deadline)
                note = f"{error} So it is solved as cvxpy compiles it."
            else:
                known = known._replace(size=lp.size) if rows else known
                best = highs.solve(lp.model, deadline)
                if not best.optimal:
                    raise deadline.expired(best.bound, best.objective)
                objective = best.objective - getattr(model, "K", 0)  # a printed LP leaves K out
        else:
            plan = solve_within(instance, known.method, deadline)
            objective = plan.cost if plan.bound is None else plan.bound
            note = FRACTIONAL if plan.fractional_vertex else ""
        result = known._replace(objective=objective, time=deadline.elapsed, note=note)
    except MethodError as error:
        return known.failed(str(error), error.status)
    except SolveError as error:
        result = known._replace(time=deadline.elapsed).failed(str(error), error.status)
        if isinstance(error, TimeLimitError):
            result.bound, result.best = error.bound, error.best
    result.solver_time = deadline.solver_time
    return result


def _usual_methods(instance: Instance) -> list[str]:
    exact = [method for method in METHODS if is_exact(instance, method)]
    if "sweep" in exact:
        exact.remove("grid")
    return ["relaxation", *exact]


def compare(
    instance: Instance,
    methods: Mapping[str, str | OwnRows] | Iterable[str | OwnRows] | OwnRows | None = None,
    *,
    time_limit: float | None = 60,
    gaps: bool = False,
    printed: bool = False,
    times: bool = False,
) -> "pd.DataFrame":
    """A row for each method: its size as printed, its objective, and its time in seconds.

    By default: the MIP's relaxation and every exact method ("grid" only for a variant). A method
    may also be a function `rows(instance, x, y)`, as for `formulate`, and a dict gives the methods
    names of your own. `objective` is a true cost, and `paper_objective` adds K.

    The default table compares the printed models by size, and the kit's fastest forms of them by
    time. With `printed`, the model that is counted is also the one that is solved, as a function's
    always is. `time` includes building the model, which for a function is mostly cvxpy's work.
    `times` adds `solver_time`, which is HiGHS's part. The time limit is for each method.
    Loading libraries and starting HiGHS count toward no time, and no limit.

    `gaps` adds each method's lower `bound`, and `gap_closed`: how far that is on the way from the
    relaxation (0) to the optimum (1). It is NaN if those two are equal, or the bound is above the
    optimum. A MIP that meets the time limit then has its bound so far, and as its objective the
    cost of its best plan.
    """
    import pandas as pd

    def result_of(method: str | OwnRows) -> Result:
        if callable(method):
            return run(instance, Result(name_of(method)), time_limit, rows=method)
        return run(instance, unsolved(instance, method), time_limit, printed=printed)

    if methods is None:
        methods = _usual_methods(instance)
    given = [methods] if isinstance(methods, str) or callable(methods) else list(methods)
    chosen = list(methods.values()) if isinstance(methods, Mapping) else given
    results = [result_of(method) for method in chosen]
    index = pd.Index([name_of(name) for name in given], name="method")
    sizes = [result.size or (None, None, None) for result in results]
    table = pd.DataFrame(sizes, index=index, columns=Size._fields, dtype="Int64")
    table["objective"] = values = np.array([result.objective for result in results])

    optimum, noise = math.nan, 0.0
    if gaps or printed or any(map(callable, chosen)):
        with suppress(SolveError):
            plan = solve_within(instance, None, Deadline(time_limit))
            optimum, noise = plan.cost, NOISE * np.abs(plan.period_costs).sum() + 1e-12
    above = values > optimum + noise
    if gaps:
        is_there = "relaxation" in chosen
        weakest = results[chosen.index("relaxation")] if is_there else result_of("relaxation")
        gap = optimum - weakest.objective
        # Of each pair one is NaN, and `fmin` takes the other.
        table["bound"] = np.fmin(values, [result.bound for result in results])
        table["objective"] = np.fmin(values, [result.best for result in results])
        shares = (table["bound"] - weakest.objective) / (gap if gap > noise else math.nan)
        table["gap_closed"] = shares.mask(above).round(9) + 0.0  # and no −0
    table.insert(4, "paper_objective", table["objective"] + instance.K)
    table["time"] = [result.time for result in results]
    if times:
        table["solver_time"] = [result.solver_time for result in results]
    notes = [result.note for result in results]
    for k, method in enumerate(chosen):
        if above[k]:
            notes[k] = f"Its value is above the optimum, {number(optimum)}: the rows are invalid."
        elif printed and method in FORMULATIONS and values[k] < optimum - noise:
            notes[k] = f"As printed, its value is below the optimum, {number(optimum)}."
    table["note"] = notes
    return table
