"""An explorer of the ways to group intervals into blocks."""

from functools import cache

import ipywidgets as widgets
from matplotlib.axes import Axes

from ....algorithms.scope import require, require_within
from ....base.text import count, number
from ....explorers.lessons import Lesson, batch_size_slider
from ....figures.scoreboard import Board, rounded
from ....figures.style import Sheet, text_width
from ....instance import Instance
from ....solving import solve
from ..figures.phases import draw_phases
from ..groupings import GROUPINGS, grouped, value, variables


def groupings(instance: Instance, largest: int = 8) -> Lesson:
    """Choose which intervals share a block, and see each LP's size and value as C changes."""
    require(instance, "groupings")
    require_within(instance.n, 12, "periods")

    @cache
    def scores(C: float) -> tuple[Instance, float, dict, dict]:
        now = instance.replace(batch_size=C)
        blocks = {name: grouped(now, by) for by, name in GROUPINGS.items()}
        return now, solve(now).cost, blocks, {name: value(now, blocks[name]) for name in blocks}

    def draw(
        axes: list[Axes], by: str, now: Instance, optimum: float, blocks: dict, values: dict
    ) -> str:
        draw_phases(now, by, axes[0])
        name = GROUPINGS[by]
        sizes = {each: variables(blocks[each], with_w=each == "LP″") for each in blocks}
        texts = {each: rounded(values[each], optimum) for each in values}
        widest = max(text_width(text, bold=True) for text in (*texts.values(), "000"))
        board, best = Board(axes[1], widest, marked=name, top=0), rounded(optimum, optimum)
        board.counts("Blocks", {each: len(blocks[each]) for each in blocks}, 21)
        board.counts("Variables (LP″ has w in place of z)", sizes, 21)
        board.heading(f"Value, against the optimum {best}")
        board.objectives(values, optimum, 21)
        board.finish()
        verdict = "is the optimum" if texts[name] == best else f"falls short of the optimum, {best}"
        return (
            f"With C = {number(now.C)}, this LP has {count(len(blocks[name]), 'block')} and "
            f"{sizes[name]} variables. Its value is {texts[name]}, which {verdict}."
        )

    look = {"style": {"button_width": "auto"}, "layout": {"flex": "0 1 auto"}}
    choice = widgets.ToggleButtons(options=[*GROUPINGS], description="Group by", **look)
    paper = Sheet(860, 420, (56, 74, 310, 310), (480, 8, 372, 404))
    sliders = [choice, batch_size_slider(instance, largest)]
    return Lesson(paper, sliders, draw, solve=lambda by, C: (by, *scores(C)))
