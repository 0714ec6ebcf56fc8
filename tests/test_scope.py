"""Every public function that takes an instance, crossed with every variant and planning rule.

Each either refuses the rule by name, as `scope.REFUSES` declares, or agrees with a brute force.
"""

import inspect
import re
import warnings
from functools import cache
from itertools import accumulate, combinations, pairwise, product
from math import inf
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

import cvxpy as cp
import networkx as nx
import numpy as np
import pytest
from pytest import approx

import lcbkit as lcb
from docs.site import scope_table
from lcbkit import explorers, figures, paper
from lcbkit.algorithms.methods import FORMULATIONS, METHODS
from lcbkit.algorithms.scope import REFUSES, refused
from lcbkit.base.text import listing, number
from lcbkit.extras.teaching import demo
from lcbkit.formulations import highs

# Period 1 is cheap, so that a lead time binds.
BASE = {"demand": [1, 3, 4], "batch_size": 3, "batch_cost": [2, 9, 7], "holding_cost": 1}
LATE = {"backlog_cost": 1, "batch_cost": [20, 9, 2]}
CASES = {
    "plain": {},
    "no batch size": {"batch_size": None},
    "initial_stock": {"initial_stock": 2},
    "safety_stock": {"safety_stock": [2, 0, 1]},
    "receipts": {"receipts": [0, 4, 0]},
    "lead_time": {"lead_time": 1, "initial_stock": 1},
    "whole_batches": {"whole_batches": True},
    "max_batches": {"max_batches": 1},
    "backlog_cost": LATE,
    "backlog_cost and lead_time": LATE | {"lead_time": 1, "batch_cost": [2, 9, 7]},
    "backlog_cost and receipts": LATE | {"receipts": [0, 4, 0]},
    "backlog_cost and whole_batches": LATE | {"whole_batches": True},
}


class Found(NamedTuple):
    cost: float
    x: tuple
    y: tuple
    s: tuple


def every_plan(instance):
    """Every whole production that keeps each rule as it is stated, and makes the least in all."""
    i, found = instance, []
    for x in product(range(11), repeat=i.n):
        y = tuple(-(-made // (i.batch_size or 99)) for made in x)
        s = tuple(i.initial_stock + np.cumsum(x + i.receipts - i.demand))
        floor = [0 if t < i.lead_time else i.safety_stock[t] for t in range(i.n)]
        if i.backlog_cost is not None:
            floor[:-1] = [-inf] * (i.n - 1)
        if (
            any(x[: i.lead_time])
            or any(np.less(s, floor))
            or (i.whole_batches and any(made % i.batch_size for made in x))
            or (i.max_batches is not None and any(y > i.max_batches))
        ):
            continue
        cost = i.batch_cost @ y + i.unit_cost @ x + i.holding_cost @ np.maximum(s, 0)
        if i.backlog_cost is not None:
            cost -= i.backlog_cost @ np.minimum(s, 0)
        found.append(Found(cost, x, y, s))
    least = min(sum(plan.x) for plan in found)
    return sorted(plan for plan in found if sum(plan.x) == least)


class Case(NamedTuple):
    instance: lcb.Instance
    plans: list  # the cheapest first

    @property
    def best(self):
        return self.plans[0].cost

    def holds(self, plan):
        """Whether the brute force knows this plan, at this cost."""
        return any((p.x, p.cost) == (tuple(plan.production), plan.cost) for p in self.plans)

    def tells_the_optimum(self, text):
        return number(self.best) in re.findall(r"\d+(?:\.\d+)?", text)


@cache
def case(name):
    instance = lcb.Instance(**BASE | CASES[name])
    return Case(instance, every_plan(instance))


def cheapest_start(c, made):
    return min((plan.cost for plan in c.plans if plan.x[0] == made), default=inf)


def least(cost, rows):
    try:
        return highs.run(cp.Problem(cp.Minimize(cost), rows))
    except lcb.SolveError:
        return inf


CHECKS = {}


def check(*names):
    """Enter a function of a case, and perhaps of the name, that is true if the rule is honoured."""

    def enter(function):
        takes_name = len(inspect.signature(function).parameters) > 1
        for name in names:
            CHECKS[name] = (lambda c, name=name: function(c, name)) if takes_name else function

    return enter


# Solving


@check(*METHODS)
def _(c, method):
    plan = lcb.solve(c.instance, method)
    if method in FORMULATIONS:  # a model holds the feasible plans, and no others
        model = lcb.formulate(c.instance, method)
        rows = [*model.constraints, model.y == cp.Variable(3, integer=True)]
        for made in range(0, 9):
            assert least(model.cost, [*rows, model.x[0] == made]) == approx(cheapest_start(c, made))
    return plan.cost == c.best and c.holds(plan)


@check("solve")
def _(c):
    return lcb.solve(c.instance).cost == c.best


@check("compare")
def _(c):
    objectives = lcb.compare(c.instance).objective
    return objectives.iloc[0] <= c.best + 1e-9 and list(objectives[1:]) == approx(
        [c.best] * (len(objectives) - 1)
    )


@check("Plan")
def _(c):
    accepted = []
    for x in product(range(11), repeat=3):
        try:
            accepted.append((lcb.Plan(c.instance, x).cost, x))
        except lcb.InstanceError:
            continue
    return sorted(accepted) == [(plan.cost, plan.x) for plan in c.plans]


@check("lot_for_lot", "full_batches", "silver_meal")
def _(c, name):
    try:
        return c.holds(getattr(lcb, name)(c.instance))
    except lcb.InstanceError as error:  # a heuristic may find no plan, but returns no wrong one
        return any(rule in str(error) for rule in ("max_batches", "lead_time"))


@check("share_fleet")
def _(c):
    pairs = [(a, b) for a, b in product(c.plans, repeat=2) if max(np.add(a.y, b.y)) <= 3]
    return lcb.share_fleet([c.instance] * 2, 3).cost == min(a.cost + b.cost for a, b in pairs)


@check("write_instance")
def _(c):
    with TemporaryDirectory() as folder:
        lcb.write_instance(c.instance, path := Path(folder, "saved.json"))
        return lcb.solve(lcb.read_instance(path)).cost == c.best


# The algorithms in steps


def shortest(phi):
    """The cheapest way to cut the three periods into intervals."""
    cuts = (inner for k in range(3) for inner in combinations((1, 2), k))
    return min(sum(phi(i + 1, j) for i, j in pairwise((0, *inner, 3))) for inner in cuts)


@check("regeneration_dag")
def _(c):
    return nx.bellman_ford_path_length(lcb.regeneration_dag(c.instance), 0, 3) == c.best


@check("interval_plan")
def _(c):
    return shortest(lambda a, b: lcb.interval_plan(c.instance, a, b).cost) == c.best


@check("phi_steps")
def _(c):
    def phi(alpha, beta):
        last = lcb.phi_steps(c.instance, alpha, beta)[-1]
        return last.waiting if last.stocks[0] == 0 else last.done

    closed = lcb.phi_steps(c.instance, 1, 3)[: c.instance.lead_time]
    assert all(step.full_price == step.remainder_price == inf for step in closed)
    return shortest(phi) == c.best


@check("sweep_steps")
def _(c):
    steps = lcb.sweep_steps(c.instance)
    assert all(step.price == inf for step in steps[: c.instance.lead_time])
    return steps[-1].after[0] == c.best


# The formulations


@check("formulate")
def _(c):
    return lcb.formulate(c.instance, "mip").solve() == approx(c.best)


@check("size")
def _(c):
    counted, built = (
        lcb.size(c.instance, "mip"),
        lcb.formulate(c.instance, "mip", printed=True).size,
    )
    return counted[:2] == (built.variables, built.constraints - bool(c.instance.lead_time))


@check("interval_lp")
def _(c):
    return shortest(lambda a, b: solved_or_inf(lcb.interval_lp(c.instance, a, b))) == approx(c.best)


def solved_or_inf(model):
    return least(model.cost, model.constraints)


def due(c):
    """D_0..D_n: without backlog, the least that any plan has made by each period."""
    if c.instance.backlog_cost is not None or c.instance.max_batches is not None:
        free = c.instance.replace(backlog_cost=None, max_batches=None, lead_time=0)
        c = Case(free, every_plan(free))
    return np.r_[0, np.min([list(accumulate(plan.x)) for plan in c.plans], axis=0)]


def true_classes(c):
    D, C = due(c), c.instance.batch_size or 99
    return {(a, (D[b] - D[a - 1]) % C, b) for a in (1, 2, 3) for b in range(a, 4)}


@check("classes")
def _(c):
    blocks = lcb.classes(c.instance)
    found = {(block.alpha, block.remainder, end) for block in blocks for end in block.ends}
    # With backlog a later receipt may settle what is owed, so there is no least amount by then.
    return found == true_classes(c) or ("receipts" in c.instance.rules and len(found) == 6)


@check("typeset")
def _(c):
    block = next(b for b in lcb.classes(c.instance) if b.alpha == 1 and 3 in b.ends)
    rows = lcb.typeset(c.instance, block._replace(ends=(3,)), coupled=False).rows
    batches = [str(-(-made // (c.instance.batch_size or 99))) for made in due(c)[1:]]
    closing = [("0", r"y_{1} + \varepsilon_{1}")] if c.instance.lead_time else []
    return [right for _, right in rows[3:6]] == batches and rows[6:] == closing


@check("audit")
def _(c):
    exact, weak = (lcb.audit(name, instance=c.instance) for name in ("lp_prime", "relaxation"))
    return (
        exact.exact
        and weak.valid
        and every_plan(weak.counterexample)[0].cost
        > (lcb.formulate(weak.counterexample, "mip", relax=True).solve() + 1e-6)
    )


@check("network_arcs")
def _(c):
    arcs, graph = lcb.network_arcs(c.instance), nx.MultiDiGraph()
    graph.add_edges_from(
        (tail, head, k) for k, (tail, head) in enumerate(zip(*arcs[1:3], strict=True))
    )
    known = {plan.x for plan in c.plans}
    found = set()
    for path in nx.all_simple_edge_paths(graph, 0, arcs.head.max()):
        on = [k for *_, k in path]
        made = arcs.x[on] + c.instance.units.C * arcs.booked[on]  # each made when it is booked
        found.add(tuple(np.bincount(arcs.period[on] - 1, made)))
    return found and found <= known


@check("paper.mip", "paper.lp", "paper.lp_prime")
def _(c, name):
    problem = getattr(paper, name.removeprefix("paper."))(c.instance)
    return highs.run(problem) == approx(c.best + (0 if name == "paper.mip" else c.instance.K))


@check("paper.interval_lp")
def _(c):
    total = shortest(lambda a, b: highs.run(paper.interval_lp(c.instance, a, b)))
    return total == approx(c.best + c.instance.K)


@check("paper.project")
def _(c):
    x, y = paper.project(c.instance, problem := paper.lp_prime(c.instance))
    rows = [*problem.constraints, y == cp.Variable(3, integer=True)]
    assert not c.instance.lead_time or least(0, [*rows, y[0] >= 1]) == inf
    least(problem.objective.expr, rows)
    return lcb.Plan(c.instance, x.value.round(6)).cost == c.best


@check("paper.symbols")
def _(c):
    _, _, d, _, f = paper.symbols(c.instance)
    return [d(1, t) for t in range(4)] == list(due(c)) and list(f.values()) == BASE["batch_cost"]


# The theory


@check("certify")
def _(c):
    proof = lcb.certify(c.instance)
    return float(proof.value) - c.instance.K == c.best and c.holds(proof.plan)


@check("Line")
def _(c):
    line = lcb.Line(c.instance)
    shown = [float(f) for f in line.f if f is not None and f != inf]
    return list(line.D) == list(due(c)) and set(shown) <= {0, *BASE["batch_cost"]}


@check("Point")
def _(c):
    lcb.Point(c.instance, "lp", {}, {}, {})
    model = lcb.formulate(c.instance, "lp_prime")
    model.solve()
    x, _ = lcb.project(lcb.Point.of(model))
    return lcb.Plan(c.instance, np.round(x, 6)).cost == c.best


def is_valid(cut, c):
    return all(cut.violation(plan.x, plan.y) <= 1e-7 for plan in c.plans)


@check("separate", "separate_facet")
def _(c, name):
    separate, best = getattr(lcb, name), c.plans[0]
    assert separate(c.instance, best.x, best.y) is None
    cut = separate(c.instance, best.x, np.divide(best.y, 4))
    return cut.violation(best.x, np.divide(best.y, 4)) > 0 and is_valid(cut, c)


@check("facets")
def _(c):
    found = lcb.facets(c.instance)
    tight = [any(abs(f.violation(p.x, p.y)) < 1e-7 for p in c.plans) for f in found]
    return all(is_valid(facet, c) for facet in found) and tight and all(tight)


@check("draw_shadow", "shoot_ray")
def _(c, name):
    two = {k: v[:2] if isinstance(v, list) else v for k, v in c.instance.to_dict().items()}
    short = lcb.Instance(**two | {"demand": [1, 5]})
    if name == "shoot_ray":
        lesson = explorers.shoot_ray(short)
        lesson.canvases[0].touch("place", 6, 0)
        text = lesson.sentence.text
    else:
        text = figures.draw_shadow(short, [] if refused(short, name) else lcb.facets(short)).alt
    return any(repr(facet) in text for facet in lcb.facets(short))


# Pictures and explorers


@check("draw_plans")
def _(c):
    best = c.plans[0]
    return f"Stock: {listing(best.s, 3)}" in figures.draw_plans({"A": (c.instance, best.x)}).alt


@check("draw_triangle", "remainders")
def _(c, name):
    if name == "remainders":
        text = explorers.remainders(c.instance).sentence.text
    else:
        text = figures.draw_triangle(c.instance).alt
    return f" {len(lcb.classes(c.instance))} class" in text


@check("handout")
def _(c):
    with TemporaryDirectory() as folder, warnings.catch_warnings(action="ignore"):
        lcb.handout(c.instance, path := Path(folder, "a.tex"))
        text = path.read_text(encoding="utf-8")
    return bool(re.search(rf"of length\s\$([^$]* = )?{number(c.best)}\$", text))


@check("draw_phases")
def _(c):
    u = c.instance.units
    return f"phases are {', '.join(map(str, u.D % u.C))}." in figures.draw_phases(c.instance).alt


@check("groupings")
def _(c):
    return f"LP″ {number(c.best)};" in explorers.groupings(c.instance).canvases[0].frame["alt"]


@check("draw_network")
def _(c):
    arcs = lcb.network_arcs(c.instance.replace(backlog_cost=None, max_batches=None, lead_time=0))
    return f"{len(arcs.x)} arcs" in figures.draw_network(c.instance, arcs).alt


@check("explore", "Explorer")
def _(c, name):
    explorer = getattr(explorers, name)(c.instance)
    solved = [
        r.objective
        for m, r in explorer.results.items()
        if r.status == "optimal" and m != "relaxation"
    ]
    explorer.close()
    return explorer.plan.cost == c.best and solved and solved == approx([c.best] * len(solved))


@check("solve_ahead")
def _(c):
    explorers.solve_ahead(c.instance).join()
    explorer = explorers.Explorer(c.instance, wait=False)
    solved = explorer.results["mip"].objective
    explorer.close()
    return solved == approx(c.best)


@check("own_data")
def _(c):
    return explorers.own_data(c.instance).plan.cost == c.best


@check("Lecture")
def _(c):
    lecture = lcb.Lecture(c.instance)
    lecture.screen("The plan", lambda instance: lcb.plot(lcb.solve(instance)))
    return lcb.solve(lecture.instance).cost == c.best and lecture.panel


@check("demo")
def _(c):
    with TemporaryDirectory() as folder:
        lcb.write_instance(c.instance, path := Path(folder, "saved.json"))
        return lcb.solve(demo.teachable(path)).cost == c.best


@check("build_by_hand")
def _(c):
    lesson = explorers.build_by_hand(c.instance)
    lesson.set(dict(enumerate(c.plans[0].x)))
    return "That is optimal" in lesson.sentence.text and c.tells_the_optimum(lesson.sentence.text)


@check("set_demand")
def _(c):
    lesson = explorers.set_demand(c.instance)
    fewest = min(sum(plan.y) for plan in c.plans)
    return lesson.instance == c.instance and f"at least {fewest} batch" in lesson.sentence.text


@check("pick_arc", "interval_lps", "step_phi")
def _(c, name):
    def phi(alpha, beta):
        panel = getattr(explorers, name)(c.instance, alpha, beta)
        text = panel.captions[-1] if name == "step_phi" else panel.sentence.text
        return float(text.replace("\xa0", " ").split("φ = ")[1].split(".")[0])

    return sum(phi(*ends) for ends in lcb.solve(c.instance).intervals) == c.best


@check("step_path", "step_merges", "step_sweep")
def _(c, name):
    if name == "step_sweep" and c.instance.batch_size is None:  # it has room for 6 units in a batch
        c = Case(small := c.instance.replace(demand=[1, 2, 1]), every_plan(small))
    return c.tells_the_optimum(getattr(explorers, name)(c.instance).captions[-1])


@check("merge_rows")
def _(c):
    (block,) = [block for block in lcb.classes(c.instance) if block.ends[1:]][:1] or [None]
    lesson = explorers.merge_rows(c.instance)
    if not block:
        return "nothing to merge" in lesson.sentence.text
    lesson.set({0: 1})
    lesson.canvases[0].touch("arc", block.alpha - 1, block.gamma)
    batches = lcb.interval_plan(c.instance, block.alpha, block.gamma).batches.sum()
    return lesson.canvases[0].frame["alt"].endswith(f"= {batches}.")


@check("step_cuts")
def _(c):
    best = c.plans[0]
    return c.tells_the_optimum(
        explorers.step_cuts(c.instance, [(0, best.x, best.y, None)]).captions[0]
    )


@check("switch_blocks")
def _(c):
    lesson, costs = explorers.switch_blocks(c.instance), []
    for stops in product((False, True), repeat=2):
        lesson.set(dict(enumerate(stops)))
        costs.append(lesson.sentence.text)
    return any(map(c.tells_the_optimum, costs))


@pytest.mark.slow
@pytest.mark.parametrize("rule", CASES)
@pytest.mark.parametrize("name", REFUSES)
def test_a_rule_is_honoured_or_refused_by_name(name, rule):
    c = case(rule)
    if not (named := refused(c.instance, name)):
        assert CHECKS[name](c)
        return
    with pytest.raises(lcb.MethodError) as refusal:
        CHECKS[name](c)
    assert any(option in str(refusal.value) for option in named)


def test_each_rule_changes_the_optimum_of_its_case():
    assert [rule for rule in CASES if case(rule).best == case("plain").best] == ["plain"]


def takes_an_instance(value):
    if not callable(value) or (inspect.isclass(value) and issubclass(value, Exception)):
        return False
    parameters = inspect.signature(value).parameters.values()
    return any("Instance" in str(parameter.annotation) for parameter in parameters)


def test_every_function_that_takes_an_instance_has_an_entry_and_a_check():
    public = {n: getattr(m, n) for m in (lcb, figures, explorers) for n in m.__all__}
    for name in ("mip", "interval_lp", "lp", "lp_prime", "project", "symbols"):
        public[f"paper.{name}"] = getattr(paper, name)
    takers = {name for name, value in public.items() if takes_an_instance(value)}
    assert takers | {*METHODS, "demo"} == set(REFUSES) == set(CHECKS)


def test_the_references_table_is_the_declared_one():
    assert scope_table.table() in scope_table.REFERENCE.read_text(encoding="utf-8")


def test_whole_batches_leave_no_room_for_an_empty_batch_as_printed_either():
    instance = lcb.Instance([3, 4, 5], 5, 10, 1, whole_batches=True)
    for formulation, printed in product(FORMULATIONS, (False, True)):
        model = lcb.formulate(instance, formulation, printed=printed)
        rows = [*model.constraints, model.y == cp.Variable(3, integer=True)]
        assert least(model.cost, [*rows, model.x[0] == 7]) == inf
        assert least(model.cost, [*rows, model.x[0] == 10]) == approx(43)


def test_a_closed_period_shows_no_price():
    first, second = lcb.phi_steps(lcb.Instance([0, 3], 3, [2, 40], 1, lead_time=1), 1, 2)
    assert (first.full_price, second.full_price, second.waiting) == (inf, 40, 40)
