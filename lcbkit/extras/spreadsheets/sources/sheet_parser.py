"""The one place that uses private parts of openpyxl.

Its public streaming reader hides formulas, merged cells and hidden rows. Its full reader shows
them, but must load a workbook twice to give both a formula and its value, and loads all of it
before any limit can be checked.
"""

from typing import IO, Any

from openpyxl.reader.excel import ExcelReader
from openpyxl.styles.stylesheet import apply_stylesheet
from openpyxl.worksheet._reader import FORMULA_TAG, WorkSheetParser

from ..parsing.numbers import UNSAVED


def open_book(file: IO[bytes]) -> Any:
    """As `load_workbook`, without the defined names and properties, of which one may be broken."""
    reader = ExcelReader(file, read_only=True, data_only=True)
    reader.read_manifest()
    reader.read_strings()
    reader.read_workbook()
    apply_stylesheet(reader.archive, reader.wb)
    reader.read_worksheets()
    return reader.wb


class SheetParser(WorkSheetParser):
    """`parse` yields each row's number and cells. After that, the other attributes are known."""

    def __init__(self, page: Any) -> None:
        book = page.parent
        dates = book.epoch, book._date_formats, book._timedelta_formats
        super().__init__(page._get_source(), page._shared_strings, True, *dates)
        self.formulas: list[dict[str, Any]] = []

    def parse_cell(self, element: Any) -> dict[str, Any]:
        cell = super().parse_cell(element)
        if element.find(FORMULA_TAG) is not None and element.get("t") != "str":
            self.formulas.append(cell)
            cell["value"] = UNSAVED if cell["value"] is None else cell["value"]
        return cell

    @property
    def merged(self) -> list[Any]:
        return list(self.merged_cells.mergeCell) if self.merged_cells else []

    @property
    def hidden(self) -> dict[str, set[int]]:
        hides = ("1", "true")
        rows = {int(n) for n, row in self.row_dimensions.items() if row.get("hidden") in hides}
        spans = [span for span in self.column_dimensions.values() if span.get("hidden") in hides]
        columns = {j for span in spans for j in range(int(span["min"]), int(span["max"]) + 1)}
        return {"row": rows, "column": columns}
