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


def readings(text: str) -> list[float]:
    """What a typed number may mean, with either decimal mark.

    A box shows 1.125 itself, so a point is in doubt only before a needless zero, as in 1.200.

    >>> readings("0,5"), readings("1.125"), readings("1.200"), readings("1.200,5")
    ([0.5], [1.125], [1.2, 1200.0], [1200.5])
    """
    plain = " ".join(text.replace("−", "-").split())
    marks = "." if re.fullmatch(r"-?\d+\.\d*[1-9]", plain) else ".,"
    values = {numeral(plain, mark) for mark in marks}
    return sorted(value for value in values if value is not None and math.isfinite(value))


def typed_number(text: str) -> float:
    """The one number that was typed into a box."""
    if not (values := readings(text)):
        raise InstanceError(f"“{text[:40]}” is not a number.")
    if len(values) > 1:
        one, other = values
        raise InstanceError(f"“{text}” can be read in two ways. Type {one:g} or {other:g}.")
    return values[0]
