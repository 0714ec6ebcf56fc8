"""Time against n, for every method."""

from collections.abc import Sequence
from statistics import median

import numpy as np
from matplotlib.figure import Figure

from lcbkit import figures
from lcbkit.algorithms import dag
from lcbkit.algorithms.methods import METHODS
from lcbkit.figures.style import Sheet

from .timing import agree, standard

HORIZONS = (6, 12, 25, 52, 100, 200, 500, 1000, 2000, 5000, 10_000, 30_000, 100_000)
ENOUGH = 3  # seconds; a method's line ends at the first horizon that takes longer


def growth(seeds: Sequence[int]) -> Figure:
    lines = {method: np.full(len(HORIZONS), np.nan) for method in METHODS}
    for method, line in lines.items():
        for k, n in enumerate(HORIZONS):
            pairs = (
                agree(*(standard(m, n, 10, seed) for m in (method, "sweep"))) for seed in seeds
            )
            line[k] = median(run.seconds for run, _ in pairs)
            if line[k] > ENOUGH or (method, n) == ("dag", dag.MAX_PERIODS):
                break
    sheet = Sheet(860, 440)
    ax = sheet.place(64, 36, 740, 350)
    figures.draw_lines(
        HORIZONS, lines, "Seconds, for C = 10", "periods n", log=True, ragged=True, ax=ax
    )
    return sheet
