"""A lecture: screens of one picture and a few words, which a clicker drives."""

import os
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import anywidget
import ipywidgets as widgets
from matplotlib.figure import FigureBase
from traitlets import Bool, List, Unicode

from ...base.text import html_text
from ...errors import InstanceError, SolveError
from ...explorers.jobs import in_turn
from ...explorers.panel import Group, Panel, touchable
from ...explorers.steppers import Stepper
from ...instance import Instance
from .board import Board, line
from .demo import given_instance
from .tex import Math

HERE = Path(__file__).parent
Words = str | Math | Callable[[Instance], str | Math]
Picture = Math | Callable[[Instance], Panel | FigureBase | Board | Math]


class Screen(NamedTuple):
    title: str
    show: Picture | None
    ask: Words
    answers: Sequence[Words]
    then_show: Picture | None


def _failure(error: Exception) -> str:
    text = f"This screen failed. {type(error).__name__}: {error}"
    if isinstance(error, InstanceError | SolveError):
        text = f"{error} R resets the instance."
    return f'<span class="lcb-refused" role="alert">{html_text(text)}</span>'


def _text(name: str) -> str:
    return (HERE / name).read_text(encoding="utf-8")


class Clicker(anywidget.AnyWidget):
    _esm = _text("tex.js") + _text("clicker.js")
    _css = _text("stage.css")
    formulas = List[str](help="Words in HTML, to try before the class sees them.").tag(sync=True)
    position = Unicode().tag(sync=True)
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
        self.board = ""  # the HTML of the formulas on show
        self.title, self.words = widgets.HTML(), widgets.HTML().add_class("lcb-words")
        self.scene = widgets.VBox().add_class("lcb-scene")
        self.clicker = Clicker(alone="VOILA_REQUEST_URL" in os.environ)
        self.clicker.on_msg(lambda _, way, __: self.turn(way))
        super().__init__([self.title, self.scene, self.words, self.clicker])
        self.add_class("lcb-stage").add_class("lcb-alone" if self.clicker.alone else "lcb-inline")

    @staticmethod
    def math(text: str) -> Math:
        """Words with formulas in TeX, for a question, an answer, or in place of a picture.

        `$…$` stands in the line and `$$…$$` on its own. In plain words, a dollar is only a dollar.
        MathJax sets the formulas. Any that it refuses is listed when the lecture opens.
        """
        words = Math(text)
        words.html()  # a slip in the braces is reported now
        return words

    def cover(self, title: str, byline: str, *story: str) -> None:
        """Add a title screen, with all its lines on show at once. They are read as by `math`."""
        lines = [line(byline, "byline"), *(line(text, "story") for text in story)]
        self.screen(title, lambda _: Board(lines))

    def screen(
        self,
        title: str,
        show: Picture | None = None,
        ask: Words = "",
        *answers: Words,
        then_show: Picture | None = None,
    ) -> None:
        """Add a screen, or replace the one of that title.

        It opens with `show(instance)`, which is an explorer, a figure or `math`, and with the
        question. Then come a stepper's steps, and the answers in turn; `then_show` takes over the
        picture with the first. Words that depend on the instance are functions of it.
        """
        titles = [screen.title for screen in self.screens]
        place = titles.index(title) if title in titles else len(titles)
        self.screens[place : place + 1] = [Screen(title, show, ask, answers, then_show)]
        self.clicker.formulas = [
            f"{html_text(screen.title)}: {part.html()}"
            for screen in self.screens
            for part in (screen.show, screen.ask, *screen.answers, screen.then_show)
            if isinstance(part, Math)
        ]
        if place == self.at:
            self._open(place, 0)
        self._write()

    @in_turn
    def turn(self, way: str) -> None:
        """Go "next", "back", to the "first" or "last" screen, or "reset" the instance."""
        if way == "reset":
            self.instance = self.start
            self._open(self.at, self.told)
        elif way == "first":
            self._open(0, 0)
        elif way == "last":
            self._open(len(self.screens) - 1, 0)
        elif way == "next":
            self._forward()
        else:
            self._back()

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
        if self.screens[self.at].then_show and bool(told) != bool(self.told):
            self._open(self.at, told, stepped=not told)
        else:
            self.told = told
            self._write()

    def _open(self, at: int, told: int, stepped: bool = False) -> None:
        screen, old = self.screens[at], self.scene.children
        self.at, self.told = at, told
        try:
            self.panel, self.board = self._make(self._picture())
        except Exception as error:  # the lecturer's own function, with no cell for a traceback
            self.panel, self.board = None, Board([_failure(error)]).html()
        scene: list[widgets.Widget] = []
        if self.panel:
            if getattr(self.panel, "instance", None) == self.instance:
                self.panel.observe(self._changed, "revision")
            if isinstance(self.panel, Stepper) and (stepped or told):
                self.panel.step.value = self.panel.step.max
            scene.append(self.panel)
        if self.board:
            scene.append(Group([widgets.HTML(self.board)]).add_class("lcb-written"))
        self.scene.children = scene
        self.title.value = f"<h1>{html_text(screen.title)}</h1>"
        self._write()
        for widget in old:
            widget.close()

    def _picture(self) -> Picture | None:
        screen = self.screens[self.at]
        return screen.then_show if self.told and screen.then_show else screen.show

    def _make(self, picture: Picture | None) -> tuple[Panel | None, str]:
        """A picture's panel, and the HTML of its board."""
        if picture is None:
            return None, ""
        made = picture if isinstance(picture, Math) else picture(self.instance)
        if isinstance(made, Math):
            made = Board([line(made.text, "large")])
        if isinstance(made, Board):
            return touchable(made.figure) if made.figure else None, made.html()
        return made if isinstance(made, Panel) else touchable(made), ""

    def _changed(self, change: dict[str, Any]) -> None:
        self.instance = change["owner"].instance
        self._write()

    def _write(self) -> None:
        """Under a picture there is room for the question and its latest answer."""
        self.clicker.position = f"{self.at + 1} of {len(self.screens)}"
        screen = self.screens[self.at]
        said = screen.answers[: self.told]
        if self._picture():
            said = said[-1:]
        paragraphs = "".join(f"<p>{self._html(words)}</p>" for words in (screen.ask, *said))
        self.words.value = f"<div aria-live='polite'>{paragraphs}</div>"

    def _html(self, words: Words) -> str:
        try:
            said = words(self.instance) if callable(words) else words
            return said.html() if isinstance(said, Math) else html_text(said)
        except Exception as error:
            return _failure(error)

    def _repr_mimebundle_(self, **options: Any) -> Any:
        titles = (f"{k}. {screen.title}" for k, screen in enumerate(self.screens, 1))
        return super()._repr_mimebundle_(**options) | {"text/plain": "\n".join(titles)}
