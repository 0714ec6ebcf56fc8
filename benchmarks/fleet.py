"""The rows of the table for many items on one fleet. No fleet has a limit in period 1."""

import math
import tracemalloc
from functools import cache, partial

import cvxpy as cp
import numpy as np

import lcbkit as lcb
from lcbkit.formulations import highs

from .measures import Measure
from .timing import Run, agree, timed

GAP = 0.05  # per cent


def dense(count: int, n: int, seed: int, unit_costs: bool = False) -> list[lcb.Instance]:
    """C = 1,000, d in 1..C, f in 3C..9C − 1, h = 1, and p in 0..4 if asked for."""
    rng = np.random.default_rng(seed)

    def draw(low: int, high: int) -> list[int]:
        return rng.integers(low, high, size=n).tolist()

    return [
        lcb.Instance(draw(1, 1001), 1000, draw(3000, 9000), 1, draw(0, 5) if unit_costs else 0)
        for _ in range(count)
    ]


def sparse(count: int, seed: int) -> list[lcb.Instance]:
    """Spare parts over 51 months: no demand in over half, and about 2 units in the others."""
    rng = np.random.default_rng(seed)
    chance = rng.uniform(0.25, 0.65, (count, 1)) * np.linspace(1.2, 0.8, 51)
    demand = (rng.random(chance.shape) < chance) * rng.geometric(0.48, chance.shape)
    return [lcb.Instance(row, 6, 9, 0.5) for row in demand]


def shared(items: list[lcb.Instance], trucks: int) -> lcb.FleetPlan:
    return lcb.share_fleet(items, [None] + [trucks] * (items[0].n - 1), progress=False)


def against_blocks(seed: int, count: int = 12, n: int = 26, trucks: int = 8) -> tuple[Run, ...]:
    def blocks() -> float:
        models = [lcb.formulate(item, "network") for item in dense(count, n, seed)]
        y = cp.Variable((count, n), integer=True)
        rows = [row for model in models for row in model.constraints]
        rows += [cp.vstack([model.y for model in models]) == y, cp.sum(y[:, 1:], axis=0) <= trucks]
        return highs.run(cp.Problem(cp.Minimize(sum(model.cost for model in models)), rows))

    return agree(timed(blocks), timed(lambda: shared(dense(count, n, seed), trucks).cost))


def gap(seed: int) -> float:
    """In per cent. The seeds take turns at 11 or 12 trucks, with unit costs or without."""
    return 100 * shared(dense(20, 52, seed, unit_costs=seed % 4 > 1), 11 + seed % 2).gap


def parts(count: int, seed: int) -> float:
    """The cost of so many parts, with 176 trucks for each thousand. Each run makes them anew."""
    result = shared(sparse(count, seed), math.ceil(0.176 * count))
    if 100 * result.gap > GAP:
        raise SystemExit(f"{count:,} parts end with a gap of {result.gap:.3%}, past {GAP}%.")
    return result.cost


@cache
def timed_parts(count: int, seed: int) -> Run:
    return timed(partial(parts, count, seed))


def against_alone(seed: int) -> tuple[Run, ...]:
    alone = timed(lambda: sum(lcb.solve(item, progress=False).cost for item in sparse(1000, seed)))
    return timed_parts(1000, seed), alone


def tenfold_time(seed: int) -> tuple[Run, ...]:
    return timed_parts(10_000, seed), timed_parts(1000, seed)


def tenfold_memory(seed: int) -> float:
    """Of Python and NumPy. HiGHS runs in another process, which is not traced."""
    peaks = []
    for count in (10_000, 1000):
        tracemalloc.start()
        parts(count, seed)
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    return peaks[0] / peaks[1]


MEASURES = {
    "fleet": Measure("12 items, 26 periods: network blocks / share_fleet", against_blocks, "≥", 30),
    "fleet_gap": Measure("20 items, 52 periods: share_fleet's gap, in %", gap, "≤", GAP),
    "fleet_parts": Measure("1,000 parts: on one fleet / each alone", against_alone, "≤", 20),
    "fleet_time": Measure("On one fleet: 10,000 parts / 1,000 parts", tenfold_time, "≤", 15),
    "fleet_memory": Measure("The same, in peak memory", tenfold_memory, "≤", 15),
}
