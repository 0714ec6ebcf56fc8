"""Feedback on the reader's answers to the course's exercises."""

import inspect
import linecache
import re
import tomllib
from dataclasses import dataclass
from itertools import product
from typing import Any

import numpy as np

from ...base.numerals import readings
from ...base.shipped import shipped
from ...base.text import html_text
from ...errors import InstanceError
from .marking import mark, unfinished

TOLERANCE = 0.005


@dataclass(frozen=True)
class Feedback:
    """True if the answer is right."""

    right: bool
    message: str

    def __bool__(self) -> bool:
        return self.right

    def __repr__(self) -> str:
        return self.message

    def _repr_html_(self) -> str:
        colour = "#11866F" if self.right else "#8A929C"
        look = f"border-left:4px solid {colour};padding:4px 10px;white-space:pre-wrap"
        return f"<p style='{look}'>{html_text(self.message)}</p>"


def keys() -> dict[str, Any]:
    return tomllib.loads((shipped("data") / "exercises.toml").read_text(encoding="utf-8"))


def _same(answer: object, expected: Any, any_order: bool) -> bool:
    try:
        given = np.asarray(sorted(answer) if isinstance(answer, set) else answer, dtype=float)
    except (TypeError, ValueError):
        return False
    if given.shape != np.shape(expected):
        return False
    return np.allclose(np.sort(given) if any_order else given, expected, rtol=0, atol=TOLERANCE)


def _fractions(text: str) -> list[float]:
    top, slash, bottom = text.partition("/")
    return [a / b for a in readings(top) for b in readings(bottom if slash else "1") if b]


def _meanings(text: str, is_list: bool) -> list[Any]:
    """What typed text may mean. Commas part a list, unless it has semicolons to do that."""
    if not is_list:
        return _fractions(text)
    bare = re.sub(r"\s*/\s*", "/", text).strip("()[]{} ")
    parts = re.split(";" if ";" in bare else r"[\s,]+", bare)
    return list(product(*map(_fractions, parts[:20])))  # no answer is longer


def _with_its_comma(pair: tuple[object, ...], cell: str) -> str:
    """Python takes `answer = -0,5` for the pair (0, 5), so only the cell still has the sign."""
    typed = ",".join(map(str, pair))
    return f"-{typed}" if f"=-{typed}" in cell.replace(" ", "") else typed


def check(exercise: str, answer: object) -> Feedback:
    """Say whether an answer is right and why, or give a hint.

    A number may be written with a decimal comma, and also as text, such as "2 217" or "2/3".
    A coding exercise takes your function, runs it on many small cases, and shows the smallest on
    which it fails.

    >>> check("1.1", ...)
    Replace the three dots with your answer, and run the cell again.
    """
    key = keys()
    if exercise not in key:
        raise InstanceError(f"There is no exercise {exercise!r}.")
    entry = key[exercise]
    if answer is ... or unfinished(getattr(answer, "__code__", None)):
        return Feedback(False, "Replace the three dots with your answer, and run the cell again.")
    if "slips" in entry:
        if not callable(answer):
            return Feedback(False, "✗ Not yet. Pass the function itself: its name, with no ( ).")
        right, message = mark(exercise, answer, entry)
        return Feedback(right, f"✓ {message}" if right else f"✗ Not yet. {message}")
    if isinstance(answer, tuple) and not isinstance(entry["answer"], list):
        cell = linecache.getlines(inspect.stack(0)[1].filename)
        answer = _with_its_comma(answer, "".join(cell))
    return _mark_numbers(answer, entry)


def _mark_numbers(answer: object, entry: dict[str, Any]) -> Feedback:
    """Text that can be read in two ways, such as 2,217, counts if either reading does."""
    is_list = isinstance(entry["answer"], list)
    meanings = _meanings(answer, is_list) if isinstance(answer, str) else [answer]

    def is_given(known: object) -> bool:
        return any(_same(each, known, entry.get("any_order", False)) for each in meanings)

    if is_given(entry["answer"]):
        return Feedback(True, f"✓ Right. {entry['why']}")
    if not meanings:
        wanted = "a list of numbers" if is_list else "a number"
        return Feedback(False, f"✗ Not yet. Give {wanted}. {entry['hint']}")
    known = (note for wrong, note in entry.get("mistakes", []) if is_given(wrong))
    return Feedback(False, f"✗ Not yet. {next(known, entry['hint'])}")
