"""The header and the columns of demand, in a table whose periods run across."""

from ..context import Context, Row
from ..layout import Lines, Part
from ..parsing.dates import is_time
from ..parsing.headings import is_total, names_time
from ..parsing.numbers import Cell, as_text, is_blank, is_number, key
from ..table import Grid, mostly
from .period_row import BEFORE, Run, are_year_cells, is_corner, names_items
from .top import TOP, Top, doubtful_header

TELLING_NUMBERS = 5  # and fewer plain numbers could be a demand that happens to count


def _gives_the_years(cells: list[Cell], span: slice) -> bool:
    """Whether a row under the periods has their years, and is no item that sells about 2,000.

    >>> [_gives_the_years(row.cells, slice(1, 3)) for row in rows("Year,2024,2024", "A,2024,1990")]
    [True, False]
    """
    return are_year_cells(cells[span]) and (cells[0] == "" or names_time(as_text(cells[0])))


def _goes_on_with_the_header(cells: list[Cell], above: list[Cell], span: slice) -> bool:
    """Whether a row under the periods names the columns before them, or gives units.

    >>> periods, names = rows(",Jan,Feb", "SKU,,")
    >>> _goes_on_with_the_header(names.cells, periods.cells, slice(1, 3))
    True
    """
    if any(map(is_number, cells[span])):
        return False
    side_is_unnamed = above[0] == "" or names_time(str(above[0]))
    return is_corner(as_text(cells[0])) or (side_is_unnamed and set(cells[span]) == {""})


def top_across(
    rows: list[Row], k: int, run: Run, across: Part[bool], grid: Grid, context: Context
) -> Top:
    """Row k names the periods. Rows beside it may give their years, or name the other columns.

    >>> layout(",2023,2024", "SKU,Dec,Jan", "A,4,3").period.value
    (1, 2)
    """
    span, first, last = run.span, k, k
    period = [rows[k].number]
    if k and are_year_cells(above := rows[k - 1].cells[span]) and above[0] != "":
        first = k - 1
        period.insert(0, rows[first].number)
    for number, cells in rows[k + 1 : -1][:2]:  # one of years and one of names; the last is data
        if len(period) == 1 and _gives_the_years(cells, span):
            period.insert(0, number)
        elif not _goes_on_with_the_header(cells, rows[last].cells, span):
            break
        last += 1
    numbers = tuple(row.number for row in rows[first : last + 1])
    header = Part(numbers, "told" if context["header"] else "shown")
    could_be_data = run.bare and run.size < TELLING_NUMBERS and not is_corner(rows[k].cells[0])
    if could_be_data and not context["header"]:
        header = doubtful_header(numbers)
    columns = zip(grid.columns[span], rows[k].cells[span], strict=True)
    quantity = tuple(j for j, head in columns if not is_total(head))
    return Top(numbers[0], header, across, tuple(period), quantity)


def _is_row_of(name: str, cells: list[Cell]) -> bool:
    return key(cells[0]) == name and mostly(is_number, cells[1:])


def _is_a_lone_series(wide: list[Row], rows: list[Row]) -> bool:
    """Whether the file's last row is its only one of several cells, and those are numbers.

    >>> layout("4,3,7").across.value
    True
    """
    cells = wide[0].cells
    return wide == rows[-1:] and sum(map(is_number, cells)) > 1 and not is_time(cells[0])


def _starts_with_a_header(wide: list[Row], context: Context) -> bool:
    """
    >>> _starts_with_a_header(rows("Name,Ramp,Peak", "A,4,3"), told())
    True
    """
    if context["header"] is not None:
        return bool(context["header"])
    top = wide[0].cells
    if len(wide) == 1 or _is_row_of(key(context.source("demand")), top):
        return False
    return not mostly(is_number, top[1:]) or (top[0] != "" and is_corner(top[0]))


def _first_period(heads: list[Cell] | None, body: list[Row], context: Context) -> int:
    """The index of the first column that does not describe the items.

    >>> _first_period(None, rows("1001,Bolt,4,3", "1002,Nut,5,1"), told())
    2
    """
    asked = context.sources | set(map(key, str(context["item"]).split("+")))
    width = len(body[0].cells)

    def is_side(j: int) -> bool:
        cells = [row.cells[j] for row in body]
        if heads and (names_items(heads[j]) or key(heads[j]) in asked):
            return True
        if heads and j == 0 and (heads[0] == "" or key(context["item"]) in map(as_text, cells)):
            return True
        return not (mostly(is_number, cells) or all(map(is_blank, cells)))

    start = next((j for j in range(min(BEFORE, width)) if not is_side(j)), 1)
    if start == 0 and len(body) > 1 and width > 2 and is_side(1):  # a code, and then a name
        start = next((j for j in range(2, width) if not is_side(j)), 1)
    return start


def unnamed_periods(rows: list[Row], grid: Grid, context: Context) -> Top | None:
    """Periods may run across with no names that show it: if told, or in a row of the demand.

    >>> layout("Phase,Ramp,Peak", "demand,4,3").quantity.value
    (2, 3)
    """
    wide = [row for row in rows[:TOP] if row.filled > 1]
    if not wide:
        return None
    has_the_demand = any(_is_row_of(key(context.source("demand")), row.cells) for row in wide)
    if not (context["across"] or has_the_demand or _is_a_lone_series(wide, rows)):
        return None
    (number, top), titled = wide[0], _starts_with_a_header(wide, context)
    body = wide[1:] if titled and wide[1:] else wide
    start = _first_period(top if titled else None, body, context)
    columns = zip(grid.columns[start:], top[start:], strict=True)
    quantity = tuple(j for j, head in columns if not is_total(head))
    numbers: Lines = (number,) if titled else ()
    header = Part(numbers, "shown" if context["header"] is None else "told")
    across = Part(True, "told" if context["across"] else "shown")
    return Top(number, header, across, numbers, quantity, unnamed=True)
