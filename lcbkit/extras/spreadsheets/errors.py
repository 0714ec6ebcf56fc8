"""The questions that only a file gives rise to."""

from collections.abc import Iterable, Sequence
from typing import Any

from ...errors import Advice, Question
from ...errors import Notice as Notice

SAVE_AGAIN = "has formulas with no saved value. Open the workbook in a spreadsheet and save it."


class WhichColumn(Question):
    """Any of a file's `choices` could be the demand."""

    def __init__(
        self,
        message: str,
        choices: Iterable[str] = (),
        keyword: str = "demand",
        advice: Sequence[Advice] = (),
    ) -> None:
        super().__init__(message, keyword, choices, advice)


class MissingField(Question):
    """A file and its keywords lack a field. `known` has what they do give, as has `account`."""

    def __init__(
        self, message: str, known: dict[str, Any] | None = None, keyword: str = "", *ways: Advice
    ) -> None:
        advice = [*ways, Advice(keyword, effect="to a number")] if keyword else []
        super().__init__(message, keyword, advice=advice)
        self.known = known or {}
        self.account: Any = None
