"""The labels beside and above a block of demand, such as years down and months across."""

from dataclasses import replace
from itertools import islice, pairwise, product

from ....errors import Advice, ask
from ..context import Context
from ..parsing.blocks import Block, Place, cell_name
from ..parsing.languages import month_number
from ..parsing.numbers import as_texts
from ..periods.evidence import evidence
from ..periods.labels import Evidence, are_years, is_part
from ..periods.main import not_periods, oldest_first
from ..periods.spelling import translated
from ..periods.ticks import Labels
from ..sources.text import SAMPLE


def side_and_top(pair: list[Block], demand: Block | None) -> list[Block]:
    """The labels of the demand's rows, and then those of its columns."""
    height, width = demand.shape if demand else (0, 0)
    for side, top in (pair, pair[::-1]):
        if (side.shape, top.shape) == ((height, 1), (1, width)):
            return [side, top]
    cause = "Two sets of labels need a range for the demand, and one label for each row and column."
    raise ask(cause, Advice("period", effect="to fit it"), Advice("demand", effect="to fit them"))


def _in_order(margin: Block, context: Context) -> dict[int, str]:
    """Its labels by their places, oldest first. One such as "Total" is left out."""
    texts = translated(as_texts(context.at(margin.places())))
    kept = {k: texts[k] for k in oldest_first(texts)}
    if strays := [text for k, text in enumerate(texts) if k not in kept]:
        context.note(not_periods(strays))
    return kept


def calendar(context: Context) -> tuple[list[Place], Labels]:
    """The block's places from 0, oldest first, and their labels, such as 2024-Jan."""
    side, top = (_in_order(margin, context) for margin in context.margins)
    years_down, years_across = are_years(side.values()), are_years(top.values())
    if years_across or (context["across"] is False and not years_down):
        order = [(i, j) for j, i in product(top, side)]
        names, parts, has_years = [f"{top[j]}-{side[i]}" for i, j in order], side, years_across
    else:
        order = list(product(side, top))
        names, parts, has_years = [f"{side[i]}-{top[j]}" for i, j in order], top, years_down
    # Where January follows December, the years are fiscal ones, and the labels are no dates.
    months = (int(part) if part.isdecimal() else month_number(part) for part in parts.values())
    is_fiscal = (12, 1) in pairwise(months)
    dated = has_years and all(map(is_part, parts.values())) and not is_fiscal
    texts = names if dated else [str(k) for k in range(len(names))]
    demand = context.ranges["demand"]

    def place(k: int) -> str:
        return f"Cell {cell_name(demand.rows[order[k][0]], demand.columns[order[k][1]])}"

    return order, Labels(names, place, "", texts)


def note_countdown(demand: Block, context: Context) -> None:
    """With no periods given, say so if the labels next to the demand have the newest first."""
    left, above = demand.columns[0] - 1, demand.rows[0] - 1
    # Labels stand right beside the demand, or else at the edge of the sheet.
    sides = [replace(demand, columns=range(j, j + 1)) for j in (left, 1) if left]
    tops = [replace(demand, rows=range(i, i + 1)) for i in (above, 1) if above]
    for margin in sides + tops:
        texts = as_texts(context.at(islice(margin.places(), SAMPLE)))
        if margin.size < 2 or not (are_years(texts) or evidence(texts) > Evidence.COUNTS):
            continue
        if oldest_first(texts) == list(reversed(range(len(texts)))):
            labels: object = str(margin)
            if demand.turns:  # it needs labels on both sides, or else the user must find them
                pair = [margin, *tops[:1]] if margin in sides else [*sides[:1], margin]
                labels = ",".join(map(str, pair)) if len(pair) == 2 else ...
            cause = f"The labels in {margin} count down, so the newest period is planned first."
            return context.note(cause, Advice("period", labels, "to plan the oldest first"))
