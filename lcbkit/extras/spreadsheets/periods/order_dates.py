"""Dates in order of time. That takes a choice of whether the day or the month comes first."""

import re
from datetime import date, datetime, timedelta
from itertools import pairwise
from zoneinfo import ZoneInfo

from ....errors import Advice, InstanceError, ask
from ..context import Context
from ..parsing.dates import NO_YEAR, ORDERS, SHORT_ORDERS, Stamp, parse_date, period_number
from ..parsing.languages import GRAINS
from .ticks import AS_LISTED, SECONDS, Labels, TimeIndex, date_index


def no_date(labels: Labels, k: int, context: Context) -> InstanceError:
    cause = f"{labels.place(k)}: {labels.names[k]!r} is not a date like the others. Mend it."
    if context["date_order"]:
        return ask(cause, Advice("date_order", choices=ORDERS))
    return InstanceError(cause) if context["every"] else ask(cause, AS_LISTED)


def from_dates(texts: dict[int, str], labels: Labels, context: Context) -> TimeIndex:
    """The dates, under the order of day and month that was given or that the dates leave."""
    distinct = dict.fromkeys(texts.values())
    year_first = all(text[:4].isdecimal() for text in distinct)  # then every order reads alike
    given = None if year_first else context.use("date_order")
    if given:
        orders = [given]
    elif year_first:
        orders = ["ymd"]
    elif all(re.search(r"\D\d{4}\b", text) for text in distinct):  # the year comes last
        orders = ["dmy", "mdy"]
    else:
        orders = [*ORDERS, *SHORT_ORDERS]
    indexes, failures = {}, []
    for order in orders:
        parsed = {text: stamp for text in distinct if (stamp := parse_date(text, order))}
        if len(parsed) == len(distinct):
            parsed = _in_one_zone(_fit_weeks(parsed), context)
            index = _over_new_year({k: parsed[text] for k, text in texts.items()}, order)
            # Two parts such as 11/24 could be many things, so the dates must bear the order out.
            if given or order in ORDERS or (_has_a_usual_step(index) and _is_in_order(index)):
                indexes[order] = index
        else:
            failures.append(next(k for k, text in texts.items() if text not in parsed))
    if not indexes:
        raise no_date(labels, max(failures, default=min(texts)), context)
    if len(indexes) == 1:
        return indexes.popitem()[1]

    best, every = min(indexes.values(), key=_unevenness), context["every"]
    if best.date_order in ORDERS:
        usual = [index for order, index in indexes.items() if order in ORDERS]
        best = _likeliest(usual, len(distinct), labels, context)
    dense = [index for index in indexes.values() if every and not _is_mostly_gaps(index, every)]
    if dense and _is_mostly_gaps(best, every):
        remark = f"Read the last way, most {every}s would have no demand."
        raise _which_order(remark, [*dense, best], labels, next(iter(texts)))
    return best


def _over_new_year(stamps: dict[int, Stamp], order: str) -> TimeIndex:
    """Days with no year, such as Dec-31 and Jan-01, pass New Year if they then leave no gap."""
    index = date_index(stamps, order)
    if not index.gaps or any(s.start.year != NO_YEAR or s.grain != "day" for s in stamps.values()):
        return index
    spring = {k: s.start.replace(year=NO_YEAR + 1) for k, s in stamps.items() if s.start.month < 7}
    moved = date_index(stamps | {k: Stamp(day, "day") for k, day in spring.items()}, order)
    return moved if _has_a_usual_step(moved) and not moved.gaps else index


def _has_a_usual_step(index: TimeIndex) -> bool:
    """Some two months are under a year apart, or some two days at most a week."""
    if index.date_order == "my":
        return index.step < 12
    return index.unit == "second" and index.step <= SECONDS["week"]


def _is_in_order(index: TimeIndex) -> bool:
    """Oldest first, or newest first."""
    ticks = list(dict.fromkeys(index.ticks.values()))
    return sorted(ticks) in (ticks, ticks[::-1])


def _unevenness(index: TimeIndex) -> tuple[bool, bool, bool]:
    """Gaps count most against a reading, then disorder, then taking 01/24, 02/24 for two 24ths."""
    days_a_month_apart = index.unit == "month" and index.stamps[index.order[0]].grain == "day"
    return bool(index.gaps), not _is_in_order(index), days_a_month_apart


def _is_mostly_gaps(index: TimeIndex, every: str) -> bool:
    filled = {period_number(stamp.start, every) for stamp in index.stamps.values()}
    return 2 * len(filled) < max(filled) - min(filled) + 1


def _which_order(remark: str, indexes: list[TimeIndex], labels: Labels, k: int) -> InstanceError:
    def advice(index: TimeIndex) -> Advice:
        start, grain, _ = index.stamps[k]
        day = f"{start.day} " if grain == "day" else ""
        year = "" if day and start.year == NO_YEAR else f" {start.year}"
        return Advice("date_order", index.date_order, f"if it is {day}{start:%B}{year}")

    cause = f"{labels.place(k)}: the date {labels.names[k]!r} can be read in two ways. {remark}"
    return ask(cause.strip(), *dict.fromkeys(map(advice, indexes)))


def _likeliest(indexes: list[TimeIndex], n: int, labels: Labels, context: Context) -> TimeIndex:
    """Among readings of n dates, one that leaves no gap. Others matter only if they differ."""
    readings = [index for index in indexes if not index.gaps] or indexes
    if context["every"] and n < 4:  # a few orders can be evenly spaced by chance
        readings = indexes
    american = all(re.match(r"[1-9]\d?/[1-9]", labels.names[k]) for k in indexes[0].stamps)
    readings = sorted(readings, key=lambda index: _unlikeliness(index, american))
    evenness = _unlikeliness(readings[0], american)[:2]
    equals = [index for index in readings if _unlikeliness(index, american)[:2] == evenness]
    best = min(equals, key=lambda index: _misfit(index, context))
    for index in readings:
        pairs = zip(_outcome(best, context), _outcome(index, context), strict=True)
        if differ := [mine[0] for mine, theirs in pairs if mine != theirs]:
            raise _which_order("", [best, index, *readings], labels, differ[0])
    mine, confirm = best.order, Advice("date_order", best.date_order, "if that is right")
    if any(index.order != mine for index in indexes) and mine != sorted(mine):
        context.note("Of the orders of day and month, took the one that leaves no gap.", confirm)
    exact = [index for index in equals if _holds_the_bounds(index, context)]
    if exact and best not in exact:
        context.note("Took the dates to be a month apart. They could also be days.", confirm)
    return best


def _unlikeliness(index: TimeIndex, american: bool) -> tuple[int, bool, int]:
    """Gaps count most against a reading, and then steps of a year.

    With slashes and no leading zeros, the month often comes first. So 2/1/25, 3/1/25 are the
    firsts of two months, and 3/1/25, 3/2/25 are two days in March.
    """
    monthly, rank = index.unit == "month", 1
    if american and monthly:
        rank = 0 if all(stamp.start.day == 1 for stamp in index.stamps.values()) else 2
    return index.gaps, monthly and index.step >= 12, rank


def _bounds(index: TimeIndex, context: Context) -> list[datetime]:
    """`first` and `last`, where they are dates."""
    given = (parse_date(str(context[name]), index.date_order) for name in ("first", "last"))
    return [stamp.start for stamp in given if stamp]


def _misfit(index: TimeIndex, context: Context) -> int:
    """For each bound: 0 if it names one of the periods, 1 if it falls between two, and else 2."""
    days = {stamp.start for stamp in index.stamps.values()}
    named = days | {day.replace(day=1) for day in days if index.unit == "month"}
    others = (bound for bound in _bounds(index, context) if bound not in named)
    return sum(1 if min(days) < bound < max(days) else 2 for bound in others)


def _holds_the_bounds(index: TimeIndex, context: Context) -> bool:
    return {*_bounds(index, context)} <= {stamp.start for stamp in index.stamps.values()}


def _outcome(index: TimeIndex, context: Context) -> list[tuple[int, object]]:
    """What a plan would depend on: the records' order, and with some keywords their dates."""
    start = min(index.ticks.values())
    if context["every"]:
        return [(k, index.stamps[k]) for k in index.order]
    filled = context["missing"] == "zero"
    return [(k, filled and (index.ticks[k] - start) / index.step) for k in index.order]


def _in_one_zone(stamps: dict[str, Stamp], context: Context) -> dict[str, Stamp]:
    """Times with offsets go by the clock of `zone`, or else each by its own."""
    aware = {text: stamp for text, stamp in stamps.items() if stamp.offset is not None}
    if aware and (zone := context.use("zone")):
        moved = {
            t: s.start.replace(tzinfo=s.offset).astimezone(ZoneInfo(zone)) for t, s in aware.items()
        }
        return stamps | {
            text: Stamp(when.replace(tzinfo=None), "day") for text, when in moved.items()
        }
    # Summer time shifts a clock by an hour, and does so months apart.
    times = sorted(stamp.start.replace(tzinfo=stamp.offset) for stamp in aware.values())
    shifts = [
        (b, abs(b.replace(tzinfo=a.tzinfo) - b)) for a, b in pairwise(times) if a.tzinfo != b.tzinfo
    ]
    often = any(b - a < timedelta(days=30) for (a, _), (b, _) in pairwise(shifts))
    if often or any(shift != timedelta(hours=1) for _, shift in shifts):
        cause = "The times are from several zones. Each follows its own clock, as it is written."
        another = Advice("zone", effect="to another, such as Europe/Paris")
        context.note(cause, Advice("zone", "UTC", "for the days to follow that clock"), another)
    return stamps


def _fit_weeks(stamps: dict[str, Stamp]) -> dict[str, Stamp]:
    """Make room for a week 53 or 0 that a firm's calendar has and the ISO calendar has not."""
    if not all(stamp.grain == "week" and re.search(r"\d{4}", t) for t, stamp in stamps.items()):
        return stamps
    weeks = {text: sorted(map(int, re.findall(r"\d+", text)), reverse=True)[:2] for text in stamps}
    extra = {
        (year + (week > 0), week > 0)  # the first year that it pushes back
        for year, week in weeks.values()
        if not 0 < week <= date(year, 12, 28).isocalendar().week
        and [year, week] > min(weeks.values())
    }
    shifts = {text: sum(year <= weeks[text][0] for year, _ in extra) for text in stamps}
    return {t: Stamp(s.start + timedelta(weeks=shifts[t]), "week") for t, s in stamps.items()}


def subtotals(index: TimeIndex) -> list[int]:
    """Records such as 2024-Q1 that span others, such as 2024-02."""
    grains = sorted({stamp.grain for stamp in index.stamps.values()}, key=GRAINS.index)
    found = []
    for rank, grain in enumerate(grains[1:], 1):
        spans = {k: period_number(stamp.start, grain) for k, stamp in index.stamps.items()}
        inside = {spans[k] for k, stamp in index.stamps.items() if stamp.grain in grains[:rank]}
        found += [k for k, s in index.stamps.items() if s.grain == grain and spans[k] in inside]
    return found
