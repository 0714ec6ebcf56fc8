"""Theorem 1 for one instance: a dual solution of LP′ and a plan that meet, with no solver."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from ...algorithms.scope import require
from ...base.quantities import ceil_div
from ...base.text import count, number
from ...errors import SolveError
from ...formulations.intervals import classes
from ...instance import Instance
from ...plan import Plan
from .tiling import Line, exact

Column = tuple[str, int, float, int] | tuple[str, int, int]


@dataclass(frozen=True, repr=False)
class Certificate:
    """`potentials[t]` is H(D_t), and `duals[7, α, r, t]` and `duals[8, α, r, t]` price the rows.

    It is for LP′ with each block's two rows at t = γ as equations, so those two duals may be
    negative. If all e ≥ 0, LP′ as printed has the same value. The `plan` reaches that value.
    """

    plan: Plan
    potentials: tuple[Fraction, ...]
    duals: Mapping[tuple[int, int, float, int], Fraction]

    @property
    def value(self) -> Fraction:
        """The dual objective: the paper's objective, which is the true cost plus K."""
        return self.potentials[0] - self.potentials[-1]

    def reduced_costs(self) -> Iterator[tuple[Column, Fraction]]:
        """Each column, as ("y", α, r, j), ("eps", α, r, j) or ("z", i, j), and its reduced cost.

        This reads the rows off the paper, and knows nothing of how the duals were found. A
        period within the lead time has no columns.
        """
        C, D, e, f = exact(self.plan.instance)
        for block in classes(self.plan.instance):
            (alpha, name, ends), A = block, D[block.alpha - 1]
            r, seven, eight, rows = (D[block.gamma] - A) % C, Fraction(0), Fraction(0), []
            for j in reversed(block.periods):  # y_j stands in the rows for t ≥ j
                duals = self.duals[7, alpha, name, j], self.duals[8, alpha, name, j]
                rows += [(j, dual, less) for dual, less in zip(duals, (r, 0), strict=True) if dual]
                seven, eight = seven + duals[0], eight + duals[1]
                if j > self.plan.instance.lead_time:
                    yield ("y", alpha, name, j), C * e[j - 1] + f[j - 1] - seven - eight
                    yield ("eps", alpha, name, j), r * e[j - 1] + f[j - 1] - eight
            for beta in ends:
                due = sum(dual * ceil_div(D[min(t, beta)] - A - less, C) for t, dual, less in rows)
                drop = self.potentials[alpha - 1] - self.potentials[beta]
                yield ("z", alpha - 1, beta), due - drop

    def check(self) -> None:
        """Raise SolveError unless the duals are feasible, and their value is the plan's."""
        for (row, alpha, r, t), dual in self.duals.items():
            if dual < 0 and (row, alpha, r, t + 1) in self.duals:
                raise SolveError(f"No certificate: the dual of row {row, alpha, r, t} is negative.")
        for column, reduced in self.reduced_costs():
            if reduced < 0:
                raise SolveError(f"No certificate: column {column} has the reduced cost {reduced}.")
        _, _, e, f = exact(self.plan.instance)
        x = [round(made * self.plan.instance.units.scale) for made in self.plan.production.tolist()]
        cost = sum(a * b for a, b in zip(e + f, x + self.plan.batches.tolist(), strict=True))
        if cost != self.value:
            raise SolveError(f"No certificate: it proves {self.value}, but its plan costs {cost}.")

    def __repr__(self) -> str:
        n, lead = self.plan.instance.n, self.plan.instance.lead_time
        columns = sum(t > lead for *_, t in self.duals) + n * (n + 1) // 2
        return (
            f"No solution of LP′ is below {self.value}, and a plan reaches it: a true cost of "
            f"{number(self.plan.cost)}.\nChecked in exact fractions against "
            f"{count(columns, 'column')}."
        )


def certify(instance: Instance) -> Certificate:
    """An optimal dual solution of LP′, written down as docs/proof.md says, and then checked.

    It takes up to 100 periods, and periods × total demand (in its smallest steps) up to 10⁷.

    >>> certify(Instance([1, 2, 2], batch_size=2, batch_cost=3)).value
    Fraction(9, 1)
    """
    require(instance, "certify")
    line, duals = Line(instance), {}
    for block in classes(instance):
        for row, prices in zip((7, 8), line.prices(block.alpha, block.gamma), strict=True):
            for t, now, then in zip(block.periods, prices, [*prices[1:], Fraction(0)], strict=True):
                duals[row, block.alpha, block.remainder, t] = now - then
    x, y = np.zeros((2, instance.n))
    for tile in line.tiling():
        x[tile.period - 1] += tile.size
        y[tile.period - 1] += 1
    plan = Plan(instance, x / instance.units.scale, y, method="tiling")
    proof = Certificate(plan, tuple(map(line.H, line.D)), duals)
    proof.check()
    return proof
