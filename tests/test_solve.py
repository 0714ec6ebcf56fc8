import numpy as np
import pytest
from brute import in_parts, instances, optimum
from hypothesis import given
from hypothesis import strategies as st
from known import KNOWN

import lcbkit as lcb
from lcbkit.algorithms import checkpointing
from lcbkit.algorithms.methods import METHODS, is_exact

PROGRAMS = ("dag", "sweep", "grid")


def check(instance, method):
    plan = lcb.solve(instance, method)
    assert plan.method == method
    assert plan.cost == pytest.approx(optimum(instance))
    if method not in PROGRAMS:
        assert plan.bound == pytest.approx(plan.cost, abs=1e-6)


@pytest.mark.parametrize("method", METHODS)
@given(instances())
def test_every_method_matches_the_brute_force(method, instance):
    check(instance, method)


@pytest.mark.parametrize("method", ["mip", "lp", "lp_prime", "grid"])
@given(instances(backlog=True))
def test_backlogging_matches_the_brute_force(method, instance):
    check(instance, method)


@pytest.mark.parametrize("method", ["mip", "grid"])
@given(instances(bounds=True) | instances(bounds=True, backlog=True))
def test_bounds_match_the_brute_force(method, instance):
    check(instance, method)


@pytest.mark.parametrize("method", METHODS)
@given(instances(periods=4), st.sampled_from([10, 1000]))
def test_decimals_scale_exactly(method, whole, scale):
    small = in_parts(whole, scale)
    assert lcb.solve(small, method).cost == pytest.approx(optimum(whole), abs=1e-7)


@pytest.mark.parametrize("method", [None, *METHODS])
@pytest.mark.parametrize("name", KNOWN)
def test_known_optima(name, method):
    instance, cost = KNOWN[name]
    if method and not is_exact(instance, method):
        with pytest.raises(lcb.MethodError, match=r"not exact with .* Use 'grid' or 'mip'"):
            lcb.solve(instance, method)
        return
    try:
        plan = lcb.solve(instance, method)
    except lcb.SolveError as error:
        # A y of 1e-7 passes HiGHS as whole. Saying so is right; a wrong optimum is not.
        assert (name, method) == ("wide_demand", "mip")
        assert "tolerances" in str(error)
    else:
        assert plan.cost == pytest.approx(cost, rel=1e-12)


def test_the_default_is_the_fastest_exact_method():
    methods = [lcb.solve(lcb.example(name)).method for name in ("bakery", "backlog", "bounds_gap")]
    assert methods == ["sweep", "grid", "grid"]


def long_instance(n, C, top, seed):
    rng = np.random.default_rng(seed)
    demand = rng.integers(0, top, n) * (rng.random(n) > 0.1)
    return lcb.Instance(
        demand, C, rng.integers(0, 9 * C, n), rng.integers(0, 3, n), rng.integers(-2, 6, n)
    )


@pytest.mark.parametrize(
    ("C", "top"), [(10, 11), (7, 10**9), (1000, 300), (123_456_789, 10**9), (10**12, 10**9)]
)
def test_sweep_matches_dag_on_long_horizons(C, top):
    instance = long_instance(300, C, top, seed=C)
    assert lcb.solve(instance, "sweep").cost == pytest.approx(
        lcb.solve(instance, "dag").cost, rel=1e-14
    )


@pytest.mark.parametrize(("C", "top", "unit"), [(10, 11, 1), (7, 10**9, 1), (10, 11, 10**8)])
def test_network_matches_dag_on_long_horizons(C, top, unit):
    small = long_instance(200, C, top, seed=top)
    instance = small.replace(
        demand=small.demand * unit, batch_size=C * unit, batch_cost=small.batch_cost * unit
    )
    assert lcb.solve(instance, "network").cost == pytest.approx(
        lcb.solve(instance, "dag").cost, rel=1e-14
    )


@pytest.mark.parametrize("variant", [{}, {"backlog_cost": 2, "max_batches": 2}])
def test_replaying_segments_finds_the_same_plan(monkeypatch, variant):
    instance = lcb.random_instance(150, 20).replace(**variant)
    whole = lcb.solve(instance)
    monkeypatch.setattr(checkpointing, "SEGMENT_BYTES", 0)
    assert lcb.solve(instance) == whole


@given(instances(periods=6))
def test_every_arc_costs_what_its_interval_costs_alone(instance):
    dag = lcb.regeneration_dag(instance)
    assert sorted(dag.edges) == [
        (i, j) for i in range(instance.n) for j in range(i + 1, instance.n + 1)
    ]
    for i, j, weight in dag.edges(data="weight"):
        plan = lcb.interval_plan(instance, i + 1, j)
        assert weight == pytest.approx(plan.cost)
        assert weight >= optimum(plan.instance) - 1e-9
        assert np.count_nonzero(plan.remainders) <= 1


@given(instances(periods=5))
def test_the_sweeps_steps_end_at_the_optimum(instance):
    steps = lcb.sweep_steps(instance)
    assert steps[-1].after[0] == pytest.approx(optimum(instance))
    assert [step.path[0] for step in steps] == [0, *(step.path[2] for step in steps[:-1])]


def test_a_fractional_vertex_still_gives_a_whole_optimal_plan():
    # Which vertex simplex stops at depends on HiGHS's version, so there are several candidates.
    tied = [
        lcb.Instance([3, 2, 3, 3], 2, [5, 1, 5, 4], [0, 0, 1, 1], [1, 2, 2, 1]),
        lcb.Instance([1, 1, 2, 1], 2, [2, 2, 6, 5], [0, 1, 1, 1], [1, 1, 1, 0]),
        lcb.Instance([1, 2, 2], 2, [5, 1, 4], [1, 0, 1], [0, 2, 1]),
        lcb.example("fractional_vertex"),
        lcb.example("proof_gap"),
    ]
    plans = [lcb.solve(instance, "lp_prime") for instance in tied]
    assert [plan.cost for plan in plans] == [optimum(instance) for instance in tied]
    flagged = [plan for plan in plans if plan.fractional_vertex]
    assert flagged
    assert "fractional vertex" in flagged[0]._repr_html_()


@pytest.mark.parametrize("method", METHODS)
def test_no_time_is_an_error(method):
    with pytest.raises(lcb.SolveError, match="time limit"):
        lcb.solve(lcb.example("bakery"), method, time_limit=0)


def test_an_incumbent_at_the_time_limit_is_no_optimum():
    with pytest.raises(lcb.SolveError, match=r"time limit of 0\.3 s"):
        lcb.solve(lcb.random_instance(2000), "mip", time_limit=0.3)


def test_progress_is_reported_and_can_interrupt():
    seen = []
    lcb.solve(lcb.random_instance(50), progress=seen.append)
    assert (seen[0], seen[-1]) == (0, 1)

    def interrupt(_):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        lcb.solve(lcb.random_instance(50), progress=interrupt)


@pytest.mark.parametrize(
    ("n", "C", "method", "message"),
    [
        (1000, 10, "lp", "at most 2,000,000 variables.*Use method 'sweep'"),
        (1000, 10, "lp_prime", "at most 2,000,000 variables.*Use method 'sweep'"),
        (10_000, 1000, "network", "at most 2,000,000 variables.*Use method 'sweep'"),
        (2001, 10, "dag", "at most 2,000 periods.*'sweep'"),
        (100_000, 10**6, "sweep", "at most 2,000,000,000 periods × remainders"),
        (10_000, 1000, "grid", "the grid takes at most 2,000,000,000"),
    ],
)
def test_what_is_too_large_is_refused(n, C, method, message):
    with pytest.raises(lcb.MethodError, match=message):
        lcb.solve(lcb.random_instance(n, C), method)


def test_an_unknown_method_lists_the_others():
    with pytest.raises(lcb.InstanceError, match="choose from mip, dag"):
        lcb.solve(lcb.example("bakery"), "simplex")


def test_compare_solves_every_method():
    table = lcb.compare(lcb.example("bakery"))
    assert list(table.index) == ["relaxation", "mip", "dag", "lp", "lp_prime", "network", "sweep"]
    assert table["objective"].tolist() == pytest.approx([21] + [28] * 6)
    assert table["paper_objective"].tolist() == pytest.approx([69] + [76] * 6)
    assert table.loc[["lp", "lp_prime"], "variables"].tolist() == [85, 71]


def test_compare_says_why_a_method_has_no_value():
    row = lcb.compare(lcb.random_instance(1000), ["lp"]).loc["lp"]
    assert np.isnan(row["objective"])
    assert "Too large" in row["note"]
