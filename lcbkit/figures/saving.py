"""Saving a figure to a file."""

import io
from typing import Literal, Protocol

from matplotlib.figure import Figure

from ..base.atomic import FIGURE_FORMATS, Target, format_of, write_bytes
from ..errors import InstanceError
from .look import embedding


class Explorer(Protocol):
    def as_figure(self) -> Figure: ...


def save_figure(figure: Figure | Explorer, path: Target, *, fonttype: Literal[3, 42] = 42) -> None:
    """Save as PNG, SVG or PDF, by the name's ending. A stepper or a lesson is saved as it stands.

    A PDF has TrueType fonts. Matplotlib's Type 3, which many publishers refuse, is `fonttype=3`.
    """
    drawn = figure.as_figure() if hasattr(figure, "as_figure") else figure
    if not hasattr(drawn, "savefig"):
        raise InstanceError(f"save_figure takes a figure, not a {type(drawn).__name__}.")
    write_bytes(path, figure_bytes(drawn, format_of(path, FIGURE_FORMATS), fonttype))


def figure_bytes(figure: Figure, form: str, fonttype: int = 42) -> bytes:
    with embedding(fonttype):
        figure.savefig(content := io.BytesIO(), format=form)
    return content.getvalue()
