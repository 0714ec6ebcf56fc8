"""`audit`: the known answers, a brute force, and what it says of rows that it cannot judge."""

from functools import partial

import cvxpy as cp
import ideas
import numpy as np
import pytest
from brute import all_plans, optimum
from pytest import approx
from scipy.optimize import linprog

import lcbkit as lcb

every_subset = partial(ideas.rounding, every_subset=True)
# The rows, a demand and C, a facet that they miss there, and what its left side comes down to.
WEAK = [
    (ideas.no_rows, [1], 2, "y1 ≥ 1", 0.5),
    (ideas.facility_location, [3], 2, "y1 ≥ 2", 1.5),
    (ideas.rounding, [0, 1], 2, "x2 + y1 ≥ 1", 0.5),
    (every_subset, [0, 2, 2], 3, "x2 + 2 y1 + y3 ≥ 3", 8 / 3),
    (ideas.by_remainder, [1, 1, 1], 2, "x1 + y2 ≥ 2", 1.5),
    (ideas.mixing_facets, [0, 1, 1, 2], 3, "2 x2 + x3 + 4 y1 + y3 + 2 y4 ≥ 6", 5.5),
]


@pytest.mark.parametrize(("rows", "demand", "C", "facet", "reached"), WEAK)
def test_weak_rows_miss_the_known_facet(rows, demand, C, facet, reached):
    report = lcb.audit(rows, instance=lcb.Instance(demand, C, 1))
    assert (report.valid, report.exact, report.plan) == (True, False, None)
    assert repr(report.facet) == facet
    assert lcb.formulate(report.counterexample, rows).solve() == approx(reached)
    assert optimum(report.counterexample) == report.facet.rhs
    assert f"tried the demand {demand} with C = {C}." in repr(report)


@pytest.mark.slow
@pytest.mark.parametrize(("rows", "demand", "C"), [case[:3] for case in WEAK[:5]])
def test_the_first_failure_has_the_known_number_of_periods(rows, demand, C):
    assert lcb.audit(rows, len(demand), [C], progress=False).counterexample.n == len(demand)


@pytest.mark.slow
@pytest.mark.parametrize("rows", ["lp_prime", ideas.by_end, ideas.by_phase, ideas.mixing_facets])
def test_exact_rows_pass(rows):
    report = lcb.audit(rows, 3, [2], progress=False)
    assert report.valid and report.exact
    assert report.counterexample is report.plan is report.facet is None
    assert "70 small demands (up to 3 periods" in repr(report)
    assert "does not prove" in repr(report)


def test_a_lost_plan_is_the_optimum_of_its_counterexample():
    report = lcb.audit(ideas.t_for_min, instance=lcb.Instance([1, 1, 1], 2, 1))
    assert (report.valid, report.exact, report.facet) == (False, False, None)
    assert report.plan.production.tolist() == report.plan.batches.tolist() == [1, 1, 1]
    assert report.plan.cost == optimum(report.counterexample)
    assert lcb.formulate(report.counterexample, ideas.t_for_min).solve() > report.plan.cost


@pytest.mark.parametrize("rows", [ideas.t_for_min, lambda instance, x, y: [y[-1] <= 0.5 + y[0]]])
def test_a_counterexample_shows_two_costs_and_marks_the_lost_plan(rows):
    report = lcb.audit(rows, progress=False)
    assert report.plan.cost == optimum(report.counterexample)
    assert lcb.formulate(report.counterexample, rows).solve() != approx(report.plan.cost, abs=1e-3)
    assert "The lost plan" in report.figure.alt


@pytest.mark.parametrize("scale", [1e-12, 1e-7, 1, 1e9])
def test_the_scale_of_a_row_does_not_change_the_verdict(scale):
    def rows(instance, x, y):
        return [*ideas.by_start(instance, x, y), scale * y[0] >= scale]

    report = lcb.audit(rows, 2, [2], progress=False)
    assert not report.valid and report.counterexample.demand.tolist() == [0, 1]
    assert lcb.formulate(report.counterexample, rows).solve() > report.plan.cost


def test_a_lost_plan_comes_before_a_smaller_missed_facet():
    report = lcb.audit(lambda instance, x, y: [y[-1] >= 0.1], 2)
    assert (report.valid, report.counterexample.n) == (False, 2)
    assert "the first 6 of 38 small demands" in repr(report)


@pytest.mark.parametrize("row", [lambda y: y <= -1, lambda y: False, lambda y: np.False_])
def test_an_infeasible_model_is_invalid(row):
    report = lcb.audit(lambda instance, x, y: [row(y)])
    assert not report.valid
    assert "the LP has no solution" in repr(report)


def test_it_keeps_the_units_of_the_users_demand():
    instance = lcb.Instance([0.5, 0.5, 0.5], 1, 1)
    assert lcb.audit(ideas.by_start, instance=instance).exact
    assert not lcb.audit(ideas.by_remainder, instance=instance).exact
    assert lcb.audit(ideas.t_for_min, instance=instance).plan.production.tolist() == [0.5] * 3


def is_vertex(point, others):
    """Whether no mix of the others has the same x, and no more y."""
    (x, y), (xs, ys) = np.split(point, 2), np.split(others.T, 2)
    return not linprog(0 * xs[0], ys, y, np.vstack([xs, 1 + 0 * xs[0]]), [*x, 1]).success


def by_brute_force(rows, instance, rng):
    """Valid and exact, from a list of all plans and from random costs."""
    n, plans = instance.n, np.array([[*p.production, *p.batches] for p in all_plans(instance)])
    point, given = cp.Variable(2 * n, nonneg=True), cp.Parameter(2 * n)
    x, y, due = point[:n], point[n:], instance.demand.cumsum()
    Q = [cp.cumsum(x) >= due, cp.sum(x) == due[-1], x <= instance.C * y, *rows(instance, x, y)]
    holds, cheapest = (
        cp.Problem(cp.Minimize(0), [*Q, point == given]),
        cp.Problem(cp.Minimize(given @ point), Q),
    )

    def value(problem, numbers):
        given.value = numbers
        return problem.solve(solver=cp.HIGHS)

    corners = (p for k, p in enumerate(plans) if is_vertex(p, np.delete(plans, k, axis=0)))
    valid = all(value(holds, corner) == 0 for corner in corners)
    costs = rng.integers(0, 4, (60, 2 * n))
    return valid, valid and all(value(cheapest, c) == approx(min(plans @ c)) for c in costs)


@pytest.mark.slow
def test_the_verdict_on_a_random_slip_in_lp_prime_agrees_with_a_brute_force():
    rng, verdicts = np.random.default_rng(0), set()
    for _ in range(24):
        instance = lcb.Instance(rng.integers(1, 4, 3), rng.integers(2, 4), 1)
        alpha, beta = sorted(rng.integers(1, 4, 2))
        place, by = (rng.choice([7, 8]), alpha, beta, rng.integers(alpha, 4)), rng.choice([-1, 1])
        rows = partial(ideas.by_start, nudge=lambda *at, place=place, by=by: by * (at == place))
        report = lcb.audit(rows, instance=instance)
        assert (report.valid, report.exact) == by_brute_force(rows, instance, rng)
        verdicts.add((report.valid, report.exact))
    assert len(verdicts) == 3


def test_rows_that_use_the_costs_are_told_so():
    def knows_the_answer(instance, x, y):
        plan = lcb.solve(instance)
        return [x == plan.production, y >= plan.batches]

    with pytest.raises(lcb.InstanceError, match="knows_the_answer depend on the costs"):
        lcb.audit(knows_the_answer, 2)


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        (lambda instance, x, y: [x[5] >= 0], "raised IndexError"),
        (lambda instance, x, y: None, "returned None"),
        (lambda instance, x, y: y >= 0, "not a list"),
        (lambda instance, x, y: [cp.square(y) <= 9], "not a linear constraint"),
        (lambda instance, x, y: [y == cp.Variable(1, integer=True)], "integer variable"),
        (lambda instance, x, y: [y >= np.nan], "NaN"),
    ],
)
def test_a_faulty_function_gets_the_cause_and_the_demand(rows, words):
    with pytest.raises((lcb.InstanceError, lcb.SolveError), match=words) as raised:
        lcb.audit(rows)
    assert "the demand [1]" in str(raised.value)


@pytest.mark.parametrize(
    ("scope", "words"),
    [
        ({"periods": 5}, "periods"),
        ({"periods": 4, "batch_sizes": [10]}, "demands"),
        ({"periods": 0}, "whole number"),
        ({"batch_sizes": 2}, "a list"),
        ({"instance": lcb.example("twelve_weeks")}, "periods"),
        ({"instance": lcb.example("backlog")}, "backlog_cost"),
    ],
)
def test_what_it_cannot_do_is_refused_before_any_rows_are_built(scope, words):
    with pytest.raises((lcb.InstanceError, lcb.MethodError), match=words):
        lcb.audit(lambda *_: pytest.fail("It began."), **scope)


def test_an_unknown_name_is_refused():
    with pytest.raises(lcb.InstanceError, match=r"^Unknown method 'sweep'"):
        lcb.audit("sweep")


def test_it_reports_progress_and_an_interrupt_ends_it():
    def interrupted(instance, x, y):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        lcb.audit(interrupted)
    lcb.audit("lp_prime", 1, progress=(done := []).append)
    assert done == sorted(done) and (done[0], done[-1]) == (0, 1)


def test_a_notebook_shows_the_sentence_and_both_plans():
    html = lcb.audit(lambda instance, x, y: [], 1)._repr_html_()
    for words in ("&lt;lambda&gt; is valid", "The LP costs 0.5", "The optimum costs 1", "y: [0.5]"):
        assert words in html
