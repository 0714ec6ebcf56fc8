"""The periods of a file, a Series or a DataFrame: in order, cut, summed, and without gaps."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime
from itertools import pairwise
from statistics import median_low

from ...base.quantities import MAX_PERIODS
from ...errors import Advice, Advised, InstanceError, ask, listed
from . import time_index
from .context import Context
from .dates import Stamp, parse_date, period_name, period_number
from .languages import GRAINS, month_number
from .numbers import is_blank, key
from .periods import is_cycle, sift, spelled_out
from .time_index import AS_LISTED, DAY, Labels, TimeIndex

YEAR = 365 * DAY
Groups = Sequence[Sequence[int]]


@dataclass
class Timeline:
    given: Labels
    context: Context
    lenient: bool = False  # nothing can be asked, so whatever has gaps stays as it is
    labels: list[str] = field(default_factory=list)
    length: str | None = None
    reordered: bool = False
    slots: dict[int, int] = field(default_factory=dict)  # each record's period
    left: dict[str, list[int]] = field(default_factory=dict)  # the other records, by reason
    faults: dict[int, InstanceError] = field(default_factory=dict)

    def drop(self, slots: set[int], why: str) -> None:
        kept = {old: new for new, old in enumerate(sorted({*range(len(self.labels))} - slots))}
        if not kept:
            raise ask(f"Every period is {why}.", Advice("demand", effect="to other cells"))
        self.left[why] = [k for k, slot in self.slots.items() if slot in slots]
        self.labels = [self.labels[slot] for slot in kept]
        self.slots = {k: kept[slot] for k, slot in self.slots.items() if slot in kept}

    def periods(self, records: Sequence[int]) -> list[list[int]]:
        """For each period, those of one item's records that fall in it."""
        context, given = self.context, self.given
        periods: list[list[int]] = [[] for _ in self.labels]
        for k in records:
            if k in self.faults:
                raise self.faults[k]
            if k in self.slots:
                periods[self.slots[k]].append(k)
        again = min((rows[1] for rows in periods if len(rows) > 1), default=None)
        if again is not None and not (context.use("repeated") or context.summing):
            cause = f"{given.place(again)}: the period {given.names[again]!r} is repeated."
            add = Advice("repeated", "sum", "to add up its rows")
            names = [given.names[k] for k in records]
            if names[0].isdecimal() and len(set(names)) in (4, 12, 13, 52, 53) and is_cycle(names):
                raise ask(cause, Advice("period", False, "if a new year starts there"), add)
            in_order = all(a <= b for a, b in pairwise(self.slots.values()))
            raise ask(cause, add, AS_LISTED) if in_order else ask(cause, add)
        return periods


def arrange(
    given: Labels, context: Context, groups: Groups = (), lenient: bool = False
) -> Timeline:
    """The periods, oldest first. `groups` are each item's records."""
    line = Timeline(given, context, lenient)
    groups = groups or [range(len(given.names))]
    index, first = _cut(line, _index(line, groups))
    if index.stamps:
        _far(line, index)
    if context["every"]:
        _sum(line, index, first)
    else:
        _space(line, index)
        slots = [line.slots[k] for k in max(groups, key=len) if k in line.slots]
        line.reordered = slots != sorted(slots)
        if line.reordered:
            was = "newest first" if slots == sorted(slots, reverse=True) else "out of order"
            first_and_last = f"{line.labels[0]} to {line.labels[-1]}"
            context.note(f"The periods were {was}; they now run from {first_and_last}.")
    return line


def as_best_it_can(given: Labels, context: Context) -> Timeline:
    """For a Series or a written plan: what a file would be asked about is only noted."""
    try:
        line = arrange(given, context, lenient=True)
        line.periods(range(len(given.names)))
    except InstanceError as error:
        cause = error.cause if isinstance(error, Advised) else error
        context.note(f"{cause} The periods are taken as they stand.")
        slots = {k: k for k in range(len(given.names))}
        return Timeline(given, context, labels=list(given.names), slots=slots)
    return line


def oldest_first(labels: list[str], heading: str, context: Context) -> list[int]:
    """The places of the labels, in order of time."""
    line = as_best_it_can(Labels(labels, lambda k: f"Entry {k + 1}", heading), context)
    return sorted(line.slots, key=line.slots.__getitem__)


def _index(line: Timeline, groups: Groups) -> TimeIndex:
    given, context = line.given, line.context
    spelled = spelled_out(given.texts or given.names, given.heading)
    kind, strays, faulty = sift(spelled)
    if faulty and not kind:
        odd = f"{given.place(faulty[0])}: {given.names[faulty[0]]!r} is unlike the other periods"
        context.note(f"{odd}, so all are taken as they stand.")
        faulty = []
    for k in faulty:
        if spelled[k].strip("0-./: ") and not is_blank(spelled[k]):  # as 0000-00-00 is no date
            line.faults[k] = time_index.no_date(given, k, context)
        elif context.use("blank") == "drop":
            line.left.setdefault("no period", []).append(k)
        else:
            cause = f"{given.place(k)}: the period is blank. Mend it."
            line.faults[k] = ask(cause, Advice("blank", "drop", "to leave it out"))
    if line.faults and len(groups) == 1:
        raise line.faults[min(line.faults)]
    out = {*strays, *faulty}
    texts = {k: text for k, text in enumerate(spelled) if k not in out}
    kept = [[k for k in group if k in texts] for group in groups]
    if kind == "date":
        index = time_index.from_dates(texts, given, context)
        if spanning := time_index.subtotals(index):
            strays = sorted(strays + spanning)
            index = _only(index, sorted(texts.keys() - spanning))
    elif kind == "weekday":
        index = time_index.from_names(
            texts, [time_index.by_weekday(texts, ks) for ks in kept], context
        )
    elif kind:
        index = time_index.from_counts(kind, texts, kept, given, context)
    else:
        index = time_index.from_names(texts, kept, context)
    if strays:
        line.left["not a period"] = strays
        context.note(not_periods([given.names[k] for k in strays]))
    return index


def not_periods(labels: Sequence[str]) -> str:
    return f"Left out what does not continue the periods: {listed([*dict.fromkeys(labels)], 4)}."


def _only(index: TimeIndex, records: Sequence[int]) -> TimeIndex:
    if index.stamps:
        return time_index.date_index({k: index.stamps[k] for k in records}, index.date_order)
    return replace(index, ticks={k: index.ticks[k] for k in records})


def _cut(line: Timeline, index: TimeIndex) -> tuple[TimeIndex, Stamp | None]:
    """Apply `first` and `last`. If the first is a date, it is returned too."""
    context, labels, bounds = line.context, line.given.names, {}
    for name, sign in (("first", 1), ("last", -1)):
        if context[name] is None:
            continue
        text = str(context[name]).strip().removesuffix(" 00:00:00")
        month = month_number(text) or -1
        named = [
            k
            for k in index.order[::sign]
            if key(labels[k]) == key(text) or month_number(labels[k]) == month
        ]
        if index.stamps and (
            bound := index.stamps[named[0]] if named else _date(text, line, index)
        ):
            bounds[name], start, grain = bound, bound.start, bound.grain
            edge = period_number(start, grain)
            ahead = {k: period_number(s.start, grain) - edge for k, s in index.stamps.items()}
            if start.time() != datetime.min.time():
                ahead = {k: (s.start > start) - (s.start < start) for k, s in index.stamps.items()}
        elif named or (text.isdecimal() and all(labels[k].isdecimal() for k in index.ticks)):
            edge = index.ticks[named[0]] if named else int(text)
            ahead = {k: tick - edge for k, tick in index.ticks.items()}
        else:
            raise _no_such(name, f"There is no period {text!r}", line, index)
        inside = [k for k, lead in ahead.items() if sign * lead >= 0]
        if not inside:
            raise _no_such(name, f"Cutting at {text!r} leaves no period", line, index)
        if outside := [k for k, lead in ahead.items() if sign * lead < 0]:
            line.left[f"{'before' if sign > 0 else 'after'} {text}"] = outside
        if outside or 0 in ahead.values():
            context.use(name)
        index = _only(index, inside)
    return index, bounds.get("first")


def _date(text: str, line: Timeline, index: TimeIndex) -> Stamp | None:
    """`first` or `last` as a date. Among week codes, 202402 is a week."""
    given = line.given
    if re.fullmatch(r"[1-9]\d{3}", text):
        return Stamp(datetime(int(text), 1, 1), "year")
    spelled = spelled_out([*(given.texts or given.names), text], given.heading)[-1]
    return parse_date(spelled, index.date_order) or parse_date(spelled, "ymd")


def _no_such(name: str, cause: str, line: Timeline, index: TimeIndex) -> InstanceError:
    names = list(dict.fromkeys(line.given.names[k] for k in index.order))
    return ask(
        f"{cause}: they run from {names[0]!r} to {names[-1]!r}.", Advice(name, choices=names)
    )


def _far(line: Timeline, index: TimeIndex) -> None:
    """Point out dates that lie apart from the rest: a placeholder, or a slip in the year."""
    context, order = line.context, index.order
    dates = [index.stamps[k].start for k in order]
    gaps = [(b - a).total_seconds() for a, b in pairwise(dates)]
    usual = median_low([gap for gap in gaps if gap] or [0])
    wide = min(max(20 * usual, 0.8 * YEAR), 50 * YEAR)
    cuts = [0, *(k for k, gap in enumerate(gaps, 1) if gap > wide), len(order)]
    # Of equal groups, the real one is the nearest to the present.
    start, end = max(
        pairwise(cuts),
        key=lambda c: (len({*dates[c[0] : c[1]]}), -abs(dates[c[0]] - datetime.now())),
    )
    for name, near, far in (("last", end - 1, end), ("first", start, start - 1)):
        if not 0 <= far < len(order) or context[name] is not None:
            continue
        gap, others = gaps[min(near, far)], len(order) - (end - start)
        if gap > 50 * YEAR or 2 * others <= end - start:
            edge = str(dates[near].date())
            message = (
                f"{line.given.place(order[far])}: the date {line.given.names[order[far]]!r} is "
                f"far from the rest, which {'end' if name == 'last' else 'start'} on {edge}."
            )
            choices = [edge, str(dates[-1 if name == "last" else 0].date())]
            advice = Advice(name, edge, "to leave out what lies beyond", choices)
            filling = context["every"] or context["missing"]
            if line.lenient:
                context.note(message)
            elif context["missing"] == "ignore" or (filling and gap < 5 * YEAR):
                context.note(message, advice)
            else:
                raise ask(message, advice)


def _sum(line: Timeline, index: TimeIndex, first: Stamp | None) -> None:
    """The periods that `every` asks for."""
    context, every = line.context, line.context.use("every")
    if index.stamps:
        own = max((stamp.grain for stamp in index.stamps.values()), key=GRAINS.index)
        if GRAINS.index(own) > GRAINS.index(every):
            cause = f"The file has a row for each {own}, which cannot be split."
            raise ask(cause, Advice("every", own, choices=GRAINS[GRAINS.index(own) :]))
        if own == "week" and every != "week":
            context.note(f"Each week counts in the {every} of its Monday.")
        ticks = {k: period_number(stamp.start, every) for k, stamp in index.stamps.items()}
        index = TimeIndex(ticks, lambda tick: period_name(tick, every), every)
    elif index.unit != every:
        cause = (
            f"Summing by {every} needs dates, and the periods are such as {line.given.names[0]!r}."
        )
        raise ask(cause, Advice("period", effect="to a column of dates"))
    ticks_used = sorted(set(index.ticks.values()))
    start, end = ticks_used[0], ticks_used[-1]
    if first and (edge := period_number(first.start, every)) < start:
        start = edge  # so that a plan can begin before the first order
        context.use("first")
    if context["missing"] == "ignore" and len(ticks_used) <= end - start:
        context.use("missing")
        _fill(line, index, ticks_used, {})
    else:
        _fill(line, index, range(start, end + 1), {})
    line.length = f"1 {every}"


def _space(line: Timeline, index: TimeIndex) -> None:
    """The periods as the labels have them, which must then be evenly spaced."""
    context, labels = line.context, line.given.names
    records = {index.ticks[k]: k for k in reversed(index.order)}
    names = {tick: labels[k] for tick, k in records.items()}
    ticks = sorted(records)
    step = index.step if index.stamps else math.gcd(*index.steps) or 1
    gap = next(((a, b) for a, b in pairwise(ticks) if b - a > step), None)
    even = not any(other % step for other in index.steps)
    length = line.length = index.length(step) if index.steps and even else None
    if not gap or context.use("missing") == "ignore":
        return _fill(line, index, ticks, names)

    # The shortest step is the period only if it is a usual one, and not ten days, say.
    usual = step == 1 or length in [f"1 {grain}" for grain in ("hour", *GRAINS)]
    grain = index.stamps[records[gap[1]]].grain if index.stamps else index.unit
    if context["missing"] and even:
        if not usual:
            advice = [Advice("every", grain, f"if it is a {grain}")] if grain else []
            cause = f"A period is taken to be {length or step} long, the shortest step."
            context.note(cause, *advice)
        return _fill(line, index, range(ticks[0], ticks[-1] + 1, step), names)
    cause = f"a period is missing between {names[gap[0]]!r} and {names[gap[1]]!r}"
    log = index.stamps and (not even or len(records) < len(index.ticks))
    if usual and length and length[2:] in GRAINS:
        grain = length[2:]
    if grain and (log or not usual):
        longer = GRAINS[GRAINS.index(grain) :] if index.stamps else [grain]
        fill = Advice("every", grain, "(or longer) to sum the rows", longer)
        close = Advice("missing", "ignore", "to make each date one period")
    else:
        fill = Advice("missing", "zero", "to fill it in")
        close = Advice("missing", "ignore", "to close the gap")
    if index.sure and not line.lenient:
        raise ask(f"{line.given.place(records[gap[1]])}: {cause}.", fill, close)
    cause = f"The periods are taken as they stand, but {cause}."
    if context.rows:
        context.note(cause, fill)
    else:  # a Series, which takes no keywords
        context.note(f"{cause} To give it no demand, use read_instance(…, {fill}).")
    line.length = None
    return _fill(line, index, ticks, names)


def _fill(line: Timeline, index: TimeIndex, ticks: Sequence[int], names: dict[int, str]) -> None:
    if len(ticks) > MAX_PERIODS:
        raise InstanceError(f"Filling the gaps would pass the limit of {MAX_PERIODS:,} periods.")
    slots = {tick: slot for slot, tick in enumerate(ticks)}
    line.labels = [names[tick] if tick in names else index.label(tick) for tick in ticks]
    line.slots = {k: slots[index.ticks[k]] for k in sorted(index.ticks)}
