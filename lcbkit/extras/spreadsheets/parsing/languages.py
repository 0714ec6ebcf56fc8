"""The names of months, days and lengths of time in the world's languages, from Babel."""

import re
import unicodedata
from collections.abc import Collection, Iterator
from functools import cache, lru_cache

from babel import Locale, localedata
from babel.dates import get_day_names, get_month_names
from babel.languages import get_official_languages
from babel.units import format_unit

GRAINS = ("day", "week", "month", "quarter", "year")
# One word is taken for a month only in these. Among all languages, too many short words are one.
FAMILIAR = ("en", "de", "de_AT", "fr", "es", "it", "nl", "pt")
WORD = re.compile(r"[^\d\s,./'-](?:\D*[^\d\s,./'-])?")  # all that stands between numbers


def folded(text: str) -> str:
    """Without case, accents or a final stop, as systems differ in all three."""
    if not text.isascii():
        letters_and_accents = unicodedata.normalize("NFKD", text.replace("ı", "i"))
        text = re.sub("[\\u0300-\\u036f]", "", letters_and_accents)
    return text.casefold().rstrip(".")


def _languages() -> Iterator[str]:
    """The familiar ones, and then each country's first. All of them take a second to load."""
    yield from FAMILIAR
    yield from _official()


@cache
def _official() -> list[str]:
    countries = map(str, Locale("en").territories)
    first = {name for c in countries for name in get_official_languages(c, de_facto=True)[:1]}
    return sorted(filter(localedata.exists, first))


@cache
def _names(language: str, kind: str) -> dict[str, int]:
    """The number of each "month" or "day", by its name or any start of three letters."""
    get_names = get_month_names if kind == "month" else get_day_names
    widths = ("wide", "abbreviated") if kind == "month" else ("wide", "abbreviated", "short")
    names = {
        folded(name): number
        for width in widths
        for use in ("format", "stand-alone")
        for number, name in get_names(width, use, language).items()  # type: ignore[arg-type]
        if not re.search(r"\d", name)
    }
    return {name[:k]: number for name, number in names.items() for k in range(3, len(name))} | names


@cache
def months() -> dict[str, int]:
    names = {"mrz": 3}  # as German Excel writes it
    for language in reversed(FAMILIAR):
        names |= _names(language, "month")
    return names


def month_number(text: str) -> int | None:
    return months().get(folded(text))


def weekday_number(text: str) -> int | None:
    """From 1 for an English Monday."""
    number = _names("en", "day").get(folded(text))
    return None if number is None else number + 1


def in_english(labels: Collection[str]) -> dict[str, str]:
    """Those labels that name a month or a day, in the one language that has the most of them.

    >>> in_english(["Mart 2024", "Nisan 2024"]), in_english(["lun.", "mar.", "other"])
    ({'Mart 2024': 'mar 2024', 'Nisan 2024': 'apr 2024'}, {'lun.': 'mon', 'mar.': 'tue'})
    """
    texts = {label: folded(label) for label in labels}
    words = {word for text in texts.values() for word in WORD.findall(text)}
    best: dict[str, str] = {}
    for language, kind in ((name, kind) for name in _languages() for kind in ("month", "day")):
        names = _names(language, kind)
        known = words & names.keys()
        letters = all(len(word) == 1 and word.isascii() for word in known)  # likelier items
        if len(known) > len(best) and not letters:
            english = {number: name[:3] for name, number in _names("en", kind).items() if name[2:]}
            best = {word: english[names[word]] for word in known}
        if len(best) == len(words):
            break
    return {
        label: WORD.sub(lambda word: best.get(word[0], word[0]), text)
        for label, text in texts.items()
        if best.keys() & WORD.findall(text)
    }


@lru_cache(maxsize=256)
def grain_abroad(heading: str) -> str | None:
    """The length of time that a heading names in any language.

    >>> grain_abroad("Hafta"), grain_abroad("Месяц")
    ('week', 'month')
    """
    return _grains().get(folded(heading))


@cache
def _grains() -> dict[str, str]:
    return {
        folded(format_unit(1, f"duration-{grain}", "long", locale=language).strip("1 \xa0")): grain
        for language in _languages()
        for grain in GRAINS
    }
