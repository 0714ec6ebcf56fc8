"""A figure of the user's own that keeps up with the desk."""

from collections.abc import Callable
from functools import partial
from threading import Event, Lock
from typing import Any

from matplotlib.figure import Figure

from ....explorers.jobs import Job, in_turn
from ....explorers.panel import Group, Panel, Sentence, touchable
from ....instance import Instance

REST_SECONDS = 0.5


def _failure(error: Exception) -> str:
    return f"{type(error).__name__}: {error}"


class Pictured(Group):
    """The whole widget where there is a kernel, and elsewhere the picture of its panel."""

    def _repr_mimebundle_(self, **options: object) -> object:
        whole = super()._repr_mimebundle_(**options)
        if not (panels := [part for part in self.children if isinstance(part, Panel)]):
            return whole
        picture, metadata = panels[0]._repr_mimebundle_()
        return picture | whole | {"text/plain": picture["text/plain"]}, metadata


class Follower(Pictured):
    """Empty from the moment that the desk changes, until it has rested and the figure is made."""

    def __init__(self, desk: Any, draw: Callable[[Instance], Figure]) -> None:
        self.desk, self._draw, self.note = desk, draw, Sentence()
        super().__init__([touchable(draw(desk.instance))])
        self.unseen = [self.note]
        self.timer: Job[Figure | str] | None = None
        self._drawing = Lock()  # the user's function need not be safe to run twice at once
        desk.observe(self._changed, "revision")

    @in_turn
    def _changed(self, _: object) -> None:
        if self.timer:
            self.timer.cancel()
        if self.comm is not None:
            self._show("Working…" if self.desk.ready else "Waiting for a plan at the desk.")
            if self.desk.ready:
                self.timer = Job(partial(self._make, self.desk.instance), self._show)

    def _make(self, instance: Instance, stop: Event) -> Figure | str:
        """The figure, or why there is none. This runs out of turn."""
        stop.wait(REST_SECONDS)
        with self._drawing:
            try:
                return "" if stop.is_set() else self._draw(instance)
            except Exception as error:  # the user's own function, with no cell for a traceback
                return _failure(error)

    def _show(self, made: Figure | str) -> None:
        if self.comm is None:
            return
        try:
            part = self.note if isinstance(made, str) else touchable(made)
        except Exception as error:  # the user's function has made something else
            part, made = self.note, _failure(error)
        (old,), self.children = self.children, [part]
        self.note.say(made if isinstance(made, str) else "")
        if old is not self.note:
            old.close()
