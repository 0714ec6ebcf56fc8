"""The steps that the dynamic programs report follow the equations of docs/exactness.md."""

from itertools import count, pairwise
from math import ceil, inf

import networkx as nx
import pytest
from brute import instances
from hypothesis import example, given, settings

import lcbkit as lcb
from lcbkit.algorithms.dag import plan_through
from lcbkit.base import deadline


@settings(max_examples=60)
@given(instances(periods=5))
@example(lcb.Instance([0, 5, 2], 3, [3, 0, 8], unit_cost=[0, 2, 2]))  # a higher stock is cheaper
def test_each_state_of_the_sweep_is_reached_from_the_one_that_it_names(instance):
    C, u = instance.units.C, instance.units
    for t, step in enumerate(lcb.sweep_steps(instance)):
        for state, source in enumerate(step.made_from):  # (S1)
            batch = step.stocks[state] - step.stocks[source]
            cost = instance.batch_cost[t] + instance.unit_cost[t] * batch if batch else 0
            assert 0 <= batch <= C
            assert step.made[state] == step.before[source] + cost
        for state, source in enumerate(step.after_from):  # (S2)
            if step.after[state] < inf:
                booked = max(0, ceil((u.d[t] - step.stocks[source]) / C))
                left = step.stocks[source] + booked * C - u.d[t]
                cost = booked * step.price + instance.holding_cost[t] * (left + u.opening[t])
                assert left == step.next_stocks[state]
                assert step.after[state] == step.made[source] + cost


def test_the_pass_for_phi_keeps_the_cost_of_the_choice_that_loses():
    instance = lcb.Instance([1, 6], batch_size=5, batch_cost=10, holding_cost=1)
    first, second = lcb.phi_steps(instance, 1, 2)
    assert (first.done, first.losing) == (10 + 1, inf)  # make 2 and hold 1; there is no other way
    assert (second.done, second.losing) == (11 + 10, 14 + 10)  # 2 and then 5, or 5 and then 2
    assert (first.switched, second.switched) == (True, False)
    assert (first.stocks, second.stocks) == ((4, 1), (3, 0))


def test_the_steps_show_stocks_in_the_users_units():
    instance = lcb.Instance([0.1, 0.6], batch_size=0.5, batch_cost=10)
    assert lcb.phi_steps(instance, 1, 2)[0].stocks == (0.4, 0.1)
    first = lcb.sweep_steps(instance)[0]
    assert first.stocks.tolist() == [0, 0.1, 0.2, 0.5, 0.6, 0.7]
    assert first.next_stocks.tolist() == [0, 0.1, 0.4, 0.5, 0.6, 0.9]


def test_the_sweep_can_carry_more_than_a_batch_from_one_period_to_the_next():
    instance = lcb.Instance([2, 1, 6], batch_size=5, batch_cost=[10, 1, 99], unit_cost=[0, 1, 0])
    plan = lcb.solve(instance, "sweep")
    assert (plan.production.tolist(), plan.stock.tolist()) == ([5, 4, 0], [3, 6, 0])


def test_a_path_through_an_arc_is_the_cheapest_that_takes_it():
    instance = lcb.example("bakery")
    dag = lcb.regeneration_dag(instance)
    paths = [list(pairwise(nodes)) for nodes in nx.all_simple_paths(dag, 0, instance.n)]
    for arc in dag.edges:
        best = min(sum(dag.edges[a]["weight"] for a in path) for path in paths if arc in path)
        path, plan = plan_through(instance, dag, *arc)
        assert arc in path and plan.cost == best


@pytest.mark.parametrize("method", ["dag", "sweep", "grid"])
def test_progress_rises_from_0_to_1(method, monkeypatch):
    monkeypatch.setattr(deadline, "perf_counter", count(1).__next__)  # so every report is due
    seen = []
    lcb.solve(lcb.random_instance(60, 50), method, progress=seen.append)
    assert (seen[0], seen[-1]) == (0, 1)
    assert len(set(seen)) > 2 and seen == sorted(seen)


def test_silver_meal_goes_on_while_the_cost_per_period_stays_level():
    instance = lcb.Instance([1, 4], batch_size=10, batch_cost=4, holding_cost=1)
    assert lcb.silver_meal(instance).production.tolist() == [5, 0]  # 4 / 1 = (4 + 4) / 2


def test_the_grid_is_refused_where_only_its_memory_is_past_the_limit():
    instance = lcb.Instance([5 * 10**6, 5 * 10**6], batch_size=1, batch_cost=1)
    with pytest.raises(lcb.MethodError, match="at most 1,000,000,000 bytes of memory"):
        lcb.solve(instance, "grid", time_limit=0)
