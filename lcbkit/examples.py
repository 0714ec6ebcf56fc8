"""Ready-made instances: the named examples, and random ones."""

import numpy as np

from .base.quantities import MAX_PERIODS, whole_number
from .base.shipped import shipped
from .errors import InstanceError
from .instance import Instance
from .stored import from_json


def examples() -> list[str]:
    """The names that `example` knows."""
    return sorted(path.stem for path in shipped("data").glob("*.json"))


def example(name: str) -> Instance:
    """A named example. Its `about` says what it teaches and where its numbers come from.

    >>> example("wagner_whitin").n
    12
    """
    if name not in examples():
        raise InstanceError(f"There is no example {name!r}. Choose from {', '.join(examples())}.")
    return from_json((shipped("data") / f"{name}.json").read_text(encoding="utf-8"))


def random_instance(n: int = 12, batch_size: int = 10, seed: int = 0) -> Instance:
    """Whole numbers, drawn uniformly: d in 1..C, p in 0..5, f in 3C..9C; and h = 1."""
    n, C = whole_number("n", n, 1, MAX_PERIODS), whole_number("batch_size", batch_size, 1, 10**9)
    rng = np.random.default_rng(seed := whole_number("seed", seed, 0, 2**64))
    return Instance(
        demand=rng.integers(1, C + 1, n),
        batch_size=C,
        unit_cost=rng.integers(0, 6, n),
        batch_cost=rng.integers(3 * C, 9 * C + 1, n),
        holding_cost=1,
        name=f"Random, seed {seed}",
    )
