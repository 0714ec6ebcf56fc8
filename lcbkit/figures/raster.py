"""From a sheet to pixels, and from pixels to a PNG."""

import textwrap
import zlib
from collections.abc import Sequence
from io import BytesIO

import numpy as np
from PIL import Image

from ..base.quantities import Array
from .style import DPI, INK, SMALL, Sheet


def render(sheet: Sheet) -> Array:
    sheet.canvas.draw()
    return np.array(sheet.canvas.buffer_rgba())  # type: ignore[attr-defined]


def png(pixels: Array, *, small: bool = False) -> bytes:
    """Quick to make for a live image, or `small` for one that is saved."""
    image = Image.fromarray(pixels).convert("RGB")
    effort = {"compress_level": 9} if small else {"compress_level": 1, "compress_type": zlib.Z_RLE}
    image.save(out := BytesIO(), "png", **effort)
    return out.getvalue()


def captioned(pictures: Sequence[Array], caption: str) -> Array:
    """Pictures of one height side by side, with a caption under them."""
    top = np.hstack(pictures)
    width = top.shape[1] * 100 // DPI
    lines = textwrap.wrap(caption, (width - 24) * 2 // 15)
    sheet = Sheet(width + 2, 20 * len(lines) + 12)
    look = {"size": SMALL, "color": INK, "va": "center", "parse_math": False, "linespacing": 1.4}
    sheet.text(12 / width, 0.5, "\n".join(lines), **look)  # type: ignore[arg-type]
    return np.vstack([top, render(sheet)[:, : top.shape[1]]])
