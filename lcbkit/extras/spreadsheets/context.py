"""The parse context: the keywords of one reading, and what its steps have to report."""

import sys
import warnings
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from traceback import walk_stack
from typing import Any, NamedTuple

from ...errors import Advice, InstanceError
from .errors import Notice
from .keywords import FIELDS
from .parsing.blocks import Block, Place
from .parsing.numbers import Cell, key


class Row(NamedTuple):
    number: int  # as an editor counts the lines, or a workbook its rows
    cells: list[Cell]

    @property
    def filled(self) -> int:
        """How many of its cells are not empty."""
        return len(self.cells) - self.cells.count("")


@dataclass
class Context:
    given: dict[str, Any]
    many: bool = False  # whether all items are wanted
    quiet: bool = False  # whether the notices only go into the account, and are no warnings
    room: int = 1  # how many times the usual limits the file may be
    separator: str | None = None
    sheet: str | None = None
    rows: list[Row] = field(default_factory=list)  # those that are not empty
    sheet_rows: dict[int, int] = field(default_factory=dict)  # where they differ from the lines
    ranges: dict[str, Block] = field(default_factory=dict)  # by keyword
    margins: list[Block] = field(default_factory=list)  # the two sets of labels of a block
    cells: dict[str, list[Block]] = field(default_factory=dict)  # those that were read, by role
    hidden: dict[str, set[int]] = field(default_factory=lambda: {"row": set(), "column": set()})
    roles: dict[str, dict[int, str]] = field(default_factory=lambda: {"row": {}, "column": {}})
    left: dict[tuple[str, str], dict[int, str]] = field(default_factory=dict)
    unread: dict[str, InstanceError] = field(default_factory=dict)
    used: set[str] = field(default_factory=set)
    notices: dict[str, Notice] = field(default_factory=dict)  # by text, so that each comes once

    def __getitem__(self, keyword: str) -> Any:
        return self.given.get(keyword)

    def use(self, keyword: str) -> Any:
        """The keyword's value, at a point where it makes a difference."""
        self.used.add(keyword)
        return self[keyword]

    def imply(self, **keywords: object) -> None:
        """Set those that the user has not. It is no fault of theirs if one has no effect."""
        self.used |= keywords.keys() - self.given.keys()
        self.given = keywords | self.given

    def sheet_row(self, number: int) -> int:
        """A row's number in a spreadsheet, where a cell of several lines takes only one."""
        return self.sheet_rows.get(number, number)

    @cached_property
    def cells_by_row(self) -> dict[int, list[Cell]]:
        return {self.sheet_row(number): cells for number, cells in self.rows}

    def at(self, places: Iterable[Place]) -> list[Cell]:
        """The cells at these places of the sheet."""
        rows = self.cells_by_row
        return [rows[i][j - 1] if 0 < j <= len(rows.get(i, ())) else "" for i, j in places]

    @property
    def summing(self) -> bool:
        """Whether rows that share a period are to be added up."""
        return bool(self["repeated"] or self["every"] or self["count_rows"])

    def source(self, name: str) -> str:
        """What the column of the demand or of a field is called: as its keyword says, or so."""
        return self[name] if isinstance(self[name], str) else name

    @cached_property
    def sources(self) -> set[str]:
        """The names that the fields ask for."""
        return {key(self.source(name)) for name in FIELDS}

    def note(self, cause: str, *advice: Advice) -> None:
        self.add(Notice(cause, *advice))

    def add(self, notice: Notice) -> None:
        self.notices.setdefault(str(notice), notice)

    def leave(self, kind: str, why: str, numbers: Iterable[int] | dict[int, str]) -> None:
        """Enter rows or columns as unused, with their names if they have any."""
        if entries := numbers if isinstance(numbers, dict) else dict.fromkeys(numbers, ""):
            self.left.setdefault((kind, why), {}).update(entries)

    def warn(self) -> None:
        """Give the notices at the user's own line, however deep in the kit this is."""
        modules = (frame.f_globals.get("__name__", "") for frame, _ in walk_stack(sys._getframe()))
        depth = next((k for k, name in enumerate(modules, 1) if not name.startswith("lcbkit.")), 1)
        for notice in () if self.quiet else self.notices.values():
            warnings.warn(notice, stacklevel=depth)
