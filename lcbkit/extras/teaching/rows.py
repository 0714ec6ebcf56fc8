"""The rows of a block in an instance's numbers, cut to what a class can take in from one screen."""

from collections.abc import Sequence
from math import inf

from ...examples import example
from ...formulations.intervals import Block, classes, needs, partly_merged
from ...instance import Instance

MOST_ROWS = 4
MOST_TERMS = 3


def with_merges(instance: Instance) -> Instance:
    """The instance to explain merging by: this one, if a class has two intervals and a full batch.

    Otherwise it gets another batch size. A period whose demand is one batch leaves the remainder
    as it was, so each demand is tried, and the one that leaves the fewest classes is taken.
    A single period has no two intervals at any batch size, so the bakery stands in for it.
    """
    if instance.n == 1:
        return example("bakery")
    if any(_shows_a_merge(instance, block) for block in classes(instance)):
        return instance

    def faults(resized: Instance) -> tuple[bool, int]:
        blocks = classes(resized)
        return not any(block.remainder for block in blocks), len(blocks)

    sizes = filter(None, instance.units.net_demand[1:].tolist())
    return min((instance.replace(batch_size=size) for size in sizes), key=faults, default=instance)


def clearest_class(given: Instance) -> tuple[Instance, Block]:
    """The instance `with_merges`, and its class that is easiest to take in."""
    instance = with_merges(given)
    return instance, clearest(instance, classes(instance))


def clearest(instance: Instance, blocks: Sequence[Block]) -> Block:
    return min(blocks, key=lambda b: (not _shows_a_merge(instance, b), flaws(instance, b)))


def clearest_interval(instance: Instance, longest: float = inf) -> Block:
    """The interval to explain a block by. Of equally good ones, one of the `clearest_class`."""
    shown, shared = clearest_class(instance)
    to_be_merged = shared.apart() if shown == instance else []

    def faults(interval: Block) -> tuple[int, ...]:
        full, _ = needs(instance, interval)
        length = abs(len(interval.periods) - 3)  # three rows make a pattern, and need no dots
        return (full[-1] == 0, length, interval not in to_be_merged, *flaws(instance, interval))

    return min((i for i in partly_merged(instance, 0) if len(i.periods) <= longest), key=faults)


def _shows_a_merge(instance: Instance, block: Block) -> bool:
    full, _ = needs(instance, block)
    return len(block.ends) > 1 and full[-1] > 0


def flaws(instance: Instance, block: Block) -> tuple[int, ...]:
    """What makes a block a poor example, the worst first."""
    full, _ = needs(instance, block)
    return (
        len(block.ends) == 1,
        max(len(block.periods) - MOST_ROWS, 0),
        max(len(block.ends) - MOST_TERMS, 0),
        block.remainder == 0,  # (1) and (2) would have the same right sides
        full[block.ends[0] - block.alpha] == 0,  # an end that asks for nothing
        -len(set(full.tolist())),
        -len(block.ends),
    )


def periods_shown(block: Block) -> list[int]:
    """All of a short block. Of a long one, its two ends and where an interval stops."""
    if len(block.periods) <= MOST_ROWS:
        return list(block.periods)
    stop = block.ends[-2] if len(block.ends) > 1 else block.alpha
    return sorted({block.alpha, stop, stop + 1, block.gamma})


def total(terms: Sequence[str], most: int = MOST_TERMS) -> str:
    """A sum, with dots for the middle of a long one."""
    if len(terms) > most:
        terms = [terms[0], r"\cdots", terms[-1]]
    return " + ".join(terms)


def left_side(alpha: int, t: int, with_remainder: bool) -> str:
    """The batches made in α..t: the full ones, or all."""
    periods = range(alpha, t + 1)
    if not with_remainder:
        return total([f"y_{{{j}}}" for j in periods], MOST_ROWS)
    return " + ".join(total([f"{name}_{{{j}}}" for j in periods]) for name in ("y", r"\varepsilon"))


def coefficients(instance: Instance, block: Block, t: int, with_remainder: bool) -> dict[int, int]:
    """For each end β of the block, the batches that its interval needs by min(β, t)."""
    full, every = needs(instance, block)
    need = every if with_remainder else full
    return {beta: int(need[min(t, beta) - block.alpha]) for beta in block.ends}


def sides(instance: Instance, block: Block, t: int, with_remainder: bool = False) -> list[str]:
    """The left side of row t, and its right side with the ≥. Past γ, it is the last row again."""
    needed = coefficients(instance, block, t, with_remainder)
    right = total([rf"{need} \, {arc(block.alpha, beta)}" for beta, need in needed.items()])
    return [left_side(block.alpha, min(t, block.gamma), with_remainder), rf"\geq {right}"]


def arc(alpha: int, beta: int) -> str:
    return f"z_{{{alpha - 1},{beta}}}"
