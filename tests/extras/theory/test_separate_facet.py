"""`separate_facet`, against `facets` and against every plan; and the family of docs/facets.md."""

import _thread
import gc
import pickle
import re
from dataclasses import replace
from itertools import product
from threading import Timer

import cvxpy as cp
import numpy as np
import pandas as pd
import pytest
from brute import in_parts, instances, optimum
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import linprog

import lcbkit as lcb
from lcbkit.extras.theory import facet_cuts
from lcbkit.extras.theory.facet_kinds import classify, mixing, trivial
from lcbkit.extras.theory.facet_proof import check_facet
from lcbkit.extras.theory.polyhedron import Polyhedron
from lcbkit.formulations import highs

SMALL = lcb.Instance([1, 5], 3, 1)
OUTSIDE = [2, 4], [2, 4 / 3]


def points(demand, C):
    """Every whole plan as (x, y): with the fewest batches, and with one more in any one period."""
    due, made = np.cumsum(demand), [()]
    for t in range(len(demand)):
        made = [(*x, k) for x in made for k in range(max(0, due[t] - sum(x)), due[-1] - sum(x) + 1)]
    fewest = np.hstack([made, -(-np.array(made) // C)])
    rays = np.eye(2 * len(demand), dtype=int)[len(demand) :]
    return np.vstack([fewest, *(fewest + ray for ray in rays)])


def slack(cut, plans):
    return plans @ [*cut.x, *cut.y] - cut.rhs


def dimension(plans):
    return np.linalg.matrix_rank(plans - plans[0])


def assert_is_a_facet(cut, plans):
    assert all(type(c) is int for c in (*cut.x, *cut.y, cut.rhs))
    assert slack(cut, plans).min() == 0 < slack(cut, plans).max()
    witnesses = np.array([[*x, *y] for x, y in cut.witnesses])
    assert {*map(tuple, witnesses)} <= {*map(tuple, plans[slack(cut, plans) == 0])}
    assert len(witnesses) == dimension(witnesses) + 1 == dimension(plans)


def loop(instance):
    """The last bound of a cutting-plane loop, and its cuts."""
    model, cuts = lcb.formulate(instance, "mip", relax=True), []
    while True:
        rows = [cut.constraint(model.x, model.y) for cut in cuts]
        bound = highs.run(cp.Problem(cp.Minimize(model.cost), model.constraints + rows))
        if (cut := lcb.separate_facet(instance, model.x.value, model.y.value)) is None:
            return bound, cuts
        assert cut not in cuts
        cuts.append(cut)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("demand", "C"),
    [([1] * 5, 3), ([1, 1, 1, 3], 4), ([0, 2, 0, 3, 0], 2), ([2, 1, 3], 9), ([4], 3), ([0, 0], 2)],
)
def test_a_point_just_outside_a_facet_gets_that_facet_and_its_kind(demand, C):
    instance, plans, n = lcb.Instance(demand, C, 1), points(demand, C), len(demand)
    for facet in lcb.facets(instance):
        middle = plans[slack(facet, plans) == 0].mean(axis=0)
        outside = middle + (middle - plans.mean(axis=0)) / 1000
        cut = lcb.separate_facet(instance, outside[:n], outside[n:])
        assert cut == facet
        assert_is_a_facet(cut, plans)
        assert lcb.separate_facet(instance, middle[:n], middle[n:]) is None


@pytest.mark.slow
@pytest.mark.parametrize(("demand", "C"), [([0, 2, 2, 2, 2], 5), ([2, 1, 0, 1, 2], 3)])
def test_the_kind_is_that_of_the_full_list(demand, C):
    """The first has other facets whose y fill the first periods, where mixing's left side is 0."""
    instance, plans = lcb.Instance(demand, C, 1), points(demand, C)
    P = Polyhedron.of(instance)
    for facet in lcb.facets(instance):
        tight = [(plan[:5], plan[5:]) for plan in plans[slack(facet, plans) == 0].tolist()]
        assert P.inequality(*classify(P, P.normal((facet.x, facet.y, facet.rhs)), tight)) == facet


@settings(max_examples=20)
@given(instances(periods=4).filter(lambda i: i.demand.sum() <= 9), st.sampled_from([1, 4, 10]))
def test_the_loop_ends_at_the_optimum_by_listed_facets_in_any_units(whole, parts):
    instance = in_parts(whole, parts)
    bound, cuts = loop(instance)
    assert bound == pytest.approx(optimum(whole), abs=1e-6)
    assert set(cuts) <= set(lcb.facets(instance))
    for cut in cuts:
        for plan in (lcb.Plan(instance, x, y) for x, y in cut.witnesses):
            assert cut.violation(plan.production, plan.batches) == pytest.approx(0, abs=1e-9)


@pytest.mark.slow
@pytest.mark.parametrize("demand", [[1, 1, 1, 2, 1, 1], [1, 1, 1, 2, 0, 1, 0]])
def test_past_five_periods_every_answer_agrees_with_all_the_plans(demand):
    instance, plans, n = lcb.Instance(demand, 3, 1), points(demand, 3), len(demand)
    P, rng, kinds = Polyhedron.of(instance), np.random.default_rng(0), set()
    known = {P.normal(row): "mixing" for row in mixing(P.D, 3)}
    known |= {P.normal(row): "trivial" for row in trivial(P.D, 3)}
    # Mixtures of plans with a few batches taken off, and a point that no known inequality cuts off.
    tried = [rng.choice(plans, 9).mean(axis=0) for _ in range(15)]
    tried = [(point[:n], point[n:] - rng.uniform(0, k / 60, n)) for k, point in enumerate(tried)]
    rows = np.array([*known])
    costs = P.normal(([2, 0, 1, 0] + [0] * (n - 4), [0, 4, 1, 2] + [0] * (n - 4), 0))
    corner = linprog(costs[1:], -rows[:, 1:], rows[:, 0]).x
    made = np.r_[corner[: P.free], sum(demand) - corner[: P.free].sum(), np.zeros(n - 1 - P.free)]
    for x, y in [(made, corner[P.free :]), *tried]:
        mixture = np.c_[plans[:, :n], np.ones(len(plans))].T
        inside = linprog(np.zeros(len(plans)), plans[:, n:].T, y, mixture, [*x, 1]).success
        cut = lcb.separate_facet(instance, x, y)
        assert (cut is None) == inside
        kinds.add(cut and cut.kind)
        if cut:
            assert cut.violation(x, y) > 0
            assert_is_a_facet(cut, plans)
            assert cut.kind == known.get(P.normal((cut.x, cut.y, cut.rhs)), "other")
    assert kinds >= {None, "mixing", "other"}


@pytest.mark.slow
def test_a_loop_at_twenty_periods_ends_at_the_optimum():
    instance = lcb.random_instance(20, 10)
    bound, cuts = loop(instance)
    assert bound == pytest.approx(optimum(instance))
    for cut in cuts:
        assert (
            optimum(instance.replace(unit_cost=cut.x, batch_cost=cut.y, holding_cost=0)) == cut.rhs
        )
        witnesses = np.array([[*x, *y] for x, y in cut.witnesses])
        assert (len(witnesses), dimension(witnesses)) == (39, 38)
        assert not slack(cut, witnesses).any()


NORMAL, PLANS = (-5, 1, 0, 2), [((1, 5), (1, 2)), ((1, 5), (2, 2)), ((3, 3), (1, 1))]


@pytest.mark.parametrize(
    ("normal", "witnesses", "why"),
    [
        ((-6, 1, 0, 2), PLANS, "a plan breaks it"),
        ((-4, 1, -1, 2), PLANS, "a plan breaks it"),
        ((-4, 1, 0, 2), PLANS, "does not pass through"),
        ((0, 0, 0, 0), PLANS, "does not pass through"),
        (tuple(2**53 * a for a in NORMAL), PLANS, "too large"),
        (NORMAL, [*PLANS[:2], ((4, 2), (2, 1))], "does not pass through"),
        (NORMAL, [*PLANS[:2], ((5, 1), (2, 0))], "is no plan"),  # too few batches
        (NORMAL, [*PLANS[:2], ((-1, 7), (0, 3))], "is no plan"),  # late
        (NORMAL, [*PLANS[:2], ((1, 6), (1, 2))], "is no plan"),  # too much
        (NORMAL, [*PLANS[:2], ((1, 5), (3, 2))], "affinely independent"),
        (NORMAL, PLANS[:2], "affinely independent"),
    ],
)
def test_a_spoiled_cut_or_witness_is_rejected(normal, witnesses, why):
    check_facet(Polyhedron.of(SMALL), NORMAL, PLANS)
    with pytest.raises(lcb.SolveError, match=why):
        check_facet(Polyhedron.of(SMALL), normal, witnesses)


def test_a_solver_that_lies_gets_no_cut_through(monkeypatch):
    """These duals are those of 3 x1 + 5 y2 ≥ 13, which is valid, cuts, and is no facet."""
    monkeypatch.setattr(facet_cuts, "_exit_duals", lambda *_: np.array([1, 0, 5 / 9]))
    with pytest.raises(lcb.SolveError, match="too few plans lie on it"):
        lcb.separate_facet(SMALL, *OUTSIDE)


def test_no_cut_is_returned_without_its_proof(monkeypatch):
    monkeypatch.setattr(facet_cuts, "_span", lambda *_: ((-6, 1, 0, 2), PLANS))
    with pytest.raises(lcb.SolveError, match="a plan breaks it"):
        lcb.separate_facet(SMALL, *OUTSIDE)


def test_the_lp_is_built_once_for_an_instance(monkeypatch):
    built, build = [], facet_cuts.build_program
    monkeypatch.setattr(facet_cuts, "build_program", lambda *a: built.append(a) or build(*a))
    for cost in (1, 2, 3):
        assert lcb.separate_facet(lcb.Instance([11, 13], 17, cost), [11, 13], [0, 0], seed=cost)
    assert len(built) == 1


def test_a_seed_repeats_and_a_cut_keeps_its_witnesses():
    first, again = (lcb.separate_facet(lcb.example("bakery"), [5, 2, 2, 4, 1], 0, 7) for _ in "12")
    assert pickle.loads(pickle.dumps(first)).witnesses == again.witnesses
    assert first == replace(first, witnesses=())


def test_a_series_is_matched_by_label():
    x, y = (pd.Series(values, ["a", "b"])[::-1] for values in OUTSIDE)
    for separate in (lcb.separate, lcb.separate_facet):
        assert separate(SMALL.replace(labels=["a", "b"]), x, y) == separate(SMALL, *OUTSIDE)


@pytest.mark.parametrize(
    ("x", "y", "answer"),
    [
        ([2, 4], [1e100, 4 / 3], "x1 + 2 y2 ≥ 5"),
        ([1, 5], [1, 2 - 1e-5], "x1 + 2 y2 ≥ 5"),
        ([1e9 + 2, 4 - 1e9], [1e10, 1], "x2 ≥ 0"),
        ([2, 4], 1e100, "None"),
        ([1 + 5e-7, 5], [1, 2 - 1e-10], "None"),
    ],
)
def test_points_very_near_and_very_far(x, y, answer):
    assert repr(lcb.separate_facet(SMALL, x, y)) == answer


@pytest.mark.parametrize(
    ("demand", "x", "seed", "why"),
    [
        ([1, 5], [2, 5], 0, "x adds up to 7, but every plan makes 6"),
        ([1, 5, 0], [1, 4, 1], 0, "x in period 3 is 1, but no plan"),
        ([1, 5], [1, 2, 3], 0, "x has 3 values for 2 periods"),
        ([1, 5], [1, np.nan], 0, "x in period 2"),
        ([1, 5], [1, 5], -1, "seed is -1"),
        ([1] * 101, 1, 0, "at most 100 periods"),
    ],
)
def test_bad_input_is_named(demand, x, seed, why):
    with pytest.raises(lcb.InstanceError, match=why):
        lcb.separate_facet(lcb.Instance(demand, 3, 1), x, 1, seed)


@pytest.mark.slow
def test_ctrl_c_stops_it_and_the_next_call_works(ctrl_c):
    instance, timer = lcb.random_instance(100, 1000), Timer(1, _thread.interrupt_main)
    gc.disable()  # an interrupt that lands in a callback of the collector is lost
    timer.start()
    try:
        with pytest.raises(KeyboardInterrupt):
            lcb.separate_facet(instance, instance.demand, instance.demand / 1000)
    finally:
        timer.cancel()
        gc.enable()
    assert lcb.separate_facet(SMALL, *OUTSIDE).rhs == 5


def test_a_direction_may_be_past_the_range_of_floats():
    assert facet_cuts._as_floats((10**400, -2 * 10**400, 0)) == [0.5, -1, 0]


def family(C):
    q = C - 1
    return (q, 0, 1, 0), (0, 2 * q, q - 1, q), 4 * q


@pytest.mark.parametrize("C", [3, 4, 5, 8])
def test_the_family_is_an_other_facet(C):
    instance = lcb.Instance([1, 1, 1, C - 1], C, 1)
    (facet,) = (f for f in lcb.facets(instance) if (f.x, f.y, f.rhs) == family(C))
    assert facet.kind == "other"
    assert slack(facet, points([1, 1, 1, C - 1], C)).min() == 0


def test_the_seven_plans_of_the_proof_are_witnesses_for_every_batch_size():
    for C in [*range(3, 201), 10**6]:
        P, q = Polyhedron((0, 1, 2, 3, C + 2), C, 1), C - 1
        made = [(1, C, 0, 1), (1, 2, 0, q), (2, C, 0, 0), (1, C, 1, 0), (3, 0, 0, q), (2, 0, C, 0)]
        plans = [(x, P.fewest_batches(x)) for x in made] + [(made[0], (2, 1, 0, 1))]
        check_facet(P, P.normal(family(C)), plans)


@pytest.mark.slow
def test_three_periods_have_no_other_facet():
    cases = [
        (d, C) for C in range(1, 6) for n in (1, 2, 3) for d in product(range(1, C + 1), repeat=n)
    ]
    kinds = {facet.kind for d, C in cases for facet in lcb.facets(lcb.Instance(d, C, 1))}
    assert (len(cases), kinds) == (295, {"trivial", "mixing"})


@pytest.mark.parametrize(
    ("demand", "C", "x", "y"),
    [
        ([10**8] * 2, 1, [10**8] * 2, [10**8, 10**8 - 1]),  # x ≤ C y
        ([10**8] * 2, 1, [10**8 - 1, 10**8 + 1], [10**8 + 1] * 2),  # s ≥ 0
        ([10**8] * 2, 10**8, [2 * 10**8 + 1, -1], [3, 1]),  # x ≥ 0
        ([10**8] * 2, 10**8, [10**8, 10**8 - 1], [1, 1]),  # nothing is left over
        ([10**8, 10**8 + 1], 2, [10**8, 10**8 + 1], [10**8, 5 * 10**7 + 0.5]),  # a mixing facet
    ],
)
def test_a_point_outside_p_is_never_called_inside_however_large_the_quantities(demand, C, x, y):
    try:
        assert lcb.separate_facet(lcb.Instance(demand, C, 1), x, y).violation(x, y) > 0
    except (lcb.InstanceError, lcb.SolveError) as error:
        assert re.search("breaks|tolerance could hide", str(error))


def test_at_any_scale_a_broken_row_is_cut_off_and_a_plan_is_inside():
    huge = lcb.Instance([10**8] * 2, 1, 1)
    assert repr(lcb.separate_facet(huge, huge.demand, [10**8, 10**8 - 1])) == "- x2 + y2 ≥ 0"
    assert lcb.separate_facet(huge, huge.demand, huge.demand) is None


def test_from_c_4_on_no_spelling_of_the_family_has_only_zeros_and_ones():
    spellings = [
        np.add(c, np.cumsum(sigma[::-1])[::-1])
        for c, sigma in product(product((0, 1), repeat=4), repeat=2)
    ]
    ratios = {(a[0] - a[1]) / (a[2] - a[1]) for a in spellings if a[1] == a[3] < a[2]}
    assert [C for C in range(3, 201) if C - 1 in ratios] == [3]
