"""Where things are in a file. `detect` works that out, and `extract` only follows it."""

from dataclasses import dataclass
from typing import Generic, Literal, TypeVar

from ...errors import Advice
from .errors import Notice

Value = TypeVar("Value")
Lines = tuple[int, ...]  # rows or columns, numbered as in the file
ABOVE, AFTER = "above the table", "after the table"
GROUP_NAME = "a group's name"  # a spare row, whose name is still filled down


@dataclass(frozen=True)
class Part(Generic[Value]):
    """It is told by a keyword, shown by the file, or assumed. Then `doubt` is the notice of it."""

    value: Value
    basis: Literal["told", "shown", "assumed"] = "shown"
    doubt: Notice | None = None


def assumed(value: Value, cause: str, *advice: Advice) -> Part[Value]:
    return Part(value, "assumed", Notice(cause, *advice))


@dataclass(frozen=True)
class Layout:
    header: Part[Lines]  # rows
    across: Part[bool]
    period: Part[Lines]  # columns, such as a year and a week; or rows, if the periods run across
    item: Part[Lines]  # columns
    quantity: Part[Lines]  # columns; none if each row counts as one unit
    picked: str | None  # the one item that is wanted
    spare: dict[int, str]  # the rows that hold no data, and what they are
    filled: Lines  # the columns in which an empty cell stands for the one above

    @property
    def doubts(self) -> list[Notice]:
        parts = (self.header, self.across, self.period, self.item, self.quantity)
        return [part.doubt for part in parts if part.doubt]
