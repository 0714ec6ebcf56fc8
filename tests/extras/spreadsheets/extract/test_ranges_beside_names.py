"""A range as one keyword, where the others are names of columns, or are left to detection."""

import pytest
from tables import read

import lcbkit as lcb

FILE = "week,Q1,rent,name / 1,4,7,May / 2,6,8,June / 3,5,9,July"


@pytest.mark.parametrize("demand", ["Q1", "B:B", "B2:B4"])
def test_a_cost_and_the_periods_are_taken_from_their_ranges(demand):
    instance, _ = read(FILE, demand=demand, holding_cost="C2:C4", period="D2:D4")
    assert instance.demand.tolist() == [4, 6, 5]
    assert instance.holding_cost.tolist() == [7, 8, 9]
    assert instance.labels == ("May", "June", "July")


def test_a_heading_that_looks_like_a_range_hides_no_range_after_it():
    instance, _ = read(FILE.replace("Q1", "A1:A2"), demand="A1:A2", holding_cost="C2:C4")
    assert instance.demand.tolist() == [4, 6, 5]
    assert instance.holding_cost.tolist() == [7, 8, 9]


@pytest.mark.parametrize(("demand", "too_wide"), [("B2:E2", True), ("D2:D5", False)])
def test_another_separator_is_suggested_only_for_a_range_past_the_last_column(demand, too_wide):
    with pytest.raises(lcb.InstanceError, match="past the table") as refusal:
        read(FILE, demand=demand)
    assert ("separator" in str(refusal.value)) == too_wide
