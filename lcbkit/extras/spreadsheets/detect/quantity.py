"""Which columns hold the demand, in a table that runs down."""

import re
from itertools import pairwise

from ....errors import Advice, Question, ask
from ..context import Context
from ..errors import SAVE_AGAIN, WhichColumn
from ..layout import Lines, Part, assumed
from ..parsing.headings import IDENTIFIER, ITEM, MONEY, PLACE, QUANTITY, SUMMARY, TOTAL, names_time
from ..parsing.numbers import UNSAVED, is_blank, key
from ..periods.evidence import evidence
from ..periods.labels import Evidence, counts
from ..table import Column, numbers_of
from .top import ACROSS
from .totals import is_sum

COUNT = Advice("count_rows", True, "to take each row as one unit")
# The digits from which numbers of one length are codes. The less else says so, the more it takes.
CODE_AMONG_NAMES, CODE_IN_A_LOG, CODE_BY_HEADING, CODE_ANYWHERE = 3, 4, 5, 8
COULD_BE_A_COUNT = ("number", "no", "no.", "nr", "#")  # headings of identifiers, and of quantities


def are_codes(column: Column, digits: int = CODE_AMONG_NAMES) -> bool:
    """Whether its numbers are whole, and all of one length, as codes are and quantities seldom.

    >>> are_codes(column("x", "1001", "2050")), are_codes(column("x", "980", "1020"))
    (True, False)
    """
    lengths = set(map(len, column.values))
    return len(lengths) == 1 and min(lengths) >= digits and all(map(str.isdecimal, column.values))


def _go_one_way(numbers: list[int]) -> bool:
    """Whether they only rise, or only fall. Any two do.

    >>> _go_one_way([11, 11, 14, 20]), _go_one_way([11, 14])
    (True, False)
    """
    return len(set(numbers)) > 2 and len({a < b for a, b in pairwise(numbers) if a != b}) == 1


def _is_serial(numbers: list[int], labels: list[str]) -> bool:
    """Whether numbers rise with time and lie close together, as those of receipts do.

    Up to four may do so by chance, unless they are large and nearly consecutive.

    >>> _is_serial([9001, 9002, 9004], ["Mon", "Mon", "Tue"]), _is_serial([1, 2, 4], ["Mon"] * 3)
    (True, False)
    """
    in_order_of_time = sum(a != b for a, b in pairwise(labels)) < len(set(labels))
    if not (in_order_of_time and _go_one_way(numbers)):
        return False
    different, spread = len(set(numbers)), max(numbers) - min(numbers)
    within_a_tenth = 10 * spread < min(numbers)
    if different > 4:
        return within_a_tenth or spread < 2 * different
    return within_a_tenth and spread < 3 * different


def _has_each_once_in_every_period(column: Column, labels: list[str]) -> bool:
    """
    >>> _has_each_once_in_every_period(column("x", "7", "8", "7", "8"), ["1", "1", "2", "2"])
    True
    """
    periods, pairs = len(set(labels)), len(set(zip(labels, column.texts, strict=True)))
    return periods > 1 and pairs == len(labels) == len(column.values) * periods


def is_identifier(column: Column, labels: list[str]) -> bool:
    """Whether its numbers name rows or things. `labels` has each row's period.

    >>> is_identifier(column("Order no", "17", "4"), ["Jan", "Jan"])
    True
    >>> is_identifier(column("Passenger number", "17", "4"), ["Jan", "Feb"])
    False
    """
    name, is_a_log = key(column.name), len(set(labels)) < len(labels)
    called_so = any(heading.fullmatch(name) for heading in (IDENTIFIER, ITEM, PLACE))
    if called_so and is_a_log and name not in COULD_BE_A_COUNT:
        return True
    if not column.values or not all(t.isdecimal() and len(t) < 20 for t in column.values):
        return False  # no database has a key of twenty digits
    numbers = [int(text) for text in column.texts if text]
    if called_so:
        return _go_one_way(numbers) or counts(column.values) or are_codes(column, CODE_BY_HEADING)
    if QUANTITY.search(name) or not is_a_log:
        return False
    if _is_serial(numbers, labels) or _has_each_once_in_every_period(column, labels):
        return True
    return are_codes(column, CODE_ANYWHERE)


def _is_bookkeeping(column: Column) -> bool:
    """A total, an item's number, a part of the clock, or a count of the rows.

    >>> [_is_bookkeeping(each) for each in columns(",Hour,Total,Q", "1,9,4,4", "2,10,3,3")]
    [True, True, True, False]
    """
    name = key(column.name)
    # Two letters, such as Q or WK, could as well name a quantity.
    is_clock = name in ("hour", "weekday") or (len(name) > 2 and names_time(name))
    counts_rows = not column.titled and counts(column.texts)
    return bool(TOTAL.match(name) or ITEM.fullmatch(name) or is_clock or counts_rows)


def series_among(columns: list[Column], labels: list[str]) -> list[Column]:
    """Those that could be a demand."""
    numeric = [c for c in columns if c.numeric and not is_identifier(c, labels)]
    return [column for column in numeric if not _is_bookkeeping(column)] or numeric


def one_for_each_item(series: list[Column]) -> Part[Lines]:
    """Columns side by side are items, unless their headings suggest measures of one.

    >>> one_for_each_item(columns("Bolt,Nut", "4,3")).basis
    'shown'
    >>> one_for_each_item(columns("Sales,Stock", "4,3")).basis
    'assumed'
    """
    series = [column for column in series if not SUMMARY.fullmatch(key(column.name))]
    parts = [column.cells for column in series[:-1]]
    if parts[1:] and not series[-1].titled and is_sum(series[-1].cells, parts):
        if not series[0].titled:  # no column has a name, so nothing sets it apart
            return assumed(numbers_of(series), "Kept the last column, the sum of the others.")
        series.pop()
    numbers = numbers_of(series)
    sold = [c for c in series if QUANTITY.search(key(c.name))]
    priced = [c for c in series if MONEY.search(key(c.name))]
    if not priced and len(sold) in (0, len(series)):
        return Part(numbers)
    cause = f"Took each column of numbers as an item, including {(priced or sold)[0].shown}."
    return assumed(numbers, cause, Advice("demand", effect="if only one is a demand"))


def _no_numbers(free: list[Column], labels: list[str]) -> Question:
    cause = "No column of numbers was found."
    if codes := [column.name for column in free if column.numeric]:
        cause = f"The numbers of {codes[0]!r} look like identifiers, and there are no others."
    names = codes or [column.name for column in free]
    return ask(cause, *([COUNT] if labels else []), Advice("demand", choices=names))


def _which_of(series: list[Column], labels: list[str], context: Context) -> Question:
    cause, names = "Several columns could be the demand.", [c.name for c in series]
    if unsaved := [c for c in series if all(cell is UNSAVED for cell in c.cells)]:
        cause = f"{unsaved[0].shown} {SAVE_AGAIN} Or is the demand another column?"
    advice = [Advice("demand", choices=names)]
    if context["across"] is None and evidence(labels) <= Evidence.COUNTS:
        advice.append(ACROSS)
    return WhichColumn(cause, names, advice=advice)


def _is_a_spoilt_quantity(column: Column) -> bool:
    """Whether a column that is not of numbers starts as if it were meant to be.

    >>> [_is_a_spoilt_quantity(each) for each in columns("a,b,c", "4 kg,#REF!,Ann")]
    [True, True, False]
    """
    return is_blank(column.cells[0]) or bool(re.match(r"[#\d]", column.texts[0]))


def _could_number_things(column: Column) -> bool:
    """
    >>> [_could_number_things(each) for each in columns("a,b", "1,1", "2,2", "3,2")]
    [True, False]
    """
    return are_codes(column, CODE_IN_A_LOG) or (len(column.values) > 2 and counts(column.values))


def the_demand(
    series: list[Column], free: list[Column], labels: list[str], context: Context
) -> Part[Lines]:
    """The only one of the `series`. With none or several, it is for the user to say.

    The only numbers may be prices or codes, beside a demand whose cells are empty or broken.

    >>> layout("Month,Sales,Stock", "Jan,4 kg,2", "Feb,3 kg,5").quantity.basis
    'assumed'
    """
    if not series:
        raise _no_numbers(free, labels)
    if len(series) > 1:
        raise _which_of(series, labels, context)
    (only,) = series
    is_price = MONEY.search(key(only.name))
    quantities = [c for c in free if c.titled and QUANTITY.search(key(c.name))]
    if only in quantities and not is_price:
        return Part((only.number,))

    cause = f"Only {only.shown} holds numbers"
    rivals = [column for column in quantities if column is not only]
    others = [c.name for c in rivals if is_price or _is_a_spoilt_quantity(c)]
    if others:
        cause += f", and {others[0]!r} does not"
    if others and is_price:
        names = [*others, only.name]
        raise WhichColumn(f"{cause}.", names, advice=[Advice("demand", choices=names)])
    is_a_log = len(set(labels)) < len(labels) or context["every"]
    if is_price or others or (is_a_log and _could_number_things(only)):
        advice = [Advice("demand", only.name, "if it is"), *([COUNT] if is_a_log else [])]
        return assumed((only.number,), f"{cause}. Took {only.shown} as the demand.", *advice)
    return Part((only.number,))
