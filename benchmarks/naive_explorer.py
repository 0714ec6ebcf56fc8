"""The explorer as one would first write it: `interact`, pyplot, and a constraint for each row."""

from collections.abc import Sequence
from io import BytesIO
from typing import Any

import cvxpy as cp
import ipywidgets as widgets
import matplotlib.pyplot as plt
import numpy as np

import lcbkit as lcb
from lcbkit.formulations.intervals import Block, needs, partly_merged


def block_lp(instance: lcb.Instance, blocks: Sequence[Block]) -> float:
    n, e, f = instance.n, instance.e, instance.batch_cost
    z = {(i, j): cp.Variable(nonneg=True) for j in range(n + 1) for i in range(j)}
    rows: list[Any] = [sum(z[0, j] for j in range(1, n + 1)) == 1]
    for t in range(1, n):
        rows.append(sum(z[i, t] for i in range(t)) == sum(z[t, j] for j in range(t + 1, n + 1)))
    costs = []
    for block in blocks:
        start, span = block.alpha, slice(block.alpha - 1, block.gamma)
        y, eps = (cp.Variable(len(block.periods), nonneg=True) for _ in range(2))
        costs.append(
            (instance.batch_size * e + f)[span] @ y + (block.remainder * e + f)[span] @ eps
        )
        for made, need in zip((y, y + eps), needs(instance, block), strict=True):
            for t in block.periods:
                due = sum(need[min(end, t) - start] * z[start - 1, end] for end in block.ends)
                rows.append(cp.sum(made[: t - start + 1]) >= due)
    return cp.Problem(cp.Minimize(sum(costs)), rows).solve(solver=cp.HIGHS) - instance.K


def draw(plan: lcb.Plan, objectives: dict[str, float]) -> None:
    figure, ((path, scores), (made, stock)) = plt.subplots(2, 2, figsize=(9.1, 3.9))
    angle, periods = np.linspace(0, np.pi, 33), np.arange(plan.instance.n) + 0.5
    for i, j in lcb.regeneration_dag(plan.instance).edges:
        colour = "red" if (i + 1, j) in plan.intervals else "lightgrey"
        path.plot((i + j + (j - i) * np.cos(angle)) / 2, (j - i) * np.sin(angle), colour)
    made.bar(periods, plan.production)
    stock.bar(periods, plan.instance.demand)
    stock.plot(periods + 0.5, plan.stock)
    scores.barh(list(objectives), list(objectives.values()))
    figure.savefig(BytesIO(), format="png")  # what a notebook does to show it
    plt.close(figure)


def naive_explorer(start: lcb.Instance, objectives: dict[str, float]) -> widgets.IntSlider:
    """The slider for C. Each move leaves its results in `objectives`."""

    def update(C: int) -> None:
        instance = start.replace(batch_size=C)
        plan = lcb.solve(instance, "dag")
        objectives.update(
            relaxation=lcb.formulate(instance, "mip", relax=True).solve(),
            mip=lcb.formulate(instance, "mip").solve(),
            dag=plan.cost,
            lp=block_lp(instance, partly_merged(instance, 0)),
            lp_prime=block_lp(instance, lcb.classes(instance)),
        )
        draw(plan, objectives)

    plt.switch_backend("agg")
    slider = widgets.IntSlider(start.batch_size, 1, 30)
    widgets.interactive(update, C=slider)
    return slider
