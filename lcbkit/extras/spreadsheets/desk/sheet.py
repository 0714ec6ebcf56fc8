"""A file's cells as in a spreadsheet: those that were read are lit, and any can be picked."""

from collections.abc import Callable, Iterable
from pathlib import Path

import anywidget
from traitlets import List, Unicode

from ....base.text import html_text
from ....explorers.jobs import in_turn
from ..blocks import letters
from ..context import Context
from ..keywords import ROLES
from ..numbers import as_text

HERE = Path(__file__).parent
# Of a large file: the first rows or columns, those where a role starts, and the last, to drag to.
FIRST, AT_A_ROLE, LAST = 40, 12, 4


class Sheet(anywidget.AnyWidget):
    """`value` is the table's HTML. Calls `picked(keyword, cells)` with a range such as "B6:F6"."""

    _esm = (HERE / "sheet.js").read_text(encoding="utf-8")
    _css = (HERE / "sheet.css").read_text(encoding="utf-8")
    value = Unicode().tag(sync=True)
    keywords = List(Unicode(), list(ROLES)).tag(sync=True)

    def __init__(self, picked: Callable[[str, str], None]) -> None:
        super().__init__()
        self.on_msg(in_turn(lambda _, message, __: picked(message["keyword"], message["cells"])))

    def show(self, name: str, context: Context) -> None:
        self.value = _html(name, context) if context.rows else ""


def _shown(last: int, starts: Iterable[int]) -> list[int]:
    near = (number for start in starts for number in range(start - 1, start + AT_A_ROLE))
    wanted = {*range(1, FIRST + 1), *near, *range(last - LAST + 1, last + 1)}
    return sorted(number for number in wanted if 1 <= number <= last)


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


def _html(name: str, context: Context) -> str:
    cells = {context.sheet_row(number): own for number, own in context.rows}
    read = {role: [each] for role, each in context.ranges.items()} | context.cells  # or asked for
    row_roles, column_roles = _roles(context)
    firsts = [blocks[0] for blocks in read.values()]
    rows = _shown(max(cells), (first.rows[0] for first in firsts))
    starts = [*(first.columns[0] for first in firsts), *sorted(column_roles)[:FIRST]]
    columns = _shown(max(map(len, cells.values())), starts)

    def head(role: str) -> str:
        return f"<th class='role'>{role.replace('_', ' ')}</th>"

    def line(row: int) -> str:
        lit = [(b.columns, role) for role, blocks in read.items() for b in blocks if row in b.rows]
        own, html = cells.get(row, []), head(row_roles.get(row, "")) + f"<th>{row}</th>"
        for j in columns:
            role = next((role for span, role in lit if j in span), "")
            look = "" if not role else " class='demand'" if role == "demand" else " class='read'"
            text = html_text(as_text(own[j - 1])[:24]) if j <= len(own) else ""
            html += f"<td data-cell='{letters(j)}{row}'{look}>{text}</td>"
        return f"<tr>{html}</tr>"

    top = "".join(f"<th>{letters(j)}</th>" for j in columns)
    top = f"<tr><th colspan='2'>{html_text(name[:30])}</th>{top}</tr>"
    if column_roles:
        roles = "".join(head(column_roles.get(j, "")) for j in columns)
        top += f"<tr><th colspan='2'></th>{roles}</tr>"
    return f"<table><thead>{top}</thead><tbody>{''.join(map(line, rows))}</tbody></table>"
