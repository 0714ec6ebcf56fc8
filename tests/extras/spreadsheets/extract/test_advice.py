"""Advice can be followed, and points to what the file holds."""

import pytest
from tables import csv, noticing, read

import lcbkit as lcb

EXERCISE = csv(
    "Exercise / Holding cost:,2 / Setup cost:,45 /  / Week,1,2,3,4,5 / Demand,14,33,8,27,19"
)
BLOCKS = (
    ",Customer orders,,,,In transit / Part" + ",Mar 2025,Apr 2025,May 2025,Jun 2025" * 2 + " / "
    "Hinge,12,0,30,18,5,0,0,20 / Latch,7,9,0,14,0,6,0,0"
)
DOTTED = "Monat;Menge / 11.24;10 / 12.24;20 / 01.25;30 / 02.25;40"
FRAME = "      demand  returns / week                  / " + " / ".join(
    f"{t:<8}{d:>4}{t % 3:>9}" for t, d in enumerate([30, 5, 12, 44, 9], 1)
)


def ways(file, **keywords):
    with pytest.raises(lcb.Question) as asked:
        read(file, **keywords)
    return [way[:2] for way in asked.value.advice]


@pytest.mark.parametrize("keywords", [{}, {"demand": "B6:F6"}])
def test_a_labelled_cost_outside_the_table_is_offered(keywords):
    given = {"batch_size": "none", "batch_cost": 45, **keywords}
    assert 'holding_cost="B2"' in noticing(lcb.read_instance, EXERCISE, **given)[1]
    instance, notices = noticing(lcb.read_instance, EXERCISE, holding_cost="B2", **given)
    assert (lcb.solve(instance).cost, notices) == (189, "")
    assert ways(EXERCISE, batch_cost=None, **keywords)[0] == ("batch_cost", "B3")


@pytest.mark.parametrize(
    ("file", "offer"),
    [
        ("Month,Demand / Jan,4 / Feb,3 /  / Unit cost (EUR),7", 'unit_cost="B5"'),
        ("Carrying cost,Note / 2,a /  / Month,Demand / Jan,4 / Feb,3", 'holding_cost="A2"'),
    ],
)
def test_the_label_may_stand_under_the_table_or_above_its_number(file, offer):
    cells = {"demand": "B2:B3" if file.startswith("Month") else "B5:B6"}
    assert offer in read(file, holding_cost=None, **cells)[1]


def test_the_rows_above_a_header_that_is_given_get_no_notice():
    instance, notices = read("C,f,h / 50,100,1 /  / Month,Demand / Jan,10 / Feb,25", header=4)
    assert (instance.demand.tolist(), notices) == ([10, 25], "")


def test_blocks_side_by_side_are_offered_before_their_sum():
    offered = [("demand", "B3:E3"), ("demand", "F3:I3"), ("repeated", "sum")]
    assert ways(BLOCKS, item="Hinge") == offered
    assert read(BLOCKS, demand="B3:E3")[0].demand.tolist() == [12, 0, 30, 18]
    assert "demand=\"B3:E3\" for 'Customer orders'" in read(BLOCKS, item="Hinge", every="year")[1]


def test_months_with_dots_are_read_on_request():
    assert ways(DOTTED, every="quarter") == [("date_order", "my"), ("date_order", "md")]
    assert read(DOTTED, every="quarter", date_order="my")[0].demand.tolist() == [30, 70]


def test_a_keyword_that_leads_nowhere_is_not_offered():
    assert ways(FRAME) == [("demand", ...)]
    assert read(FRAME, demand="B3:B7")[0].demand.tolist() == [30, 5, 12, 44, 9]
    assert ways("Week,Demand / W1,4 / W2,3", every="month") == []
    assert ways("Price,Demand / 7,4 / 2,3", every="month") == []
    assert ways("Day,Demand / 01/13/25,4 / 01/14/25,3", date_order="dmy") == [("date_order", "mdy")]
