"""Totals that no word gives away. Numbers add up by chance, so only a nameless row can be one."""

from collections.abc import Sequence
from itertools import groupby, pairwise
from math import isclose

from ..context import Context, Row
from ..parsing.headings import names_time
from ..parsing.numbers import Cell, is_number, parse
from ..table import Column, Table, carried, row_names
from .body import given_once
from .top import Top

ROUNDING = 1e-4  # of the total: its parts may have been rounded one by one


def is_sum(cells: Sequence[Cell], parts: Sequence[Sequence[Cell]]) -> bool:
    """Whether each number is the sum of those in its place.

    A part's cell that is blank or broken excuses its place, if most of the others add up.

    >>> is_sum(["", "3", "1,5"], [["A", "1", "1"], ["B", "2", "0,5"]])
    True
    """

    def holds(mark: str) -> bool:
        right = wrong = 0
        for j in (j for j, cell in enumerate(cells) if is_number(cell)):
            total = sum(parse(part[j], mark) or 0 for part in parts)
            if isclose(parse(cells[j], mark) or 0, total, rel_tol=ROUNDING):
                right += 1
            elif all(is_number(part[j]) for part in parts):
                return False
            else:
                wrong += 1
        return right > wrong

    return holds(".") or holds(",")


def _sums_up(row: Row, parts: list[Row], sides: int = 0) -> bool:
    return bool(parts) and is_sum(row.cells[sides:], [part.cells[sides:] for part in parts])


def _groups(rows: list[Row]) -> list[list[Row]]:
    """The runs of three or more rows that have one name, written or left out."""
    named = zip(carried(row.cells[0] for row in rows), rows, strict=True)
    groups = ([row for _, row in run] for _, run in groupby(named, key=lambda pair: pair[0]))
    return [group for group in groups if len(group) > 2]


def _labels(table: Table, top: Top) -> list[Column]:
    """The columns that name a row. Across, those before the periods, or else the next one."""
    columns = top.beside_periods(table)
    if top.quantity:
        return [column for column in columns if column.number < top.quantity[0]] or columns[-1:]
    return [c for c in columns if c.index == 0 or not c.numeric or c.dated or names_time(c.name)]


def nameless_totals(table: Table, top: Top, context: Context) -> list[int]:
    """The rows with no name, if every one of them is a total. If one is not, none is.

    >>> layout("Part,Jan,Feb", "A,1,4", "B,1,2", ",2,6", many=True).spare
    {4: 'total'}
    >>> layout("Date,Qty", "2025-01-06,1", ",1", ",2", "2025-01-07,3", every="day").spare
    {}
    """
    rows, labels = table.rows, _labels(table, top)
    places = [k for k, row in enumerate(rows) if {row.cells[c.index] for c in labels} == {""}]
    if not places:
        return []
    nameless = {rows[k].number for k in places}
    named = [row for row in rows if row.number not in nameless]
    first = labels[0]
    is_filled = first.number in given_once(top.beside_periods(table), context)

    def is_a_total(before: int, k: int) -> bool:
        is_a_subtotal = k - before > 2 and _sums_up(rows[k], rows[before + 1 : k])
        return is_a_subtotal or (k in (0, len(rows) - 1) and _sums_up(rows[k], named))

    # A log's further lines have no name either, unless each has a customer, say.
    is_a_log = is_filled and first.dated and first.cells.count("") == len(places)
    if not is_a_log and all(is_a_total(*pair) for pair in pairwise([-1, *places])):
        slight = is_filled or rows[places[0]].filled < 3
        if context.use("blank") != "drop" and slight and not top.quantity:
            context.note(f"Left out row {min(nameless)} as a total: it is the sum of other rows.")
        return sorted(nameless)
    for *parts, last in [rows, *_groups(rows)] if is_filled else ():
        if last.number in nameless and _sums_up(last, parts):
            _note_kept(f"Row {last.number}", context)
            break
    return []


def note_named_sums(rows: list[Row], sides: int, context: Context) -> None:
    """A bicycle has as many wheels as frames and forks together, so such a row stays."""
    for group in [*_groups(rows), rows] if rows[2:] else ():
        for row, parts in ((group[-1], group[:-1]), (group[0], group[1:])):
            amounts = [cell for cell in row.cells[sides:] if parse(cell, ".") != 0]
            if amounts[2:] and _sums_up(row, parts, sides):
                return _note_kept(repr(row_names(row, sides)[-2:][0]), context)


def _note_kept(row: str, context: Context) -> None:
    context.note(f"{row} is the sum of other rows, and was kept. If it is a total, call it Total.")
