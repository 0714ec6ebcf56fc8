"""Which columns name the items: the fewest that, with the period, tell the rows apart."""

from itertools import combinations

from ....errors import Advice, ask, listed
from ..context import Context
from ..layout import Lines, Part, assumed
from ..parsing.headings import FLAGS, ITEM, ITEM_NAMES, MONEY, PLACE, QUANTITY, names_time
from ..parsing.numbers import key
from ..table import Column, Table, ask_where, numbers_of, where_advice
from .quantity import CODE_AMONG_NAMES, CODE_BY_HEADING, are_codes, is_identifier

MOST_KEYS = 3  # columns that name an item, such as a product, a shop and a channel
MOST_TRIED = 6  # of the likeliest columns, since each set of them takes a pass over the rows


def named_as_items(columns: list[Column]) -> list[Column]:
    """Those with a heading such as "product", the likeliest first."""
    found = [column for column in columns if ITEM.fullmatch(key(column.name)) and column.values]
    return sorted(found, key=lambda c: (not _has_several(c), key(c.name) not in ITEM_NAMES))


def _has_several(column: Column) -> bool:
    return len(set(map(key, column.values))) > 1


def told_columns(table: Table, item: object) -> list[Column]:
    """The columns that `item` names, as in "depot+product". None if it is something else."""
    names = [str(item)] if table.find(item) else str(item).split("+")
    return [table.one(name, "item") for name in names] if all(map(table.find, names)) else []


def column_holding(item: object, free: list[Column], table: Table) -> Column:
    named = named_as_items(list(table.columns.values()))
    # A column of names is searched before one of numbers, which could match by chance.
    others = [column for column in free if not (named and column.numeric)]
    for column in named + sorted(others, key=lambda column: column.numeric):
        if column.matching([item]):
            return column
    texts = named or [c for c in free if c.values and not (c.numeric or c.dated)]
    items = texts[0].values if texts else [column.name for column in free[1:]]
    choices = items or [value for column in free for value in column.values]
    raise ask(f"There is no item {item!r}.", Advice("item", choices=choices))


def _pairs(labels: list[str], *columns: Column) -> int:
    return len(set(zip(labels, *(column.texts for column in columns), strict=True)))


def _is_flag(column: Column) -> bool:
    """
    >>> _is_flag(column("Promotion", "yes", "no"))
    True
    """
    return all(key(value) in FLAGS for value in column.values)


def _tells_time_or_price(column: Column) -> bool:
    """
    >>> [_tells_time_or_price(each) for each in columns("Holiday,Price,Colour", "1,2,red")]
    [True, True, False]
    """
    name = key(column.name)
    return column.dated or names_time(name) or "day" in name or bool(MONEY.search(name))


def _comes_back(column: Column, labels: list[str]) -> bool:
    """An item comes back in other periods. The number of an order does not.

    >>> [_comes_back(each, ["Jan", "Feb"]) for each in columns("Item,Order", "A,S1", "A,S2")]
    [True, False]
    """
    return _pairs(labels, column) > len(set(column.texts))


def _numbers_could_name(column: Column, labels: list[str]) -> bool:
    """Whether numbers that are no identifiers by their heading are the items' codes all the same.

    >>> _numbers_could_name(column("x", "101", "205", "101"), ["Jan", "Jan", "Feb"])
    True
    """
    if QUANTITY.search(key(column.name)):
        return False
    periods = len(set(labels))
    in_every_period = _pairs(labels, column) == len(column.values) * periods
    if in_every_period and all(map(str.isdecimal, column.values)):
        return True
    return are_codes(column, CODE_AMONG_NAMES if periods < len(labels) else CODE_BY_HEADING)


def _could_name_items(column: Column, labels: list[str]) -> bool:
    if len(column.values) < 2 or _tells_time_or_price(column):
        return False
    if PLACE.fullmatch(key(column.name)):
        return True
    if not column.numeric:
        return len(set(labels)) <= 1 or _comes_back(column, labels)
    if not _comes_back(column, labels):
        return False
    return is_identifier(column, labels) or _numbers_could_name(column, labels)


def candidates(free: list[Column], labels: list[str]) -> list[Column]:
    """The columns that could name items in a table that runs down.

    The likeliest come first: places, then other names, then numbers, then flags.
    """
    found = [column for column in free if _could_name_items(column, labels)]
    return sorted(found, key=lambda c: (_is_flag(c), not PLACE.fullmatch(key(c.name)), c.numeric))


def _fewest(labels: list[str], base: list[Column], others: list[Column]) -> list[list[Column]]:
    """All the smallest sets of columns that include `base` and tell the rows apart.

    >>> keys = columns("Shop,Item,Unit", "N,A,kg", "N,B,kg", "S,A,kg")
    >>> [numbers_of(each) for each in _fewest(["Jan"] * 3, [], keys)]
    [(1, 2)]
    """
    for size in range(MOST_KEYS + 1 - len(base)):
        sets = ([*base, *more] for more in combinations(others[:MOST_TRIED], size))
        if found := [keys for keys in sets if keys and _pairs(labels, *keys) == len(labels)]:
            return found
    return []


def all_items(
    named: list[Column], others: list[Column], labels: list[str], context: Context
) -> Part[Lines]:
    """The columns that name each of many items. `named` has any that is called so.

    >>> layout("Month,x,Sales", "Jan,A,4", "Jan,B,3", "Feb,A,1", "Feb,B,7", many=True).item.value
    (2,)
    """
    if not (named or others):
        return Part(())
    # Values such as "Sales" and "Stock" are measures of one item, and not two items.
    parts = [c for c in others if not any(QUANTITY.search(key(v)) for v in c.values)]
    parts = [column for column in parts if not _is_flag(column)]
    found = _fewest(labels, named, parts)
    if named and (context.summing or not found):
        return planned_as_one(named, others, labels, context)
    if not found or (context["repeated"] and len(found[0]) > 1):
        found = [[column] for column in sorted(others, key=_is_flag)]
    keys = sorted(found[0], key=lambda column: column.number)
    things = _pairs([""] * len(labels), *keys)
    complete = _pairs(labels, *keys) == len(labels) == things * len(set(labels))
    if keys == named or complete:
        return Part(numbers_of(keys))
    rivals = [c.name for c in others if c not in keys and not _is_flag(c)]
    advice = Advice("item", rivals[0] if rivals else ..., "for another column")
    cause = f"Took {' and '.join(column.shown for column in keys)} as the items."
    return assumed(numbers_of(keys), cause, advice)


def _splits_the_periods(column: Column, labels: list[str], alone: bool) -> bool:
    """Whether its names explain why periods repeat, as shops do and the customers of a log do not.

    They must tell at least half of the repeats apart, and be in over half of the periods. If
    nothing else names the item, it is enough that they tell all the rows apart.

    >>> _splits_the_periods(column("x", "N", "S", "N", "S"), ["Jan", "Jan", "Feb", "Feb"], False)
    True
    """
    rows, periods, pairs = len(labels), len(set(labels)), _pairs(labels, column)
    if periods == rows or "" in column.texts or 2 * (pairs - periods) < rows - periods:
        return False
    in_most_periods = 2 * pairs > len(column.values) * periods
    return in_most_periods or (alone and pairs == rows and not _is_flag(column))


def planned_as_one(
    keys: list[Column], others: list[Column], labels: list[str], context: Context
) -> Part[Lines]:
    """The item's `keys` are settled. Say so if another column suggests that it is several."""
    if keys:
        labels = ["\0".join(row) for row in zip(labels, *(c.texts for c in keys), strict=True)]
    rows, periods = len(labels), len(set(labels))
    alone = not (keys or context["where"] or context["item"] is not None)
    places = [c for c in others if PLACE.fullmatch(key(c.name))]
    splitting = [c for c in others if _splits_the_periods(c, labels, alone)]
    column = next(iter(places + splitting), None)
    if column and periods < rows and not context.summing:
        raise ask_where(f"Periods are repeated by {column.shown}.", column, context)
    if alone and not column:
        log = periods < rows or context["every"]
        column = next((c for c in others if log or c.index == 0), None)
    if not column:
        return Part(numbers_of(keys))
    cause = f"The rows of {listed(column.values, 4)} in {column.shown} are planned as one."
    return assumed(numbers_of(keys), cause, where_advice(column, context, "to pick one"))


def only_one(named: list[Column], table: Table, context: Context) -> Part[Lines] | None:
    """One item is wanted, and none was picked. So a column of items should hold only one."""
    chosen = any(named_as_items(table.find(name)) for name in context["where"] or ())
    if chosen or not named or not _has_several(column := named[0]):
        return None
    items = column.values
    if key(column.name) in ITEM_NAMES or not (context["repeated"] or context["period"] is False):
        context.roles["column"][column.number] = "item"
        row = column.rows[column.texts.index(items[1])]
        raise ask(f"Row {row.number}: a second item starts.", Advice("item", choices=items))
    pick = Advice("item", effect="to pick one")
    return assumed((), f"{listed(items, 4)} are planned as one.", pick)
