"""A formulation of the user's own: a function `rows(instance, x, y)` that returns constraints."""

from collections.abc import Iterator

import cvxpy as cp

from ..algorithms.methods import OwnRows, name_of
from ..errors import InstanceError, MethodError
from ..instance import Instance
from .model import MipModel
from .written import flat, is_linear


class OwnModel(MipModel):
    """The MIP's relaxation, with the rows that the user's function adds to it."""

    def __init__(self, instance: Instance, function: OwnRows) -> None:
        super().__init__(instance, relax=True, printed=False)
        self.formulation = name_of(function)
        try:
            returned = function(instance, self.x, self.y)
            rows = list(returned) if isinstance(returned, Iterator) else returned
        except Exception as error:
            kind = type(error) if isinstance(error, MethodError) else InstanceError
            raise kind(f"{self._whose} raised {type(error).__name__}: {error}") from error
        if fault := _fault(rows):
            raise InstanceError(f"{self._whose} {fault}")
        problem = cp.Problem(self.problem.objective, [*self.constraints, *flat(rows)])
        self.constraints = problem.constraints
        self.problem = problem
        for variable in problem.variables():
            if variable.attributes["integer"] or variable.attributes["boolean"]:
                fault = f"has the integer variable {variable}. An LP has none."
                raise InstanceError(f"{self._whose} {fault}")


def _fault(rows: object) -> str:
    if not isinstance(rows, list | tuple):
        return f"returned {rows!s:.60}, and not a list of constraints."
    for row in flat(rows):
        if not is_linear(row) and not isinstance(row, bool):
            return f"returned {row!s:.60} in its list, which is not a linear constraint."
    return ""
