"""What kind of label a text is: a date, a month, a weekday, or one that counts, such as W7."""

import re
from collections.abc import Iterable, Sequence
from enum import IntEnum
from functools import lru_cache
from itertools import pairwise

from ..parsing.dates import is_date
from ..parsing.headings import grain_of
from ..parsing.languages import month_number, weekday_number
from ..parsing.numbers import key

CALENDARS = ("date", "month", "weekday")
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


def are_whole(texts: Sequence[str]) -> bool:
    return all(text.isdecimal() and len(text) <= MOST_DIGITS for text in texts)


def counts(texts: Sequence[str]) -> bool:
    """Whether the texts are whole numbers that go up, or down, by one.

    >>> counts(["21", "22", "23"]), counts(["3", "2"]), counts(["1", "3"])
    (True, True, False)
    """
    if len(texts) < 2 or not are_whole(texts):
        return False
    return {int(b) - int(a) for a, b in pairwise(texts)} in ({1}, {-1})


def are_years(texts: Iterable[str]) -> bool:
    return all(re.fullmatch(r"(19|20)\d\d", text) for text in texts)


def is_cycle(labels: Sequence[object]) -> bool:
    """Whether the labels go round in one order.

    >>> is_cycle(["Mon", "Tue", "Mon", "Tue", "Mon"]), is_cycle(["Mon", "Mon", "Tue"])
    (True, False)
    """
    size = len(set(labels))
    return all(label == labels[k % size] for k, label in enumerate(labels))
