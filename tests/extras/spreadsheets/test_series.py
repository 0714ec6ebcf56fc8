import numpy as np
import pandas as pd
import pytest
from tables import COSTS, noticing

import lcbkit as lcb

pytestmark = pytest.mark.filterwarnings("error::lcbkit.Notice")

MONTHS = pd.date_range("2024-01-01", periods=4, freq="MS")
DEMAND = pd.Series([4, 3, 8, 2], MONTHS)
GAPS = pd.Series([4, 1, 5], pd.to_datetime(["2024-03-01", "2024-03-02", "2024-03-30"]))


def made(demand, **fields):
    return noticing(lcb.Instance, demand, **COSTS | fields)


@pytest.mark.parametrize(
    "index",
    [
        MONTHS,
        MONTHS.tz_localize("Europe/Paris"),
        MONTHS.to_period("M"),
        pd.period_range("2024-12-16", periods=4, freq="W"),
        pd.Index(["Nov", "Dec", "Jan", "Feb"]),
        pd.Index([202451, 202452, 202501, 202502], name="week"),
        pd.Index([2021, 2022, 2023, 2024]),
        pd.MultiIndex.from_product([[2023], [1, 2, 3, 4]], names=["year", "quarter"]),
    ],
    ids=lambda index: str(index[0]),
)
def test_newest_first_is_put_in_order_with_a_notice(index):
    series = pd.Series([4, 3, 8, 2], index)
    with pytest.warns(lcb.Notice, match="newest first") as notices:
        instance = lcb.Instance(series[::-1], **COSTS, unit_cost=[0, 0, 0, 0])
    assert (lcb.solve(instance).cost, notices[0].filename) == (45, __file__)
    assert instance == lcb.Instance(series, **COSTS)
    assert noticing(lcb.read_instance, series[::-1], **COSTS)[0].demand.tolist() == [4, 3, 8, 2]


def test_a_cost_series_is_matched_by_label():
    cost = pd.Series([20, 20, 5, 50], MONTHS)[::-1]
    instance = lcb.Instance(DEMAND, 10, cost, 1)
    assert lcb.solve(instance).cost == 30
    assert lcb.Instance(DEMAND, **COSTS).replace(batch_cost=cost) == instance
    assert lcb.Instance(DEMAND[1:3], 10, cost).batch_cost.tolist() == [20, 5]
    assert noticing(instance.replace, demand=DEMAND[::-1])[0] == instance


def test_what_has_no_labels_of_the_demand_goes_by_position():
    for cost in ([4, 3, 2, 1], np.array([4, 3, 2, 1]), pd.Series([4, 3, 2, 1])):
        assert made(DEMAND[::-1], batch_cost=cost)[0].batch_cost.tolist() == [1, 2, 3, 4]
    instance, notices = made(DEMAND, batch_cost=pd.Series([1, 2, 3, 4], list("abcd")))
    assert (instance.batch_cost.tolist(), "by position" in notices) == ([1, 2, 3, 4], True)
    shuffled = lcb.Instance(pd.Series([4, 3, 8], [2, 0, 1]), **COSTS)
    assert (shuffled.demand.tolist(), shuffled.labels) == ([4, 3, 8], None)


def test_a_series_with_gaps_keeps_working_and_the_advice_fills_them():
    instance, notices = made(GAPS)
    assert lcb.solve(instance).cost == 31
    assert 'read_instance(…, missing="zero")' in notices
    for keywords in ({"missing": "zero"}, {"every": "day"}):
        assert lcb.solve(lcb.read_instance(GAPS, **COSTS, **keywords)).cost == 41


def test_a_margin_is_left_out_and_repeats_stay():
    instance, notices = made(pd.Series([4, 3, 7], ["2024-01", "2024-02", "All"]))
    assert (instance.demand.tolist(), "'All'" in notices) == ([4, 3], True)
    instance, notices = made(pd.concat([DEMAND, DEMAND]))
    assert (instance.demand.tolist(), "is repeated" in notices) == ([4, 3, 8, 2] * 2, True)


def test_a_frame_is_read_like_a_file():
    long = pd.DataFrame({"item": list("ABAB"), "date": MONTHS[[0, 0, 1, 1]], "d": [4.9, 1, 3, 1]})
    wide = long.pivot(index="item", columns="date", values="d")
    for frame in (long, long.set_index(["item", "date"]), wide, wide.T.astype("float32")):
        instance = lcb.read_instance(frame, item="A", **COSTS)
        assert (instance.demand.tolist(), instance.labels[0]) == ([4.9, 3], "2024-01-01")


def test_noise_from_long_sums_is_no_decimal():
    total = np.cumsum([0.01] * 19_581)[-1]
    assert total != 195.81
    assert lcb.Instance([total, 0.000001], 1, 1).demand.tolist() == [195.81, 0.000001]
    with pytest.raises(lcb.InstanceError, match="at most 6 decimals"):
        lcb.Instance([195.8100001], 1, 1)


def test_the_stock_after_a_series_is_a_series_matched_by_label():
    instance = lcb.Instance([5, 2, 2], 4, 6, labels=["a", "b", "c"])
    stock = instance.stock_after(pd.Series({"c": 2, "a": 7, "b": 0}, name="made"))
    assert (stock.name, list(stock.items())) == ("made", [("a", 2), ("b", 0), ("c", 0)])
