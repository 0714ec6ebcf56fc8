"""From a formulation's own solution to a whole, feasible, optimal plan."""

import numpy as np

from ..base.deadline import Deadline
from ..base.quantities import Array
from ..base.text import number
from ..errors import InstanceError, SolveError
from ..instance import Instance
from ..plan import Plan
from . import highs
from .build import build_program, formulate
from .program import Program

WHOLE = 1e-6


def solve_formulation(instance: Instance, method: str, deadline: Deadline) -> Plan:
    scale, fractional, proven = instance.units.scale, False, True
    if method == "mip":
        x, bound, proven = _solve_mip(instance, deadline)
    else:
        program = build_program(instance, method, deadline=deadline)
        x, bound, fractional = _solve_lp(program, deadline)

    cause = f"HiGHS's tolerances are too coarse for method '{method}' here"
    try:
        plan = Plan(instance, x / scale, method=method, bound=bound, fractional_vertex=fractional)
    except InstanceError as error:
        raise SolveError(f"{cause}. Its plan is infeasible: {error} {highs.ADVICE}") from None
    if not proven:
        raise deadline.expired(bound, plan.cost)
    if abs(plan.cost - bound) > 1e-6 * max(1, np.abs(plan.period_costs).sum()):
        raise SolveError(
            f"{cause}: its optimum is {number(bound)}, but its plan costs {number(plan.cost)}. "
            + highs.ADVICE
        )
    return plan


def _solve_mip(instance: Instance, deadline: Deadline) -> tuple[Array, float, bool]:
    """Production in whole units, a bound on the true cost, and whether that is the optimum."""
    model = formulate(instance, "mip")
    mip = model.written()
    best = highs.solve(mip.model, deadline)
    # For fixed y, x is a flow: rounding its running total at any one threshold keeps it
    # feasible and optimal. This threshold is far from the halves and thirds that occur.
    made = best.values[mip.columns(model.x)].cumsum() * instance.units.scale
    x = np.diff(np.floor(made + 0.382), prepend=0)
    return x, best.objective if best.optimal else best.bound, best.optimal


def _solve_lp(program: Program, deadline: Deadline) -> tuple[Array, float, bool]:
    """Production in whole units, the LP's true optimal cost, and whether it was fractional."""
    costs = program.objective()
    useful = program.undominated(costs)
    matrix, low, high = program.stacked()

    def over(columns: Array, integer: bool) -> tuple[Array, Array]:
        """Optimal values, and the duals, with the other columns held at zero."""
        part = highs.Matrices(costs[columns], matrix[:, columns], low, high, integer=integer)
        best = highs.solve(part, deadline)
        if not best.optimal:
            raise deadline.expired()
        values = np.zeros(program.width)
        values[columns] = best.values
        return values, best.duals

    values, duals = over(useful, integer=False)
    bound = float(costs @ values) - program.instance.K
    fractional = bool(np.abs(values - np.rint(values)).max() > WHOLE)
    if fractional:
        # Neither rounding z nor following its support will do: a fractional optimum of LP′ can
        # put flow on a path that is not optimal. The optimal face is where reduced costs vanish.
        reduced = costs - duals @ matrix
        face = useful & ((reduced <= WHOLE + 1e-9 * np.abs(costs).max()) | (values > 0))
        values, _ = over(face, integer=True)
    x = program.x.matrix(program.width).astype(np.int64) @ np.rint(values).astype(np.int64)
    return x, bound, fractional
