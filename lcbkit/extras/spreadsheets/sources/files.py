"""A file's bytes, within the limits, and the names of formats that cannot be read."""

import io
import os
import re
from contextlib import ExitStack
from typing import IO, Any, Protocol

from ....errors import InstanceError

MAX_BYTES = 25_000_000
MAX_UNPACKED = 50_000_000
MAX_CELLS = 5_000_000
OWN_ROOM = 10  # what the kit writes may be so many times larger, to hold a million periods

ZIP = b"PK\x03\x04"
OWN_MARK = b"lcbkit plan"  # the comment that ends a workbook of ours
OWN_START = re.compile(
    rb'\{\s*"format": "lcbkit-|\{"cost": |(\xef\xbb\xbf)?period,demand,production,batches,'
)
FOREIGN = {
    rb"\xd0\xcf\x11\xe0": "an old .xls workbook, or has a password",
    rb"%PDF-": "a PDF",
    rb"PAR1[\0-\x1f]": "a Parquet file",
    rb"ARROW1\0": "a Feather file",
    rb"SQLite format 3\0": "an SQLite database",
    rb"\x1f\x8b|BZh\d1AY|\xfd7zXZ|7z\xbc\xaf|Rar!\x1a": "a compressed file",
    rb"\{\\rtf": "an RTF document",
    rb"(?i)(\xef\xbb\xbf)?\s*<(\?xml|!doctype|html|table|meta)": "HTML or XML, whatever its name",
}


class Frame(Protocol):
    """A Series or DataFrame, of pandas or polars."""

    @property
    def shape(self) -> tuple[int, ...]: ...


Source = str | os.PathLike[str] | bytes | IO[bytes] | IO[str] | Frame


def within(amount: int, limit: int, what: str) -> None:
    if amount > limit:
        raise InstanceError(f"The file is past the limit of {limit:,} {what}.")


def unreadable(what: str) -> InstanceError:
    return InstanceError(f"This is {what}. Save its table as a plain xlsx workbook, or as CSV.")


def room(content: bytes) -> int:
    """How many times the usual limits this file may be."""
    return OWN_ROOM if OWN_START.match(content) or content.endswith(OWN_MARK) else 1


def read_bytes(source: Source) -> bytes:
    file: IO[Any]
    try:
        with ExitStack() as stack:
            if isinstance(source, str | os.PathLike):
                file = stack.enter_context(open(os.path.expanduser(source), "rb"))
            elif isinstance(source, bytes | bytearray | memoryview):
                file = io.BytesIO(source)
            elif hasattr(source, "read"):
                file = source  # type: ignore[assignment]
            else:
                kind = f"{type(source).__module__.partition('.')[0]}.{type(source).__name__}"
                expected = "a path, an open file, or a DataFrame of pandas or polars"
                raise InstanceError(f"Expected {expected}, not a {kind.removeprefix('builtins.')}.")
            content = _take(file, MAX_BYTES + 1)
            if len(content) > MAX_BYTES and (room(content) > 1 or content.startswith(ZIP)):
                content += _take(file, (OWN_ROOM - 1) * MAX_BYTES)
    except OSError as error:
        raise InstanceError(f"Cannot read {str(source)[:200]}: {error.strerror}.") from None
    within(len(content), MAX_BYTES * room(content), "bytes")
    for start, what in FOREIGN.items():
        if re.match(start, content[:200]):
            raise unreadable(what)
    return content


def _take(file: IO[Any], size: int) -> bytes:
    content = file.read(size)
    return content.encode() if isinstance(content, str) else bytes(content)
