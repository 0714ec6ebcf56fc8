"""The numbers in cells, with their currency signs, brackets and flags."""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

from ....base.numerals import PATTERNS, numeral

Cell = str | float  # a workbook's numbers need no parsing

UNSAVED = float("nan")  # a formula with no saved value: it stands where a number would

MARKS = {"", "-", "–", "—", ".", "..", ":", "?"}
BLANKS = MARKS | {"na", "n/a", "n.a.", "nan", "null", "none", "#n/a"}
BROKEN = re.compile(r"#[A-Z/0]+[!?]|[+-]?inf(inity)?", re.IGNORECASE)  # a value gone wrong
# Statistical offices mark a value with letters: "2 p" is provisional. But k and m may multiply it.
FLAG = re.compile(r"(?<=[\d:]) ([a-jln-z]|[bcdefnprsuz]{2,3})$")


class Merged(float):
    """A number in the lower cells of a merged range. As a quantity it would count twice."""


def is_blank(cell: Cell) -> bool:
    return isinstance(cell, str) and (cell.casefold() in BLANKS or FLAG.sub("", cell) == ":")


def parse(cell: Cell, decimal: str) -> float | None:
    """The number, if the cell is one when `decimal` is the decimal mark.

    >>> parse("1.234,5", ","), parse("1.234,5", ".")
    (1234.5, None)
    """
    if isinstance(cell, float) or cell.isdecimal():
        return float(cell)
    text = cell if cell.isascii() else unicodedata.normalize("NFKC", cell).replace("−", "-")
    text = re.sub(r"^\((.*)\)$", r"-\1", re.sub(r"\s*[$€£¥₹]\s*", "", FLAG.sub("", text)))
    text = re.sub(r"^(.*\d)-$", r"-\1", text)  # as SAP has it
    return numeral(text, decimal)


def is_number(cell: Cell) -> bool:
    return cell != "" and (parse(cell, ".") is not None or parse(cell, ",") is not None)


def decimal_mark(cells: Iterable[Cell]) -> str | None:
    """The mark, from the first cell that can be read in one way only."""
    for cell in cells:
        fits = [mark for mark in PATTERNS if parse(cell, mark) is not None]
        if len(fits) == 1:
            return fits[0]
    return None


def as_text(cell: Cell) -> str:
    return cell if isinstance(cell, str) else "=?" if cell is UNSAVED else f"{cell:.15g}"


def as_texts(cells: Iterable[Cell]) -> list[str]:
    """Without the .0 that pandas gives to every whole number in a column, once one is missing."""
    texts = list(map(as_text, cells))
    pointed = (text for text in texts if text[:1].isdecimal())
    if all(re.fullmatch(r"\d+\.0", text) for text in pointed):
        return [text.removesuffix(".0") if text[:1].isdecimal() else text for text in texts]
    return texts


@lru_cache(maxsize=4096)
def _key(text: str) -> str:
    return " ".join(unicodedata.normalize("NFC", text).replace("_", " ").casefold().split())


def key(name: object) -> str:
    """A name without its case, stray spaces or underscores."""
    return _key(str(name))
