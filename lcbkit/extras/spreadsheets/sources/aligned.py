"""The cells of a text whose columns are lined up with spaces."""

import re

from ..context import Row
from ..parsing.numbers import Cell, is_number

Span = tuple[int, int]  # of characters in a line


def _words(line: str) -> list[Span]:
    return [word.span() for word in re.finditer(r"\S+", line)]


def _columns(lines: list[str]) -> list[Span]:
    """What the words cover. One space sets a column apart only if all lines have a word there.

    >>> _columns(["Period t    1", "Demand     60"]), _columns(["A 4", "B 3"])
    ([(0, 8), (11, 13)], [(0, 1), (2, 3)])
    """
    spans: list[list[int]] = []  # each with the number of its words
    for start, end in sorted(word for line in lines for word in _words(line)):
        if spans and start <= spans[-1][1]:
            spans[-1][1:] = max(spans[-1][1], end), spans[-1][2] + 1
        else:
            spans.append([start, end, 1])
    columns: list[Span] = []
    for start, end, words in spans:
        is_text = not any(is_number(line[start:end].strip()) for line in lines)
        if columns and start == columns[-1][1] + 1 and words < len(lines) and is_text:
            start = columns.pop()[0]
        columns.append((start, end))
    return columns


def _cells(line: str, columns: list[Span]) -> list[Cell] | None:
    """Each word goes to the column that it touches. One between columns must go on a cell's text.

    >>> _cells("Period t    1", [(0, 6), (11, 13)]), _cells("     Jan", [(0, 4), (6, 8)])
    (['Period t', '1'], ['', 'Jan'])
    """
    cells, j = [""] * len(columns), 0
    for phrase in re.finditer(r"\S+( \S+)*", line):
        loose, home = [], None
        for start, end in _words(phrase[0]):
            loose.append(phrase[0][start:end])
            start, end = start + phrase.start(), end + phrase.start()
            while j < len(columns) - 1 and columns[j][1] <= start:
                j += 1
            if start < columns[j][1] and columns[j][0] < end:
                home = j
            if home is not None:
                cells[home], loose = " ".join([cells[home], *loose]).strip(), []
        if loose:
            return None
    return [*cells]


def lined_up(rows: list[Row], lines: list[str]) -> list[Row]:
    """If rows have split into different numbers of cells, split them by the columns instead."""

    def is_data(row: Row) -> bool:
        numbers = sum(map(is_number, row.cells))  # a title may have one too
        return numbers > 1 or (numbers == 1 and "  " in lines[row.number - 1].strip())

    data = [k for k, row in enumerate(rows) if is_data(row)]
    if not data or any('"' in line or "\t" in line for line in lines):
        return rows
    start = max(data[0] - 1, 0)
    if len({len(rows[k].cells) for k in (start, *data)}) == 1:
        return rows
    columns = _columns([lines[rows[k].number - 1] for k in data])
    mended = list(rows)
    for k in range(start, data[-1] + 1):
        line = lines[rows[k].number - 1]
        cells = _cells(line, columns)
        is_spaced_out = line.startswith(" ") or "  " in line.rstrip()
        if cells and (is_spaced_out or "" not in cells):
            mended[k] = Row(rows[k].number, cells)
    # Where numbers have run together, the columns were not lined up after all.
    texts = (str(cell).split() for k in data for cell in mended[k].cells)
    return rows if any(sum(map(is_number, words)) > 1 for words in texts) else mended
