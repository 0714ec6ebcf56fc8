"""The errors that lcbkit raises."""

import json
from collections.abc import Callable, Iterable, Sequence
from typing import Any, Literal, NamedTuple

Status = Literal["unsolved", "optimal", "time limit", "stopped", "not exact", "too large", "failed"]


class InstanceError(ValueError):
    """Bad input. The message names the field and, where there is one, the period."""


class SolveError(RuntimeError):
    """A solver stopped without a proven optimum. `status` says why, for code to act on."""

    status: Status = "failed"


class TimeLimitError(SolveError):
    """A MIP tells how far it got: its `bound`, and the cost of its `best` plan."""

    status = "time limit"
    bound = best = float("nan")


class StoppedError(SolveError):
    status = "stopped"


class MethodError(InstanceError, SolveError):
    """A method refuses an instance, as too large or as a variant that it is not exact for."""

    status: Status = "not exact"


class TooLargeError(MethodError):
    status = "too large"


class Advice(NamedTuple):
    """A keyword to set, and to what effect. The value `...` is for the user to choose."""

    keyword: str
    value: object = ...
    effect: str = ""
    choices: Sequence[object] = ()  # for a value that is left to the user

    def __str__(self) -> str:
        """As it is written in Python."""
        if self.value is ... and self.choices:
            return f'{self.keyword}="…" to one of {listed(self.choices)}'
        if self.value is ...:
            return f"{self.keyword}=…"
        if isinstance(self.value, bool):
            return f"{self.keyword}={self.value}"
        return f"{self.keyword}={json.dumps(self.value, ensure_ascii=False, default=str)}"


def listed(names: Sequence[object], most: int = 16) -> str:
    """The first few names, in quotes."""
    text = ", ".join(repr(name[:60] if isinstance(name, str) else name) for name in names[:most])
    return f"{text} and {len(names) - most:,} more" if len(names) > most else text


class Advised(Exception):
    """A `cause`, and `advice` on it. If it is about a keyword that was set, that is `subject`."""

    def __init__(self, cause: str, *advice: Advice, subject: Advice | None = None) -> None:
        self.cause, self.advice, self.subject = cause, advice, subject
        super().__init__(self.worded(str))

    def worded(self, spell: Callable[[Advice], str]) -> str:
        """The message, with each keyword as `spell` has it: as an option, say, or a button."""
        text = f"{spell(self.subject)} {self.cause}" if self.subject else self.cause
        effects: dict[str, list[str]] = {}  # what is spelt alike is named once
        for advice in self.advice:
            effects.setdefault(spell(advice), []).append(advice.effect)
        ways = []
        for name, own in effects.items():
            if len(own) > 1:
                own = [effect or "from its list" for effect in own]
            ways.append(f"{name} {' or '.join(own)}".strip())
        return f"{text} Set {', or '.join(ways)}." if ways else text


class Notice(Advised, UserWarning):
    """Something that was done to the input or assumed of it, such as which column has the items."""


class Question(Advised, InstanceError):
    """The input leaves something open. Giving it again with `keyword` set settles that.

    `choices` are the keyword's values, where they can be listed, and `advice` has every way on.
    `preview` has a file's first rows and what has been taken from them so far, or is None if it
    has not been split into cells.
    """

    def __init__(
        self,
        message: str,
        keyword: str = "",
        choices: Iterable[object] = (),
        advice: Sequence[Advice] = (),
    ) -> None:
        super().__init__(message, *advice)
        self.keyword, self.choices = keyword, tuple(choices)
        self.preview: Any = None


def ask(cause: str, *advice: Advice) -> Question:
    """A question for the keyword that is advised first."""
    first = advice[0]
    values = [way.value for way in advice if way.keyword == first.keyword and way.value is not ...]
    return Question(cause, first.keyword, first.choices or values, advice)
