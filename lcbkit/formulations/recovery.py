"""From a formulation's own solution to a whole, feasible, optimal plan."""

import cvxpy as cp
import numpy as np

from ..base.progress import Watch
from ..base.quantities import Array
from ..base.text import number
from ..errors import InstanceError, SolveError
from ..instance import Instance
from ..plan import Plan
from . import highs
from .build import build_program, formulate
from .program import Program, compare

WHOLE = 1e-6


def solve_formulation(instance: Instance, method: str, watch: Watch) -> Plan:
    scale, fractional = instance.units.scale, False
    if method == "mip":
        model = formulate(instance, method)
        bound = highs.run(model.problem, watch)
        # For fixed y, x is a flow: rounding its running total at any one threshold keeps it
        # feasible and optimal. This threshold is far from the halves and thirds that occur.
        x = np.diff(np.floor(np.asarray(model.x.value).cumsum() * scale + 0.382), prepend=0)
    else:
        x, bound, fractional = _solve_lp(build_program(instance, method), watch)

    defeat = f"HiGHS's tolerances defeat method '{method}' here"
    try:
        plan = Plan(instance, x / scale, method=method, bound=bound, fractional_vertex=fractional)
    except InstanceError as error:
        raise SolveError(f"{defeat}: its {error} {highs.ADVICE}") from None
    if abs(plan.cost - bound) > 1e-6 * max(1, np.abs(plan.period_costs).sum()):
        raise SolveError(
            f"{defeat}: it proves {number(bound)}, but its plan costs {number(plan.cost)}. "
            + highs.ADVICE
        )
    return plan


def _solve_lp(program: Program, watch: Watch) -> tuple[Array, float, bool]:
    """Production in whole units, the LP's true optimal cost, and whether it was fractional."""
    costs = program.objective()
    useful = program.undominated(costs)
    values, reduced = _solve_over(useful, program, costs, watch, integer=False)
    bound = float(costs @ values) - program.instance.K
    fractional = bool(np.abs(values - np.rint(values)).max() > WHOLE)
    if fractional:
        # Neither rounding z nor following its support will do: a fractional optimum of LP′ can
        # put flow on a path that is not optimal. The optimal face is where reduced costs vanish.
        face = useful & ((reduced <= WHOLE + 1e-9 * np.abs(costs).max()) | (values > 0))
        values, _ = _solve_over(face, program, costs, watch, integer=True)
    x = program.x.matrix(program.width).astype(np.int64) @ np.rint(values).astype(np.int64)
    return x, bound, fractional


def _solve_over(
    columns: Array, program: Program, costs: Array, watch: Watch, *, integer: bool
) -> tuple[Array, Array]:
    """Optimal values with the other columns held at zero and, for an LP, the reduced costs."""
    v = cp.Variable(int(columns.sum()), integer=integer, nonneg=True)
    # cvxpy's time goes by the number of constraints, so the families of one sense go as one.
    families = program.by_sense()
    constraints = [compare(matrix[:, columns] @ v, sense, rhs) for sense, matrix, rhs in families]
    highs.run(cp.Problem(cp.Minimize(costs[columns] @ v), constraints), watch)
    values, reduced = np.zeros(program.width), costs.copy()
    values[columns] = v.value
    if not integer:
        for (sense, matrix, _), constraint in zip(families, constraints, strict=True):
            reduced += (-1 if sense == "≥" else 1) * constraint.dual_value @ matrix
    return values, reduced
