"""Small explorers for the course: choose an interval or a class, and see it."""

from collections.abc import Callable

import ipywidgets as widgets
import numpy as np
from matplotlib.axes import Axes

from ..algorithms.dag import interval_plan
from ..base.quantities import check_interval
from ..base.text import count, number
from ..figures.blocks import draw_matrix, draw_rows, draw_triangle
from ..figures.charts import draw_bars
from ..figures.dag import draw_path
from ..figures.overview import stacked
from ..figures.plan import draw_batches, draw_stock
from ..figures.style import Sheet
from ..formulations.build import interval_lp
from ..formulations.intervals import classes
from ..formulations.sizes import size
from ..formulations.typesetting import typeset
from ..instance import Instance
from .panel import Canvas, Panel, require_small, row, sheet


class Lesson(Panel):
    """Sliders, and `draw(axes, *their values)`, which returns the caption."""

    def __init__(
        self, paper: Sheet, sliders: list[widgets.Widget], draw: Callable[..., str]
    ) -> None:
        self.sliders, self._draw = sliders, draw
        super().__init__([row(*sliders, flex_flow="row wrap")], [Canvas(paper)])
        for slider in sliders:
            slider.observe(self._show, "value")
        self._show()

    def _show(self, _: object = None) -> None:
        with self.canvases[0].drawing() as axes:
            self.sentence.say(self._draw(axes, *(slider.value for slider in self.sliders)))


def slider(name: str, value: int, low: int, high: int) -> widgets.IntSlider:
    return widgets.IntSlider(value, low, high, description=name, layout={"flex": "1 1 270px"})


def _interval_sliders(n: int, alpha: int, beta: int) -> list[widgets.Widget]:
    """Either end pushes the other, so that α ≤ β."""
    check_interval(alpha, beta, n)
    first, last = slider("Start α", alpha, 1, n), slider("End β", beta, 1, n)
    first.observe(lambda event: setattr(last, "value", max(last.value, event.new)), "value")
    last.observe(lambda event: setattr(first, "value", min(first.value, event.new)), "value")
    return [first, last]


def pick_arc(instance: Instance, alpha: int = 1, beta: int = 1) -> Lesson:
    """An arc of the DAG, and the best plan for its interval alone."""
    n = instance.n

    def draw(axes: list[Axes], alpha: int, beta: int) -> str:
        plan = interval_plan(instance, alpha, beta)
        before, after = [0] * (alpha - 1), [0] * (n - beta)
        draw_path(axes[0], n, {(alpha - 1, beta): plan.cost}, "One arc")
        draw_batches(axes[1], instance, [*before, *plan.production, *after])
        draw_stock(axes[2], instance, [*before, *plan.stock, *after], interval=(alpha, beta))
        full, rest = (
            count(plan.full_batches.sum(), "full batch", "full batches"),
            plan.remainders.sum(),
        )
        pieces = " Its stock touches zero inside, so shorter arcs do as well." * (
            len(plan.intervals) > 1
        )
        return (
            f"Arc ({alpha - 1}, {beta}) is the interval [{alpha}, {beta}]. It needs "
            f"{number(plan.production.sum())}: {full} and a remainder of {number(rest)}. "
            f"Its best plan costs φ = {number(plan.cost)}.{pieces}"
        )

    return Lesson(stacked(860, 400), _interval_sliders(n, alpha, beta), draw)


def interval_lps(instance: Instance, alpha: int = 1, beta: int = 1) -> Lesson:
    """LP_{αβ} with the instance's numbers, its matrix, and its solution."""
    require_small(instance.n, 6, "periods")

    def draw(axes: list[Axes], alpha: int, beta: int) -> str:
        model = interval_lp(instance, alpha, beta, printed=True)
        cost, variables = model.solve(), model.block(alpha, beta=beta)
        block = variables.block
        title = f"LP for [{alpha}, {beta}], with r = {number(block.remainder)}"
        draw_rows(axes[0], typeset(instance, block, coupled=False), title)
        draw_matrix(model.pattern.without_flow(), "Its matrix", ax=axes[1])
        y, eps = (
            ", ".join(number(np.asarray(v.value).item()) for v in vs.values())
            for vs in (variables.y, variables.eps)
        )
        return (
            f"Simplex finds y = ({y}) and ε = ({eps}). The objective is {number(cost + model.K)}; "
            f"less this interval's share of K, {number(model.K)}, "
            f"it is φ\u00a0=\u00a0{number(cost)}."
        )

    paper = sheet(860, 370, (16, 34, 470, 330), (530, 34, 320, 320))
    return Lesson(paper, _interval_sliders(instance.n, alpha, beta), draw)


def remainders(instance: Instance, largest: int = 16) -> Lesson:
    """The triangle of intervals as C changes, with the class of one interval marked."""
    require_small(instance.n, 16, "periods")

    def draw(axes: list[Axes], C: int, alpha: int, beta: int) -> str:
        resized = instance.replace(batch_size=C)
        blocks = classes(resized)
        mine = next(b for b in blocks if b.alpha == alpha and beta in b.ends)
        draw_triangle(resized, mine, ax=axes[0])
        intervals, names = sum(len(b.ends) for b in blocks), ("lp", "lp_prime")
        draw_bars(axes[1], dict(zip(names, (intervals, len(blocks)), strict=True)), "Blocks")
        draw_bars(axes[2], {name: size(resized, name).variables for name in names}, "Variables")
        return (
            f"With C = {C}, the {intervals} intervals fall into "
            f"{count(len(blocks), 'class', 'classes')}. "
            f"[{alpha}, {beta}] shares its class with {count(len(mine.ends) - 1, 'other')}."
        )

    C = max(1, round(instance.batch_size))
    sliders = [slider("Batch size C", C, 1, max(largest, C)), *_interval_sliders(instance.n, 1, 1)]
    paper = sheet(860, 400, (56, 74, 320, 320), (490, 100, 350, 64), (490, 230, 350, 64))
    return Lesson(paper, sliders, draw)
