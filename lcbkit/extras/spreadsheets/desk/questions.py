"""The reader's questions and advice, as choices on the spot."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from typing import Any

import ipywidgets as widgets

from ....base.numerals import typed_number
from ....errors import Advice, Advised, Question
from ....explorers.inputs import Input
from ....explorers.panel import Group, button, discard
from ..keywords import FIELDS
from ..parsing.blocks import is_cells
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


def _quoted(advice: Advice) -> str:
    return f"“{_words(advice)}”"


def _typed(keyword: str, text: str) -> object:
    column, equals, wanted = text.partition("=")
    if keyword == "where" and equals:
        return {column.strip(): wanted.strip()}
    if keyword == "header" and text.isdecimal():
        return int(text)
    with suppress(ValueError):
        return typed_number(text) if keyword in FIELDS or keyword == "round_to" else text or None
    return text or None


class Questions(Group):
    """`given` has the keywords as they stand. `controls` has a list or a box for each, by keyword.

    Each calls `answer(keyword, value)`. A keyword for which `has_a_box` holds gets no control.
    """

    def __init__(
        self, answer: Callable[[str, Any], None], has_a_box: Callable[[str], bool]
    ) -> None:
        super().__init__(layout={"flex_flow": "row wrap", "align_items": "center"})
        self.answer, self._has_a_box = answer, has_a_box
        self.given: dict[str, Any] = {}
        self.controls: dict[str, widgets.Widget] = {}
        self.buttons: dict[str, widgets.Button] = {}

    def show(
        self,
        messages: Sequence[object],
        columns: Sequence[str] = (),  # unused ones, which are offered for the receipts
        dated: bool = True,  # whether to offer to sum and cut the periods
        turns: bool = False,  # whether to offer to read a block by rows or by columns
    ) -> str:
        """Offer what the messages advise and ask. Returns them in the desk's words."""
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
        own: dict[str, Sequence[Any]] = {k: [v] for k, v in self.given.items() if k not in asked}
        own |= {k: choices for k, choices in asked.items() if not self._has_a_box(k)}
        for keyword in own.keys() & TYPED:  # these have a box above the cells
            if all(map(is_cells, own[keyword])):
                del own[keyword]
        own |= dict.fromkeys(own.keys() & {"first", "last"}, ())  # any date can be typed
        self.controls = {k: self._control(k, own[k]) for k in sorted(own, key=USUAL.__contains__)}
        self.buttons = {
            words: button(words, partial(self.answer, *setting), button_style="primary")
            for words, setting in offered.items()
        }
        old, self.children = self.children, (*self.buttons.values(), *self.controls.values())
        for child in set(old) - set(self.children):
            discard(child)
        return " ".join(m.worded(_quoted) if isinstance(m, Advised) else str(m) for m in messages)

    def _control(self, keyword: str, choices: Sequence[Any]) -> widgets.Widget:
        name, value, old = caption(keyword), self.given.get(keyword), self.controls.get(keyword)
        if isinstance(old, widgets.Dropdown):
            known = [choice for _, choice in old.options]
            if old.value == value and all(choice in known for choice in choices):
                return old
        elif old and not choices[1:] and _typed(keyword, old.value) == value:
            return old
        if choices:
            if value is not None and value not in choices:
                choices = [*choices, value]
            options = [("–", None), *((_shown(choice), choice) for choice in choices)]
            made = widgets.Dropdown(options=options, value=value, description=name, **LOOK)
            Input(made, partial(self.answer, keyword))
        else:
            text = "" if value is None else _shown(value)
            made = widgets.Text(text, description=name, continuous_update=False, **LOOK)
            made.layout.width = "135px"
            Input(made, lambda text: self.answer(keyword, _typed(keyword, text)))
        return made
