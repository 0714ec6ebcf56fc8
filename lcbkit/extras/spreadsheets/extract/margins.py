"""The labels beside and above a block of demand, such as years down and months across."""

from dataclasses import replace
from itertools import islice, pairwise, product

from ....errors import Advice, ask
from ..context import Context
from ..parsing.blocks import Block, cell_name
from ..parsing.languages import month_number
from ..parsing.numbers import as_texts
from ..periods.evidence import evidence
from ..periods.labels import Evidence, are_years, is_part
from ..periods.main import oldest_first
from ..periods.spelling import translated
from ..periods.ticks import Labels
from ..sources.text import SAMPLE


def shape(cells: Block) -> tuple[int, int]:
    return len(cells.rows), len(cells.columns)


def side_and_top(pair: list[Block], demand: Block | None) -> list[Block]:
    """The labels of the demand's rows, and then those of its columns."""
    height, width = shape(demand) if demand else (0, 0)
    for side, top in (pair, pair[::-1]):
        if (shape(side), shape(top)) == ((height, 1), (1, width)):
            return [side, top]
    cause = "Two sets of labels need a range for the demand, and one label for each row and column."
    raise ask(cause, Advice("period", effect="to fit it"), Advice("demand", effect="to fit them"))


def calendar(context: Context) -> tuple[list[tuple[int, int]], Labels]:
    """The block's places from 0, oldest first, and their labels, such as 2024-Jan."""
    side, top = (translated(as_texts(context.at(each.places()))) for each in context.margins)
    rows, columns = (oldest_first(texts, "", Context({})) for texts in (side, top))
    by_columns = are_years(top) or (context["across"] is False and not are_years(side))
    if by_columns:
        order, parts = [(i, j) for j, i in product(columns, rows)], [side[i] for i in rows]
    else:
        order, parts = list(product(rows, columns)), [top[j] for j in columns]
    names = [f"{top[j]}-{side[i]}" if by_columns else f"{side[i]}-{top[j]}" for i, j in order]
    # Where January follows December, the years are fiscal ones, and the labels are no dates.
    months = (int(part) if part.isdecimal() else month_number(part) for part in parts)
    is_fiscal = (12, 1) in pairwise(months)
    dated = are_years(top if by_columns else side) and all(map(is_part, parts)) and not is_fiscal
    texts = names if dated else [str(k) for k in range(len(names))]
    demand = context.ranges["demand"]

    def place(k: int) -> str:
        return f"Cell {cell_name(demand.rows[order[k][0]], demand.columns[order[k][1]])}"

    return order, Labels(names, place, "", texts)


def note_countdown(demand: Block, context: Context) -> None:
    """With no periods given, say so if the labels next to the demand have the newest first."""
    left, above = demand.columns[0] - 1, demand.rows[0] - 1
    sides = [replace(demand, columns=range(j, j + 1)) for j in (left, 1) if left]
    tops = [replace(demand, rows=range(i, i + 1)) for i in (above, 1) if above]
    for margin in sides + tops:
        texts = as_texts(context.at(islice(margin.places(), SAMPLE)))
        if margin.size < 2 or not (are_years(texts) or evidence(texts) > Evidence.COUNTS):
            continue
        if oldest_first(texts, "", Context({})) == list(reversed(range(len(texts)))):
            other = (tops if margin in sides else sides)[:1] if demand.turns else []
            both = sorted([margin, *other], key=lambda each: each in tops)
            cells = ",".join(map(str, both)) if other or not demand.turns else ...
            cause = f"The labels in {margin} count down, so the newest period is planned first."
            return context.note(cause, Advice("period", cells, "to plan the oldest first"))
