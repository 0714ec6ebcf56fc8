"""Saving a figure to a file."""

import io
import os
from typing import Literal

from matplotlib.figure import Figure

from ..base.atomic import FIGURE_FORMATS, format_of, write_bytes
from .look import own_look


def save_figure(
    figure: Figure, path: str | os.PathLike[str], *, fonttype: Literal[3, 42] = 42
) -> None:
    """Save as PNG, SVG or PDF, by the name's ending.

    A PDF has TrueType fonts. Matplotlib's Type 3, which many publishers refuse, is `fonttype=3`.
    """
    with own_look({"pdf.fonttype": fonttype, "ps.fonttype": fonttype}):  # a PDF reads both
        figure.savefig(content := io.BytesIO(), format=format_of(path, FIGURE_FORMATS))
    write_bytes(path, content.getvalue())
