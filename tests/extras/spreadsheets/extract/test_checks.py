"""The checks that hold for any file: its numbers and totals, and advice that leads on."""

import pytest
from tables import COSTS, csv, noticing, read

import lcbkit as lcb

CHANNELS = "Month,channel,Demand / Jan,web,4 / Jan,,3 / Feb,web,5 / Feb,,2 / Mar,web,6 / Mar,,1"
PARTS = "Part,Jan,Feb,Mar / Hinge,10,20,30 / Latch,1,2,3 / ,11,22,33"
NEED = [12, 0, 7, 30]


@pytest.mark.parametrize(
    ("file", "keywords", "demand"),
    [
        (CHANNELS, {"where": {"channel": "web"}}, [4, 5, 6]),
        ("Month,Net weight (kg) / Jan,4.25 / Feb,5.50 / Mar,6.75", {}, [4.25, 5.5, 6.75]),
        (PARTS, {"item": "Latch"}, [1, 2, 3]),
        ("4 / 12 0 7 30 / 50 50 60 50 / 1", {"demand": "A2:D2"}, NEED),
        ("need = [12, 0, 7, 30] / fixed = [50, 50, 60, 50]", {"item": "need"}, NEED),
        ("[12, 0, 7, 30]", {}, NEED),
        ("d <- c(12, 0, 7, 30)", {}, NEED),
        ("d = 12 0 7 30", {}, NEED),
        ("Orders\r# made in 2025\rd\xa0= [12, 0, 7, 30]\r", {}, NEED),
        (PARTS.replace("10,", "n/a,"), {"item": "Latch"}, [1, 2, 3]),
        (
            "Jan,Feb,Mar,Part / 10,20,30,Hinge / 1,2,3,Latch / 11,22,33,",
            {"item": "Latch"},
            [1, 2, 3],
        ),
        (
            "Part,Jan,Feb,Mar,Note / A,9,8,7,ok / B,1,2,3,ok / ,10,10,10,ok",
            {"item": "B"},
            [1, 2, 3],
        ),
    ],
)
def test_it_is_read_with_no_notice(file, keywords, demand):
    instance, notices = read(file, **keywords)
    assert (instance.demand.tolist(), notices) == (demand, "")


def test_a_count_above_a_row_is_not_planned_alone():
    assert read("4 / 12 0 7 30")[0].demand.tolist() == NEED


def test_a_nameless_row_that_is_the_sum_of_the_others_is_a_total():
    assert read(PARTS, item="Latch", repeated="sum")[0].demand.tolist() == [1, 2, 3]
    assert list(noticing(lcb.read_items, csv(PARTS), **COSTS)[0]) == ["Hinge", "Latch"]


def test_a_total_among_the_rows_that_are_planned_gets_a_notice():
    shops = (f"{t},North,{t} / {t},Country,{3 * t + 1} / {t},South,{2 * t + 1}" for t in (1, 2, 3))
    file = " / ".join(["Week,Shop,Demand", *shops])
    assert "one row is the sum of the others" in read(file, repeated="sum")[1]
    assert 'last="Tail"' in read("Phase,Demand / Ramp,4 / Peak,9 / Tail,2 / Season,15")[1]
    assert read("Month,Demand / Jan,4 / Feb,9 / Mar,2 / Apr,15")[1] == ""


def test_a_second_table_under_the_first_leads_to_the_first():
    file = (
        "Month,Sold,Plan / April,40,41 / May,55,56 / June,30,31 /  / By colour,, /  / "
        "Month,Red,Blue / April,25,15 / May,30,25 / June,10,20"
    )
    with pytest.raises(lcb.Question) as raised:
        read(file, demand="Sold")
    assert read(file, demand=raised.value.choices[0])[0].demand.tolist() == [40, 55, 30]


@pytest.mark.parametrize(
    "file", ["Month,Demand / Jan,12O / Feb,3 / Mar,5", "12O / 3 / 5", "Demand / 12O / 3 / 5"]
)
def test_the_first_advice_on_a_slip_is_to_mend_its_cell(file):
    with pytest.raises(lcb.Question, match=r"'12O', which is not a number. Mend that cell"):
        read(file)


@pytest.mark.parametrize(
    "file", ["Phase,X1,Nut / Ramp,4,1 / Peak,3,0", "zaman,X1,X2,X3 / d_1,4,1,7 / d_2,3,0,7"]
)
def test_where_neither_side_shows_periods_each_column_is_an_item_with_a_notice(file):
    items, notices = noticing(lcb.read_items, csv(file), **COSTS)
    assert items["X1"].demand.tolist() == [4, 3] and "across=True" in notices
