"""A model as a file for other solvers, with names that carry the paper's indices."""

import re
from itertools import count
from typing import Any

import numpy as np
from scipy import sparse

from .highs import as_text
from .matrices import Matrices
from .program import Program
from .written import Written

Named = tuple[Matrices, list[str], list[str]]  # a model, its columns' names, and its rows'

SECTIONS = {"bin": "binaries", "gen": "generals", "end": "end"}


def file_text(named: Named, form: str) -> str:
    """The model in the format "lp" or "mps", such that CBC, GLPK and HiGHS read the same."""
    text = as_text(*named, form)
    if form == "mps":
        return text
    # CBC knows the sections only by their full names, and would drop the integers in silence.
    head, *sections = re.split(r"(?m)^(bin|gen|semi|end)$", text)
    for name, body in zip(sections[::2], sections[1::2], strict=True):
        if body.strip() or name == "end":
            head += SECTIONS[name] + body
    # GLPK wants a term in the objective and in each row, if only a zero.
    return re.sub(r"(?m)^( \w+:) *(?=$|[<>=])", rf"\1 0 {named[1][0]} ", head)


def named_program(program: Program, K: float) -> Named:
    """The LP with its projection (13)–(14), so that a solution shows the plan."""
    n, scale = program.instance.n, program.instance.units.scale
    matrix, low, high = program.stacked()
    projection = sparse.vstack([rows.matrix(program.width) for rows in (program.x, program.y)])
    units = sparse.diags_array(np.repeat([float(scale), 1], n))
    # Solvers disagree on how a file states a constant, so −K is the cost of a variable held at 1.
    links = np.zeros(2 * n)
    costs = np.r_[program.objective(), links, -K]
    rows = [[matrix, None, None], [-projection, units, None], [None, None, np.ones((1, 1))]]
    model = Matrices(costs, sparse.block_array(rows), np.r_[low, links, 1], np.r_[high, links, 1])
    columns = [*program.column_names(), *by_period(n, "x", "y"), "minus_K"]
    return model, columns, [*program.row_names(), *by_period(n, "row13", "row14"), "constant"]


def named_problem(read: Written, names: dict[int, list[str]]) -> Named:
    """A problem with no constant. Variables and rows whose ids have no `names` are numbered."""

    def entries(parts: list[Any]) -> list[str]:
        return [name for part in parts for name in names.get(part.id, [""] * part.size)]

    own, own_row, rows = count(1), count(1), entries(read.constraints)
    columns = [name or f"own{next(own)}" for name in entries(read.variables)]
    model, left = read.asking()
    return model, columns, [rows[k] or f"own_row{next(own_row)}" for k in left]


def by_period(n: int, *symbols: str) -> list[str]:
    return [f"{symbol}_t{t}" for symbol in symbols for t in range(1, n + 1)]
