"""What `formulate` returns: cvxpy objects to solve, or to embed in a larger model."""

from functools import cached_property
from pathlib import Path

import cvxpy as cp
import numpy as np
from scipy import sparse

from ..base.atomic import format_of, write_bytes
from ..base.deadline import Deadline
from ..base.quantities import Array
from ..instance import Instance
from . import highs
from .cvxpy_solver import SOLVER
from .export import Named, file_text, named_problem, named_program
from .program import Program, Sense
from .sizes import Size


class Model:
    """Production `x`, batches `y`, stock `s` and the true `cost`, under `constraints`.

    `problem` minimises the true cost, or, for an LP as printed, the `paper_objective`.
    A model makes no more than is needed, so it ends with no spare stock, and a constraint that
    asks for some is infeasible. Give the instance a `safety_stock` instead.
    """

    instance: Instance
    formulation: str
    x: cp.Expression
    y: cp.Expression
    s: cp.Expression
    cost: cp.Expression
    paper_objective: cp.Expression
    constraints: list[cp.Constraint]
    problem: cp.Problem

    @cached_property
    def size(self) -> Size:
        """The size of `problem` as HiGHS receives it, sign bounds not counted."""
        matrix = self.problem.get_problem_data(SOLVER)[0]["A"]
        return Size(int(matrix.shape[1]), int(matrix.shape[0]), int(matrix.count_nonzero()))

    def solve(self, time_limit: float | None = None) -> float:
        """Solve `problem` with HiGHS, and return the true cost at its optimum."""
        highs.run(self.problem, Deadline(time_limit))
        return float(np.asarray(self.cost.value))

    def write(self, path: str | Path) -> None:
        """Save the model as an .lp or .mps file, whose optimum is the true cost."""
        form = format_of(path, ("lp", "mps"))
        write_bytes(path, file_text(self._named(), form).encode())

    def _named(self) -> Named:
        raise NotImplementedError

    def __repr__(self) -> str:
        return f"<Model {self.formulation!r}: {self.size}>"


class MipModel(Model):
    """The plain MIP, or with `relax` its linear relaxation."""

    def __init__(self, instance: Instance, *, relax: bool, printed: bool) -> None:
        n, u = instance.n, instance.units
        self.instance, self.formulation = instance, "mip"
        self.x = x = cp.Variable(n, nonneg=True, name="x")
        self.y = y = cp.Variable(n, nonneg=True, integer=not relax, name="y")
        self.s = s = cp.Variable(n, nonneg=True, name="s")
        self.cost = instance.holding_cost @ s + instance.unit_cost @ x + instance.batch_cost @ y
        to_come = u.D[-1] - u.D[:-1]
        ends = {"no_spare_stock": s[-1] == u.opening[-1] / u.scale}
        if instance.backlog_cost is not None:
            owed = cp.Variable(n, nonneg=True, name="owed")
            self.s, to_come = s - owed, u.D[-1]
            self.cost += instance.backlog_cost @ owed
            ends["nothing_owed"] = owed[-1] == 0
        C = np.full(n, float(instance.C))
        if not (relax or printed or instance.whole_batches):
            # The same integer solutions; but under a huge C, a tiny y would pass as whole.
            C = np.minimum(C, np.maximum(to_come, 1) / u.scale)
        room = cp.multiply(C, y)
        change = sparse.eye_array(n) - sparse.eye_array(n, k=-1)
        opening = np.r_[instance.initial_stock, np.zeros(n - 1)]
        self._rows = {
            "balance": change @ self.s == opening + instance.receipts + x - instance.demand,
            "capacity": x == room if instance.whole_batches else x <= room,
            **ends,
        }
        if instance.max_batches is not None:
            self._rows["max_batches"] = y <= instance.max_batches
        if instance.safety_stock.any():
            self._rows["safety_stock"] = s >= np.where(u.open, instance.safety_stock, 0)
        if u.lead:
            self._rows["lead_time"] = cp.sum(y[: u.lead]) == 0
        self.constraints = list(self._rows.values())
        self.paper_objective = self.cost + instance.K
        self.problem = cp.Problem(cp.Minimize(self.cost), self.constraints)

    def _named(self) -> Named:
        return named_problem(self.problem, list(self._rows))


class ExtendedModel(Model):
    """An LP whose `columns` project to x and y, by (13)–(14) in LP and LP′.

    `rows` has its constraints by name.
    """

    def __init__(
        self,
        program: Program,
        formulation: str,
        *,
        printed: bool,
        interval: tuple[int, int] | None = None,
    ) -> None:
        self.program, self.instance, self.formulation = program, program.instance, formulation
        self.printed = printed
        u, width = self.instance.units, program.width
        self.columns = v = cp.Variable(width, nonneg=True, name="v")
        self.rows = {
            name: _compare(rows.matrix(width) @ v, rows.sense, rows.rhs)
            for name, rows in program.families.items()
        }
        self.constraints = list(self.rows.values())

        # (13) and (14): what the columns make in each period, and in how many batches.
        spare = _spare_batches(self.instance)
        self.x = (program.x.matrix(width) / u.scale) @ v
        self.y = program.y.matrix(width) @ v + spare

        # Stock is what has been made so far, less what has been due. So the holding cost is
        # Σ h_t (made by t) − Σ h_t (due by t). The paper puts the first sum into its prices e,
        # and leaves out the second, which is the constant K.
        due = _due_so_far(self.instance, *(interval or (1, u.n)))
        self.s = cp.cumsum(self.x) - due
        self.K = float(self.instance.holding_cost @ due)

        as_printed = program.objective() @ v
        self.paper_objective = as_printed + u.f @ spare
        self.cost = self.paper_objective - self.K
        objective = as_printed if printed else self.cost
        self.problem = cp.Problem(cp.Minimize(objective), self.constraints)

    @property
    def matrix(self) -> sparse.csr_array:
        """The constraint matrix, its families stacked in the order of `rows`."""
        return self.program.stacked()[0].tocsr()

    def _named(self) -> Named:
        return named_program(self.program, self.K)


def _due_so_far(instance: Instance, alpha: int, beta: int) -> Array:
    """For each t, the net demand of [α, β] up to t, less the stock that is there in any plan."""
    u, t = instance.units, np.arange(1, instance.n + 1)
    inside = (alpha <= t) & (t <= beta)
    return (np.cumsum(u.d * inside) - u.opening * inside) / u.scale


def _spare_batches(instance: Instance) -> cp.Expression:
    """Empty batches beyond the projected ones make every feasible plan a point of the model."""
    spare = cp.Variable(instance.n, nonneg=True, name="spare", value=np.zeros(instance.n))
    allowed = instance.units.open & (not instance.whole_batches)
    return spare if allowed.all() else cp.multiply(allowed, spare)


def _compare(left: cp.Expression, sense: Sense, right: Array) -> cp.Constraint:
    if sense == "=":
        return left == right
    return left >= right if sense == "≥" else left <= right
