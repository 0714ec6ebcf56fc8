"""Dates in their usual spellings, read under a stated order of year, month and day."""

import re
from datetime import datetime, timedelta
from functools import lru_cache

ORDERS = ("ymd", "dmy", "mdy")

# English, German, French, Spanish, Italian, Dutch and Portuguese; any start of three letters.
_NAMES = """january januar jänner janvier enero gennaio januari janeiro
february februar février fevrier febrero febbraio februari fevereiro
march märz mrz mars marzo maart mrt março
april avril abril aprile
may mai mayo maggio mei maio
june juni juin junio giugno junho
july juli juillet julio luglio julho
august août aout agosto augustus
september septembre septiembre settembre setembro
october oktober octobre octubre ottobre outubro
november novembre noviembre novembro
december dezember décembre decembre diciembre dicembre dezembro"""
MONTHS = {
    name[:length]: month
    for month, line in enumerate(_NAMES.splitlines(), 1)
    for name in line.split()
    for length in range(3, len(name) + 1)
}
_WEEKDAY = r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\s+"
_CLOCK = r"[t\s,]+(\d\d?):(\d\d)(?::(\d\d)(?:\.\d+)?)?\s*([ap]m)?\s*(?:z|utc|[+-]\d\d:?\d\d)?$"


def month_number(text: str) -> int | None:
    return MONTHS.get(text.casefold().rstrip("."))


@lru_cache(maxsize=4096)  # a table of many items repeats few values
def is_date(text: str) -> bool:
    return any(parse_date(text, order) for order in ORDERS)


def parse_date(text: str, order: str) -> datetime | None:
    """The date, if the text is one. `order` matters only where the text leaves it open.

    >>> [str(parse_date(text, "dmy").date()) for text in ("01/02/2024", "Feb-98", "2020Q2")]
    ['2024-02-01', '1998-02-01', '2020-04-01']
    """
    if len(text) > 40:
        return None
    text, clock = re.sub(_WEEKDAY, "", text.casefold()), timedelta()
    if found := re.search(_CLOCK, text):
        hour = int(found[1]) % 12 + 12 * (found[4] == "pm") if found[4] else int(found[1])
        clock = timedelta(hours=hour, minutes=int(found[2]), seconds=int(found[3] or 0))
        text = text[: found.start()]
    text = re.sub(r"(?<=\d)(?:st|nd|rd|th)\b|\b(?:of|de)\b|[年月日]", " ", text)
    if re.search(r"[^\w\s,./'-]|^-|^\d+[.,]\d{1,3}$|^[\d ,]+$(?<![\d]{6})", text):
        return None
    try:
        return _day(re.findall(r"\d+|[^\W\d_]+", text), order) + clock
    except (ValueError, KeyError, OverflowError):
        return None


def _year(token: str) -> int:
    if len(token) not in (1, 2, 4):
        raise ValueError(token)
    return int(token) if len(token) == 4 else int(token) + (1900 if int(token) > 68 else 2000)


def _day(tokens: list[str], order: str) -> datetime:
    match tokens:
        case [packed] if re.fullmatch(r"(19|20)\d\d(\d\d){1,2}", packed):
            return datetime(int(packed[:4]), int(packed[4:6]), int(packed[6:] or 1))
        case [year, "q", quarter] | ["q", quarter, year]:
            return datetime(_year(year), 3 * int(quarter) - 2, 1)
        case [year, "w" | "kw" | "week", week] | ["w" | "kw" | "week", week, year]:
            return datetime.fromisocalendar(_year(year), int(week), 1)
        case [year, "m", month]:
            return datetime(_year(year), int(month), 1)
    named = [k for k, token in enumerate(tokens) if not token.isdecimal()]
    if len(tokens) not in (2, 3) or len(named) > 1:
        raise ValueError(tokens)
    if named:
        order = "mdy" if named == [0] else "dmy" if order == "mdy" else order
        tokens = [token if token.isdecimal() else str(MONTHS[token]) for token in tokens]
    if len(tokens[0]) == 4:
        order = "ymd"
    elif len(tokens[-1]) == 4 and order == "ymd":
        order = "dmy"
    if len(tokens) == 2:  # a month of some year, or a day of some month
        first, second = tokens
        if order == "ymd":
            return datetime(_year(first), int(second), 1)
        if len(second) == 4 or (order == "mdy" and (named or int(second) > 31)):
            return datetime(_year(second), int(first), 1)
        tokens = [*tokens, "2001"]
    parts = dict(zip(order, tokens, strict=True))
    return datetime(_year(parts["y"]), int(parts["m"]), int(parts["d"]))
