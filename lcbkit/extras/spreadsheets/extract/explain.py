"""What a reading enters for its account: the cells that it took, the rest, and its notices."""

import re
from itertools import islice, pairwise
from typing import Any

from ....base.text import count
from ....errors import Advice, InstanceError, Question, ask, listed
from ..context import Context
from ..keywords import FIELDS, ROLES
from ..layout import ABOVE, AFTER, Layout
from ..parsing.blocks import blocks, covering
from ..parsing.headings import HOLDING, is_total, looks_like_money
from ..parsing.numbers import BROKEN, as_text, is_blank, is_number, key
from ..periods.labels import is_cycle
from ..periods.main import not_periods
from ..periods.timeline import Timeline
from ..table import Grid, Table, row_names, table_of
from . import ranges
from .items import Item


def mark_roles(layout: Layout, context: Context) -> None:
    rows, columns = context.roles["row"], context.roles["column"]
    rows.update(dict.fromkeys(layout.header.value, "header"))
    (rows if layout.across.value else columns).update(dict.fromkeys(layout.period.value, "period"))
    columns.update(dict.fromkeys(layout.item.value, "item"))


def enter_ranges(line: Timeline, n: int) -> None:
    """Of the ranges' cells, those of the periods that were planned."""
    for keyword in line.context.ranges:
        places = ranges.places(keyword, line.context, n)
        line.context.cells[keyword] = covering({places[k] for k in line.slots})


def enter_cells(table: Table, layout: Layout, line: Timeline) -> None:
    """The cells that were read lie where a row or column with a role meets the periods."""
    context, roles = line.context, line.context.roles

    def having(role: str, kind: str) -> list[int]:
        return [number for number, own in roles[kind].items() if own == role]

    if layout.across.value:
        rows, columns = having("demand", "row"), [layout.quantity.value[k] for k in line.slots]
    else:
        rows, columns = [table.rows[k].number for k in line.slots], []
    for role in ROLES:
        found = blocks(map(context.sheet_row, having(role, "row")), columns)
        if found := found + blocks(map(context.sheet_row, rows), having(role, "column")):
            context.cells[role] = found


def note_money(items: list[Item], layout: Layout, context: Context) -> None:
    if context["demand"] is not None or layout.quantity.doubt:
        return
    demands = dict.fromkeys(series for item in items for series in item.demands)
    unasked = (series for series in demands if key(series.name) != key(layout.picked))
    if money := next((s.name for s in unasked if looks_like_money(s.name, s.cells)), None):
        cause = f"Took {money!r} as the demand, though it looks like money."
        context.note(cause, Advice("demand", money, "if it is the demand"))


def note_numbers_aside(table: Table, layout: Layout, context: Context) -> None:
    """What is taken for a title or a footnote should not hold more numbers than the table."""
    aside: dict[int, int] = {}
    doubted = (AFTER,) if context["header"] else (ABOVE, AFTER)
    for number, cells in context.rows:
        is_one_heading = number in layout.header.value and len(table.columns) == 1
        if is_one_heading or layout.spare.get(number) in doubted:
            words = re.split(r"[\s,;|]+", " ".join(map(as_text, cells)).strip())
            if 2 * (numbers := sum(map(is_number, words))) > len(words):
                aside[number] = numbers
    inside = (cell for row in table.rows for cell in row.cells if is_number(cell))
    unread = sum(aside.values())
    if len(list(islice(inside, unread))) < unread:  # a large table is not counted to its end
        row = max(aside, key=aside.__getitem__)
        cause = f"Most of the file's numbers were not read, such as those in row {row}."
        context.note(cause, Advice("demand", effect="to a range of cells, to read those"))


def another_table(grid: Grid, layout: Layout, context: Context) -> Question | None:
    """A second table may be why a column could not be read. Then the first one's cells can be."""
    if layout.across.value or layout.item.value or context["where"] or context.many:
        return None
    table = table_of(grid, layout.header.value, layout.spare)
    rows = (row.number for row in grid.rows if row.filled and row.number >= table.rows[0].number)
    end = next((a for a, b in pairwise(map(context.sheet_row, rows)) if b > a + 1), None)
    for column in table.at(layout.quantity.value):
        cells = dict(zip((context.sheet_row(n) for n, _ in table.rows), column.texts, strict=True))
        heads = (n for n, text in cells.items() if text[:1].isalpha() and not is_blank(text))
        if end and (head := next(heads, 0)) > end:
            first = blocks((n for n in cells if n <= end), [column.number])[0]
            cause = f"Row {head} looks like the header of another table."
            spelt = str(first) if first.size > 1 else f"{first}:{first}"
            return ask(cause, Advice("demand", spelt, "to read the table above it"))
    return None


def blocks_apart(layout: Layout, line: Timeline) -> list[Advice]:
    """Where blocks with the same periods stand side by side: the demand's range in each."""
    context, records = line.context, list(line.slots)
    rows = [context.sheet_row(n) for n, role in context.roles["row"].items() if role == "demand"]
    labels, advice = [line.given.names[k] for k in records], []
    size = len(set(labels))
    if layout.across.value and len(rows) == 1 and 1 < size < len(labels) and is_cycle(labels):
        for start in range(0, len(records) - 1, size):
            own = [layout.quantity.value[k] for k in records[start : start + size]]
            (title,) = context.at([(context.sheet_row(layout.period.value[0]) - 1, own[0])])
            effect = f"for {title!r}" if title else "for that block alone"
            advice.append(Advice("demand", str(blocks(rows, own)[0]), effect))
    return advice


def note_unread(context: Context) -> None:
    if unread := list(context.unread):
        context.leave("item", "could not be read", dict(enumerate(unread, 1)))
        start = f"{count(len(unread), 'item')} could not be read, such as {unread[0]!r}."
        error = context.unread[unread[0]]
        context.note(f"{start} {getattr(error, 'cause', error)}", *getattr(error, "advice", ()))


def note_units(fields: dict[str, Any], line: Timeline, context: Context) -> None:
    """Say how numbers are matched to the periods, where the user may expect otherwise."""
    lead = fields.get("lead_time")
    if context["lead_time"] is None and lead and line.length not in (None, "1 day"):
        cause = f"The lead time of {lead:g} is taken to be in periods of {line.length}."
        context.note(cause, Advice("lead_time", effect="in periods, if the file has another unit"))
    rows = [name for name in FIELDS if hasattr(context[name], "__len__")]
    if line.reordered and (rows := [n for n in rows if not isinstance(context[n], str)]):
        context.note(f"The rows were sorted. Give a plain list for {rows[0]} oldest first.")


def note_hidden(used: dict[str, set[int]], context: Context) -> None:
    for what, lines in used.items():
        if hidden := sorted(lines & context.hidden[what]):
            context.note(f"Hidden {what}s were read like the others: {listed(hidden, 8)}.")


def enter_the_rest(table: Table, layout: Layout, line: Timeline, has_holding_cost: bool) -> None:
    """Enter what is left of the file, and make sure that no row went astray."""
    context, across = line.context, layout.across.value
    kind, other = ("column", "row") if across else ("row", "column")
    numbers = layout.quantity.value if across else [row.number for row in table.rows]
    for why, records in line.left.items():
        context.leave(kind, why, [numbers[k] for k in records])
    used = {
        kind: {numbers[k] for k in (*line.slots, *line.faults)},
        other: {n for n, role in context.roles[other].items() if role in ("demand", *FIELDS)},
    }
    note_hidden(used, context)

    taken = context.roles["column"].keys() | set(layout.quantity.value)
    spare = [column for j, column in table.columns.items() if j not in taken]
    costs, strays = [], []
    for column in spare:
        why = "not asked for"
        lacks_name = not column.titled or is_blank(column.name) or BROKEN.fullmatch(column.name)
        if any(column.called(name) for name in FIELDS if name in context.given):
            why = "overridden"
        elif across and (column.number > numbers[0] or (column.index and lacks_name)):
            why = "total" if is_total(column.name) else "not a period"
        context.leave("column", why, {column.number: column.name if column.titled else ""})
        if column.numeric and why == "not a period" and not context["last"]:
            strays.append(column.name)
        if why != "overridden" and HOLDING.search(key(column.name)) and column.numeric:
            costs.append(column.name)
    if across:
        before = table.columns[numbers[0]].index
        rows = (row for row in table.rows if row.number not in context.roles["row"])
        names = {row.number: row_names(row, before)[-2:][0] for row in rows}
        context.leave("row", "not asked for", names)
        costs += [name for name in names.values() if HOLDING.search(key(name))]
    if strays:
        context.note(not_periods(strays))
    if costs and not has_holding_cost:
        cause = f"The holding cost is 0, and {listed(costs, 4)} went unused."
        context.note(cause, Advice("holding_cost", costs[0], "to use it"))

    explained = (numbers for (what, _), numbers in context.left.items() if what == "row")
    accounted = used["row"].union(context.roles["row"], *explained)
    if astray := [row.number for row in context.rows if row.number not in accounted]:
        raise InstanceError(f"Row {astray[0]} was neither used nor explained.")
