"""Pochet and Wolsey's program for φ, and the shortest path over regeneration intervals."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

import networkx as nx
import numpy as np

from ..base.deadline import Deadline
from ..base.net_demand import ScaledInstance
from ..base.quantities import Array, ceil_div, check_interval
from ..instance import Instance
from ..plan import Plan
from .scope import require, require_within

MAX_PERIODS = 2_000  # two million arcs


class _Passes(NamedTuple):
    """A pass walks on from a start α with a remainder r. This holds many, at one period's end.

    `full` and `part` are the best prices of a full batch and of the remainder batch, holding
    included. `waiting` is the cost so far if the remainder is still to come, `done` if it is made.
    """

    full: Array
    part: Array
    waiting: Array
    done: Array


def _advance(
    u: ScaledInstance, t: int, base: Array, r: Array, old: _Passes
) -> tuple[_Passes, Array, Array]:
    """Take the passes through period t, by (D1)–(D3) of docs/exactness.md. `base` is D_{α−1}.

    Also returns the two costs that `done` chooses between, before this period's holding.
    """
    C, f, p, h, opening = u.C, u.f[t - 1], u.p[t - 1], u.h[t - 1], u.opening[t - 1]
    if t <= u.lead:  # the period is closed: nothing can be made, and nothing is due
        return old._replace(waiting=old.waiting + h * opening), old.done, old.done

    # (D1) The cheapest batch on hand was on hand before and has been held, or is made now.
    last_h = u.h[t - 2] if t > 1 else 0
    full = np.minimum(old.full + C * last_h, C * p + f)
    part = np.minimum(old.part + r * last_h, r * p + f)

    # The full batches that each state had by t − 1, and needs by t. With C = 5 and r = 2, a demand
    # of 7 needs two while the remainder is waiting, and one once it is done.
    was_due, due = u.D[t - 1] - base, u.D[t] - base
    waiting_had, waiting_needs = ceil_div(was_due, C), ceil_div(due, C)
    done_had, done_needs = ceil_div(was_due - r, C), ceil_div(due - r, C)

    # (D2) The remainder was needed earlier, or is the next batch now that the stock runs out.
    needed_earlier = old.done + (done_needs - done_had) * full
    needed_now = old.waiting + part + (done_needs - waiting_had) * full
    runs_out = waiting_needs > waiting_had
    needed_now = np.where(runs_out, needed_now, np.inf)
    done = np.minimum(needed_earlier, needed_now)
    done += h * (done_needs * C + r - due + opening)

    # (D3) While the remainder waits, full batches meet all demand.
    waiting = old.waiting + (waiting_needs - waiting_had) * full
    waiting += h * (waiting_needs * C - due + opening)
    return _Passes(full, part, waiting, done), needed_earlier, needed_now


def _fresh(*shape: int) -> _Passes:
    return _Passes(*(np.full(shape, value) for value in (np.inf, np.inf, 0.0, np.inf)))


def regeneration_dag(instance: Instance, watch: Deadline | None = None) -> nx.DiGraph:
    """The DAG on 0..n. Arc (α − 1, β) has the "weight" φ_{αβ}, a true cost, and a "remainder".

    One pass for each start α and remainder r prices every end β: O(n² min{n, C}) in all.

    >>> dag = regeneration_dag(Instance([3, 1, 4], batch_size=5, batch_cost=10, holding_cost=1))
    >>> dag.edges[0, 2]
    {'weight': 11.0, 'remainder': 4.0}
    """
    require(instance, "regeneration_dag")
    u, deadline = instance.units, watch or Deadline()
    require_within(u.n, MAX_PERIODS, "periods", "the DAG", "Use method 'sweep'.")
    base = u.D[:-1, None]
    r = (u.residues - base) % u.C  # a row for each α, a column for each value of D_β mod C
    passes = _fresh(u.n, u.m)
    dag = nx.DiGraph()
    dag.add_nodes_from(range(u.n + 1))
    for t in range(1, u.n + 1):
        deadline.tick(((t - 1) / u.n) ** 2)
        new, _, _ = _advance(u, t, base[:t], r[:t], _Passes(*(values[:t] for values in passes)))
        for values, update in zip(passes, new, strict=True):
            values[:t] = update
        j = u.position[t]
        phi = np.where(r[:t, j] > 0, new.done[:, j], new.waiting[:, j])
        weights, remainders = phi.tolist(), (r[:t, j] / u.scale).tolist()
        arcs = ((i, t, {"weight": weights[i], "remainder": remainders[i]}) for i in range(t))
        dag.add_edges_from(arcs)
    return dag


@dataclass(frozen=True)
class PhiStep:
    """One period of the pass for φ_{αβ}: the two prices, where they come from, the two states.

    `stocks` has the stock of each state: with the remainder still to come, and with it made.
    `losing` is what `done` would cost by the way that was not taken, if there is one.
    Within a lead time the period is closed, and both prices are infinite.
    """

    period: int
    full_price: float
    full_source: int
    remainder_price: float
    remainder_source: int
    waiting: float
    done: float
    switched: bool
    stocks: tuple[float, float]
    losing: float = field(default=np.inf, repr=False, compare=False)


def phi_steps(instance: Instance, alpha: int, beta: int) -> list[PhiStep]:
    """The pass that prices [α, β], period by period."""
    require(instance, "phi_steps")
    check_interval(alpha, beta, instance.n)
    u = instance.units
    base = u.D[alpha - 1]
    r = (u.D[beta] - base) % u.C
    passes, steps = _fresh(), []
    full_source = part_source = alpha
    for t in range(alpha, beta + 1):
        passes, earlier, now = _advance(u, t, base, r, passes)
        full, part, waiting, done = map(float, passes)
        if full == u.C * u.p[t - 1] + u.f[t - 1]:
            full_source = t
        if part == r * u.p[t - 1] + u.f[t - 1]:
            part_source = t
        switched = bool(now <= earlier) and done < np.inf
        losing = done + float(abs(earlier - now)) if max(earlier, now) < np.inf else np.inf
        due = u.D[t] - base
        stocks = (float(-due % u.C / u.scale), float((r - due) % u.C / u.scale))
        prices = full, full_source, part, part_source
        steps.append(PhiStep(t, *prices, waiting, done, switched, stocks, losing))
    return steps


def _interval_production(instance: Instance, alpha: int, beta: int) -> Array:
    u = instance.units
    due = u.D[alpha - 1 : beta + 1] - u.D[alpha - 1]
    pending = due[-1] % u.C  # walking back: the remainder, until its period is reached
    x = np.zeros(beta - alpha + 1, dtype=np.int64)
    for step in reversed(phi_steps(instance, alpha, beta)):
        k = step.period - alpha
        batches = ceil_div(due[k + 1] - pending, u.C)
        if step.switched:
            x[step.remainder_source - alpha] += pending
            pending = 0
        x[step.full_source - alpha] += u.C * (batches - ceil_div(due[k] - pending, u.C))
    return x


def interval_plan(instance: Instance, alpha: int, beta: int) -> Plan:
    """The best plan for periods α..β on their own. Its cost is φ_{αβ}."""
    require(instance, "interval_plan")
    x = _interval_production(instance, alpha, beta)
    u, part = instance.units, slice(alpha - 1, beta)
    piece = Instance(
        instance.demand[part],
        instance.batch_size,
        instance.batch_cost[part],
        instance.holding_cost[part],
        instance.unit_cost[part],
        initial_stock=instance.initial_stock if alpha == 1 else u.opening[alpha - 2] / u.scale,
        labels=instance.periods[part],
        safety_stock=instance.safety_stock[part],
        receipts=instance.receipts[part],
        lead_time=max(u.lead - alpha + 1, 0),
        whole_batches=instance.whole_batches,
    )
    return Plan(piece, x / u.scale, method="dag")


def shortest_path(instance: Instance, deadline: Deadline) -> Array:
    """Optimal production, in whole units."""
    # Not Dijkstra: a negative unit cost makes negative arcs.
    path = nx.bellman_ford_path(regeneration_dag(instance, deadline), 0, instance.n)
    return _along(instance, pairwise(path))


def _along(instance: Instance, arcs: Iterable[tuple[int, int]]) -> Array:
    return np.concatenate([_interval_production(instance, i + 1, j) for i, j in arcs])


def plan_through(
    instance: Instance, dag: nx.DiGraph, i: int, j: int
) -> tuple[list[tuple[int, int]], Plan]:
    """The shortest path that takes the arc (i, j), and its plan."""
    nodes = nx.bellman_ford_path(dag, 0, i) + nx.bellman_ford_path(dag, j, instance.n)
    path = list(pairwise(nodes))
    return path, Plan(instance, _along(instance, path) / instance.units.scale, method="dag")
