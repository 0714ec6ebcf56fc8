"""A block of LP or LP′ written out with an instance's own numbers."""

from collections.abc import Iterable
from typing import NamedTuple

from ..base.text import number
from ..instance import Instance
from .intervals import Block, needs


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
    """The block as printed. Without `coupled`, z is 1, which makes a single interval LP_{αβ}."""
    e, f, periods = instance.e, instance.batch_cost, block.periods
    y, eps = ([rf"{name}_{{{t}}}" for t in periods] for name in ("y", r"\varepsilon"))
    prices = [
        size * e[t - 1] + f[t - 1]
        for size in (instance.batch_size, block.remainder)
        for t in periods
    ]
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
