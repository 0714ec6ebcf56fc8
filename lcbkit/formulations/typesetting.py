"""A block of LP or LP′, or a whole model, written out with an instance's own numbers."""

import re
from collections import defaultdict
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, NamedTuple, overload

import numpy as np

from ..algorithms.methods import OwnRows, require_exact
from ..algorithms.scope import require, require_within
from ..base.text import digits
from ..instance import Instance
from .intervals import Block, needs
from .sizes import size

if TYPE_CHECKING:
    from .block_model import Pattern

SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
MAX_NONZEROS = 5_000  # some thirty pages
TERMS_TO_A_LINE = 5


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

    @property
    def latex(self) -> str:
        """A display for a document. It needs amsmath, and nothing else."""
        rows = [rf"{left} \geq {right}" for left, right in self.rows]
        return WholeModel(self.objective, rows).latex

    def _repr_latex_(self) -> str:
        rows = r" \\ ".join(rf"{left} &\geq {right}" for left, right in self.rows)
        aligned = rf"\begin{{aligned}} {rows} \end{{aligned}}"
        return (
            rf"$$\begin{{gathered}} \min\quad {self.objective} \\[4pt] {aligned} \end{{gathered}}$$"
        )


class WholeModel(NamedTuple):
    """LaTeX for a model's objective, and for each of its rows."""

    objective: str
    rows: list[str]

    @property
    def latex(self) -> str:
        """A display for a document, which may run over pages. It needs amsmath alone."""
        return f"{{\\allowdisplaybreaks\n{self._repr_latex_()}}}\n"

    def _repr_latex_(self) -> str:
        lines, labels = [], {0: r"\min\quad", 1: r"\text{s.t.}\quad"}
        for k, row in enumerate([self.objective, *self.rows]):
            terms = re.split(r" (?=[-+=] |\\geq )|(?<=,) ", row)
            for first in range(0, len(terms), TERMS_TO_A_LINE):
                start = r"& \qquad {}" if first else f"{labels.get(k, '')} &"
                lines.append(" ".join([start, *terms[first : first + TERMS_TO_A_LINE]]))
        return "\\begin{align*}\n" + " \\\\\n".join(lines) + "\n\\end{align*}"


@overload
def typeset(instance: Instance, block: Block, *, coupled: bool = True) -> Typeset: ...
@overload
def typeset(instance: Instance, block: str | OwnRows) -> WholeModel: ...
def typeset(
    instance: Instance, block: Block | str | OwnRows, *, coupled: bool = True
) -> Typeset | WholeModel:
    """One block in LaTeX, or all of "mip", "lp", "lp_prime" or a function `rows(instance, x, y)`.

    A notebook shows the result, and its `latex` is for a document. LP and LP′ have the paper's
    objective, which is the true cost plus K. Without `coupled`, a block's z is 1, which makes an
    interval LP_{αβ}. If a block starts within a lead time, a last row closes those periods.
    """
    require(instance, "typeset")
    if isinstance(block, str) or callable(block):
        return _whole_model(instance, block)
    require_within(len(block.periods), 500, "periods in one block")
    e, f, periods = instance.e, instance.batch_cost, block.periods
    y = [f"y_{{{t}}}" for t in periods]
    eps = [rf"\varepsilon_{{{t}}}" for t in periods]
    z = {beta: f"z_{{{block.alpha - 1},{beta}}}" if coupled else "" for beta in block.ends}
    prices = [held * e[t - 1] + f[t - 1] for held in (instance.C, block.remainder) for t in periods]
    rows = []
    for kinds, need in zip(([y], [y, eps]), needs(instance, block), strict=True):
        for k in range(len(periods)):
            left = " + ".join(symbol for kind in kinds for symbol in kind[: k + 1])
            right = [(need[min(k, beta - block.alpha)], z[beta]) for beta in block.ends]
            rows.append((left, linear(right)))
    if (closed := instance.lead_time - block.alpha + 1) > 0:
        rows.append(("0", " + ".join(y[:closed] + eps[:closed])))
    return Typeset(linear(zip(prices, y + eps, strict=True)), rows)


def _whole_model(instance: Instance, formulation: str | OwnRows) -> WholeModel:
    """It is read back from cvxpy's matrices, so what is set is what is solved."""
    from .. import paper
    from .build import formulate
    from .cvxpy_solver import compiled

    if not callable(formulation):
        require_exact(instance, formulation, ("mip", "lp", "lp_prime"))
    nonzeros, advice = size(instance, formulation).nonzeros, "Take fewer periods, or one block."
    require_within(nonzeros, MAX_NONZEROS, "nonzeros", "typeset", advice)
    if formulation in ("lp", "lp_prime"):
        model, variables, _ = compiled(getattr(paper, formulation)(instance))
    else:
        model, variables, _ = compiled(formulate(instance, formulation, printed=True).problem)
    symbols = _symbols(variables)

    def side(coefficients: Any, constant: float = 0) -> str:
        return linear([*zip(coefficients, symbols, strict=True), (constant, "")])

    rows, limits = [], np.c_[model.row_lower, model.row_upper]
    for row, (low, high) in zip(model.matrix.toarray(), limits, strict=True):
        plus, minus = row.clip(min=0), -row.clip(max=0)
        if low == high:
            rows.append(f"{side(plus)} = {side(minus, high)}")
        else:  # cvxpy has turned it into row · v ≤ high
            rows.append(rf"{side(minus)} \geq {side(plus, -high)}")
    ranges = defaultdict(list)
    for symbol, *bounds in np.broadcast(symbols, model.lower, model.upper, model.integer):
        ranges[_range(*bounds)].append(symbol)
    ranges.pop(r"\geq 0", None)
    rows += [f"{', '.join(names)} {bounds}" for bounds, names in ranges.items()]
    rows.append(rf"\text{{all {'other ' if ranges else ''}variables}} \geq 0")
    return WholeModel(side(model.costs), rows)


def _range(low: float, high: float, whole: bool) -> str:
    signs = (r"\geq", low), (r"\leq", high)
    ends = [f"{sign} {digits(bound)}" for sign, bound in signs if np.isfinite(bound)]
    return (r" \text{ and } ".join(ends) or r"\text{ free}") + (
        r" \text{, integer}" if whole else ""
    )


def _symbols(variables: list[Any]) -> list[str]:
    r"""For each column: z[0,2] is z_{0,2}, and eps[1,0,3] is \varepsilon^{1,0}_{3}.

    A variable with no such name, or with one that is taken, is a numbered v.
    """
    symbols: list[str] = []
    for k, variable in enumerate(variables, 1):
        # cvxpy goes through an array column by column.
        entries = [[str(i + 1) for i in at[::-1]] for at in np.ndindex(variable.shape[::-1])]
        named = re.fullmatch(r"([A-Za-z]+)(?:\[([\d,/]+)\])?", variable.name().replace(" ", ""))
        name, indices = named.groups("") if named else ("", "")
        own = [_symbol(name, re.findall("[^,]+", indices) + entry) for entry in entries]
        if not named or not set(own).isdisjoint(symbols):
            own = [_symbol("v", [f"({k})", *entry]) for entry in entries]
        symbols += own
    return symbols


def _symbol(name: str, indices: list[str]) -> str:
    name = {"eps": r"\varepsilon"}.get(name, rf"\mathit{{{name}}}" if name[1:] else name)
    if len(indices) > 2:  # those of a block, and then the period
        return f"{name}^{{{','.join(indices[:-1])}}}_{{{indices[-1]}}}"
    return f"{name}_{{{','.join(indices)}}}"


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
