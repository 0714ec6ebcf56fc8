"""From an xlsx workbook to rows of cells."""

import io
import re
import warnings
import zipfile
from datetime import datetime, time
from itertools import islice
from typing import Any

from openpyxl.utils.escape import unescape

from ....base.quantities import MAX_PERIODS
from ....errors import Advice, InstanceError, ask
from ..context import Context, Row
from ..parsing.dates import SPELLINGS
from ..parsing.numbers import UNSAVED, Cell, Merged, is_number, key
from .files import MAX_CELLS, MAX_UNPACKED, OWN_MARK, unreadable, within
from .sheet_parser import SheetParser, open_book
from .text import SAMPLE, cleaned

FOREIGN = {
    "content.xml": "an OpenDocument file, such as .ods",
    "xl/workbook.bin": "a binary .xlsb workbook",
    "Index/Document.iwa": "an Apple Numbers file",
    "word/document.xml": "a Word document",
}


def workbook_rows(content: bytes, context: Context) -> list[Row]:
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            size = sum(part.file_size for part in archive.infolist())
            within(size, MAX_UNPACKED * context.room, "bytes unpacked")
            index = _index(archive)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which are not read
            book = open_book(io.BytesIO(content))
            page = _pick_sheet(book.worksheets, context.use("sheet"))
            context.sheet = page.title
            spellings = _spellings(page) if content.endswith(OWN_MARK) else {}
            return _rows(SheetParser(page), context, b'fullCalcOnLoad="1"' in index, spellings)
    except InstanceError:
        raise
    except Exception as error:  # a damaged archive fails in zipfile, zlib, XML or openpyxl
        raise InstanceError(f"This is not a readable xlsx workbook ({error}).") from None


def _index(archive: zipfile.ZipFile) -> bytes:
    """The part that lists the sheets."""
    names = archive.namelist()
    if foreign := [what for part, what in FOREIGN.items() if part in names]:
        raise unreadable(foreign[0])
    if "[Content_Types].xml" not in names:
        raise InstanceError("This is a zip archive. Unpack it, and read the file inside.")
    index = archive.read("xl/workbook.xml") if "xl/workbook.xml" in names else b""
    if re.search(rb"purl\.oclc\.org/ooxml/spreadsheetml", index):
        raise unreadable("a Strict Open XML workbook")
    return index


def _pick_sheet(pages: list[Any], name: str | None) -> Any:
    """The named sheet, or else the only visible one with numbers."""
    if name is None:
        visible = (page for page in pages if page.sheet_state == "visible")
        found = list(filter(_has_numbers, visible)) or pages[:1]
        if [page.title for page in found] == ["Plan", "Orders"]:  # as the kit writes them
            found = found[:1]
    else:
        found = [page for page in pages if page.title == name]
        found = found or [page for page in pages if key(page.title) == key(name)]
    if len(found) != 1:
        cause = "Several sheets hold numbers" if found else f"There is no sheet {name!r}"
        titles = [page.title for page in found or pages]
        raise ask(f"{cause}.", Advice("sheet", choices=titles))
    return found[0]


def _has_numbers(page: Any) -> bool:
    rows = ([as_cell(cell["value"]) for cell in row] for _, row in SheetParser(page).parse())
    return any(any(map(is_number, row)) for row in islice(filter(any, rows), SAMPLE))


def _spellings(page: Any) -> dict[int, str]:
    """For each column of dates in a workbook of ours, how its labels were spelled."""
    cells = (cell for row in page.iter_rows(min_row=2, max_row=2) for cell in row)
    return {c.column: SPELLINGS[c.number_format] for c in cells if c.number_format in SPELLINGS}


def _rows(
    sheet: SheetParser, context: Context, never_calculated: bool, spellings: dict[int, str]
) -> list[Row]:
    rows: dict[int, list[Cell]] = {}
    count = 0
    for number, found in sheet.parse():
        values = {cell["column"]: cell["value"] for cell in found if cell["value"] is not None}
        if filled := {j: as_cell(value, spellings.get(j)) for j, value in values.items()}:
            within(count := count + len(filled), MAX_CELLS * context.room, "cells")
            within(len(rows) - 1, MAX_PERIODS - 1, "rows")
            rows[number] = [filled.get(j, "") for j in range(1, max(filled) + 1)]
    # Some programs save 0 for every formula, and leave it to Excel to work them out.
    if never_calculated and all(cell["value"] == 0 for cell in sheet.formulas):
        for cell in sheet.formulas:
            rows[cell["row"]][cell["column"] - 1] = UNSAVED
    end = max(rows, default=0)
    for merged in sheet.merged:
        j = merged.min_col - 1
        for top in rows.get(merged.min_row, [])[j : j + 1]:
            for number in filter(rows.get, range(merged.min_row + 1, min(merged.max_row, end) + 1)):
                rows[number] += [""] * (j + 1 - len(rows[number]))
                rows[number][j] = top if isinstance(top, str) or top is UNSAVED else Merged(top)
    context.hidden = sheet.hidden
    return [Row(*row) for row in rows.items()]


def as_cell(value: Any, spelling: str | None = None) -> Cell:
    if isinstance(value, datetime) and spelling:
        return value.strftime(spelling)
    if isinstance(value, datetime) and value.time() == time():
        value = value.date()
    if type(value) in (int, float):
        return float(value)
    return "" if value is None else cleaned(unescape(str(value)))
