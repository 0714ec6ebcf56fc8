"""The reader's questions and advice, as choices on the spot."""

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from functools import partial
from typing import Any

import ipywidgets as widgets

from ....base.numerals import typed_number
from ....errors import Advice, Advised, Question
from ....explorers.inputs import Input
from ....explorers.panel import Group, button, discard
from ..keywords import FIELDS
from ..parsing.blocks import is_range, sheet_and_cells
from ..parsing.languages import GRAINS
from .sheet import TYPED

CAPTIONS = {
    "every": "sum by",
    "first": "from",
    "last": "to",
    "receipts": "on order",
    "blank": "a blank is",
    "repeated": "repeats",
    "missing": "gaps are",
    "negative": "negatives",
    "across": "periods across",
    "initial_stock": "opening stock",
}
USUAL = ("every", "first", "last", "receipts")  # these stand last
LOOK = {
    "style": {"description_width": "initial"},
    "layout": {"width": "auto", "max_width": "200px", "margin": "2px 2px 2px 10px"},
}


def caption(keyword: str) -> str:
    return CAPTIONS.get(keyword, keyword.replace("_", " "))


def _shown(value: object) -> str:
    if isinstance(value, dict):
        return ", ".join(f"{column} = {wanted}" for column, wanted in value.items())
    return {True: "yes", False: "no"}[value] if isinstance(value, bool) else str(value)


def _words(advice: Advice) -> str:
    name = caption(advice.keyword)
    return name if advice.value is ... else f"{name}: {_shown(advice.value)}"


def _typed(keyword: str, text: str) -> object:
    column, equals, wanted = text.partition("=")
    if keyword == "where" and equals:
        return {column.strip(): wanted.strip()}
    if keyword == "header" and text.isdecimal():
        return int(text)
    with suppress(ValueError):
        return typed_number(text) if keyword in FIELDS or keyword == "round_to" else text or None
    return text or None


def _is_range(value: object) -> bool:
    """A drag over one cell gives B1:B1. A bare W1 is more likely a heading."""
    return ":" in str(value) and is_range(value)


def _names_a_part(keyword: str, value: object) -> bool:
    """Of a layout, which a range for the demand does away with."""
    if keyword in ("period", *FIELDS):
        return isinstance(value, str) and not _is_range(value)
    return keyword in ("item", "where", "header", "across", "count_rows")


class Questions(Group):
    """`given` has the keywords as they stand. `controls` has a list or a box for each, by keyword.

    An answer calls `changed`, unless `take(keyword, value)` claims it.
    """

    def __init__(self, changed: Callable[[], None], take: Callable[[str, Any], bool]) -> None:
        super().__init__(layout={"flex_flow": "row wrap", "align_items": "center"})
        self._changed, self._take = changed, take
        self.given: dict[str, Any] = {}
        self.controls: dict[str, widgets.Widget] = {}
        self.buttons: dict[str, widgets.Button] = {}
        self._planned: dict[str, Any] = {}  # the keywords of the last reading that gave a demand
        self._dropped: list[str] = []  # those whose ranges the last answer has outdated

    def show(
        self,
        messages: Sequence[object],
        columns: Sequence[str] = (),  # unused ones, which are offered for the receipts
        dated: bool = True,  # whether to offer to sum and cut the periods
        turns: bool = False,  # whether to offer to read a block by rows or by columns
    ) -> str:
        """Offer what the messages advise and ask. Returns them in the desk's words."""
        if dropped := ", ".join(map(caption, self._dropped)):
            messages = [*messages, f"Dropped the cells that you had chosen for: {dropped}."]
        asked: dict[str, Sequence[Any]] = {}
        if dated:
            asked |= {"every": GRAINS, "first": (), "last": ()}
        if columns:
            asked["receipts"] = columns
        if turns:
            asked["across"] = (True, False)
        offered = {}
        for message in messages:
            if isinstance(message, Question) and message.keyword and not message.advice:
                asked.setdefault(message.keyword, message.choices)
            for advice in message.advice if isinstance(message, Advised) else ():
                if advice.value is not ...:
                    offered[_words(advice)] = advice.keyword, advice.value
                if advice.value is ... or advice.choices[1:]:
                    asked[advice.keyword] = advice.choices or asked.get(advice.keyword, ())
        own: dict[str, Sequence[Any]] = {
            k: [value] for k, value in self.given.items() if k not in asked
        }
        own |= {k: choices for k, choices in asked.items() if not self._take(k, ...)}
        for keyword in own.keys() & TYPED:  # these have a box above the cells
            if all(map(_is_range, own[keyword])):
                del own[keyword]
        self.controls = {k: self._control(k, own[k]) for k in sorted(own, key=USUAL.__contains__)}
        self.buttons = {
            words: button(words, partial(self.answer, *setting), button_style="primary")
            for words, setting in offered.items()
        }
        self._lay_out([*self.buttons.values(), *self.controls.values()])
        return " ".join(
            m.worded(lambda advice: f"“{_words(advice)}”") if isinstance(m, Advised) else str(m)
            for m in messages
        )

    def answer(self, keyword: str, value: Any) -> None:
        if value == self.given.get(keyword) or self._take(keyword, value):
            return
        self._dropped = [k for k in self._outdated(keyword, value) if k != keyword]
        given = {k: v for k, v in self.given.items() if k not in self._dropped}
        if keyword == "demand" and _is_range(value):
            given = {k: v for k, v in given.items() if not _names_a_part(k, v)}
        if _is_range(value) and sheet_and_cells(value)[0]:
            given.pop("sheet", None)  # the range names its own
        self.given = {k: v for k, v in (given | {keyword: value}).items() if v is not None}
        self._changed()

    def _outdated(self, keyword: str, value: Any) -> list[str]:
        """Ranges belong to their sheet, and those beside a demand belong to that demand."""
        ranges = [k for k, cells in self.given.items() if _is_range(cells)]
        sheet = sheet_and_cells(value)[0] if _is_range(value) else None
        if keyword in ("sheet", "separator") or (sheet and sheet != self.given.get("sheet", sheet)):
            return ranges
        if keyword in ("demand", "item", "where"):
            return [k for k in ranges if self._planned.get(k) == self.given[k]]
        return []

    def was_read(self, sheet: str | None, gave_a_demand: bool) -> None:
        """A sheet that a range has named stays chosen for the next range."""
        if sheet:
            self.given = self.given | {"sheet": sheet}
        if gave_a_demand:
            self._planned = self.given

    def forget(self) -> None:
        self.given, self.controls, self.buttons, self._planned, self._dropped = {}, {}, {}, {}, []
        self._lay_out([])

    def _control(self, keyword: str, choices: Sequence[Any]) -> widgets.Widget:
        value, old = self.given.get(keyword), self.controls.get(keyword)
        if isinstance(old, widgets.Dropdown):
            known = [choice for _, choice in old.options]
            if all(choice in known for choice in (value, *choices)):
                old.value = value
                return old
        elif old and not choices[1:] and _typed(keyword, old.value) == value:
            return old
        if choices:
            if value is not None and value not in choices:
                choices = [*choices, value]
            options = [("–", None), *((_shown(choice), choice) for choice in choices)]
            made = widgets.Dropdown(
                options=options, value=value, description=caption(keyword), **LOOK
            )
            Input(made, partial(self.answer, keyword))
        else:
            text = "" if value is None else _shown(value)
            made = widgets.Text(text, description=caption(keyword), continuous_update=False, **LOOK)
            made.layout.width = "135px"
            Input(made, lambda text: self.answer(keyword, _typed(keyword, text)))
        return made

    def _lay_out(self, children: Iterable[widgets.Widget]) -> None:
        old, self.children = self.children, tuple(children)
        for child in old:
            if child not in self.children:
                discard(child)
