"""The choice among the readings of dates such as 01/02/2024, and what to say of it."""

import re
from dataclasses import dataclass, replace

from ....errors import Advice, Question, ask
from ..context import Context
from ..parsing.dates import NO_YEAR, ORDERS, period_number
from .first_and_last import cut
from .order_dates import meaning
from .ticks import TimeIndex
from .timeline import Timeline


@dataclass
class Reading:
    index: TimeIndex
    kept: set[int]  # the records from `first` to `last`
    exact: int  # how many of those two bounds are among its dates
    yearly: bool
    on_firsts: bool  # of months
    reasons: list[int]


def _weighed(index: TimeIndex, line: Timeline) -> Reading:
    try:
        inside, bounds = cut(replace(line, context=Context(line.context.given), left={}), index)
    except Question:
        inside, bounds = TimeIndex({}), {}
    order, labels = index.date_order, [line.given.names[k] for k in index.stamps]
    dates, (start, grain, _) = {*index.stamps.values()}, index.stamps[index.order[0]]
    years, months = ({f"{b.start:{part}}" for b in bounds.values()} for part in ("%Y", "%Y-%m"))
    monthly = index.unit == "month"
    yearly, on_firsts = monthly and index.step >= 12, monthly and start.day == 1
    american = all(re.match(r"[1-9]\d?/[1-9]", label) for label in labels)
    # Without slashes the month seldom comes first, and a bound is a month's first day by chance.
    unusual = order == "mdy" and "/" not in labels[0]
    exact = sum(b in dates and not (unusual and b.start.day == 1) for b in bounds.values())
    reasons = [  # to prefer it. Each counts only where those above it are level.
        exact,  # 01/09/2025 is 1 September, if first="2025-09-01"
        -index.gaps,  # Mar-31, Apr-01 are two days
        index.is_in_order,  # 07/24, 12/24, 04/25 are three months
        not (monthly and grain == "day" and start.year == NO_YEAR),  # 01/24, 02/24 are no 24ths
        order in ORDERS,  # Mar-21, Mar-22 have years
        not yearly,  # 13/01/24, 14/01/24 are not in 2013 and 2014
        any(str(d.start.year) in years for d in dates),  # a bound leaves a date in its own year
        # 09/01/2025, 09/02/2025 are days, if last="2025-09-30". But 01/01, 01/02 may start months.
        not monthly and "/" in labels[0] and f"{start:%Y-%m}" in months and start.month > 1,
        american and on_firsts,  # 2/1/25, 3/1/25 are the firsts of two months
        american and not monthly,  # 3/1/25, 3/2/25 are days
    ]  # If all are level, the day stands before the month.
    return Reading(index, set(inside.ticks), exact, yearly, on_firsts, reasons)


def likeliest(indexes: list[TimeIndex], line: Timeline) -> TimeIndex:
    """The best reading. Another that fits as well is asked about or noted, if it matters."""
    if len(indexes) == 1:
        return indexes[0]
    context, every = line.context, line.context["every"]
    readings = sorted((_weighed(i, line) for i in indexes), key=lambda r: r.reasons, reverse=True)
    best, *others = (reading for reading in readings if reading.exact == readings[0].exact)
    index, mine = best.index, best.index.order
    alike = [r for r in others if index.date_order in ORDERS and r.index.date_order in ORDERS]
    by_chance = every and len(set(index.ticks.values())) < 4  # a few orders may be evenly spaced
    rivals = [r for r in alike if by_chance or index.gaps or not r.index.gaps]
    for rival in rivals:
        pairs = zip(_outcome(index, context), _outcome(rival.index, context), strict=True)
        if differ := [own[0] for own, theirs in pairs if own != theirs]:
            raise _which("", [best, rival, *rivals], line, differ[0])
    dense = [r for r in others if every and not _is_mostly_gaps(r.index, every)]
    if dense and _is_mostly_gaps(index, every):
        remark = f" Read the last way, most {every}s would have no demand."
        raise _which(remark, [*dense, best], line, next(iter(index.ticks)))

    even = [r for r in others if r.index.gaps <= index.gaps and not r.yearly]
    unlike = [r for r in even if r.index.unit != index.unit and not every]
    dotted = "." in line.given.names[mine[0]]  # then the day comes first
    line.in_doubt = not dotted and any(index.unit == "month" or r.on_firsts for r in unlike)
    if cutting := [r for r in even if r in rivals and r.kept != best.kept]:
        remark = " Took the first. The other would keep other rows."
        question = _which(remark, [best, *cutting], line, min(best.kept ^ cutting[0].kept))
        context.note(question.cause, *question.advice)
    elif mine != sorted(mine) and any(r.index.order != mine for r in alike):
        confirm = Advice("date_order", index.date_order, "if that is right")
        context.note("Of the orders of day and month, took the one that leaves no gap.", confirm)
    return index


def _outcome(index: TimeIndex, context: Context) -> list[tuple[int, object]]:
    """What a plan would depend on: the records' order, and with some keywords their dates."""
    start = min(index.ticks.values())
    if context["every"]:
        return [(k, index.stamps[k]) for k in index.order]
    filled = context["missing"] == "zero"
    return [(k, filled and (index.ticks[k] - start) / index.step) for k in index.order]


def _is_mostly_gaps(index: TimeIndex, every: str) -> bool:
    filled = {period_number(stamp.start, every) for stamp in index.stamps.values()}
    return 2 * len(filled) < max(filled) - min(filled) + 1


def _which(remark: str, readings: list[Reading], line: Timeline, k: int) -> Question:
    cause = f"{line.given.place(k)}: the date {line.given.names[k]!r} can be read in two ways."
    ways = (meaning(r.index.stamps[k], r.index.date_order) for r in readings)
    return ask(cause + remark, *dict.fromkeys(ways))
