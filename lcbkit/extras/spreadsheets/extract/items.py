"""The cells of each item, where a layout says that they are."""

from collections import Counter
from collections.abc import Sequence
from itertools import pairwise, takewhile
from typing import NamedTuple

from ....errors import Advice, Question, ask
from ..context import Context, Row
from ..errors import SAVE_AGAIN, WhichColumn
from ..keywords import FIELDS
from ..layout import Layout
from ..parsing.blocks import blocks
from ..parsing.headings import QUANTITY, grain_of
from ..parsing.languages import month_number
from ..parsing.numbers import UNSAVED, as_text, as_texts, key
from ..periods.labels import are_years, counts, is_part
from ..periods.spelling import joined
from ..periods.ticks import Labels
from ..table import Column, Grid, Table, ask_where, carried, demand_rows, row_names
from .values import Series

Rows = dict[int, Row]  # by number


class Item(NamedTuple):
    name: str
    demands: list[Series]  # several are added up
    records: Sequence[int]
    sources: dict[str, Series]  # of its other fields


def _wanted(context: Context) -> dict[str, str]:
    """The fields that the file may give, and by which names. A number overrides the file."""
    return {f: context.source(f) for f in FIELDS if isinstance(context[f], str | None)}


def _groups(table: Table, keys: Sequence[int]) -> dict[str, list[int]]:
    """The rows of each item, by their places, under the first spelling of its name."""
    groups: dict[str, list[int]] = {}
    spellings: dict[str, str] = {}
    for k, parts in enumerate(zip(*(table.columns[j].texts for j in keys), strict=True)):
        name = " / ".join(filter(None, parts))
        groups.setdefault(spellings.setdefault(key(name), name), []).append(k)
    return groups


def down(table: Table, layout: Layout, context: Context) -> tuple[list[Item], Labels | None]:
    """A record is a row."""

    def place(k: int) -> str:
        return f"Row {table.rows[k].number}"

    def series(column: Column, role: str) -> Series:
        context.roles["column"].setdefault(column.number, role)
        return Series(column.name, column.cells, place)

    sources = {
        field: series(table.one(name, field), field)
        for field, name in _wanted(context).items()
        if context[field] or table.find(name)
    }
    demands = [series(table.columns[j], "demand") for j in layout.quantity.value]
    demands = demands or [Series("a count of rows", [1.0] * len(table.rows), place)]
    records = range(len(table.rows))
    if layout.item.value and layout.picked is None:
        groups = _groups(table, layout.item.value)
        items = [Item(name, demands, rows, sources) for name, rows in groups.items()]
    else:
        items = [Item(layout.picked or one.name, [one], records, sources) for one in demands]

    calendar = table.at(layout.period.value)
    if not calendar:
        return items, None
    if unsaved := [column for column in calendar if UNSAVED in column.cells]:
        raise Question(f"{unsaved[0].shown} {SAVE_AGAIN}", "period")
    last = calendar[-1]
    texts = joined([column.texts for column in calendar], last.name)
    plain = len(calendar) == 2 and len(calendar[0].values) == 1 and grain_of(last.name) != "month"
    return items, Labels(last.texts if plain else texts, place, last.name, texts)


def labels_across(grid: Grid, table: Table, layout: Layout) -> Labels | None:
    if not layout.period.value:
        return None
    columns = table.at(layout.quantity.value)
    heads = {number: cells for number, cells in grid.rows if number in layout.period.value}
    *years, last = (heads[number] for number in layout.period.value)
    texts = names = as_texts(last[column.index] for column in columns)
    heading = as_text(last[0]) if columns[0].index else ""
    if years and any(map(is_part, names)):
        above = as_texts(carried(years[0][column.index] for column in columns))
        # Where January follows December under one year, that is a fiscal year, and no date.
        turns = pairwise(zip(above, map(month_number, names), strict=True))
        if not any(a[0] == b[0] and (a[1], b[1]) == (12, 1) for a, b in turns):
            texts = joined([above, names], heading)
    plain = len(set(names)) == len(names) and not names[0].isdecimal()
    row = layout.period.value[-1]
    shown = names if plain else texts
    return Labels(shown, lambda k: f"Row {row}, column {columns[k].number}", heading, texts)


def across(table: Table, whole: Table, layout: Layout, context: Context) -> list[Item]:
    """A record is a column. `whole` has the rows of other items too, and costs that all share."""
    periods = layout.quantity.value
    indices = [table.columns[j].index for j in periods]
    before, wanted = indices[0], _wanted(context)
    sides = Table(table.rows, {j: table.columns[j] for j in table.columns.keys() - set(periods)})

    def series(row: Row, role: str) -> Series:
        context.roles["row"].setdefault(row.number, role)
        cells = [row.cells[index] for index in indices]
        name = row_names(row, before)[0]
        return Series(name, cells, lambda k: f"Row {row.number}, column {periods[k]}")

    def called(rows: list[Row], name: str) -> list[Row]:
        return [row for row in rows if key(name) in map(key, row_names(row, before))]

    # A cost's only row holds for all items, unless it starts with the name of one.
    named = Counter(key(name) for row in whole.rows for name in row_names(row, before))
    only = {f: called(whole.rows, name) for f, name in wanted.items() if named[key(name)] == 1}
    shared = {f: rows for f, rows in only.items() if key(rows[0].cells[0]) in ("", key(wanted[f]))}
    beside = {field: sides.one(name, field) for field, name in wanted.items() if sides.find(name)}
    in_rows = {f: name for f, name in wanted.items() if context[f] or named[key(name)]}

    def item(name: str, rows: list[Row], demands: list[Row]) -> Item:
        if not demands:
            choose = Advice("demand", choices=[row_names(row, before)[0] for row in rows])
            raise ask(f"There is no row {context.source('demand')!r}.", choose)
        if len(demands) > 1 and not (name and context.use("repeated")):
            raise _which_row(name, sides.only(demands), layout, before, context)
        for row in demands:
            _check_for_a_header(row, heads, indices, by_number, layout, context)
        sources = {}
        for field, source in in_rows.items():
            if column := beside.get(field):  # one value for all of the item's periods
                context.roles["column"].setdefault(column.number, field)
                cells = [demands[0].cells[column.index]] * len(periods)
                sources[field] = Series(column.name, cells, lambda _: f"Row {demands[0].number}")
            elif len(found := shared.get(field) or called(rows, source)) == 1:
                sources[field] = series(found[0], field)
            elif found or context[field]:
                names = [row_names(row, before)[-1 if found else 0] for row in found or rows]
                cause = f"{len(found)} rows are called" if found else "There is no row"
                raise ask(f"{cause} {source!r}.", Advice(field, choices=names))
        parts = [series(row, "demand") for row in demands]
        return Item(name or parts[0].name, parts, range(len(periods)), sources)

    header = (row for row in context.rows if row.number in layout.period.value[-1:])
    heads = [as_text(row.cells[j - 1]) for row in header for j in periods if j <= len(row.cells)]
    by_number = {row.number: row for row in whole.rows}
    in_rows |= {field: wanted[field] for field in beside}
    context.use("demand")
    demands = demand_rows(table, periods, context)
    if layout.picked is not None or not (context.many and demands):
        return [item(layout.picked or "", table.rows, demands)]
    numbers = {row.number for row in demands}
    each_row = {f"row {row.number}": [k] for k, row in enumerate(table.rows)}
    items = []
    for name, places in (_groups(table, layout.item.value) or each_row).items():
        rows = [table.rows[k] for k in places]
        if own := [row for row in rows if row.number in numbers]:
            try:
                items.append(item(name, rows, own))
            except Question as question:
                context.unread[name] = question
    return items


def _as_range(rows: list[Row], layout: Layout, context: Context, effect: str) -> list[Advice]:
    """Advice to read these rows' periods, if they make one block."""
    found = blocks((context.sheet_row(row.number) for row in rows), layout.quantity.value)
    is_one_block = len(found) == 1 and found[0].size > 1
    return [Advice("demand", str(found[0]), effect)] if is_one_block else []


def _check_for_a_header(
    row: Row, heads: list[str], indices: list[int], rows: Rows, layout: Layout, context: Context
) -> None:
    """A row may head another table, if it repeats the periods or counts under an empty line."""
    name = row_names(row, indices[0])[0]
    if row.number + 1 not in rows or context["demand"] or QUANTITY.search(key(name)):
        return
    texts = [as_text(row.cells[i]) for i in indices]
    after_a_gap = row.number - 1 not in rows and row.number > next(iter(rows))
    if texts != heads and not (after_a_gap and counts(texts)):
        return
    advice = []
    for number in takewhile(rows.__contains__, range(row.number + 1, row.number + 4)):
        under = rows[number]
        advice += _as_range([under], layout, context, f"for {row_names(under, indices[0])[0]!r}")
    cause = f"Row {row.number}, {name!r}, looks like the header of another table."
    if after_a_gap and texts == heads and advice:
        raise ask(cause, *advice)
    context.note(cause, *advice, Advice("demand", f"row {row.number}", "if it is the demand"))


def _which_row(item: str, sides: Table, layout: Layout, before: int, context: Context) -> Question:
    """`sides` has the rows that could be the demand, without the columns of the periods."""
    cause, demands = "Several rows could be the demand.", sides.rows
    columns = (sides.columns[j] for j in sorted(sides.columns))
    column = next((c for c in columns if c.index < before and len(c.values) > 1), None)
    if item and column:
        return ask_where(cause, column, context)
    names = column.values if column else [f"row {row.number}" for row in demands]
    keyword = "demand" if item else "item"
    advice = [Advice(keyword, choices=names)]
    if len(names) == len(demands) and are_years(names) and counts(names):
        advice += _as_range(demands, layout, context, "for all these years in turn")
    if context.many:
        advice.append(Advice("item", effect='to the columns that name an item, as in "shop+code"'))
    return WhichColumn(cause, names, keyword, advice)
