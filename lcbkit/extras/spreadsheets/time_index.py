"""From the labels of periods to whole numbers that put them in order."""

import re
from bisect import bisect
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime, timedelta
from functools import cached_property
from itertools import accumulate, pairwise
from typing import NamedTuple
from zoneinfo import ZoneInfo

from ...base.text import count
from ...errors import Advice, InstanceError, ask
from . import dates, periods
from .context import Context
from .dates import NO_YEAR, ORDERS, SHORT_ORDERS, Stamp, period_name, period_number
from .languages import GRAINS, month_number, weekday_number
from .periods import YEAR_ENDS, is_cycle
from .words import grain_of

DAY = 86400
SECONDS = {"week": 7 * DAY, "day": DAY, "hour": 3600, "minute": 60, "second": 1}
AS_LISTED = Advice("period", False, "to take the rows as they stand")


class Labels(NamedTuple):
    """A label for each record, which is a row or column of a file, or an entry of a Series."""

    names: Sequence[str]
    place: Callable[[int], str]
    heading: str = ""
    texts: Sequence[str] | None = None  # if a name does not say it all, as beside a year column


@dataclass(eq=False)
class TimeIndex:
    """Each record's time as a whole number, and the label of a time that has no record."""

    ticks: dict[int, int]
    label: Callable[[int], str] = str
    unit: str = ""  # of a tick: "second", one of GRAINS, or unknown
    stamps: dict[int, Stamp] = field(default_factory=dict)  # if the labels are dates
    date_order: str = "ymd"
    sure: bool = True  # that a gap is a missing period, as it need not be between Lot 2 and Lot 4

    @cached_property
    def steps(self) -> list[int]:
        return [b - a for a, b in pairwise(sorted(set(self.ticks.values())))]

    @cached_property
    def step(self) -> int:
        return min(self.steps, default=1)

    @property
    def gaps(self) -> int:
        return sum(step > self.step for step in self.steps)

    @property
    def order(self) -> list[int]:
        return sorted(self.ticks, key=self.ticks.__getitem__)

    def length(self, step: int) -> str | None:
        """So many ticks, in words."""
        units = {"second": SECONDS, "month": {"year": 12, "quarter": 3, "month": 1}}
        for name, size in units.get(self.unit, {self.unit: 1}).items():
            if name and step % size == 0:
                return count(step // size, name)
        return None


def date_index(stamps: dict[int, Stamp], order: str = "ymd") -> TimeIndex:
    start = min(stamp.start for stamp in stamps.values())
    grains = {stamp.grain for stamp in stamps.values()}

    def label(tick: int) -> str:
        when = start + timedelta(seconds=tick)
        if grains == {"week"}:
            return period_name(period_number(when, "week"), "week")
        return str(when).removesuffix(" 00:00:00")

    seconds = {k: int((stamp.start - start).total_seconds()) for k, stamp in stamps.items()}
    by_day = TimeIndex(seconds, label, "second", stamps, order)
    if by_day.step < 26 * DAY:
        return by_day
    months = {k: period_number(stamp.start, "month") for k, stamp in stamps.items()}
    by_month = TimeIndex(months, lambda tick: period_name(tick, "month"), "month", stamps, order)
    monthly = len(by_month.steps) == len(by_day.steps) and by_month.gaps <= by_day.gaps
    return by_month if monthly else by_day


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
        parsed = {text: stamp for text in distinct if (stamp := dates.parse_date(text, order))}
        if len(parsed) == len(distinct):
            parsed = _in_one_zone(_fit_weeks(parsed), context)
            index = _over_new_year({k: parsed[text] for k, text in texts.items()}, order)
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
    given = (dates.parse_date(str(context[name]), index.date_order) for name in ("first", "last"))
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


def from_counts(
    kind: str, texts: dict[int, str], groups: list[list[int]], labels: Labels, context: Context
) -> TimeIndex:
    """Month names, or labels that differ in their numbers. Each group starts afresh."""
    if kind == "month":
        numbers: list[tuple[int, ...]] = [(month_number(text) or 0,) for text in texts.values()]
    else:
        numbers = periods.counting_numbers(list(texts.values()))
    values = ticks = dict(zip(texts, periods.ranked(numbers), strict=True))
    if len(numbers[0]) == 1:
        ticks = {}
        known: dict[int, int] = {}
        for group in sorted(filter(None, groups), key=len, reverse=True):
            own = _run([values[k] for k in group], kind, group, labels, context)
            shift = known.get(values[group[0]], own[0]) - own[0]
            ticks |= {k: tick + shift for k, tick in zip(group, own, strict=True)}
            known = known or {values[k]: ticks[k] for k in reversed(group)}
    if kind == "month":
        return TimeIndex(ticks, lambda tick: f"{date(2001, (tick - 1) % 12 + 1, 1):%b}", "month")
    last = {
        tick: (texts[k], number[-1])
        for (k, tick), number in zip(sorted(ticks.items()), numbers, strict=True)
    }
    present = sorted(last)

    def label(tick: int) -> str:
        """That of the period before the gap, counted on."""
        before = present[bisect(present, tick) - 1]
        text, number = last[before]
        start, end = [m.span() for m in re.finditer(r"\d+", text) if int(m[0]) == number][-1]
        return f"{text[:start]}{number + tick - before:0{end - start}}{text[end:]}"

    grain = grain_of(labels.heading if kind == "#" else kind.strip("#"))
    return TimeIndex(
        ticks, label, grain or "", sure=kind == "#" or bool(periods.has_period_word(kind))
    )


def _run(
    values: list[int], kind: str, group: list[int], labels: Labels, context: Context
) -> list[int]:
    """Without a year, 12 then 1 may be a new year, so numbers are not simply sorted."""
    distinct = len(set(values)) == len(values)
    whole = distinct and max(values) - min(values) < len(values)
    names = [labels.names[k] for k in group]
    if whole and names == sorted(names):
        return values  # in the order of the alphabet, as a pivot table leaves them
    if kind == "month":
        steps = [(b - a + 5) % 12 - 5 for a, b in pairwise(values)]
        ticks = list(accumulate(steps, initial=values[0]))
    elif kind == "#" and not distinct:
        ticks = values
    else:
        grain = grain_of(labels.heading if kind == "#" else kind.strip("#"))
        turns = (kind != "#" or grain == "quarter") and max(values) == 4
        rounds = not distinct and is_cycle(values)
        ends = YEAR_ENDS | {max(values)} if turns or rounds else YEAR_ENDS
        ticks = periods.unrolled(values, ends)
        if whole and max(ticks) - min(ticks) >= len(ticks):
            ticks = values
        elif whole and turns and grain != "quarter" and ticks != values:
            context.note("The periods are taken to start again at 1 after 4, as quarters do.")
    steps = [b - a for a, b in pairwise(ticks)]
    if len(set(ticks)) == len(ticks) and steps and min(steps) < 0 < max(steps):
        if kind not in ("month", "#") and (whole or not periods.has_period_word(kind)):
            return values
        k = group[next(k for k, step in enumerate(steps, 1) if step * steps[0] < 0)]
        raise ask(f"{labels.place(k)}: the periods are out of order. Sort them.", AS_LISTED)
    return ticks


def by_weekday(texts: dict[int, str], group: list[int]) -> list[int]:
    """Days keep the file's order, as a week may lack some; unless it is backwards or A to Z."""
    names = [texts[k] for k in group]
    days = [weekday_number(name) or 0 for name in names]
    if len(set(days)) == len(days) > 3 and names == sorted(names):
        return [k for _, k in sorted(zip(days, group, strict=True))]
    steps = [(b - a) % 7 for a, b in pairwise(days)]
    return group[::-1] if 2 * steps.count(6) > len(steps) else group


def from_names(texts: dict[int, str], groups: list[list[int]], context: Context) -> TimeIndex:
    """Plain names keep their order. A name that comes round again is a new period."""
    places: dict[tuple[str, int], int] = {}
    ticks = {}
    for group in sorted(groups, key=len, reverse=True):
        names = [texts[k] for k in group]
        muddled = all(names) and not is_cycle(names)
        merged = muddled and context.summing
        if muddled and not merged:
            name = Counter(names).most_common(1)[0][0]
            cause = f"The label {name!r} is repeated. Each of its rows is a period."
            context.note(cause, Advice("repeated", "sum", "to add them up"))
        seen: Counter[str] = Counter()
        for k, name in zip(group, names, strict=True):
            seen[name] = 1 if merged else seen[name] + 1
            ticks[k] = places.setdefault((name, seen[name]), len(places) + 1)
    return TimeIndex(ticks)
