"""Whether the periods run across or down, where both the top and the side could name them."""

from ....errors import Advice
from ..context import Context, Row
from ..layout import Part, assumed
from ..parsing.headings import names_time
from ..parsing.numbers import as_text, is_number, key
from ..periods.evidence import evidence
from ..periods.labels import Evidence
from .period_row import Run, names_items
from .top import ROWS_ASSUMED, which_way

TELLING_RUN = 4  # fewer labels that merely count could as well be the codes of items
Sides = dict[int, list[str]]  # the texts of each column before the periods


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
    names_a_column = wanted & in_run or key(context["period"]) in beside_run
    return False if names_a_column and run.evidence < Evidence.CALENDAR else None


def _evidence_down(heads: list[str], sides: Sides, run: Run) -> Evidence:
    """Beside names that are all different, a date is a fact about an item, such as its launch.

    >>> layout("Name,Launch,W1,W2", "A,2023-01,4,3", "B,2023-02,5,1", many=True).across.value
    True
    """
    names_recur = len(set(sides[0])) < len(sides[0])
    axes = [j for j in sides if (j == 0 or names_recur) and not names_items(heads[j])]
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
    return not weak and (run.size >= TELLING_RUN or names_items(corner) or like_p1_p2)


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
        if context.many and len(sides) == 1 and not names_items(heads[0]):
            return ROWS_ASSUMED
        raise which_way(f"The headings {first!r} to {last!r} count up, and so may the rows.")
    across = run.evidence > down or run.evidence == down > Evidence.COUNTS
    if _is_plain_which_way(down, run, heads[0]):
        return Part(across)
    cause = f"{'Took' if across else 'Did not take'} {first!r} to {last!r} as the periods."
    other = Advice("across", not across, f"if each {'row' if across else 'column'} is a period")
    return assumed(across, cause, other)
