"""Dates in order of time, under each order of year, month and day that they allow."""

import re
from collections.abc import Sequence
from datetime import date, timedelta
from itertools import pairwise
from zoneinfo import ZoneInfo

from ....errors import Advice, InstanceError, ask
from ..context import Context
from ..parsing.dates import NO_YEAR, ORDERS, SHORT_ORDERS, Stamp, parse_date, period_number
from ..parsing.languages import GRAINS
from .spelling import slashed
from .ticks import AS_LISTED, SECONDS, Labels, TimeIndex, date_index


def meaning(stamp: Stamp, order: str) -> Advice:
    day = f"{stamp.start.day} " if stamp.grain == "day" else ""
    year = "" if day and stamp.start.year == NO_YEAR else f" {stamp.start.year}"
    return Advice("date_order", order, f"if it is {day}{stamp.start:%B}{year}")


def date_orders(texts: Sequence[str], example: str) -> list[Advice]:
    """The orders under which all the texts are dates: one for each date that `example` may be."""
    ways: dict[Stamp | None, str] = {}
    for order in (*SHORT_ORDERS, *ORDERS):
        if all(parse_date(slashed(text), order) for text in texts):
            ways.setdefault(parse_date(slashed(example), order), order)
    return [meaning(stamp, order) for stamp, order in ways.items() if stamp]


def no_date(labels: Labels, k: int, context: Context) -> InstanceError:
    cause = f"{labels.place(k)}: {labels.names[k]!r} is not a date like the others. Mend it."
    if context["date_order"] and (ways := date_orders(labels.names, labels.names[k])):
        return ask(cause, *ways)
    return InstanceError(cause) if context["every"] else ask(cause, AS_LISTED)


def readings(texts: dict[int, str], labels: Labels, context: Context) -> list[TimeIndex]:
    """The dates, under the order that was given, or else under each order that they allow."""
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
    indexes, failures = [], []
    for order in orders:
        parsed = {text: stamp for text in distinct if (stamp := parse_date(text, order))}
        if len(parsed) == len(distinct):
            parsed = _in_one_zone(_fit_weeks(parsed), context)
            index = _over_new_year({k: parsed[text] for k, text in texts.items()}, order)
            # Two parts such as 11/24 could be many things, so the dates must bear the order out.
            if given or order in ORDERS or (_has_a_usual_step(index) and index.is_in_order):
                indexes.append(index)
        else:
            failures.append(next(k for k, text in texts.items() if text not in parsed))
    if not indexes:
        raise no_date(labels, max(failures, default=min(texts)), context)
    return indexes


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


def _in_one_zone(stamps: dict[str, Stamp], context: Context) -> dict[str, Stamp]:
    """Times with offsets go by the clock of `zone`, or else each by its own."""
    aware = {t: s.start.replace(tzinfo=s.offset) for t, s in stamps.items() if s.offset}
    if aware and (zone := context.use("zone")):
        moved = {text: when.astimezone(ZoneInfo(zone)) for text, when in aware.items()}
        return stamps | {t: Stamp(when.replace(tzinfo=None), "day") for t, when in moved.items()}
    # Summer time shifts a clock by an hour, and does so months apart.
    steps = pairwise(sorted(aware.values()))
    shifts = [(b, abs(b.replace(tzinfo=a.tzinfo) - b)) for a, b in steps if a.tzinfo != b.tzinfo]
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
