"""A formulation of the user's own: a function `rows(instance, x, y)` that returns constraints."""

from collections.abc import Iterator

import cvxpy as cp
import numpy as np
from cvxpy.constraints import Equality, Inequality, NonNeg, Zero

from ..algorithms.methods import OwnRows, name_of
from ..base.text import listing, number
from ..errors import InstanceError, MethodError
from ..instance import Instance
from .model import MipModel


class OwnModel(MipModel):
    """The MIP's relaxation, with the rows that the user's function adds to it."""

    def __init__(self, instance: Instance, function: OwnRows) -> None:
        super().__init__(instance, relax=True, printed=False)
        self.formulation = name_of(function)
        demand = listing(instance.demand, instance.n)
        where = f"For the demand {demand} and C = {number(instance.C)}, {self.formulation}"
        try:
            returned = function(instance, self.x, self.y)
            rows = list(returned) if isinstance(returned, Iterator) else returned
        except Exception as error:
            kind = type(error) if isinstance(error, MethodError) else InstanceError
            raise kind(f"{where} raised {type(error).__name__}: {error}") from error
        if fault := _fault(rows):
            raise InstanceError(f"{where} {fault}")
        rows = [bool(row) if isinstance(row, np.bool_) else row for row in rows]
        self.problem = cp.Problem(self.problem.objective, [*self.constraints, *rows])
        self.constraints = self.problem.constraints
        for variable in self.problem.variables():
            if variable.attributes["integer"] or variable.attributes["boolean"]:
                raise InstanceError(f"{where} has the integer variable {variable}. An LP has none.")


def _fault(rows: object) -> str:
    if not isinstance(rows, list | tuple):
        return f"returned {rows!s:.60}, and not a list of constraints."
    for row in rows:
        linear = isinstance(row, Equality | Inequality | NonNeg | Zero) and row.expr.is_affine()
        if not linear and not isinstance(row, bool | np.bool_):  # an empty sum >= 0 is True
            return f"returned {row!s:.60} in its list, which is not a linear constraint."
    return ""
