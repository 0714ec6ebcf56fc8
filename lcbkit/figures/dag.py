"""The DAG of regeneration intervals, as an arc diagram on the period axis."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from itertools import combinations, islice, pairwise
from math import isclose
from typing import Any

import networkx as nx
import numpy as np
from matplotlib.axes import Axes
from matplotlib.backend_bases import RendererBase
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.collections import LineCollection
from matplotlib.figure import FigureBase

from ..base.quantities import Array
from ..base.text import listing, number
from ..errors import InstanceError
from . import style
from .style import FAINT, INK, MUTED, PATH, SIZE, mark

Arc = tuple[int, int]
Texts = Mapping[Arc, str]

ALL_ARCS = 16  # periods; past this only the short arcs are drawn, and past SOME_ARCS none
SOME_ARCS = 60
LABELLED_ARCS = 8  # past this only the chosen arcs have a label


class _Backdrop(LineCollection):
    """Lines behind all else. A live sheet keeps their pixels for as long as `key` is the same."""

    key: object

    def draw(self, renderer: RendererBase) -> None:
        sheet = self.figure
        if not (isinstance(sheet, style.Sheet) and sheet.live and self.axes):
            return super().draw(renderer)
        assert isinstance(renderer, RendererAgg)
        key = self.key, self.axes.bbox.bounds
        if sheet.backdrop and sheet.backdrop[0] == key:
            renderer.restore_region(sheet.backdrop[1])
        else:
            super().draw(renderer)
            sheet.backdrop = key, renderer.copy_from_bbox(self.axes.bbox)


class ArcDiagram:
    """Nodes `first`..n on a line. An arc of `tallest` periods reaches the top."""

    def __init__(self, ax: Axes, n: int, tallest: int, below: float = 13, first: int = 0) -> None:
        self.ax, self.n, self.tallest, self.first = ax, n, tallest, first
        style.period_axis(ax, n - first)
        ax.set_xlim(*np.add(ax.get_xlim(), first))
        height = style.extent(ax)[1]
        ax.set_ylim(-below, height - below)  # one unit is one pixel
        ax.set_axis_off()
        self.top = height - below - 10

    def height(self, span: float) -> float:
        return self.top * (0.12 + 0.88 * (span / self.tallest) ** 0.6)

    def _curves(self, arcs: Iterable[Arc]) -> list[Array]:
        i, j = np.reshape(list(arcs), (-1, 2)).T[:, :, None]
        angle = np.linspace(np.pi, 0, 33 if len(i) < 200 else 7)
        x, y = (i + j) / 2 + (j - i) / 2 * np.cos(angle), self.height(j - i) * np.sin(angle)
        return list(np.stack([x, y], -1))

    def arcs(
        self, arcs: Iterable[Arc], colour: str, width: float | Sequence[float], zorder: float = 2
    ) -> None:
        lines = LineCollection(self._curves(arcs), colors=colour, linewidths=width, zorder=zorder)
        self.ax.add_collection(lines, autolim=False)

    def backdrop(self, reach: int, width: float) -> list[Arc]:
        """Draw every arc of up to `reach` periods faintly, and return them."""
        arcs = [(i, i + span) for span in range(1, reach + 1) for i in range(self.n + 1 - span)]
        lines = _Backdrop(self._curves(arcs), colors=FAINT, linewidths=width)
        lines.key = self.n, self.tallest, self.top, reach, width
        self.ax.add_collection(lines, autolim=False)
        return arcs

    def label(self, texts: Texts, colour: str, *, thin: bool = True) -> None:
        """Text at the top of arcs. With `thin`, only where it touches no other."""
        ax, arcs, words = self.ax, list(texts), list(texts.values())
        middles = [(i + j) / 2 for i, j in arcs]
        look = {"color": colour, "weight": "bold", "plate": True, "zorder": 6}
        for k in style.spaced(ax, middles, words, bold=True) if thin else range(len(arcs)):
            span = arcs[k][1] - arcs[k][0]
            y = self.height(span)
            hides_arc = span * style.pixels_per_unit(ax) < 26 + 9 * len(words[k])
            lift = 11 if thin and hides_arc and y + 9 < self.top else 0
            style.write(ax, middles[k], y, words[k], 0, lift, **look)

    def tips(self, texts: Texts, pressed: Collection[Arc] | None = None) -> None:
        """Report arcs as hit regions. They can be clicked if it is known which are `pressed`."""
        for (i, j), text in sorted(texts.items()):
            facts: dict[str, object] = {"row": i}
            if pressed is not None:
                facts |= {"action": ("arc", i, j), "pressed": (i, j) in pressed}
            tip = f"Interval [{i + 1}, {j}]: {text}"
            mark(self.ax, "arc", (i, 0, j, self.height(j - i)), tip, **facts)

    def nodes(self, chosen: Sequence[int]) -> None:
        ax, room, picked = self.ax, style.pixels_per_unit(self.ax), set(chosen)
        size = 16 if room >= 25 else 5 if room > 6 else 2
        others = [k for k in range(self.first, self.n + 1) if k not in picked] if room > 6 else []
        for group, face, edge in ((others, "white", MUTED), (chosen, PATH, PATH)):
            ax.plot(group, [0] * len(group), "o", ms=size, mfc=face, mec=edge, mew=1, zorder=4)
        if room >= 25:
            for k in range(self.first, self.n + 1):
                colour = "white" if k in picked else MUTED
                style.write(ax, k, 0, str(k), dy=-1, size=9, color=colour, zorder=5)


def draw_path(
    ax: Axes,
    n: int,
    costs: Mapping[Arc, float],
    title: str = "Regeneration path",
    dag: nx.DiGraph | None = None,
    pressed: Arc | None = None,
) -> None:
    """The chosen arcs with their costs, in front of the others, which the `dag` tells about."""
    longest = max((j - i for i, j in costs), default=1)
    if n <= ALL_ARCS:
        reach = n
    elif n <= SOME_ARCS:
        reach = min(n, max(longest + 1, 5))
    else:
        reach = 0
    diagram, keys = ArcDiagram(ax, n, max(reach, longest)), []
    others = diagram.backdrop(reach, 0.9 if n < 8 else 0.5)
    diagram.arcs(costs, PATH, 2.8 if n <= SOME_ARCS else 1, zorder=3)
    if labelled := n <= SOME_ARCS or len(costs) <= 12:
        diagram.label({arc: number(round(cost, 2)) for arc, cost in costs.items()}, PATH)
    diagram.nodes(sorted({node for arc in costs for node in arc}))
    if dag:
        facts = {arc: _facts(dag, arc) for arc in [*others, *costs]}
        diagram.tips(facts, [pressed] if pressed else [])
    elif n <= SOME_ARCS:
        diagram.tips({arc: f"costs {number(cost)}" for arc, cost in costs.items()})
    if costs:
        keys.append(("chosen arc and its cost" if labelled else "chosen arc", PATH))
    if others:
        keys.append(("other arcs" if reach == n else "other short arcs", FAINT))
    style.heading(ax, title, keys, about=_listed(costs))


def _facts(dag: nx.DiGraph, arc: Arc) -> str:
    facts = dag.edges[arc]
    return f"remainder {number(facts['remainder'])}, φ = {number(facts['weight'])}"


def _listed(values: Mapping[Arc, float]) -> str:
    parts = [f"{number(v)} from node {i} to {j}" for (i, j), v in islice(values.items(), 15)]
    if len(values) > 15:
        parts.append("…")
    return ", ".join(parts)


def draw_weights(
    weights: nx.DiGraph | Mapping[Arc, float],
    path: Sequence[int] | Sequence[Arc] = (),
    ax: Axes | None = None,
) -> FigureBase:
    """A DAG, or its arcs' costs φ, with a path given by its nodes or by its arcs.

    From 9 periods on, only the path's arcs have their costs written on them.
    """
    if isinstance(weights, nx.Graph):
        weights = nx.get_edge_attributes(weights, "weight")
    steps: list[Any] = list(path)
    taken = [(i, j) for i, j in (steps if np.ndim(steps) == 2 else pairwise(steps))]
    if missing := [arc for arc in taken if arc not in weights]:
        raise InstanceError(f"The path takes the arc {missing[0]}, which the DAG does not have.")
    ax, n = style.axes(ax, 760, 300, (20, 36, 20, 6)), max(j for _, j in weights)
    diagram = ArcDiagram(ax, n, n)
    for chosen, colour, ink, width in ((False, FAINT, MUTED, 1.3), (True, PATH, PATH, 3)):
        arcs = {arc: number(w) for arc, w in weights.items() if (arc in taken) == chosen}
        diagram.arcs(arcs, colour, width)
        diagram.label(arcs if n <= LABELLED_ARCS or chosen else {}, ink, thin=False)
    diagram.nodes(sorted({node for arc in taken for node in arc}))
    diagram.tips({arc: f"φ = {number(w)}" for arc, w in weights.items()})
    keys = [("shortest path" if _is_shortest(weights, taken, n) else "chosen arcs", PATH)]
    title = "Each arc with its cost φ"
    if n > LABELLED_ARCS:
        title = "Too many arcs to show each cost φ" + (": only the chosen ones" if taken else "")
    style.heading(ax, title, keys if taken else [], about=_listed(weights))
    return ax.figure


def _is_shortest(weights: Mapping[Arc, float], path: Sequence[Arc], n: int) -> bool:
    dag = nx.DiGraph([(i, j, {"weight": weight}) for (i, j), weight in weights.items()])
    cost = sum(weights[arc] for arc in path)
    is_path = [0, *sorted(j for _, j in path)] == [*sorted(i for i, _ in path), n]
    return is_path and isclose(cost, nx.bellman_ford_path_length(dag, 0, n), abs_tol=1e-9)


def draw_flow(n: int, z: Mapping[Arc, float], ax: Axes | None = None) -> FigureBase:
    """A flow z on the DAG, each arc as thick as its flow."""
    ax = style.axes(ax, 760, 200, (20, 36, 20, 6))
    z = {arc: flow for arc, flow in z.items() if abs(flow) > 1e-9}  # less is a solver's noise
    diagram = ArcDiagram(ax, n, n)
    diagram.backdrop(n, 0.8)
    diagram.arcs(z, PATH, [0.8 + 3.5 * value for value in z.values()], zorder=3)
    labels = {arc: f"z = {number(round(v, 3))}" for arc, v in z.items()}
    diagram.label(labels, PATH, thin=style.pixels_per_unit(ax) < 50)
    diagram.nodes(sorted({node for arc in z for node in arc}))
    arcs = combinations(range(n + 1), 2) if n <= ALL_ARCS else z
    diagram.tips({arc: f"z = {number(round(z.get(arc, 0), 6))}" for arc in arcs})
    style.heading(ax, "The flow z", [("arcs with z > 0", PATH)], about=_listed(z))
    return ax.figure


def draw_search(
    ax: Axes, dag: nx.DiGraph, tried: Texts, best: Sequence[Arc], distances: Sequence[float]
) -> None:
    """A step of the shortest path: the arcs being compared, the best path, the settled nodes."""
    n = len(dag) - 1
    diagram = ArcDiagram(ax, n, n, below=38)
    diagram.tips({arc: _facts(dag, arc) for arc in dag.edges})
    diagram.backdrop(n, 0.6)
    diagram.arcs(tried, MUTED, 1.4)
    diagram.arcs(best, PATH, 3, zorder=3)
    roomy = n <= LABELLED_ARCS
    if roomy:
        others = {arc: text for arc, text in tried.items() if arc not in best}
        diagram.label(others, INK, thin=False)
    diagram.label({arc: text for arc, text in tried.items() if arc in best}, PATH, thin=not roomy)
    diagram.nodes(sorted({0, *(j for _, j in best)}))
    texts = [number(distance) for distance in distances]
    crowded = len(style.spaced(ax, range(len(texts)), texts, SIZE, bold=True)) < len(texts)
    rows, size = ((-20, -34), 9) if crowded else ((-27, -27), SIZE)  # for even and odd nodes
    for node, text in enumerate(texts):
        style.write(ax, node, 0, text, dy=rows[node % 2], size=size, weight="bold")
    title = "Under each node: the least cost of reaching it"
    style.heading(ax, title, [("best path", PATH)], about=listing(distances, len(distances)))
