from collections import defaultdict
from math import ceil

import cvxpy as cp
import numpy as np
import pytest
from brute import all_plans, instances, optimum
from hypothesis import assume, given, settings

import lcbkit as lcb
from lcbkit.algorithms.methods import FORMULATIONS, is_exact


def transcription(instance, merged):
    """The printed equations, one term at a time. A row is (name -> coefficient, sense, rhs)."""
    n, C, f = instance.n, instance.batch_size, [None, *instance.batch_cost]
    e = [None] + [instance.unit_cost[t] + sum(instance.holding_cost[t:]) for t in range(n)]

    def d(alpha, beta):
        return int(sum(instance.demand[alpha - 1 : beta]))

    T = defaultdict(list)
    for alpha in range(1, n + 1):
        for beta in range(alpha, n + 1):
            T[alpha, d(alpha, beta) % C, 0 if merged else beta].append(beta)
    rows, costs = [], {}
    for (alpha, r, _), ends in T.items():
        gamma = max(ends)
        for t in range(alpha, gamma + 1):
            costs["y", alpha, gamma, t] = C * e[t] + f[t]
            costs["eps", alpha, gamma, t] = r * e[t] + f[t]
            for names, less in ((["y"], r), (["y", "eps"], 0)):  # (1) and (2), or (7) and (8)
                row = {(v, alpha, gamma, j): 1 for v in names for j in range(alpha, t + 1)}
                for beta in ends:
                    row["z", alpha - 1, beta] = -ceil((d(alpha, min(beta, t)) - less) / C)
                rows.append((row, "≥", 0))
    rows.append(({("z", 0, beta): 1 for beta in range(1, n + 1)}, "=", 1))  # (4)
    for t in range(1, n):  # (5)
        entering = {("z", i, t): 1 for i in range(t)}
        rows.append((entering | {("z", t, j): -1 for j in range(t + 1, n + 1)}, "=", 0))
    return rows, costs


def canonical(rows):
    return sorted((sorted((k, v) for k, v in row.items() if v), sense, b) for row, sense, b in rows)


@pytest.mark.parametrize("name", ["lp", "lp_prime"])
@settings(max_examples=40)
@given(instances(periods=5).map(lambda instance: instance.replace(initial_stock=0)))
def test_the_printed_lps_match_a_transcription_row_by_row(name, instance):
    model = lcb.formulate(instance, name, printed=True)
    model.columns.value = np.arange(model.columns.size, dtype=float)  # each reads as its column
    names = {}
    for block in model.blocks:
        variables = model.block(block.alpha, beta=block.gamma)
        for kind in ("y", "eps"):
            for j, variable in getattr(variables, kind).items():
                names[int(variable.value)] = (kind, block.alpha, block.gamma, j)
        names |= {int(z.value): ("z", block.alpha - 1, beta) for beta, z in variables.z.items()}

    # What HiGHS is given: the equations, then the inequalities as ≤.
    data = model.problem.get_problem_data(cp.HIGHS)[0]
    built = []
    for k, (row, b) in enumerate(zip(data["A"].toarray(), data["b"], strict=True)):
        sign, sense = (1, "=") if k < data["dims"].zero else (-1, "≥")
        built.append(({names[j]: sign * v for j, v in enumerate(row)}, sense, sign * b))
    rows, costs = transcription(instance, merged=name == "lp_prime")
    assert canonical(built) == canonical(rows)
    assert list(data["c"]) == pytest.approx([costs.get(names[j], 0) for j in range(len(names))])


@pytest.mark.parametrize("name", FORMULATIONS)
@settings(max_examples=40)
@given(instances())
def test_size_counts_what_is_built_as_printed(name, instance):
    assert lcb.size(instance, name) == lcb.formulate(instance, name, printed=True).size


def test_size_needs_no_model():
    assert lcb.size(lcb.example("twelve_weeks"), "lp")[:2] == (806, 740)
    n = 1000
    length = n * (n + 1) * (n + 2) // 6
    expected = (n * (n + 1) // 2 + 2 * length, 2 * length + n)
    assert lcb.size(lcb.random_instance(n), "lp")[:2] == expected


def test_nothing_is_saved_when_no_remainder_repeats():
    instance = lcb.example("nothing_saved")
    assert lcb.size(instance, "lp") == lcb.size(instance, "lp_prime")


@pytest.mark.parametrize("name", ["lp", "lp_prime", "network"])
def test_a_tuned_model_is_sparser_than_the_printed(name):
    instance = lcb.random_instance(30)
    tuned, printed = lcb.formulate(instance, name).size, lcb.size(instance, name)
    assert tuned.nonzeros < printed.nonzeros
    assert tuned.constraints < printed.constraints


@pytest.mark.parametrize("name", FORMULATIONS)
@settings(max_examples=40)
@given(instances() | instances(backlog=True))
def test_a_model_solves_as_it_stands(name, instance):
    assume(is_exact(instance, name))
    model = lcb.formulate(instance, name)
    assert model.solve() == pytest.approx(optimum(instance), abs=1e-6)
    assert model.paper_objective.value == pytest.approx(model.cost.value + instance.K)
    stock = instance.initial_stock + np.cumsum(model.x.value - instance.demand)
    assert model.s.value == pytest.approx(stock, abs=1e-6)


@pytest.mark.parametrize("name", ["lp", "lp_prime"])
@settings(max_examples=40)
@given(instances(signed=False))
def test_the_printed_objective_is_the_cost_plus_k(name, instance):
    model = lcb.formulate(instance, name, printed=True)
    model.solve()
    assert model.problem.value == pytest.approx(optimum(instance) + instance.K)


@pytest.mark.parametrize("name", ["lp", "lp_prime"])
def test_the_printed_lps_are_unbounded_with_a_negative_cost(name):
    with pytest.raises(lcb.SolveError, match="unbounded"):
        lcb.formulate(lcb.example("negative_unit_cost"), name, printed=True).solve()


@settings(max_examples=25)
@given(instances(periods=4))
def test_an_intervals_lp_costs_phi(instance):
    for i, j, phi in lcb.regeneration_dag(instance).edges(data="weight"):
        assert lcb.interval_lp(instance, i + 1, j).solve() == pytest.approx(phi, abs=1e-6)


def test_every_merge_shrinks_the_lp_and_keeps_its_value():
    bakery = lcb.example("bakery")
    models = [lcb.formulate(bakery, "lp", printed=True, merges=k) for k in range(4)]
    assert [model.solve() for model in models] == pytest.approx([28] * 4)
    assert (np.diff([model.size.variables for model in models]) < 0).all()
    assert models[-1].size == lcb.size(bakery, "lp_prime")


def test_blocks_are_found_by_the_papers_indices():
    model = lcb.formulate(lcb.example("bakery"), "lp_prime")
    model.solve()
    assert model.flow == {(0, 2): 1, (2, 5): 1}
    block = model.block(3, r=3)
    assert [block.eps[3].value, block.y[4].value, block.z[5].value] == pytest.approx([1, 1, 1])
    with pytest.raises(lcb.InstanceError, match="does not name one block"):
        model.block(3, r=1)


@pytest.mark.parametrize(
    "variant",
    [{}, {"initial_stock": 2}, {"backlog_cost": 1}, {"max_batches": 2}],
    ids=lambda variant: next(iter(variant), "plain"),
)
@pytest.mark.parametrize(("demand", "C"), [([1, 2, 2], 2), ([2, 0, 3], 3), ([1, 1, 1, 1], 9)])
def test_every_plan_is_a_point_of_every_model(demand, C, variant):
    instance = lcb.Instance(demand, C, batch_cost=3, holding_cost=1, unit_cost=2, **variant)
    plans = list(all_plans(instance))
    if instance.max_batches is None:  # an idle batch is wasteful, but feasible
        plans.append(lcb.Plan(instance, plans[0].production, plans[0].batches + 1))
    x, y = cp.Parameter(instance.n), cp.Parameter(instance.n)
    for name in (name for name in FORMULATIONS if is_exact(instance, name)):
        for printed in [False, True][: 1 if instance.backlog_cost is not None else 2]:
            model = lcb.formulate(instance, name, printed=printed)
            fixed = cp.Problem(
                cp.Minimize(model.cost), [*model.constraints, model.x == x, model.y == y]
            )
            for plan in plans:
                x.value, y.value = plan.production, plan.batches
                assert fixed.solve(solver=cp.HIGHS) == pytest.approx(plan.cost), (name, plan)
                assert model.s.value == pytest.approx(plan.stock)


def test_bounds_added_to_lp_prime_leave_a_gap():
    model = lcb.formulate(lcb.example("bounds_gap").replace(max_batches=None), "lp_prime")
    assert model.solve() == pytest.approx(7)
    bounded = cp.Problem(cp.Minimize(model.cost), [*model.constraints, model.y <= 1])
    assert bounded.solve(solver=cp.HIGHS) == pytest.approx(10.5)
