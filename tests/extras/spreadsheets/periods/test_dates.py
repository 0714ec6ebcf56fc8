"""Dates that could be read in more than one way."""

import pytest
from tables import csv, read

import lcbkit as lcb


def table(labels, amounts):
    return " / ".join(["Date,Demand", *map("{},{}".format, labels.split(), amounts)])


ON_THE_5TH = table(" ".join(f"05/0{month}/2025" for month in range(1, 7)), range(4, 10))
TEN = list(range(1, 11))
TEN_DAYS = table(" ".join(f"{day:02}/09/2025" for day in TEN), TEN)
MONTH_FIRST = table(" ".join(f"09/{day:02}/2025" for day in TEN), TEN)
MONTHS = table("11/24 12/24 01/25 02/25", [10, 20, 30, 40])
DAYS = table("Mar-30 Mar-31 Apr-01 Apr-02", [5, 6, 7, 8])


@pytest.mark.parametrize(
    ("file", "keywords", "demand"),
    [
        (ON_THE_5TH, {"first": "2025-03-05"}, [6, 7, 8, 9]),
        (ON_THE_5TH, {"first": "2025-05-01"}, [4, 5, 6, 7, 8, 9]),
        (TEN_DAYS, {"first": "2025-09-01"}, TEN),
        (TEN_DAYS, {"first": "2025-09-01", "every": "month"}, [55]),
        (MONTHS, {}, [10, 20, 30, 40]),
        (MONTHS, {"every": "month"}, [10, 20, 30, 40]),
        (DAYS, {}, [5, 6, 7, 8]),
        (table("07/24 12/24 04/25", [5, 60, 7]), {"every": "quarter"}, [5, 60, 0, 7]),
        (
            table("Jun-25 Aug-25 Jun-26 Jul-26", [5, 60, 7, 8]),
            {"every": "month"},
            [5, 0, 60, *[0] * 9, 7, 8],
        ),
        (DAYS, {"every": "month"}, [11, 15]),
        (table("Dec-30 Dec-31 Jan-01", [5, 6, 7]), {}, [5, 6, 7]),
        (table("1/1/25 2/1/25 3/1/25 4/1/25", [4, 5, 6, 7]), {"last": "2025-03-01"}, [4, 5, 6]),
    ],
)
def test_the_calendar_that_fits_is_taken_with_no_notice(file, keywords, demand):
    instance, notices = read(file, **keywords)
    assert (instance.demand.tolist(), notices) == (demand, "")


def test_dates_that_leave_most_periods_empty_are_asked_about_if_they_can_be_read_otherwise():
    with pytest.raises(lcb.Question, match="can be read in two ways"):
        read(table("Mar-01 Mar-02 Mar-09 Mar-30", [5, 6, 7, 8]), every="quarter")


@pytest.mark.parametrize("file", [TEN_DAYS, MONTH_FIRST])
def test_a_bound_that_is_one_of_the_dates_settles_their_order(file):
    instance, notices = read(file, first="2025-09-01", last="2025-09-30")
    assert instance.demand.tolist() == TEN and "date_order" not in notices


@pytest.mark.parametrize(
    ("file", "keywords", "demand"),
    [
        (TEN_DAYS, {"last": "2025-09-30"}, TEN),
        (TEN_DAYS, {"first": "2025-07-01"}, TEN),
        (MONTH_FIRST, {"last": "2025-09-30"}, TEN),
        (ON_THE_5TH, {"first": "2025-03-01"}, [6, 7, 8, 9]),
        (ON_THE_5TH.replace("05/0", "05.0").replace("/2", ".2"), {"first": "2025-05-01"}, [8, 9]),
    ],
)
def test_readings_that_keep_different_rows_get_a_notice(file, keywords, demand):
    instance, notices = read(file, **keywords)
    assert instance.demand.tolist() == demand and "date_order=" in notices


@pytest.mark.parametrize("labels", ["1/1/25 2/1/25 3/1/25 4/1/25", "05/01/2025 05/02/2025"])
def test_the_account_claims_no_month_for_what_may_be_days(labels):
    file = csv(table(labels, [4, 3, 8, 2]))
    assert lcb.read_account(file).length is None
    assert {lcb.read_account(file, date_order=o).length for o in ("dmy", "mdy")} == {
        "1 day",
        "1 month",
    }
