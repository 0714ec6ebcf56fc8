"""What the planner has entered, and which of it still holds after a further entry."""

from dataclasses import dataclass, field
from typing import Any

from ..keywords import FIELDS
from ..parsing.blocks import block, is_cells, sheet_and_cells, whole_line
from .desk_plan import KEPT


@dataclass(frozen=True)
class Entries:
    """Numbers `typed` since this file came override its own, and `earlier` ones do not."""

    given: dict[str, Any] = field(default_factory=dict)  # the reader's keywords
    typed: dict[str, Any] = field(default_factory=dict)
    earlier: dict[str, Any] = field(default_factory=dict)
    dropped: dict[str, Any] = field(default_factory=dict)  # keywords that an entry has outdated

    def for_another_file(self) -> "Entries":
        """The user's numbers go on to it. The other answers were about this one."""
        numbers = {k: v for k, v in self.given.items() if k in KEPT and not isinstance(v, str)}
        dropped = {k: None for k in self.given if k not in numbers}
        return Entries(earlier=self.earlier | numbers | self.typed, dropped=dropped)

    def answered(self, keyword: str, value: Any) -> "Entries":
        """None takes an answer back. If a slip in the demand is mended, what it dropped returns."""
        is_mended = keyword == "demand" and is_cells(value) and keyword not in self.dropped
        old, new = (self.dropped if is_mended else {}) | self.given, {keyword: value}
        if is_cells(value) and (sheet := sheet_and_cells(value)[0]):
            new["sheet"] = sheet
        dropped = {k: v for k, v in old.items() if k not in new and not _holds(k, old, new)}
        given = {k: v for k, v in (old | new).items() if v is not None and k not in dropped}
        typed = {k: v for k, v in self.typed.items() if k != keyword}
        lost = {k: v for k, v in self.dropped.items() if k not in given}
        return Entries(given, typed, self.earlier, lost | dropped)


def _holds(keyword: str, old: dict[str, Any], new: dict[str, Any]) -> bool:
    """Ranges go with their sheet, with an item that was named, and with a demand of their size."""
    value, changed = old[keyword], {k for k in new if new[k] != old.get(k, new[k])}
    if is_cells(value) and (changed & {"sheet", "item", "where"} or "separator" in new):
        return False
    if not is_cells(new.get("demand")) or not (demand := block(new["demand"])):
        return not (is_cells(value) and "demand" in changed)
    if keyword in ("item", "where", "header", "count_rows"):  # a range has no layout
        return False
    if (before := block(old.get("demand"))) and before.shape == demand.shape:
        return True
    if keyword in ("period", *FIELDS) and isinstance(value, str):
        return bool(whole_line(value) or ((own := block(value)) and own.size in (1, demand.size)))
    return keyword != "across"
