"""What a file shows is read in silence, what is assumed is noted, and the rest is asked."""

import json
import pickle
import re

import numpy as np
import pandas as pd
import polars as pl
import pytest
from tables import COSTS, csv, noticing, read

import lcbkit as lcb
from lcbkit.errors import Advice
from lcbkit.extras.cli import main as cli
from lcbkit.extras.spreadsheets.context import Context
from lcbkit.extras.spreadsheets.extract.main import read as read_layout
from lcbkit.extras.spreadsheets.layout import Layout, Part
from lcbkit.extras.spreadsheets.sources.text import text_rows
from lcbkit.extras.spreadsheets.table import grid_of

AB = " / A,4,3,8,2 / B,1,0,9,5"
NUMBERED = "id,group,shop,d_1,d_2,d_3,d_4 / A,toys,north,4,3,8,2 / B,toys,north,1,0,9,5"
UNKNOWN = "Part,Ramp,Launch,Peak,Tail" + AB
HEADINGS = "Date,1001,1002 / 2024-01-01,4,1 / 2024-01-02,3,0 / 2024-01-03,8,9 / 2024-01-04,2,5"
TILL = (
    "Date,Receipt,Item / 2024-05-01,9001,Bread / 2024-05-01,9002,Bread / 2024-05-01,9002,Cake / "
    "2024-05-02,9003,Bread / 2024-05-03,9004,Bread / 2024-05-03,9005,Bread / "
    "2024-05-03,9006,Bread / 2024-05-03,9006,Cake"
)
ARTICLES = (
    "id,date,art_nbr,units / 0,2024-01-01,103665,4 / 1,2024-01-01,105574,1 / "
    "2,2024-01-02,103665,3 / 3,2024-01-02,108079,6 / 4,2024-01-03,103665,8 / "
    "5,2024-01-03,105574,9 / 6,2024-01-04,103665,2 / 7,2024-01-04,108701,5"
)
SHOP = (
    "Created at,Newsletter,Line quantity,Line title / 2024-01-01,yes,4,Mug / 2024-01-01,no,1,Cap / "
    "2024-01-02,no,3,Mug / 2024-01-03,no,8,Mug / 2024-01-03,yes,9,Cap / 2024-01-04,no,2,Mug / "
    "2024-01-04,yes,5,Cap"
)
DEPOTS = (
    "month,depot,product,demand / 2024-01,N,A,4 / 2024-01,S,A,1 / 2024-01,N,B,7 / 2024-02,N,A,3 / "
    "2024-02,S,A,0 / 2024-02,N,B,5 / 2024-03,N,A,8 / 2024-03,S,A,9 / 2024-03,N,B,2"
)
RETURNS = "date,qty / 2024-01-01,4 / 2024-01-02,-3 / 2024-01-03,11 / 2024-01-04,2"
ISSUES = (
    "Posting date;Material;Quantity / 01.03.2024;A;4- / 02.03.2024;A;3- / 03.03.2024;A;8- / "
    "04.03.2024;A;2-"
)
OFFSETS = (
    "placed,qty / 2024-01-01T10:00:00Z,4 / 2024-01-02T01:00:00+09:00,3 / 2024-01-02T12:00:00Z,8 / "
    "2024-01-03T12:00:00Z,2"
)
FLAGGED = (
    "unit,geo\\time\t2024M04 \t2024M03 \t2024M02 \t2024M01 \t2023M12  / "
    "T,AA\t2 p\t8 \t3 e\t4 \t:  / T,BB\t5 p\t9 \t0 \t1 \t: c"
)
LEAD = (
    "date,demand,Lead Time,initial_stock / 2024-01-01,4,7,20 / 2024-01-08,3,7, / 2024-01-15,8,7, / "
    "2024-01-22,2,7, / 2024-01-29,9,7, / 2024-02-05,6,7,"
)


def brief(value):
    return value[:40] if isinstance(value, str) else ""


def costs(text, **keywords):
    items, notices = noticing(lcb.read_items, csv(text), **COSTS | keywords)
    assert items.unread == {}
    return {name: lcb.solve(instance).cost for name, instance in items.items()}, notices


@pytest.mark.parametrize(
    "text",
    [
        NUMBERED,
        "Ürün;Ocak;Şubat;Mart;Nisan / A;4;3;8;2 / B;1;0;9;5",
        "Loaf,Mon,Tue,Wed,Thu" + AB,
        "Pan,lun,mar,mié,jue" + AB,
        "Товар,ноя 2023,дек 2023,янв 2024,фев 2024" + AB,
        "Part,Q1 FY24,Q2 FY24,Q3 FY24,Q4 FY24" + AB,
        "Part,Q3 FY24,Q4 FY24,Q1 FY25,Q2 FY25" + AB,
        "Year,2023,2023,2024,2024 / Month,11,12,1,2 / Product,,,," + AB,
        ",FY24,,FY25, / Part,P11,P12,P1,P2" + AB,
        "Part,Nov,Dec,Jan,Feb / ,2023,2023,2024,2024" + AB,
        "Part,2021,2022,2023,2024" + AB,
        "month,A,B / 2024-01,4,1 / 2024-02,3,0 / 2024-03,8,9 / 2024-04,2,5",
        "Ay;A;B / Ocak;4;1 / Şubat;3;0 / Mart;8;9 / Nisan;2;5",
    ],
    ids=brief,
)
def test_a_clean_table_of_two_items_gives_no_notice(text):
    assert costs(text) == ({"A": 45, "B": 53}, "")


@pytest.mark.parametrize(
    ("text", "keywords", "expected", "notice"),
    [
        (UNKNOWN, {"across": True}, {"A": 45, "B": 53}, None),
        ("t,sku,d / 1.0,7.0,4 / 2.0,7.0,3", {}, {"7": 23}, None),
        (HEADINGS, {}, {"1001": 45, "1002": 53}, None),
        (
            ARTICLES,
            {"demand": "units", "every": "day"},
            {"103665": 45, "105574": 38, "108079": 20, "108701": 20},
            "Took 'art_nbr'",
        ),
        (SHOP, {"every": "day"}, {"Mug": 45, "Cap": 53}, "Took 'Line title'"),
        (DEPOTS, {}, {"N / A": 43, "S / A": 38, "N / B": 42}, None),
        (DEPOTS, {"item": "product+depot"}, {"A / N": 43, "A / S": 38, "B / N": 42}, None),
        (DEPOTS, {"repeated": "sum"}, {"A": 63, "B": 42}, "'depot' are planned as one"),
        (
            "month,item,demand / 2024-01,,4 / 2024-02,,3 / 2024-03,,8 / 2024-04,,2",
            {},
            {"demand": 45},
            None,
        ),
        (TILL, {"count_rows": True, "every": "day"}, {"Bread": 27, "Cake": 22}, None),
    ],
    ids=brief,
)
def test_the_items_are_told_apart(text, keywords, expected, notice):
    found, notices = costs(text, **keywords)
    assert found == expected
    assert re.search(notice, notices) if notice else not notices


@pytest.mark.parametrize(
    ("text", "keywords", "cost", "notice"),
    [
        (NUMBERED, {"item": "A", "across": True}, 45, None),
        (
            "id,group,Ramp,Launch,Peak,Tail / A,toys,4,3,8,2",
            {"item": "A", "across": True},
            45,
            None,
        ),
        (HEADINGS, {"item": "1001"}, 45, None),
        (TILL, {"item": "Bread", "every": "day", "count_rows": True}, 27, None),
        (re.sub(r",900\d|,Receipt", "", TILL), {"item": "Bread", "count_rows": True}, 27, None),
        (ARTICLES, {"demand": "units", "every": "day"}, 94, "'art_nbr' are planned as one"),
        (RETURNS, {"negative": "carry"}, 42, None),
        (RETURNS, {"negative": "zero"}, 48, None),
        (RETURNS + " / 2024-01-05,-1", {"negative": "carry"}, 42, "left over"),
        (ISSUES, {"negative": "flip"}, 45, None),
        (
            "年月,需要 / 2024年4月,2 / 2024年3月,8 / 2024年2月,3 / 2024年1月,4",
            {},
            45,
            "newest first",
        ),
        (
            "period,demand / FY25-P02,2 / FY25-P01,8 / FY24-P12,3 / FY24-P11,4",
            {},
            45,
            "newest first",
        ),
        ("x,d / kỳ 2,2 / kỳ 1,8 / kỳ 12,3 / kỳ 11,4", {}, 45, "newest first"),
        ("x,d / d_3,8 / d_1,4 / d_4,2 / d_2,3", {}, 45, "out of order"),
        ("x,d / Thu,2 / Wed,8 / Tue,3 / Mon,4", {}, 45, "newest first"),
        ("x,d / Lot 1,4 / Lot 2,3 / Lot 3,8 / Lot 5,2", {}, 45, 'missing.*missing="zero"'),
        ("period,d / P1,4 / P2,3 / 👍,8 / P4,2", {}, 45, "Row 4: .* unlike the other periods"),
        ("x,d / Ramp,4 / Launch,3 / Peak,8 / Tail,2", {}, 45, 'Nothing shows.*period="x"'),
        ("x,d / Ramp,4 / Launch,3 / Peak,8 / Tail,2", {"period": "x"}, 45, None),
        (OFFSETS, {"every": "day"}, 45, "several zones.*own clock.*zone="),
        (OFFSETS, {"every": "day", "zone": "UTC"}, 42, None),
        ("t,d / 2024-03-31T00:30+01:00,4 / 2024-04-01T00:30+02:00,3", {"every": "day"}, 23, None),
        (FLAGGED, {"item": "T,AA", "blank": "drop"}, 45, "'p' after a number is taken for a flag"),
        (LEAD, {"initial_stock": 40}, 139, "lead time of 7 .* periods of 1 week.*lead_time="),
    ],
    ids=brief,
)
def test_one_item_is_read(text, keywords, cost, notice):
    instance, notices = read(text, **keywords)
    assert lcb.solve(instance).cost == cost
    assert re.search(notice, notices) if notice else not notices


def test_a_zone_decides_which_day_a_time_is_in():
    days = [read(OFFSETS, every="day", zone=zone)[0].demand.tolist() for zone in (None, "UTC")]
    assert days == [[4, 11, 2], [7, 8, 2]]


@pytest.mark.parametrize(
    ("text", "keywords", "keyword", "first"),
    [
        (UNKNOWN, {}, "across", True),
        (UNKNOWN, {"item": "A"}, "across", True),
        ("x,a1,a2,a3 / b1,4,3,8 / b2,1,0,9", {}, "across", True),
        (TILL, {"item": "Bread", "every": "day"}, "count_rows", True),
        (TILL.replace("Receipt", "Fiş"), {"item": "Bread", "every": "day"}, "count_rows", True),
        (ARTICLES, {}, "where", {"art_nbr": "103665"}),
        (RETURNS, {}, "negative", "carry"),
        (ISSUES, {}, "negative", "flip"),
    ],
    ids=brief,
)
def test_a_question_carries_its_advice_as_data(text, keywords, keyword, first):
    with pytest.raises(lcb.Question) as asked:
        read(text, **keywords)
    question = asked.value
    assert (question.keyword, question.choices[0]) == (keyword, first)
    assert question.advice[0][:2] == (keyword, first)
    assert str(Advice(keyword, first)) in str(question)
    assert "=" not in question.worded(lambda advice: advice.keyword)


@pytest.mark.parametrize(
    ("across", "period", "item", "expected"),
    [(True, (1,), (1,), {"A": [4, 3], "B": [1, 0]}), (False, (1,), (), {"x": [4, 1], "y": [3, 0]})],
)
def test_reading_follows_whatever_layout_it_is_given(across, period, item, expected):
    context, found = Context({}, many=True), {}
    grid = grid_of(text_rows("k,x,y\nA,4,3\nB,1,0", context), context)
    layout = Layout(*map(Part, [(1,), across, period, item, (2, 3)]), None, {}, ())
    read_layout(grid, layout, context, "", found.__setitem__)
    assert {name: fields["demand"] for name, fields in found.items()} == expected


def test_the_layout_says_how_each_part_is_known():
    layout = noticing(lcb.read_account, csv(ARTICLES), demand="units", every="day")[0].layout
    parts = (layout.header, layout.across, layout.period, layout.item, layout.quantity)
    assert [(part.value, part.basis) for part in parts] == [
        ((1,), "shown"),
        (False, "shown"),
        ((2,), "shown"),
        ((), "assumed"),
        ((4,), "told"),
    ]
    assert pickle.loads(pickle.dumps(layout)).item.doubt.advice[0].value == {"art_nbr": "103665"}


@pytest.mark.parametrize(
    ("text", "options", "outcome"),
    [
        (NUMBERED, "--all-items --strict", 98),
        (UNKNOWN, "--all-items", "Set --across true if each column is a period"),
        (UNKNOWN, "--all-items --across --strict", 98),
        (TILL, "--item Bread --every day", "Set --count-rows to take"),
        (TILL, "--item Bread --every day --count-rows --strict", 27),
        (RETURNS, "--negative carry --strict", 42),
        (OFFSETS, "--every day --strict", "--strict: The times are from several zones"),
        (NUMBERED + " / C,toys,north,1,x,1,1", "--all-items --strict", "could not be read.*'C'"),
        ('x,d / 1,4 / 2,"Set item=""A"""', "", """'Set item="A"', which is not"""),
    ],
    ids=brief,
)
def test_the_command_has_the_same_ways_on(text, options, outcome, tmp_path, capsys):
    (file := tmp_path / "d.csv").write_bytes(csv(text))
    command = f"--batch-size 10 --batch-cost 20 --holding-cost 1 --json {options}".split()
    failed = cli.main(["solve", str(file), *command, "--output", str(tmp_path / "plan.csv")])
    out, err = capsys.readouterr()
    assert (tmp_path / "plan.csv").exists() == (not failed) == isinstance(outcome, int)
    assert re.search(outcome, err) if failed else json.loads(out)["cost"] == outcome


MONTHS = {"month": ["2024-01", "2024-02", "2024-03", "2024-04"], "demand": [4, 3, 8, 2]}
BATCH_COST = [20, 20, 5, 50]


@pytest.mark.parametrize("make", [pd.DataFrame, pl.DataFrame])
@pytest.mark.parametrize(
    ("batch_cost", "cost"),
    [
        (20, 45),
        (BATCH_COST, 30),
        (np.array(BATCH_COST), 30),
        (pd.Series(BATCH_COST), 30),
        (pd.Series(BATCH_COST, MONTHS["month"])[::-1], 30),
        (pl.Series(BATCH_COST), 30),
    ],
    ids=lambda value: type(value).__name__,
)
def test_arrays_and_series_are_keywords(make, batch_cost, cost):
    instance, notices = read(make(MONTHS), batch_cost=batch_cost)
    assert (lcb.solve(instance).cost, notices) == (cost, "")


def test_polars_dates_blanks_and_short_floats_are_read():
    days = pl.Series("day", ["2024-01-01", "2024-01-02"]).str.to_date()
    sales = pl.Series("sales", [4.9, None], pl.Float32)
    instance = read(pl.DataFrame([days, sales]), blank="zero")[0]
    assert (instance.demand.tolist(), instance.labels[1]) == ([4.9, 0], "2024-01-02")
    assert read(pl.Series([4, 3]))[0].demand.tolist() == [4, 3]
    with pytest.raises(lcb.InstanceError, match=r"not a polars\.LazyFrame"):
        read(pl.LazyFrame(MONTHS))


@pytest.mark.filterwarnings("ignore::lcbkit.Notice")
@pytest.mark.parametrize(
    ("table", "name"),
    [
        ("period,A,B,C / Week 1,4,5,6 / Week 2,3,5,7 / Week 3,8,9,1", "A"),
        (",A,B,C / 1,4,5,6 / 2,3,5,7 / 3,8,9,1", "A"),
        ("name,Store 1,Store 2,Store 3,Store 4 / T1,4,5,6,7 / T2,3,5,7,9 / T3,8,1,1,1", "Store 1"),
        ("name,X1,X2,X3,X4 / 1,4,5,1,7 / 2,3,5,7,9 / 3,8,1,1,1", "X1"),
        (",1001,1002 / Week 1,4,5 / Week 2,3,5 / Week 3,8,9", "1001"),
        ("period,Week 1,Week 2,Week 3 / Store 1,4,3,8 / Store 2,5,5,9", "Store 1"),
        ("period,Week 1,Week 2,Week 3 / 1001,4,3,8 / 1002,5,5,9", "1001"),
        ("period,T1,T2,T3 / P1,4,3,8 / P2,5,5,9", "P1"),
        ("name,2021,2022,2023 / P1,4,3,8 / P2,5,5,9", "P1"),
    ],
)
def test_items_whose_names_count_or_look_like_days_are_not_taken_for_periods(table, name):
    file = table.replace(" / ", "\n").encode()
    assert lcb.read_items(file, **COSTS)[name].demand.tolist() == [4, 3, 8]
    assert lcb.read_instance(file, item=name, **COSTS).demand.tolist() == [4, 3, 8]


def test_a_demand_that_happens_to_count_is_no_header():
    file = b"Sales,101,102,103,104,105\nPrice,2,4,4,6,6"
    assert lcb.read_instance(file, demand="Sales", **COSTS).demand.tolist() == [*range(101, 106)]
