"""Which rows are the header."""

import re
from collections.abc import Callable

from ....errors import Advice, ask
from ..context import Context, Row
from ..layout import Lines, Part, assumed
from ..parsing.dates import is_time
from ..parsing.headings import ITEM, UNIT, like_month, names_time
from ..parsing.numbers import BROKEN, Cell, as_text, is_blank, is_number, key
from ..periods.evidence import evidence
from ..periods.labels import family
from ..periods.spelling import translated
from ..sources.text import SAMPLE
from ..table import Grid, mostly
from .across import top_across, unnamed_periods
from .direction import direction
from .period_row import period_row
from .top import TOP, Top, doubtful_header


def find_top(grid: Grid, context: Context) -> Top:
    """
    >>> layout("Sales report,", "Month,Sales", "Jan,4", "Feb,3").header.value
    (2,)
    """
    header = context.use("header")
    rows = [row for row in grid.rows if row.number >= (header or 0)][:SAMPLE]
    if header and not (rows and rows[0].number == header and any(c != "" for c in rows[0].cells)):
        numbers = [row.number for row in context.rows[:TOP]]
        raise ask(f"Row {header} is empty, so it is no header.", Advice("header", choices=numbers))
    wide = any(row.filled > 1 for row in rows[:TOP])
    told = context.use("across") if wide else None
    across = None if told is None else Part(told, "told")
    if told is not False:
        if header != 0 and (found := period_row(rows, context)):
            k, run = found
            across = across or direction(rows[k:], run, context)
            if across and across.value:
                return top_across(rows, k, run, across, grid, context)
        elif top := unnamed_periods(rows, grid, context):
            return top
    if header is None:
        return Top(*_header_above_numbers(rows, context), across)
    return Top(rows[0].number, Part((header,) if header else (), "told"), across)


def _columns_of_data(rows: list[Row]) -> tuple[list[int], Callable[[Cell], bool]]:
    """Those of numbers, or else of dates, with the test for such a cell.

    Under a long title a short table is mostly words, so numbers in the last three rows count too.

    >>> _columns_of_data(rows("Month,Sales", "Jan,4"))[0]
    [1]
    """
    columns = list(enumerate(zip(*(row.cells for row in rows), strict=True)))
    numeric = [j for j, c in columns if mostly(is_number, c) or any(map(is_number, c[-3:]))]
    if numeric:
        return numeric, is_number
    return [j for j, cells in columns if mostly(is_time, cells)], is_time


def _values(row: Row, data: list[int]) -> list[Cell]:
    """Its cells in the columns of `data`. A title, alone in its row, has none.

    >>> [_values(row, [0, 1]) for row in rows("Sales 2024,", "1,4")]
    [[], ['1', '4']]
    """
    is_title = len(row.cells) > 1 and all(cell == "" for cell in row.cells[1:])
    return [] if is_title else [row.cells[j] for j in data if not is_blank(row.cells[j])]


def _could_be_header(row: Row, data: list[int]) -> bool:
    """It has something over the data, and is no period whose value has gone wrong.

    >>> [_could_be_header(row, [1]) for row in rows("Month,Sales", "Jan,#REF!", "2024-01,tbd")]
    [True, False, False]
    """
    values = _values(row, data)
    broken = any(BROKEN.fullmatch(as_text(cell)) for cell in values)
    return bool(values) and not broken and not is_time(row.cells[0])


def _starts_a_period(row: Row) -> bool:
    """
    >>> [_starts_a_period(row) for row in rows("2024-01,", "n/a,", "Sales,")]
    [True, True, False]
    """
    cell = row.cells[0]
    return is_time(cell) or is_number(cell) or is_blank(cell) or bool(BROKEN.fullmatch(str(cell)))


def _header_above_numbers(rows: list[Row], context: Context) -> tuple[int, Part[Lines]]:
    """The first row of a table that runs down, and its header: words over numbers or dates."""
    top, wanted = rows[:TOP], key(context.source("demand"))
    data, is_value = _columns_of_data(rows)
    with_values = (k for k, row in enumerate(top) if any(map(is_value, _values(row, data))))
    first = next(with_values, len(top))

    naming = [k for k, row in enumerate(top) if wanted in map(key, row.cells)]
    if naming := [k for k in naming if _could_be_header(top[k], data) or is_number(wanted)]:
        number = top[max((k for k in naming if k < first), default=naming[0])].number
        return number, Part((number,))
    if heads := [row for row in top[:first] if _could_be_header(row, data)]:
        return _last_of(heads)
    if first + 1 < len(top) and all(map(is_value, _values(top[first + 1], data))):
        row = top[first]
        if _could_be_header(row, data) and not is_number(row.cells[0]):
            labels = [as_text(each.cells[0]) for each in rows[first:]]
            return row.number, _header_of_numbers(row, labels)
    # Without a header, the table starts with its first period, even if that has no demand.
    while first and _starts_a_period(top[first - 1]):
        first -= 1
    return top[min(first, len(top) - 1)].number, Part(())


def _header_of_numbers(row: Row, labels: list[str]) -> Part[Lines]:
    """A row of a word and numbers is data, or names items. `labels` are the first column.

    >>> layout("Date,1001,1002", "2024-01,4,3", "2024-02,5,1", many=True, across=False).header.value
    (1,)
    """
    corner, under = labels[0], labels[1:]
    if names_time(corner) or ITEM.fullmatch(key(corner)):
        return Part((row.number,))
    one_number = sum(map(is_number, row.cells)) < 2  # too few for the names of items
    if evidence(under):
        own, next_one = map(family, translated(labels)[:2])
        is_a_period = own == next_one or like_month(corner) or (corner == "" and one_number)
        return Part(()) if is_a_period else doubtful_header((row.number,))
    if one_number:
        return Part(())
    advice = Advice("header", row.number, "if it is not")
    return assumed((), f"Took row {row.number} as data.", advice)


def _last_of(heads: list[Row]) -> tuple[int, Part[Lines]]:
    """Of the rows of words above a table's numbers, the last is the header, unless it has units.

    If its names repeat, the row above tells them apart.

    >>> _last_of(rows("When,North,South", "Month,Sales,Sales"))[1].value
    (1, 2)
    """
    last = heads[-1]
    if last.filled == 1 and re.fullmatch(r"\d+[OoIl]\d*", as_text(last.cells[-1])):  # as 12O
        return last.number, Part(())
    if len(heads) == 1:
        return last.number, Part((last.number,))
    above, names = heads[-2], [cell for cell in last.cells if cell != ""]
    adjacent = above.number + 1 == last.number
    # In a file of one column, an empty line is all that sets a title apart.
    belongs = adjacent or len(last.cells) > 1
    if belongs and are_units(above.cells, last.cells):
        return above.number, Part((above.number,))
    if adjacent and len(set(names)) < len(names):
        return above.number, Part((above.number, last.number))
    if belongs and "" not in above.cells:
        return last.number, doubtful_header((last.number,))
    return last.number, Part((last.number,))


def are_units(heads: list[Cell], cells: list[Cell]) -> bool:
    """Whether the row under a header gives units, and is no period.

    >>> are_units(["Month", "Sales"], ["", "tonnes"]), are_units(["Month", "Sales"], ["Jan", "tbd"])
    (True, False)
    """
    pairs = [(head, cell) for head, cell in zip(heads, cells, strict=True) if not is_blank(cell)]
    for head, cell in pairs:
        if head == "" or is_number(cell) or is_time(cell) or BROKEN.fullmatch(str(cell)):
            return False
    names_no_period = heads[0] != "" and cells[0] in ("", heads[0])
    has_a_unit = any(UNIT.fullmatch(key(cell)) for _, cell in pairs)
    return bool(pairs or "-" in cells[1:]) and (names_no_period or has_a_unit)
