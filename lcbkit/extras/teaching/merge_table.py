"""The rows of a class's intervals and the merged rows, with a flow's or a point's values."""

from collections.abc import Mapping
from typing import NamedTuple, Protocol, runtime_checkable

from ...formulations.intervals import Block
from ...instance import Instance
from .rows import MOST_TERMS, coefficients, periods_shown

TOLERANCE = 1e-7
Flow = Mapping[int, float]  # z, by the end β of its arc
Values = Mapping[tuple[int, float], Mapping[int, float]]


@runtime_checkable
class Point(Protocol):
    """What is needed here of `lcb.Point`, which belongs to another extra."""

    instance: Instance
    formulation: str
    z: Mapping[tuple[int, int], float]
    y: Values
    eps: Values

    def mapped(self, formulation: str) -> "Point": ...


class Row(NamedTuple):
    """A block's batches up to period `last` ≥ Σ need · z. `made` is that left side, if known."""

    last: int
    needs: dict[int, int]
    asked: float
    made: float | None

    @property
    def slack(self) -> float:
        return 0 if self.made is None else self.made - self.asked

    @property
    def fails(self) -> bool:
        return self.slack < -TOLERANCE


class MergeTable:
    """Of a long class, `part` has a few of the intervals, and `periods` a few of the rows.

    `points` is one point of LP and its counterpart in LP′. Without them, `z` is the student's.
    """

    def __init__(
        self, instance: Instance, block: Block, z: Flow, points: tuple[Point, Point] | None = None
    ) -> None:
        self.instance, self.block, self.z, self.points = instance, block, z, points
        ends, failing = list(block.ends), []
        if points:
            failing = self.failures()
            ends.sort(key=lambda beta: (beta not in [end for end, *_ in failing[:1]], -z[beta]))
        self.part = block._replace(ends=tuple(sorted(ends[:MOST_TERMS])))
        self.periods = sorted({*periods_shown(self.part), *(t for _, t, _ in failing[:1])})

    @property
    def has_values(self) -> bool:
        """Whether the rows have numbers in place of z."""
        return bool(self.points) or any(self.z.values())

    def is_off(self, beta: int) -> bool:
        return self.has_values and not self.z.get(beta)

    def row(self, beta: int | None, t: int, with_remainder: bool) -> Row:
        """Row t of the interval that ends at β, or with None, of the merged block."""
        alpha, r, ends = self.block
        block = Block(alpha, r, (beta,) if beta else ends)
        needs = coefficients(self.instance, block, t, with_remainder)
        asked = sum(need * self.z.get(end, 0) for end, need in needs.items())
        last, made = min(t, block.gamma), None
        if self.points:
            point, key = (self.points[0], (alpha, beta)) if beta else (self.points[1], (alpha, r))
            kinds = (point.y, point.eps) if with_remainder else (point.y,)
            made = sum(v for kind in kinds for j, v in kind.get(key, {}).items() if j <= last)
        return Row(last, needs, asked, made)

    def failures(self) -> list[tuple[int | None, int, bool]]:
        """The arguments of `row` for each row that fails, those of the merged block first."""
        rows = [
            (beta, t, with_remainder)
            for beta in (None, *self.block.ends)
            for with_remainder in (False, True)
            for t in range(self.block.alpha, (beta or self.block.gamma) + 1)
        ]
        return [place for place in rows if self.row(*place).fails]
