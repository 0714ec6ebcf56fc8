"""Which rows hold no data, and which columns give a name once for a group of rows."""

from collections import Counter
from itertools import pairwise, takewhile

from ....errors import Advice, Question, ask, listed
from ..context import Context, Row
from ..layout import ABOVE, AFTER, GROUP_NAME
from ..parsing.dates import is_date, is_time
from ..parsing.headings import ITEM, SUMMARY, TOTAL, grain_of, is_total, names_time
from ..parsing.numbers import Cell, as_text, is_blank, is_number, key
from ..table import DITTO, Column, Grid, Table
from .header import are_units
from .top import TOP, Top

NOTES_UNDER_TOTAL = 3  # rows: a source, a date and a remark


def spare_rows(grid: Grid, top: Top, context: Context) -> dict[int, str]:
    """Each row that is neither the header nor data, and what it is.

    >>> layout("Month,Sales", ",tonnes", "Jan,4", "Feb,3", "Total,7").spare
    {2: 'units', 5: 'total'}
    """
    header = top.header.value
    spare = {row.number: ABOVE for row in grid.rows if row.number < top.start}
    heads = next((row.cells for row in grid.rows if header and row.number == header[-1]), [])
    rows = [row for row in grid.rows if row.number >= top.start and row.number not in header]
    _refuse_shifts(top, rows, context)
    if not top.quantity:
        _refuse_spills(heads, rows)
        if heads and len(rows) > 1 and are_units(heads, rows[0].cells):
            units = ", ".join(as_text(cell) for cell in rows[0].cells if cell != "")
            context.note(f"Row {rows[0].number} holds units ({units[:60]}), and was left out.")
            spare[rows[0].number] = "units"
    if not all(map(is_number, heads)):  # reports pasted under each other
        spare |= {row.number: "the header again" for row in rows if row.cells == heads}
    rows = [row for row in rows if row.number not in spare]
    if rows:
        spare |= _summaries(rows, context) if top.quantity else _totals_and_notes(rows, context)
    gaps = sorted(grid.gaps - spare.keys())
    if gaps and context.use("blank") != "zero":
        spare |= dict.fromkeys(gaps, "empty")
        if not context["blank"]:
            cause = f"Row {gaps[0]} is empty, and was skipped."
            context.note(cause, Advice("blank", "zero", "if it is a period"))
    return spare


def _lead(row: Row) -> Cell:
    return next((cell for cell in row.cells if cell != ""), "")


def _is_remark(row: Row) -> bool:
    """A sentence alone in its row. Two words could be a name.

    >>> [_is_remark(row) for row in rows("Figures are provisional,", "New York,")]
    [True, False]
    """
    return row.filled == 1 and len(row.cells) > 1 and len(str(_lead(row)).split()) > 2


def _refuse_spills(heads: list[Cell], rows: list[Row]) -> None:
    """A row that spills past the others has most likely been split at a comma inside a number."""

    def reach(cells: list[Cell]) -> int:
        return next((k for k in reversed(range(len(cells))) if cells[k] != ""), 0)

    ends = [reach(row.cells) for row in rows]
    last = reach(heads) if heads or not rows else Counter(ends).most_common(1)[0][0]
    for row, end in zip(rows, ends, strict=True):
        spilt = row.cells[last : last + 2]
        if end > last and all(isinstance(cell, str) and is_number(cell) for cell in spilt):
            others = "header" if heads else "other rows"
            cause = f"Row {row.number} has more cells than the {others}."
            cause += " If a number in it holds a comma, put it in quotes."
            raise ask(cause, Advice("separator", effect="if commas do not split the cells"))


def _refuse_shifts(top: Top, rows: list[Row], context: Context) -> None:
    """Where a row and its header have different lengths, its numbers may be under the wrong names.

    Spaces leave no trace of an empty cell. Other separators do, but a header may lack its corner.
    """
    if not top.header.value or not context.separator:
        return
    split = dict(context.rows)
    heads = split[top.header.value[-1]]
    data = [row.number for row in rows if sum(map(is_number, row.cells)) > bool(top.quantity)]
    odd = [n for n in data if len(split[n]) != len(heads) and len(split[n]) > 2]
    if context.separator == " ":
        ends_in_a_note = any(not is_number(split[n][-1]) for n in data)
        shifted = bool(top.quantity) or not ends_in_a_note
    else:
        shifted = top.quantity[:1] == (1,) and all(len(split[n]) > len(heads) for n in data)
    if odd and shifted:
        cause = f"Row {odd[0]} has {len(split[odd[0]])} cells, and its header has {len(heads)}."
        above = (row for row in context.rows[:TOP] if row.number < data[0])
        if fitting := [n for n, cells in above if {len(cells)} == {len(split[k]) for k in data}]:
            raise ask(cause, Advice("header", choices=fitting))
        raise Question(f"{cause} Mend the file.", "demand")


def _summaries(rows: list[Row], context: Context) -> dict[int, str]:
    """Where each row is a series: those that sum up the others, unless one is asked for.

    A total that names a measure may head a group, whose other measures are totals too.

    >>> _summaries(rows("Bolt,4,3", "Nut,2,1", "Average,3,2"), told())
    {3: 'total'}
    >>> _summaries(rows("North,Sales,4,3", "Total,Sales,4,3", ",Stock,9,6"), told())
    {2: 'total', 3: 'total'}
    """
    wanted = {key(context["item"]), key(context["demand"])}
    spare, in_its_group = {}, False
    for row in rows:
        name, (first, second) = key(_lead(row)), [*row.cells, ""][:2]
        is_summary = bool(TOTAL.fullmatch(name) or SUMMARY.fullmatch(name)) and name not in wanted
        if first != "":
            in_its_group = is_summary and not (is_blank(second) or is_number(second))
        if is_summary or (in_its_group and name not in context.sources):
            spare[row.number] = "total"
    for row in takewhile(_is_remark, reversed(rows)):
        spare[row.number] = AFTER
    return spare if len(spare) < len(rows) else {}


def _totals(rows: list[Row], ordered: bool) -> set[int]:
    """The places of the totals. "Total" on every row is an item's name, and so is "Total Care" on
    several whole rows, unless the first column is `ordered`, with dates or numbers.

    >>> _totals(rows("Total Care,Jan,4", "Total Care,Feb,3", "Total,,7"), False)
    {2}
    """
    names = Counter(filter(is_total, map(_lead, rows)))

    def is_a_total(row: Row) -> bool:
        name = _lead(row)
        if not 0 < names[name] < len(rows):
            return False
        return ordered or names[name] == 1 or "" in row.cells or bool(TOTAL.fullmatch(key(name)))

    return {k for k, row in enumerate(rows) if is_a_total(row)}


def _is_words(row: Row) -> bool:
    """Whether it could be a note. In a file of one column, a single word is a slip in a number.

    >>> [_is_words(row) for row in rows("Source,our books", "Jan,4", "four")]
    [True, False, False]
    """
    if is_blank(_lead(row)) or any(is_number(cell) or is_time(cell) for cell in row.cells):
        return False
    return len(row.cells) > 1 or " " in as_text(_lead(row))


def _end_of_data(rows: list[Row], totals: set[int], ordered: bool) -> int:
    """The place after the last row of data. Under plain names, words are a note only in a sentence
    or close under a total: they could be a period with no demand.

    >>> _end_of_data(rows("Ramp,4", "Peak,3", "Total,7", "Source,our books"), {2}, False)
    2
    """
    end = len(rows)
    while end > 1:
        row = rows[end - 1]
        under_a_total = not totals.isdisjoint(range(end - 1 - NOTES_UNDER_TOTAL, end - 1))
        is_note = _is_words(row) and (ordered or under_a_total or _is_remark(row))
        is_spacer = not row.filled and end < len(rows)
        if not (is_spacer or is_note or end - 1 in totals):
            break
        end -= 1
    return end


def _totals_and_notes(rows: list[Row], context: Context) -> dict[int, str]:
    first = Column([""], 0, 0, rows)
    ordered = first.dated or first.numeric
    totals = _totals(rows, ordered)
    end = _end_of_data(rows, totals, ordered)
    if inner := [as_text(_lead(rows[k])) for k in sorted(totals) if k < end and not ordered]:
        context.note(f"Left out {listed(inner, 4)}, inside the table, as a total.")
    spare = {rows[k].number: "total" for k in sorted(totals) if len(totals) < len(rows)}
    return spare | {row.number: AFTER for row in rows[end:] if row.number not in spare}


def _is_sparse(column: Column) -> bool:
    """Whether a third of its cells are empty. Fewer are more likely missing than left out.

    >>> _is_sparse(column("Shop,n", "North,1", ",2", "South,3"))
    True
    """
    return 3 * sum(cell in DITTO for cell in column.cells) >= len(column.cells)


def _names_each_group_once(column: Column) -> bool:
    """Where a name is given twice running, the empty cells are names that are missing.

    >>> _names_each_group_once(column("Shop,n", "North,1", ",2", "South,3", ",4", "North,5"))
    True
    >>> _names_each_group_once(column("Shop,n", "North,1", "North,2", ",3"))
    False
    """
    names = [cell for cell in column.cells if cell not in DITTO]
    if len(set(names)) == len(names):
        return True
    return _is_sparse(column) and all(a != b for a, b in pairwise(names))


def _gaps(column: Column) -> tuple[bool, ...]:
    """Columns that are empty just where the date is, as on an order's further lines, go with it."""
    return tuple(cell in DITTO for cell in column.cells)


def _may_fill_down(column: Column, keyed: bool, width: int) -> bool:
    """`keyed` says that the table has items. One of two columns can only name the periods.

    An empty cell here and there is a missing date. One under Jan may be its next week.

    >>> _may_fill_down(column("Year,Month", "2024,Jan", ",Feb"), False, 3)
    True
    """
    if grain_of(column.name) == "year":
        return True
    if column.dated or names_time(column.name):
        return _is_sparse(column) and (keyed or is_date(column.texts[0]))
    return keyed or width > 2


def given_once(columns: list[Column], context: Context) -> list[int]:
    """The columns whose empty cells may repeat the name above them.

    >>> given_once(columns("Item,Month,Sales", "A,Jan,4", ",Feb,3", "B,Jan,1", ",Feb,2"), told())
    [1]
    """
    has_items = any(ITEM.fullmatch(key(column.name)) for column in columns)
    keyed = bool(has_items or context.many or context["item"] is not None or context["where"])
    found, inside_a_group = [], False
    gappy = [c for c in columns if c.cells[0] not in DITTO and not DITTO.isdisjoint(c.cells)]
    groupings = {_gaps(c) for c in gappy if c.dated and _names_each_group_once(c)}
    for column in gappy:
        if not (inside_a_group or _names_each_group_once(column) or _gaps(column) in groupings):
            continue
        if not column.numeric or column is columns[0]:
            inside_a_group = True  # and there a name may well come twice running
        if _may_fill_down(column, keyed, len(columns)):
            found.append(column.number)
    return found


def group_names(table: Table, filled: list[int]) -> dict[int, str]:
    """The rows that only give the name of the group under them.

    >>> group_names(table("Item,Month,Sales", "Bolt,,", ",Jan,4", ",Feb,3"), [1])
    {2: "a group's name"}
    """
    first, *rest = table.columns.values()
    if first.number not in filled or len(rest) < 2 or first.dated:
        return {}
    return {n: GROUP_NAME for n, cells in table.rows if set(cells[first.index + 1 :]) == {""}}
