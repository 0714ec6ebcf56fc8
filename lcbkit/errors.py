"""The errors that lcbkit raises."""

from typing import Any


class InstanceError(ValueError):
    """Bad input. The message names the field and, where there is one, the period."""


class SolveError(RuntimeError):
    """A solver stopped without a proven optimum."""


class MethodError(InstanceError, SolveError):
    """A method refuses an instance, as too large or as a variant that it is not exact for."""


class Notice(UserWarning):
    """Something that was done to a file in reading it, such as putting its dates in order."""


class WhichColumn(InstanceError):
    """Any of a file's `choices` could be the demand."""

    def __init__(self, message: str, choices: tuple[str, ...] = ()) -> None:
        super().__init__(message)
        self.choices = choices


class MissingField(InstanceError):
    """A file and its keywords lack a field of the instance. `known` has what they do give."""

    def __init__(self, message: str, known: dict[str, Any] | None = None) -> None:
        super().__init__(message)
        self.known = known or {}
