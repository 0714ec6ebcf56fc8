"""What the user sets: boxes for numbers, and a widget's changes, each in its turn."""

from collections.abc import Callable
from typing import Any, Generic, TypeVar

import ipywidgets as widgets
from traitlets import CFloat, Unicode, observe

from ..base.numerals import typed_number
from ..base.quantities import whole_number
from ..errors import InstanceError
from .jobs import in_turn

Value = TypeVar("Value")
Refuse = Callable[[str], object]  # is told why something that was typed changes nothing


class Input(Generic[Value]):
    """Calls `changed` with each value that the user gives the widget, and not after `show`.

    To type the number that a box already holds is to give it.
    """

    def __init__(self, widget: widgets.ValueWidget, changed: Callable[[Value], object]) -> None:
        self.widget, self._changed = widget, changed
        self._known: Value = widget.value
        widget.observe(lambda _: self._check(), "value")
        if isinstance(widget, _Typed):
            widget.typed_again = in_turn(changed)

    def show(self, value: Value) -> None:
        self._known = value
        self.widget.value = value

    @in_turn
    def _check(self) -> None:
        if self.widget.value != self._known:
            self._known = self.widget.value
            self._changed(self._known)


class _Typed(widgets.DOMWidget):
    """A text box that Python reads, since a browser's own number box would take 0,5 for 5."""

    _model_name = Unicode("TextModel").tag(sync=True)
    _view_name = Unicode("TextView").tag(sync=True)

    def __init__(self, refuse: Refuse, **options: object) -> None:
        super().__init__(**options)
        self._refuse = refuse
        self.typed_again: Callable[[Any], object] = lambda _: None
        self.add_class("lcb-number")

    def _read(self, text: str) -> float:
        return typed_number(text)

    def set_state(self, sync_data: dict[str, Any]) -> None:
        try:
            value = self._read(str(sync_data.get("value", self.value)))
        except InstanceError as error:
            self.send_state("value")
            self._refuse(f"Not changed. {error}")
            return
        is_same = "value" in sync_data and value == self.value
        super().set_state(sync_data | {"value": value})
        if is_same:
            self.typed_again(value)


class NumberBox(_Typed, widgets.FloatText):
    """While it has a `placeholder`, such as "varies", it shows that in place of its value."""

    value = CFloat().tag(sync=True, to_json=lambda value, box: "" if box.placeholder else value)
    placeholder = Unicode().tag(sync=True)

    @observe("placeholder")
    def _send_value(self, _: object) -> None:
        self.send_state("value")


class SeedBox(_Typed, widgets.IntText):
    def _read(self, text: str) -> int:
        return whole_number("The seed", typed_number(text), 0, 2**64)
