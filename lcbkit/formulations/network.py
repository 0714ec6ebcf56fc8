"""The sweep as a shortest-path LP of size O(n·m).

Period t has 4m nodes: the 2m stocks it can start with, then up(1..m) and down(1..m). The two
chains stand for one batch of any size with O(m) arcs, where direct arcs would take m².
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse
from scipy.sparse.csgraph import breadth_first_order

from ..algorithms.scope import require, require_within
from ..base.deadline import Deadline
from ..base.quantities import Array, ceil_div
from ..instance import Instance
from .program import Program, numbered

MAX_ARCS = 10_000_000


class Arcs(NamedTuple):
    """For each arc: its period and ends, what it makes (x in whole units), and what it books.

    Node k of period t is number 4m(t − 1) + k. The path runs from node 0 to node 4mn.
    """

    period: Array
    tail: Array
    head: Array
    x: Array
    y: Array
    booked: Array

    def only(self, wanted: Array) -> "Arcs":
        return Arcs(*(values[wanted] for values in self))


def network_arcs(instance: Instance, *, prune: bool = True) -> Arcs:
    """The arcs. Unless `prune` is false, only those on some path that the planning rules allow."""
    require(instance, "network_arcs")
    u = instance.units
    m, C = u.m, u.C
    require_within(u.n * (8 * m - 2), MAX_ARCS, "arcs")
    t, i = np.arange(u.n)[:, None], np.arange(m)  # a row for each period, a column for each stock
    here = u.position[:-1, None]
    s = (u.residues[(here + i) % m] - u.residues[here]) % C  # the low stocks s¹ < … < sᵐ
    gaps = np.diff(s, axis=1)
    low, high, up, down = (4 * m * t + layer * m + i for layer in range(4))  # the nodes' numbers

    def kind(
        tail: Array, head: Array, x: ArrayLike = 0, y: int = 0, booked: ArrayLike = 0
    ) -> Array:
        """All the arcs of one kind, with a row for each field of `Arcs`."""
        return np.reshape(np.broadcast_arrays(t + 1, tail, head, x, y, booked), (6, -1))

    def meet_demand(nodes: Array, stock: Array) -> Array:
        """(S2): book the full batches that demand needs, and go on to the stock that is left."""
        d = u.d[:, None]
        booked = np.maximum(0, ceil_div(d - stock, C))
        left = stock + booked * C - d
        place = (i - np.diff(u.position)[:, None]) % m  # demand only turns the stocks' order
        next_low = 4 * m * (t + 1) + place
        return kind(tail=nodes, head=np.where(left < C, next_low, next_low + m), booked=booked)

    # The table in docs/exactness.md. With C = 5 and the low stocks 0, 1 and 3, a batch of 2 goes
    # up from stock 1 to 3. A batch of 4 goes from stock 1 to 6, and then down to 5.
    kinds = [
        kind(tail=low, head=up, y=1),  # start an empty batch,
        kind(tail=up[:, :-1], head=up[:, 1:], x=gaps),  # and fill it up to the next stock
        kind(tail=low, head=down, x=C, y=1),  # start a full batch,
        kind(tail=down[:, 1:], head=down[:, :-1], x=-gaps),  # and cut it down to the next stock
        meet_demand(low, stock=s),
        meet_demand(high, stock=s + C),
        meet_demand(up, stock=s),
        meet_demand(down, stock=s + C),
    ]
    arcs = Arcs(*np.hstack(kinds))
    return _on_a_path(_allowed(arcs, instance), sink=4 * m * u.n) if prune else arcs


def _allowed(arcs: Arcs, instance: Instance) -> Arcs:
    barred = (arcs.y > 0) & (arcs.period <= instance.lead_time)
    if instance.whole_batches:
        barred |= arcs.x < instance.units.C * arcs.y
    return arcs.only(~barred)


def _on_a_path(arcs: Arcs, sink: int) -> Arcs:
    nodes = arcs.head.max() + 1
    graph = sparse.csr_array((np.ones(len(arcs.tail)), (arcs.tail, arcs.head)), (nodes, nodes))
    reached = breadth_first_order(graph, 0, return_predecessors=False)
    leading = breadth_first_order(graph.T, sink, return_predecessors=False)
    return arcs.only(np.isin(arcs.tail, reached) & np.isin(arcs.head, leading))


def network_program(
    instance: Instance, *, prune: bool, deadline: Deadline | None = None
) -> Program:
    u, program = instance.units, Program(instance, deadline)
    arcs = network_arcs(instance, prune=prune)

    def place(node: int) -> str:
        layer = ("low", "high", "up", "down")[node // u.m % 4]
        return f"t{node // (4 * u.m) + 1}_{layer}{node % u.m + 1}"

    tail, head = arcs.tail, arcs.head
    flow = program.columns(len(tail), lambda k: f"arc_{place(tail[k])}_{place(head[k])}")
    when, sink = arcs.period - 1, 4 * u.m * u.n
    node = np.arange(sink + 2 * u.m)
    used = np.isin(node, np.r_[tail, head]) | (not prune)
    row, supply = numbered(used), (node == 0).astype(int) - (node == sink)
    balance = program.rows("flow", used, lambda k: f"node_{place(k)}", "=", supply[used])
    balance.add(row[tail], flow)
    balance.add(row[head], flow, -1)

    # Full batches are made no later than they are booked. One unit of flow crosses each period,
    # so ⌊d/C⌋ can stand on the right, which leaves coefficients of ±1 however large d is.
    periods, common = np.arange(u.n), u.d // u.C
    full = program.columns(u.n, lambda t: f"full_t{t + 1}")
    ahead = program.columns(u.n - 1, lambda t: f"ahead_t{t + 1}")
    booking = program.rows("booking", u.n, lambda t: f"booking_t{t + 1}", "=", common)
    booking.add(periods, full)
    booking.add(periods[:-1], ahead, -1)
    booking.add(periods[1:], ahead)
    crosses = head // (4 * u.m) == arcs.period
    booking.add(when, flow, np.where(crosses, common[when] - arcs.booked, 0))

    program.x.add(when, flow, arcs.x)
    program.x.add(periods, full, u.C)
    program.y.add(when, flow, arcs.y)
    program.y.add(periods, full)
    program.add_planning_rules()
    return program
