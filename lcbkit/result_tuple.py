"""A `Result` as the tuple of five fields that programs for earlier releases unpack and copy."""

import math
from typing import Any, NamedTuple, Self

from .formulations.sizes import Size


class _Found(NamedTuple):
    method: str
    size: Size | None = None
    objective: float = math.nan
    time: float = math.nan
    note: str = ""


class ResultTuple(_Found):
    def _replace(self, **changes: Any) -> Self:  # type: ignore[misc, override]
        """A copy keeps the status, which is no field, unless its outcome is another."""
        copy = super()._replace(**changes)
        if changes.keys().isdisjoint({"objective", "note"}):
            vars(copy).update(vars(self))
        return copy
