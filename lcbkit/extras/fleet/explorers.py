"""The loop of tolls for a shared fleet, one round at a time."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from ...base.quantities import Array
from ...base.text import count, number
from ...explorers.steppers import Stepper
from ...figures.charts import draw_lines
from ...figures.style import Sheet
from .figures import draw_tolls, draw_trucks


def step_tolls(rounds: Sequence[tuple[float, Array, Array, float]], trucks: ArrayLike) -> Stepper:
    """Each round is a mixture's cost and its trucks, the tolls it suggests, and their bound."""
    costs, used, tolls, bounds = map(np.array, zip(*rounds, strict=True))
    trucks, best = np.broadcast_to(trucks, used.shape[1]), np.maximum.accumulate(bounds)
    captions = []
    for k, cost in enumerate(costs):
        over = int((used[k] > trucks + 1e-6).sum())
        fit = f"is past the fleet in {count(over, 'period')}" if over else "fits the fleet"
        end = " They meet, so no mixture is cheaper." if cost - best[k] < 1e-6 * abs(cost) else ""
        captions.append(
            f"The best mixture of the plans so far {fit}, and costs {number(round(cost, 1))}. "
            f"The tolls so far prove a bound of {number(round(best[k], 1))}.{end}"
        )

    def draw(axes: list[Axes], k: int) -> None:
        draw_trucks(axes[0], used[k], trucks, used.max())
        draw_tolls(axes[1], tolls[k], tolls.max())
        steps, margin = np.arange(len(costs)), (costs.max() - best[0] or 1) / 12
        axes[2].set(xlim=(-0.4, len(costs) - 0.6), ylim=(best[0] - margin, costs.max() + margin))
        lines = {"mixture": costs, "bound": best}
        lines = {name: np.where(steps <= k, values, np.nan) for name, values in lines.items()}
        draw_lines(steps, lines, "Cost", "step", ax=axes[2])

    paper = Sheet(860, 350, (44, 32, 450, 160), (44, 228, 450, 92), (560, 32, 214, 268))
    return Stepper(paper, captions, draw)
