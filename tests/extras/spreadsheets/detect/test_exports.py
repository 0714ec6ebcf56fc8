"""Files as real systems export them: each is read rightly, or the reader says what to set."""

import ast
import io
import json
import re
import shlex
import zipfile
from datetime import date

import pytest
from tables import COSTS, csv, read, xlsx

import lcbkit as lcb
from lcbkit.errors import Question
from lcbkit.extras.cli import main as cli

LOG = "PRODUCTID,QUANTITY,DELIVERYDATE / A,4,20240310 / B,9,20240301 / A,3,20240301 / A,2,20240302"
SPARSE = "date,qty / 2024-03-01,4 / 2024-03-11,3 / 2024-03-31,2"
UNEVEN = "date,qty / 2024-03-01,4 / 2024-03-03,3 / 2024-03-06,2"
STAMPS = (
    "time,qty / 2024-03-01 09:15,3 / 2024-03-01 14:40,1 / 2024-03-02 10:05,3 / 2024-03-04 16:30,8"
)
RETURNS = "date,qty / 2024-03-01,6 / 2024-03-01,-2 / 2024-03-02,3 / 2024-03-03,8 / 2024-03-04,2"
THIRDS = "month,demand / 2024-01,6.333333333 / 2024-02,3"
SHOPS = (
    "item,location,date,qty / A,North,2024-03-01,4 / A,South,2024-03-01,9 / "
    "A,North,2024-03-02,3 / A,South,2024-03-02,9 / B,North,2024-03-01,1"
)
GROUPS = (
    "item,month,demand / A,Jan,1 / ,Feb,1 / ,Mar,5 / ,Apr,1 / B,Jan,4 / ,Feb,3 / ,Mar,8 / ,Apr,2"
)
WEEKS = "year,week,demand / " + " / ".join(
    f"{year},{week},{(7 * week + year - 2025) % 9}"
    for year in (2023, 2024)
    for week in range(1, 53)
)


def cells(text):
    return [
        [int(c) if c.isdecimal() else c or None for c in r.split(",")] for r in text.split(" / ")
    ]


def merged(*ranges):
    return lambda sheet: [sheet.merge_cells(cells) for cells in ranges]


def repacked(content, name, old, new):
    with (
        zipfile.ZipFile(io.BytesIO(content)) as book,
        zipfile.ZipFile(out := io.BytesIO(), "w") as copy,
    ):
        for part in book.namelist():
            copy.writestr(
                part, re.sub(old, new, book.read(part)) if name in part else book.read(part)
            )
    return out.getvalue()


def packed(*names):
    with zipfile.ZipFile(out := io.BytesIO(), "w") as archive:
        for name in names:
            archive.writestr(name, "1")
    return out.getvalue()


def brief(value):
    return value[:40] if isinstance(value, str) else ""


@pytest.mark.parametrize(
    ("content", "keywords", "cost", "notice"),
    [
        (
            LOG,
            {"demand": "QUANTITY", "item": "A", "repeated": "sum", "missing": "zero"},
            42,
            "order",
        ),
        (xlsx(cells(GROUPS), merged("A2:A5", "A6:A9")), {"item": "B"}, 45, None),
        (GROUPS, {"item": "B"}, 45, "stands for the value above"),
        (
            "code,Jan,Feb,Mar,Apr,May,Jun,Average / A,4,3,8,2,6,7,5 / B,1,1,5,1,2,2,2",
            {"item": "A"},
            84,
            "'Average'",
        ),
        (
            "code,W1,W2,W3,W4,MIN,MAX / A,4,3,8,2,2,8 / B,1,1,5,1,1,5",
            {"item": "A", "across": True},
            45,
            "'MIN', 'MAX'",
        ),
        (SPARSE, {"missing": "zero"}, 29, '10 days long.*every="day"'),
        (SPARSE, {"every": "day"}, 60, None),
        (UNEVEN, {"every": "day"}, 36, None),
        (STAMPS, {"every": "day"}, 43, None),
        (RETURNS, {"repeated": "sum"}, 45, None),
        ("week,demand / 202450,4 / 202451,3 / 202452,8 / 202501,2", {}, 45, None),
        (WEEKS, {}, 1106, None),
        (
            "date,demand,Year,Month / 2024-01-30,4,2024,1 / 2024-01-31,3,2024,1 / "
            "2024-02-01,8,2024,2 / 2024-02-02,2,2024,2",
            {},
            45,
            None,
        ),
        ("month,demand / 2024-01,195.81000000000014 / 2024-02,3", {}, 403, None),
        (THIRDS, {"round_to": 0.001}, 23, None),
        (SHOPS, {"item": "A", "where": {"location": "North"}}, 23, None),
        (
            "month,demand / ,tonnes / 2024-01,4 / 2024-02,3 / 2024-03,8 / 2024-04,2",
            {},
            45,
            "Row 2 holds units",
        ),
        (
            "period,demand,setup_cost,inventory_cost / 1,4,20,3 / 2,3,20,3 / 3,8,20,3 / 4,2,20,3",
            {"batch_cost": "setup_cost", "holding_cost": None},
            40,
            "holding cost is 0.*'inventory_cost'",
        ),
    ],
    ids=brief,
)
def test_an_export_gives_the_right_plan(content, keywords, cost, notice):
    instance, notices = read(content, **keywords)
    assert lcb.solve(instance).cost == cost
    assert re.search(notice, notices) if notice else not notices


@pytest.mark.parametrize(
    ("content", "keywords"),
    [
        ("year,week,d / 2020,52,4 / 2020,53,3 / 2021,1,8", {}),
        ("year,week,d / 2023,52,4 / 2023,53,3 / 2024,1,8", {}),  # no ISO week, but a firm's
        ("year,week,d / 2022,52,4 / 2023,0,3 / 2023,1,8", {}),
        ("Jahr;KW;Menge / 2023;KW 52;4 / 2024;KW 1;3 / ;KW 2;8", {}),
        ("FY,Qtr,d / 2024,Q1,8 / 2023,Q4,3 / 2023,Q3,4", {}),
        ("year,month,day,d / 2024,1,31,4 / 2024,2,1,3 / 2024,2,2,8", {}),
        ("year,month,week,d / 2024,1,4,4 / 2024,1,5,3 / 2024,2,6,8", {}),
        ("week,d / 51/2024,4 / 52/2024,3 / 01/2025,8", {}),
        ("week,d / 2451,4 / 2452,3 / 2501,8", {}),
        ("period,d / 202412,4 / 202413,3 / 202501,8", {}),
        ("week,d / W51,4 / W52,3 / W1,8", {}),
        ("week,d / W10,3 / W11,8 / W9,4", {}),
        ("month,d / Mar,4 / Apr,3 / Maj,8", {}),
        ("month,d / Feb,4 / Mar,3 / Q1,7 / Apr,8 / YTD,15", {}),
        ("month,d / 2024-02,4 / 2024-03,3 / 2024 Q1,7 / 2024-04,8 / 2024,15", {}),
        ("day,d / Mon,4 / Tue,3 / Wed,8 / Avg per day,5", {}),
        ("t,d / 1,4 / 2,3 / t,d / 3,8", {}),
        ("month,sales / (date),(t) / 2024-01,4 / 2024-02,3 / 2024-03,8", {}),
        ("month,P1,P2 / 2024-01,4,1 / 2024-02,3,1 / 2024-03,8,1", {"demand": "P1"}),
        (",2023,2024,2024 / code,Dec,Jan,Feb / A,4,3,8 / B,1,1,1", {"item": "A"}),
        (
            "item,shop,Jan,Feb,Mar / A,N,1,1,1 / ,S,4,3,8 / B,S,2,2,2",
            {"item": "A", "where": {"shop": "s"}},
        ),
        (
            "item,shop,Jan,Feb,Mar / A,N,1,1,1 / A,S,3,2,7 / B,S,2,2,2",
            {"item": "A", "repeated": "sum"},
        ),
        (
            "item,month,d / A,, / ,Jan,1 / A Total,,1 / B,, / ,Jan,4 / ,Feb,3 / ,Mar,8 / Total,,15",
            {"item": "B"},
        ),
        ("month,item,d / Jan,A,1 / ,B,4 / Feb,A,1 / ,B,3 / Mar,B,8", {"item": "B"}),
        ("shop,t,d / N,1,4 / S,2,3 / W,2,9 / N,3,8", {"where": {"shop": ["N", "S"]}}),
        ("date;qty / 2024-03-01;6 / 2024-03-01;2- / 2024-03-02;3 / 2024-03-03;8", {"every": "day"}),
        ("date,d / 2024-03-03,4 / 2024-03-04,1 / 2024-03-10,2 / 2024-03-11,8", {"every": "week"}),
        ("d,Delivery date / 8,45354 / 4,45352 / 3,45353", {}),
        (
            "date,d / 2024-01-05,1.4 / 2024-01-09,2.4 / 2024-02-01,2.5 / 2024-03-31,8",
            {"every": "month", "round_to": 1},
        ),
        (
            "date,d / 2023-12-31,x / 2024-01-05,4 / 2024-02-01,3 / 2024-03-31,8 / 2024-04-01,",
            {"every": "month", "first": date(2024, 1, 1), "last": "2024-Q1"},
        ),
        ("d / 9 / 4 / 3 / 8 / 9", {"first": 2, "last": "4"}),
    ],
    ids=brief,
)
def test_other_spellings_of_the_same_kinds(content, keywords):
    assert read(content, **keywords)[0].demand.tolist() == [4, 3, 8]


def test_a_plan_can_start_before_the_first_order():
    instance, notices = read(UNEVEN, every="day", first="2024-02-28", last="2024-03-09")
    assert instance.demand.tolist() == [0, 0, 4, 0, 3, 0, 0, 2]
    assert notices == 'last="2024-03-09" had no effect on this file.'


ADVISED = [
    (LOG, [3, 2, 0, 0, 0, 0, 0, 0, 0, 4]),
    (SPARSE, [4, *[0] * 9, 3, *[0] * 19, 2]),
    (UNEVEN, [4, 0, 3, 0, 0, 2]),
    (STAMPS, [4, 3, 0, 8]),
    (RETURNS, [4, 3, 8, 2]),
    (THIRDS, [6.333, 3]),
    (SHOPS, [4, 3]),
    (SHOPS.replace("North", 'St. "Mary" $5'), [4, 3]),
    ("item,shop,Jan,Feb / A,N,4,3 / A,S,1,1 / B,N,2,2", [4, 3]),
    (
        "date,d / 1900-01-01,9 / 2024-03-01,4 / 2024-03-03,3 / 2024-03-04,1 / 2999-12-12,9",
        [4, 0, 3, 1],
    ),
    ("date,d / 2024-03-04,3 / 2024-03-05,-5 / 2024-03-05,1 / 2024-03-06,4", [3, 0, 0]),
    ("week,d / 2020-W51,1 / 2020-W52,4 / 2021-W01,8", [1, 4, 0, 8]),
    ("week,d / 2024-W01,1 / 2024-W03,4 / 2024-W07,8", [1, 0, 4, 0, 0, 0, 8]),
    ("quarter,d / 1,1 / 2,2 / 3,3 / 4,4 / 1,5 / 2,6", [1, 2, 3, 4, 5, 6]),
    ("month,d / Jan,4 / Feb,3 / Mar,1 / ,9", [4, 3, 1]),
    ("date,d / 01/02/2024,4 / 03/02/2024,3 / 04/02/2024,1 / 04/02/2024,1", [4, 0, 3, 2]),
]


def advice(message, pattern):
    """The first setting that a message asks for. For "…" it is the first choice listed."""
    text = re.search(rf"[Ss]et ({pattern})|with ({pattern})", message)
    choice = re.search(r"one of '([^']*)'", message)
    return (text[1] or text[2]).replace("…", choice[1] if choice else "")


VALUE = r'"(?:[^"\\]|\\.)*"|\'[^\']*\'|[\w.]*\w'


@pytest.mark.parametrize(("content", "demand"), ADVISED, ids=brief)
def test_following_the_advice_in_python_gives_the_right_plan(content, demand):
    keywords, asked = {}, 0
    for _ in range(4):
        try:
            instance = read(content, **keywords)[0]
        except Question as question:
            name, value = advice(str(question), rf"\w+=(?:\{{.*?\}}|{VALUE})").split("=", 1)
            keywords[name] = ast.literal_eval(value)
            assert (question.keyword, keywords[name] in question.choices) == (name, True)
            asked += 1
    assert (instance.demand.tolist(), asked > 0) == (demand, True)


@pytest.mark.parametrize(("content", "demand"), ADVISED, ids=brief)
def test_following_the_advice_of_the_command_gives_the_right_plan(
    content, demand, tmp_path, capsys
):
    (path := tmp_path / "d.csv").write_bytes(csv(content))
    command = ["solve", str(path), "--json", "--batch-size", "10", "--batch-cost", "20"]
    for _ in range(4):
        failed, (out, err) = cli.main(command), capsys.readouterr()
        if failed:
            assert not re.search(r"numpy|\b(where|every|item|missing|round_to|period)=", err)
            command += shlex.split(advice(err, rf"--[\w-]+ (?:…|\w+=\w+|{VALUE})"))
    assert json.loads(out)["demand"] == demand


FORMULAS = xlsx([["month", "price", "sales"], ["Jan", 3, "=B2*2"], ["Feb", 7, "=B3*2"]])
PLAIN = xlsx(cells("t,d / 1,4 / 2,3"))


@pytest.mark.parametrize(
    ("content", "keywords", "cause"),
    [
        (LOG, {"demand": "QUANTITY"}, "Set item=.*'A', 'B'"),
        (FORMULAS, {}, "'sales' has formulas with no saved value"),
        (
            FORMULAS,
            {"demand": "sales", "blank": "zero"},
            "'sales' has formulas with no saved value",
        ),
        (
            repacked(FORMULAS, "sheet1", rb"<v ?/>|<v></v>", b"<v>0</v>"),
            {"demand": "sales"},
            "no saved value",
        ),
        (xlsx([["date", "d"], [date(2024, 1, 1), 4], ["=A2+1", 3]]), {}, "'date' has formulas"),
        (xlsx(cells("t,d / 1,4 / 2, / 3,8"), merged("B2:B3")), {}, "Row 3: demand is merged"),
        ("month,sales,price / Jan,4 kg,2 / Feb,3 kg,2", {}, "Only 'price' holds numbers"),
        (
            "date,d / 2024-03-01,3 / 2024-03-02,1 / 2024-03-05,1 / 2042-03-03,2",
            {"every": "day"},
            "'2042-03-03' is far",
        ),
        (
            "date,d / 2024-03-01,3 / TBD,3 / 2024-03-04,5 / 2024-03-05,4",
            {"every": "day"},
            "Row 3: 'TBD' is not a date",
        ),
        ("month,d / 2024-01,4 / 2024-02,3", {"every": "week"}, "cannot be split"),
        ("d / 4 / 3", {"every": "day"}, "needs dates"),
        (UNEVEN, {"first": "2025"}, "leaves no period"),
        (UNEVEN, {"last": "soon"}, "no period 'soon'"),
        (UNEVEN, {"round_to": 0}, "round_to is 0"),
        (SHOPS, {"where": {"location": "East"}}, "No row has 'East'.*North.*South"),
        (SHOPS, {"where": {"shop": "East"}}, "one column 'shop'"),
        (
            repacked(
                PLAIN,
                "workbook.xml",
                rb"schemas.openxmlformats.org/spreadsheetml/2006",
                b"purl.oclc.org/ooxml/spreadsheetml",
            ),
            {},
            "Strict Open XML",
        ),
        (packed("mimetype", "content.xml"), {}, r"\.ods"),
        (packed("[Content_Types].xml", "xl/workbook.bin"), {}, r"\.xlsb"),
        (packed("sales.csv"), {}, "zip archive"),
        (b"%PDF-1.7 1 0 obj", {}, "a PDF"),
        (b"<html><table><tr><td>4</td></tr></table>", {}, "HTML"),
    ],
    ids=brief,
)
def test_a_refusal_names_the_cause(content, keywords, cause):
    with pytest.raises(lcb.InstanceError, match=cause):
        read(content, **keywords)


def test_a_saved_formula_and_a_merged_cost_are_read():
    saved = repacked(FORMULAS, "sheet1", rb"<v ?/>|<v></v>", b"<v>6</v>")
    assert read(saved, demand="sales")[0].demand.tolist() == [6, 6]
    book = xlsx(cells("t,d,unit_cost / 1,4,2 / 2,3, / 3,8,5"), merged("C2:C3"))
    assert read(book)[0].unit_cost.tolist() == [2, 2, 5]


def test_hidden_rows_are_read_with_a_notice():
    def hide(sheet):
        sheet.row_dimensions[3].hidden = True

    instance, notices = read(xlsx(cells("t,d / 1,4 / 2,3 / 3,8"), hide))
    assert instance.demand.tolist() == [4, 3, 8]
    assert notices == "Hidden rows were read like the others: 3."


def test_empty_cells_count_against_no_limit():
    def format_far_cells(sheet):
        for row in (*range(1, 400), 1_048_576):
            sheet.cell(row, 16_384).number_format = "0.00"

    text = b"".join(row + b"," * 16_384 + b"\n" for row in [b"t,d", b"1,4", b"2,3", *[b""] * 400])
    for content in (xlsx(cells("t,d / 1,4 / 2,3"), format_far_cells), text + b",\n" * 1_000_001):
        assert lcb.read_instance(content, **COSTS).demand.tolist() == [4, 3]
