"""Explorers of the LPs' own points: mixing two of them, and fixing the path."""

from itertools import pairwise
from typing import Any

import ipywidgets as widgets
import numpy as np
from matplotlib.axes import Axes

from ....algorithms.scope import require, require_within
from ....base.text import count, number
from ....explorers.lessons import Lesson, slider
from ....figures.blocks import draw_matrix
from ....figures.dag import draw_flow
from ....figures.plan import draw_batches
from ....figures.style import Sheet
from ....formulations.build import formulate
from ....instance import Instance
from ..figures.proof import draw_slacks, draw_stops
from ..maps import Point, slacks, split


def mix_points(start: Point, end: Point, share: float = 0.5) -> Lesson:
    """Slide from one point of LP′ to another, and see whether each splits into a point of LP."""
    require_within(start.instance.n, 3, "periods")

    def draw(axes: list[Axes], share: float) -> str:
        point = start.mixed(end, share)
        pieces = split(point)
        draw_flow(point.instance.n, point.z, ax=axes[0])
        rows = slacks(pieces.point)
        draw_slacks(rows, "LP, after the split", ax=axes[1])
        lowest = number(round(pieces.multipliers[["λ", "μ"]].min(axis=None), 3)).replace("-", "−")
        return (
            f"This point is {'' if point.feasible else 'not '}feasible in LP′, and costs "
            f"{number(round(point.cost, 6))}. Its lowest multiplier is {lowest}, "
            f"and its split is {'' if rows['holds'].all() else 'not '}feasible in LP."
        )

    paper = Sheet(860, 340, (8, 36, 290, 210), (510, 36, 210, 296))
    return Lesson(paper, [slider("Share", share, 0, 1, 0.125)], draw)


def switch_blocks(instance: Instance) -> Lesson:
    """Click the path's nodes, and see which blocks of LP it switches on and what they then make."""
    require(instance, "switch_blocks")
    require_within(n := instance.n, 12, "periods")

    def solve(*stops: bool) -> tuple[list[tuple[int, int]], Any, float]:
        arcs = list(pairwise([0, *(t for t, stop in enumerate(stops, 1) if stop), n]))
        model: Any = formulate(instance, "lp", printed=True)
        model.constraints += [model.z(*arc) == 1 for arc in arcs]
        return arcs, model, model.solve()

    def draw(axes: list[Axes], arcs: list[tuple[int, int]], model: Any, cost: float) -> str:
        on = [model.block(i + 1, beta=j).block for i, j in arcs]
        draw_stops(axes[0], n, model.flow)
        draw_batches(axes[1], instance, np.round(np.asarray(model.x.value), 6), title="Production")
        draw_matrix(model.pattern, "Original LP", on, ax=axes[2])
        return (
            f"This path switches on {count(len(on), 'block')} of {len(model.blocks)}, framed in "
            f"the matrix. With its z held at 1, LP costs {number(round(cost, 6))}."
        )

    stops = [widgets.Checkbox(t == 1) for t in range(1, n)]
    paper = Sheet(860, 380, (40, 36, 360, 170), (40, 240, 360, 120), (440, 36, 410, 338))
    return Lesson(paper, stops, draw, 0, solve, node=lambda t: {t - 1: not stops[t - 1].value})
