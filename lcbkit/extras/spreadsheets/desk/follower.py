"""A figure of the user's own that keeps up with the desk."""

from collections.abc import Callable
from typing import Protocol

import ipywidgets as widgets
from matplotlib.figure import Figure

from ....explorers.jobs import Job, after, in_turn
from ....explorers.panel import Group, Panel, Sentence, touchable
from ....figures.hit_regions import Json
from ....figures.style import Bundle
from ....instance import Instance

REST_SECONDS = 0.5


class Desk(Protocol):
    @property
    def instance(self) -> Instance: ...
    @property
    def ready(self) -> bool: ...
    def observe(self, handler: Callable[[object], None], names: str) -> None: ...


class Follower(Group):
    """Empty from the moment that the desk changes, until it has rested and the figure is made."""

    def __init__(self, desk: Desk, draw: Callable[[Instance], Figure]) -> None:
        self.desk, self._draw, self.note = desk, draw, Sentence()
        super().__init__([touchable(draw(desk.instance))])
        self.unseen = [self.note]
        self.timer: Job[bool] | None = None
        desk.observe(self._changed, "revision")

    @in_turn
    def _changed(self, _: object) -> None:
        if self.timer:
            self.timer.cancel()
        if self.comm is not None:
            self._show(None, "Working…" if self.desk.ready else "Waiting for a plan at the desk.")
            self.timer = after(REST_SECONDS, self._redraw)

    def _redraw(self) -> None:
        if self.comm is None or not self.desk.ready:
            return
        try:
            self._show(touchable(self._draw(self.desk.instance)), "")
        except Exception as error:  # the user's own function, with no cell to show a traceback
            self._show(None, f"{type(error).__name__}: {error}")

    def _show(self, panel: Panel | None, text: str) -> None:
        (old,), self.children = self.children, [panel or self.note]
        self.note.say(text)
        if old is not self.note:
            old.close()

    def _repr_mimebundle_(self, **options: object) -> object:
        return with_picture(self.children[0], super()._repr_mimebundle_(**options))


def with_picture(part: widgets.Widget, whole: Json) -> Json | Bundle:
    """The whole widget where there is a kernel, and elsewhere the picture of a part."""
    if not isinstance(part, Panel):
        return whole
    picture, metadata = part._repr_mimebundle_()
    return picture | {kind: data for kind, data in whole.items() if kind != "text/plain"}, metadata
