"""Dates in their usual spellings, read under a stated order of year, month and day."""

import re
from datetime import date, datetime, timedelta, tzinfo
from functools import lru_cache
from typing import NamedTuple

from .languages import folded, month_number, months
from .numbers import Cell, as_text

ORDERS = ("ymd", "dmy", "mdy")
SHORT_ORDERS = ("my", "md")  # of two parts: 11/24 as November 2024, and Mar-30 as 30 March
NO_YEAR = 2001  # stands in where a day has none
_MONTHS_IN = {"month": 1, "quarter": 3, "year": 12}

# A spreadsheet's formats for dates, and the same for strftime.
SPELLINGS = {
    "yyyy-mm-dd": "%Y-%m-%d",
    "yyyy-mm": "%Y-%m",
    "yyyy-mm-dd hh:mm": "%Y-%m-%d %H:%M",
    "yyyy-mm-dd hh:mm:ss": "%Y-%m-%d %H:%M:%S",
    r"yyyy\/mm\/dd": "%Y/%m/%d",
    r"dd\.mm\.yyyy": "%d.%m.%Y",
    r"dd\/mm\/yyyy": "%d/%m/%Y",
    r"mm\/dd\/yyyy": "%m/%d/%Y",
    "dd-mm-yyyy": "%d-%m-%Y",
    "mm-dd-yyyy": "%m-%d-%Y",
    "dd-mmm-yyyy": "%d-%b-%Y",
    "dd mmm yyyy": "%d %b %Y",
    "mmm yyyy": "%b %Y",
    "mmm-yy": "%b-%y",
    "mmmm yyyy": "%B %Y",
}
SERIAL = re.compile(r"[3-6]\d{4}(\.\d+)?")
_WEEKDAY = r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\s+"
_CLOCK = r"[t\s,]+(\d\d?):(\d\d)(?::(\d\d)(?:\.\d+)?)?\s*([ap]m)?\s*(z|utc|[+-]\d\d:?\d\d)?$"


class Stamp(NamedTuple):
    start: datetime
    grain: str  # "2024-03" names a whole month
    offset: tzinfo | None = None


@lru_cache(maxsize=4096)  # a table of many items repeats few values
def is_date(text: str) -> bool:
    return any(parse_date(text, order) for order in (*ORDERS, "my"))


def is_time(cell: Cell) -> bool:
    """Whether it is a date, a month's name or a week's code."""
    text = as_text(cell)
    week_code = re.fullmatch(r"(19|20)\d\d[-/]?[1-5]\d", text)
    return bool(month_number(text) or is_date(text) or week_code)


def parse_date(text: str, order: str) -> Stamp | None:
    """The date, if the text is one. `order` matters only where the text leaves it open.

    >>> [str(parse_date(text, "dmy").start.date()) for text in ("01/02/2024", "Feb-98", "2020Q2")]
    ['2024-02-01', '1998-02-01', '2020-04-01']
    """
    try:
        if re.fullmatch(r"\d{4}-\d\d-\d\d( \d\d:\d\d:\d\d)?", text):  # the usual case, quickly
            return Stamp(datetime.fromisoformat(text), "day")
        return _spelled(text, order) if len(text) <= 40 else None
    except (ValueError, KeyError, OverflowError):
        return None


def _spelled(text: str, order: str) -> Stamp | None:
    text, clock, offset = re.sub(_WEEKDAY, "", folded(text)), timedelta(), None
    text = re.sub(r"^(20\d{6})t?([012]\d)([0-5]\d)([0-5]\d)z?$", r"\1 \2:\3:\4", text)
    if found := re.search(_CLOCK, text):
        hour = int(found[1]) % 12 + 12 * (found[4] == "pm") if found[4] else int(found[1])
        clock = timedelta(hours=hour, minutes=int(found[2]), seconds=int(found[3] or 0))
        if found[5]:
            offset = datetime.strptime("Z" if found[5].isalpha() else found[5], "%z").tzinfo
        text = text[: found.start()]
    text = re.sub(r"(?<=\d)(?:st|nd|rd|th)\b|\b(?:of|de)\b", " ", text)
    text = re.sub(r"[年月日]", "-", text)
    if re.search(r"[^\w\s,./'-]|^-|^\d+[.,]\d{1,3}$|^[\d ,]+$(?<![\d]{6})", text):
        return None
    start, grain = _day(re.findall(r"\d+|[^\W\d_]+", text), order)
    return Stamp(start + clock, grain, offset)


def unpacked(text: str) -> str:
    """A number that is known to be a date: a spreadsheet's, Unix's, or one without separators.

    >>> [unpacked(text) for text in ("45352.5", "1709251200", "1032024")]
    ['2024-03-01 12:00:00', '2024-03-01 00:00:00', '1.03.2024']
    """
    if SERIAL.fullmatch(text):
        return str(datetime(1899, 12, 30) + timedelta(seconds=round(float(text) * 86400)))
    if re.fullmatch(r"1\d{9}(\d{3})?", text):
        return str(datetime(1970, 1, 1) + timedelta(seconds=int(text[:10])))
    return re.sub(r"^(?=\d{6})(\d\d?)(\d\d)(\d\d|20\d\d)$", r"\1.\2.\3", text)


def _year(token: str) -> int:
    if len(token) not in (1, 2, 4):
        raise ValueError(token)
    return int(token) if len(token) == 4 else int(token) + (1900 if int(token) > 68 else 2000)


def _day(tokens: list[str], order: str) -> tuple[datetime, str]:
    match ["w" if token in ("kw", "cw", "wk", "week") else token for token in tokens]:
        case [packed] if re.fullmatch(r"(19|20|29|99)\d{6}", packed):
            return datetime(int(packed[:4]), int(packed[4:6]), int(packed[6:])), "day"
        case [packed] if re.fullmatch(r"(19|20)\d{4}", packed):
            return datetime(int(packed[:4]), int(packed[4:]), 1), "month"
        case [year, "q", quarter] | ["q", quarter, year]:
            return datetime(_year(year), 3 * int(quarter) - 2, 1), "quarter"
        case [year, "w", week] | ["w", week, year] if int(week) <= 53:
            first = datetime.fromisocalendar(_year(year), 1, 1)
            return first + timedelta(weeks=int(week) - 1), "week"
        case [year, "m", month]:
            return datetime(_year(year), int(month), 1), "month"
    named = [k for k, token in enumerate(tokens) if not token.isdecimal()]
    if len(tokens) not in (2, 3) or len(named) > 1:
        raise ValueError(tokens)
    tokens = [token if token.isdecimal() else str(months()[token]) for token in tokens]
    if order in SHORT_ORDERS:
        month, other = tokens[::-1] if named == [1] else tokens
        if order == "md":
            return datetime(NO_YEAR, int(month), int(other)), "day"
        if len(other) == 2:
            return datetime(_year(other), int(month), 1), "month"
        raise ValueError(tokens)
    if named:
        order = "mdy" if named == [0] else "dmy" if order == "mdy" else order
    if len(tokens[0]) == 4:
        order = "ymd"
    elif len(tokens[-1]) == 4 and order == "ymd":
        order = "dmy"
    if len(tokens) == 2:  # a month of some year, or a day of some month
        one, two = tokens
        if order == "ymd":
            return datetime(_year(one), int(two), 1), "month"
        if len(two) == 4 or (order == "mdy" and (named or int(two) > 31)):
            return datetime(_year(two), int(one), 1), "month"
        tokens = [*tokens, str(NO_YEAR)]
    parts = dict(zip(order, tokens, strict=True))
    return datetime(_year(parts["y"]), int(parts["m"]), int(parts["d"])), "day"


def period_number(when: datetime, grain: str) -> int:
    """Which day, week from Monday, month, quarter or year it is, counted from long ago."""
    if grain in _MONTHS_IN:
        return (12 * when.year + when.month - 1) // _MONTHS_IN[grain]
    return when.toordinal() if grain == "day" else (when.toordinal() - 1) // 7


def period_name(number: int, grain: str) -> str:
    """The label of such a period.

    >>> from .languages import GRAINS
    >>> [period_name(period_number(datetime(2021, 1, 3), grain), grain) for grain in GRAINS]
    ['2021-01-03', '2020-W53', '2021-01', '2021-Q1', '2021']
    """
    match grain:
        case "day":
            return str(date.fromordinal(number))
        case "week":
            return "{}-W{:02}".format(*date.fromordinal(7 * number + 1).isocalendar())
        case "month":
            return f"{number // 12}-{number % 12 + 1:02}"
    return f"{number // 4}-Q{number % 4 + 1}" if grain == "quarter" else str(number)
