"""The periods of a plan, and the records in each: summed by `every`, or else evenly spaced."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from ....base.quantities import MAX_PERIODS
from ....errors import Advice, InstanceError, Question, ask
from ..context import Context
from ..parsing.dates import Stamp, period_name, period_number
from ..parsing.languages import GRAINS
from .labels import is_cycle
from .order_dates import date_orders
from .ticks import AS_LISTED, Labels, TimeIndex


@dataclass
class Timeline:
    given: Labels
    context: Context
    lenient: bool = False  # nothing can be asked, so whatever has gaps stays as it is
    labels: list[str] = field(default_factory=list)
    length: str | None = None
    in_doubt: bool = False  # that `length`, since the dates could be read otherwise too
    reordered: bool = False
    slots: dict[int, int] = field(default_factory=dict)  # each record's period
    left: dict[str, list[int]] = field(default_factory=dict)  # the other records, by reason
    faults: dict[int, InstanceError] = field(default_factory=dict)
    apart: list[Advice] = field(default_factory=list)  # how to read one of several blocks alone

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
        if again is not None and not context.use("repeated") and context.summing and self.apart:
            context.note("Blocks that stand side by side were added up.", *self.apart)
        if again is not None and not context.summing:
            cause = f"{given.place(again)}: the period {given.names[again]!r} is repeated."
            ways = [*self.apart, Advice("repeated", "sum", "to add up its rows")]
            names = [given.names[k] for k in records]
            if names[0].isdecimal() and len(set(names)) in (4, 12, 13, 52, 53) and is_cycle(names):
                raise ask(cause, Advice("period", False, "if a new year starts there"), *ways)
            in_order = all(a <= b for a, b in pairwise(self.slots.values()))
            raise ask(cause, *ways, AS_LISTED) if in_order else ask(cause, *ways)
        return periods


def sum_by_every(line: Timeline, index: TimeIndex, first: Stamp | None) -> None:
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
        names = [line.given.names[k] for k in index.ticks]
        cause = f"Summing by {every} needs dates, and the periods are such as {names[0]!r}."
        ways = date_orders(names, names[0])
        if context["period"] is not None:  # else the reader has found no better column
            ways.append(Advice("period", effect="to a column of dates"))
        raise ask(cause, *ways) if ways else Question(cause, "every")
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


def space_evenly(line: Timeline, index: TimeIndex) -> None:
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
