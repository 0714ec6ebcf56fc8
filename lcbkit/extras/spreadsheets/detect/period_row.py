"""Which row names the periods, if one does."""

import re
from typing import NamedTuple

from ..context import Context, Row
from ..keywords import ROLES
from ..parsing.dates import is_date, is_time
from ..parsing.headings import IDENTIFIER, ITEM, QUANTITY, SUMMARY, like_month, names_time
from ..parsing.numbers import Cell, as_text, as_texts, is_number, key
from ..periods.evidence import evidence
from ..periods.labels import Evidence, family
from ..periods.spelling import translated
from ..table import carried, mostly
from .top import TOP

BEFORE = 16  # periods that run across start within so many columns, after an item's attributes
LOOKED_UNDER = 3  # rows under a row of periods: enough to get past a row of units or of years
YEAR = re.compile(r"\D{0,8}(19|20)\d\d\D?|fy ?\d\d", re.IGNORECASE)


class Run(NamedTuple):
    """Names of periods, side by side in a row."""

    evidence: Evidence
    size: int
    span: slice
    bare: bool  # they are mere numbers, as a row of data is


def names_items(heading: Cell) -> bool:
    return bool(ITEM.fullmatch(key(heading)) or IDENTIFIER.fullmatch(key(heading)))


def _is_demand(name: Cell, context: Context) -> bool:
    return key(name) == key(context.source("demand")) or bool(QUANTITY.fullmatch(key(name)))


def is_corner(cell: Cell) -> bool:
    """Whether a row's first cell is one that only a header has.

    >>> [is_corner(cell) for cell in ("", "SKU", "Week", "Bolt")]
    [True, True, True, False]
    """
    return cell == "" or names_items(cell) or names_time(as_text(cell))


def _shortest_run(kind: str, start: int, cells: list[Cell]) -> int:
    """Two labels make a run. Two numbers in a row of data count by chance, so they need a corner.

    >>> _shortest_run("#", 1, ["SKU", "1", "2"]), _shortest_run("#", 1, ["Bolt", "1", "2"])
    (2, 3)
    """
    return 2 if kind != "#" or (start and is_corner(cells[0])) else 3


def _with_misspelt_months(texts: list[str], start: int, end: int) -> slice:
    """So that a misspelt month at either end is asked about, and not dropped.

    >>> _with_misspelt_months(["SKU", "Janury", "Feb", "Mar", "Note"], 2, 4)
    slice(1, 4, None)
    """
    while start > 1 and like_month(texts[start - 1]):
        start -= 1
    while end < len(texts) and like_month(texts[end]):
        end += 1
    return slice(start, end)


def _run_of(kind: str, members: list[int], texts: list[str], cells: list[Cell]) -> Run | None:
    """The labels at the places `members`, if they outnumber whatever stands between them."""
    start, end = members[0], members[-1] + 1
    between = sum(not SUMMARY.search(key(text)) for text in texts[start:end]) - len(members)
    if start >= BEFORE or len(members) < max(between + 1, _shortest_run(kind, start, cells)):
        return None
    span = slice(start, end)
    if kind == "date":
        span, shows = _with_misspelt_months(texts, start, end), Evidence.CALENDAR
    elif kind == "#":
        shows = Evidence.LIKELY if evidence(texts[span], texts[0]) else Evidence.NONE
    else:
        shows = evidence(texts[span])
    follows_data = any(map(is_number, cells[: span.start]))
    return Run(shows, len(members), span, kind == "#") if shows and not follows_data else None


def _run_in(cells: list[Cell]) -> Run | None:
    """The likeliest run of labels of one kind.

    >>> _run_in(["SKU", "Name", "Jan", "Feb", "Total"]).span
    slice(2, 4, None)
    """
    texts = as_texts(cells)
    places: dict[str, list[int]] = {}
    for j, text in enumerate(texts):
        if kind := "date" if is_time(text) else family(text):
            places.setdefault(kind, []).append(j)
    runs = (_run_of(kind, members, texts, cells) for kind, members in places.items())
    return max(filter(None, runs), key=lambda run: (run.evidence, run.size), default=None)


def are_year_cells(cells: list[Cell]) -> bool:
    """Whether the cells give the years of the months or weeks beside them.

    >>> are_year_cells(["2023", "", "FY24", "Total"])
    True
    """
    texts = [text for text in as_texts(cells) if text and not SUMMARY.search(key(text))]
    return bool(texts) and all(map(YEAR.fullmatch, texts))


def _are_headings(texts: list[str]) -> bool:
    """Whether the cells of a row are headings of columns, and no periods, years or title.

    >>> _are_headings(["Sales", "Price"]), _are_headings(["2024", "2025"])
    (True, False)
    """
    if "" in texts:
        return False
    if not any(map(family, texts)):
        return True
    return len(set(texts)) == len(texts) and not evidence(texts) and not are_year_cells([*texts])


def _run_abroad(cells: list[Cell], below: list[Row]) -> Run | None:
    """The run, once the headings over numbers are in English. None if that changes none.

    >>> head, *body = rows("Ürün,Ocak,Nisan", "A,4,3")
    >>> _run_abroad(head.cells, body).evidence.name
    'CALENDAR'
    """
    over_numbers = (j for j in range(len(cells)) if any(is_number(r.cells[j]) for r in below))
    heads = [as_text(cells[j]) for j in over_numbers]
    if any(QUANTITY.fullmatch(key(head)) for head in heads):  # no need to load other languages
        return None
    english = dict(zip(heads, translated(heads), strict=True))
    if all(head == word for head, word in english.items()):
        return None
    return _run_in([english.get(as_text(cell), cell) for cell in cells])


def _is_over_finer_periods(cells: list[Cell], lower: Run) -> bool:
    """Whether a row of periods only groups those of the `lower` run, in the row under it.

    Unless its labels repeat, a lower run of mere numbers is data, and so is any under dates.

    >>> upper, under = rows("Quarter,Q1,,Q2,", "Week,1,2,3,4")
    >>> _is_over_finer_periods(upper.cells, _run_in(under.cells))
    True
    """
    own = cells[lower.span]
    if len(set(carried(own))) < len(own):
        return True
    return not lower.bare and not is_date(as_text(own[0]))


def _has_a_known_name(heads: list[str], context: Context) -> bool:
    """Whether most cells are different words, and one of them names a column that we know.

    >>> [_has_a_known_name(heads, told()) for heads in (["t", "", "Qty"], ["Qty", "Qty", "Qty"])]
    [True, False]
    """
    words = {key(head) for head in heads if head and not is_number(head)}
    known = (_is_demand(word, context) or word in map(key, ROLES) for word in words)
    return 2 * len(words) > len(heads) and any(known)


def _is_under_headings(rows: list[Row], k: int, run: Run, context: Context) -> bool:
    """Whether the run in row k is a row of data that happens to count.

    >>> file = rows("Month,Sales,Price,Stock", "Jan,1,2,3")
    >>> _is_under_headings(file, 1, _run_in(file[1].cells), told())
    True
    """
    if not k or not any(map(is_number, rows[k].cells)):
        return False
    above = (as_texts(row.cells[run.span]) for row in rows[:k])
    if run.bare and any(_has_a_known_name(heads, context) for heads in above):
        return True
    return _are_headings(as_texts(rows[k - 1].cells[max(run.span.start, 1) : run.span.stop]))


def _is_data(cells: list[Cell]) -> bool:
    """Several numbers, where a title has one at most.

    >>> _is_data(["Jan", "4", "3"]), _is_data(["Year", "2023", "2024"])
    (True, False)
    """
    numbers = [cell for cell in cells if is_number(cell)]
    return len(numbers) > 1 and not are_year_cells(numbers)


def period_row(rows: list[Row], context: Context) -> tuple[int, Run] | None:
    """The place of the row that names periods over numbers, and its run, if there is one.

    >>> period_row(rows("Forecast,,", "SKU,Jan,Feb", "A,4,3"), told())[0]
    1
    """
    dates_run_down = mostly(is_time, [row.cells[0] for row in rows[1:]])
    for k, (_, cells) in enumerate(rows[: 1 if context["header"] else TOP]):
        run, below = _run_in(cells), rows[k + 1 :][:LOOKED_UNDER]
        if run and run.bare and _is_demand(cells[0], context) and not context["header"]:
            return None  # a demand that happens to count
        if not dates_run_down:
            run = _run_abroad(cells, below) or run
        if run and not context["across"] and _is_under_headings(rows, k, run, context):
            return None
        lower = _run_in(below[0].cells) if run and len(below) > 1 else None
        if lower and _is_over_finer_periods(cells, lower):
            k, run, below = k + 1, lower, rows[k + 2 :][:LOOKED_UNDER]
        if run and mostly(is_number, [cell for row in below for cell in row.cells[run.span]]):
            return k, run
        if _is_data(cells):
            break
    return None
