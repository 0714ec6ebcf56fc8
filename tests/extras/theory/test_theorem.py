import numpy as np
import pytest
from brute import instances, optimum
from hypothesis import given, settings
from known import VERTEX

import lcbkit as lcb

GAP = lcb.example("proof_gap")


def solved(instance, name):
    model = lcb.formulate(instance, name)
    model.solve()
    return lcb.Point.of(model)


@settings(max_examples=30)
@given(instances(periods=5))
def test_aggregation_keeps_feasibility_cost_and_projection(instance):
    best = solved(instance, "lp")
    other = solved(instance.replace(holding_cost=9), "lp")
    point = best.mixed(lcb.Point(instance, "lp", other.z, other.y, other.eps), 0.25)
    merged = lcb.aggregate(point)
    assert point.feasible
    assert merged.feasible
    assert merged.cost == pytest.approx(point.cost)
    assert np.allclose(lcb.project(merged), lcb.project(point))


@settings(max_examples=30)
@given(instances(periods=5))
def test_a_single_path_splits_back_and_projects_to_an_optimal_plan(instance):
    point = lcb.aggregate(solved(instance, "lp"))
    pieces = lcb.split(point)
    assert pieces.holds
    assert pieces.point.feasible
    assert lcb.Plan(instance, *lcb.project(pieces.point)).cost == pytest.approx(optimum(instance))


def test_the_split_fails_at_an_optimal_point():
    assert VERTEX.feasible
    assert (VERTEX.cost, optimum(GAP), GAP.K) == (16, 16, 8)
    pieces = lcb.split(VERTEX)
    assert not pieces.holds
    assert pieces.multipliers["λ"].min() == -1
    broken = lcb.slacks(pieces.point).query("not holds")
    assert broken[["row", "block", "t", "slack"]].values.tolist() == [["(1)", (1, 3), 3, -0.5]]
    dag = lcb.regeneration_dag(GAP)
    assert dag[0][1]["weight"] + dag[1][3]["weight"] == 18


def test_that_point_is_a_vertex():
    model = lcb.formulate(GAP, "lp_prime", printed=True)
    model.columns.value = np.arange(model.columns.size, dtype=float)
    v = np.zeros(model.columns.size)
    for kind in ("y", "eps"):
        for (alpha, r), values in getattr(VERTEX, kind).items():
            for j, value in values.items():
                v[int(getattr(model.block(alpha, r=r), kind)[j].value)] = value
    for arc, value in VERTEX.z.items():
        v[int(model.z(*arc).value)] = value
    A = model.matrix.toarray()
    tight = (A @ v == 0) | (np.arange(len(A)) >= len(A) - GAP.n)
    assert np.linalg.matrix_rank(A[tight][:, v > 0]) == np.count_nonzero(v)


def test_slacks_find_a_broken_flow_and_a_missing_batch():
    rows = lcb.slacks(lcb.Point(GAP, "lp_prime", {(0, 1): 1}, {}, {})).query("not holds")
    assert set(rows["row"]) == {"(5)", "(8)"}


def test_a_point_must_fit_its_lp():
    with pytest.raises(lcb.InstanceError, match="no block"):
        lcb.Point(GAP, "lp_prime", {}, {(1, 0): {1: 1}}, {})
    with pytest.raises(lcb.InstanceError, match="needs a point of 'lp'"):
        lcb.aggregate(VERTEX)
