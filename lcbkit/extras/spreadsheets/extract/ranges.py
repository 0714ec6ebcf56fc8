"""The keywords that are ranges of cells, and what those cells hold."""

from dataclasses import replace

from ....base.quantities import MAX_PERIODS
from ....base.text import count
from ....errors import Advice, InstanceError, ask
from ..context import Context
from ..errors import SAVE_AGAIN
from ..keywords import FIELDS, ROLES
from ..parsing import blocks
from ..parsing.blocks import Block, Place, cell_name
from ..parsing.numbers import UNSAVED, as_texts, key
from ..periods.ticks import Labels
from . import margins
from .values import Series

MOST_BLANKS = 10_000  # with more, a range is refused before any of its cells is looked at


def find_sheet(context: Context) -> None:
    """A range such as Plan!B6:F6 chooses its sheet."""
    for keyword in ROLES:
        text = context[keyword]
        if (sheet := blocks.sheet_and_cells(text)[0]) and blocks.is_range(text):
            context.imply(sheet=sheet)
            if key(sheet) != key(context["sheet"]):
                cause = f"{text} is on another sheet than {context['sheet']!r}."
                raise ask(cause, Advice(keyword, effect="to a range on that one"))


def find_ranges(context: Context) -> None:
    """Enter them in `context.ranges`, so that they are no longer taken for names of columns."""
    for keyword in ROLES:
        text, demand = context[keyword], context.ranges.get("demand")
        found, line = blocks.block(text), blocks.whole_line(text)
        pair = blocks.two_blocks(text) if keyword == "period" else []
        # One cell may hold a cost. As the demand, W1 is more likely a heading that is misspelt.
        if not (line or pair or (found and (":" in text or keyword in FIELDS))):
            continue
        words = (c for row in context.rows for c in row.cells if isinstance(c, str) and c)
        if not demand and key(text) in (key(word) for word in words if not word.isdecimal()):
            continue  # a heading is called so
        context.use(keyword)
        if line and not demand:  # which cells of it are headings or totals is then detected
            context.given[keyword] = "{} {}".format(*line)
            context.imply(across=line[0] == "row")
            continue
        if line and demand:  # only the part of it that lies beside the demand
            kind, number = line
            found = replace(demand, **{f"{kind}s": range(number, number + 1)})
        context.given[keyword] = False if keyword == "period" else found
        for cells in [found] if found else pair:
            _check_bounds(keyword, cells, context)
        if pair:
            context.margins = context.cells["period"] = margins.side_and_top(pair, demand)
        elif found:
            context.ranges[keyword] = found


def _check_bounds(keyword: str, cells: Block, context: Context) -> None:
    if not (rows := context.rows):
        raise InstanceError("The file is empty.")
    height, width = context.sheet_row(rows[-1].number), max(len(row.cells) for row in rows)
    if cells.rows[-1] > height or cells.columns[-1] > width:
        last, corner = cell_name(cells.rows[-1], cells.columns[-1]), cell_name(height, width)
        advice = [Advice(keyword, effect="to a range inside it")]
        if context.separator and cells.columns[-1] > width:
            others = ("space", ",", ";", "tab")
            advice.append(Advice("separator", ..., "if its cells are not split rightly", others))
        raise ask(f"The cell {last} lies past the table, which ends at {corner}.", *advice)
    cause, smaller = f"{cells} has {cells.size:,} cells", Advice(keyword, ..., "to a smaller range")
    if cells.size > MAX_PERIODS:
        raise ask(f"{cause}, past the limit of {MAX_PERIODS:,} periods.", smaller)
    filled = sum(row.filled for row in rows)
    if keyword == "demand" and cells.size > filled + MOST_BLANKS and not context["blank"]:
        zero = Advice("blank", "zero", "if an empty cell means no demand")
        raise ask(f"{cause}, and only {filled:,} of the sheet's are filled.", smaller, zero)


def places(keyword: str, context: Context, n: int | None = None) -> list[Place]:
    """A range's cells in their order, one for each of `n` records. A field may have one for all."""
    cells = context.ranges[keyword]
    found = list(cells.places(across=not cells.turns or context.use("across") is not False))
    if context.margins and cells.shape == context.ranges["demand"].shape:
        found = [(cells.rows[i], cells.columns[j]) for i, j in margins.calendar(context)[0]]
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
    name = str(context.ranges[keyword])
    return Series(name, context.at(at), lambda k: f"Cell {cell_name(*at[k])}")


def sources(context: Context, n: int) -> dict[str, Series]:
    """The fields that are given as ranges."""
    return {field: series(field, context, n) for field in context.ranges if field in FIELDS}


def labels(context: Context, n: int) -> Labels | None:
    """The periods, if they are given as a range."""
    if not context.margins and "period" not in context.ranges:
        return None
    for cells in context.margins or [context.ranges["period"]]:
        if UNSAVED in context.at(cells.places()):
            raise InstanceError(f"{cells} {SAVE_AGAIN}")
    if context.margins:
        return margins.calendar(context)[1]
    periods = series("period", context, n)
    return Labels(as_texts(periods.cells), periods.place)


def refuse_names(context: Context) -> None:
    """With the demand as a range there is no header, in which to look for a column."""
    for keyword in ("period", *FIELDS):
        if isinstance(context[keyword], str):
            cause = f"The demand is a range, so no column {context[keyword]!r} is looked for."
            raise ask(cause, Advice(keyword, effect="to a range of cells too"))
