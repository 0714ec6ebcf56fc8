"""A block of LP or LP′, or a whole model, written out with an instance's own numbers."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import islice
from typing import TYPE_CHECKING, Any, NamedTuple, overload

import numpy as np

from ..algorithms.methods import OwnRows, require_exact
from ..algorithms.scope import require, require_within
from ..errors import InstanceError
from ..instance import Instance
from .intervals import Block, classes, needs, partly_merged
from .latex import exact, linear, lines_of, symbols_of
from .sizes import size

if TYPE_CHECKING:
    import cvxpy as cp

    from .block_model import Pattern
    from .model import Model
    from .written import Written

SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
MAX_NONZEROS = 5_000  # some thirty pages

Section = tuple[str, list[tuple[str, str]]]  # a heading, and rows with the paper's numbers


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
        body = rf"\min\quad {self.objective} \\[4pt] \begin{{aligned}} {rows} \end{{aligned}}"
        return rf"$$\begin{{gathered}} {body} \end{{gathered}}$$"


class _Fields(NamedTuple):
    objective: str
    rows: list[str]


class WholeModel(_Fields):
    """LaTeX for a model's `objective`, and for each of its `rows`."""

    sections: Sequence[Section] = ()  # the same rows, as LP and LP′ are displayed

    @property
    def latex(self) -> str:
        """A display for a document, which may run over pages. It needs amsmath alone."""
        return f"{{\\allowdisplaybreaks\n{self._repr_latex_()}}}\n"

    def _repr_latex_(self) -> str:
        lines = [rf"& {line} \\" for line in lines_of(self.objective)]
        first_row = len(lines)
        for heading, rows in self.sections or [("", [(row, "") for row in self.rows])]:
            if heading:
                lines[-1] += "[6pt]"
                lines += [rf"& {line} \\*" for line in lines_of(heading)]  # no page ends at a star
            for row, tag in rows:
                *start, end = lines_of(row)
                lines += [rf"& {line} \\" for line in start]
                lines.append(rf"& {end} \tag{{{tag}}} \\" if tag else rf"& {end} \\")
        lines[0] = rf"\min\quad {lines[0]}"
        lines[first_row] = rf"\text{{s.t.}}\quad {lines[first_row]}"
        return "\\begin{align*}\n" + "\n".join(lines).removesuffix(r" \\") + "\n\\end{align*}"


@overload
def typeset(instance: Instance, block: Block, *, coupled: bool = True) -> Typeset: ...
@overload
def typeset(instance: Instance, block: "str | OwnRows | cp.Problem") -> WholeModel: ...
@overload
def typeset(instance: "Instance | Model | cp.Problem", block: "Model | None" = None) -> Any: ...
def typeset(
    instance: "Instance | Model | cp.Problem",
    block: "Block | str | OwnRows | Model | cp.Problem | None" = None,
    *,
    coupled: bool = True,
) -> Typeset | WholeModel:
    """One block in LaTeX, or all of "mip", "lp", "lp_prime" or a function `rows(instance, x, y)`.

    A notebook shows the result, and its `latex` is for a document. LP and LP′ have the paper's
    objective, which is the true cost plus K. Without `coupled`, a block's z is 1, which makes an
    interval LP_{αβ}. If a block starts within a lead time, a last row closes those periods.

    `typeset(model)` sets what `interval_lp` returns, the MIP or your own from `formulate` with any
    rows that you have added, or a linear cvxpy problem.
    """
    if not isinstance(instance, Instance):
        return _given(instance)
    require(instance, "typeset")
    if isinstance(block, str) or callable(block):
        return _formulation(instance, block)
    if not isinstance(block, Block):
        return _given(block)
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


def _given(model: Any) -> Typeset | WholeModel:
    import cvxpy as cp

    from .model import MipModel
    from .written import written

    if isinstance(model, cp.Problem) and isinstance(model.objective, cp.Minimize):
        return _whole_model(written(model))
    if isinstance(model, MipModel):
        return _whole_model(model.written())
    if getattr(model, "interval", None) and not model.is_changed:
        return typeset(model.instance, model.blocks[0], coupled=False)
    raise InstanceError(
        "typeset takes an instance with a block, a function or a name such as 'lp_prime'. Or give "
        "it a problem that minimises, your own model, or interval_lp's with no rows added."
    )


def _formulation(instance: Instance, formulation: str | OwnRows) -> Typeset | WholeModel:
    """It is read back from cvxpy, so what is set is what is solved."""
    from .. import paper
    from .build import formulate
    from .written import written

    if callable(formulation):
        return _given(formulate(instance, formulation))
    require_exact(instance, formulation, ("mip", "lp", "lp_prime"))
    _require_small(size(instance, formulation).nonzeros)
    if formulation == "mip":
        return _given(formulate(instance, "mip", printed=True))
    whole = _whole_model(written(getattr(paper, formulation)(instance)))
    rows, is_lp = iter(whole.rows), formulation == "lp"
    flow = [(row, "5" if k else "4") for k, row in enumerate(islice(rows, instance.n))]
    sections = [(r"\textbf{One unit of flow}", flow)]
    blocks = partly_merged(instance, 0) if is_lp else classes(instance)
    for block in sorted(blocks, key=lambda block: (block.alpha, block.ends)):
        pairs = [(next(rows), next(rows)) for _ in block.periods]
        tagged = [(pair[k], tag) for k, tag in enumerate("12" if is_lp else "78") for pair in pairs]
        held = ", ".join(f"[{block.alpha},{beta}]" for beta in block.ends)
        heading = rf"\textbf{{Block of }} {held}, \quad r = {exact(block.remainder)}"
        sections.append((heading, tagged))
    *bounds, signs = rows
    last = [*((row, "") for row in bounds), (signs, "3, 6" if is_lp else "6, 9")]
    whole.sections = [*sections, (r"\textbf{Signs}", last)]
    return whole


def _require_small(nonzeros: int) -> None:
    advice = "Take fewer periods, or one block."
    require_within(nonzeros, MAX_NONZEROS, "nonzeros", "typeset", advice)


def _whole_model(read: "Written") -> WholeModel:
    _require_small(read.size.nonzeros)
    model, symbols = read.asking()[0], symbols_of(read.variables)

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
    return WholeModel(side(model.costs, read.constant), rows)


def _range(low: float, high: float, whole: bool) -> str:
    signs = (r"\geq", low), (r"\leq", high)
    ends = [f"{sign} {exact(bound + 0.0)}" for sign, bound in signs if np.isfinite(bound)]
    bounds = r" \text{ and } ".join(ends) or r"\text{ free}"
    return rf"{bounds} \text{{, integer}}" if whole else bounds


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
