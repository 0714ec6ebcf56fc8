"""Finding the table in a file's rows: its header, its direction, and where it ends."""

import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from ..errors import InstanceError
from .cells import MAX_CELLS, SAMPLE, Row, notice
from .dates import is_date, month_number
from .numbers import Cell, as_text, is_blank, is_number

TOP = 40  # the header is among so many rows
TOTAL = re.compile(
    r"(grand |sub-? ?)?(totals?|totaal|totale|sum|summe|suma|somme|"
    r"gesamt\w*|insgesamt|итого|合计|合計)\b"
)


BROKEN = re.compile(r"#[A-Z/0]+[!?]|[+-]?inf(inity)?", re.IGNORECASE)  # a value gone wrong


def key(name: object) -> str:
    """A name without its case, stray spaces or underscores."""
    return " ".join(unicodedata.normalize("NFC", str(name)).replace("_", " ").casefold().split())


def is_total(cell: Cell) -> bool:
    return isinstance(cell, str) and bool(TOTAL.match(cell.casefold()))


def _is_time(cell: Cell) -> bool:
    text = as_text(cell)
    return bool(month_number(text)) or is_date(text)


def _mostly(test: Callable[[Cell], bool], cells: Sequence[Cell]) -> bool:
    filled = [cell for cell in cells[:SAMPLE] if not is_blank(cell)]
    return bool(filled) and 2 * sum(map(test, filled)) >= len(filled)


def counts(cells: Sequence[Cell]) -> bool:
    """Whether the cells are whole numbers that go up, or down, by one."""
    texts = [as_text(cell) for cell in cells]
    if len(texts) < 2 or not all(text.isdecimal() and len(text) < 16 for text in texts):
        return False
    return {int(b) - int(a) for a, b in pairwise(texts)} in ({1}, {-1})


@dataclass(eq=False)
class Column:
    """One series of cells, a cell for each period. In a table that runs across, it is a row."""

    names: list[str]
    cells: list[Cell]
    position: int  # its column in the file, or else its row
    titled: bool = True

    @property
    def name(self) -> str:
        return self.names[0]

    @cached_property
    def numeric(self) -> bool:
        return _mostly(is_number, [cell for cell in self.cells if cell != ""])

    @cached_property
    def dated(self) -> bool:
        return _mostly(_is_time, self.cells)


@dataclass
class Table:
    columns: list[Column]
    positions: list[int]  # each period's row in the file, or else its column
    across: bool

    def place(self, column: Column, k: int) -> str:
        if self.across:
            return f"Row {column.position}, column {self.positions[k]}"
        return f"Row {self.positions[k]}"

    def find(self, name: object) -> list[Column]:
        return [column for column in self.columns if key(name) in map(key, column.names)]

    def keep(self, ks: Sequence[int]) -> None:
        self.positions = [self.positions[k] for k in ks]
        for column in self.columns:
            column.cells = [column.cells[k] for k in ks]


def find_table(
    rows: list[Row], wanted: str, header: int | None, across: bool | None, blank: str | None
) -> Table:
    """`wanted` is the demand's name. `header` is a row's number, or 0 if there is none."""
    filled = [row for row in rows if any(cell != "" for cell in row.cells)]
    if not any(is_number(cell) for row in filled for cell in row.cells):
        raise InstanceError("The file holds no numbers." if filled else "The file is empty.")
    if header:
        filled = [row for row in filled if row.number >= header]
        if not filled or filled[0].number != header:
            raise InstanceError(f"header is {header}, but that row is empty.")
    width = max(len(row.cells) for row in filled)
    if width * len(filled) > 2 * MAX_CELLS:
        raise InstanceError(f"The table is past the limit of {MAX_CELLS:,} cells.")
    used = sorted({j for row in filled for j, cell in enumerate(row.cells) if cell != ""})
    grid = [Row(n, [cells[j] if j < len(cells) else "" for j in used]) for n, cells in filled]

    start = None if across is False else _start_across(grid, key(wanted), header, bool(across))
    if start is not None:
        table = _transposed(grid[start[0] :], used, start[1], start[2])
    else:
        table = _upright(grid, used, key(wanted), header)
        if len(used) == 1:
            _empty_rows(table, rows, blank)
    _trim(table)
    return table


def _period_heads(cells: list[Cell]) -> int | None:
    """Where a row's run of period names starts, if the row ends in one."""
    end = len(cells)
    while end and (cells[end - 1] == "" or is_total(cells[end - 1])):
        end -= 1
    for start in range(min(4, end - 1)):
        heads = cells[start:end][:SAMPLE]
        words = [
            re.fullmatch(r"(w|wk|week|p|t|q|m|day|month|period) ?\d+", key(head)) for head in heads
        ]
        plain = not any(map(is_number, cells[:start]))
        if plain and _is_time(heads[0]) and 4 * sum(map(_is_time, heads)) > 3 * len(heads):
            return start
        if plain and (all(words) or (len(heads) > 2 and counts(heads))):
            return start
    return None


def _start_across(
    grid: list[Row], wanted: str, header: int | None, forced: bool
) -> tuple[int, int, bool] | None:
    """If the periods run across: the first row, their first column, and whether it names them."""
    wide = [k for k, row in enumerate(grid[:TOP]) if sum(cell != "" for cell in row.cells) > 1]
    if not wide:
        return None
    for k in wide[: 1 if header else TOP] if header != 0 else []:
        start = _period_heads(grid[k].cells)
        below = [cell for row in grid[k + 1 : k + 4] for cell in row.cells[start:]]
        if start is not None and key(grid[k].cells[0]) != wanted and _mostly(is_number, below):
            above = grid[k - 1].cells[start:] if k else []
            if forced or sum(cell != "" for cell in above) < len(grid[k].cells) - start:
                return k, start, True
        if sum(map(is_number, grid[k].cells)) > 1:
            break
    top = grid[wide[0]].cells
    alone = len(wide) == 1 and wide[0] == len(grid) - 1 and sum(map(is_number, top)) > 1
    named = any(
        key(row.cells[0]) == wanted and _mostly(is_number, row.cells[1:]) for row in grid[:TOP]
    )
    if not (forced or named or (alone and not _is_time(top[0]))):
        return None
    start = int(not is_number(grid[wide[-1]].cells[0]))
    titled = bool(header) or (header is None and not _mostly(is_number, top[start:]))
    return wide[0], start, titled or (key(top[0]) in ("period", "t") and len(wide) > 1)


def _transposed(grid: list[Row], used: list[int], start: int, titled: bool) -> Table:
    columns = []
    for number, cells in grid:
        names = [as_text(cell) for cell in cells[:start] if cell != ""]
        columns.append(Column([*names, f"row {number}"], cells[start:], number, bool(names)))
    if titled:
        columns[0].names.insert(0, "period")
    return Table(columns, [j + 1 for j in used[start:]], across=True)


def _header_row(grid: list[Row], wanted: str) -> tuple[int, bool]:
    """The first row of the table, and whether it is a header."""
    top, width = grid[:TOP], len(grid[0].cells)
    series = list(zip(*(row.cells for row in grid[:SAMPLE]), strict=True))
    numeric = [
        j
        for j in range(width)
        if any(map(is_number, series[j][-3:])) or _mostly(is_number, series[j])
    ]

    def is_data(cells: list[Cell]) -> bool:
        return any(is_number(cells[j]) for j in numeric) and (
            width == 1 or any(c != "" for c in cells[1:])
        )

    def is_header(cells: list[Cell]) -> bool:
        words = [
            cells[j]
            for j in numeric
            if not is_blank(cells[j]) and (j or width == 1 or cells[1] != "")
        ]
        broken = any(BROKEN.fullmatch(as_text(word)) for word in words)
        return bool(words) and not broken and not any(map(_is_time, cells[:1]))

    named = [k for k, row in enumerate(top) if wanted in map(key, row.cells)]
    first = next((k for k, row in enumerate(top) if is_data(row.cells)), len(top))
    if wide := [k for k in named if is_header(top[k].cells) or is_number(wanted)]:
        return max((k for k in wide if k < first), default=wide[0]), True
    if heads := [k for k in range(first) if is_header(top[k].cells)]:
        above = top[heads[-2]] if len(heads) > 1 else None
        if (
            above
            and "" not in above.cells
            and (width > 1 or above.number + 1 == top[heads[-1]].number)
        ):
            notice(f"Took row {top[heads[-1]].number} as the header. If it is not, set header=….")
        return heads[-1], True
    # Without a header, the table starts with its first period, even if that has no demand.
    while first:
        cell = top[first - 1].cells[0]
        if not (_is_time(cell) or is_number(cell) or is_blank(cell) or BROKEN.fullmatch(str(cell))):
            break
        first -= 1
    return first, False


def _upright(grid: list[Row], used: list[int], wanted: str, header: int | None) -> Table:
    start, titled = _header_row(grid, wanted) if header is None else (0, bool(header))
    heads, body = grid[start].cells if titled else [""] * len(used), grid[start + titled :]
    columns = []
    for k, (j, head) in enumerate(zip(used, heads, strict=True)):
        names = [as_text(head)] * (head != "") + [f"column {j + 1}"]
        columns.append(Column(names, [row.cells[k] for row in body], j + 1, head != ""))
    table = Table(
        [c for c in columns if c.titled or any(cell != "" for cell in c.cells)],
        [row.number for row in body],
        False,
    )
    # A row that spills past the others has most likely been split at a comma inside a number.
    reach = [max(k for k, cell in enumerate(row.cells) if cell != "") for row in body]
    usual = Counter(reach).most_common(1)[0][0] if reach else 0
    last = max((k for k, head in enumerate(heads) if head != ""), default=usual)
    for row, end in zip(body, reach, strict=True):
        spilt = row.cells[last : last + 2]
        if end > last and all(isinstance(cell, str) and is_number(cell) for cell in spilt):
            raise InstanceError(
                f"Row {row.number} has more cells than the {'header' if titled else 'other rows'}. "
                'If a number in it holds a comma, put it in quotes, or set separator="…".'
            )
    return table


def _empty_rows(table: Table, rows: list[Row], blank: str | None) -> None:
    """In a lone column an empty row could be a blank demand. It is one if quoted, or if told."""
    if not table.positions:
        return
    cells = dict(zip(table.positions, table.columns[0].cells, strict=True))
    quoted = {row.number for row in rows if row.cells == [""]}  # as pandas writes a NaN
    first, last = table.positions[0], max([table.positions[-1], *quoted])
    if table.columns[0].titled:  # start under the header
        first = 1 + max(row.number for row in rows if row.number < first and any(row.cells))
    inside = [n for n in range(first, last + 1) if n not in cells]
    cells |= {n: "" for n in inside if blank == "zero" or n in quoted}
    if skipped := [n for n in inside if n not in cells and not blank]:
        notice(f'Row {skipped[0]} is empty, and was skipped. If it is a period, set blank="zero".')
    table.positions = sorted(cells)
    table.columns[0].cells = [cells[n] for n in table.positions]


def _trim(table: Table) -> None:
    """Drop totals, and notes under the table."""
    if not table.positions:
        raise InstanceError("The table has a header but no periods.")
    periods = list(zip(*(column.cells for column in table.columns), strict=True))
    lead = [next((cell for cell in cells if cell != ""), "") for cells in periods]
    ordered = table.columns[0].dated or table.columns[0].numeric
    end = len(periods)
    while end > 1:
        cells, first = periods[end - 1], lead[end - 1]
        words = not any(map(is_number, cells)) and not _is_time(first) and not is_blank(first)
        after_total = any(map(is_total, lead[max(0, end - 4) : end - 1]))
        lone = len(cells) == 1 and " " not in as_text(first)
        spacer = first == "" and (len(cells) > 1 or table.across or end < len(periods))
        if not (spacer or is_total(first) or (words and not lone and (ordered or after_total))):
            break
        end -= 1
    # A few totals among many rows are subtotals; "Total" on every row is an item's name.
    totals = [k for k in range(end) if is_total(lead[k])]
    if len(totals) == end or (end == 1 and all(map(is_total, lead))):
        return
    if totals and not ordered:
        raise InstanceError(
            f"{table.place(table.columns[0], totals[0])}: a total inside the table. Remove it."
        )
    table.keep([k for k in range(end) if not is_total(lead[k])])
