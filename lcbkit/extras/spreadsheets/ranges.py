"""The keywords that are ranges of cells, and what those cells hold."""

from ...base.quantities import MAX_PERIODS
from ...base.text import count
from ...errors import Advice, InstanceError, ask
from .blocks import Block, Place, block, cell_name
from .context import Context, Row
from .keywords import FIELDS, ROLES
from .numbers import SAVE_AGAIN, UNSAVED, Cell, as_texts, key
from .time_index import Labels
from .values import Series


def find_ranges(rows: list[Row], context: Context) -> None:
    """Enter them in `context.ranges`, so that they are no longer taken for names of columns."""
    for keyword in ROLES:
        text = context[keyword]
        # One cell may hold a cost. As the demand, W1 is more likely a heading that is misspelt.
        if not (found := block(text)) or not (":" in text or keyword in FIELDS):
            continue
        if "demand" not in context.ranges and _is_a_heading(text, rows):
            continue
        context.use(keyword)
        context.ranges[keyword] = found
        context.given[keyword] = False if keyword == "period" else found
        _check_bounds(keyword, found, rows, context)


def _is_a_heading(text: str, rows: list[Row]) -> bool:
    words = (cell for row in rows for cell in row.cells if isinstance(cell, str))
    return any(key(word) == key(text) for word in words if not word.isdecimal())


def _check_bounds(keyword: str, cells: Block, rows: list[Row], context: Context) -> None:
    if not rows:
        raise InstanceError("The file is empty.")
    height, width = context.sheet_row(rows[-1].number), max(len(row.cells) for row in rows)
    if cells.rows[-1] > height or cells.columns[-1] > width:
        last, corner = cell_name(cells.rows[-1], cells.columns[-1]), cell_name(height, width)
        cause = f"The cell {last} lies past the table, which ends at {corner}."
        raise ask(cause, Advice(keyword, effect="to a range inside it"))
    if cells.size > MAX_PERIODS:
        cause = f"{cells} has {cells.size:,} cells, past the limit of {MAX_PERIODS:,} periods."
        raise ask(cause, Advice(keyword, effect="to a smaller range"))


def places(keyword: str, context: Context, n: int | None = None) -> list[Place]:
    """A range's cells in their order, one for each of `n` records. A field may have one for all."""
    cells = context.ranges[keyword]
    found = list(cells.places(across=not cells.turns or context.use("across") is not False))
    if n is None or len(found) == n:
        return found
    if len(found) == 1 and keyword in FIELDS and FIELDS[keyword].kind != "amount":
        return found * n  # an amount would count again in every period
    cause = f"{keyword} has {count(len(found), 'cell')} in {cells}, and the demand has {n:,}"
    if len(found) > n:
        cause += f": {cell_name(*found[n])} is one too many."
    else:
        cause += f": it needs more after {cell_name(*found[-1])}."
    raise ask(cause, Advice(keyword, effect="to a range of that length"))


def series(keyword: str, context: Context, n: int | None = None) -> Series:
    at = places(keyword, context, n)
    rows = {context.sheet_row(number): cells for number, cells in context.rows}

    def cell(row: int, column: int) -> Cell:
        return rows[row][column - 1] if column <= len(rows.get(row, ())) else ""

    name = str(context.ranges[keyword])
    return Series(name, [cell(*place) for place in at], lambda k: f"Cell {cell_name(*at[k])}")


def sources(context: Context, n: int) -> dict[str, Series]:
    """The fields that are given as ranges."""
    return {field: series(field, context, n) for field in context.ranges if field in FIELDS}


def labels(context: Context, n: int) -> Labels | None:
    """The periods, if they are given as a range."""
    if "period" not in context.ranges:
        return None
    periods = series("period", context, n)
    if UNSAVED in periods.cells:
        raise InstanceError(f"{periods.name} {SAVE_AGAIN}")
    return Labels(as_texts(periods.cells), periods.place)


def refuse_names(context: Context) -> None:
    """With the demand as a range there is no header, in which to look for a column."""
    for keyword in ("period", *FIELDS):
        if isinstance(context[keyword], str):
            cause = f"The demand is a range, so no column {context[keyword]!r} is looked for."
            raise ask(cause, Advice(keyword, effect="to a range of cells too"))
