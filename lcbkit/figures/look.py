"""Drawing that does not depend on the user's matplotlib settings, in fonts that have the glyphs."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from functools import cache, lru_cache
from typing import Any

import matplotlib as mpl
from matplotlib import font_manager

FONT = "DejaVu Sans"  # it comes with matplotlib
KEPT = ("backend", "interactive", "pdf.", "ps.", "svg.")  # the user's own, and no part of the look


_ours = ContextVar("whether this thread is drawing one of the kit's pictures", default=False)


class RcParams(mpl.RcParams):
    """The settings belong to the process. So ours are only read differently, and by one thread."""

    def __getitem__(self, name: Any) -> Any:
        if _ours.get() and not name.startswith(KEPT):
            return mpl.rcParamsDefault[name]
        return super().__getitem__(name)


mpl.rcParams.__class__ = RcParams


@contextmanager
def own_look() -> Iterator[None]:
    """Matplotlib's defaults, for a block or a function. Other threads keep the user's settings."""
    before = _ours.set(True)
    try:
        yield
    finally:
        _ours.reset(before)


@lru_cache(maxsize=4096)
def families(text: str) -> tuple[str, ...]:
    """The usual font, and then installed ones for the characters that it lacks."""
    return tuple(dict.fromkeys([FONT, *(_family(c) for c in text if not c.isascii())]))


@cache
def _installed() -> list[str]:
    """Plain sans-serif fonts come first."""
    paths = sorted(font_manager.findSystemFonts())
    paths.sort(key=lambda path: ("Sans" not in path, "Bold" in path or "Italic" in path))
    return paths


@cache
def _family(character: str) -> str:
    if font_manager.get_font(font_manager.findfont(FONT)).get_char_index(ord(character)):
        return FONT
    for path in _installed():
        with suppress(RuntimeError, OSError):  # a font that matplotlib cannot use
            if (font := font_manager.get_font(path)).get_char_index(ord(character)):
                if not any(entry.fname == path for entry in font_manager.fontManager.ttflist):
                    font_manager.fontManager.addfont(path)  # newer than matplotlib's cache
                return font.family_name
    return FONT
