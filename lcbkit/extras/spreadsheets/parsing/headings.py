"""What a heading says about its column. The evidence of the cells is in periods/ and detect/."""

import re
from collections.abc import Sequence
from difflib import get_close_matches
from functools import lru_cache

from .languages import folded, months
from .numbers import Cell, as_text, key

PERIOD_NAMES = ("period", "date", "month", "week", "day", "quarter", "year", "time", "t", "datum")
ITEM_NAMES = ("item", "sku", "product", "part", "article", "material")
_NUMBER = r"(id|code|no\.?|nr\.?|nbr|num|number|nummer|#)"
ITEM = re.compile(
    rf"({'|'.join(ITEM_NAMES)}|matnr|artikel|produkt|produit|producto|artículo|stock(?= ?code))"
    rf"[ -]?({_NUMBER}|name)?"
)
PLACE = re.compile(
    r"(location|shop|store|warehouse|plant|site|depot|branch|werk|filiale|standort)"
    rf"[ -]?({_NUMBER}|name)?"
)
IDENTIFIER = re.compile(rf"(.+[ -])?{_NUMBER}|index|unnamed: 0|receipt|invoice|ticket")
GRAIN_WORDS = {
    "year": "year|yr|fy|jahr|année|annee|año|anno|jaar|ano",
    "quarter": "quarter|qtr|q|quartal|trimestre|kwartaal",
    "month": "month|mon|mnth|m|monat|mois|mes|mese|maand|mês",
    "week": "week|wk|w|kw|cw|woche|kalenderwoche|semaine|semana|settimana",
    "day": "day|tag|jour|día|dia|giorno|dag",
}
_KINDS = "iso|fiscal|fisc|calendar|cal|order|delivery|sales|ship|posting|invoice|plan"
DATE = re.compile(r"date|datum|fecha|stamp|\b(due|dt)\b")

_TOTAL = (
    r"(grand |sub-? ?)?(totals?|totaal|totale|sum|summe|suma|somme|"
    r"gesamt\w*|insgesamt|итого|合计|合計)"
)
TOTAL = re.compile(rf"{_TOTAL}\b|.* (total|ergebnis)$")
SUMMARY = re.compile(
    rf"\b({_TOTAL}|average|avg|mean|median|min|max|minimum|maximum|[ymq]td|std|stdev|variance|"
    r"durchschnitt|mittelwert|moyenne|promedio|media|gemiddelde)\b|^all$|^ø"
)
UNIT = re.compile(
    r"[(\[].*[)\]]|(in )?(units?|pcs?\.?|pieces?|ea|each|tonnes?|tons?|kg|lbs?|lit(re|er)s?|"
    r"cases?|boxes|pallets?|stück|stk\.?|eur|usd|gbp|[$€£%])( ?(/|per) ?\w+)*"
)
HOLDING = re.compile(r"hold|inventory|storage|carry|lager|\wcost|cost\w| cost|cost ")
QUANTITY = re.compile(r"demand|sales|sold|qty|quantit|units|volume|forecast|menge|absatz")
MONEY = re.compile(r"(price|cost|preis|prix|precio)\b")
TAKINGS = re.compile(r"[$€£¥₹]|\b(revenue|turnover|umsatz|betrag|montant|importe|eur|usd|gbp)\b")
SUM = re.compile(rf"{_TOTAL}|amount|value|net|gross|netto|brutto|wert")
BILLED = re.compile(r"order|invoice|line|item|paid|due|price|tax|vat|incl|excl")
FLAGS = dict.fromkeys(("1", "true", "yes", "y", "x"), True)
FLAGS |= dict.fromkeys(("0", "false", "no", "n"), False)


def is_total(cell: Cell) -> bool:
    return isinstance(cell, str) and bool(TOTAL.match(cell.casefold()))


def looks_like_money(heading: str, cells: Sequence[Cell]) -> bool:
    """It has a currency, or has cents under a heading that names a sum and no other measure.

    >>> [looks_like_money(name, ["75.90"]) for name in ("Order total", "Total weight", "Value")]
    [True, False, False]
    """
    texts, words = " ".join(map(as_text, cells[:20])), re.findall(r"\w+", key(heading))
    if TAKINGS.search(f"{key(heading)} {texts}"):
        return True
    sums = [word for word in words if not BILLED.fullmatch(word)]
    is_a_sum = sums and all(map(SUM.fullmatch, sums)) and words != ["value"]
    return bool(is_a_sum and re.search(r"[.,]\d\d\b", texts))


def like_month(text: str) -> bool:
    """Whether a label could be a month that is misspelt."""
    words = re.findall(r"[^\W\d_]{2,}", folded(text))
    if len(words) != 1 or SUMMARY.search(words[0]):
        return False
    alike = [name for name in months() if name[:2] == words[0][:2]]
    return bool(get_close_matches(words[0], alike, cutoff=0.66 if len(words[0]) == 3 else 0.8))


@lru_cache(maxsize=256)
def grain_of(heading: str) -> str | None:
    """The part of the calendar that a heading names, if it says no more than that.

    >>> grain_of("ISO week no."), grain_of("Fiscal_Year"), grain_of("Sales per week")
    ('week', 'year', None)
    """
    word = re.sub(rf"^({_KINDS}|year(?=.?[wmq]))\W*", "", key(heading))
    end = r"\W*(no|nr|num|number|code|name|of year)?\W*"
    grains = (g for g, words in GRAIN_WORDS.items() if re.fullmatch(f"({words}){end}", word))
    return next(grains, None)


def names_time(heading: str) -> bool:
    """Whether a heading is such as "period" or "ISO week". A lone M or Q could be anything."""
    return key(heading) in PERIOD_NAMES or bool(len(heading) > 1 and grain_of(heading))
