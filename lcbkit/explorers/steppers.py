"""Steppers: algorithms and arguments, one step at a time. Every step is computed beforehand."""

from collections.abc import Callable, Sequence
from importlib import import_module
from itertools import pairwise
from typing import Any

import ipywidgets as widgets
import networkx as nx
import numpy as np
from matplotlib.axes import Axes

from ..algorithms.dag import PhiStep, phi_steps, regeneration_dag
from ..algorithms.scope import require
from ..algorithms.sweep import sweep_steps
from ..base.text import count, number
from ..figures.blocks import draw_matrix, draw_triangle
from ..figures.dag import draw_search
from ..figures.style import Bundle, Sheet
from ..figures.trellis import draw_phi, draw_sweep
from ..formulations.build import formulate
from ..formulations.intervals import classes, remainder
from ..instance import Instance
from .canvas import Canvas
from .inputs import Input
from .panel import Panel, button, require_small, row, sheet


class Stepper(Panel):
    """Back, forward and play over `draw(axes, step)`, with a caption for each step.

    It opens on step 0. Its saved picture shows step `still`, which must not give the end away.
    """

    def __init__(
        self,
        paper: Sheet,
        captions: Sequence[str],
        draw: Callable[[list[Axes], int], None],
        still: int = 0,
    ) -> None:
        self.captions, self._draw, self._still = captions, draw, min(still, len(captions) - 1)
        last = len(captions) - 1
        self.step = widgets.IntSlider(0, 0, last, description="Step", layout={"flex": "1 1 250px"})
        self.play = widgets.Play(value=0, max=last, interval=1800, show_repeat=False)
        self.back = button("◀ Back", lambda: self._move(-1))
        self.forward = button("Forward ▶", lambda: self._move(1), button_style="primary")
        self.unseen = [widgets.jslink((self.play, "value"), (self.step, "value"))]
        self.play.add_class("lcb-aside")  # the lecture has no font for its icons
        super().__init__([row(self.back, self.forward, self.play, self.step)], [Canvas(paper)])
        self.add_class("lcb-stepper")
        Input(self.step, self._show)
        self._show(0)

    def _move(self, by: int) -> None:
        self.step.value += by

    def _show(self, step: int) -> None:
        with self.canvases[0].drawing() as axes:
            self._draw(axes, step)
        self.sentence.say(self.captions[step])

    def _repr_mimebundle_(self, **options: object) -> Bundle:
        with self.canvases[0].hold_sync(), self.sentence.hold_sync():
            self._show(self._still)
            bundle = super()._repr_mimebundle_(**options)
            self._show(self.step.value)
        return bundle


def step_phi(instance: Instance, alpha: int, beta: int) -> Stepper:
    """The two-state pass that finds φ_{αβ}."""
    require(instance, "step_phi")
    steps, r = phi_steps(instance, alpha, beta), remainder(instance, alpha, beta)
    require_small(len(steps), 12, "periods")

    def caption(step: PhiStep) -> str:
        t = step.period
        if t <= instance.lead_time:
            return f"Period {t} is closed: no batch can arrive within the lead time."
        due = instance.units.d[alpha - 1 : t].sum() / instance.units.scale
        text = f"Period {t}: {number(due)} due so far."
        if step.full_source < t:
            text += f" A full batch is cheapest made in period {step.full_source}, and kept."
        if not (r and np.isfinite(step.done)):
            return text
        if not np.isfinite(step.losing):
            return f"{text} Only one arrow leads to “remainder made”, at {number(step.done)}."
        best, other = ("now", "before") if step.switched else ("before", "now")
        return (
            f"{text} Two arrows lead to “remainder made”: {number(step.done)} if it is made "
            f"{best}, and {number(step.losing)} if {other}. The dotted one is not taken."
        )

    phi = steps[-1].done if r else steps[-1].waiting
    met = "All demand is met and the remainder is made" if r else "All demand is met"
    captions = [
        f"[{alpha}, {beta}] has the remainder r = {number(r)}. Nothing is made or paid yet.",
        *map(caption, steps),
        f"{met}, so φ = {number(phi)}. The red arrows trace the plan back.",
    ]
    paper = sheet(860, 360, (190, 6, 660, 348))

    def draw(axes: list[Axes], k: int) -> None:
        draw_phi(axes[0], instance, steps, k, r > 0)

    return Stepper(paper, captions, draw, still=1)


def step_path(instance: Instance) -> Stepper:
    """The shortest path, settling one node at a time."""
    require(instance, "step_path")
    require_small(n := instance.n, 12, "periods")
    dag = regeneration_dag(instance)
    before, distance = nx.bellman_ford_predecessor_and_distance(dag, 0)
    paths = [[0]]
    for j in range(1, n + 1):  # of tied arcs the shortest, whose stock does not run out inside
        paths.append([*paths[max(before[j])], j])
    tried = [
        {(i, j): f"{number(distance[i])} + {number(dag[i][j]['weight'])}" for i in range(j)}
        for j in range(n + 1)
    ]
    captions = ["Node 0 is the start, and costs nothing to reach."]
    for j in range(1, n + 1):
        i = paths[j][-2]
        captions.append(
            f"Node {j} has {count(j, 'arc')} in: each costs its tail's number plus its own φ. "
            f"The best comes from node {i}, at {tried[j][i, j]} = {number(distance[j])}."
        )
    captions.append(
        f"The shortest path is {' → '.join(map(str, paths[n]))}, and costs {number(distance[n])}."
    )

    def draw(axes: list[Axes], k: int) -> None:
        j = min(k, n)
        best = list(pairwise(paths[j]))
        arcs = tried[j] if k <= n else {arc: number(dag.edges[arc]["weight"]) for arc in best}
        draw_search(axes[0], dag, arcs, best, [distance[i] for i in range(j + 1)])

    margin = 24 if n <= 8 else 48  # for the label of the last, short arc
    return Stepper(sheet(860, 320, (margin, 34, 860 - 2 * margin, 282)), captions, draw, still=1)


def step_merges(instance: Instance) -> Stepper:
    """From LP to LP′, merging one class of blocks at a time. Every LP on the way is solved."""
    require(instance, "step_merges")
    require_small(instance.n, 12, "periods")
    merges = [block for block in classes(instance) if len(block.ends) > 1]
    models: list[Any] = [
        formulate(instance, "lp", printed=True, merges=k) for k in range(len(merges) + 1)
    ]
    captions = []
    for k, model in enumerate(models):
        size, name = model.size, "This is LP: a block for each interval."
        if k:
            block = merges[k - 1]
            pieces = ", ".join(f"[{block.alpha}, {beta}]" for beta in block.ends)
            name = f"{pieces} share r = {number(block.remainder)}, and become one block."
        if k == len(merges):
            name += " This is LP′."
        captions.append(
            f"{name} {count(len(model.blocks), 'block')}, "
            f"{size.variables:,} variables, {size.constraints:,} constraints, {size.nonzeros:,} "
            f"nonzeros. Solved, its true cost is {number(model.solve())}."
        )

    def draw(axes: list[Axes], k: int) -> None:
        latest = merges[k - 1 : k] if k else []
        draw_triangle(instance, latest[0] if k else None, merges[:k], ax=axes[0])
        name = f"After {count(k, 'merge')}" if k else "Original LP"
        name = "Merged LP′" if k == len(merges) else name
        size, frame = models[k].size, models[0].pattern.matrix.shape
        title = f"{name}: {size.constraints} × {size.variables}"
        draw_matrix(models[k].pattern, title, latest, frame, ax=axes[1])

    return Stepper(sheet(860, 420, (56, 74, 310, 310), (410, 30, 440, 384)), captions, draw)


def step_sweep(instance: Instance) -> Stepper:
    """The sweep's states, two steps to a period."""
    require(instance, "step_sweep")
    require_small(instance.n, 8, "periods")
    require_small(instance.units.C, 6, "units in a batch")
    steps, u = sweep_steps(instance), instance.units
    captions = ["Before period 1 the stock is 0, at no cost. A grey dot is a stock out of reach."]
    for step in steps:
        t = step.period
        if t <= u.lead:
            make = "the period is closed, because no batch can arrive within the lead time."
            book = "The stock on hand and on order covers it."
        else:
            make = (
                f"make one batch of any size for {number(u.f[t - 1])} plus its units, or none. "
                "Only the low layer may make one. Each stock keeps its cheapest way."
            )
            book = f"A stock that falls short books full batches at {number(step.price)} each."
        meet = f"meet the demand of {number(u.d[t - 1] / u.scale)}"
        captions.append(f"Period {t}, first: {make}")
        captions.append(f"Period {t}, then: {meet}. {book} What is left pays holding.")
    captions.append(
        f"The plan must end at stock 0, so the optimum is {number(steps[-1].after[0])}."
    )
    paper = sheet(860, 380, (64, 34, 786, 314))
    return Stepper(paper, captions, lambda axes, k: draw_sweep(axes[0], instance, steps, k))


def __getattr__(name: str) -> object:
    """Earlier releases defined `step_cuts` here."""
    if name != "step_cuts":
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module("lcbkit.explorers"), name)
