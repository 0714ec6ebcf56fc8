"""A block of LP or LP′ written out with an instance's own numbers."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, NamedTuple

from ..algorithms.scope import require, require_within
from ..base.text import digits
from ..instance import Instance
from .intervals import Block, needs

if TYPE_CHECKING:
    from .block_model import Pattern

SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


def linear(terms: Iterable[tuple[float, str]], times: str = r"\,") -> str:
    """Σ coefficient · symbol, without zeros or ones.

    >>> linear([(1, "a"), (0, "b"), (-2, "c")], times=" ")
    'a - 2 c'
    """
    text = ""
    for coefficient, symbol in terms:
        if not coefficient:
            continue
        term = digits(abs(coefficient))
        if symbol:
            term = symbol if term == "1" else term + times + symbol
        text += f" - {term}" if coefficient < 0 else f" + {term}"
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
    """The block's rows in LaTeX. Without `coupled`, z is 1, which makes an interval LP_{αβ}.

    If the block starts within a lead time, a last row closes those periods.
    """
    require(instance, "typeset")
    require_within(len(block.periods), 500, "periods in one block")
    e, f, periods = instance.e, instance.batch_cost, block.periods
    y = [f"y_{{{t}}}" for t in periods]
    eps = [rf"\varepsilon_{{{t}}}" for t in periods]
    z = {beta: f"z_{{{block.alpha - 1},{beta}}}" if coupled else "" for beta in block.ends}
    prices = [size * e[t - 1] + f[t - 1] for size in (instance.C, block.remainder) for t in periods]
    rows = []
    for kinds, need in zip(([y], [y, eps]), needs(instance, block), strict=True):
        for k in range(len(periods)):
            left = " + ".join(symbol for kind in kinds for symbol in kind[: k + 1])
            right = [(need[min(k, beta - block.alpha)], z[beta]) for beta in block.ends]
            rows.append((left, linear(right)))
    if (closed := instance.lead_time - block.alpha + 1) > 0:
        rows.append(("0", " + ".join(y[:closed] + eps[:closed])))
    return Typeset(linear(zip(prices, y + eps, strict=True)), rows)


def inequalities(pattern: "Pattern", *, coupled: bool = True) -> list[str]:
    """Each row of a printed matrix, as plain text. Without `coupled`, z is 1 and the flow goes."""
    blocks = [block for block, *_ in pattern.blocks]
    symbols = [f"{v}{j}" for block in blocks for v in "yε" for j in block.periods]
    block_rows = len(symbols)
    for block in blocks:
        symbols += [f"z{block.alpha - 1},{beta}" if coupled else "" for beta in block.ends]
    symbols = [symbol.translate(SUBSCRIPTS) for symbol in symbols]
    matrix = pattern.matrix.toarray()
    texts = []
    for k, row in enumerate(matrix if coupled else matrix[:block_rows]):
        left = linear(zip(row.clip(min=0), symbols, strict=True), times=" ")
        right = linear(zip(-row.clip(max=0), symbols, strict=True), times=" ")
        if k < block_rows:
            texts.append(f"{left} ≥ {right}")
        elif k == block_rows:  # (4)
            texts.append(f"{left} = 1")
        else:
            texts.append(f"{left} = {right}")
    return texts
