"""Steppers: algorithms and arguments, one step at a time. Every step is computed beforehand."""

from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import Any

import ipywidgets as widgets
import networkx as nx
from matplotlib.axes import Axes

from ..algorithms.dag import regeneration_dag
from ..algorithms.scope import require, require_within
from ..base.text import count, number
from ..figures.blocks import draw_matrix, draw_triangle
from ..figures.dag import draw_search
from ..figures.style import Bundle, Sheet
from ..formulations.build import formulate
from ..formulations.intervals import classes
from ..instance import Instance
from .canvas import Canvas
from .inputs import Input
from .jobs import in_turn
from .panel import Panel, button, row

Draw = Callable[[list[Axes], int], None]


class Stepper(Panel):
    """Back, forward and play over `draw(axes, step)`, with a caption for each step.

    It opens on step 0. Its saved picture shows step `still`, which must not give the end away.
    """

    def __init__(self, paper: Sheet, captions: Sequence[str], draw: Draw, still: int = 0) -> None:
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
        def draw(axes: list[Axes]) -> str:
            self._draw(axes, step)
            return self.captions[step]

        self._paint(draw)

    @in_turn
    def _repr_mimebundle_(self, **options: object) -> Bundle:
        with self.canvases[0].hold_sync(), self.sentence.hold_sync():
            self._show(self._still)
            bundle = super()._repr_mimebundle_(**options)
            self._show(self.step.value)
        return bundle


def step_path(instance: Instance) -> Stepper:
    """The shortest path, settling one node at a time."""
    require(instance, "step_path")
    require_within(n := instance.n, 12, "periods")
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
    shortest = " → ".join(map(str, paths[n]))
    captions.append(f"The shortest path is {shortest}, and costs {number(distance[n])}.")

    def draw(axes: list[Axes], k: int) -> None:
        j = min(k, n)
        best = list(pairwise(paths[j]))
        arcs = tried[j] if k <= n else {arc: number(dag.edges[arc]["weight"]) for arc in best}
        draw_search(axes[0], dag, arcs, best, [distance[i] for i in range(j + 1)])

    margin = 24 if n <= 8 else 48  # for the label of the last, short arc
    return Stepper(Sheet(860, 320, (margin, 34, 860 - 2 * margin, 282)), captions, draw, still=1)


def step_merges(instance: Instance) -> Stepper:
    """From LP to LP′, merging one class of blocks at a time. Every LP on the way is solved."""
    require(instance, "step_merges")
    require_within(instance.n, 12, "periods")
    merges = [block for block in classes(instance) if len(block.ends) > 1]
    steps = range(len(merges) + 1)
    models: list[Any] = [formulate(instance, "lp", printed=True, merges=k) for k in steps]
    captions = []
    for k, model in enumerate(models):
        size, name = model.size, "This is LP: a block for each interval."
        if k:
            block = merges[k - 1]
            pieces = ", ".join(f"[{block.alpha}, {beta}]" for beta in block.ends)
            name = f"{pieces} share r = {number(block.remainder)}, and become one block."
        if k == len(merges):
            name += " This is LP′." if k else " No two share a class, so it is LP′ too."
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

    return Stepper(Sheet(860, 420, (56, 74, 310, 310), (410, 30, 440, 384)), captions, draw)
