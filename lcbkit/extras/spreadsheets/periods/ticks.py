"""Each record's time as a whole number, a tick, by which the records are sorted and spaced."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from datetime import timedelta
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from ....base.text import count
from ....errors import Advice
from ..parsing.dates import Stamp, period_name, period_number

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

    @property
    def is_in_order(self) -> bool:
        """Oldest first, or newest first."""
        ticks = list(dict.fromkeys(self.ticks.values()))
        return sorted(ticks) in (ticks, ticks[::-1])

    def only(self, records: Sequence[int]) -> "TimeIndex":
        if self.stamps:
            return date_index({k: self.stamps[k] for k in records}, self.date_order)
        return replace(self, ticks={k: self.ticks[k] for k in records})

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
