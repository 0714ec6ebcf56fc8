"""If this fails after an upgrade of openpyxl, its private parser has changed. Mend SheetParser."""

import io
from datetime import datetime

import openpyxl
from tables import xlsx


def test_openpyxls_private_parser_still_gives_what_is_taken_from_it():
    from lcbkit.extras.spreadsheets.parsing.numbers import UNSAVED
    from lcbkit.extras.spreadsheets.sources.sheet_parser import SheetParser

    def change(sheet):
        sheet.merge_cells("A1:A2")
        sheet.row_dimensions[2].hidden = sheet.column_dimensions["C"].hidden = True

    content = xlsx([["text", datetime(2024, 1, 2), 4.5, "=C1"], [None, 1]], change)
    parser = SheetParser(openpyxl.load_workbook(io.BytesIO(content), read_only=True).active)
    (number, cells), _ = parser.parse()
    assert (number, [cell["column"] for cell in cells]) == (1, [1, 2, 3, 4])
    assert [cell["value"] for cell in cells] == ["text", datetime(2024, 1, 2), 4.5, UNSAVED]
    assert [(cell["row"], cell["column"]) for cell in parser.formulas] == [(1, 4)]
    assert [merged.coord for merged in parser.merged] == ["A1:A2"]
    assert parser.hidden == {"row": {2}, "column": {3}}
