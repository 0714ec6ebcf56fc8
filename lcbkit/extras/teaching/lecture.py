"""A lecture: screens of one picture and a few words, which a clicker drives."""

import os
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from textwrap import shorten
from typing import Any, NamedTuple

import anywidget
import ipywidgets as widgets
from traitlets import Bool, List, Unicode

from ...base.text import html_text
from ...errors import InstanceError, SolveError
from ...explorers.jobs import in_turn, out_of_turn
from ...explorers.panel import Group, Panel, touchable
from ...explorers.steppers import Stepper
from ...figures.style import Sheet
from ...instance import Instance
from .address import Place, read_place
from .board import Board, Noted, line
from .demo import MAX_PERIODS, given_instance
from .stills import still
from .tex import Math, refusal

HERE = Path(__file__).parent
Words = str | Math | Callable[[Instance], str | Math]
Picture = object  # one of those that `Lecture.screen` names, or a function that makes one


class Screen(NamedTuple):
    title: str
    show: Picture | None
    ask: Words
    answers: Sequence[Words]
    then_show: Picture | None

    def picture(self, told: int) -> Picture | None:
        """What is on show once so many answers are out."""
        return self.then_show if told and self.then_show is not None else self.show


def _failure(error: Exception) -> str:
    text = f"This screen failed. {type(error).__name__}: {error}"
    if isinstance(error, InstanceError | SolveError):
        text = f"{error} R resets the instance."
    return refusal(text)


def _heading(screen: Screen) -> str:
    return f"<lcb-fit><h1>{html_text(screen.title)}</h1></lcb-fit>"


def _board(picture: object) -> object:
    return Board([line(picture.text, "large")]) if isinstance(picture, Math) else picture


def _text(name: str) -> str:
    return (HERE / name).read_text(encoding="utf-8")


class Clicker(anywidget.AnyWidget):
    _esm = _text("tex.js") + _text("fit.js") + _text("clicker.js")
    _css = _text("stage.css")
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
        self._note, self._is_shown = "", False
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

        "reset" stays on the screen, and resets the instance.
        """
        if way == "reset":
            self.instance = self.start
            self._open(self.at, self.told)
        elif way == "first":
            self._open(0, 0)
        elif way == "last":
            self._open(len(self.screens) - 1, 0)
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
        self.instance = place.instance or self.start
        self._open(at, min(place.answer, len(self.screens[at].answers)))
        if isinstance(self.panel, Stepper):
            self.panel.step.value = place.step  # the slider keeps it within its steps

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
            self._open(self.at, told, stepped=not told)
        else:
            self.told = told
            self._write()

    def _open(self, at: int, told: int, stepped: bool = False) -> None:
        old, self._made = self._made, []
        self.at, self.told = at, told
        self.panel, self.board, self._note = None, "", ""
        try:
            scene = self._make(self.screens[at].picture(told))
        except Exception as error:  # the lecturer's own function, with no cell for a traceback
            scene, self.board = [], Board([_failure(error)]).html()
        self._edited = getattr(self.panel, "instance", None)  # a note explains one that is not ours
        if self.panel and self._edited and (self._edited == self.instance or self._note):
            self.panel.observe(self._changed, "revision")
        if isinstance(self.panel, Stepper):
            if stepped or told:
                self.panel.step.value = self.panel.step.max
            self.panel.step.observe(self._show_place, "value")
        if self.board:
            self._made.append(Group([widgets.HTML(self.board)]).add_class("lcb-written"))
            scene.append(self._made[-1])
        self.scene.children = scene
        self.title.value = _heading(self.screens[at])
        self._write()
        for widget in old:
            widget.close()

    def _make(self, picture: Picture | None) -> list[widgets.Widget]:
        """Set the panel, the board and the note. Returns what stands above the board."""
        if picture is None:
            return []
        with out_of_turn():
            made = _board(picture(self.instance) if callable(picture) else picture)
        if isinstance(made, Noted):
            made, self._note = made
        if isinstance(made, Board):
            self.board, made = made.html(), made.figure
            if made is None:
                return []
        if isinstance(made, Sheet | Panel):
            self.panel = made if isinstance(made, Panel) else touchable(made)
            if self.panel is not picture:
                self._made.append(self.panel)
            return [self.panel]
        if isinstance(made, widgets.DOMWidget):  # never closed, as the lecturer may use it again
            return [widgets.Box([made]).add_class("lcb-own")]
        self.board = still(made, self.screens[self.at].title)
        return []

    def _changed(self, change: dict[str, Any]) -> None:
        if change["owner"].instance != self._edited:
            self.instance = self._edited = change["owner"].instance
        self._write()

    def _write(self) -> None:
        self.words.value = self._words(self.screens[self.at], self.told, self._note)
        self._show_place()

    def _show_place(self, _: object = None) -> None:
        step = self.panel.step.value if isinstance(self.panel, Stepper) else 0
        changed = None if self.instance == self.start else self.instance
        place = Place(self.at + 1, self.screens[self.at].title, step, self.told, changed)
        self.clicker.position = f"{place.screen} of {len(self.screens)}"
        self.clicker.address = place.address()

    def _words(self, screen: Screen, told: int, note: str = "") -> str:
        """Under a picture there is room for the question and its latest answer."""
        said = screen.answers[:told]
        if screen.picture(told) is not None:
            said = said[-1:]
        paragraphs = "".join(f"<p>{self._html(words)}</p>" for words in (screen.ask, *said))
        noted = f"<div class='lcb-note'>{html_text(note)}</div>" if note else ""
        return f"<lcb-fit aria-live='polite'>{noted}{paragraphs}</lcb-fit>"

    def _html(self, words: Words) -> str:
        try:
            with out_of_turn():
                said = words(self.instance) if callable(words) else words
            return said.html() if isinstance(said, Math) else html_text(said)
        except Exception as error:
            return _failure(error)

    def _trials(self) -> Iterator[tuple[str, str]]:
        """Each screen's name and HTML, at each answer. To make its picture could take long."""
        for k, screen in enumerate(self.screens, 1):
            for told in range(len(screen.answers) + 1):
                picture = _board(screen.picture(told))
                board = picture.html() if isinstance(picture, Board) else ""
                scene = "" if picture is None else f"<div class='lcb-written'>{board}</div>"
                parts = {"title": _heading(screen), "scene": scene}
                parts["words"] = self._words(screen, told)
                html = "".join(f"<div class='lcb-{part}'>{parts[part]}</div>" for part in parts)
                yield f"Screen {k}, {shorten(screen.title, 40, placeholder='…')}", html

    def _repr_mimebundle_(self, **options: Any) -> Any:
        self._is_shown, self.clicker.trials = True, list(self._trials())
        titles = (f"{k}. {screen.title}" for k, screen in enumerate(self.screens, 1))
        return super()._repr_mimebundle_(**options) | {"text/plain": "\n".join(titles)}
