"""A file's cells as a grid, and the table that a layout makes of them."""

from collections import Counter
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from ...errors import Advice, Question, ask, listed
from ...instance import label
from .context import Context, Row
from .parsing.dates import is_time
from .parsing.numbers import Cell, as_text, as_texts, is_blank, is_number, key
from .sources.files import MAX_CELLS, within
from .sources.text import SAMPLE

DITTO = {"", "-", '"', "″", "〃", "”"}


def mostly(test: Callable[[Cell], bool], cells: Sequence[Cell]) -> bool:
    filled = [cell for cell in cells[:SAMPLE] if not is_blank(cell)]
    return bool(filled) and 2 * sum(map(test, filled)) >= len(filled)


def carried(cells: Iterable[Cell]) -> list[Cell]:
    """The cells, with each empty one as the one before it."""
    filled: list[Cell] = []
    for cell in cells:
        filled.append(filled[-1] if filled and cell in DITTO else cell)
    return filled


class Grid(NamedTuple):
    """Rows of equal length, without the rows and columns that are empty."""

    rows: list[Row]
    columns: list[int]  # their numbers in the file
    gaps: set[int]  # empty lines in a file of one column. They are kept, as each may be a period.


def grid_of(rows: list[Row], context: Context) -> Grid:
    filled = context.rows = [row for row in rows if row.filled]
    used = sorted({j for row in filled for j, cell in enumerate(row.cells) if cell != ""})
    within(len(used) * len(filled), 10 * MAX_CELLS * context.room, "cells, with the empty ones")
    even = [Row(n, [cells[j] if j < len(cells) else "" for j in used]) for n, cells in filled]
    gaps: set[int] = set()
    if len(used) == 1:
        quoted = {row.number for row in rows if row.cells == [""]}  # as pandas writes a NaN
        cells = dict(even)
        numbers = range(even[0].number, max([even[-1].number, *quoted]) + 1)
        even = [Row(n, cells.get(n, [""])) for n in numbers]
        gaps = set(numbers) - cells.keys() - quoted
    return Grid(even, [j + 1 for j in used], gaps)


@dataclass(eq=False)
class Column:
    names: list[str]  # its heading, if it has one, and then such as "column 2"
    number: int
    index: int  # among a row's cells
    rows: list[Row]

    @property
    def name(self) -> str:
        return self.names[0]

    @property
    def titled(self) -> bool:
        return len(self.names) > 1

    @property
    def shown(self) -> str:
        return repr(self.name) if self.titled else self.name

    @cached_property
    def cells(self) -> list[Cell]:
        return [row.cells[self.index] for row in self.rows]

    @cached_property
    def texts(self) -> list[str]:
        return as_texts(self.cells)

    @cached_property
    def values(self) -> list[str]:
        """The different texts."""
        return [text for text in dict.fromkeys(self.texts) if text]

    @property
    def recurs(self) -> bool:
        return len(self.values) < len(self.cells) - self.cells.count("")

    @cached_property
    def numeric(self) -> bool:
        return mostly(is_number, [cell for cell in self.cells if cell != ""])

    @cached_property
    def dated(self) -> bool:
        return mostly(is_time, self.cells)

    def called(self, name: object) -> bool:
        return key(name) in map(key, self.names)

    def matching(self, values: Iterable[object]) -> list[Row]:
        wanted = {key(as_text(v) if isinstance(v, float) else label(v)) for v in values}
        wanted |= set(as_texts(wanted))
        spellings = {text for text in {*self.values, ""} if key(text) in wanted}
        return [row for row, text in zip(self.rows, self.texts, strict=True) if text in spellings]


@dataclass
class Table:
    """The rows under the header, and their columns by number."""

    rows: list[Row]
    columns: dict[int, Column]

    def at(self, numbers: Iterable[int]) -> list[Column]:
        return [self.columns[j] for j in numbers]

    def only(self, rows: list[Row]) -> "Table":
        return Table(rows, {j: replace(column, rows=rows) for j, column in self.columns.items()})

    def without(self, numbers: Collection[int]) -> "Table":
        return self.only([row for row in self.rows if row.number not in numbers])

    def filled_down(self, numbers: Collection[int]) -> "Table":
        if not numbers:
            return self
        rows = [Row(number, list(cells)) for number, cells in self.rows]
        for column in self.at(numbers):
            for row, cell in zip(rows, carried(column.cells), strict=True):
                row.cells[column.index] = cell
        return self.only(rows)

    def find(self, name: object) -> list[Column]:
        return [column for column in self.columns.values() if column.called(name)]

    def one(self, name: object, keyword: str) -> Column:
        """The column that is called so. Any other outcome is a question for the keyword."""
        if len(found := self.find(name)) == 1:
            return found[0]
        names = [c.names[-1] for c in found] or [c.name for c in self.columns.values()]
        cause = f"{len(found)} columns are called" if found else "There is no column"
        raise ask(f"{cause} {name!r}.", Advice(keyword, choices=names))


def numbers_of(columns: Iterable[Column]) -> tuple[int, ...]:
    return tuple(column.number for column in columns)


def table_of(grid: Grid, header: Collection[int], spare: Collection[int] = ()) -> Table:
    heads = [list(map(as_text, row.cells)) for row in grid.rows if row.number in header]
    rows = [row for row in grid.rows if row.number not in header and row.number not in spare]
    names = [next(filter(None, reversed(texts)), "") for texts in zip(*heads, strict=True)]
    if len(heads) > 1:  # the upper row tells equal names apart
        times, upper = Counter(names), carried(heads[0])
        pairs = zip(upper, names, strict=True)
        names = [f"{up} {name}".strip() if times[name] > 1 else name for up, name in pairs]
    columns = {}
    for index, j in enumerate(grid.columns):
        if names and names[index]:
            columns[j] = Column([names[index], f"column {j}"], j, index, rows)
        elif any(row.cells[index] != "" for row in rows):
            columns[j] = Column([f"column {j}"], j, index, rows)
    return Table(rows, columns)


def demand_rows(table: Table, periods: Sequence[int], context: Context) -> list[Row]:
    """Where the periods run across: the rows that are called the demand, or else all of numbers."""
    first, wanted = table.columns[periods[0]].index, key(context.source("demand"))
    span = slice(first, table.columns[periods[-1]].index + 1)
    names = [row_names(row, first) for row in table.rows]
    rows = [row for row, own in zip(table.rows, names, strict=True) if wanted in map(key, own)]
    if rows or context["demand"]:
        return rows
    named = zip(table.rows, names, strict=True)
    rows = [row for row, own in named if context.sources.isdisjoint(map(key, own))]
    return rows if context.many else [r for r in rows if mostly(is_number, r.cells[span])] or rows


def row_names(row: Row, sides: int) -> list[str]:
    """What a row can be called, by the cells before its periods."""
    return [*filter(None, map(as_text, row.cells[:sides])), f"row {row.number}"]


def conditions(table: Table, context: Context) -> list[tuple[Column, list[object]]]:
    """What `where` asks for: columns, each with the values to keep."""
    found = []
    for name, wanted in (context["where"] or {}).items():
        if len(columns := table.find(name)) != 1:
            names = listed([column.name for column in table.columns.values()])
            cause = f"The rows cannot be chosen without one column {name!r}. There are {names}."
            raise ask(cause, Advice("where", effect="to one of them"))
        values = list(wanted) if isinstance(wanted, list | tuple | set) else [wanted]
        found.append((columns[0], values))
    return found


def where_advice(column: Column, context: Context, effect: str = "", *values: object) -> Advice:
    """`where` as it was given, with the first of `values`, or of the column's. All are choices."""
    where = {k: v for k, v in (context["where"] or {}).items() if not column.called(k)}
    choices = [where | {column.name: value} for value in values or column.values or [""]]
    if not effect and column.values[1:]:
        effect = f"(or likewise {listed(column.values[1:])})"
    return Advice("where", choices[0], effect, choices)


def ask_where(cause: str, column: Column, context: Context) -> Question:
    return ask(cause, where_advice(column, context), Advice("repeated", "sum", "to add them up"))
