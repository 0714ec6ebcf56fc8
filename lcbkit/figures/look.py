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
LOOK = {name: value for name, value in mpl.rcParamsDefault.items() if not name.startswith(KEPT)}
LOOK |= {"pdf.fonttype": 42, "ps.fonttype": 42}  # TrueType, since many publishers refuse Type 3

_ours = ContextVar[dict[str, Any]]("the settings that this thread reads in place of the user's")


class RcParams(mpl.RcParams):
    """The settings belong to the process. So ours are only read differently, and by one thread."""

    def __getitem__(self, name: Any) -> Any:
        ours = _ours.get({})
        return ours[name] if name in ours else super().__getitem__(name)


mpl.rcParams.__class__ = RcParams


@contextmanager
def own_look(settings: dict[Any, Any] = LOOK) -> Iterator[None]:
    """Our settings, for a block or a function. Other threads keep the user's.

    Where two blocks are nested and differ, the outer one decides.
    """
    before = _ours.set(settings | _ours.get({}))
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
