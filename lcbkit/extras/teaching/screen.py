"""One screen of a lecture: its title and its words as HTML, and the slips in them."""

from collections.abc import Callable, Iterator, Sequence
from os import PathLike
from typing import NamedTuple

from ...base.text import html_text
from ...errors import InstanceError, SolveError
from ...explorers.jobs import out_of_turn
from ...instance import Instance
from .board import Adapted, Board, line
from .stills import closing_figures, still
from .tex import Math, plain, refusal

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

    def choose(self, given: Instance) -> tuple[Instance, str]:
        """The one instance for its pictures and its words, and a note if that is another."""
        return self.show.choose(given) if isinstance(self.show, Adapted) else (given, "")

    def make(self, told: int, instance: Instance) -> object:
        """The picture, for the instance that it has chosen."""
        picture, name = self.picture(told), "show"
        if picture is not self.show:
            name = "then_show"
        elif isinstance(picture, Adapted):
            picture = picture.show
        with out_of_turn():
            made = picture(instance) if callable(picture) else picture
        if made is None and callable(picture):
            raise TypeError(f"The function for `{name}` gave a NoneType. End it with return.")
        return Board([line(made.text, "large")]) if isinstance(made, Math) else made

    def heading(self) -> str:
        return f"<lcb-fit><h1>{plain(self.title)}</h1></lcb-fit>"

    def words(self, told: int, instance: Instance, note: str = "") -> str:
        """Under a picture there is room for the question and its latest answer."""
        said = self.answers[:told] if self.picture(told) is None else self.answers[:told][-1:]
        parts = [_html(self.ask, "ask", instance), *(_html(w, "answers", instance) for w in said)]
        noted = f"<div class='lcb-note'>{html_text(note)}</div>" if note else ""
        return f"<lcb-fit aria-live='polite'>{noted}<p>{'</p><p>'.join(parts)}</p></lcb-fit>"

    def trials(self, instance: Instance) -> Iterator[str]:
        """Its HTML at each answer, but for a picture that a function makes. That may take long."""
        for told in range(len(self.answers) + 1):
            picture, board = self.picture(told), ""
            try:
                if isinstance(picture, str | PathLike):
                    still(picture, "")
                elif isinstance(picture, Math | Board):
                    board = self.make(told, instance).html()  # type: ignore[attr-defined]
            except Exception as error:
                board = failure(error)
            scene = "" if picture is None else f"<div class='lcb-written'>{board}</div>"
            parts = {"title": self.heading(), "scene": scene, "words": self.words(told, instance)}
            yield "".join(f"<div class='lcb-{part}'>{parts[part]}</div>" for part in parts)


def failure(error: Exception) -> str:
    if isinstance(error, InstanceError | SolveError):
        return refusal(f"{error} R resets the instance.")
    return refusal(f"This screen failed. {type(error).__name__}: {error}")


def _html(words: Words, argument: str, instance: Instance) -> str:
    try:
        with out_of_turn(), closing_figures():
            said: object = words(instance) if callable(words) else words
        if isinstance(said, str | Math):
            return said.html() if isinstance(said, Math) else plain(said)
    except Exception as error:  # the lecturer's own function, with no cell for a traceback
        return failure(error)
    mend = "The order is: title, picture, question, answers."
    if isinstance(said, list | tuple):
        mend = "Give each answer as an argument of its own."
    return refusal(f"`{argument}` takes words, and was given a {type(said).__name__}. {mend}")
