"""One spelling for the labels of periods: codes in full, names in English, and parts joined."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence

from ..parsing import dates
from ..parsing.dates import is_date
from ..parsing.headings import DATE, SUMMARY, grain_of
from ..parsing.languages import in_english
from ..parsing.numbers import key
from ..sources.text import SAMPLE
from .labels import CALENDARS, family, is_part

YEAR_FIRST = re.compile(r"(?P<year>(19|20)\d\d)([-/. ]|(?=\d\d))(?P<part>\d\d?)")  # 202450, 2024-3
YEAR_LAST = re.compile(r"(?P<part>\d\d?)[-/.](?P<year>20\d\d)")  # 50/2024
SHORT_WEEK = re.compile(r"(?P<year>[1-4]\d)(?P<part>[0-5]\d)")  # 2450, only under "week"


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
    enough = max(_in_one_calendar(sample), len(sample) / 2, 1)
    if _in_one_calendar(in_english(sample).values()) <= enough:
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


def spelled_out(texts: Sequence[str], heading: str) -> list[str]:
    """The labels as the rest of the reader knows them: codes in full, and names in English."""
    names = _coded_periods(texts, heading)
    if names is None:
        names = _packed_dates(set(texts), heading)
    if names is None:  # pandas names a week 2024-01-01/2024-01-07
        names = {text: text[:10] for text in texts if len(text) == 21 and text[10] == "/"}
    return translated([names.get(text, text) for text in texts])


def slashed(text: str) -> str:
    """11.24 is a number, unless the user says that it is a date.

    >>> slashed("11.24"), slashed("30.03."), slashed("1.2.24")
    ('11/24', '30/03', '1.2.24')
    """
    return re.sub(r"^(\d\d?)\.(\d\d?)\.?$", r"\1/\2", text)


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
