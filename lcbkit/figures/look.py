"""Fonts: those that have a text's glyphs, and how a PDF embeds them."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache, lru_cache
from threading import RLock
from typing import Any

from matplotlib import font_manager, rcParams

FONT, MATH_FONT = "DejaVu Sans", "dejavusans"  # they come with matplotlib

_saving = RLock()


@contextmanager
def embedding(fonttype: int) -> Iterator[None]:
    """`savefig` has no argument for this, so the two settings are borrowed while it runs."""
    names: list[Any] = ["pdf.fonttype", "ps.fonttype"]  # a PDF reads both
    with _saving:
        theirs = {name: rcParams[name] for name in names}
        rcParams.update(dict.fromkeys(names, fonttype))
        try:
            yield
        finally:
            rcParams.update(theirs)


@lru_cache(maxsize=4096)
def families(text: str) -> tuple[str, ...]:
    """The usual font, and then installed ones for the characters that it lacks."""
    return tuple(dict.fromkeys([FONT, *(_family(c) for c in text if not c.isascii())]))


@cache
def _installed() -> list[str]:
    """Plain sans-serif fonts come first."""
    paths = sorted(font_manager.findSystemFonts())
    return sorted(paths, key=lambda path: ("Sans" not in path, "Bold" in path or "Italic" in path))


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
