"""Finished pictures, joined into one with their caption."""

import textwrap
from collections.abc import Sequence

import numpy as np

from ..base.quantities import Array
from ..base.text import printable
from .look import families, own_look
from .raster import render
from .style import DPI, INK, MUTED, SMALL, Sheet


def captioned(pictures: Sequence[Array], caption: str, banner: str = "") -> Array:
    """Pictures side by side, with a caption under them, and perhaps a banner above."""
    height = max(map(len, pictures))
    margins = [((0, height - len(p)), (0, 0), (0, 0)) for p in pictures]
    beside = np.hstack(
        [np.pad(p, m, constant_values=255) for p, m in zip(pictures, margins, strict=True)]
    )
    width = beside.shape[1]
    above = [_strip(banner, width, "white", MUTED)] if banner else []
    return np.vstack([*above, beside, _strip(caption, width, INK, "white")])


@own_look()
def _strip(text: str, pixels: int, ink: str, paper: str) -> Array:
    width = pixels * 100 // DPI
    lines = textwrap.wrap(printable(text), int((width - 24) / 7.5))  # pixels to a letter
    sheet = Sheet(width + 2, 20 * len(lines) + 12)
    sheet.set_facecolor(paper)
    look = {"size": SMALL, "color": ink, "va": "center", "parse_math": False, "linespacing": 1.4}
    sheet.text(12 / width, 0.5, "\n".join(lines), family=families(text), **look)  # type: ignore[arg-type]
    return render(sheet)[:, :pixels]
