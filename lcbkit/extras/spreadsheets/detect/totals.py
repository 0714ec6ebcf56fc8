"""Totals that no word gives away: rows that are the sum of others."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from math import isclose

from ....errors import Advice
from ..context import Context, Row
from ..parsing.numbers import Cell, is_number, key, parse
from ..table import carried, row_names

ROUNDING = 1e-4  # of the total: its parts may have been rounded one by one
TELLING = 3  # numbers other than 0. With fewer, an item could be the sum of others by chance.


def is_sum(cells: Sequence[Cell], parts: Sequence[Sequence[Cell]], telling: int = 1) -> bool:
    """Whether each number is the sum of those in its place, and `telling` of them are not 0.

    A part's cell that is blank or broken excuses its place, if most of the others add up.

    >>> is_sum(["", "3", "1,5"], [["A", "1", "1"], ["B", "2", "0,5"]])
    True
    """

    def adds_up(j: int, mark: str) -> bool:
        total = sum(parse(part[j], mark) or 0 for part in parts)
        return isclose(parse(cells[j], mark) or 0, total, rel_tol=ROUNDING)

    def holds(mark: str) -> bool:
        right = wrong = 0
        for j in (j for j, cell in enumerate(cells) if is_number(cell)):
            if adds_up(j, mark):
                right += bool(parse(cells[j], mark))
            elif all(is_number(part[j]) for part in parts):
                return False
            else:
                wrong += 1
        return right >= telling and right > wrong

    return holds(".") or holds(",")


def _candidates(rows: list[Row], sides: int) -> Iterator[tuple[Row, list[Row]]]:
    """Rows that stand where a total would, each with the rows that it would sum."""
    start = 0
    for k, row in enumerate(rows):
        if _is_nameless(row, sides):
            if k - start > 1:
                yield row, rows[start:k]
            start = k + 1
    # The first and the last row of the table, and of each group that shares a name.
    named = zip(carried(row.cells[0] for row in rows), rows, strict=True)
    groups = [[row for _, row in group] for _, group in groupby(named, key=lambda pair: pair[0])]
    for group in [*(group for group in groups if 2 < len(group) < len(rows)), rows]:
        yield from ((group[-1], group[:-1]), (group[0], group[1:]))


def _is_nameless(row: Row, sides: int) -> bool:
    """Whether its name is empty: the first `sides` cells, or else the last cell.

    A word elsewhere in it could be its name, unless it has enough numbers to prove a total.
    """
    has_words = any(cell != "" and not is_number(cell) for cell in row.cells)
    if set(row.cells[:sides] or row.cells[-1:]) != {""}:
        return False
    return not has_words or sum(map(is_number, row.cells)) >= TELLING


def sums_of_others(rows: list[Row], sides: int, across: bool, context: Context) -> set[int]:
    """The numbers of the rows that are totals. The first `sides` cells of a row name it.

    A row with a name is in question only where it would be planned along with its parts.
    """
    chosen = [context["item"], context.source("demand"), *(context["where"] or {}).values()]
    wanted = context.sources | set(map(key, chosen))
    found: set[int] = set()
    together = across and (context["repeated"] or (context.many and context["item"] is None))
    for row, others in _candidates(rows, sides):
        names, nameless = row_names(row, sides), _is_nameless(row, sides)
        if not (nameless or together) or wanted & set(map(key, names)):
            continue
        parts = [other.cells[sides:] for other in others if other.number not in found]
        if nameless and is_sum(row.cells[sides:], parts):
            found.add(row.number)
            if context.use("blank") != "drop" and row.filled < TELLING:
                context.note(f"Left out row {row.number} as a total: it is the sum of other rows.")
        elif is_sum(row.cells[sides:], parts, TELLING) and row.cells[sides:] not in parts:
            found.add(row.number)
            cause = f"Left out {' / '.join(names[:-1])!r} as a total: it is the sum of other rows."
            keep = Advice("item", effect="to the column of the items' names, if it is an item")
            context.note(cause, *([keep] if context.many else []))
    return found
