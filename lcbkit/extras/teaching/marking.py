"""Running a student's function on small cases, and saying what went wrong on the smallest."""

import inspect
import traceback
from collections.abc import Callable, Mapping, Sequence
from contextlib import redirect_stdout
from copy import deepcopy
from io import StringIO
from itertools import islice
from math import isclose
from numbers import Real
from types import CodeType
from typing import Any, NamedTuple, SupportsFloat

import numpy as np

from ...base.text import digits
from .tasks import TASKS

COMPARED = 40  # so many failing cases must all look like a known mistake
ERRORS = {
    IndexError: "Periods count from 1 and lists from 0: period t is at index t − 1.",
    KeyError: "That key is not in the dictionary. Check the order of its parts, and the ranges.",
    NameError: "Check its spelling, and run the cells above, which define and import names.",
    ZeroDivisionError: "A remainder can be 0. Divide by C.",
    TypeError: "Check what kind of value each name holds: a number, a list, or a function.",
}
Function = Callable[..., object]


class Attempt(NamedTuple):
    case: Mapping[str, object]
    result: object  # or the exception that it raised
    printed: str


def unfinished(code: CodeType | None) -> bool:
    """Whether three dots still stand in it."""
    parts = code.co_consts if code else ()
    dots = (part for each in parts for part in (each if isinstance(each, tuple) else [each]))
    return any(part is ... or (isinstance(part, CodeType) and unfinished(part)) for part in dots)


def mark(exercise: str, function: Function, entry: Mapping[str, Any]) -> tuple[bool, str]:
    """Whether it is right on every case, and what to tell its author."""
    make, reference = TASKS[exercise]
    cases = list(make())
    try:
        inspect.signature(function).bind(*cases[0])
    except (TypeError, ValueError):
        return False, f"Your function must take ({', '.join(cases[0])}), in that order."
    attempts = (_call(function, case) for case in cases)
    wrong = (each for each in attempts if not _same(each.result, reference(**each.case)))
    failed = list(islice(wrong, COMPARED))
    if not failed:
        return True, f"Right on all {len(cases)} cases. {entry['why']}"
    if "uses" in entry and _calls_a_wrong_answer(function, entry["uses"]):
        return False, entry["uses"]["note"]

    case, result, printed = failed[0]
    given = ", ".join(f"{name} = {value!r}" for name, value in case.items())
    lines = [_hint(failed, reference, entry), f"Smallest case that fails: {given}"]
    lines.append(f"Expected: {_shown(reference(**case))}")
    if isinstance(result, Exception):
        lines.append(_raised(result, function))
    else:
        lines.append(f"Yours gave: {_shown(result)[:300]}")
    if printed:
        lines.append(f"It printed: {printed[:600]}")
    return False, "\n".join(lines)


def _calls_a_wrong_answer(function: Function, uses: Mapping[str, str]) -> bool:
    """Whether it builds on the student's function of an earlier exercise, and that one is wrong."""
    called = inspect.getclosurevars(function).globals if inspect.isfunction(function) else {}
    silent = {"why": "", "hint": "", "slips": {}}
    return uses["name"] in called and not mark(uses["exercise"], called[uses["name"]], silent)[0]


def _hint(failed: Sequence[Attempt], reference: Function, entry: Mapping[str, Any]) -> str:
    """What is likely wrong: by the first error, or by a known slip that explains every failure."""
    result = failed[0].result
    if isinstance(result, Exception):
        notes = (note for kind, note in ERRORS.items() if isinstance(result, kind))
        return next(notes, entry["hint"])
    if result is None:
        return "It returns nothing: end it with return."
    for slip, note in entry["slips"].items():
        if all(_same(each.result, reference(**each.case, slip=slip)) for each in failed):
            return note
    return entry["hint"]


def _call(function: Function, case: Mapping[str, object]) -> Attempt:
    """It may change its arguments freely."""
    with redirect_stdout(printed := StringIO()):
        try:
            result = function(*deepcopy(case).values())
        except Exception as error:
            result = error
    return Attempt(case, result, printed.getvalue().strip())


def _raised(error: Exception, function: Function) -> str:
    file = getattr(getattr(function, "__code__", None), "co_filename", None)
    own = [frame for frame in traceback.extract_tb(error.__traceback__) if frame.filename == file]
    place = f"\nIn line {own[-1].lineno}: {own[-1].line}".removesuffix(": ") if own else ""
    return f"Yours raised {type(error).__name__}: {str(error)[:300]}{place}"


def _same(got: object, expected: object) -> bool:
    if isinstance(got, np.ndarray | np.generic):
        got = got.tolist()
    if isinstance(expected, dict):
        if not isinstance(got, Mapping) or got.keys() != expected.keys():
            return False
        return all(_same(got[key], value) for key, value in expected.items())
    if isinstance(expected, list | tuple):
        got = sorted(got) if isinstance(got, set) else got
        if not isinstance(got, list | tuple) or len(got) != len(expected):
            return False
        return all(map(_same, got, expected))
    if isinstance(got, Real) and isinstance(expected, SupportsFloat):
        return isclose(got, expected, abs_tol=1e-5)
    return False


def _shown(value: object) -> str:
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{_shown(k)}: {_shown(v)}" for k, v in value.items()) + "}"
    if isinstance(value, list | tuple) or (isinstance(value, np.ndarray) and value.ndim):
        parts = ", ".join(map(_shown, value))
        return f"({parts})" if isinstance(value, tuple) else f"[{parts}]"
    if isinstance(value, Real) and np.isfinite(float(value)):
        return digits(round(float(value), 6))
    return repr(value)
