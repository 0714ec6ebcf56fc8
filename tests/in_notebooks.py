"""The models that stand in a notebook, and not in the library."""

from functools import cache
from itertools import product

import cvxpy as cp
import nbformat
import numpy as np

import lcbkit as lcb
from docs.site import upkeep


@cache
def defined(name):
    """The function of that name, from the cell that starts with it."""
    cells = (cell.source for path in upkeep.notebooks() for cell in nbformat.read(path, 4).cells)
    source = next(s for s in cells if s.startswith(f"def {name}(")).split("\n\n\n")[0]
    exec(source, names := {"cp": cp, "np": np, "lcb": lcb, "product": product})
    return names[name]
