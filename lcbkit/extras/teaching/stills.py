"""A lecturer's own figure or image, as HTML that the stage and the site can both show."""

import mimetypes
import sys
from base64 import b64decode, b64encode
from collections.abc import Iterator
from contextlib import contextmanager
from html import escape
from io import BytesIO
from os import PathLike
from pathlib import Path

from IPython.core.formatters import DisplayFormatter
from matplotlib.axes import Axes
from matplotlib.figure import Figure

PIXELS = 1920, 1080  # a figure is drawn large enough to fill these
PYPLOT = "matplotlib.pyplot"
KINDS = ("image/svg+xml", "image/png", "image/jpeg")


@contextmanager
def closing_figures() -> Iterator[None]:
    """Or a function that fails would leave an empty pyplot figure for the notebook to show."""

    def numbers() -> set[int]:
        return set(pyplot.get_fignums()) if (pyplot := sys.modules.get(PYPLOT)) else set()

    before = numbers()
    try:
        yield
    finally:
        for number in numbers() - before:
            sys.modules[PYPLOT].close(number)


def still(picture: object, alt: str) -> str:
    kind, content = _image(picture.figure if isinstance(picture, Axes) else picture)
    source = f"data:{kind};base64,{b64encode(content).decode()}"
    return f'<img class="lcb-still" alt="{escape(alt)}" src="{source}">'


def _image(picture: object) -> tuple[str, bytes]:
    """Its media type and its content."""
    if isinstance(picture, Figure):
        dpi = min(PIXELS / picture.get_size_inches())
        picture.savefig(file := BytesIO(), format="png", dpi=dpi, bbox_inches="tight")
        if pyplot := sys.modules.get(PYPLOT):
            pyplot.close(picture)
        return "image/png", file.getvalue()
    if isinstance(picture, str | PathLike):
        if not (kind := mimetypes.guess_type(picture)[0] or "").startswith("image/"):
            raise ValueError(
                f"“{picture}” names no image. The picture, `show`, comes before the question, "
                "`ask`. To show words in its place, use lecture.math."
            )
        return kind, Path(picture).read_bytes()
    shown, _ = DisplayFormatter().format(picture, include=KINDS)  # as a notebook would show it
    for kind, content in shown.items():
        if isinstance(content, str):
            content = content.encode() if "svg" in kind else b64decode(content)
        return kind, content
    raise TypeError(
        "A screen shows an explorer, a figure, an image, a widget or lecture.math, "
        f"and this one was given a {type(picture).__name__}."
    )
