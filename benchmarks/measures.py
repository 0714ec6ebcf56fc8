"""The rows of the table. Each takes a seed, and returns the two runs whose times it compares."""

import tracemalloc
from collections.abc import Callable
from contextlib import redirect_stderr, redirect_stdout
from functools import partial
from io import StringIO
from typing import Any, NamedTuple

import cvxpy as cp
import numpy as np

import lcbkit as lcb
from lcbkit.formulations import highs

from .browser import key_to_objectives, key_to_picture
from .naive_explorer import naive_explorer
from .timing import Run, agree, solved, standard, timed


def methods(slow: str, fast: str, n: int, seed: int) -> tuple[Run, ...]:
    return agree(standard(slow, n, 10, seed), standard(fast, n, 10, seed))


def against_stockpyl(seed: int) -> tuple[Run, ...]:
    from stockpyl.wagner_whitin import wagner_whitin

    demand = np.random.default_rng(seed).integers(1, 100, 365).tolist()
    theirs = timed(lambda: wagner_whitin(365, 1, 300, demand)[1])
    return agree(theirs, solved(lambda: lcb.Instance(demand, sum(demand), 300, 1), "sweep"))


def tenfold_horizon(seed: int) -> tuple[Run, ...]:
    return tuple(standard("sweep", n, 100, seed) for n in (100_000, 10_000))


def peak_megabytes(seed: int) -> float:
    tracemalloc.start()
    lcb.solve(lcb.random_instance(10_000, 10**6, seed), "sweep", progress=False)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def explorer_update(seed: int) -> tuple[Run, ...]:
    """Both move C between 9 and 10."""
    instance, objectives = lcb.random_instance(12, 10, seed), dict[str, float]()
    explorer = lcb.explore(instance)

    def move(slider: Any) -> float:
        slider.value = 19 - slider.value
        return 0

    def ours() -> float:
        explorer.instance = instance.replace(batch_size=19 - explorer.instance.C)
        return 0

    # Outside a notebook, `interact` clears its output by writing to the terminal.
    with redirect_stdout(StringIO()), redirect_stderr(StringIO()):
        slider = naive_explorer(instance, objectives)
        runs = timed(partial(move, slider)), timed(ours)
        slider.value, explorer.instance = 10, instance
    for method, objective in objectives.items():
        agree(Run(0, objective), Run(0, explorer.results[method].objective))
    return runs


def many_items(seed: int, count: int = 8, n: int = 16, trucks: int = 6) -> tuple[Run, ...]:
    rng = np.random.default_rng(seed)
    items = [
        lcb.Instance(rng.integers(1, 11, n), 10, rng.integers(30, 90, n), 1) for _ in range(count)
    ]

    def optimum(formulation: str) -> float:
        models = [lcb.formulate(item, formulation, relax=True) for item in items]
        y = cp.Variable((count, n), integer=True)
        rows = [row for model in models for row in model.constraints]
        rows += [cp.vstack([model.y for model in models]) == y, cp.sum(y[:, 1:], axis=0) <= trucks]
        return highs.run(cp.Problem(cp.Minimize(sum(model.cost for model in models)), rows))

    return agree(*(timed(partial(optimum, formulation)) for formulation in ("mip", "network")))


class Measure(NamedTuple):
    title: str
    take: Callable[[int], tuple[Run, ...] | float]
    sense: str = ""  # none for a figure that has no target
    target: float = 0

    def is_met_by(self, value: float) -> bool:
        return {"≥": value >= self.target, "≤": value <= self.target, "": True}[self.sense]


MEASURES = {
    "sweep": Measure(
        "n = 100, C = 10: MIP / sweep", partial(methods, "mip", "sweep", 100), "≥", 1000
    ),
    "network": Measure(
        "n = 100, C = 10: MIP / network", partial(methods, "mip", "network", 100), "≥", 20
    ),
    "lp_prime": Measure(
        "n = 100, C = 10: MIP / LP′", partial(methods, "mip", "lp_prime", 100), "≥", 1
    ),
    "lp": Measure("n = 52, C = 10: LP / LP′", partial(methods, "lp", "lp_prime", 52)),
    "stockpyl": Measure("n = 365, C = total demand: stockpyl / sweep", against_stockpyl, "≥", 30),
    "linear": Measure("C = 100: sweep at n = 100,000 / at n = 10,000", tenfold_horizon, "≤", 13),
    "memory": Measure(
        "n = 10,000, C = 10⁶: the sweep's peak memory, in MB", peak_megabytes, "≤", 300
    ),
    "explorer": Measure("An update: naive explorer / ours", explorer_update, "≥", 5),
    "browser": Measure("From a key to the picture: explorer / bare swap", key_to_picture, "≤", 2.5),
    "objectives": Measure(
        "From a key to both objectives: explorer / bare swap", key_to_objectives, "≤", 5
    ),
    "items": Measure("8 items, 16 periods: MIP / network blocks", many_items, "≥", 10),
}
