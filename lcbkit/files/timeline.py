"""Putting a file's periods in order, and finding those that are repeated or missing."""

from collections.abc import Callable, Sequence
from datetime import date, datetime, timedelta
from itertools import accumulate, pairwise
from typing import NamedTuple

from ..base.quantities import MAX_PERIODS
from ..errors import InstanceError
from .cells import notice
from .dates import ORDERS, is_date, month_number, parse_date

Place = Callable[[int], str]
AS_LISTED = "period=False takes the rows as they stand"


class Period(NamedTuple):
    label: str
    rows: list[int]  # none if it was missing, several if it was repeated


class _Clock(NamedTuple):
    """Each row's time as a whole number, and the label of a time that has no row."""

    ticks: list[int]
    label: Callable[[int], str]

    @property
    def order(self) -> list[int]:
        return sorted(range(len(self.ticks)), key=self.ticks.__getitem__)

    @property
    def step(self) -> int:
        return min((b - a for a, b in pairwise(sorted(set(self.ticks)))), default=1)

    @property
    def gaps(self) -> int:
        step = self.step
        return sum(b - a > step for a, b in pairwise(sorted(self.ticks)))


def _date_clock(dates: list[datetime]) -> _Clock:
    start = min(dates)
    seconds = [int((when - start).total_seconds()) for when in dates]
    by_day = _Clock(seconds, lambda s: str(start + timedelta(seconds=s)).removesuffix(" 00:00:00"))
    months = [12 * when.year + when.month - 1 for when in dates]
    by_month = _Clock(months, lambda m: f"{m // 12}-{m % 12 + 1:02}")
    monthly = by_day.step >= 26 * 86400 and len(set(months)) == len(set(seconds))
    return by_month if monthly and by_month.gaps <= by_day.gaps else by_day


def _from_dates(labels: Sequence[str], place: Place, date_order: str | None) -> _Clock:
    clocks, worst = {}, 0
    spelled_out = labels[0][:4].isdecimal()  # the year comes first, so every order reads alike
    for order in [date_order] if date_order else ORDERS[: 1 if spelled_out else 3]:
        dates = []
        for label in labels:
            if (when := parse_date(label, order)) is None:
                break
            dates.append(when)
        else:
            clocks[order] = _date_clock(dates)
        worst = max(worst, len(dates))
    if not clocks:
        raise InstanceError(
            f"{place(worst)}: {labels[worst]!r} is not a date like the others. "
            f"Mend it, or {AS_LISTED}."
        )
    # A reading that leaves no gap is the one that was meant. Others matter only if they differ.
    even = {order: clock for order, clock in clocks.items() if not clock.gaps}
    readings = even or clocks
    best = min(readings, key=lambda order: readings[order].gaps)
    mine = readings[best].order
    for order, clock in readings.items():
        if (theirs := clock.order) != mine:
            k = next(a for a, b in zip(mine, theirs, strict=True) if a != b)
            raise InstanceError(
                f"{place(k)}: the date {labels[k]!r} can be read in two ways. "
                f'Set date_order="{best}" or date_order="{order}".'
            )
    if any(clock.order != mine for clock in clocks.values()) and mine != sorted(mine):
        notice(f'Read the dates as date_order="{best}", the only way that leaves no gap.')
    return readings[best]


def _from_counts(values: list[int], place: Place, cycle: int = 0) -> _Clock:
    """Period numbers. Without a year, 12 then 1 may be a new year, so they are never shuffled."""
    steps = [b - a for a, b in pairwise(values)]
    if cycle:
        steps = [(step + 5) % cycle - 5 for step in steps]
    elif len(set(values)) == len(values) and sum(step > 0 for step in steps) > len(steps) / 2:
        turns = [a in (12, 52, 53) and b == 1 for a, b in pairwise(values)]
        steps = [1 if turn else step for step, turn in zip(steps, turns, strict=True)]
    ticks = list(accumulate(steps, initial=values[0]))
    if len(set(ticks)) == len(ticks) and steps and min(steps) < 0 < max(steps):
        k = next(k for k, step in enumerate(steps, 1) if step * steps[0] < 0)
        raise InstanceError(f"{place(k)}: the periods are out of order. Sort them, or {AS_LISTED}.")
    if cycle:
        return _Clock(ticks, lambda tick: f"{date(2001, (tick - 1) % cycle + 1, 1):%b}")
    return _Clock(ticks, str)


def _clock(labels: Sequence[str], place: Place, date_order: str | None) -> _Clock | None:
    """None if the labels are plain names, which have no order but the file's."""
    sample = [label for label in labels[:50] if label]
    dated = 2 * sum(map(is_date, sample)) > len(sample)
    counted = bool(sample) and all(
        label.isdecimal() and len(label) < 16 for label in labels if label
    )
    months = [month_number(label) or 0 for label in labels] if not (dated or counted) else []
    if (dated or counted) and "" in labels:
        raise InstanceError(
            f"{place(labels.index(''))}: the period is blank. Mend it, or {AS_LISTED}."
        )
    if dated:
        return _from_dates(labels, place, date_order)
    if counted:
        values = [int(label) for label in labels]
        if all(20_000 < value < 70_000 for value in values):  # a spreadsheet's day numbers
            return _date_clock([datetime(1899, 12, 30) + timedelta(value) for value in values])
        return _from_counts(values, place)
    return _from_counts(months, place, cycle=12) if all(months) else None


def arrange(
    labels: Sequence[str],
    place: Place,
    date_order: str | None,
    repeated: str | None,
    missing: str | None,
) -> list[Period]:
    """The periods, oldest first."""
    clock = _clock(labels, place, date_order)
    if clock is None:
        return [Period(label, [k]) for k, label in enumerate(labels)]
    ticks, step, order = clock.ticks, clock.step, clock.order
    if missing == "zero" and (max(ticks) - min(ticks)) // step >= MAX_PERIODS:
        raise InstanceError(f"Filling the gaps would pass the limit of {MAX_PERIODS:,} periods.")
    periods = [Period(labels[order[0]], [order[0]])]
    for last, k in pairwise(order):
        gap = ticks[k] - ticks[last]
        if gap == 0 and not repeated:
            raise InstanceError(
                f'{place(k)}: the period {labels[k]!r} is repeated. Set repeated="sum" to add its '
                f'rows, or item="…" to pick one item; {AS_LISTED}.'
            )
        if gap > step and missing != "ignore":
            if not missing or gap % step:
                fill = "" if gap % step else 'missing="zero" to fill it in, or '
                raise InstanceError(
                    f"{place(k)}: a period is missing between {labels[last]!r} and {labels[k]!r}. "
                    f'Set {fill}missing="ignore" to close the gap.'
                )
            periods += [
                Period(clock.label(t), []) for t in range(ticks[last] + step, ticks[k], step)
            ]
        if gap:
            periods.append(Period(labels[k], []))
        periods[-1].rows.append(k)
    if ticks != sorted(ticks):
        was = "newest first" if ticks == sorted(ticks, reverse=True) else "out of order"
        notice(
            f"The periods were {was}; they now run from {periods[0].label} to {periods[-1].label}."
        )
    return periods
