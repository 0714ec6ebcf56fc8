"""The steps from a file's cells and its layout to the fields of its items, in their order."""

from collections.abc import Callable
from typing import Any

from ....base.text import count
from ....errors import Advice, InstanceError, Question, ask
from ..account import Account, close
from ..context import Context, Row
from ..keywords import FIELDS, given_fields
from ..layout import GROUP_NAME, Layout
from ..parsing.dates import is_time
from ..parsing.numbers import key
from ..periods.main import arrange, as_best_it_can
from ..periods.spelling import slashed, spelled_out
from ..periods.ticks import Labels
from ..periods.timeline import Timeline
from ..sources.text import SAMPLE
from ..table import Grid, Table, conditions, mostly, row_names, table_of
from . import explain, labelled, margins, ranges
from . import items as finding
from .items import Item
from .values import Periods, Values, no_amount

PLAN = ["period", "demand", "production", "batches"]  # how a written plan starts
Fields = dict[str, Any]
Deliver = Callable[[str, Fields], None]


def read(grid: Grid, layout: Layout, context: Context, stem: str, deliver: Deliver) -> Account:
    """Hand each item's name and fields to `deliver`. `stem` is the name of the file."""
    for doubt in layout.doubts:
        context.add(doubt)
    explain.mark_roles(layout, context)
    whole = _table(grid, layout, context)
    table = _chosen_rows(whole, layout, context)
    if layout.across.value:
        items = finding.across(table, whole, layout, context)
        labels = finding.labels_across(grid, table, layout)
    else:
        items, labels = finding.down(table, layout, context)
    if not items:
        raise next(iter(context.unread.values()), InstanceError("The table holds no item."))

    explain.note_money(items, layout, context)
    n = len(items[0].demands[0].cells)
    labels, pointed_at = ranges.labels(context, n) or labels, ranges.sources(context, n)
    line, values, read = _timeline(table, items, labels, context), Values(whole, context), []
    line.apart = explain.blocks_apart(layout, line)
    labelled.note_unused_fields([*items[0].sources], [1], context)
    periods: dict[object, Periods] = {}  # items that are rows or columns have the same records
    for item in items:
        try:
            records = item.records if isinstance(item.records, range) else item.name
            if records not in periods:
                periods = {records: _periods(item, line)}
            item.sources.update(pointed_at)
            fields = _fields(item, periods[records], values)
            named = context.many or layout.picked is not None
            fields["name"] = f"{stem} {item.name}".strip() if named else stem
            fields["labels"] = line.labels if labels else None
            deliver(item.name, fields)
            read.append(fields)
        except InstanceError as error:
            context.unread[item.name] = error
    if not read:
        raise next(iter(context.unread.values()))
    explain.note_unread(context)
    explain.note_numbers_aside(whole, layout, context)
    explain.enter_the_rest(table, layout, line, "holding_cost" in read[0])
    explain.enter_cells(table, layout, line)
    explain.enter_ranges(line, n)

    demands = {series.name for item in items for series in item.demands}
    period, across = layout.period.value, layout.across.value
    time = " and ".join(f"row {k}" if across else table.columns[k].name for k in period)
    demand = demands.pop() if len(demands) == 1 else "the demand"
    what = count(len(read), "item") if context.many else layout.picked
    return _close(line, read, items[0], time, demand=demand, item=what, layout=layout)


def read_range(grid: Grid, context: Context, stem: str, deliver: Deliver) -> Account:
    """The same where the demand is a range of cells, which needs no layout."""
    ranges.refuse_names(context)
    if context["period"] is False:
        context.use("period")
    demand = ranges.series("demand", context)
    n = len(demand.cells)
    item = Item(demand.name, [demand], range(n), ranges.sources(context, n))
    labels = ranges.labels(context, n)
    if not labels and "period" not in context.given:
        margins.note_countdown(context.ranges["demand"], context)
    line = _timeline(Table([], {}), [item], labels, context)
    labelled.note_unused_fields([], [1, n], context)
    fields = _fields(item, _periods(item, line), Values(table_of(grid, ()), context))
    fields |= {"name": stem, "labels": line.labels if labels else None}
    deliver(item.name, fields)
    explain.enter_ranges(line, n)

    cells = context.cells["demand"]
    rows = {row for each in cells for row in each.rows}
    columns = {j for each in cells for j in each.columns}
    explain.note_hidden({"row": rows, "column": columns}, context)
    rows = {row for blocks in context.cells.values() for each in blocks for row in each.rows}
    shown = (context.sheet_row(row.number) for row in context.rows)
    context.leave("row", "not asked for", [number for number in shown if number not in rows])
    time = " and ".join(map(str, context.margins))
    return _close(line, [fields], item, time, demand=demand.name)


def _close(line: Timeline, read: list[Fields], one: Item, time: str, **facts: Any) -> Account:
    context = line.context
    explain.note_units(read[0], line, context)
    facts["time"] = time or str(context.ranges.get("period", "")) or None
    facts["length"] = None if line.in_doubt else line.length
    facts["sources"] = {k: str(context.ranges.get(k) or context.source(k)) for k in one.sources}
    return close(context, line.labels, read, **facts)


def _table(grid: Grid, layout: Layout, context: Context) -> Table:
    for number, why in layout.spare.items():
        context.leave("row", why, [number])
    groups = {number for number, why in layout.spare.items() if why == GROUP_NAME}
    table = table_of(grid, layout.header.value, layout.spare.keys() - groups)
    for column in table.at(layout.filled):
        if context.roles["column"].get(column.number):
            context.note(f"An empty cell of {column.shown} stands for the value above it.")
    return table.filled_down(layout.filled).without(groups)


def _chosen_rows(table: Table, layout: Layout, context: Context) -> Table:
    """Those that `where` and `item` leave."""

    def keep(rows: list[Row], why: str) -> Table:
        kept = {row.number for row in rows}
        context.leave("row", why, [row.number for row in table.rows if row.number not in kept])
        return table.only(rows)

    for column, wanted in conditions(table, context):
        rows = table.columns[column.number].matching(wanted)
        if len(rows) < len(table.rows):
            context.use("where")
        if "" not in wanted and (empty := table.columns[column.number].matching([""])):
            context.use("blank")  # which may be set to confirm this
            table = keep(table.without({row.number for row in empty}).rows, f"no {column.shown}")
        table = keep(rows, f"another {column.shown}")
    keys = table.at(layout.item.value)
    if keys and (nameless := [r for r in table.rows if all(r.cells[c.index] == "" for c in keys)]):
        if not layout.across.value:  # where it may be a row of costs
            context.note(f"Row {nameless[0].number} names no item, and was left out.")
        numbers = {row.number for row in nameless}
        table = keep([row for row in table.rows if row.number not in numbers], "no item")
    if layout.picked is not None and keys:
        return keep(table.columns[keys[0].number].matching([context["item"]]), "other items")
    if layout.picked is not None and layout.across.value:
        return keep([r for r in table.rows if key(layout.picked) in row_names(r, 0)], "other items")
    return table


def _timeline(table: Table, items: list[Item], labels: Labels | None, context: Context) -> Timeline:
    shared = all(item.records == items[0].records for item in items)
    groups = [items[0].records] if shared else [item.records for item in items]
    if not labels:
        if context["every"]:
            free = (c for j, c in table.columns.items() if j not in context.roles["column"])
            spelt = {c.name: map(slashed, spelled_out(c.texts[:SAMPLE], c.name)) for c in free}
            names = [name for name, texts in spelt.items() if mostly(is_time, list(texts))]
            cause = "Summing rows needs dates, and no column of them was found."
            choose = Advice("period", ..., "" if names else "to a range of dates", names)
            raise ask(cause, choose) if names or not table.columns else Question(cause, "every")
        numbers = {k: str(t) for group in groups for t, k in enumerate(group, 1)}
        labels = Labels([numbers[k] for k in range(len(numbers))], str)
    written = [column.name for column in table.columns.values()][: len(PLAN)] == PLAN
    if written and context.given.keys() <= {"demand", *FIELDS}:
        return as_best_it_can(labels, context)
    line = arrange(labels, context, groups)
    if context["blank"] == "drop" and not context["every"]:
        # A period is dropped for all items or for none, so that they keep the same periods.
        cells = ((k, s.cells[k]) for item in items for s in item.demands for k in item.records)
        full = {line.slots.get(k) for k, cell in cells if not no_amount(cell)}
        if blank := set(line.slots.values()) - full:
            context.use("blank")
            line.drop(blank, "blank")
    return line


def _periods(item: Item, line: Timeline) -> Periods:
    context = line.context
    periods = list(zip(line.labels, line.periods(item.records), strict=True))
    empty = [label for label, records in periods if not records]
    if empty and context.many and not context["every"] and context.use("missing") != "zero":
        raise ask(f"There is no row for {empty[0]!r}.", Advice("missing", "zero", "for no demand"))
    return periods


def _fields(item: Item, periods: Periods, values: Values) -> dict[str, Any]:
    fields = given_fields(values.context.given)
    fields["demand"] = values.amounts(item.demands, "demand", periods)
    return fields | {name: values.field(s, name, periods) for name, s in item.sources.items()}
