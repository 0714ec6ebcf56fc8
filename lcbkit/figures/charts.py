"""A plain chart: lines against a parameter."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from itertools import cycle, pairwise

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import FigureBase
from matplotlib.ticker import LogLocator, MaxNLocator
from numpy.typing import ArrayLike

from ..base.quantities import Array
from ..base.text import number, printable
from . import style
from .style import INK, METHOD, MUTED, PATH, WASH, mark

# Thin lines need more ink than the bars of the same methods.
LINE_COLOURS = METHOD | {"optimum": PATH, "relaxation": "#8A929C", "lp": "#A48BD3"}
OTHER_COLOURS = (INK, "#D55E00", "#1F6FD0", "#0B7F5B", "#B83C8E", "#7A5230")  # none is a method's


def draw_lines(
    x: ArrayLike,
    series: Mapping[str, ArrayLike],
    title: str,
    xlabel: str,
    *,
    guides: Collection[str] = (),
    log: bool = False,
    ragged: bool = False,
    ax: Axes | None = None,
) -> FigureBase:
    """A line for each series, named at the right. Those in `guides` are dashed.

    Lines that are `ragged` end at different x, and each is named where it ends.
    """
    room = max(style.text_width(style.name(name), bold=True) for name in series) + 24
    ax = style.axes(ax, 760, 330, (60, 36, room, 50))
    x, markers, spare, ends = np.asarray(x), cycle("osD^vP"), cycle(OTHER_COLOURS), []
    table = {name: np.broadcast_to(np.asarray(y, float), len(x)) for name, y in series.items()}
    for name, y in table.items():
        colour = LINE_COLOURS.get(name) or (MUTED if name in guides else next(spare))
        if name in guides:
            ax.plot(x, y, color=colour, ls="--", lw=1.4)
        else:
            ax.plot(x, y, color=colour, marker=next(markers), lw=2.2, ms=5 if len(x) <= 30 else 0)
        if (known := np.isfinite(y)).any():
            ends.append((y[known][-1], name, colour, x[known][-1]))
    _scales(ax, xlabel := printable(xlabel), log)
    to_axes, columns = ax.transData + ax.transAxes.inverted(), defaultdict(list)
    for value, name, colour, last in sorted(ends):
        across, up = to_axes.transform((last, value))
        columns[across if ragged else 1].append((up, name, colour))
    for across, names in columns.items():
        others = [(right, up) for right in columns if right > across for up, *_ in columns[right]]
        _name_lines(ax, across, names, others)

    def reading(k: int) -> str:
        known = {name: y[k] for name, y in table.items() if np.isfinite(y[k])}
        values = (f"{style.name(name)} {number(round(y, 2))}" for name, y in known.items())
        return f"{xlabel} {str(x[k]).removesuffix('.0')}, {', '.join(values)}"

    if x.dtype.kind in "iuf":  # numbers
        low, high = ax.get_ylim()
        for k, (left, right) in _strips(x, ax.get_xlim(), log).items():
            mark(ax, "box", (left, low, right, high), f"At {reading(k)}")
    style.heading(ax, title, about=f"at {reading(0)}; at {reading(-1)}")
    return ax.figure


def _scales(ax: Axes, xlabel: str, log: bool) -> None:
    if log:
        ax.set(xscale="log", yscale="log")
        for axis in (ax.xaxis, ax.yaxis):
            low, high = axis.get_view_interval()
            axis.set_major_locator(LogLocator(subs=(1, 2, 5) if high < 1000 * low else (1,)))
    else:
        ax.xaxis.set_major_locator(MaxNLocator(int(style.extent(ax)[0] / 55), integer=True))
        ax.yaxis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10]))
    for axis, name in ((ax.xaxis, xlabel), (ax.yaxis, "")):
        style.name_axis(axis, name)
        axis.set_major_formatter(lambda value, _: style.brief(value))
    ax.minorticks_off()
    ax.grid(axis="y", color=WASH, linewidth=0.8)
    ax.autoscale_view()


def _strips(x: Array, limits: Sequence[float], log: bool) -> dict[int, tuple[float, float]]:
    """Up to 60 of the points by their index, each with the stretch that is nearest to it."""
    ks = np.arange(len(x))
    if len(x) > 60:
        spread = np.geomspace(1, len(x), 60) if log else np.linspace(1, len(x), 60)
        ks = np.unique(spread.round()).astype(int) - 1
    edges = [limits[0], *(x[ks[:-1]] + x[ks[1:]]) / 2, limits[1]]
    return dict(zip(ks.tolist(), pairwise(edges), strict=True))


def _name_lines(
    ax: Axes, across: float, names: list[tuple[float, str, str]], others: list[tuple[float, float]]
) -> None:
    """Names stand level with the ends of their lines, pushed apart where those are close.

    A name that would run into one of the `others` ends stands above its own.
    """
    (width, height), floor = style.extent(ax), -np.inf
    for k, (up, name, colour) in enumerate(names):
        floor = max(min(up * height, height - 18 * (len(names) - 1 - k)), floor + 18)
        reach = across + (style.text_width(style.name(name), bold=True) + 16) / width
        crowded = any(x < reach and abs(y * height - floor) < 18 for x, y in others)
        look = {"transform": ax.transAxes, "weight": "bold", "color": colour}
        if crowded:
            style.write(ax, across, 0, style.name(name), 0, floor + 15, **look)
        else:
            style.write(ax, across, 0, style.name(name), 8, floor, ha="left", **look)
