"""The three maps in the proof of Theorem 1, on numbers: (10), (11)–(12) and (13)–(14)."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any, TypeVar

import numpy as np
import pandas as pd

from ...algorithms.scope import require, require_within
from ...base.quantities import Array
from ...errors import InstanceError
from ...formulations.block_model import BlockModel
from ...formulations.intervals import Block, classes, needs, partly_merged
from ...instance import Instance

ROW_NAMES = {"lp": ("(1)", "(2)", "(3)"), "lp_prime": ("(7)", "(8)", "(9)")}
TOLERANCE = 1e-7
MAX_PERIODS = 250  # LP then has five million variables

BlockKey = tuple[int, float]
Values = Mapping[BlockKey, Mapping[int, float]]
Key = TypeVar("Key", int, tuple[int, int])


@dataclass(frozen=True)
class Point:
    """Values for the variables of LP or LP′; any that is left out is zero.

    `z` is keyed by arc (i, j). `y` and `eps` are keyed by block, then by period, where a block
    is (α, β) in "lp" and (α, r) in "lp_prime".
    """

    instance: Instance
    formulation: str
    z: Mapping[tuple[int, int], float]
    y: Values
    eps: Values

    def __post_init__(self) -> None:
        if self.formulation not in ROW_NAMES:
            raise InstanceError(f"A Point is of 'lp' or 'lp_prime', not of {self.formulation!r}.")
        require(self.instance, "Point")
        require_within(self.instance.n, MAX_PERIODS, "periods")
        blocks = self.blocks
        for key, values in [*self.y.items(), *self.eps.items()]:
            if key not in blocks or not set(values) <= set(blocks[key].periods):
                raise InstanceError(f"This LP has no block {key} with periods {[*values]}.")
        for i, j in self.z:
            if not 0 <= i < j <= self.instance.n:
                raise InstanceError(f"The DAG has no arc ({i}, {j}).")

    @classmethod
    def of(cls, model: BlockModel) -> "Point":
        """The solution of a solved LP or LP′."""
        require(model.instance, "Point")
        z, instance = model.flow, model.instance
        blocks = _blocks(instance, model.formulation == "lp_prime")
        if model.blocks != [*blocks.values()]:
            raise InstanceError("A Point needs all of LP or LP′, not one interval or some merges.")
        found = {key: model.block(block.alpha, beta=block.gamma) for key, block in blocks.items()}
        y = _added((key, b.block, [v.value for v in b.y.values()]) for key, b in found.items())
        eps = _added((key, b.block, [v.value for v in b.eps.values()]) for key, b in found.items())
        return cls(instance, model.formulation, z, y, eps)

    @property
    def blocks(self) -> dict[BlockKey, Block]:
        return _blocks(self.instance, self.formulation == "lp_prime")

    @property
    def cost(self) -> float:
        """The paper's objective minus K."""
        x, y = project(self)
        return float(self.instance.e @ x + self.instance.batch_cost @ y) - self.instance.K

    @property
    def feasible(self) -> bool:
        """Whether every row of `slacks` holds."""
        return bool(slacks(self)["holds"].all())

    @property
    def production(self) -> Array:
        """x, by (13)."""
        return project(self)[0]

    @property
    def remainders(self) -> Array:
        """The part of x that comes in remainder batches: Σ r ε."""
        return project(replace(self, y={}))[0]

    def mapped(self, formulation: str) -> "Point":
        """Its counterpart in "lp", by `split`, or in "lp_prime", by `aggregate`."""
        if formulation == self.formulation:
            return self
        return split(self).point if formulation == "lp" else aggregate(self)

    def mixed(self, other: "Point", share: float) -> "Point":
        """The point `share` of the way from this one to `other`."""
        if (other.instance, other.formulation) != (self.instance, self.formulation):
            raise InstanceError("Only points of the same LP can be mixed.")

        y, eps = (
            {key: _mix(a.get(key, {}), b.get(key, {}), share) for key in sorted({*a, *b})}
            for a, b in ((self.y, other.y), (self.eps, other.eps))
        )
        return Point(self.instance, self.formulation, _mix(self.z, other.z, share), y, eps)

    def _each(self) -> Iterator[tuple[BlockKey, Block, Array, Array, Array]]:
        """Each block with its y, its ε, and its z by period: z_{α−1,t} where t is an end."""
        for key, block in self.blocks.items():
            y, eps = (
                np.array([values.get(key, {}).get(t, 0.0) for t in block.periods], dtype=float)
                for values in (self.y, self.eps)
            )
            z = np.zeros(len(y))
            for beta in block.ends:
                z[beta - block.alpha] = self.z.get((block.alpha - 1, beta), 0)
            yield key, block, y, eps, z

    def __repr__(self) -> str:
        return f"Point of {self.formulation}\n  z = {self.z}\n  y = {self.y}\n  ε = {self.eps}"


def _blocks(instance: Instance, merged: bool) -> dict[BlockKey, Block]:
    if merged:
        return {(b.alpha, b.remainder): b for b in classes(instance)}
    return {(b.alpha, b.gamma): b for b in partly_merged(instance, 0)}


def _mix(a: Mapping[Key, float], b: Mapping[Key, float], share: float) -> dict[Key, float]:
    both = {k: (1 - share) * a.get(k, 0) + share * b.get(k, 0) for k in sorted(a.keys() | b.keys())}
    return {k: value for k, value in both.items() if value}


def _added(rows: Iterable[tuple[BlockKey, Block, Any]]) -> Values:
    """Each row has a value for its block's periods. Those with one key add up, without zeros."""
    values: dict[BlockKey, dict[int, float]] = {}
    for key, block, row in rows:
        for t, value in zip(block.periods, np.round(row, 9).tolist(), strict=False):
            if value:
                values.setdefault(key, {})[t] = values.get(key, {}).get(t, 0.0) + value
    return values


def _expect(point: Point, formulation: str) -> None:
    if point.formulation != formulation:
        raise InstanceError(f"This needs a point of '{formulation}', not '{point.formulation}'.")


def aggregate(point: Point) -> Point:
    """(10): add up the blocks of LP that share a start and a remainder, to get a point of LP′."""
    _expect(point, "lp")
    y = _added(((b.alpha, b.remainder), b, full) for _, b, full, _, _ in point._each())
    eps = _added(((b.alpha, b.remainder), b, part) for _, b, _, part, _ in point._each())
    return Point(point.instance, "lp_prime", point.z, y, eps)


@dataclass(frozen=True)
class Split:
    """The `point` of LP that (12) gives, and the `multipliers` λ and μ that (11) forces.

    `holds` says whether (11) is solved with λ, μ ≥ 0, as the proof assumes.
    """

    point: Point
    multipliers: pd.DataFrame
    holds: bool


def split(point: Point) -> Split:
    """(11)–(12): share each block of LP′ among its intervals, in proportion to their flow."""
    _expect(point, "lp_prime")
    y, eps, rows, solvable = [], [], [], True
    for key, block, full, part, z in point._each():
        running = np.cumsum(z[::-1])[::-1]  # Σ z over the ends β ≥ t
        live = running > TOLERANCE
        solvable &= bool((full + part)[~live].sum() <= TOLERANCE)
        # Subtracting (11) at t − 1 from (11) at t leaves one unknown in each equation.
        full, part = full[live] / running[live], part[live] / running[live]
        first, second = (need[live] for need in needs(point.instance, block))
        lam, mu = np.cumsum(full) - first, np.cumsum(full + part) - second
        rows += [(*key, *row) for row in zip(block.periods, lam, mu, strict=False)]
        for piece in block.apart():
            share = z[piece.gamma - block.alpha]
            y.append(((piece.alpha, piece.gamma), piece, full * share))
            eps.append(((piece.alpha, piece.gamma), piece, part * share))
    table = pd.DataFrame(rows, columns=["α", "r", "t", "λ", "μ"]).round(9)
    holds = solvable and bool((table[["λ", "μ"]] >= -TOLERANCE).all(axis=None))
    return Split(Point(point.instance, "lp", point.z, _added(y), _added(eps)), table, holds)


def project(point: Point) -> tuple[Array, Array]:
    """(13)–(14): production x and batches y, from a point of LP or LP′."""
    x, y = np.zeros((2, point.instance.n))
    for _, block, full, part, _ in point._each():
        x[block.alpha - 1 : block.gamma] += point.instance.C * full + block.remainder * part
        y[block.alpha - 1 : block.gamma] += full + part
    return x, y


def _forbidden(point: Point) -> dict[str, float]:
    """For each rule that bars some batches, how many of them the point has."""
    instance, batches = point.instance, {}
    if instance.lead_time:
        batches["lead time"] = project(point)[1][: instance.lead_time].sum()
    if instance.whole_batches:
        batches["whole batches"] = sum(sum(row.values()) for row in point.eps.values())
    return batches


def slacks(point: Point) -> pd.DataFrame:
    """Every printed row with its two sides and its slack, and any sign bound that is broken.

    A lead time and whole batches each add a row: the batches that they forbid add up to zero.
    """
    first, second, signs = ROW_NAMES[point.formulation]
    rows: list[tuple[str, BlockKey | str, int, float, float]] = []
    for key, block, full, part, z in point._each():
        sides = zip((first, second), (full, full + part), needs(point.instance, block), strict=True)
        for name, made, need in sides:
            right = np.minimum.outer(need, need) @ z
            rows += [(name, key, *r) for r in zip(block.periods, made.cumsum(), right, strict=True)]
        lowest = zip(block.periods, np.minimum(full, part), strict=True)
        rows += [(signs, key, t, value, 0) for t, value in lowest if value < 0]
    for t in range(point.instance.n):
        leaving = sum(value for (i, _), value in point.z.items() if i == t)
        entering = sum(value for (_, j), value in point.z.items() if j == t)
        rows.append(("(5)", "", t, entering, leaving) if t else ("(4)", "", 0, leaving, 1))
    rows += [("(6)", arc, arc[1], value, 0) for arc, value in point.z.items() if value < 0]
    rows += [(rule, "", 0, 0, batches) for rule, batches in _forbidden(point).items()]
    table = pd.DataFrame(rows, columns=["row", "block", "t", "left", "right"])
    table["slack"] = (table["left"] - table["right"]).round(9) + 0.0
    equation = table["row"].isin(["(4)", "(5)"])
    table["holds"] = (table["slack"] >= -TOLERANCE) & (~equation | (table["slack"] <= TOLERANCE))
    return table
