"""An upload button that takes large files, and downloads that are made when they are asked for."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import anywidget
from traitlets import Int

from ....explorers.jobs import in_turn
from ..sources.files import MAX_BYTES


class Transfer(anywidget.AnyWidget):
    """Calls `received(content, name)` with a whole file, and `say` with why there is none yet."""

    _esm = (Path(__file__).parent / "transfer.js").read_text(encoding="utf-8")
    limit = Int(MAX_BYTES).tag(sync=True)

    def __init__(self, received: Callable[[bytes, str], None], say: Callable[..., None]) -> None:
        super().__init__(layout={"flex": "none"})
        self._received, self._say = received, say
        self._name, self._size, self._content = "", 0, bytearray()
        self.on_msg(lambda _, message, pieces: self._heard(message, pieces))

    @in_turn
    def _heard(self, message: dict[str, Any], pieces: list[bytes]) -> None:
        if "start" in message:
            self._name, self._size, self._content = message["start"], message["size"], bytearray()
            if self._size > self.limit:
                limit = f"{self._size:,} bytes, past the limit of {self.limit / 1e6:g} MB"
                self._say(f"{self._name} has {limit}. Save only the rows you need.", error=True)
            else:
                self._say(f"Reading {self._name}…")
        self._content += b"".join(pieces)
        if "end" in message:
            content, self._content = bytes(self._content), bytearray()
            if len(content) == self._size:
                self._received(content, self._name)
            else:
                self._say(f"{self._name} did not arrive whole. Upload it again.", error=True)

    def save(self, name: str, content: bytes, clicked: bool) -> None:
        """Have one tab download this: where its button was `clicked`, or else the one in use."""
        self.send({"save": name, "clicked": clicked}, [content])
