"""A file's cells as in a spreadsheet: those that were read are lit, and any can be picked."""

from bisect import bisect
from collections.abc import Callable, Mapping
from itertools import accumulate
from pathlib import Path
from typing import Any

import anywidget
from traitlets import Dict, List, Unicode

from ....base.text import html_text
from ....explorers.jobs import in_turn
from ..context import Context
from ..keywords import ROLES
from ..parsing.blocks import letters
from ..parsing.numbers import Cell, as_text

HERE = Path(__file__).parent
TYPED = ("demand", "period")  # each has a box in which to type a range
ROW, SIDE = 19, 200  # pixels: a row's height, and the width of its role, name and number
AROUND = 800  # pixels of cells that are drawn on each side of those in view
MEASURED = 40  # the first rows, whose texts set the columns' widths


class Sheet(anywidget.AnyWidget):
    """Calls `picked(keyword, cells)` with a range such as "B6:F6".

    `value` is the HTML of the cells in and near the view, so a long sheet costs no more to show.
    """

    _esm = (HERE / "sheet.js").read_text(encoding="utf-8")
    _css = (HERE / "sheet.css").read_text(encoding="utf-8")
    value = Unicode().tag(sync=True)
    keywords = List(Unicode(), list(ROLES)).tag(sync=True)
    reading = Dict().tag(sync=True)  # what the boxes show, and where the demand lies

    def __init__(self, picked: Callable[[str, str | None], None]) -> None:
        super().__init__()
        self._picked, self._scrolled = picked, (0, 0)
        self._cells: _Cells | None = None
        self.on_msg(lambda _, message, __: self._heard(message))

    @in_turn
    def _heard(self, message: dict[str, Any]) -> None:
        if "cells" in message:
            self._picked(message["keyword"], message["cells"].strip() or None)
        elif self._cells:
            self._scrolled = round(message["top"]), round(message["left"])
            self.value = self._cells.html(*self._scrolled)

    def show(self, name: str, context: Context, given: Mapping[str, Any] = {}) -> None:
        if not context.rows:
            return self.clear()
        self._cells = cells = _Cells(name, context)
        typed = {k: given[k] for k in TYPED if isinstance(given.get(k), str)}
        read = {k: ",".join(map(str, cells.read.get(k, [])[:9])) for k in TYPED}
        with self.hold_sync():
            self.value = cells.html(*self._scrolled)
            self.reading = {"typed": typed, "read": read, "demand": cells.demand_box()}

    def clear(self) -> None:
        self._cells, self._scrolled, self.value, self.reading = None, (0, 0), "", {}


def _roles(context: Context) -> tuple[dict[int, str], dict[int, str]]:
    """Of rows and of columns. They are there even if a question has stopped the reading."""
    rows = {context.sheet_row(n): role for n, role in context.roles["row"].items()}
    rows = {number: role for number, role in rows.items() if role != "header"}
    columns = dict(context.roles["column"])
    for role, (cells, *_) in context.cells.items():
        if role in context.ranges and len(cells.columns) >= len(cells.rows):
            rows |= dict.fromkeys(cells.rows, role)
        elif role in context.ranges:
            columns |= dict.fromkeys(cells.columns, role)
    return rows, columns


def _name(cell: Cell) -> str:
    """A heading or a row's first cell, which shows at the edge once the sheet is scrolled."""
    return f"<i>{html_text(as_text(cell)[:40])}</i>"


class _Cells:
    def __init__(self, name: str, context: Context) -> None:
        self.name, self.rows = name, context.cells_by_row
        self.read = {role: [each] for role, each in context.ranges.items()} | context.cells
        self.row_roles, self.column_roles = _roles(context)
        top = max(context.rows[:MEASURED], key=lambda row: row.filled + (row.cells[0] == ""))
        self.headings = dict(enumerate(top.cells, 1))
        lengths = [3] * max(len(row.cells) for row in context.rows)
        for row in (*context.rows[:MEASURED], context.rows[-1]):
            for j, cell in enumerate(row.cells):
                length = min(len(as_text(cell)), 20) + 2 * (row is top)
                lengths[j] = max(lengths[j], length, len(self.column_roles.get(j + 1, "")))
        self.edges = [0, *accumulate(9 * length + 16 for length in lengths)]
        self.height = max(self.rows)

    def demand_box(self) -> list[int] | None:
        """The top, bottom, left and right of its first cells, in pixels."""
        if not (blocks := self.read.get("demand")):
            return None
        rows, columns = blocks[0].rows, blocks[0].columns
        left, right = (self.edges[min(j, len(self.edges)) - 1] for j in (columns[0], columns.stop))
        return [ROW * (rows[0] - 1), ROW * rows[-1], left, right]

    def html(self, top: int, left: int) -> str:
        """The cells near this position of the scroll bars, in a box the size of the whole sheet."""
        edges = self.edges
        top, left = min(top, ROW * self.height), min(left, edges[-1])
        rows = range(max(top - AROUND, 0) // ROW + 1, min((top + AROUND) // ROW, self.height) + 1)
        columns = range(bisect(edges, max(left - AROUND, 0)), bisect(edges, left + 3 * AROUND))
        tops = (f"<th>{letters(j)}{_name(self.headings.get(j, ''))}</th>" for j in columns)
        heads = [f"<th>{html_text(self.name)}</th>{''.join(tops)}"]
        if self.column_roles:
            roles = (self.column_roles.get(j, "").replace("_", " ") for j in columns)
            heads.append("<th></th>" + "".join(f"<th class='role'>{role}</th>" for role in roles))
        widths = [SIDE, *(edges[j] - edges[j - 1] for j in columns)]
        whole = f"height:{ROW * (self.height + len(heads))}px;width:{SIDE + edges[-1]}px"
        part = f"margin:{ROW * (rows[0] - 1)}px 0 0 {edges[columns[0] - 1]}px;width:{sum(widths)}px"
        html = f"<div style='{whole}' data-top='{top}' data-left='{left}'><table style='{part}'>"
        html += "".join(f"<col style='width:{width}px'>" for width in widths)
        html += f"<thead><tr>{'</tr><tr>'.join(heads)}</tr></thead><tbody>"
        return html + "".join(self._line(row, columns) for row in rows) + "</tbody></table></div>"

    def _line(self, row: int, columns: range) -> str:
        lit = [(b.columns, role) for role, own in self.read.items() for b in own if row in b.rows]
        own, role = self.rows.get(row, []), self.row_roles.get(row, "").replace("_", " ")
        name = next((cell for cell in own[:MEASURED] if cell != ""), "")
        html = f"<th>{_name(name)}<span class='role'>{role}</span> {row}</th>"
        for j in columns:
            role = next((role for span, role in lit if j in span), "")
            look = "" if not role else " class='demand'" if role == "demand" else " class='read'"
            text = html_text(as_text(own[j - 1])[:40]) if j <= len(own) else ""
            html += f"<td data-cell='{letters(j)}{row}' data-place='{row},{j}'{look}>{text}</td>"
        return f"<tr>{html}</tr>"
