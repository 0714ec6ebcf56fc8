"""The steps of detection, in their order.

The doctests in this package write a file as its lines, with the helpers in conftest.py.
"""

from dataclasses import replace

from ....errors import Advice, InstanceError, ask
from ..context import Context
from ..layout import Layout, Lines, Part, assumed
from ..parsing.dates import is_time
from ..parsing.headings import PERIOD_NAMES, PLACE, QUANTITY
from ..parsing.numbers import is_number, key
from ..periods.evidence import evidence
from ..periods.labels import Evidence, counts
from ..table import Column, Grid, Table, conditions, demand_rows, numbers_of, table_of, where_advice
from . import body, items, quantity, totals
from .header import find_top
from .period_columns import find_periods, has_period_heading, labels_of
from .top import ROWS_ASSUMED, Top, which_way


def detect(grid: Grid, context: Context) -> Layout:
    if not any(is_number(cell) or is_time(cell) for row in grid.rows for cell in row.cells):
        raise InstanceError("The file holds no numbers." if grid.rows else "The file is empty.")
    top = find_top(grid, context)
    for number in top.header.value:
        context.roles["row"][number] = "period" if number in top.period else "header"
    spare = body.spare_rows(grid, top, context)
    table = table_of(grid, top.header.value, spare)
    if not table.rows:
        raise InstanceError("The table has a header but no periods.")

    spare |= dict.fromkeys(totals.nameless_totals(table, top, context), "total")
    table = table_of(grid, top.header.value, spare)
    filled = body.given_once(top.beside_periods(table), context)
    groups = body.group_names(table, filled)
    table = _chosen_rows(table.filled_down(filled).without(groups), context)
    nothing: Part[Lines] = Part(())
    across = top.across or Part(False)
    layout = Layout(top.header, across, nothing, nothing, nothing, None, spare | groups, ())
    layout = (_across if top.quantity else _down)(layout, top, table, context)

    # Only names fill down. An empty quantity is blank.
    roles = context.roles["column"]
    names = {j for j in filled if roles.get(j) in ("item", "where", "period")}
    names |= {j for j in filled if top.quantity and not table.columns[j].numeric}
    return replace(layout, filled=tuple(sorted(names)))


def _take(columns: list[Column], role: str, context: Context) -> Lines:
    """Give columns their role, as the preview of a question shows it."""
    for column in columns:
        context.roles["column"].setdefault(column.number, role)
    return numbers_of(columns)


def _free(table: Table, context: Context) -> list[Column]:
    """The columns that have no role yet, and that no field asks for."""
    taken, asked = context.roles["column"], context.sources
    left = (column for j, column in table.columns.items() if j not in taken)
    return [column for column in left if asked.isdisjoint(map(key, column.names))]


def _chosen_rows(table: Table, context: Context) -> Table:
    for column, values in conditions(table, context):
        column = table.columns[column.number]
        _take([column], "where", context)
        for value in values:
            if not column.matching([value]):
                cause = f"No row has {value!r} as its {column.shown}."
                raise ask(cause, where_advice(column, context))
        table = table.only(column.matching(values))
    return table


def _could_be_item_codes(first: Column, last: Column) -> bool:
    """Whether the first of the columns of numbers may name the rows, unlike the last.

    >>> _could_be_item_codes(*columns("Name,x,Peak", "Bolt,1001,4", "Nut,1002,30")[1:])
    True
    """
    if not first.titled or len(first.rows) < 2:
        return False
    return first.index == 0 or (quantity.are_codes(first) and not quantity.are_codes(last))


def _across(layout: Layout, top: Top, table: Table, context: Context) -> Layout:
    if context["count_rows"]:
        raise InstanceError("Rows can be counted only where the periods run down.")
    period, columns = Part(top.period), Part(tuple(j for j in top.quantity if j in table.columns))
    if not columns.value:
        raise InstanceError("The table has no column that could be a period.")
    first, last = table.at((columns.value[0], columns.value[-1]))
    if top.unnamed and _could_be_item_codes(first, last):
        advice = Advice("item", effect="if it names the items")
        columns = assumed(columns.value, f"Took {first.shown} as the first period.", advice)
    if context.use("period") is False:
        period = Part((), "told")
    layout = replace(layout, period=period, quantity=columns)
    periods = set(columns.value)
    sides = [column for column in _free(table, context) if column.number not in periods]
    item = context.use("item")
    if context["repeated"] or (context.many and item is None):
        totals.note_named_sums(table.rows, first.index, context)
    if item is not None:
        if context.many and (told := items.told_columns(table, item)):
            return replace(layout, item=Part(_take(told, "item", context), "told"))
        numbered = key(item) in (f"row {row.number}" for row in table.rows)
        told = [] if numbered else [items.column_holding(item, sides, table)]
        return replace(layout, item=Part(_take(told, "item", context), "told"), picked=str(item))
    if not context.many:
        return layout

    table = table.only(demand_rows(table, columns.value, context))
    sides = table.at(numbers_of(sides))
    named = items.named_as_items(sides)[:1]
    before = [c for c in sides if c.number < top.quantity[0] and c.values and c not in named]
    others = [c for c in before if c.index == 0 or not c.numeric or quantity.are_codes(c)]
    others.sort(key=lambda column: -len(column.values))
    keys = items.all_items(named, others, [""] * len(table.rows), context)
    _take(table.at(keys.value), "item", context)
    return replace(layout, item=keys)


def _down(layout: Layout, top: Top, table: Table, context: Context) -> Layout:
    demand = _told_demand(table, context)
    _take(table.at(demand.value) if demand else [], "demand", context)
    keys, picked = _told_item(table, demand, context)
    _take(keys, "item", context)
    named = items.named_as_items(_free(table, context))
    if context["item"] is None and context.many:
        keys = named[:1]

    period = find_periods(table, _could_be_periods(table, bool(demand), named, context), context)
    _take(calendar := table.at(period.value), "period", context)
    labels, free = labels_of(calendar), [c for c in _free(table, context) if c not in keys]
    series = [] if demand else quantity.series_among(free, labels)
    across = top.across or _upright(calendar, keys or named, series, context)
    layout = replace(layout, across=across, period=period, picked=picked)

    nothing_is_named = not (keys or picked or demand)
    if context.many and nothing_is_named and _are_side_by_side(series, free, labels):
        return replace(layout, quantity=quantity.one_for_each_item(series))
    item = None if context.many or picked else items.only_one(named, table, context)
    demand = demand or quantity.the_demand(series, free, labels, context)
    _take(table.at(demand.value), "demand", context)
    layout = replace(layout, quantity=demand)
    item = item or _items(layout, table, keys, context)
    _take(table.at(item.value), "item", context)
    return replace(layout, item=item)


def _are_side_by_side(series: list[Column], free: list[Column], labels: list[str]) -> bool:
    """Whether each column of numbers is an item, because no other column could name items.

    >>> layout("Month,Bolt,Nut", "Jan,4,3", "Feb,5,1", many=True).quantity.value
    (2, 3)
    """
    if len(series) < 2:
        return False
    return len(set(labels)) == len(labels) or not items.candidates(free, labels)


def _items(layout: Layout, table: Table, keys: list[Column], context: Context) -> Part[Lines]:
    """The items' columns. `keys` are those that a keyword or a heading has given."""
    if layout.picked and keys:
        table = table.only(keys[0].matching([context["item"]]))
        keys = table.at(numbers_of(keys))
    labels = labels_of(table.at(layout.period.value)) or [str(row.number) for row in table.rows]
    others = items.candidates([c for c in _free(table, context) if c not in keys], labels)
    if context["item"] is not None:
        found = items.planned_as_one(keys, others, labels, context)
        return found if found.doubt else Part(found.value, "told")
    if not context.many:
        return items.planned_as_one([], others, labels, context)
    if layout.period.value and len(set(labels)) == len(labels) and not context["every"]:
        others = [c for c in others if c.index == 0 or PLACE.fullmatch(key(c.name))]
    return items.all_items(keys, others, labels, context)


def _told_demand(table: Table, context: Context) -> Part[Lines] | None:
    """The demand's column, if a keyword or its own heading says which it is."""
    name, item = context.use("demand"), context.use("item")
    if context.use("count_rows"):
        return Part((), "told")
    if name is not None:
        return Part((table.one(name, "demand").number,), "told")
    if item is not None and not context.many and table.find(item):
        return Part((table.one(item, "item").number,), "told")
    return Part((table.one("demand", "demand").number,)) if table.find("demand") else None


def _told_item(
    table: Table, demand: Part[Lines] | None, context: Context
) -> tuple[list[Column], str | None]:
    """The columns that `item` names or is found in; and the one item, if it picks one."""
    item = context["item"]
    if item is None:
        return [], None
    if context.many and (told := items.told_columns(table, item)):
        return told, None
    if demand and any(column.called(item) for column in table.at(demand.value)):
        return [], str(item)
    return [items.column_holding(item, _free(table, context), table)], str(item)


def _could_be_periods(
    table: Table, demand_known: bool, named: list[Column], context: Context
) -> list[Column]:
    """Not the items' names, nor the only numbers if the demand has yet to be found.

    >>> layout("Note,x", "wet,1", "dry,2").quantity.value
    (2,)
    """
    free = [column for column in _free(table, context) if column not in named]
    numeric = [column for column in free if column.numeric]
    if len(numeric) == 1 and not demand_known:
        leads = len(free) > 1 and numeric[0] is free[0] and counts(free[0].texts)
        if not leads and key(numeric[0].name) not in PERIOD_NAMES:
            free.remove(numeric[0])
    return free


def _upright(
    calendar: list[Column], keys: list[Column], series: list[Column], context: Context
) -> Part[bool]:
    """No row names periods. With several columns of numbers, they may run across all the same.

    >>> layout("x,Bolt,Nut", "d1,4,3", "d2,5,1", many=True).across.basis
    'assumed'
    """
    if len(series) < 2 or context["period"] is not None or len(calendar) > 1:
        return Part(False)
    shows = evidence(calendar[0].values, calendar[0].name) if calendar else Evidence.NONE
    if shows > Evidence.COUNTS or (calendar and has_period_heading(calendar[0])):
        return Part(False)
    if not (context.many or keys) or any(QUANTITY.search(key(c.name)) for c in series):
        return Part(False)  # the demand is asked for, or the columns are noted
    if not shows and (keys or (calendar and not all(column.titled for column in series))):
        raise which_way(f"Neither the headings nor {[*keys, *calendar][0].shown} show periods.")
    if calendar and calendar[0].recurs:
        return Part(False)  # a table that runs across names each row once
    return ROWS_ASSUMED
