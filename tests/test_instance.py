import dataclasses
import pickle
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest

import lcbkit as lcb

GOOD = {"demand": [7, 12, 3, 9], "batch_size": 5, "batch_cost": 20, "holding_cost": 1}


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"demand": []}, "demand has no periods"),
        ({"demand": [1, -2, 3]}, "demand in period 2 is -2"),
        ({"demand": [1, 2, float("nan")]}, "demand in period 3 is nan"),
        ({"demand": [1, "two"]}, "demand in period 2 is 'two'"),
        ({"demand": [1, None]}, "demand in period 2 is None"),
        ({"demand": {1, 2}}, "demand must be in period order"),
        ({"demand": np.ones((2, 2))}, "demand must be one column"),
        ({"demand": [1, 1 / 3]}, r"demand in period 2 .* at most 6 decimals\. Round first"),
        ({"demand": [1e15, 1e15]}, "demand is too large .* past the limit"),
        ({"demand": np.zeros(1_000_001)}, "limit of 1,000,000 periods"),
        ({"batch_size": 0}, "batch_size is 0"),
        ({"batch_size": -5}, "batch_size is -5"),
        ({"batch_size": [5, 5, 5, 5]}, "batch_size must be one number"),
        ({"batch_cost": [1, 2]}, "batch_cost has 2 values for 4 periods"),
        ({"batch_cost": [1, 2, -3, 4]}, "batch_cost in period 3 is -3"),
        ({"holding_cost": [1, 2, 3, np.inf]}, "holding_cost in period 4 is inf"),
        ({"initial_stock": -1}, "initial_stock is -1"),
        ({"backlog_cost": -1}, "backlog_cost is -1"),
        ({"max_batches": 2.5}, "max_batches in period 1 is 2.5"),
        ({"max_batches": [2, 1, 9, 9]}, "cannot be met in period 2"),
        ({"max_batches": 1, "backlog_cost": 1}, "cannot be met in period 4"),
        ({"labels": ["a"]}, "one name for each of the 4 periods"),
    ],
)
def test_bad_input_names_the_field_and_the_period(change, message):
    with pytest.raises(lcb.InstanceError, match=message) as error:
        lcb.Instance(**GOOD | change)
    assert isinstance(error.value, ValueError)


def test_values_cannot_be_changed_from_inside_or_outside():
    demand = np.array([7, 12, 3, 9])
    instance = lcb.Instance(**GOOD | {"demand": demand})
    plan = lcb.solve(instance)
    demand[0] = 0
    assert instance.demand[0] == 7
    for value, field in ((instance, "demand"), (instance, "batch_cost"), (plan, "production")):
        with pytest.raises(dataclasses.FrozenInstanceError):
            setattr(value, field, demand)
        with pytest.raises(ValueError, match="read-only"):
            getattr(value, field)[0] = 1


def test_values_compare_hash_and_pickle():
    plan = lcb.solve(lcb.Instance(**GOOD))
    copy = pickle.loads(pickle.dumps(plan))
    assert (copy, hash(copy), copy.method) == (plan, hash(plan), "sweep")
    assert copy.instance != plan.instance.replace(holding_cost=2)


def test_frame_columns_work_as_they_are_and_bring_their_labels():
    frame = pd.DataFrame(
        {"d": pd.array([3, 1, 4], dtype="Int64"), "f": np.float32([0.1, 2, 3])},
        index=pd.date_range("2024-01-01", periods=3),
    )
    instance = lcb.Instance(frame["d"], 5, frame["f"])
    assert instance.batch_cost.tolist() == [0.1, 2, 3]
    labels = lcb.solve(instance).to_frame()["period"]
    assert labels.tolist() == ["2024-01-01", "2024-01-02", "2024-01-03"]


def test_float_noise_is_no_decimal():
    instance = lcb.Instance([0.1 + 0.2], batch_size=0.1, batch_cost=1)
    assert instance.demand.tolist() == [0.3]
    assert lcb.solve(instance).batches.tolist() == [3]


def test_wagner_whitin_costs():
    assert lcb.Instance(
        [1, 1], 2, 1, holding_cost=0.1, unit_cost=[0.7, 0.8]
    ).has_wagner_whitin_costs
    assert not lcb.Instance([1, 1], 2, 1, holding_cost=1, unit_cost=[0, 2]).has_wagner_whitin_costs


def test_a_plan_prices_itself():
    plan = lcb.Plan(lcb.Instance(**GOOD, unit_cost=2), [9, 10, 3, 9])
    assert plan.cost_parts == {"batches": 140, "units": 62, "holding": 2}
    assert (plan.cost, plan.K, plan.paper_objective) == (204, 79, 283)
    assert plan.intervals == [(1, 2), (3, 3), (4, 4)]
    assert (plan.full_batches.tolist(), plan.remainders.tolist()) == ([1, 2, 0, 1], [4, 0, 3, 4])


@pytest.mark.parametrize(
    ("production", "batches", "message"),
    [
        ([7, 11, 4, 9], None, "1 short in period 2"),
        ([7, 12, 3, 10], None, "1 over after period 4"),
        ([8, 12, -1, 12], None, "production in period 3 is -1"),
        ([7, 12, 3, 9], [2, 2, 1, 2], "batches in period 2 is 2: too few"),
        ([7, 12, 3, 9], [2, 3, 0.6, 2], "batches in period 3 is 0.6"),
    ],
)
def test_an_infeasible_plan_is_refused(production, batches, message):
    with pytest.raises(lcb.InstanceError, match=message):
        lcb.Plan(lcb.Instance(**GOOD), production, batches)


def test_the_rules_of_thumb():
    instance = lcb.Instance(**GOOD)
    assert lcb.lot_for_lot(instance).production.tolist() == [7, 12, 3, 9]
    assert lcb.full_batches(instance).production.tolist() == [10, 10, 5, 6]


def test_displays_keep_text_as_text():
    instance = lcb.Instance([1, 2], 2, 3, labels=["<b>", "$x$"], name="<i>")
    for html in (instance._repr_html_(), lcb.solve(instance)._repr_html_()):
        assert "&lt;b&gt;" in html
        assert not any(raw in html for raw in ("<b>", "<i>", "$x$"))


def test_every_example_says_where_it_comes_from():
    for name in lcb.examples():
        assert any(word in lcb.example(name).about for word in ("Made up", "USDA", "Whitin"))
    with pytest.raises(lcb.InstanceError, match="Choose from backlog, bakery"):
        lcb.example("bakry")


def test_solving_loads_no_heavy_library():
    code = (
        "import sys, lcbkit as lcb; lcb.solve(lcb.example('lamb'));"
        "print({'cvxpy', 'ipywidgets', 'matplotlib', 'pandas'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"
