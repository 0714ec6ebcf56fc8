"""What the lecture shows in place of an explorer: formulas and words, as on a whiteboard."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from ...explorers.panel import Panel
from ...figures import style
from ...instance import Instance
from .tex import Math

COLOURS = {
    "ink": style.INK,
    "muted": style.MUTED,
    "full": style.FULL,
    "remainder": style.REMAINDER,
    "path": style.PATH,
    "stock": style.STOCK,
    "merged": style.METHOD["lp_prime"],
}


class Board(NamedTuple):
    """`parts` are HTML, made by the functions below. A `figure` stands above them."""

    parts: Sequence[str]
    figure: style.Sheet | None = None

    def html(self) -> str:
        colours = ";".join(f"--lcb-{name}:{colour}" for name, colour in COLOURS.items())
        return f'<lcb-board style="{colours}"><div>{"".join(self.parts)}</div></lcb-board>'


class Noted(NamedTuple):
    """A picture, and a note that stands under it, before the question."""

    picture: Panel | style.Sheet
    note: str


class Adapted(NamedTuple):
    """A picture, and the choice of an instance for it, which comes with a note on what differs."""

    show: Callable[[Instance], Panel]
    choose: Callable[[Instance], tuple[Instance, str]]

    def __call__(self, given: Instance) -> Noted:
        taken, note = self.choose(given)
        return Noted(self.show(taken), note)


def line(text: str, look: str = "text") -> str:
    """Words with `$…$` formulas. Each `look` is a class in stage.css."""
    return f'<div class="lcb-{look}">{Math(text).html()}</div>'


def formula(tex: str) -> str:
    return line(f"$${tex}$$", "display")


def aligned(rows: Sequence[Sequence[str]]) -> str:
    """Rows of TeX, whose columns are flush right and flush left in turn."""
    body = r" \\ ".join(" & ".join(row) for row in rows)
    return formula(rf"\begin{{aligned}} {body} \end{{aligned}}")


def table(headings: Sequence[str], *rows: Sequence[str]) -> str:
    """Columns side by side, each under its heading."""
    head = "".join(f"<th scope='col'>{Math(heading).html()}</th>" for heading in headings)
    body = "".join(f"<tr><td>{'</td><td>'.join(row)}</td></tr>" for row in rows)
    return f"<table><tr>{head}</tr>{body}</table>"
