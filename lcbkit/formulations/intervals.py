"""The intervals of an instance, grouped into the blocks of LP and LP′."""

from collections import defaultdict
from typing import NamedTuple

from ..algorithms.scope import require_within
from ..base.quantities import Array, ceil_div
from ..instance import Instance

MAX_PERIODS = 2_000  # two million intervals


class Block(NamedTuple):
    """A start `alpha`, a `remainder` in the user's units, and the `ends` T that share a block."""

    alpha: int
    remainder: float
    ends: tuple[int, ...]

    @property
    def gamma(self) -> int:
        """γ, the last end."""
        return self.ends[-1]

    @property
    def periods(self) -> range:
        return range(self.alpha, self.gamma + 1)

    def apart(self) -> list["Block"]:
        """A block for each end."""
        return [self._replace(ends=(beta,)) for beta in self.ends]


def remainder(instance: Instance, alpha: int, beta: int) -> float:
    """r_{αβ} = d_{αβ} mod C."""
    u = instance.units
    whole = int(u.D[beta] - u.D[alpha - 1]) % u.C
    return whole if u.scale == 1 else whole / u.scale


def needs(instance: Instance, block: Block) -> tuple[Array, Array]:
    """⌈(d_{αt} − r) / C⌉ and ⌈d_{αt} / C⌉, for t = α..γ."""
    u = instance.units
    due = u.D[block.alpha : block.gamma + 1] - u.D[block.alpha - 1]
    return ceil_div(due - due[-1] % u.C, u.C), ceil_div(due, u.C)


def classes(instance: Instance) -> list[Block]:
    """The blocks of LP′: one for each (α, r), with T^{αr} as its ends.

    >>> classes(Instance([1, 2, 2], batch_size=2, batch_cost=1))[0]
    Block(alpha=1, remainder=1, ends=(1, 2, 3))
    """
    require_within(instance.n, MAX_PERIODS, "periods")
    ends = defaultdict(list)
    for alpha in range(1, instance.n + 1):
        for beta in range(alpha, instance.n + 1):
            ends[alpha, remainder(instance, alpha, beta)].append(beta)
    return [Block(*key, tuple(betas)) for key, betas in ends.items()]


def partly_merged(instance: Instance, merges: int) -> list[Block]:
    """The blocks of LP, after the first `merges` classes with several ends have become one."""
    blocks = []
    for block in classes(instance):
        if len(block.ends) > 1 and merges > 0:
            blocks.append(block)
            merges -= 1
        else:
            blocks += block.apart()
    return blocks
