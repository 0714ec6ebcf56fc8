"""`solve`: one door to every method."""

from collections.abc import Callable

from .algorithms.grid import grid
from .algorithms.methods import FORMULATIONS, default_method, require_exact
from .algorithms.sweep import sweep
from .base.deadline import Deadline, Progress
from .base.quantities import Array
from .base.text import number
from .errors import MethodError, SolveError
from .instance import Instance
from .plan import Plan


def solve(
    instance: Instance,
    method: str | None = None,
    *,
    time_limit: float | None = None,
    progress: Progress = True,
) -> Plan:
    """An optimal plan, by `method` or else by the fastest method that is exact for the instance.

    The methods are "sweep", "grid", "dag", "mip", "lp", "lp_prime" and "network". Past
    `time_limit` seconds it raises SolveError. A dynamic program that runs for long prints its
    progress; pass False for silence, or a function to receive the fraction done.

    >>> solve(Instance([7, 12, 3, 9], batch_size=5, batch_cost=20, holding_cost=1))
    Plan(cost=142, production=[9, 10, 3, 9], method='sweep')
    """
    return solve_within(instance, method, Deadline(time_limit, progress))


def solve_within(instance: Instance, method: str | None, deadline: Deadline) -> Plan:
    method = default_method(instance) if method is None else method
    require_exact(instance, method)
    if method in FORMULATIONS:
        with deadline.paused():
            from .formulations.recovery import solve_formulation

        plan = solve_formulation(instance, method, deadline)
        _cross_check(plan, deadline)
    else:
        with deadline.paused():
            algorithm = _algorithm(method)
        plan = Plan(instance, algorithm(instance, deadline) / instance.units.scale, method=method)
    deadline.finish()
    return plan


def _algorithm(method: str) -> Callable[[Instance, Deadline], Array]:
    if method == "dag":
        from .algorithms.dag import shortest_path  # which loads networkx

        return shortest_path
    return sweep if method == "sweep" else grid


def _cross_check(plan: Plan, deadline: Deadline) -> None:
    """Refuse a plan that HiGHS wrongly calls optimal; its own bound shares its tolerances."""
    if default_method(plan.instance) in FORMULATIONS:
        return
    try:
        best = solve_within(plan.instance, None, Deadline(deadline.left(), stop=deadline.stop))
    except MethodError:
        return
    if plan.cost - best.cost > 1e-12 * abs(best.period_costs).sum():
        raise SolveError(
            f"HiGHS's tolerances are too coarse for method '{plan.method}' here: it calls the cost "
            f"{number(plan.cost)} optimal, but a cheaper plan exists. Use method '{best.method}'."
        )
