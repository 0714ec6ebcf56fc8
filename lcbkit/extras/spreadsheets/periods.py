"""Period parsing: what kind of label a text is, and whether some labels show periods."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from enum import IntEnum
from functools import lru_cache
from itertools import accumulate, islice, pairwise

from . import dates
from .cells import SAMPLE
from .dates import is_date, is_time
from .languages import in_english, month_number, weekday_number
from .numbers import key
from .words import DATE, ITEM, PLACE, SUMMARY, grain_of, like_month, names_time

YEAR_FIRST = re.compile(r"(?P<year>(19|20)\d\d)([-/. ]|(?=\d\d))(?P<part>\d\d?)")  # 202450, 2024-3
YEAR_LAST = re.compile(r"(?P<part>\d\d?)[-/.](?P<year>20\d\d)")  # 50/2024
SHORT_WEEK = re.compile(r"(?P<year>[1-4]\d)(?P<part>[0-5]\d)")  # 2450, only under "week"
LONGER_PERIOD = re.compile(r"(fy ?)?(19|20)\d\d|fy ?\d\d|[qh]\d(\W*\d+)?")  # 2024, FY24, Q1, H2
CALENDARS = ("date", "month", "weekday")
YEAR_ENDS = {12, 13, 52, 53}  # months, periods of four weeks, and weeks
SHORT_ENDS = (28, 29, 30, 52)  # a month or a year may end here, though others go on
MOST_DIGITS = 15  # a longer number is no count, and a spreadsheet would have rounded it


class Evidence(IntEnum):
    """How plainly some labels show that they are periods."""

    NONE = 0
    COUNTS = 1  # d_1, d_2: but so do the codes of many items
    LIKELY = 2  # P1, P2 or t1, t2
    NAMED = 3  # W1, W2 or Q1 FY24, Q2 FY24
    CALENDAR = 4  # dates, months or days, or a count under a heading such as "week"


@lru_cache(maxsize=4096)
def family(text: str) -> str | None:
    """One of CALENDARS, or else the label with # for each of its numbers, if it has any.

    >>> [family(text) for text in ("2024-03", "Mar", "Tue", "7", "FY24 P11", "d_1", "Peak", "1.5")]
    ['date', 'month', 'weekday', '#', 'fy#p#', 'd#', None, None]
    """
    if is_date(text):
        return "date"
    if month_number(text):
        return "month"
    if weekday_number(text):
        return "weekday"
    pattern = re.sub(r"[\W_]*\d{1,15}[\W_]*", "#", key(text))
    counting = text.isdecimal() or ("#" in pattern and pattern.strip("#"))
    return pattern if counting else None


def has_period_word(kind: str) -> Evidence:
    """What the words of a counting family show, as the W of W7 does.

    >>> [has_period_word(family(text)).name for text in ("W7", "P7", "Lot 7")]
    ['NAMED', 'LIKELY', 'NONE']
    """
    words = re.findall(r"[^#\W]+", kind)
    if any(grain_of(word) or word == "period" for word in words):
        return Evidence.NAMED
    return Evidence.LIKELY if {"p", "t"} & set(words) else Evidence.NONE


def is_part(text: str) -> bool:
    """Whether a label lacks its year.

    >>> [is_part(text) for text in ("Jan", "7", "W7", "Lot 7", "2024")]
    [True, True, True, False, False]
    """
    kind = family(text) or ""
    if kind == "month":
        return True
    one_small_number = re.fullmatch(r"\D*\d\d?", text)
    return bool(one_small_number and (kind == "#" or has_period_word(kind)))


def _are_whole(texts: Sequence[str]) -> bool:
    return all(text.isdecimal() and len(text) <= MOST_DIGITS for text in texts)


def counts(texts: Sequence[str]) -> bool:
    """Whether the texts are whole numbers that go up, or down, by one.

    >>> counts(["21", "22", "23"]), counts(["3", "2"]), counts(["1", "3"])
    (True, True, False)
    """
    if len(texts) < 2 or not _are_whole(texts):
        return False
    return {int(b) - int(a) for a, b in pairwise(texts)} in ({1}, {-1})


def are_years(texts: Sequence[str]) -> bool:
    return all(re.fullmatch(r"(19|20)\d\d", text) for text in texts)


def is_cycle(labels: Sequence[object]) -> bool:
    """Whether the labels go round in one order.

    >>> is_cycle(["Mon", "Tue", "Mon", "Tue", "Mon"]), is_cycle(["Mon", "Mon", "Tue"])
    (True, False)
    """
    size = len(set(labels))
    return all(label == labels[k % size] for k, label in enumerate(labels))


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


def _mostly_count(texts: Sequence[str]) -> bool:
    """Whether at least half of the steps are 1, which leaves room for a few gaps.

    >>> _mostly_count(["Lot 1", "Lot 2", "Lot 4"]), _mostly_count(["Lot 10", "Lot 25", "Lot 71"])
    (True, False)
    """
    steps = [b - a for a, b in pairwise(sorted(set(ranked(counting_numbers(texts)))))]
    return bool(steps) and 2 * steps.count(1) >= len(steps)


def _in_one_calendar(texts: Iterable[str]) -> int:
    """How many are dates, or how many months, or how many days: whichever is the most."""
    kinds = Counter(map(family, texts))
    return max(kinds[kind] for kind in CALENDARS)


def _may_be_foreign(labels: Sequence[str]) -> bool:
    """Whether other languages, which are slow to load, could tell more about these labels.

    >>> [_may_be_foreign(text.split()) for text in ("Ocak Nisan", "Jan Feb", "d_1 d_2", "Ocak")]
    [True, False, False, False]
    """
    if len(labels) in (1, _in_one_calendar(labels)):
        return False
    kinds = Counter(map(family, labels))
    counting = max((n for kind, n in kinds.items() if kind and kind.count("#") == 1), default=0)
    return 2 * counting <= len(labels)


def translated(texts: Sequence[str]) -> list[str]:
    """In English, if most of the labels name months or days of another language.

    >>> [family(text) for text in translated(["Ocak", "Nisan"])]
    ['month', 'month']
    """
    labels = [text for text in dict.fromkeys(texts) if text and not SUMMARY.search(key(text))]
    sample = labels[:SAMPLE]
    if not _may_be_foreign(sample):
        return list(texts)
    # One word is a month in some language by chance.
    if _in_one_calendar(in_english(sample).values()) <= max(
        _in_one_calendar(sample), len(sample) / 2, 1
    ):
        return list(texts)
    english = in_english(set(texts))
    return [english.get(text, text) for text in texts]


def _coded_periods(texts: Sequence[str], heading: str) -> dict[str, str] | None:
    """Codes of a year and a part of it, if the heading or a number past 12 says what the part is.

    >>> _coded_periods(["202450"], "t"), _coded_periods(["2024-3"], "quarter")
    ({'202450': '2024-W50'}, {'2024-3': '2024-Q03'})
    """
    grain = grain_of(heading)
    patterns = [YEAR_FIRST, YEAR_LAST, SHORT_WEEK] if grain == "week" else [YEAR_FIRST, YEAR_LAST]
    found = (pattern.fullmatch(text) for pattern in patterns for text in set(texts))
    codes = {code[0]: (code["year"], int(code["part"])) for code in found if code}
    if texts[0] not in codes:
        return None
    highest = max(part for _, part in codes.values())
    several_years = len({year for year, _ in codes.values()}) > 1
    if highest == 13 and several_years and grain != "week":  # a firm's 13 periods of four weeks
        return {text: f"{year}-P{part}" for text, (year, part) in codes.items()}
    if grain == "quarter" and 1 <= highest <= 4:
        letter = "Q"
    elif (grain == "week" and 1 <= highest <= 53) or (grain is None and 12 < highest <= 53):
        letter = "W"
    else:
        return None
    return {text: f"{year}-{letter}{part:02}" for text, (year, part) in codes.items()}


def _packed_dates(texts: set[str], heading: str) -> dict[str, str] | None:
    """A spreadsheet's serial numbers, or under a heading such as Date, any date without its marks.

    >>> _packed_dates({"45292"}, "t"), _packed_dates({"2024-01-01"}, "Date")
    ({'45292': '2024-01-01 00:00:00'}, None)
    """
    serial = all(map(dates.SERIAL.fullmatch, texts))
    if not serial and (not DATE.search(key(heading)) or all(map(is_date, texts))):
        return None
    unpacked = {text: dates.unpacked(text) for text in texts}
    found = {text: date for text, date in unpacked.items() if is_date(date)}
    return found if len(found) >= sum(map(is_date, texts)) else {}


def _weeks_of_pandas(texts: set[str]) -> dict[str, str]:
    """
    >>> _weeks_of_pandas({"2024-01-01/2024-01-07"})
    {'2024-01-01/2024-01-07': '2024-01-01'}
    """
    return {text: text[:10] for text in texts if len(text) == 21 and text[10] == "/"}


def spelled_out(texts: Sequence[str], heading: str) -> list[str]:
    """The labels as the rest of the reader knows them: codes in full, and names in English."""
    names = _coded_periods(texts, heading)
    if names is None:
        names = _packed_dates(set(texts), heading)
    if names is None:
        names = _weeks_of_pandas(set(texts))
    return translated([names.get(text, text) for text in texts])


def joined(parts: Sequence[Sequence[str]], heading: str) -> list[str]:
    """One label from several, such as a year and a week. `heading` is that of the last.

    >>> joined([["2024"], ["Mar"]], "month"), joined([["FY24"], ["3"]], "month")
    (['2024-Mar'], ['FY24-P3'])
    """
    if len(parts) == 1:
        return list(parts[0])
    own_calendar = key(heading) == "period" or not parts[0][0].isdecimal()

    def label(row: tuple[str, ...]) -> str:
        if own_calendar:
            return f"{row[0]}-P{row[-1]}" if row[-1].isdecimal() else "-".join(row)
        says_it_all = family(row[-1]) and not is_part(row[-1])
        return row[-1] if says_it_all else "-".join(row)

    return [label(row) for row in zip(*parts, strict=True)]


def _are_plain_numbers(texts: Sequence[str]) -> bool:
    """Whole numbers that are no dates. A few show that, and a million are slow to try.

    >>> _are_plain_numbers(["1", "2"]), _are_plain_numbers(["202401", "202402"])
    (True, False)
    """
    first = texts[:50]
    return _are_whole(texts) and 2 * sum(map(is_date, first)) <= len(first)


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
