"""From a file's bytes to rows of cells: encodings, separators and workbooks."""

import codecs
import csv
import io
import os
import re
import sys
import warnings
import zipfile
from collections.abc import Iterable, Iterator
from datetime import datetime, time
from itertools import islice
from pathlib import Path
from traceback import walk_stack
from typing import IO, Any, NamedTuple

from ..base.quantities import MAX_PERIODS
from ..errors import InstanceError, Notice
from .numbers import Cell, is_number

MAX_BYTES = 25_000_000
MAX_UNPACKED = 50_000_000
MAX_CELLS = 5_000_000
SAMPLE = 200  # rows that are looked at to work out a file's shape

MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
CODE_PAGES = [
    f"cp{page}" for page in (1252, 1250, 1251, 1253, 1254, 1255, 1256, 1257, 932, 936, 949, 950)
]
ONE_COLUMN = "\x1f"
SEPARATORS = {"tab": "\t", "\\t": "\t", "space": " ", "none": ONE_COLUMN}

Source = str | os.PathLike[str] | bytes | IO[Any]


class Row(NamedTuple):
    number: int  # as an editor or a spreadsheet counts it
    cells: list[Cell]


def notice(text: str) -> None:
    """Warn at the user's own line, however deep in the reader this is."""
    packages = (frame.f_globals.get("__package__") for frame, _ in walk_stack(sys._getframe()))
    depth = next(k for k, package in enumerate(packages, 1) if package != __package__)
    warnings.warn(text, Notice, stacklevel=depth)


def read_bytes(source: Source) -> bytes:
    try:
        if isinstance(source, str | os.PathLike):
            with Path(source).expanduser().open("rb") as file:
                _within(os.fstat(file.fileno()).st_size, MAX_BYTES, "bytes")
                content = file.read(MAX_BYTES + 1)
        elif isinstance(source, bytes | bytearray | memoryview):
            content = source
        elif hasattr(source, "read"):
            content = source.read(MAX_BYTES + 1)
        else:
            raise InstanceError(f"Expected a path or an open file, not a {type(source).__name__}.")
    except OSError as error:
        raise InstanceError(f"Cannot read {str(source)[:200]}: {error.strerror}.") from None
    _within(len(content), MAX_BYTES, "bytes")
    content = content.encode() if isinstance(content, str) else bytes(content)
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise InstanceError(
            "This is an old .xls workbook, or has a password. Save it as xlsx or CSV."
        )
    return content


def _within(amount: int, limit: int, what: str) -> None:
    if amount > limit:
        raise InstanceError(f"The file is past the limit of {limit:,} {what}.")


def decode(content: bytes, encoding: str | None, names: Iterable[str] = ()) -> str:
    """The text. Among code pages, one in which the user's `names` appear is preferred."""
    head = content[:1000]
    encoding = encoding or next(
        (name for mark, name in MARKS.items() if head.startswith(mark)), None
    )
    if not encoding and head.count(0) > len(head) / 5:
        encoding = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    page = None
    try:
        text = content.decode(encoding or "utf-8")
    except LookupError:
        raise InstanceError(f"There is no encoding {encoding!r}.") from None
    except UnicodeError:
        if encoding:
            raise InstanceError(f'The file is not {encoding} text. Set encoding="…".') from None
        wanted = [name.strip().casefold() for name in names]
        fitting = (
            page
            for page in CODE_PAGES
            if all(name in content[: 10**6].decode(page, "replace").casefold() for name in wanted)
        )
        page = next(fitting, CODE_PAGES[0])
        text = content.decode(page, "replace")
    if "\0" in text.rstrip("\0"):
        raise InstanceError("The file is not text. lcbkit reads CSV, TSV, xlsx and its own JSON.")
    if page:
        notice(f'The file is not UTF-8; read as {page}. If labels look wrong, set encoding="…".')
    return text.lstrip("\ufeff").rstrip("\0\x1a")


def _cleaned(cell: str) -> str:
    # A spreadsheet keeps a value as text by a leading apostrophe, or as ="…".
    cell = cell.strip().strip("\u200b\ufeff")
    return re.sub(r"""^'(?=[=+\-@\d])|^="(.*)"$""", r"\1", cell) if cell[:1] in "'=" else cell


def _split(lines: Iterable[str], separator: str) -> Iterator[Row]:
    lines = (line.strip() if separator == " " or line.isspace() else line for line in lines)
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    try:
        for cells in reader:
            yield Row(reader.line_num, [_cleaned(cell) for cell in cells])
    except csv.Error as error:
        raise InstanceError(
            f"Row {reader.line_num} cannot be read: {error}. Check its quotes."
        ) from None


def text_rows(text: str, separator: str | None, decimal: str | None) -> tuple[list[Row], str]:
    """The rows, and the separator that split them."""
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    _within(text.count("\n", 0, -1) + 1, MAX_PERIODS, "rows")
    if declared := re.match(r'"?sep=(.)"?.*\n', text):  # Excel's hint
        separator, text = separator or declared[1], text[declared.end() - 1 :]
    if separator is None:
        sample = islice((line for line in io.StringIO(text) if line.strip()), SAMPLE)
        separator = _separator([line[:20_000] for line in sample], decimal)
    separator = SEPARATORS.get(separator, separator)
    if not isinstance(separator, str) or len(separator) != 1 or separator in '"\r\n':
        raise InstanceError(f'separator is {separator!r}: give one character, "tab" or "none".')
    _within(text.count(separator), MAX_CELLS, "cells")
    _within(max(line.count(separator) for line in text.split("\n")) + 1, MAX_PERIODS, "columns")
    rows = list(_split(io.StringIO(text), separator))
    if text.count('"') % 2 and any("\n" in str(cell) for cell in rows[-1].cells):
        opened = rows[-2].number + 1 if len(rows) > 1 else 1
        raise InstanceError(f"Row {opened} opens a quote that is never closed.")
    return rows, separator


def _separator(lines: list[str], decimal: str | None) -> str:
    def numeric(separator: str) -> int:
        rows = (row.cells for row in _split(lines, separator))
        return sum((len(r) > 1 or separator == ONE_COLUMN) and any(map(is_number, r)) for r in rows)

    commas, whole = numeric(","), numeric(ONE_COLUMN)
    for separator in "\t;|":
        if numeric(separator) > 0.6 * max(commas, whole):
            return separator
    if not commas:
        return ONE_COLUMN if whole else " " if numeric(" ") else ","
    if whole < commas / 2:
        return ","
    # Each line is a number as it stands, such as 4,9: are its commas separators?
    rows = [row.cells for row in _split(lines, ",")]
    first = next(
        k for k, row in enumerate(_split(lines, ONE_COLUMN)) if any(map(is_number, row.cells))
    )
    body = [cells for cells in rows[first:] if cells and is_number(cells[0])]
    if (
        sum(len(cells) > 1 for cells in body)
        <= len(body) * (first == 0 or len(rows[first - 1]) == 1) / 2
    ):
        return ONE_COLUMN
    if first and len(rows[first - 1]) > 1:
        return ","
    starts = [str(cells[0]) for cells in body]
    counts = len(body) > 2 and starts == [str(k) for k in range(1, len(body) + 1)]
    if decimal or (first and not counts) or len({len(cells) for cells in body}) > 1:
        return ONE_COLUMN
    if counts and not first:
        notice('Read the first column as periods 1, 2, 3, … If they are decimals, set decimal=",".')
        return ","
    raise InstanceError(
        f"Row {first + 1} is {lines[first].strip()[:40]!r}, which could be one number or several. "
        'Set separator="," for columns, decimal="," for decimals or decimal="." for thousands.'
    )


def workbook_rows(content: bytes, sheet: str | None) -> list[Row]:
    import openpyxl

    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            _within(
                sum(part.file_size for part in archive.infolist()), MAX_UNPACKED, "bytes unpacked"
            )
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which are not read
            book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
            return list(_sheet_rows(_pick_sheet(book.worksheets, sheet)))
    except InstanceError:
        raise
    except Exception as error:  # a damaged archive fails in zipfile, zlib, XML or openpyxl
        raise InstanceError(f"This is not a readable xlsx workbook ({error}).") from None


def _pick_sheet(pages: list[Any], name: str | None) -> Any:
    """The named sheet, or else the only visible one with numbers."""
    if name is None:
        visible = (page for page in pages if page.sheet_state == "visible")
        found = list(filter(_has_numbers, visible)) or pages[:1]
    else:
        wanted = str(name).strip().casefold()
        found = [page for page in pages if page.title.strip().casefold() == wanted]
    if len(found) != 1:
        cause = "Several sheets hold numbers" if found else f"There is no sheet {name!r}"
        titles = ", ".join(page.title for page in found or pages)
        raise InstanceError(f'{cause}. Set sheet="…" to one of {titles}.')
    return found[0]


def _has_numbers(page: Any) -> bool:
    return any(is_number(cell) for row in islice(_sheet_rows(page), SAMPLE) for cell in row.cells)


def _sheet_rows(page: Any) -> Iterator[Row]:
    page.reset_dimensions()  # the declared ones can be wrong, or the whole grid
    cells = 0
    for number, values in enumerate(page.iter_rows(values_only=True), 1):
        _within(cells := cells + len(values), MAX_CELLS, "cells")
        _within(number, MAX_PERIODS, "rows")
        if any(value is not None for value in values):
            yield Row(number, [_sheet_cell(value) for value in values])


def _sheet_cell(value: Any) -> Cell:
    if isinstance(value, datetime) and value.time() == time():
        value = value.date()
    if type(value) in (int, float):
        return float(value)
    return "" if value is None else _cleaned(str(value))
