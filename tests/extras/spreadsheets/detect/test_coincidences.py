"""Words and structure decide which cells are read. Numbers that add up, or count, do not."""

import random

import pytest
from ordinary import LAYOUTS, saved
from tables import COSTS, csv, noticing, read

import lcbkit as lcb

ONCE_A_DAY = (
    "Date,Qty,Kg,Amount / 2025-01-06,1,2,5 / ,1,2,5 / ,2,4,10 / 2025-01-07,3,6,15 / ,4,8,20"
)
ITEM_ONCE = "Item,Week,Demand,Receipts / A,1,10,0 / ,2,20,0 / ,3,30,0 / B,1,1,0 / ,2,5,0 / ,3,4,0"
COUNTS_DOWN = (
    "Product,Week,Demand,Receipts / Bolt,1,1,0 / ,2,1,0 / ,3,6,0 / Nut,1,4,0 / ,2,8,0 / ,3,4,0"
)
BY_DAY = {"every": "day", "demand": "Qty"}


@pytest.mark.parametrize(
    ("file", "keywords", "demand"),
    [
        (ONCE_A_DAY, BY_DAY, [4, 7]),
        ("Date,Qty / 2025-01-06,1 / 2025-01-07,1 / ,2", BY_DAY, [1, 3]),
        (ITEM_ONCE, {"item": "A"}, [10, 20, 30]),
        (ITEM_ONCE.replace(" / A", " / ,-,-,- / A"), {"item": "A"}, [10, 20, 30]),
        (COUNTS_DOWN, {"item": "Nut"}, [4, 8, 4]),
        ("Part,Jan,Feb / A,1,1 / ,1,0 / ,2,1 / B,5,5", {"item": "A", "repeated": "sum"}, [4, 2]),
    ],
)
def test_where_an_empty_name_stands_for_the_one_above_it_does_so_in_every_row(
    file, keywords, demand
):
    assert read(file, **keywords)[0].demand.tolist() == demand


@pytest.mark.parametrize(
    ("file", "notices"),
    [
        ("period,demand,holding_cost / 1,1,2 / 2,1,2 / 3,1,3 / 4,8,1 / 5,4,2", ""),
        ("t,,demand,rate / ,,t,EUR / 1,2,1,0 / 2,0,1,2 / 3,0,1,3 / 4,0,8,1 / 5,0,4,2", "units"),
    ],
)
def test_a_header_in_words_is_not_overruled_by_numbers(file, notices):
    instance, said = read(file, holding_cost=None if "holding" in file else 1)
    assert instance.demand.tolist() == [1, 1, 1, 8, 4]
    assert notices in said and bool(said) == bool(notices)


def test_an_item_that_is_the_sum_of_others_stays():
    file = csv("Part,Jan,Feb,Mar / Frame,10,20,30 / Fork,10,20,30 / Wheel,20,40,60")
    items, notices = noticing(lcb.read_items, file, **COSTS)
    assert list(items) == ["Frame", "Fork", "Wheel"] and "'Wheel' is the sum" in notices
    items, notices = noticing(lcb.read_items, b"Jan,1,1,2\nFeb,4,1,5", **COSTS)
    assert len(items) == 3 and "the sum of the others" in notices


def test_a_log_keeps_a_last_row_that_may_be_its_total_and_says_so():
    log = "Date,Qty / 2025-01-06,4 / ,37 / 2025-01-07,6 / ,21 / {},68"
    instance, notices = read(log.format(""), **BY_DAY)
    assert instance.demand.tolist() == [41, 95] and "Row 6 is the sum" in notices
    assert read(log.format("Total"), **BY_DAY)[0].demand.tolist() == [41, 27]


@pytest.mark.parametrize(
    ("file", "keywords"),
    [
        ("Date,Who,Qty / 2025-01-06,Ann,1 / ,Bo,3 / 2025-01-07,Cy,1 / ,Di,2 / ,,7", BY_DAY),
        ("Item,Week,Demand / A,1,4 / ,2,3 / ,,7 / B,1,1 / ,2,5 / ,,6", {"item": "A"}),
    ],
)
def test_a_sum_that_lacks_what_every_other_row_has_is_a_total(file, keywords):
    instance, notices = read(file, **keywords)
    assert instance.demand.tolist() == [4, 3] and "as a total" in notices


def cells_and_demands(layout, shape, quantities):
    rng = random.Random(shape)
    rows, keywords, demands = layout(lambda n: quantities.choices(range(5), k=n), rng)
    file, costs = saved(rows, rng), {"batch_size": 10, "batch_cost": 20}
    if "" in demands:
        account = noticing(lcb.read_account, file, **keywords)[0]
        assert {"": account.fields["demand"]} == demands, file.decode()
        return account.cells
    items = noticing(lcb.read_items, file, **costs)[0]
    assert {name: item.demand.tolist() for name, item in items.items()} == demands, file.decode()
    return items.account.cells


@pytest.mark.slow
@pytest.mark.parametrize("layout", LAYOUTS, ids=lambda layout: layout.__name__)
def test_the_cells_that_are_read_never_change_with_the_quantities(layout):
    quantities = random.Random(0)
    for shape in range(40):
        first, *others = (cells_and_demands(layout, shape, quantities) for _ in range(12))
        assert all(cells == first for cells in others), shape
