"""Cuts: the ray that finds a facet, and a cutting-plane loop one round at a time."""

import math
from collections.abc import Sequence
from itertools import product

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from ....algorithms.scope import require_within
from ....base.quantities import Array
from ....base.text import count, number
from ....explorers.lessons import Lesson, slider
from ....explorers.steppers import Stepper
from ....figures.charts import draw_lines
from ....figures.plan import draw_point
from ....figures.style import Sheet, mark
from ....instance import Instance
from ....solving import solve
from ..facet_cuts import facet_on_ray
from ..figures.polyhedra import draw_cut, draw_exit, draw_ray, two_demands
from ..hull import facets
from ..inequality import Inequality
from ..polyhedron import Polyhedron

Y_STEP = 0.25


def shoot_ray(instance: Instance) -> Lesson:
    """Two periods: move a point, and see the facet through which a ray to it leaves P."""
    first, second = two_demands(instance, "shoot_ray")
    require_within(batches := math.ceil(second / instance.C), 4, "batches in period 2")
    P, known, total = Polyhedron.of(instance), facets(instance), first + second
    x_step = second / 10
    xs = np.round(first + x_step * np.arange(-1, 12), 9).tolist()
    ys = np.arange(0, batches + 2 * Y_STEP, Y_STEP).tolist()
    # Irrational, so that no ray meets a corner. There are so many batches y₁ that they never bind.
    start, y1 = (first + second / math.sqrt(2), batches + 2 / math.pi), total / instance.C + 3

    def point(x1: float, y2: float) -> tuple[Array, Array]:
        return np.array([x1, total - x1]), np.array([y1, y2])

    def shoot(*place: float) -> tuple[float, float, Inequality | None]:
        x1, y2 = np.round(place, 9).tolist()
        return x1, y2, facet_on_ray(P, point(*start), point(x1, y2), np.random.default_rng(0))

    def draw(axes: list[Axes], x1: float, y2: float, cut: Inequality | None) -> str:
        (ax,) = axes
        ax.set(xlim=(xs[0] - x_step / 2, xs[-1] + x_step / 2), ylim=(-Y_STEP / 2, batches + 1.15))
        draw_ray(ax, instance, known, start, (x1, y2))
        for (j, y), (i, x) in product(reversed([*enumerate(ys)]), enumerate(xs)):
            corners = (x - x_step / 2, y - Y_STEP / 2, x + x_step / 2, y + Y_STEP / 2)
            tip, here = f"x₁ = {number(x)}, y₂ = {number(y)}", (x, y) == (x1, y2)
            mark(ax, "box", corners, tip, action=("place", i, j), pressed=here, row=j)
        if cut is None:
            return "The ray reaches the point without leaving P. There is nothing to cut off."
        slack, short = -cut.violation(*point(*start)), cut.violation(*point(x1, y2))
        share = slack / (slack + short)
        draw_exit(ax, cut, (start[0] + share * (x1 - start[0]), start[1] + share * (y2 - start[1])))
        return (
            f"The ray leaves P after {share:.0%} of the way, through this {cut.kind} facet: "
            f"{cut!r}. The point breaks it by {number(round(short, 3))}."
        )

    across = slider("Point x₁", xs[2], xs[0], xs[-1], round(x_step, 9))
    sliders = [across, slider("Point y₂", ys[-4], 0, ys[-1], Y_STEP)]
    paper = Sheet(860, 380, (60, 36, 600, 294))
    return Lesson(paper, sliders, draw, solve=shoot, place=lambda i, j: {0: xs[i], 1: ys[j]})


def step_cuts(
    instance: Instance, rounds: Sequence[tuple[float, ArrayLike, ArrayLike, Inequality | None]]
) -> Stepper:
    """A cutting-plane loop. Each round is its bound, its x, its y, and its cut or None."""
    optimum, bounds = solve(instance).cost, np.array([bound for bound, *_ in rounds])
    ys, captions = np.array([y for _, _, y, _ in rounds]), []
    for k, (bound, x, y, cut) in enumerate(rounds):
        outcome = "The loop ends."
        if cut is not None:
            what = "the next cut" if cut.kind == "cut" else f"a facet of the kind “{cut.kind}”"
            outcome = f"This point breaks {what} by {number(round(cut.violation(x, y), 3))}."
        captions.append(
            f"With {count(k, 'cut')} the bound is {number(round(bound, 3))}, against the optimum "
            f"of {number(optimum)}. {outcome}"
        )

    def draw(axes: list[Axes], k: int) -> None:
        draw_cut(axes[0], k + 1, rounds[k][3])
        cuts, margin = np.arange(len(rounds)), (optimum - bounds[0] or 1) / 12
        axes[1].set(xlim=(-0.4, len(rounds) - 0.6), ylim=(bounds[0] - margin, optimum + margin))
        so_far = np.where(cuts <= k, bounds, np.nan)
        series: dict[str, ArrayLike] = {"optimum": optimum, "bound": so_far}
        draw_lines(cuts, series, "The bound", "cuts added", guides=["optimum"], ax=axes[1])
        draw_point(axes[2], ys[k], ys.max())

    paper = Sheet(860, 350, (16, 6, 828, 44), (56, 86, 350, 214), (530, 86, 320, 214))
    return Stepper(paper, captions, draw, still=len(rounds) // 2)
