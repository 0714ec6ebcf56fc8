"""A shared fleet: the trucks in use against those there are, and the tolls."""

import numpy as np
from matplotlib.axes import Axes

from ...base.quantities import Array
from ...base.text import listing, number
from ...figures import style
from ...figures.style import COST, FULL, INK, OWED, bars, mark


def draw_trucks(ax: Axes, used: Array, trucks: Array, top: float) -> None:
    """What is past the fleet has its own colour. A fleet above `top` is not drawn."""
    used, t = np.round(used, 2), np.arange(len(used))
    style.period_axis(ax, len(t))
    style.value_axis(ax, 0, top)
    bars(ax, t + 0.16, t + 0.84, 0, used, OWED)
    bars(ax, t + 0.16, t + 0.84, 0, np.minimum(used, trucks), FULL)
    fleet = np.repeat(np.where(np.less_equal(trucks, top), trucks, np.nan), 2)
    ax.plot(np.c_[t, t + 1].ravel(), fleet, color=INK, ls="--", lw=1.4)
    style.value_labels(ax, t + 0.5, used.round(1), plate=True)
    for k in t:
        mark(ax, "box", (k, 0, k + 1, top), f"Period {k + 1}: {number(used[k])} in use")
    keys = [("in the fleet", FULL), ("past it", OWED)]
    style.heading(ax, "Trucks", keys, about=listing(used, len(t)))


def draw_tolls(ax: Axes, tolls: Array, top: float) -> None:
    tolls, t = np.round(tolls, 1), np.arange(len(tolls))
    style.period_axis(ax, len(t), [str(k + 1) for k in t])
    style.value_axis(ax, 0, top, ticks=2)
    bars(ax, t + 0.16, t + 0.84, 0, tolls, COST)
    style.value_labels(ax, t + 0.5, tolls)
    style.heading(ax, "Toll on a truck", about=listing(tolls, len(t)))
