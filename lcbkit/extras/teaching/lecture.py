"""A lecture: screens of one picture and a few words, which a clicker drives."""

import os
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from textwrap import shorten
from typing import Any

import anywidget
import ipywidgets as widgets
from traitlets import Bool, List, TraitError, Unicode

from ...errors import InstanceError
from ...explorers.jobs import in_turn
from ...explorers.lessons import Editor, Lesson
from ...explorers.panel import Group, Panel, touchable
from ...explorers.steppers import Stepper
from ...figures.style import Sheet
from ...instance import Instance
from .address import Place, read_place
from .board import Board, Noted, line
from .demo import MAX_PERIODS, given_instance
from .screen import Picture, Screen, Words, failure
from .stills import closing_figures, still
from .tex import Math

HERE = Path(__file__).parent


class Clicker(anywidget.AnyWidget):
    _esm = "".join((HERE / name).read_text("utf-8") for name in ("tex.js", "fit.js", "clicker.js"))
    _css = (HERE / "stage.css").read_text("utf-8")
    trials = List[Any](help="Screens in HTML, to try before the class sees them.").tag(sync=True)
    titles = List[str]().tag(sync=True)
    position = Unicode().tag(sync=True)
    address = Unicode().tag(sync=True)
    alone = Bool(help="Whether the lecture has the window to itself.").tag(sync=True)


class Lecture(Group):
    """Add screens, then show it. Page Down and Page Up turn it, and R resets its `instance`.

    It teaches from the file that `lcbkit demo` was given, or else from `instance`.
    """

    def __init__(self, instance: Instance) -> None:
        self.start = self.instance = given_instance() or instance
        self.screens: list[Screen] = []
        self.at, self.told = 0, 0  # the screen, and how many of its answers are out
        self.panel: Panel | None = None
        self.board = ""  # the HTML of the formulas, or of the still picture, on show
        self._is_shown, self._remark = False, ""
        self._kept: dict[str, list[float]] = {}  # what the class has set for one screen alone
        self._before_reset: Place | None = None
        self._made: list[widgets.Widget] = []  # for this screen alone, and closed after it
        self.title = widgets.HTML().add_class("lcb-title")
        self.words = widgets.HTML().add_class("lcb-words")
        self.scene = widgets.VBox().add_class("lcb-scene")
        self.clicker = Clicker(alone="VOILA_REQUEST_URL" in os.environ)
        self.clicker.on_msg(lambda _, message, __: self._hear(message))
        super().__init__([self.title, self.scene, self.words, self.clicker])
        self.add_class("lcb-stage").add_class("lcb-alone" if self.clicker.alone else "lcb-inline")

    @staticmethod
    def math(text: str) -> Math:
        """Words with formulas in TeX, for a question, an answer, or in place of a picture.

        `$…$` stands in the line and `$$…$$` on its own. In plain words, a dollar is only a dollar.
        MathJax sets the formulas. Any slip in them is listed when the lecture opens.
        """
        words = Math(text)
        words.html()  # a slip in the braces is reported now
        return words

    def cover(self, title: str, byline: str, *story: str) -> None:
        """Add a title screen, with all its lines on show at once. They are read as by `math`."""
        lines = [line(byline, "byline"), *(line(text, "story") for text in story)]
        self.screen(title, Board(lines))

    @in_turn
    def screen(
        self,
        title: str,
        show: Picture | None = None,
        ask: Words = "",
        *answers: Words,
        then_show: Picture | None = None,
    ) -> None:
        """Add a screen, or replace the one of that title.

        It opens with the picture `show` and the question `ask`. Then come a stepper's steps, and
        the answers in turn. With the first answer, `then_show` takes the picture's place.

        A picture is an explorer, a matplotlib figure, an image or its file's name, a widget, or
        `math`. For a picture or words that follow the instance, give a function of the instance.
        """
        titles = [screen.title for screen in self.screens]
        place = titles.index(title) if title in titles else len(titles)
        self.screens[place : place + 1] = [Screen(title, show, ask, answers, then_show)]
        self.clicker.titles = [screen.title for screen in self.screens]
        if place == self.at:
            self._open(place, 0)
        self._write()
        if self._is_shown:
            self.clicker.trials = list(self._trials())

    @in_turn
    def turn(self, way: str) -> None:
        """Go "next", "back", to the "first" or "last" screen, or to a number such as "11".

        "reset" stays on the screen, and undoes the class's changes. A second one brings them back.
        """
        self._remark = ""
        way = {"first": "1", "last": str(len(self.screens))}.get(way, way)
        if way == "reset":
            self._reset()
        elif way.isdecimal():
            self._open(min(max(int(way), 1), len(self.screens)) - 1, 0)
        elif way == "next":
            self._forward()
        else:
            self._back()

    def _hear(self, message: str | dict[str, str]) -> None:
        if isinstance(message, str):
            return self.turn(message)
        why = ""
        try:
            self._resume(read_place(message["address"], max(MAX_PERIODS, self.start.n)))
        except InstanceError as error:
            why = f"The lecture is at its start, because the address could not be used. {error}"
            self._resume(Place())
        self.clicker.send({"refusal": why})

    @in_turn
    def _resume(self, place: Place) -> None:
        titles = self.clicker.titles
        at = titles.index(place.title) if place.title in titles else place.screen - 1
        if not 0 <= at < len(titles):
            raise InstanceError(f"There is no screen {place.screen}.")
        self.instance, self._kept = place.instance or self.start, dict(place.kept or {})
        self._open(at, min(place.answer, len(self.screens[at].answers)))
        if isinstance(self.panel, Stepper) and not self.told:
            self.panel.step.value = place.step  # the slider keeps it within its steps

    def _reset(self) -> None:
        now, before = self._place(), self._before_reset
        fresh = now._replace(step=0, instance=None, kept=None)
        if before and not (now.instance or now.kept):
            self._before_reset, self._remark = None, "The class's changes are back."
            step = before.step if before.screen == now.screen else now.step
            self._resume(now._replace(step=step, instance=before.instance, kept=before.kept))
        else:
            if now != fresh:
                self._before_reset, self._remark = now, "Reset. Press R again to undo that."
            self._resume(fresh)

    def _forward(self) -> None:
        if isinstance(self.panel, Stepper) and self.panel.step.value < self.panel.step.max:
            self.panel.step.value += 1
        elif self.told < len(self.screens[self.at].answers):
            self._tell(self.told + 1)
        elif self.at < len(self.screens) - 1:
            self._open(self.at + 1, 0)

    def _back(self) -> None:
        if self.told:
            self._tell(self.told - 1)
        elif isinstance(self.panel, Stepper) and self.panel.step.value:
            self.panel.step.value -= 1
        elif self.at:
            self._open(self.at - 1, len(self.screens[self.at - 1].answers), stepped=True)

    def _tell(self, told: int) -> None:
        if self.screens[self.at].then_show is not None and bool(told) != bool(self.told):
            self._open(self.at, told, stepped=not told, anew=False)
        else:
            self.told = told
            self._write()

    def _open(self, at: int, told: int, stepped: bool = False, anew: bool = True) -> None:
        """Show a screen. Unless it opens `anew`, it stays with the instance that it has chosen."""
        old, self._made = self._made, []
        self.at, self.told = at, told
        self.panel, self.board, self._note = None, "", ""
        try:
            if anew:
                self._choose()
            with closing_figures():
                scene = self._make()
        except Exception as error:  # the lecturer's own function, with no cell for a traceback
            scene, self.board = [], Board([failure(error)]).html()
        self._watch(self.panel, stepped)
        if self.board:
            self._made.append(Group([widgets.HTML(self.board)]).add_class("lcb-written"))
            scene.append(self._made[-1])
        self.scene.children = scene
        self.title.value = self.screens[at].heading()
        self._write()
        for widget in old:
            widget.close()

    def _choose(self) -> None:
        self._shown, self._why = self.instance, ""  # in case the choice fails
        self._chosen, self._why = self.screens[self.at].choose(self.instance)
        (C,) = self._kept.get(f"{self.at + 1}C", [self._chosen.C])
        self._has_own_C = self._chosen.C != self.instance.C
        self._shown = self._chosen.replace(batch_size=C) if self._has_own_C else self._chosen

    def _make(self) -> list[widgets.Widget]:
        """Set the panel, the board and the note. Returns what stands above the board."""
        screen = self.screens[self.at]
        made = screen.make(self.told, self._shown)
        if isinstance(made, Noted):
            made, self._note = made
        if isinstance(made, Board):
            self.board, made = made.html(), made.figure
        if made is None:
            return []
        if isinstance(made, Sheet | Panel):
            self.panel = made if isinstance(made, Panel) else touchable(made)
            if self.panel is not screen.picture(self.told):
                self._made.append(self.panel)
            return [self.panel]
        if isinstance(made, widgets.DOMWidget):  # never closed, as the lecturer may use it again
            return [widgets.Box([made]).add_class("lcb-own")]
        self.board = still(made, screen.title)
        return []

    def _watch(self, panel: Panel | None, stepped: bool) -> None:
        """Put back what the class has done to the panel, and follow what it does next."""
        if isinstance(panel, Stepper):
            if stepped or self.told:
                panel.step.value = panel.step.max
            panel.step.observe(self._show_place, "value")
        elif isinstance(panel, Lesson) and not isinstance(panel, Editor) and panel in self._made:
            is_second = self.screens[self.at].picture(self.told) is not self.screens[self.at].show
            name, first = f"{self.at + 1}{'ab'[is_second]}", panel.values
            if len(self._kept.get(name, ())) == len(first):
                with suppress(TraitError, LookupError, ValueError):  # the address may be edited
                    panel.set(dict(enumerate(self._kept[name])))
            panel.observe(lambda _: self._keep(name, panel.values, first), "revision")
        elif panel and getattr(panel, "instance", None) == self._shown:
            panel.observe(self._changed, "revision")

    @in_turn
    def _keep(self, name: str, values: list[float], first: list[float]) -> None:
        self._kept = {k: v for k, v in self._kept.items() if k != name}
        if values != first and all(isinstance(value, int | float) for value in values):
            self._kept[name] = values
        self._show_place()

    @in_turn
    def _changed(self, change: dict[str, Any]) -> None:
        """The change goes on to other screens, but for what this one has chosen for itself."""
        now, given = change["owner"].instance, self.instance
        if now != self._shown:
            self._shown, self._remark = now, ""
            if self._has_own_C:
                self._keep(f"{self.at + 1}C", [now.C], [self._chosen.C])
            if not self._why:
                self.instance = now
            elif self._chosen.n == given.n == now.n:
                size = given.batch_size if self._has_own_C else now.batch_size
                self.instance = now.replace(batch_size=size, unit_cost=given.unit_cost)
        self._write()

    def _write(self) -> None:
        why = self._why if self._shown != self.instance else ""
        note = " ".join(filter(None, (self._remark, why, self._note)))
        self.words.value = self.screens[self.at].words(self.told, self._shown, note)
        self._show_place()

    def _place(self) -> Place:
        step = self.panel.step.value if isinstance(self.panel, Stepper) else 0
        changed = None if self.instance == self.start else self.instance
        title = self.screens[self.at].title
        return Place(self.at + 1, title, step, self.told, changed, self._kept or None)

    def _show_place(self, _: object = None) -> None:
        self.clicker.position = f"{self.at + 1} of {len(self.screens)}"
        self.clicker.address = self._place().address()

    def _trials(self) -> Iterator[tuple[str, str]]:
        for k, screen in enumerate(self.screens, 1):
            name = f"Screen {k}, {shorten(screen.title, 40, placeholder='…')}"
            yield from ((name, html) for html in screen.trials(self.instance))

    def _repr_mimebundle_(self, **options: Any) -> Any:
        self._is_shown, self.clicker.trials = True, list(self._trials())
        titles = (f"{k}. {screen.title}" for k, screen in enumerate(self.screens, 1))
        return super()._repr_mimebundle_(**options) | {"text/plain": "\n".join(titles)}
