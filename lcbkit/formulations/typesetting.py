"""A block of LP or LP′ written out with an instance's own numbers."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, NamedTuple

from ..base.text import number
from ..instance import Instance
from .intervals import Block, needs
from .sizes import require_within

if TYPE_CHECKING:
    from .block_model import Pattern


def linear(terms: Iterable[tuple[float, str]], times: str = r"\,") -> str:
    """Σ coefficient · symbol, without zeros or ones.

    >>> linear([(1, "a"), (0, "b"), (-2, "c")], times=" ")
    'a - 2 c'
    """
    text = ""
    for coefficient, symbol in terms:
        if coefficient:
            size = number(abs(coefficient)).replace(",", "")
            term = size if not symbol else symbol if size == "1" else size + times + symbol
            text += (" - " if coefficient < 0 else " + ") + term
    return text.removeprefix(" + ").strip() or "0"


class Typeset(NamedTuple):
    """LaTeX for a block's objective, and for the two sides of each of its rows."""

    objective: str
    rows: list[tuple[str, str]]

    def _repr_latex_(self) -> str:
        rows = r" \\ ".join(rf"{left} &\geq {right}" for left, right in self.rows)
        aligned = rf"\begin{{aligned}} {rows} \end{{aligned}}"
        return (
            rf"$$\begin{{gathered}} \min\quad {self.objective} \\[4pt] {aligned} \end{{gathered}}$$"
        )


def typeset(instance: Instance, block: Block, *, coupled: bool = True) -> Typeset:
    """The block's rows in LaTeX. Without `coupled`, z is 1, which makes an interval LP_{αβ}."""
    require_within(len(block.periods), 500, "periods in one block")
    e, f, periods = instance.e, instance.batch_cost, block.periods
    y, eps = ([rf"{name}_{{{t}}}" for t in periods] for name in ("y", r"\varepsilon"))
    prices = [size * e[t - 1] + f[t - 1] for size in (instance.C, block.remainder) for t in periods]
    rows = []
    for kinds, need in zip(([y], [y, eps]), needs(instance, block), strict=True):
        for k in range(len(periods)):
            left = " + ".join(symbol for kind in kinds for symbol in kind[: k + 1])
            right = [
                (need[min(k, beta - block.alpha)], f"z_{{{block.alpha - 1},{beta}}}" * coupled)
                for beta in block.ends
            ]
            rows.append((left, linear(right)))
    return Typeset(linear(zip(prices, y + eps, strict=True)), rows)


def inequalities(pattern: "Pattern", *, coupled: bool = True) -> list[str]:
    """Each row of a printed matrix, as plain text. Without `coupled`, z is 1 and the flow goes."""
    low = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
    blocks = [block for block, *_ in pattern.blocks]
    symbols = [f"{v}{j}" for block in blocks for v in "yε" for j in block.periods]
    side = len(symbols)
    symbols += [f"z{block.alpha - 1},{beta}" * coupled for block in blocks for beta in block.ends]
    texts = []
    for k, row in enumerate(pattern.matrix.toarray()[: None if coupled else side]):
        left, right = (
            linear(((v, s.translate(low)) for v, s in zip(part.clip(0), symbols, strict=True)), " ")
            for part in (row, -row)
        )
        texts.append(f"{left} ≥ {right}" if k < side else f"{left} = {1 if k == side else right}")
    return texts
