"""Explorers of the proof: the cost-to-go, and the exchange lemma."""

from itertools import pairwise

from matplotlib.axes import Axes

from ....algorithms.scope import require_within
from ....base.text import number
from ....explorers.lessons import Lesson, slider
from ....explorers.steppers import Stepper
from ....figures.style import Sheet
from ..exchange import Exchange, exchange
from ..figures.tiling import draw_exchange, draw_tiling
from ..tiling import Line


def tilings(line: Line, p: int = 0) -> Lesson:
    """Click a point of H, and see a best tiling from there, which costs H."""
    require_within(line.D[-1], 30, "units of demand")

    def draw(axes: list[Axes], p: int) -> str:
        draw_tiling(axes, line, p)
        costs = [number(float(line.c(tile.period, tile.size))) for tile in line.tiling(p)]
        total = number(float(line.H(p)))
        if len(costs) > 1:
            total = f"{' + '.join(costs)} = {total}"
        return f"{_which(line.available(p))} available at position {p}, and H({p}) = {total}."

    paper = Sheet(860, 360, (90, 34, 746, 130), (90, 206, 746, 140))
    position = slider("Position p", p, 0, line.D[-1])
    return Lesson(paper, [position], draw, 0, position=lambda p: {0: p})


def _which(periods: range) -> str:
    if len(periods) > 1:
        return f"Periods {periods[0]} to {periods[-1]} are"
    return f"Only period {periods[0]} is" if periods else "No period is"


def step_exchange(line: Line, p: int, q: int, period: int) -> Stepper:
    """The exchange lemma, cut by cut. The spare at q is made in `period`."""
    require_within(line.D[-1], 30, "units of demand")
    states, s = exchange(line, p, q, period), (q - p) % line.C
    frames = [(states[0], False)]
    captions = [
        f"A best tiling from p = {p}, and a spare batch of {line.C - s} at q = {q}. The aim: "
        f"a tiling from {p + s} and a full spare, at no more than {number(float(states[0].cost))}."
    ]
    for before, after in pairwise(states):
        frames += [(before, True), (after, False)]
        saved = number(float(before.cost - after.cost))
        rest = (
            f"The spare is full, and the other batches stay: they tile the line from {p + s}."
            if after.move == "done"
            else f"The spare is still {line.C - after.spare.size} short, so the next batch is cut."
        )
        captions += [_why(line, before), f"That saves {saved}, and can never cost more. {rest}"]

    def draw(axes: list[Axes], k: int) -> None:
        draw_exchange(axes[0], line, *frames[k])

    paper = Sheet(860, 330, (100, 34, 740, 290))
    return Stepper(paper, captions, draw)


def _why(line: Line, state: Exchange) -> str:
    i, j = state.old[0].period, state.spare.period
    rates = f"A unit costs {number(float(line.e[i - 1]))} in the first old batch, and "
    rates += f"{number(float(line.e[j - 1]))} in the spare."
    if not state.moved:
        way = "swaps places with the spare" if state.move == "swap" else "moves along"
        return f"{rates} So that batch, which is full already, stays whole, and {way}."
    action = {
        "merge": "That batch fits into the spare: the two become one, where units are cheaper.",
        "fill spare": f"So cut {state.moved} off that batch, and fill the spare with it.",
        "fill first": f"So cut {state.moved} off the spare, and fill that batch with it.",
        "swap": f"So cut {state.moved} off the spare to fill that batch, and swap the two.",
    }
    return f"{rates} {action[state.move]}"
