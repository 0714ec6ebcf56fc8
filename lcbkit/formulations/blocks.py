"""The block builder: LP (1)–(6), LP′ (7)–(9), LP_{αβ}, and every LP between them.

Each is a path flow z plus blocks, and they differ only in which intervals share a block. A
*cell* is a pair (block, t), and carries one y, one ε and the block's two rows for period t.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..base.deadline import Deadline
from ..base.quantities import Array, ceil_div
from ..errors import InstanceError
from ..instance import Instance
from .intervals import Block
from .program import Name, Program, Rows, numbered, spans


class Side(NamedTuple):
    """One of a block's two families of rows, for all cells.

    Its row at t is  Σ_{j≤t} terms_j ≥ Σ_{β∈T} q(min(β, t)) z_β,  q(t) = ⌈(d_{αt} − offset) / C⌉.
    Falling one batch short of it leaves up to `width` units owed.
    """

    name: str
    numbers: tuple[int, int]  # the paper's, in LP and in LP′
    terms: list[Array]
    offset: Array
    width: Array


class BlockProgram(Program):
    """With `printed` the rows are the paper's. Otherwise an equivalent sparse set is used."""

    def __init__(
        self,
        instance: Instance,
        blocks: Sequence[Block],
        *,
        printed: bool,
        alone: bool = False,
        prime: bool = False,
        deadline: Deadline | None = None,
    ) -> None:
        if printed and instance.backlog_cost is not None:
            raise InstanceError("The paper prints no LP with backlog_cost. Leave out printed=True.")
        super().__init__(instance, deadline)
        self.blocks, self._prime = list(blocks), prime
        self._lay_out_cells()
        self._lay_out_arcs()
        self._add_variables(printed)
        if printed:
            for side in self._sides():
                self._printed_rows(side)
        else:
            self._tuned_rows()
        if alone:  # LP_{αβ}
            self.rows("flow", 1, lambda _: "row4", "=", 1).add(0, self.z)
        else:
            self._flow_rows()
        self.add_planning_rules()

    def _lay_out_cells(self) -> None:
        """Block after block. `start` is each block's first cell; the rest are for each cell."""
        u = self.instance.units
        self.alpha = np.array([block.alpha for block in self.blocks])
        self.gamma = np.array([block.gamma for block in self.blocks])
        self.block, self.t = spans(self.alpha, self.gamma - self.alpha + 1)
        self.first = self.t == self.alpha[self.block]
        self.last = self.t == self.gamma[self.block]
        self.start = np.flatnonzero(self.first)
        self.due = u.D[self.t] - u.D[self.alpha - 1][self.block]  # d_{αt}
        self.r = (self.due[self.last] % u.C)[self.block]

    def _lay_out_arcs(self) -> None:
        """For each arc (α − 1, β): its ends, its block, and the cell in which it ends."""
        lengths = [len(block.ends) for block in self.blocks]
        self.arc_block = np.repeat(np.arange(len(self.blocks)), lengths)
        self.arc_tail = self.alpha[self.arc_block] - 1
        self.beta = np.concatenate([block.ends for block in self.blocks])
        self.end = (self.start - self.alpha)[self.arc_block] + self.beta

    def _add_variables(self, printed: bool) -> None:
        """y, ε and z. The tuned LP has no ε where there is no remainder."""
        u, cells = self.instance.units, len(self.t)
        self.full = self.columns(cells, self._cell("y"))
        self.part = self.columns(cells if printed else self.r > 0, self._cell("eps"))
        self.z = self.columns(len(self.beta), lambda k: f"z_{self.arc_tail[k]}_{self.beta[k]}")
        C = self.instance.C * float(u.scale) if printed else u.C
        for columns, amount in ((self.full, C), (self.part, self.r)):
            self.x.add(self.t - 1, columns, amount)  # (13)
            self.y.add(self.t - 1, columns)  # (14)

    def _sides(self) -> tuple[Side, Side]:
        C, r = self.instance.units.C, self.r
        return (
            Side("full", (1, 7), [self.full], offset=r, width=C - r),
            Side("all", (2, 8), [self.full, self.part], offset=np.zeros_like(r), width=r),
        )

    def _flow_rows(self) -> None:
        """(4): one unit leaves node 0. (5): what enters another node leaves it, except at n."""
        n = self.instance.n
        flow = self.rows("flow", n, lambda t: f"row5_t{t}" if t else "row4", "=", np.arange(n) == 0)
        flow.add(self.arc_tail, self.z, np.where(self.arc_tail == 0, 1, -1))
        flow.add(np.where(self.beta < n, self.beta, -1), self.z, 1)

    def _cell(self, symbol: str, side: Side | None = None) -> Name:
        """Such as y_a1_b4_t2 in a block (α, β) of LP, and row7_a1_r3_t2 in one (α, r) of LP′."""

        def name(cell: int) -> str:
            block = self.blocks[self.block[cell]]
            in_lp, in_lp_prime = side.numbers if side else ("", "")
            if self._prime or len(block.ends) > 1:
                number, key = in_lp_prime, f"r{block.remainder:f}".rstrip("0").rstrip(".")
            else:
                number, key = in_lp, f"b{block.gamma}"
            return f"{symbol}{number}_a{block.alpha}_{key}_t{self.t[cell]}"

        return name

    def _q(self, side: Side) -> Array:
        return ceil_div(self.due - side.offset, self.instance.units.C)

    def _printed_rows(self, side: Side) -> None:
        rows = self.rows(side.name, len(self.t), self._cell("row", side), "≥")
        first = self.start[self.block]
        row, cell = spans(first, np.arange(len(first)) - first + 1)
        for columns in side.terms:
            rows.add(row, columns[cell])
        arc, row = spans(self.start[self.arc_block], (self.gamma - self.alpha + 1)[self.arc_block])
        rows.add(row, self.z[arc], -self._q(side)[np.minimum(row, self.end[arc])])

    def _tuned_rows(self) -> None:
        """The sparse rows of docs/paper.md, which also says why one side can imply the other."""
        full, every = self._sides()
        tail = self._tails()
        q_differs = self._q(every) > self._q(full)
        past_first_end = self.t > np.array([block.ends[0] for block in self.blocks])[self.block]
        self._sparse_rows(full, tail, active=np.full(len(self.t), True), implied=q_differs)
        self._sparse_rows(every, tail, active=self.r > 0, implied=~q_differs & ~past_first_end)

    def _tails(self) -> Array:
        """For each cell, the column of Z_t: the sum of z_β over the block's ends β ≥ t.

        With the ends 2, 4 and 5, these are Z_5 = z_5, Z_4 = z_4 + Z_5 and Z_2 = z_2 + Z_4, which
        is (T1) of docs/paper.md. Period 3 is no end, and shares the column of Z_4.
        """
        has_next = ~self.last[self.end]  # for each arc: does a longer one follow it in its block?
        sums = self.columns(has_next, lambda arc: self._cell("tail")(self.end[arc]))
        tail = np.where(has_next, sums, self.z)
        next_tail = np.roll(tail, -1)
        row = numbered(has_next)
        rows = self.rows("tails", has_next, lambda arc: self._cell("tails")(self.end[arc]))
        rows.add(row, tail)
        rows.add(row, self.z, -1)
        rows.add(row, next_tail, -1)
        next_to_end = np.searchsorted(self.end, np.arange(len(self.t)))  # an arc for each cell
        return tail[next_to_end]

    def _sparse_rows(self, side: Side, tail: Array, active: Array, implied: Array) -> None:
        """(T2) of docs/paper.md: each printed row less the one before it, with a surplus w.

        If q is 1, 1, 3 in periods 1 to 3, then period 2 needs no row, and the full side has
            y_1 − w_1 = Z_1   and   w_1 + y_2 + y_3 = 2 Z_3.
        The row at γ has no surplus, so a block cannot overproduce however negative its costs.
        Only the `active` cells have this side. The other side's row covers the `implied` ones.
        """
        q = self._q(side)
        rise = np.where(self.first, q, np.diff(q, prepend=0))  # q(t) − q(t − 1)
        backlog = self.instance.backlog_cost is not None
        says_more = (rise > 0) & ~implied
        kept = active & (says_more | self.last | backlog)  # backlog is priced in every period
        rows = self.rows(side.name, kept, self._cell("step", side))

        # A cell without a row of its own puts its terms into the next row that is kept.
        rows_before = np.cumsum(kept) - kept
        next_row = np.where(active, rows_before, -1)
        for columns in side.terms:
            rows.add(next_row, columns)
        rows.add(next_row, tail, -rise)

        row, inner = numbered(kept), kept & ~self.last
        surplus = self.columns(inner, self._cell("surplus", side))
        _carry(rows, row, surplus, -1)
        if backlog:
            self._shortfalls(side, rows, row, inner, surplus, later=np.roll(tail, -1))

    def _shortfalls(
        self, side: Side, rows: Rows, row: Array, inner: Array, surplus: Array, later: Array
    ) -> None:
        """σ¹ and σ² of docs/proof-backlog.md: the batches by which a row before γ falls short."""
        q, C = self._q(side), self.instance.units.C
        first, further = (self.columns(inner, self._cell(f"sigma{k}_", side)) for k in (1, 2))
        first_width = np.minimum(side.width, self.due - side.offset - (q - 1) * C)
        at = numbered(inner)
        # (2) there: σ¹ ≤ Σ_{β>t} z_β
        one = self.rows(f"{side.name} first shortfall", inner, self._cell("first", side), "≤")
        one.add(at, first)
        one.add(at, later, -1)
        # (3) there: S_t ≥ Σ_{β≤t} q(β) z_β
        ended = self.rows(f"{side.name} ended", inner, self._cell("ended", side), "≤")
        ended.add(at, surplus, -1)
        ended.add(at, later, -q)
        for columns, width in ((first, first_width), (further, side.width)):
            _carry(rows, row, columns, 1)
            ended.add(at, columns)
            self.owed.add(self.t - 1, columns, width)

    def undominated(self, costs: Array) -> Array:
        """No optimum makes a batch that would be cheaper to make earlier in its block and keep."""
        useful = super().undominated(costs)
        for columns in (self.full, self.part):
            best = np.where(self.t > self.instance.units.lead, costs[columns], np.inf)
            cells = self.start
            while not self.last[cells].all():  # a running minimum, in all blocks at once
                self.deadline.left()
                cells = cells[~self.last[cells]] + 1
                best[cells] = np.minimum(best[cells], best[cells - 1])
            useful[columns[(columns >= 0) & (costs[columns] > best)]] = False
        return useful


def _carry(rows: Rows, row: Array, columns: Array, sign: int) -> None:
    """Columns of a cumulative row enter its difference, and leave the next."""
    rows.add(row, columns, sign)
    rows.add(row + 1, columns, -sign)
