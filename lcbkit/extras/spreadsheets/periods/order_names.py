"""Labels that are no dates, such as Jan, W7, Tue or Peak, in order of time."""

import re
from bisect import bisect
from collections import Counter
from collections.abc import Sequence
from datetime import date
from itertools import accumulate, pairwise

from ....errors import Advice, ask
from ..context import Context
from ..parsing.headings import grain_of
from ..parsing.languages import month_number, weekday_number
from .labels import has_period_word, is_cycle
from .ticks import AS_LISTED, Labels, TimeIndex

YEAR_ENDS = {12, 13, 52, 53}  # months, periods of four weeks, and weeks
SHORT_ENDS = (28, 29, 30, 52)  # a month or a year may end here, though others go on


def unrolled(values: list[int], ends: set[int]) -> list[int]:
    """The values counted on where they start again after one of the `ends`, in either order.

    >>> unrolled([11, 12, 1, 2], {12}), unrolled([2, 1, 12, 11], {12}), unrolled([12, 1], set())
    ([11, 12, 13, 14], [14, 13, 12, 11], [12, 1])
    """
    for direction in (1, -1):
        run = values[::direction]
        steps = [1 if a in ends and b <= 1 else b - a for a, b in pairwise(run)]
        if 2 * sum(step > 0 for step in steps) > len(steps):
            return list(accumulate(steps, initial=run[0]))[::direction]
    return values


def counting_numbers(texts: Sequence[str]) -> list[tuple[int, ...]]:
    """The numbers that differ among labels of one family, the most significant first.

    A year is told from its parts as it does not start at 1, or else as it changes less often.

    >>> counting_numbers(["Q4 FY24", "Q1 FY25"])
    [(24, 4), (25, 1)]
    """
    places = list(zip(*(map(int, re.findall(r"\d{1,15}", text)) for text in texts), strict=True))
    varying = [place for place in places if len(set(place)) > 1] or places[-1:]
    varying.sort(key=lambda place: (min(place) <= 1, sum(a != b for a, b in pairwise(place))))
    return list(zip(*varying, strict=True))


def ranked(numbers: Sequence[tuple[int, ...]]) -> list[int]:
    """One number for each label, which leaves a gap where a period is missing.

    >>> ranked([(24, 3), (24, 4), (25, 1), (25, 3)])
    [0, 1, 2, 4]
    """
    if len(numbers[0]) == 1:
        return [number for (number,) in numbers]
    distinct = sorted(set(numbers))
    lowest_part = min(1, *(label[-1] for label in distinct))
    highest_part = max(label[-1] for label in distinct)

    def step(a: tuple[int, ...], b: tuple[int, ...]) -> int:
        same_year = a[:-1] == b[:-1]
        counts_on = len(a) > 2 and b[-1] > a[-1]  # as a week does from one quarter into the next
        if same_year or counts_on:
            return b[-1] - a[-1]
        rest_of_year = 0 if a[-1] in SHORT_ENDS else highest_part - a[-1]
        years_between = max(b[0] - a[0] - 1, 0)
        return rest_of_year + years_between * highest_part + b[-1] - lowest_part + 1

    ticks = accumulate((step(a, b) for a, b in pairwise(distinct)), initial=0)
    tick_of = dict(zip(distinct, ticks, strict=True))
    return [tick_of[number] for number in numbers]


def from_counts(
    kind: str, texts: dict[int, str], groups: list[list[int]], labels: Labels, context: Context
) -> TimeIndex:
    """Month names, or labels that differ in their numbers. Each group starts afresh."""
    grain = grain_of(labels.heading if kind == "#" else kind.strip("#")) or ""
    if kind == "month":
        numbers: list[tuple[int, ...]] = [(month_number(text) or 0,) for text in texts.values()]
    else:
        numbers = counting_numbers(list(texts.values()))
    values = ticks = dict(zip(texts, ranked(numbers), strict=True))
    if len(numbers[0]) == 1:
        ticks = {}
        known: dict[int, int] = {}
        for group in sorted(filter(None, groups), key=len, reverse=True):
            own = _run([values[k] for k in group], kind, grain, group, labels, context)
            shift = known.get(values[group[0]], own[0]) - own[0]
            ticks |= {k: tick + shift for k, tick in zip(group, own, strict=True)}
            known = known or {values[k]: ticks[k] for k in reversed(group)}
    if kind == "month":
        return TimeIndex(ticks, lambda tick: f"{date(2001, (tick - 1) % 12 + 1, 1):%b}", "month")
    last = {ticks[k]: (texts[k], number[-1]) for k, number in zip(texts, numbers, strict=True)}
    present = sorted(last)

    def label(tick: int) -> str:
        """That of the period before the gap, counted on."""
        before = present[bisect(present, tick) - 1]
        text, number = last[before]
        start, end = [m.span() for m in re.finditer(r"\d+", text) if int(m[0]) == number][-1]
        return f"{text[:start]}{number + tick - before:0{end - start}}{text[end:]}"

    return TimeIndex(ticks, label, grain, sure=kind == "#" or bool(has_period_word(kind)))


def _run(
    values: list[int], kind: str, grain: str, group: list[int], labels: Labels, context: Context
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
        turns = (kind != "#" or grain == "quarter") and max(values) == 4
        rounds = not distinct and is_cycle(values)
        ends = YEAR_ENDS | {max(values)} if turns or rounds else YEAR_ENDS
        ticks = unrolled(values, ends)
        if whole and max(ticks) - min(ticks) >= len(ticks):
            ticks = values
        elif whole and turns and grain != "quarter" and ticks != values:
            context.note("The periods are taken to start again at 1 after 4, as quarters do.")
    steps = [b - a for a, b in pairwise(ticks)]
    if len(set(ticks)) == len(ticks) and steps and min(steps) < 0 < max(steps):
        if kind not in ("month", "#") and (whole or not has_period_word(kind)):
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
