"""A linear program over non-negative columns, held as one sparse matrix for each family of rows."""

from typing import Any, Literal

import cvxpy as cp
import numpy as np
from scipy import sparse

from ..base.quantities import Array
from ..instance import Instance

Sense = Literal["=", "≥", "≤"]


class Rows:
    """A family of rows, filled in by whole arrays of entries."""

    def __init__(self, count: int, sense: Sense = "=", rhs: Any = 0) -> None:
        self.count, self.sense = count, sense
        self.rhs = np.broadcast_to(rhs, count).astype(float)
        self._entries = [[np.empty(0, dtype=int)] * 3]

    def add(self, rows: Any, columns: Any, values: Any = 1) -> None:
        """Add values at (row, column). An index of −1 means none, and drops the entry."""
        rows, columns, values = (a.ravel() for a in np.broadcast_arrays(rows, columns, values))
        keep = (rows >= 0) & (columns >= 0) & (values != 0)
        self._entries.append([rows[keep], columns[keep], values[keep]])

    def matrix(self, width: int) -> sparse.csc_array:
        rows, columns, values = map(np.concatenate, zip(*self._entries, strict=True))
        return sparse.csc_array((values.astype(float), (rows, columns)), shape=(self.count, width))


class Program:
    """Columns, rows, and the maps from the columns to x, y and backlog (x in whole units)."""

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self.width = 0
        self.families: dict[str, Rows] = {}
        self.x, self.y, self.owed = Rows(instance.n), Rows(instance.n), Rows(instance.n)

    def columns(self, wanted: int | Array) -> Array:
        """New columns: so many, or one wherever a mask is true and −1 elsewhere."""
        index = numbered(np.ones(wanted, dtype=bool) if isinstance(wanted, int) else wanted)
        index[index >= 0] += self.width
        self.width += int((index >= 0).sum())
        return index

    def rows(self, name: str, count: int, sense: Sense = "=", rhs: Any = 0) -> Rows:
        rows = Rows(int(count), sense, rhs)
        if count:
            self.families[name] = rows
        return rows

    def by_sense(self) -> list[tuple[Sense, sparse.csc_array, Array]]:
        """The families of each sense, stacked into one matrix and one right side."""
        groups: dict[Sense, list[Rows]] = {}
        for rows in self.families.values():
            groups.setdefault(rows.sense, []).append(rows)
        return [
            (
                sense,
                sparse.vstack([rows.matrix(self.width) for rows in group], format="csc"),
                np.concatenate([rows.rhs for rows in group]),
            )
            for sense, group in groups.items()
        ]

    def objective(self) -> Array:
        """The columns' costs in the paper's objective, Σ e x + f y, plus (h + g) for backlog."""
        instance, scale = self.instance, self.instance.units.scale
        costs = instance.e / scale @ self.x.matrix(self.width)
        costs += instance.batch_cost @ self.y.matrix(self.width)
        if instance.backlog_cost is not None:
            late = instance.holding_cost + instance.backlog_cost
            costs += late / scale @ self.owed.matrix(self.width)
        return costs

    def undominated(self, costs: Array) -> Array:
        """Which columns an optimum under these costs can use."""
        return np.ones(self.width, dtype=bool)


def compare(left: cp.Expression, sense: Sense, right: Array) -> cp.Constraint:
    return left == right if sense == "=" else left >= right if sense == "≥" else left <= right


def numbered(mask: Array) -> Array:
    """0, 1, 2, … where the mask is true, and −1 elsewhere."""
    return np.where(mask, np.cumsum(mask).reshape(mask.shape) - 1, -1)


def spans(starts: Array, lengths: Array) -> tuple[Array, Array]:
    """Ranges laid end to end: for each element, the range it belongs to and its value."""
    owner = np.repeat(np.arange(len(lengths)), lengths)
    offsets = np.cumsum(lengths) - lengths
    return owner, starts[owner] + np.arange(len(owner)) - offsets[owner]
