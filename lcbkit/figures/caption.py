"""Finished pictures, joined into one with their caption."""

import textwrap
from collections.abc import Sequence

import numpy as np

from ..base.quantities import Array
from ..base.text import printable
from .look import families
from .raster import render
from .style import DPI, INK, LITERAL, MUTED, Sheet


def captioned(pictures: Sequence[Array], caption: str, banner: str = "") -> Array:
    """Pictures side by side, with a caption under them, and perhaps a banner above."""
    height = max(map(len, pictures))
    margins = [((0, height - len(p)), (0, 0), (0, 0)) for p in pictures]
    beside = np.hstack(
        [np.pad(p, m, constant_values=255) for p, m in zip(pictures, margins, strict=True)]
    )
    width = beside.shape[1]
    top = [_strip(banner, width, "white", MUTED)] if banner else []
    return np.vstack([*top, beside, _strip(caption, width, INK, "white")])


def _strip(text: str, pixels: int, ink: str, paper: str) -> Array:
    sheet = above(text, pixels * 100 // DPI + 2, 0, ink)
    sheet.set_facecolor(paper)
    return render(sheet)[:, :pixels]


def above(caption: str, width: int, height: int, ink: str = INK) -> Sheet:
    """A sheet with so much room above its caption."""
    lines = textwrap.wrap(printable(caption), int((width - 26) / 7.5))  # pixels to a letter
    sheet = Sheet(width, height + (tall := 20 * len(lines) + 12))
    text = sheet.text(12 / (width - 2), tall / 2 / sheet.pixels[1], "\n".join(lines), **LITERAL)
    text.set(color=ink, va="center", linespacing=1.4, family=families(caption))
    return sheet
