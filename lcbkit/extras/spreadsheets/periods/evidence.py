"""Whether some labels show periods, and which of them do not belong with the rest."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import islice, pairwise

from ..parsing.dates import is_date, is_time
from ..parsing.headings import ITEM, PLACE, SUMMARY, grain_of, like_month, names_time
from ..parsing.numbers import key
from ..sources.text import SAMPLE
from .labels import CALENDARS, Evidence, are_whole, counts, family, has_period_word, is_part
from .order_names import YEAR_ENDS, counting_numbers, ranked, unrolled
from .spelling import translated

LONGER_PERIOD = re.compile(r"(fy ?)?(19|20)\d\d|fy ?\d\d|[qh]\d(\W*\d+)?")  # 2024, FY24, Q1, H2


def _mostly_count(texts: Sequence[str]) -> bool:
    """Whether at least half of the steps are 1, which leaves room for a few gaps.

    >>> _mostly_count(["Lot 1", "Lot 2", "Lot 4"]), _mostly_count(["Lot 10", "Lot 25", "Lot 71"])
    (True, False)
    """
    steps = [b - a for a, b in pairwise(sorted(set(ranked(counting_numbers(texts)))))]
    return bool(steps) and 2 * steps.count(1) >= len(steps)


def _are_plain_numbers(texts: Sequence[str]) -> bool:
    """Whole numbers that are no dates. A few show that, and a million are slow to try.

    >>> _are_plain_numbers(["1", "2"]), _are_plain_numbers(["202401", "202402"])
    (True, False)
    """
    first = texts[:50]
    return are_whole(texts) and 2 * sum(map(is_date, first)) <= len(first)


def _surely_periods(kind: str) -> bool:
    """
    >>> [_surely_periods(family(text)) for text in ("Jan", "7", "W7", "Lot 7")]
    [True, True, True, False]
    """
    return kind in ("date", "month", "#") or bool(has_period_word(kind))


def _is_stray(text: str, between_periods: bool) -> bool:
    """Beside labels that are surely periods: a longer period, or a word before or after them.

    >>> _is_stray("Q1", True), _is_stray("Budget", False), _is_stray("Janury", False)
    (True, True, False)
    """
    if LONGER_PERIOD.fullmatch(key(text)):
        return True
    has_a_word = bool(re.search(r"[^\W\d_]{2}", text))
    like_a_period = family(text) in CALENDARS or is_part(text) or like_month(text)
    return has_a_word and not like_a_period and not between_periods


def _keeps_its_family(kind: str, faulty: list[str], total: int) -> bool:
    """Whether labels are of that family in spite of the faulty ones, which are then asked about.

    Where a third of the names are blank, each stands over a group of rows.

    >>> _keeps_its_family("month", [""], 12), _keeps_its_family("month", ["Peak"], 12)
    (True, False)
    """
    if not _surely_periods(kind):
        return not faulty
    return not any(faulty) and (kind == "#" or 3 * len(faulty) < total)


def sift(texts: Sequence[str]) -> tuple[str | None, list[int], list[int]]:
    """The family of most labels; the records that do not continue it; and those that are faulty.

    With no family, the faulty ones are those that spoil what would have been one.

    >>> sift(["Jan", "Feb", "", "Apr", "May", "Average"])
    ('month', [5], [2])
    """
    if _are_plain_numbers(texts):
        return "#", [], []
    families = {text: family(text) for text in dict.fromkeys(texts)}
    summaries = {t for t, kind in families.items() if kind != "date" and SUMMARY.search(key(t))}
    summed_up = [k for k, text in enumerate(texts) if text in summaries]
    if len(summaries) == len(families):  # they are the names, then
        summed_up = []
    tally = Counter(families[text] for text in texts if text and text not in summaries)
    main = max(filter(None, tally), key=tally.__getitem__, default=None)
    if not main or 2 * tally[main] <= tally.total():
        return None, summed_up, []

    alike = [k for k, text in enumerate(texts) if families[text] == main and text not in summaries]
    sure, strays, faulty = _surely_periods(main), [], []
    for k in sorted(set(range(len(texts))) - set(alike)):
        if texts[k] in summaries or (sure and _is_stray(texts[k], alike[0] < k < alike[-1])):
            strays.append(k)
        else:
            faulty.append(k)
    if not (sure or main == "weekday" or _mostly_count([texts[k] for k in alike])):
        return None, summed_up, []
    if main == "date" or _keeps_its_family(main, [texts[k] for k in faulty], len(texts)):
        return main, strays, faulty
    return None, summed_up, faulty


def _is_named_for_a_thing(kind: str) -> bool:
    """
    >>> _is_named_for_a_thing(family("Store 1")), _is_named_for_a_thing(family("d_1"))
    (True, False)
    """
    return any(ITEM.fullmatch(word) or PLACE.fullmatch(word) for word in kind.split("#"))


def _count_through_years(labels: list[str], heading: str) -> bool:
    """
    >>> _count_through_years(["51", "52", "1"], ""), _count_through_years(["3", "4", "1"], "")
    (True, False)
    """
    numbers = [int(text) for text in labels if family(text) == "#"]
    ends = YEAR_ENDS | {4} if grain_of(heading) == "quarter" else YEAR_ENDS
    return counts([str(number) for number in unrolled(numbers, ends)])


def evidence(texts: Sequence[str], heading: str = "") -> Evidence:
    """How plainly the labels, under this heading, show that they are periods.

    >>> [evidence(text.split()).name for text in ("Ocak Nisan", "W1 W2", "d_1 d_2", "Ramp Peak")]
    ['CALENDAR', 'NAMED', 'COUNTS', 'NONE']
    """
    labels = list(islice(filter(None, dict.fromkeys(texts)), SAMPLE))
    if not labels:
        return Evidence.NONE
    if 2 * sum(map(is_time, labels)) > len(labels):
        return Evidence.CALENDAR
    kind, _, _ = sift(translated(labels))
    if kind in CALENDARS:
        return Evidence.CALENDAR
    if kind is None or _is_named_for_a_thing(kind):
        return Evidence.NONE
    if kind == "#" and not _count_through_years(labels, heading):
        return Evidence.NONE
    return Evidence.CALENDAR if names_time(heading) else max(has_period_word(kind), Evidence.COUNTS)
