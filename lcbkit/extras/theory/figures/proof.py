"""A point of LP: its rows, each with its slack, and its path."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import FigureBase

from ....base.text import number
from ....figures import style
from ....figures.dag import Arc, draw_flow
from ....figures.style import INK, MUTED, OWED, bars, mark

MET = "#AAB3BE"


def draw_slacks(slacks: pd.DataFrame, title: str = "Rows", ax: Axes | None = None) -> FigureBase:
    """The rows of `slacks(point)` but the flow and 0 ≥ 0: left side as a bar, right as a mark."""
    flow = slacks["row"].isin(["(4)", "(5)"])
    rows = slacks[~flow & ((slacks["left"] != 0) | (slacks["right"] != 0))]
    ax = style.axes(ax, 760, 50 + 22 * max(len(rows), 1), (210, 36, 130, 14))
    y, left, right = np.arange(len(rows)), rows["left"].to_numpy(), rows["right"].to_numpy()
    reach = np.max([*left, *right, 1]) * 1.02
    style.bare(ax, (np.min([*left, 0]), reach), (max(len(rows), 1) - 0.5, -0.5))
    bars(ax, 0, left, y - 0.3, y + 0.3, [MET if holds else OWED for holds in rows["holds"]])
    ax.vlines(right, y - 0.44, y + 0.44, color=INK, lw=2.5, clip_on=False)
    edge = ax.get_yaxis_transform()
    for k, row in enumerate(rows.to_dict("records")):
        name = row["row"]
        if row["block"]:
            name += f"  block {row['block']},  t = {row['t']}"
        style.write(ax, 0, k, name, dx=-198, ha="left", color=MUTED, transform=edge)
        slack = number(round(row["slack"], 3)).replace("-", "−")
        ink, weight = (INK, "normal") if row["holds"] else (OWED, "bold")
        text = f"slack {slack}"
        style.write(ax, 1, k, text, dx=14, ha="left", color=ink, weight=weight, transform=edge)
        sides = f"{number(round(row['left'], 3))} against {number(round(row['right'], 3))}"
        mark(ax, "box", (ax.get_xlim()[0], k - 0.5, reach, k + 0.5), f"{name}: {sides}")
    keys = [("left side", MET), ("right side", INK)]
    if broken := (~rows["holds"]).sum():
        keys.append(("broken", OWED))
    style.heading(ax, title, keys, dx=-198, about=f"{len(rows)} rows, {broken} broken")
    return ax.figure


def draw_stops(ax: Axes, n: int, z: Mapping[Arc, float]) -> None:
    """A path, whose inner nodes can be clicked."""
    draw_flow(n, z, ax)
    half, stops = min(0.5, 16 / style.pixels_per_unit(ax)), {j for _, j in z}
    for t in range(1, n):
        facts = {"action": ("node", t), "pressed": t in stops, "row": -1}
        mark(ax, "box", (t - half, -14, t + half, 14), f"Stop at node {t}", **facts)
