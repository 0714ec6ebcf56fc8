"""The sizes of the formulations as printed, counted without building them."""

import numpy as np

from ..algorithms.methods import OwnRows, default_method, require_exact, title
from ..algorithms.scope import require_within
from ..base.net_demand import ScaledInstance
from ..base.quantities import Array
from ..instance import Instance
from .dimensions import MAX_PRINTED_NONZEROS, MAX_VARIABLES, Size

MAX_COUNTING = 10**9  # n·m, for the nonzeros of LP and LP′


def size(instance: Instance, formulation: str | OwnRows = "lp_prime") -> Size:
    """The size of "mip", "lp", "lp_prime" or "network" as printed, before any tuning.

    With backlogging, LP and LP′ count with their shortfall variables and rows. The one row
    that a lead time or whole batches add is not counted. A function `rows(instance, x, y)` is
    built to be counted, together with the MIP's relaxation that it adds to.

    >>> size(Instance([3] * 12, batch_size=4, batch_cost=1), "lp")
    Size(variables=806, constraints=740, nonzeros=4943)
    """
    if callable(formulation):
        from .own_rows import OwnModel  # which loads cvxpy

        return OwnModel(instance, formulation).size
    require_exact(instance, formulation, ("mip", "lp", "lp_prime", "network"))  # those counted here
    if formulation == "mip":
        return _mip(instance)
    if formulation == "network":
        return _network(instance.units)
    require_within(instance.n * instance.units.m, MAX_COUNTING, "steps to count the nonzeros")
    merged, late = formulation == "lp_prime", instance.backlog_cost is not None
    variables, constraints, nonzeros = _blocks(instance.units, merged, late)
    return Size(variables, constraints, nonzeros + _z_entries(instance.units, merged, late))


def _mip(instance: Instance) -> Size:
    n = instance.n
    variables, constraints, nonzeros = 3 * n, 2 * n + 1, 5 * n
    if instance.backlog_cost is not None:
        variables, constraints, nonzeros = variables + n, constraints + 1, nonzeros + 2 * n
    for has_bounds in (instance.max_batches is not None, instance.safety_stock.any()):
        if has_bounds:
            constraints, nonzeros = constraints + n, nonzeros + n
    return Size(variables, constraints, nonzeros)


def _network(u: ScaledInstance) -> Size:
    n, m = u.n, u.m
    arcs = n * (8 * m - 2)
    # An arc stands in a booking row if it books one batch more, or one fewer, than ⌊d/C⌋.
    booking = 2 * int(np.where(u.d >= u.C, m, np.diff(u.position) % m).sum())
    return Size(arcs + 2 * n - 1, 4 * m * n + 2 * m + n, 2 * arcs + booking + 3 * n - 2)


def _gammas(u: ScaledInstance, merged: bool) -> Array:
    """For β = 1..n, the γ of the blocks that hold it. It does not depend on α."""
    ends = np.arange(1, u.n + 1)
    if not merged:
        return ends
    last = np.zeros(u.m, dtype=int)
    np.maximum.at(last, u.position[1:], ends)
    return last[u.position[1:]]


def _blocks(u: ScaledInstance, merged: bool, late: bool) -> Size:
    """Everything but the entries of z in the blocks' rows, in O(n)."""
    # Each γ has one block of each length 1..γ. Python's integers cannot overflow.
    g = np.unique(_gammas(u, merged)).astype(object)
    arcs, cells = u.n * (u.n + 1) // 2, (g * (g + 1)).sum() // 2
    entries = (g * (g + 1) * (g + 2)).sum() // 6  # of y in one side's rows
    variables, constraints = arcs + 2 * cells, u.n + 2 * cells
    nonzeros = 2 * arcs - u.n + 3 * entries
    if late:
        inner = cells - g.sum()  # the cells before γ have four more variables and rows
        variables += 4 * inner
        constraints += 4 * inner
        nonzeros += 3 * (entries - cells) + 6 * inner
    return Size(variables, constraints, nonzeros)


def _z_entries(u: ScaledInstance, merged: bool, late: bool) -> int:
    """z_β has an entry in the row for t wherever q(min(β, t)) > 0. O(n·m log n)."""
    gamma, total = _gammas(u, merged), 0
    order = np.argsort(u.position[1:], kind="stable") + 1
    classes = np.split(order, np.flatnonzero(np.diff(u.position[order])) + 1)
    for ends in classes:  # the ends β with one value of D_β mod C
        base = u.D[: ends[-1]]  # D_{α−1} for every α that has this class of ends
        stops = _suffix_sums(gamma[ends - 1] + 1)
        waits = _suffix_sums(gamma[ends - 1] - ends)
        for offset in ((u.D[ends[0]] - base) % u.C, 0):  # rows (7), then (8)
            first = np.searchsorted(u.D, base + offset, side="right")  # the first t with q(t) > 0
            k = np.searchsorted(ends, first)  # the ends from k on have entries, from `first` to γ
            total += int((stops[k] - (len(ends) - k) * first).sum())
            if late:  # and from β to γ − 1, in the rows for the intervals that have ended
                total += int(waits[k].sum())
        if late:  # β − α rows for σ¹, on both sides
            total += int((ends * (ends - 1)).sum())
    return total


def _suffix_sums(values: Array) -> Array:
    """The sum from each place to the end, and then 0."""
    return np.append(np.cumsum(values[::-1])[::-1], 0)


def require_buildable(instance: Instance, formulation: str, printed: bool) -> None:
    """Refuse an LP past the limits, before any memory is taken."""
    u, late = instance.units, instance.backlog_cost is not None
    who, advice = f"building {title(formulation)}", f"Use method '{default_method(instance)}'."
    counted = _network(u) if formulation == "network" else _blocks(u, formulation != "lp", late)
    require_within(counted.variables, MAX_VARIABLES, "variables", who, advice)
    if printed:
        nonzeros = size(instance, formulation).nonzeros
        require_within(nonzeros, MAX_PRINTED_NONZEROS, "nonzeros as printed", who, advice)
