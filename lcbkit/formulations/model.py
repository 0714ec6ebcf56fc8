"""What `formulate` returns: cvxpy objects to solve, or to embed in a larger model."""

from collections.abc import Sequence
from contextlib import suppress
from itertools import islice
from operator import eq, ge, le
from pathlib import Path

import cvxpy as cp
import numpy as np
from scipy import sparse

from ..base.atomic import format_of, write_bytes
from ..base.deadline import Deadline
from ..base.quantities import Array
from ..base.text import listing, number
from ..errors import InstanceError
from ..instance import Instance
from . import highs
from .dimensions import Size
from .export import Named, by_period, file_text, named_problem, named_program
from .program import Program
from .written import Written, flat, written

Interval = tuple[int, int]  # α and β

SENSES = {"=": eq, "≥": ge, "≤": le}


class Model:
    """Production `x`, batches `y`, stock `s` and the true `cost`, under `constraints`.

    `problem` minimises the true cost, or, for an LP as printed, the `paper_objective`.
    Rows that you add to `constraints` count in `problem`, `size`, `solve` and `write`.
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
    _taken: Sequence[cp.Constraint] = ()  # `constraints`, as they were when `problem` was set
    _as_printed: cp.Minimize | None = None  # an objective that puts no price on spare batches

    @property
    def problem(self) -> cp.Problem:
        """The cvxpy problem, with `constraints` as they are now."""
        old, rows = vars(self)["problem"], flat(self.constraints)
        if [*map(id, rows)] != [*map(id, self._taken)]:
            listed = {*map(id, [*rows, *self._taken])}
            rows += [row for row in old.constraints if id(row) not in listed]  # put there directly
            is_printed = old.objective is self._as_printed
            objective = cp.Minimize(self.paper_objective) if is_printed else old.objective
            self.problem = cp.Problem(objective, rows)
        return vars(self)["problem"]

    @problem.setter
    def problem(self, problem: cp.Problem) -> None:
        vars(self)["problem"], self._taken = problem, flat(self.constraints)

    @property
    def _whose(self) -> str:
        demand, C = listing(self.instance.demand, self.instance.n), number(self.instance.C)
        return f"For the demand {demand} and C = {C}, {self.formulation}"

    def written(self) -> Written:
        """The matrices of `problem`, with the variables and rows that were written and no more."""
        return written(self.problem, self._whose)

    @property
    def size(self) -> Size:
        """The size of `problem` as it was written, sign bounds not counted."""
        return self.written().size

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
        with suppress(InstanceError):  # a Parameter may still have no value
            return f"<Model {self.formulation!r}: {self.size}>"
        return f"<Model {self.formulation!r}>"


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
        n, names = self.instance.n, {}
        for name, part in [*((v.name(), v) for v in self.cost.variables()), *self._rows.items()]:
            names[part.id] = by_period(n, name) if part.ndim else [name]
        return named_problem(self.written(), names)


class ExtendedModel(Model):
    """An LP whose `columns` project to x and y, by (13)–(14) in LP and LP′.

    `rows` has its constraints by name.
    """

    def __init__(
        self, program: Program, formulation: str, *, printed: bool, interval: Interval | None = None
    ) -> None:
        self.program, self.instance, self.formulation = program, program.instance, formulation
        self.printed, self.interval = printed, interval
        u, width = self.instance.units, program.width
        self.columns = v = cp.Variable(width, nonneg=True, name="v")
        self.rows = {
            name: SENSES[rows.sense](rows.matrix(width) @ v, rows.rhs)
            for name, rows in program.families.items()
        }
        self.constraints = list(self.rows.values())

        # (13) and (14): what the columns make in each period, and in how many batches.
        # Empty batches beyond those make every feasible plan a point of the model.
        self._spare = cp.Variable(u.n, nonneg=True, name="spare", value=np.zeros(u.n))
        allowed = u.open & (not self.instance.whole_batches)
        spare = self._spare if allowed.all() else cp.multiply(allowed, self._spare)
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
        self._as_printed = cp.Minimize(as_printed)
        objective = self._as_printed if printed else cp.Minimize(self.cost)
        self.problem = cp.Problem(objective, self.constraints)

    @property
    def matrix(self) -> sparse.csr_array:
        """The constraint matrix, its families stacked in the order of `rows`."""
        return self.program.stacked()[0].tocsr()

    @property
    def is_changed(self) -> bool:
        """Whether rows have been added to the program's own, or taken from them."""
        return [*map(id, self.problem.constraints)] != [*map(id, self.rows.values())]

    def _named(self) -> Named:
        if not self.is_changed:
            return named_program(self.program, self.K)
        n, row_names = self.instance.n, self.program.row_names()
        x, y, one = cp.Variable(n), cp.Variable(n), cp.Variable()
        links = [x == self.x, y == self.y, one == 1]
        names = {row.id: list(islice(row_names, row.size)) for row in self.rows.values()}
        names |= {self.columns.id: list(self.program.column_names()), one.id: ["minus_K"]}
        names |= {x.id: by_period(n, "x"), links[0].id: by_period(n, "row13")}
        names |= {y.id: by_period(n, "y"), links[1].id: by_period(n, "row14")}
        names |= {self._spare.id: by_period(n, "spare"), links[2].id: ["constant"]}
        cost = cp.Minimize(self.paper_objective - self.K * one)
        problem = cp.Problem(cost, [*self.problem.constraints, *links])
        return named_problem(written(problem, self._whose), names)


def _due_so_far(instance: Instance, alpha: int, beta: int) -> Array:
    """For each t, the net demand of [α, β] up to t, less the stock that is there in any plan."""
    u, t = instance.units, np.arange(1, instance.n + 1)
    inside = (alpha <= t) & (t <= beta)
    return (np.cumsum(u.d * inside) - u.opening * inside) / u.scale
