"""The shipped lecture, and its states."""

import nbformat
import numpy as np

import lcbkit as lcb
from lcbkit.base.shipped import shipped


def lecture():
    cells, names = nbformat.read(shipped("notebooks") / "lecture.ipynb", 4).cells, {}
    exec("\n".join(cell.source for cell in cells if cell.cell_type == "code"), names)
    return names["lecture"]


def showing(lecture):
    """What tells one state of the lecture from another."""
    step = getattr(lecture.panel, "step", None)
    return lecture.at, lecture.told, step and step.value


def states(lecture, way="next"):
    last = None
    while showing(lecture) != last:
        yield (last := showing(lecture))
        lecture.turn(way)


def unusual(seed):
    """1 to 12 periods, with zeros, costs that may vary, and C from 1 to past the total demand."""
    random, n = np.random.default_rng(seed), 12 - 5 * seed % 12
    demand = random.integers(1, random.choice([9, 99, 999]), n) * (random.random(n) > 0.25)
    sizes = [1, demand.max() // 2 + 2, demand.max() + 7, demand.sum() + 3]
    f, h, p = (random.integers(0, most, n) / 2 for most in (400, 9, 9))
    costs = (f, h, p) if seed % 3 else (f[0] + 1, h[0], 0)
    return lcb.Instance(demand, sizes[seed // 2 % 4], *costs)
