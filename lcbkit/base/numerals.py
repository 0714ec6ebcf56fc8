"""Numbers as people write them: 1,234.5 or 1.234,5 or 1 234,5."""

import math
import re

from ..errors import InstanceError


def _pattern(point: str, group: str) -> re.Pattern[str]:
    threes = rf"[1-9]\d{{0,2}}(?:([{group} '’])\d{{3}})(?:\1\d{{3}})*"
    grouped = rf"{threes}|[1-9]\d?(?:{group}\d\d)+{group}\d{{3}}"  # or in lakhs
    return re.compile(rf"[+-]?(?:(?:\d+|{grouped})(?:{point}\d*)?|{point}\d+)(?:[eE][+-]?\d+)?")


PATTERNS = {".": _pattern(r"\.", ","), ",": _pattern(",", r"\.")}


def numeral(text: str, decimal: str) -> float | None:
    """The number, if the text is one when `decimal` is the decimal mark."""
    if not PATTERNS[decimal].fullmatch(text):
        return None
    return float(re.sub(rf"[^\deE+\-{decimal}]", "", text).replace(",", "."))


def typed_number(text: str) -> float:
    """What was typed into a box, with either decimal mark.

    A box shows 1.125 itself, so a point is in doubt only before a needless zero, as in 1.200.

    >>> typed_number("0,5"), typed_number("1.125"), typed_number("1.200,5")
    (0.5, 1.125, 1200.5)
    """
    plain = " ".join(text.replace("−", "-").split())
    marks = "." if re.fullmatch(r"-?\d+\.\d*[1-9]", plain) else ".,"
    readings = {numeral(plain, mark) for mark in marks}
    values = sorted(value for value in readings if value is not None and math.isfinite(value))
    if not values:
        raise InstanceError(f"“{text[:40]}” is not a number.")
    if len(values) > 1:
        raise InstanceError(
            f"“{text}” can be read in two ways. Type {values[0]:g} or {values[1]:g}."
        )
    return values[0]
