"""Which of a table's columns holds the periods, the demand, a cost, or the items."""

from collections.abc import Sequence

from ..errors import InstanceError, WhichColumn
from .cells import notice
from .dates import month_number
from .numbers import as_text
from .table import Column, Table, counts, is_total, key

PERIOD_NAMES = ("period", "date", "month", "week", "day", "quarter", "year", "time", "t", "datum")
INDEX_NAMES = ("index", "id", "no", "no.", "nr", "#", "unnamed: 0")
ITEM_NAMES = ("item", "sku", "product", "part", "article", "material")


def _listed(names: Sequence[str]) -> str:
    more = f" and {len(names) - 16:,} more" if len(names) > 16 else ""
    return ", ".join(repr(name[:30]) for name in names[:16]) + more


def _one(table: Table, name: object, argument: str) -> Column:
    found, kind = table.find(name), "row" if table.across else "column"
    if not found:
        names = _listed([column.name for column in table.columns])
        raise InstanceError(f'There is no {kind} {name!r}. Set {argument}="…" to one of {names}.')
    if len(found) > 1:
        options = " or ".join(f'{argument}="{column.names[-1]}"' for column in found[:3])
        raise InstanceError(f"{len(found)} {kind}s are called {name!r}. Set {options}.")
    return found[0]


def named_column(table: Table, field: str, given: object) -> Column | None:
    """The column that a keyword names or, without the keyword, the one called like the field."""
    if isinstance(given, str):
        return _one(table, given, field)
    column = _one(table, field, field) if table.find(field) else None
    if column and given is not None:  # overridden, but still no candidate for the demand
        table.columns.remove(column)
        return None
    return column


def pick_item(table: Table, item: object, demand: str | None) -> Column | None:
    """Keep one item's rows. Returns the demand's column, if `item` or `demand` names it."""
    named = [column for column in table.columns if key(column.name) in ITEM_NAMES]
    if item is None:
        for column in named:
            items = list(dict.fromkeys(map(as_text, column.cells)))
            if len(items) > 1 and not table.across:
                second = [*map(as_text, column.cells)].index(items[1])
                raise InstanceError(
                    f"{table.place(column, second)}: a second "
                    f'item starts. Set item="…" to one of {_listed(items)}.'
                )
    elif matches := table.find(item):
        if demand is None:
            return _one(table, item, "item")
        table.columns[1:] = [c for c in table.columns[1:] if c in matches]
    else:
        # A column of names is searched before one of numbers, which could match by chance.
        for column in named or sorted(table.columns, key=lambda column: column.numeric):
            rows = [k for k, cell in enumerate(column.cells) if key(as_text(cell)) == key(item)]
            if rows and not table.across:
                table.keep(rows)
                table.columns.remove(column)
                break
        else:
            texts = named or [c for c in table.columns if not (c.numeric or c.dated)]
            items = (
                [*map(as_text, texts[0].cells)] if texts else [c.name for c in table.columns[1:]]
            )
            raise InstanceError(
                f"There is no item {item!r}. There are {_listed([*dict.fromkeys(items)])}."
            )
    name = demand or ("demand" if table.find("demand") else None)
    return None if name is None else _one(table, name, "demand")


def period_column(table: Table, period: object, taken: Sequence[Column]) -> Column | None:
    if isinstance(period, str):
        return _one(table, period, "period")
    free = [column for column in table.columns if column not in taken]
    numeric = [column for column in free if column.numeric]
    if len(numeric) == 1 and not any(column.numeric for column in taken):
        only = numeric[0]
        leads = len(free) > 1 and only is free[0] and counts(only.cells)
        if not leads and key(only.name) not in PERIOD_NAMES:
            free.remove(only)  # it is the demand
    column = _guess_periods(table, free)
    if column and period is False:
        table.columns.remove(column)
        return None
    return column


def _guess_periods(table: Table, free: list[Column]) -> Column | None:
    names = {key(column.name): column for column in reversed(free)}
    year, month = names.get("year"), names.get("month")
    if year and month and (month.numeric or month_number(as_text(month.cells[0]))):
        month.cells = [
            f"{as_text(y)}-{as_text(m)}" for y, m in zip(year.cells, month.cells, strict=True)
        ]
        table.columns.remove(year)
        return month
    by_name = [names[name] for name in PERIOD_NAMES if name in names]
    # Numbers such as 202001 are dates only in the first column, or under a period's name.
    dated = [
        c
        for c in [*by_name, *free]
        if c.dated and (not c.numeric or c in by_name or c is table.columns[0])
    ]
    words = [c for c in free if not c.numeric and len(set(c.cells)) > min(1, len(c.cells) - 1)]
    if found := dated or by_name or [c for c in words if c is table.columns[0]]:
        return found[0]
    if free and free[0] is table.columns[0] and counts(free[0].cells):
        if free[0].titled and key(free[0].name) not in INDEX_NAMES:
            notice(f"Took {free[0].name!r} as the period numbers, because it counts in ones.")
        return free[0]
    return next((column for column in words if "" not in column.cells), None)


def demand_column(table: Table, taken: Sequence[Column]) -> Column:
    """The only numeric column that is left."""

    def bookkeeping(column: Column) -> bool:
        index = key(column.name) in INDEX_NAMES or not column.titled
        return (
            is_total(column.name)
            or key(column.name) in ITEM_NAMES
            or (index and counts(column.cells))
        )

    numeric = [column for column in table.columns if column.numeric and column not in taken]
    found = [column for column in numeric if not bookkeeping(column)] or numeric
    if len(found) == 1:
        return found[0]
    if not found:
        names = _listed([column.name for column in table.columns])
        raise InstanceError(f'No column of numbers was found. Set demand="…" to one of {names}.')
    choices = [column.name for column in found]
    argument = "item" if table.across else "demand"
    raise WhichColumn(
        f"Several {'rows' if table.across else 'columns'} could be the demand. "
        f'Set {argument}="…" to one of {_listed(choices)}.'
        + " If the periods run along the row, set across=True."
        * (len(table.positions) == 1),
        tuple(choices),
    )
