"""From a sheet to pixels, and from pixels to a PNG."""

import struct
import zlib
from functools import lru_cache
from io import BytesIO

import numpy as np
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.figure import Figure
from PIL import Image

from ..base.quantities import Array

SIGNATURE, RGBA, NO_FILTER = b"\x89PNG\r\n\x1a\n", 6, 0  # PNG's own codes
ZLIB_START, ZLIB_END = b"\x78\x01", b"\x03\x00"  # and zlib's: a header, and an empty last block
BAND = 16  # rows


def render(sheet: Figure) -> Array:
    """On a renderer of its own, since the sheet's canvas would keep a second copy of the pixels."""
    paper = RendererAgg(*sheet.canvas.get_width_height(physical=True), sheet.dpi)
    sheet.draw(paper)
    return np.asarray(paper.buffer_rgba())


def png(pixels: Array) -> bytes:
    """A small one, for an image that is saved."""
    image = Image.fromarray(pixels).convert("RGB").quantize(dither=Image.Dither.NONE)
    image.save(out := BytesIO(), "png")
    return out.getvalue()


def quick_png(pixels: Array) -> bytes:
    """For a picture that changes. Pillow would take longer over it than drawing it does."""
    height, width, _ = pixels.shape
    rows = np.insert(pixels.reshape(height, -1), 0, NO_FILTER, axis=1)
    bands = (_deflated(rows[top : top + BAND].tobytes()) for top in range(0, height, BAND))
    stream = b"".join([ZLIB_START, *bands, ZLIB_END, zlib.adler32(rows.data).to_bytes(4)])
    header = struct.pack(">IIBBBBB", width, height, 8, RGBA, 0, 0, 0)
    return SIGNATURE + _chunk(b"IHDR", header) + _chunk(b"IDAT", stream) + _chunk(b"IEND")


@lru_cache(maxsize=128)  # those of one explorer, in some 6 MB
def _deflated(band: bytes) -> bytes:
    """Bands are compressed on their own, so that one that has not changed is used again."""
    deflate = zlib.compressobj(1, wbits=-15)
    return deflate.compress(band) + deflate.flush(zlib.Z_FULL_FLUSH)


def _chunk(kind: bytes, data: bytes = b"") -> bytes:
    return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))
