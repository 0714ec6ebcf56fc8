"""From a sheet to pixels, and from pixels to a PNG."""

import struct
import zlib
from collections.abc import Sequence
from io import BytesIO
from typing import NamedTuple

import numpy as np
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.figure import Figure
from PIL import Image

from ..base.quantities import Array

SIGNATURE, RGBA, NO_FILTER = b"\x89PNG\r\n\x1a\n", 6, b"\0"  # PNG's own codes
ZLIB_HEADER, ADLER_MODULUS = b"\x78\x01", 65521  # and zlib's
BAND = 16  # rows


def render(sheet: Figure) -> Array:
    """On a renderer of its own, since the sheet's canvas would keep a second copy of the pixels."""
    paper = RendererAgg(*sheet.canvas.get_width_height(physical=True), sheet.dpi)
    sheet.draw(paper)
    return np.asarray(paper.buffer_rgba())


def png(pixels: Array) -> bytes:
    """A small one, for an image that is saved."""
    image = Image.fromarray(pixels).convert("RGB").quantize(dither=Image.Dither.NONE)
    image.save(out := BytesIO(), "png", compress_level=9)
    return out.getvalue()


class _Band(NamedTuple):
    """Some rows of pixels, and their part of a PNG's zlib stream."""

    pixels: Array  # a view, so that it takes no memory
    deflated: bytes
    length: int
    checksum: int


class FrameEncoder:
    """PNGs of a picture that changes. Pillow would take longer over one than drawing it does.

    Rows are compressed in independent bands, so a band that has not changed is used again.
    """

    def __init__(self) -> None:
        self._bands: list[_Band] = []  # of the last picture, which must not have been changed

    def png(self, pixels: Array) -> bytes:
        height, width, _ = pixels.shape
        deflate, bands = zlib.compressobj(1, wbits=-15), []
        for k, top in enumerate(range(0, height, BAND)):
            rows = pixels[top : top + BAND].reshape(-1, 4 * width)
            band = self._bands[k] if k < len(self._bands) else None
            if not band or band.pixels.tobytes() != rows.tobytes():
                data = b"".join(NO_FILTER + row.tobytes() for row in rows)
                deflated = deflate.compress(data) + deflate.flush(zlib.Z_FULL_FLUSH)
                band = _Band(rows, deflated, len(data), zlib.adler32(data))
            bands.append(band._replace(pixels=rows))
        self._bands = bands
        stream = [ZLIB_HEADER, *(band.deflated for band in bands), deflate.flush(), _adler32(bands)]
        header = struct.pack(">IIBBBBB", width, height, 8, RGBA, 0, 0, 0)
        chunks = _chunk(b"IHDR", header), _chunk(b"IDAT", b"".join(stream)), _chunk(b"IEND")
        return b"".join([SIGNATURE, *chunks])


def _adler32(bands: Sequence[_Band]) -> bytes:
    """The whole's checksum from the bands' own: a is 1 + Σ bytes, and b adds up each byte's a."""
    a, b = 1, 0
    for band in bands:
        own_b, own_a = divmod(band.checksum, 2**16)
        b += own_b + band.length * (a - 1)
        a += own_a - 1
    return struct.pack(">HH", b % ADLER_MODULUS, a % ADLER_MODULUS)


def _chunk(kind: bytes, data: bytes = b"") -> bytes:
    return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))
