"""LP and LP′ as models whose variables can be looked up by the paper's indices."""

from functools import cached_property
from typing import NamedTuple

import cvxpy as cp
import numpy as np
from scipy import sparse

from ..base.quantities import Array, check_interval
from ..errors import InstanceError
from .blocks import BlockProgram
from .intervals import Block
from .model import ExtendedModel


class BlockVariables(NamedTuple):
    """A block's `y[j]` and `eps[j]` for j = α..γ, and its `z[β]` for β in T."""

    block: Block
    y: dict[int, cp.Expression]
    eps: dict[int, cp.Expression]
    z: dict[int, cp.Expression]


class Pattern(NamedTuple):
    """A printed matrix with its rows and columns sorted by block, and the flow last.

    `kinds` is 0, 1 or 2 for a column of y, ε or z. Each block is a square: its start and side.
    """

    matrix: sparse.csr_array
    kinds: Array
    blocks: list[tuple[Block, int, int]]

    def without_flow(self) -> "Pattern":
        side = int((self.kinds < 2).sum())
        return Pattern(self.matrix[:side, :side], self.kinds[:side], self.blocks)


class BlockModel(ExtendedModel):
    """LP or LP′, with its variables under the paper's indices."""

    program: BlockProgram

    @property
    def blocks(self) -> list[Block]:
        """All the blocks."""
        return self.program.blocks

    @cached_property
    def pattern(self) -> Pattern:
        """The matrix sorted by block, if the model is as printed."""
        p = self.program
        if not self.printed:
            raise InstanceError("Only a model with printed=True has a pattern.")
        cells, matrix = len(p.t), self.matrix
        order = np.argsort(np.r_[p.block, p.block], kind="stable")
        rows = np.append(order, np.arange(2 * cells, matrix.shape[0]))
        columns = np.append(order, np.arange(2 * cells, matrix.shape[1]))
        squares = [(b, 2 * p.start.item(k), 2 * len(b.periods)) for k, b in enumerate(p.blocks)]
        return Pattern(matrix[rows][:, columns], np.minimum(columns // cells, 2), squares)

    @cached_property
    def _arcs(self) -> dict[tuple[int, int], int]:
        ends = ((block.alpha, beta) for block in self.blocks for beta in block.ends)
        return {interval: arc for arc, interval in enumerate(ends)}

    def _arc(self, alpha: int, beta: int) -> int:
        check_interval(alpha, beta, self.instance.n)
        if (alpha, beta) not in self._arcs:
            raise InstanceError(f"This model has no interval [{alpha}, {beta}].")
        return self._arcs[alpha, beta]

    def z(self, i: int, j: int) -> cp.Expression:
        """z_{ij}: the flow on the arc of the interval [i + 1, j]."""
        return self.columns[self.program.z[self._arc(i + 1, j)]]

    def block(
        self, alpha: int, *, beta: int | None = None, r: float | None = None
    ) -> BlockVariables:
        """The block that holds [α, β], or the block (α, r) of LP′."""
        if beta is not None and r is None:
            found = [self.program.arc_block[self._arc(alpha, beta)]]
        else:
            found = [k for k, b in enumerate(self.blocks) if (b.alpha, b.remainder) == (alpha, r)]
        if len(found) != 1 or (beta is None) == (r is None):
            raise InstanceError(
                f"α = {alpha}, r = {r} does not name one block. Give either beta or r; "
                "model.blocks lists them all."
            )
        block, first = self.blocks[found[0]], self.program.start[found[0]]
        cells = {j: first + k for k, j in enumerate(block.periods)}
        return BlockVariables(
            block,
            y={j: self._column(self.program.full[cell]) for j, cell in cells.items()},
            eps={j: self._column(self.program.part[cell]) for j, cell in cells.items()},
            z={end: self.z(alpha - 1, end) for end in block.ends},
        )

    def _column(self, index: int) -> cp.Expression:
        return self.columns[index] if index >= 0 else cp.Constant(0)  # no remainder, no ε

    @property
    def flow(self) -> dict[tuple[int, int], float]:
        """After solving: z on the arcs (i, j) that carry any."""
        if self.columns.value is None:
            raise InstanceError("The model has no solution yet: call model.solve() first.")
        z = np.round(self.columns.value[self.program.z], 9)
        return {(a - 1, b): float(z[arc]) for (a, b), arc in sorted(self._arcs.items()) if z[arc]}
