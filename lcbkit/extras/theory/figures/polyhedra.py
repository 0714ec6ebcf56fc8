"""P and its cuts."""

from collections.abc import Sequence
from functools import partial

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import FigureBase

from ....algorithms.scope import require
from ....base.quantities import Array
from ....base.text import number
from ....errors import InstanceError
from ....figures import style
from ....figures.style import DEMAND, FULL, INK, METHOD, PATH, mark
from ....instance import Instance
from ..inequality import Inequality

HULL = "#DDD2F0"
FACET = METHOD["lp_prime"]
REGIONS = [("plans", FULL), ("P, their hull", HULL), ("only in the relaxation", DEMAND)]

Place = tuple[float, float]  # x₁ and y₂


def two_demands(instance: Instance, who: str) -> tuple[float, float]:
    """The net demands of an instance that can be drawn as x₁ against y₂."""
    require(instance, who)
    if instance.n != 2:
        raise InstanceError(f"{who} draws 2 periods, not {instance.n}.")
    first, second = instance.units.net_demand.tolist()
    if not second:
        raise InstanceError(
            f"{who} has nothing to draw: period 2 has no demand of its own to meet, so all plans "
            "make the same."
        )
    return first, second


def draw_shadow(
    instance: Instance, facets: Sequence[Inequality], ax: Axes | None = None
) -> FigureBase:
    """Two periods, seen along y₁: the plans, the relaxation, and P with its facets in y₂."""
    first, second = two_demands(instance, "draw_shadow")
    ax = style.axes(ax, 760, 360, (60, 36, 20, 50))
    top, total = np.ceil(second / instance.C) + 0.6, first + second
    ax.set(xlim=(first - second / 40, first + second * 1.15), ylim=(-0.05, top))
    edges = _draw_regions(ax, instance, facets)
    for y in range(int(top) + 1):
        least = max(first, total - instance.C * y)
        tip = f"The plans with y₂ = {y}: x₁ from {number(least)} to {number(total)}"
        mark(ax, "box", (least - second / 60, y - 0.06, total + second / 60, y + 0.06), tip)
    for facet, (xs, ys) in edges.items():
        ax.plot(xs, ys, color=FACET, lw=2.5)
        look = {"parse_math": True, "color": FACET, "ha": "left", "size": style.SIZE}
        style.write(ax, xs.mean(), ys.mean(), f"${facet.latex}$", dx=14, dy=10, **look)
    about = f"the plans are level lines, and P has {' and '.join(map(repr, edges))}"
    style.heading(ax, "Two periods", REGIONS, about=about)
    return ax.figure


def _draw_regions(
    ax: Axes, instance: Instance, facets: Sequence[Inequality]
) -> dict[Inequality, tuple[Array, Array]]:
    """The relaxation, P and the plans, up to the top of the axes. Returns P's lower edges."""
    u, C, top = instance.units, instance.C, ax.get_ylim()[1]
    first, total = u.D[1:] / u.scale
    # P's floor can bend only where period 2 makes nothing but full batches.
    x = np.unique([first, first + u.d[1] % u.C / u.scale, total])
    floors = {
        f: (f.rhs - f.x[0] * x - f.x[1] * (total - x)) / f.y[1]
        for f in facets
        if f.y[1] and not f.y[0]
    }
    hull = np.max([np.zeros(len(x)), *floors.values()], axis=0)
    on = {facet: np.isclose(floor, hull) for facet, floor in floors.items()}
    if not on or min(map(np.count_nonzero, on.values())) < 2:
        raise InstanceError("These are not this instance's facets: pass lcb.facets(instance).")
    ax.fill_between(x, (total - x) / C, top, color=DEMAND, lw=0)
    ax.fill_between(x, hull, top, color=HULL, lw=0)
    for y in range(int(top) + 1):
        ends = [max(first, total - C * y), total]
        ax.plot(ends, [y, y], "-o", color=FULL, lw=3, ms=7, clip_on=False, zorder=4)
    ax.set_yticks(range(int(top) + 1))
    style.name_axis(ax.xaxis, "production x₁ (the rest is made in period 2)")
    style.name_axis(ax.yaxis, "batches y₂")
    return {facet: (x[where], hull[where]) for facet, where in on.items()}


def draw_ray(
    ax: Axes, instance: Instance, facets: Sequence[Inequality], start: Place, end: Place
) -> None:
    """The picture of `draw_shadow`, with a ray from inside P to a point."""
    _draw_regions(ax, instance, facets)
    xs, ys = zip(start, end, strict=True)
    ax.plot(xs, ys, color=INK, lw=1.8, zorder=5)
    ax.plot(*start, "o", color=INK, ms=7, zorder=6)
    ax.plot(*end, "o", color=PATH, mec="white", ms=13, clip_on=False, zorder=8)
    style.write(ax, *start, "start", dy=14)
    about = f"the point is at x₁ = {number(end[0])}, y₂ = {number(end[1])}"
    style.heading(ax, "Click to move the point", [("the point", PATH), *REGIONS], about=about)


def draw_exit(ax: Axes, facet: Inequality, place: Place) -> None:
    """The facet through which a ray leaves P at `place`, with its witnesses."""
    seen = np.unique([(x[0], y[1]) for x, y in facet.witnesses], axis=0)
    ax.axline(seen[0], seen[-1], color=FACET, lw=2.5, zorder=4.5)
    ax.plot(*seen.T, "o", mfc="none", mec=FACET, mew=2.2, ms=17, clip_on=False, zorder=6)
    ax.plot(*place, "D", color=FACET, mec="white", ms=9, zorder=7)
    beside = partial(style.write, ax, 1, 0.9, dx=18, ha="left", color=FACET, transform=ax.transAxes)
    beside(f"{facet.kind.capitalize()} facet", weight="bold")
    beside(f"${facet.latex}$", dy=-26, parse_math=True, size=13)
    beside("◆  the ray leaves P", dy=-64)
    beside("◯  witnesses", dy=-88)
    style.describe(ax, f"The ray leaves P through {facet!r}.")


def draw_cut(ax: Axes, index: int, cut: Inequality | None) -> None:
    """One cut, typeset."""
    ax.set_axis_off()
    write = partial(style.write, ax, 0, 0.5, transform=ax.transAxes, ha="left", size=13)
    if cut is None:
        write("No cut: this point is in P.", weight="bold")
        return
    write(f"Cut {index}:", weight="bold")
    style.describe(ax, f"Cut {index}: {cut!r}.")
    room, width = style.extent(ax)[0] - 76, style.text_width(f"${cut.latex}$", 13, is_math=True)
    write(f"${cut.latex}$", dx=76, parse_math=True, size=min(13, 13 * room / width))
