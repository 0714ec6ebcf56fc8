"""Whether the periods run across the columns, and which rows name them."""

import re
from typing import NamedTuple

from ....errors import Advice
from ..context import Context, Row
from ..dates import is_date, is_time
from ..layout import Lines, Part, assumed
from ..numbers import Cell, as_text, as_texts, is_blank, is_number, key
from ..periods import Evidence, evidence, family, translated
from ..table import Grid, carried, mostly
from ..words import IDENTIFIER, ITEM, QUANTITY, SUMMARY, is_total, like_month, names_time
from .top import ROWS_ASSUMED, TOP, Top, doubtful_header, which_way

BEFORE = 16  # periods that run across start within so many columns, after an item's attributes
LOOKED_UNDER = 3  # rows under a row of periods: enough to get past a row of units or of years
TELLING_RUN = 4  # fewer labels that merely count could as well be the codes of items
TELLING_NUMBERS = 5  # and fewer plain numbers could be a demand that happens to count
YEAR = re.compile(r"\D{0,8}(19|20)\d\d\D?|fy ?\d\d", re.IGNORECASE)

Sides = dict[int, list[str]]  # the texts of each column before the periods


class Run(NamedTuple):
    """Names of periods, side by side in a row."""

    evidence: Evidence
    size: int
    span: slice
    bare: bool  # they are mere numbers, as a row of data is


def _names_items(heading: Cell) -> bool:
    return bool(ITEM.fullmatch(key(heading)) or IDENTIFIER.fullmatch(key(heading)))


def _is_demand(name: Cell, context: Context) -> bool:
    return key(name) == key(context.source("demand")) or bool(QUANTITY.fullmatch(key(name)))


def _is_corner(cell: Cell) -> bool:
    """Whether a row's first cell is one that only a header has.

    >>> [_is_corner(cell) for cell in ("", "SKU", "Week", "Bolt")]
    [True, True, True, False]
    """
    return cell == "" or _names_items(cell) or names_time(as_text(cell))


def _shortest_run(kind: str, start: int, cells: list[Cell]) -> int:
    """Two labels make a run. Two numbers in a row of data count by chance, so they need a corner.

    >>> _shortest_run("#", 1, ["SKU", "1", "2"]), _shortest_run("#", 1, ["Bolt", "1", "2"])
    (2, 3)
    """
    if kind != "#" or (start and _is_corner(cells[0])):
        return 2
    return 3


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
    if start >= BEFORE or len(members) <= between:
        return None
    if len(members) < _shortest_run(kind, start, cells):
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


def _are_years(cells: list[Cell]) -> bool:
    """Whether the cells give the years of the months or weeks beside them.

    >>> _are_years(["2023", "", "FY24", "Total"])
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
    return len(set(texts)) == len(texts) and not evidence(texts) and not _are_years([*texts])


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


def _is_data_under_headings(rows: list[Row], k: int, run: Run) -> bool:
    """Whether the run in row k is a row of data that happens to count.

    >>> file = rows("Month,Sales,Price,Stock", "Jan,1,2,3")
    >>> _is_data_under_headings(file, 1, _run_in(file[1].cells))
    True
    """
    if not k or not any(map(is_number, rows[k].cells)):
        return False
    return _are_headings(as_texts(rows[k - 1].cells[max(run.span.start, 1) : run.span.stop]))


def _is_data(cells: list[Cell]) -> bool:
    """Several numbers, where a title has one at most.

    >>> _is_data(["Jan", "4", "3"]), _is_data(["Year", "2023", "2024"])
    (True, False)
    """
    numbers = [cell for cell in cells if is_number(cell)]
    return len(numbers) > 1 and not _are_years(numbers)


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
        lower = _run_in(below[0].cells) if run and len(below) > 1 else None
        if lower and _is_over_finer_periods(cells, lower):
            k, run, below = k + 1, lower, rows[k + 2 :][:LOOKED_UNDER]
        if run and mostly(is_number, [cell for row in below for cell in row.cells[run.span]]):
            if _is_data_under_headings(rows, k, run) and not context["across"]:
                return None
            return k, run
        if _is_data(cells):
            break
    return None


def _under_a_time(side: list[str], run: Run, down: Evidence) -> Evidence:
    """What the side shows under a corner such as "week", which may head it or the first row.

    >>> layout("Week,X1,X2", "1,4,3", "2,5,1", many=True).across.value
    False
    >>> layout("Week,1,2,3,4", "Bolt,4,3,0,7", "Nut,5,1,1,2", many=True).across.value
    True
    """
    if run.evidence == Evidence.COUNTS or (run.bare and run.size < TELLING_RUN):
        return max(down, Evidence.COUNTS)
    own, like_p1_p2 = evidence(side), run.evidence == Evidence.LIKELY and not run.bare
    if own > run.evidence or (own and like_p1_p2 and all(map(is_number, side))):
        return down
    return max(own, Evidence.COUNTS) if like_p1_p2 else own


def _way_by_names(heads: list[str], sides: Sides, run: Run, context: Context) -> bool | None:
    """Whether the periods run across, if the place of a name that is asked for settles that.

    >>> layout("t,1,2,3", "demand,4,3,7", "1,5,5,5").across.value
    True
    """
    demand = key(context.source("demand"))
    wanted = {demand, key(context["item"] or "demand")}
    in_run = {key(head) for head in heads[run.span]}
    beside_run = {key(head) for head in heads} - in_run
    if demand in beside_run or context["count_rows"]:
        return False
    if any(key(text) in wanted for texts in sides.values() for text in texts):
        return True
    if run.evidence < Evidence.CALENDAR and (
        wanted & in_run or key(context["period"]) in beside_run
    ):
        return False
    return None


def _evidence_down(heads: list[str], sides: Sides, run: Run) -> Evidence:
    """Beside names that are all different, a date is a fact about an item, such as its launch.

    >>> layout("Name,Launch,W1,W2", "A,2023-01,4,3", "B,2023-02,5,1", many=True).across.value
    True
    """
    names_recur = len(set(sides[0])) < len(sides[0])
    axes = [j for j in sides if (j == 0 or names_recur) and not _names_items(heads[j])]
    down = max((evidence(sides[j], heads[j]) for j in axes), default=Evidence.NONE)
    return _under_a_time(sides[0], run, down) if names_time(heads[0]) else down


def _is_plain_which_way(down: Evidence, run: Run, corner: str) -> bool:
    """One side has named periods and the other less, or it has enough labels and the other none.

    >>> layout("Name,X1,X2,X3,X4", "A,4,3,0,7", "B,5,1,1,2", many=True).across.basis
    'shown'
    >>> layout("Name,X1,X2", "A,4,3", "B,5,1", many=True).across.basis
    'assumed'
    """
    weak, strong = sorted((down, run.evidence))
    if weak == strong:
        return False
    if strong >= Evidence.NAMED:
        return True
    like_p1_p2 = strong == Evidence.LIKELY and not run.bare
    return not weak and (run.size >= TELLING_RUN or _names_items(corner) or like_p1_p2)


def direction(rows: list[Row], run: Run, context: Context) -> Part[bool] | None:
    """Weigh the first row's names of periods against the labels down the side."""
    heads, body = list(map(as_text, rows[0].cells)), rows[1:]
    sides = {j: [as_text(row.cells[j]) for row in body] for j in range(run.span.start)}
    if (across := _way_by_names(heads, sides, run, context)) is not None:
        return Part(across)
    if not sides:
        return Part(True) if run.evidence > Evidence.COUNTS or len(body) == 1 else None

    down, first, last = _evidence_down(heads, sides, run), heads[run.span][0], heads[run.span][-1]
    if down == run.evidence == Evidence.COUNTS and not all(map(is_number, sides[0])):
        if context.many and len(sides) == 1 and not _names_items(heads[0]):
            return ROWS_ASSUMED
        raise which_way(f"The headings {first!r} to {last!r} count up, and so may the rows.")
    across = run.evidence > down or run.evidence == down > Evidence.COUNTS
    if _is_plain_which_way(down, run, heads[0]):
        return Part(across)
    cause = f"{'Took' if across else 'Did not take'} {first!r} to {last!r} as the periods."
    return assumed(
        across,
        cause,
        Advice("across", not across, f"if each {'row' if across else 'column'} is a period"),
    )


def _gives_the_years(cells: list[Cell], span: slice) -> bool:
    """Whether a row under the periods has their years, and is no item that sells about 2,000.

    >>> [_gives_the_years(row.cells, slice(1, 3)) for row in rows("Year,2024,2024", "A,2024,1990")]
    [True, False]
    """
    return _are_years(cells[span]) and (cells[0] == "" or names_time(as_text(cells[0])))


def _goes_on_with_the_header(cells: list[Cell], above: list[Cell], span: slice) -> bool:
    """Whether a row under the periods names the columns before them, or gives units.

    >>> periods, names = rows(",Jan,Feb", "SKU,,")
    >>> _goes_on_with_the_header(names.cells, periods.cells, slice(1, 3))
    True
    """
    if any(map(is_number, cells[span])):
        return False
    side_is_unnamed = above[0] == "" or names_time(str(above[0]))
    return _is_corner(as_text(cells[0])) or (side_is_unnamed and set(cells[span]) == {""})


def top_across(
    rows: list[Row], k: int, run: Run, across: Part[bool], grid: Grid, context: Context
) -> Top:
    """Row k names the periods. Rows beside it may give their years, or name the other columns.

    >>> layout(",2023,2024", "SKU,Dec,Jan", "A,4,3").period.value
    (1, 2)
    """
    span, first, last = run.span, k, k
    period = [rows[k].number]
    if k and _are_years(above := rows[k - 1].cells[span]) and above[0] != "":
        first = k - 1
        period.insert(0, rows[first].number)
    for number, cells in rows[k + 1 : -1][:2]:  # one of years and one of names; the last is data
        if len(period) == 1 and _gives_the_years(cells, span):
            period.insert(0, number)
        elif not _goes_on_with_the_header(cells, rows[last].cells, span):
            break
        last += 1
    numbers = tuple(row.number for row in rows[first : last + 1])
    header = Part(numbers, "told" if context["header"] else "shown")
    could_be_data = run.bare and run.size < TELLING_NUMBERS and not _is_corner(rows[k].cells[0])
    if could_be_data and not context["header"]:
        header = doubtful_header(numbers)
    columns = zip(grid.columns[span], rows[k].cells[span], strict=True)
    quantity = tuple(j for j, head in columns if not is_total(head))
    return Top(numbers[0], header, across, tuple(period), quantity)


def _is_row_of(name: str, cells: list[Cell]) -> bool:
    return key(cells[0]) == name and mostly(is_number, cells[1:])


def _is_a_lone_series(wide: list[Row], rows: list[Row]) -> bool:
    """Whether the file's last row is its only one of several cells, and those are numbers.

    >>> layout("4,3,7").across.value
    True
    """
    cells = wide[0].cells
    return wide == rows[-1:] and sum(map(is_number, cells)) > 1 and not is_time(cells[0])


def _starts_with_a_header(wide: list[Row], context: Context) -> bool:
    """
    >>> _starts_with_a_header(rows("Name,Ramp,Peak", "A,4,3"), told())
    True
    """
    if context["header"] is not None:
        return bool(context["header"])
    top = wide[0].cells
    if len(wide) == 1 or _is_row_of(key(context.source("demand")), top):
        return False
    return not mostly(is_number, top[1:]) or (top[0] != "" and _is_corner(top[0]))


def _first_period(heads: list[Cell] | None, body: list[Row], context: Context) -> int:
    """The index of the first column that does not describe the items.

    >>> _first_period(None, rows("1001,Bolt,4,3", "1002,Nut,5,1"), told())
    2
    """
    asked = context.sources | set(map(key, str(context["item"]).split("+")))
    width = len(body[0].cells)

    def is_side(j: int) -> bool:
        cells = [row.cells[j] for row in body]
        if heads and (_names_items(heads[j]) or key(heads[j]) in asked):
            return True
        if heads and j == 0 and (heads[0] == "" or key(context["item"]) in map(as_text, cells)):
            return True
        return not (mostly(is_number, cells) or all(map(is_blank, cells)))

    start = next((j for j in range(min(BEFORE, width)) if not is_side(j)), 1)
    if start == 0 and len(body) > 1 and width > 2 and is_side(1):  # a code, and then a name
        start = next((j for j in range(2, width) if not is_side(j)), 1)
    return start


def unnamed_periods(rows: list[Row], grid: Grid, context: Context) -> Top | None:
    """Periods may run across with no names that show it: if told, or in a row of the demand.

    >>> layout("Phase,Ramp,Peak", "demand,4,3").quantity.value
    (2, 3)
    """
    wide = [row for row in rows[:TOP] if row.filled > 1]
    if not wide:
        return None
    has_the_demand = any(_is_row_of(key(context.source("demand")), row.cells) for row in wide)
    if not (context["across"] or has_the_demand or _is_a_lone_series(wide, rows)):
        return None
    (number, top), titled = wide[0], _starts_with_a_header(wide, context)
    body = wide[1:] if titled and wide[1:] else wide
    start = _first_period(top if titled else None, body, context)
    columns = zip(grid.columns[start:], top[start:], strict=True)
    quantity = tuple(j for j, head in columns if not is_total(head))
    numbers: Lines = (number,) if titled else ()
    header = Part(numbers, "shown" if context["header"] is None else "told")
    across = Part(True, "told" if context["across"] else "shown")
    return Top(number, header, across, numbers, quantity, unnamed=True)
