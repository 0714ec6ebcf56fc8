"""Blocks of cells, spelt as in a spreadsheet: B6:F6."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import groupby, product

Place = tuple[int, int]  # a row and a column, from 1
_CELL = r"([A-Z]{1,3})([1-9]\d{0,17})"


def letters(column: int) -> str:
    """
    >>> letters(1), letters(26), letters(28)
    ('A', 'Z', 'AB')
    """
    before, last = divmod(column - 1, 26)
    return (letters(before) if before else "") + chr(ord("A") + last)


def _column(name: str) -> int:
    return sum((ord(letter) - ord("A") + 1) * 26**k for k, letter in enumerate(reversed(name)))


def cell_name(row: int, column: int) -> str:
    return f"{letters(column)}{row}"


@dataclass(frozen=True)
class Block:
    rows: range
    columns: range

    @property
    def size(self) -> int:
        return len(self.rows) * len(self.columns)

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.rows), len(self.columns)

    @property
    def turns(self) -> bool:
        """Whether it can be read either by rows or by columns."""
        return min(self.shape) > 1

    def places(self, across: bool = True) -> Iterator[Place]:
        """Row by row, or else column by column."""
        if across:
            return product(self.rows, self.columns)
        return ((row, column) for column, row in product(self.columns, self.rows))

    def __str__(self) -> str:
        first = cell_name(self.rows[0], self.columns[0])
        return first if self.size == 1 else f"{first}:{cell_name(self.rows[-1], self.columns[-1])}"


def sheet_and_cells(text: object) -> tuple[str | None, str]:
    """A reference in its two parts, without the marks that a formula adds.

    >>> sheet_and_cells("='Q1 plan'!$b$6:f6"), sheet_and_cells("B:B")
    (('Q1 plan', 'B6:F6'), (None, 'B:B'))
    """
    reference = text.strip().removeprefix("=") if isinstance(text, str) else ""
    sheet, mark, _ = reference.partition("!")
    cells = re.sub(r"[$\s]", "", reference.replace(f"{sheet}!", "").upper())
    return sheet.strip("'").replace("''", "'") if mark else None, cells


def block(text: object) -> Block | None:
    """The block that the text spells, if it spells one. Either corner may come first.

    >>> str(block("f6:$B$6")), block("Sales")
    ('B6:F6', None)
    """
    spelling = sheet_and_cells(text)[1]
    if not re.fullmatch(f"{_CELL}(:{_CELL})?", spelling):
        return None
    corners = re.findall(_CELL, spelling)
    rows, columns = [int(row) for _, row in corners], [_column(name) for name, _ in corners]
    return Block(range(min(rows), max(rows) + 1), range(min(columns), max(columns) + 1))


def whole_line(text: object) -> tuple[str, int] | None:
    """
    >>> whole_line("B:B"), whole_line("6:6"), whole_line("B:C")
    (('column', 2), ('row', 6), None)
    """
    if not (found := re.fullmatch(r"([A-Z]{1,3}|[1-9]\d{0,6}):\1", sheet_and_cells(text)[1])):
        return None
    return ("row", int(found[1])) if found[1].isdecimal() else ("column", _column(found[1]))


def two_blocks(text: object) -> list[Block]:
    """Both of "A2:A4,B1:D1", or else none."""
    found = [block(part) for part in re.split("[,;]", sheet_and_cells(text)[1])]
    return list(filter(None, found)) if len(found) == 2 and all(found) else []


def is_range(text: object) -> bool:
    return bool(block(text) or whole_line(text) or two_blocks(text))


def is_cells(text: object) -> bool:
    """Whether it is surely a range. A drag over one cell gives B1:B1, and W1 may be a heading."""
    return ":" in str(text) and is_range(text)


def _runs(numbers: Iterable[int]) -> Iterator[range]:
    for _, pairs in groupby(enumerate(sorted(numbers)), key=lambda pair: pair[1] - pair[0]):
        run = [number for _, number in pairs]
        yield range(run[0], run[-1] + 1)


def blocks(rows: Iterable[int], columns: Iterable[int]) -> list[Block]:
    """Where these rows and columns meet.

    >>> [str(each) for each in blocks([3, 5, 6], [2])]
    ['B3', 'B5:B6']
    """
    return [Block(*runs) for runs in product(_runs(rows), _runs(columns))]


def covering(places: Iterable[Place]) -> list[Block]:
    """Blocks that hold just these cells.

    >>> [str(each) for each in covering([(1, 2), (2, 1), (2, 2), (3, 1), (3, 2)])]
    ['B1', 'A2:B3']
    """
    rows: dict[tuple[int, ...], list[int]] = {}
    for row, own in groupby(sorted(places), key=lambda place: place[0]):
        rows.setdefault(tuple(column for _, column in own), []).append(row)
    return [each for columns, numbers in rows.items() for each in blocks(numbers, columns)]
