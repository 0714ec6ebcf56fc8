"""Is a formulation exact? For one demand, P's vertices and facets settle that for all costs."""

from collections.abc import Collection
from dataclasses import dataclass
from itertools import product
from math import gcd, inf
from typing import Any

import numpy as np

from ...algorithms.methods import FORMULATIONS, OwnRows, name_of, require_exact, title
from ...algorithms.scope import require, require_within
from ...base.deadline import Deadline, Progress
from ...base.quantities import Array
from ...base.text import count, html_text, listing, number
from ...errors import InstanceError, SolveError
from ...figures.overview import Drawn, draw_plans
from ...figures.style import Sheet
from ...formulations import highs
from ...formulations.build import formulate
from ...formulations.model import Model
from ...instance import Instance
from ...plan import Plan
from ...solving import solve
from .hull import facets, vertices
from .inequality import Inequality

MAX_PERIODS = 4  # with five, some small demands have too many vertices for `facets`
MAX_DEMANDS = 5_000
SEEN = 1e-3  # a difference of two costs that shows in a report
TOLERANCE = 1e-7  # as a share of a facet's right side


@dataclass(frozen=True, repr=False)
class Report:
    """What an audit found.

    The `counterexample` has costs that show the fault. That is a lost `plan`, which is its only
    optimum, or else a missed `facet`. The `figure` has the LP's solution beside the optimum.
    """

    sentence: str
    counterexample: Instance | None = None
    plan: Plan | None = None
    facet: Inequality | None = None
    figure: Sheet | None = None

    @property
    def valid(self) -> bool:
        """The rows cut off no vertex of P."""
        return self.plan is None

    @property
    def exact(self) -> bool:
        """They are valid, and every facet holds."""
        return self.counterexample is None

    def __bool__(self) -> bool:
        return self.exact

    def __repr__(self) -> str:
        return self.sentence

    def _repr_html_(self) -> str:
        picture = self.figure._repr_mimebundle_()[0]["text/html"] if self.figure else ""
        words = f"<p style='max-width:860px'>{html_text(self.sentence)}</p>"
        return f"<div class='lcb-figure'>{words}{picture}</div>"  # which scrolls into view whole


def audit(
    rows: OwnRows | str,
    periods: int = 3,
    batch_sizes: Collection[int] = (2, 3),
    *,
    instance: Instance | None = None,
    progress: Progress = True,
) -> Report:
    """Test a formulation for all costs, on every small demand or on that of one `instance`.

    `rows` is a name, or a function `rows(instance, x, y)` as for `formulate`. Its constraints may
    depend on the demand and C, but not on the costs. The audit tries each C in `batch_sizes`,
    with up to so many `periods` and 0 to C + 1 units in each. It reports the smallest demand that
    loses a plan, or else the smallest that misses a facet.
    Passing does not prove that the rows are exact for other demands.

    >>> audit(lambda instance, x, y: [], periods=1).facet
    y1 ≥ 1
    """
    if instance is None:
        cases, tried = _small_demands(periods, batch_sizes)
    else:
        require(instance, "audit")
        cases, tried = [instance], _demand(instance)
    name = name_of(rows) if callable(rows) else title(rows)
    function = rows if callable(rows) else _rows_of(rows, cases[0])
    deadline = Deadline(progress=progress)
    fault: tuple[Instance, Inequality | None] | None = None
    for k, case in enumerate(cases):
        deadline.tick(k / len(cases))
        # After a missed facet, only a lost plan can change the report.
        lost, missed = _faults(function, case, with_facets=fault is None)
        if lost:
            fault = _priced(case, _telling_costs(function, case, lost)), None
            tried = f"the first {k + 1:,} of {tried}" if k + 1 < len(cases) else tried
            break
        if missed:
            fault = _priced(case, np.r_[missed.x, missed.y]), missed
    deadline.finish()
    if fault:
        return _report(function, name, tried, *fault)
    caveat = "This does not prove that it is exact for other demands."
    return Report(f"{name} is exact for all costs on {tried}. {caveat}")


def _priced(instance: Instance, costs: Array) -> Instance:
    """With these costs of x and y. Σ x is fixed, so a constant can come off the unit costs."""
    p, f = np.split(costs, 2)
    return instance.replace(unit_cost=p - p.min(), batch_cost=f, holding_cost=0, about="")


def _telling_costs(rows: OwnRows, instance: Instance, cut: Inequality) -> Array:
    """Costs whose only optimum is the vertex of `cut`, and on which the LP has another value.

    Adding a facet through the vertex keeps it the only optimum. A value above it is preferred.
    """
    tries = [np.r_[cut.x, cut.y]]
    lost = solve(_priced(instance, tries[0]))
    point = np.r_[lost.production, lost.batches]
    sides = [np.r_[f.x, f.y] for f in facets(instance) if np.isclose(point @ (f.x + f.y), f.rhs)]
    tries += [tries[0] + weight * side for weight in (1, 3, 10) for side in sides]
    excess = _minima(formulate(instance, rows), [(c, 0, inf) for c in tries]) - tries @ point
    return tries[max(range(len(tries)), key=lambda k: (excess[k] > SEEN, excess[k] < -SEEN))]


def _rows_of(name: str, first: Instance) -> OwnRows:
    """One of the kit's formulations as a function. The MIP counts without its integrality."""
    name = "mip" if name == "relaxation" else name
    require_exact(first, name, FORMULATIONS)

    def rows(instance: Instance, x: Any, y: Any) -> list[Any]:
        model = formulate(instance, name, relax=True)
        return [*model.constraints, x == model.x, y == model.y]

    return rows


def _demand(instance: Instance) -> str:
    return f"the demand {listing(instance.demand, instance.n)} with C = {number(instance.C)}"


def _small_demands(periods: int, batch_sizes: Collection[int]) -> tuple[list[Instance], str]:
    """By length and then by total, with words for them. A common factor only changes the unit."""
    given = [periods, *batch_sizes] if isinstance(batch_sizes, Collection) else []
    if len(given) < 2 or not all(isinstance(k, int | np.integer) and k > 0 for k in given):
        raise InstanceError("periods takes a whole number from 1, and batch_sizes a list of them.")
    advice = "Take fewer periods or smaller batch sizes, or give one instance."
    require_within(periods, MAX_PERIODS, "periods", "audit", advice)
    sizes, lengths = sorted({*map(int, batch_sizes)}), range(1, periods + 1)
    total = sum((C + 2) ** n for C in sizes for n in lengths)
    require_within(total, MAX_DEMANDS, "demands", "audit", advice)
    demands = [(d, C) for n in lengths for C in sizes for d in product(range(C + 2), repeat=n)]
    demands = [(d, C) for d, C in demands if any(d) and gcd(C, *d) == 1]
    demands.sort(key=lambda case: (len(case[0]), sum(case[0])))
    rng = np.random.default_rng(0)  # so that rows which look at the costs do not pass by luck
    cases = [Instance(d, C, *rng.integers(1, 10, (3, len(d)))) for d, C in demands]
    which = f"up to {count(periods, 'period')}, 0 to C + 1 units in each"
    return cases, f"{len(cases):,} small demands ({which}, and C = {' or '.join(map(str, sizes))})"


def _faults(
    rows: OwnRows, instance: Instance, with_facets: bool
) -> tuple[Inequality | None, Inequality | None]:
    """An inequality that only a lost vertex is tight at, and a missed facet. Either may be None."""
    corners = list(vertices(instance))
    sides = [f for f in facets(instance) if f.kind != "trivial"] if with_facets else []
    # Hold (x, y) at each vertex. Then set them free, and minimise each facet's left side.
    cases: list[highs.Case] = [(0, point, point) for point, _ in corners]
    cases += [(facet.x + facet.y, 0, inf) for facet in sides]
    held, free = np.split(_minima(formulate(instance, rows), cases), [len(corners)])
    lost = (cut for (_, cut), value in zip(corners, held, strict=True) if value == inf)
    missed = (f for f, value in zip(sides, free, strict=True) if _below(value, f.rhs))
    return next(lost, None), next(missed, None)


def _minima(model: Model, cases: list[highs.Case]) -> Array:
    """Each case gives costs and bounds to x and y. The model is compiled once for them all."""
    lp = model.written()
    try:
        return highs.minima(lp.model, lp.columns(model.x, model.y), cases)
    except SolveError as error:
        raise SolveError(
            f"HiGHS cannot solve {model.formulation} for {_demand(model.instance)}. Check that "
            "no coefficient is huge or infinite."
        ) from error


def _below(value: float, optimum: float) -> bool:
    return value < optimum - TOLERANCE * max(1, abs(optimum))


def _report(
    rows: OwnRows, name: str, tried: str, instance: Instance, facet: Inequality | None
) -> Report:
    """Solve the counterexample afresh. Without a `facet`, its optimum is a lost plan."""
    best, model = solve(instance), formulate(instance, rows)
    point = np.r_[best.production, best.batches]
    costs = np.r_[instance.unit_cost, instance.batch_cost]
    held, value = _minima(model, [(0, point, point), (costs, 0, inf)])
    if not (_below(value, best.cost) if facet else held == inf):
        raise InstanceError(
            f"The rows of {name} depend on the costs: they fail on {_demand(instance)} under some "
            "costs, and not under others. An audit needs rows that use only the demand and C."
        )
    plans: dict[str, Drawn] = {}
    outcome = "has no solution"
    if value < inf:
        outcome = f"costs {number(round(model.solve(), 4))}"
        plans[f"The LP {outcome}"] = instance, np.asarray(model.x.value), np.asarray(model.y.value)
    whose = "The optimum" if facet else "The lost plan, the optimum,"
    plans[f"{whose} costs {number(best.cost)}"] = instance, best.production, best.batches
    x, y, p, f = (listing(part, instance.n) for part in np.split(np.r_[point, costs], 4))
    fault = f"is invalid. It cuts off the plan x = {x}, y = {y}"
    if facet:
        fault = f"is valid, but not exact. It misses the facet {facet!r}"
    sentence = (
        f"{name} {fault} of {_demand(instance)}. With the unit costs {p}, the batch costs {f} and "
        f"no holding cost, the optimum costs {number(best.cost)}, and the LP {outcome}. "
        f"The audit tried {tried}."
    )
    lost = None if facet else best
    return Report(sentence, instance, lost, facet, draw_plans(plans))
