"""Which columns name the periods, in a table that runs down."""

import re
from collections.abc import Callable

from ....errors import Advice, ask
from ..context import Context
from ..layout import Lines, Part, assumed
from ..parsing.dates import is_date, unpacked
from ..parsing.headings import DATE, IDENTIFIER, ITEM, PERIOD_NAMES, grain_of, names_time
from ..parsing.languages import grain_abroad, month_number
from ..parsing.numbers import key
from ..periods.evidence import evidence
from ..periods.labels import Evidence, counts, is_part
from ..periods.spelling import joined
from ..sources.text import SAMPLE
from ..table import Column, Table, numbers_of
from .quantity import are_codes
from .top import ACROSS

Calendar = list[Column]  # one column, or several such as a year and a week
GrainIn = Callable[[str], str | None]  # says which part of the calendar a heading names


def labels_of(calendar: Calendar) -> list[str]:
    return joined([column.texts for column in calendar], calendar[-1].name) if calendar else []


def has_period_heading(column: Column) -> bool:
    return names_time(column.name) or bool(grain_abroad(column.name))


def find_periods(table: Table, free: list[Column], context: Context) -> Part[Lines]:
    """The finest calendar among the `free` columns, or else the likeliest names.

    >>> layout("Month,Date,Sales", "Jan,2024-01-30,4", "Jan,2024-01-31,3").period.value
    (2,)
    """
    period = context.use("period")
    if period is False:
        return Part((), "told")
    calendars = _calendars(free, grain_of)
    if isinstance(period, str):
        named = table.one(period, "period")
        return Part(numbers_of(next((c for c in calendars if c[-1] is named), [named])), "told")
    if not calendars and len(free) > 1:
        calendars = _calendars(free, grain_abroad)
    if not calendars:
        return _names(table, free, context)
    best = calendars[0]
    for other in calendars[1:]:
        if _is_finer(other, best):
            best = other
    if others := [c[0].name for c in calendars if c != best and _is_dates(c) and _is_dates(best)]:
        advice = Advice("period", others[0], "to use that column of dates")
        return assumed(numbers_of(best), f"Took {best[0].shown} as the periods.", advice)
    return Part(numbers_of(best))


def _is_dates(calendar: Calendar) -> bool:
    return len(calendar) == 1 and not grain_of(calendar[0].name) and is_date(calendar[0].texts[0])


def _is_finer(calendar: Calendar, other: Calendar) -> bool:
    """Dates of ordering and of delivery are equally fine, unless one has over twice as many.

    >>> ordered, due = columns("Ordered,Due", "2024-01-05,2024-02-01", "2024-01-05,2024-02-09")
    >>> _is_finer([due], [ordered])
    False
    """
    margin = 2 if _is_dates(calendar) and _is_dates(other) else 1
    return len(set(labels_of(calendar))) > margin * len(set(labels_of(other)))


def _parts_of_a_year(free: list[Column], grain_in: GrainIn) -> dict[str, Column]:
    """By what they are. A column called "period" is what its labels say, unless they only count.

    >>> list(_parts_of_a_year(columns("Period,Sales", "W7,140"), grain_of))
    ['week']
    """
    parts = {grain_in(c.name) or key(c.name): c for c in reversed(free) if is_part(c.texts[0])}
    if "period" in parts and not re.fullmatch(r"[Pp]?\d+", text := parts["period"].texts[0]):
        parts.setdefault(grain_of(text.rstrip("0123456789")) or "month", parts.pop("period"))
    return parts


def _is_a_shifted_year(year: Column, month: Column) -> bool:
    """A fiscal year that starts in April would put its January before that.

    >>> _is_a_shifted_year(*columns("Fiscal year,Month", "2024,Apr"))
    True
    """
    is_fiscal = key(year.name).startswith(("fy", "fisc"))
    return is_fiscal and (month_number(month.texts[0]) or 1) != 1


def _with_a_year(free: list[Column], grain_in: GrainIn) -> list[Calendar]:
    """
    >>> [numbers_of(each) for each in _with_a_year(columns("Year,Week", "2024,7"), grain_of)]
    [(1, 2)]
    """
    parts = _parts_of_a_year(free, grain_in)
    years = [c for c in free if grain_in(c.name) == "year" and re.fullmatch(r"\d{1,4}", c.texts[0])]
    if not years or ("month" in parts and _is_a_shifted_year(years[0], parts["month"])):
        return []
    return [
        [years[0], *(parts[grain] for grain in grains)]
        for grains in (["month"], ["week"], ["quarter"], ["month", "day"], ["period"])
        if parts.keys() >= {*grains}
    ]


def _holds_dates(column: Column, expected: bool) -> bool:
    """Numbers such as 202001 or 45292 are dates only where dates are expected, or with a day.

    >>> [_holds_dates(each, False) for each in columns("Date,x,y", "45292,202001,20200131")]
    [True, False, True]
    """
    if not column.numeric:
        return column.dated
    sample = column.texts[:SAMPLE]
    if DATE.search(key(column.name)):
        return column.dated or all(is_date(unpacked(text)) for text in sample)
    with_days = all(len(text) >= len("20200131") and is_date(text) for text in sample)
    return column.dated and (expected or with_days)


def _calendars(free: list[Column], grain_in: GrainIn) -> list[Calendar]:
    """The likeliest first."""
    named = [c for name in PERIOD_NAMES for c in free if key(c.name) == name]
    named += [c for c in free if c not in named and len(c.name) > 1 and grain_in(c.name)]
    found = _with_a_year(free, grain_in)
    for column in dict.fromkeys(named + free):
        if _holds_dates(column, expected=column in named or column is free[0]):
            found.append([column])
    # A count of weeks may be finer than the dates beside it. A day's number is not a calendar.
    return found + [[c] for c in named if not found or grain_in(c.name) in ("week", "month")]


def _could_be_labels(column: Column, is_first: bool) -> bool:
    """Words that are not all the same, and that only the first column may have gaps in.

    >>> [_could_be_labels(each, False) for each in columns("a,b,c", "Ramp,kg,x", "Peak,kg,")]
    [True, False, False]
    """
    vary = len(set(column.cells)) > 1 or len(column.cells) == 1
    return not column.numeric and vary and (is_first or "" not in column.cells)


def _cross_each_other(columns: list[Column]) -> bool:
    """Whether together they name each row once, so that any could be periods and the rest items.

    >>> _cross_each_other(columns("a,b", "Ramp,Mug", "Ramp,Cap", "Peak,Mug", "Peak,Cap"))
    True
    """
    names = set(zip(*(column.texts for column in columns), strict=True))
    return len(columns) > 1 and len(names) == len(columns[0].rows)


def _names(table: Table, free: list[Column], context: Context) -> Part[Lines]:
    """For want of a calendar: labels that count, or else a column of words.

    >>> [layout("x,Sales", f"{a},4", f"{b},3").period.basis for a, b in (("d1", "d2"), "AB")]
    ['shown', 'assumed']
    """
    words = [column for column in free if _could_be_labels(column, column is free[0])]
    shows = {column: evidence(column.values, column.name) for column in words}
    most = max(shows.values(), default=Evidence.NONE)
    recurring = [column for column in words if column.recurs]

    words_may_be_periods = most or (context.many and recurring)
    counter = _counter(table, free, context)
    if counter and (counter.recurs or not words_may_be_periods):
        if not counter.titled or IDENTIFIER.fullmatch(key(counter.name)):
            return Part((counter.number,))
        cause = f"Took {counter.shown} as the periods, since it runs in steps of 1."
        return assumed((counter.number,), cause, Advice("period", False, "if it is something else"))

    if not (best := [column for column in words if shows[column] == most]):
        return Part(())
    if _cross_each_other(rivals := [column for column in best if column.recurs]):
        advice = Advice("period", choices=[column.name for column in rivals])
        raise ask("Several columns could name the periods.", advice, ACROSS)
    column = best[0]
    item_names = [c for c in table.columns.values() if c.recurs and (not c.numeric or are_codes(c))]
    if context.many and not most and item_names == best:  # nothing else can name the items
        cause = "No column names the periods, so each item's rows are numbered from 1."
        return assumed((), cause, Advice("period", column.name, "if that names them"))
    counts_with_no_rival = most and recurring in ([], [column])
    if most > Evidence.COUNTS or counts_with_no_rival or has_period_heading(column):
        return Part((column.number,))
    cause = f"Nothing shows that {column.shown} names periods. Its rows are taken as they stand."
    if most:
        cause = f"Took {column.shown} as the periods, since it is numbered in order."
    advice = Advice("period", column.name, "if that is right", [c.name for c in words])
    return assumed((column.number,), cause, advice)


def _counter(table: Table, free: list[Column], context: Context) -> Column | None:
    """The first column after the items' names, if it counts in ones: for each item, if many.

    >>> layout("Item,k,Sales", "A,1,4", "A,2,9", "B,1,5", "B,2,3", many=True).period.value
    (2,)
    """
    for number, column in table.columns.items():
        role = context.roles["column"].get(number)
        if role not in ("item", "where") and not ITEM.fullmatch(key(column.name)):
            in_rounds = context.many and not IDENTIFIER.fullmatch(key(column.name))
            texts = column.values if in_rounds else column.texts
            return column if column in free and counts(texts) else None
    return None
