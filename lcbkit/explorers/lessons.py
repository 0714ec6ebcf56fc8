"""Small explorers for the course: choose an interval or a class, and see it."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import ExitStack
from functools import partial
from typing import Any

import ipywidgets as widgets
import numpy as np
from matplotlib.axes import Axes

from ..algorithms.dag import interval_plan, regeneration_dag
from ..algorithms.scope import require, require_within
from ..base.quantities import check_interval
from ..base.text import count, digits, number
from ..errors import SolveError
from ..figures.blocks import draw_matrix, draw_rows, draw_triangle
from ..figures.dag import ALL_ARCS, SOME_ARCS, draw_path
from ..figures.overview import stacked
from ..figures.plan import draw_batches, draw_stock
from ..figures.style import Sheet
from ..formulations.block_model import BlockModel
from ..formulations.build import formulate, interval_lp
from ..formulations.intervals import classes
from ..formulations.sizes import size
from ..formulations.typesetting import inequalities, typeset
from ..instance import Instance
from .canvas import Canvas
from .jobs import Changes, Overtaken, in_turn
from .panel import Panel, row

NewValues = Mapping[int, object]  # by their places


class Lesson(Panel):
    """A picture of some values: `draw(axes, *values)` draws it, and returns the caption.

    `sliders` hold the values, and the first `shown` of them are on show. The others are set by
    touch: each of `touches` takes the rest of its action, and returns the new values.
    What is slow belongs in `solve(*values)`. It runs out of turn, and `draw` gets what it returns.
    """

    def __init__(
        self,
        paper: Sheet,
        sliders: list[widgets.Widget],
        draw: Callable[..., str],
        shown: int | None = None,
        solve: Callable[..., Sequence[Any]] = lambda *values: values,
        **touches: Callable[..., NewValues],
    ) -> None:
        self.sliders, self.unseen, self._draw = sliders, sliders, draw
        self.shown, self.touches, self._solve, self._changes = shown, touches, solve, Changes()
        actions = {kind: partial(self._touch, touch) for kind, touch in touches.items()}
        controls = [row(*sliders[:shown])] if sliders[:shown] else []
        super().__init__(controls, [Canvas(paper, **actions)])
        for slider in sliders:
            slider.observe(lambda _: self._show_changes(), "value")
        self._show()

    @property
    def values(self) -> list[Any]:
        return [slider.value for slider in self.sliders]

    def _touch(self, touch: Callable[..., NewValues], *details: float) -> None:
        self.set(touch(*details))

    @in_turn
    def set(self, values: NewValues) -> None:
        """Change several values, and draw once."""
        before = self.revision
        with ExitStack() as together:
            for place, value in values.items():
                together.enter_context(self.sliders[place].hold_trait_notifications())
                self.sliders[place].value = value
        if self.revision == before:  # a bar that is let go keeps its value, and frees the scales
            self._show()

    @in_turn
    def _show_changes(self) -> None:
        if self._drawn != self.values:
            self._show()

    @in_turn
    def _show(self) -> None:
        self._changes.start()
        self._drawn = values = self.values
        try:
            found = self._changes.attempt(lambda _: self._solve(*values), progress=lambda _: None)
        except Overtaken:
            return
        except (SolveError, KeyboardInterrupt) as error:
            self.sentence.say(f"The picture is from before your change. {error}", error=True)
            raise
        self._paint(lambda axes: self._draw(axes, *found))
        self.give_observers_the_turn()


class Editor(Lesson):
    """A lesson that changes its instance: `make(*values)` gives the one on show."""

    make: Callable[..., Instance]

    @property
    def instance(self) -> Instance:
        return self.make(*self.values)


def slider(name: str, value: float, low: float, high: float, step: float = 1) -> widgets.Widget:
    """For whole numbers, unless the step is a float. It shows as many decimals as that has."""
    look = {"min": low, "max": high, "description": name, "layout": {"flex": "1 1 270px"}}
    if isinstance(step, int):
        return widgets.IntSlider(value, **look)
    decimals = len(digits(step).partition(".")[2])
    return widgets.FloatSlider(value, step=step, readout_format=f".{decimals}f", **look)


def _interval_sliders(n: int, alpha: int, beta: int) -> list[widgets.Widget]:
    """Either end pushes the other, so that α ≤ β."""
    check_interval(alpha, beta, n)
    first, last = slider("Start α", alpha, 1, n), slider("End β", beta, 1, n)
    first.observe(lambda event: setattr(last, "value", max(last.value, event.new)), "value")
    last.observe(lambda event: setattr(first, "value", min(first.value, event.new)), "value")
    return [first, last]


def batch_size_slider(instance: Instance, largest: int) -> widgets.Widget:
    C, step = instance.C, 1 / instance.units.scale
    if C % 1:
        return slider("Batch size C", C, step, 2 * C, step)
    return slider("Batch size C", int(C), 1, max(largest, int(C)))


def _ends(i: int, j: int) -> dict[int, int]:
    return {0: i + 1, 1: j}


def pick_arc(instance: Instance, alpha: int = 1, beta: int = 1) -> Lesson:
    """An arc of the DAG, and the best plan for its interval alone."""
    require(instance, "pick_arc")
    n = instance.n
    dag = regeneration_dag(instance) if n <= SOME_ARCS else None

    def draw(axes: list[Axes], alpha: int, beta: int) -> str:
        plan = interval_plan(instance, alpha, beta)
        before, after = [0] * (alpha - 1), [0] * (n - beta)
        arc = alpha - 1, beta
        draw_path(axes[0], n, {arc: plan.cost}, "Click an arc", dag, arc)
        draw_batches(axes[1], instance, [*before, *plan.production, *after])
        draw_stock(axes[2], instance, [*before, *plan.stock, *after], interval=(alpha, beta))
        full = count(plan.full_batches.sum(), "full batch", "full batches")
        text = (
            f"Arc ({alpha - 1}, {beta}) is the interval [{alpha}, {beta}]. It needs "
            f"{number(plan.production.sum())}: {full} and a remainder of "
            f"{number(plan.remainders.sum())}. Its best plan costs φ = {number(plan.cost)}."
        )
        if len(plan.intervals) > 1:
            text += " Its stock touches zero inside, so shorter arcs do as well."
        return text

    shown = 0 if n <= ALL_ARCS else 2  # a longer horizon draws only some of its arcs
    return Lesson(stacked(860, 400), _interval_sliders(n, alpha, beta), draw, shown, arc=_ends)


def interval_lps(instance: Instance, alpha: int = 1, beta: int = 1) -> Lesson:
    """LP_{αβ} with the instance's numbers, its matrix, and its solution."""
    require(instance, "interval_lps")
    require_within(instance.n, 6, "periods")
    dag = regeneration_dag(instance)

    def solve(alpha: int, beta: int) -> tuple[int, int, BlockModel, float]:
        model = interval_lp(instance, alpha, beta, printed=True)
        return alpha, beta, model, model.solve()

    def draw(axes: list[Axes], alpha: int, beta: int, model: BlockModel, cost: float) -> str:
        variables = model.block(alpha, beta=beta)
        block = variables.block
        title = f"LP for [{alpha}, {beta}], with r = {number(block.remainder)}"
        arc, tips = (alpha - 1, beta), inequalities(model.pattern, coupled=False)
        draw_path(axes[0], instance.n, {arc: cost}, "Click an arc", dag, arc)
        draw_rows(axes[1], typeset(instance, block, coupled=False), title)
        draw_matrix(model.pattern.without_flow(), "Its matrix", ax=axes[2], tips=tips)
        y, eps = (
            ", ".join(number(np.asarray(v.value).item()) for v in vs.values())
            for vs in (variables.y, variables.eps)
        )
        return (
            f"Simplex finds y = ({y}) and ε = ({eps}). The objective is {number(cost + model.K)}; "
            f"less this interval's share of K, which is {number(model.K)}, "
            f"it is φ\u00a0=\u00a0{number(cost)}."
        )

    paper = Sheet(860, 440, (480, 34, 370, 120), (16, 34, 450, 400), (560, 190, 246, 246))
    return Lesson(paper, _interval_sliders(instance.n, alpha, beta), draw, 0, solve, arc=_ends)


def remainders(instance: Instance, largest: int = 16) -> Lesson:
    """The triangle of intervals as C changes, with one class marked in it and in LP′."""
    require_within(instance.n, 16, "periods")
    # The classes are those of the plain problem. Demand within a lead time needs the backlog.
    lead_time = instance.lead_time if instance.backlog_cost is None else 0
    instance = instance.replace(backlog_cost=None, max_batches=None, lead_time=lead_time)

    def make(C: float, *_: int) -> Instance:
        return instance.replace(batch_size=C)

    def draw(axes: list[Axes], C: float, alpha: int, beta: int) -> str:
        resized = make(C)
        blocks = classes(resized)
        mine = next(b for b in blocks if b.alpha == alpha and beta in b.ends)
        draw_triangle(resized, mine, ax=axes[0])
        model: Any = formulate(resized, "lp_prime", printed=True)
        intervals, lp = sum(len(b.ends) for b in blocks), size(resized, "lp")
        frame, variables = (lp.constraints, lp.variables), len(model.pattern.kinds)
        draw_matrix(model.pattern, "A block for each class", [mine], frame, ax=axes[1])
        if len(blocks) == intervals:
            apart = count(intervals, "class", "classes")
            return f"With C = {number(C)}, there are {apart} of one interval, so nothing is saved."
        return (
            f"With C = {number(C)}, the {intervals} intervals fall into "
            f"{count(len(blocks), 'class', 'classes')}, so LP′ has {variables:,} "
            f"variables in place of {lp.variables:,}. "
            f"[{alpha}, {beta}] shares its class with {count(len(mine.ends) - 1, 'other')}."
        )

    alpha, _, ends = max(classes(instance), key=lambda block: len(block.ends))  # one that merges
    interval = _interval_sliders(instance.n, alpha, ends[0])
    sliders = [batch_size_slider(instance, largest), *interval]
    paper = Sheet(860, 400, (56, 74, 320, 320), (430, 30, 420, 364))
    lesson = Editor(paper, sliders, draw, 1, cell=lambda alpha, beta: {1: alpha, 2: beta})
    lesson.make = make
    return lesson
