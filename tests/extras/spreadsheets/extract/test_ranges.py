"""Ranges of cells, and the checks that keep an offered choice from leading to a wrong plan."""

import io
import re
import zipfile

import pandas as pd
import pytest
from tables import COSTS, STACKED, YEARS, csv, noticing, read, xlsx

import lcbkit as lcb
from lcbkit.extras.cli.main import main
from lcbkit.extras.spreadsheets.parsing.blocks import Block

Y2022 = [31, 28, 40, 44, 52, 61, 66, 63, 50, 41, 35, 47]
Y2023 = [33, 30, 43, 49, 55, 64, 71, 68, 54, 45, 38, 51]
WHEEL = [80, 110, 60, 124, 96]
TOTAL = "Group,Measure,Jan-24,Feb-24,Mar-24,Apr-24 / Total,Shipments,8,11,9,7 / ,Stock,39,36,35,33"
SHORT_HEADER = re.sub(
    r"(\w*)[,\n]", lambda cell: f"{cell[1]:>4}" + cell[0][-1].strip(","), YEARS.decode()[4:] + "\n"
)
ORDER_LINES = (
    "Status,Order,Order Date,Product,Quantity / Confirmed,S1,2024-01-10,Bolt,5 / ,,,Nut,7 / "
    ",,,Washer,2 / Confirmed,S2,2024-02-06,Nut,4 / ,,,Bolt,9 / Draft,S3,2024-02-20,Bolt,50 / "
    ",,,Nut,60 / Confirmed,S4,2024-03-12,Washer,1 / ,,,Bolt,6 / ,,,Nut,3"
)
TWO_SHEETS = xlsx([[4, 3]], lambda sheet: sheet.parent.create_sheet("Q2 plan").append([7, 8]))
NEWEST_ON_TOP = "Year,Oct,Nov,Dec / 2025,7,8,9 / 2024,4,5,6 / 2023,1,2,3"
CONFIRMED = {"where": {"Status": "Confirmed"}}


def question(file, **keywords):
    with pytest.raises(lcb.Question) as raised:
        read(file, **keywords)
    return raised.value


@pytest.mark.parametrize(
    ("file", "keywords", "demand"),
    [
        (YEARS, {"demand": "B2:M3"}, Y2022 + Y2023),
        (YEARS, {"demand": "B2:C3", "across": False}, [31, 33, 28, 30]),
        (YEARS, {"demand": "$c$2:b2"}, [31, 28]),
        (YEARS, {"demand": "B2:M2", "period": "B1:M1", "first": "Nov"}, [35, 47]),
        (YEARS, {"demand": "=B2:C2"}, [31, 28]),
        (YEARS, {"demand": "Sheet1!B2:C2"}, [31, 28]),
        (YEARS, {"demand": "B:B"}, [31, 33]),
        (YEARS, {"demand": "3:3"}, Y2023),
        ("t,a,b / 2,4,7 / 1,3,8", {"demand": "C2:C3", "period": "A:A"}, [8, 7]),
        (TWO_SHEETS, {"demand": "='Q2 plan'!$A$1:$B$1"}, [7, 8]),
        ("sep=; / a;b / 1,5;2", {"demand": "A2:B2"}, [1.5, 2]),
        ('"two\nlines",x /  / 4,3', {"demand": "A3:B3"}, [4, 3]),
        ("t;x / a;1,200 / b;3", {"demand": "B2:B3", "decimal": "."}, [1200, 3]),
        ("4 /  / 3", {"demand": "A1:A3", "blank": "zero"}, [4, 0, 3]),
        ("2024-02,4 / 2024-01,3", {"demand": "B1:B2", "period": "A1:A2"}, [3, 4]),
        (xlsx([[], [None, "x", 4, 3]]), {"demand": "C2:D2", "sheet": "Sheet"}, [4, 3]),
        ("Year,A1:A2,Stock / 2023,4,9 / 2024,3,9", {"demand": "A1:A2"}, [4, 3]),  # a heading
        (ORDER_LINES, {"item": "Bolt", "every": "month", **CONFIRMED}, [5, 9, 6]),
        (TOTAL, {"item": "Shipments"}, [8, 11, 9, 7]),
        (
            "Period t    1    2    3    4    5 / Demand     60   25   90   15   70",
            {},
            [60, 25, 90, 15, 70],
        ),
        (SHORT_HEADER, {"item": "row 2"}, Y2022),
        (
            "Month  Net sales  Stock / Jan           44     90 / Feb           33     80",
            {"demand": "Net sales"},
            [44, 33],
        ),
    ],
)
def test_the_demand_that_is_read(file, keywords, demand):
    assert read(file, **keywords)[0].demand.tolist() == demand


def test_every_field_can_be_a_range_and_the_account_names_the_cells():
    cells = {"demand": "B6:F6", "period": "B5:F5", "receipts": "B7:F7", "batch_cost": "C3"}
    account, notices = noticing(lcb.read_account, STACKED, **COSTS | cells)
    instance = account.instance()
    assert (instance.demand.tolist(), list(instance.periods)) == (WHEEL, [*map(str, range(21, 26))])
    assert instance.receipts.tolist() == [50, 0, 0, 0, 0] and account.fields["batch_cost"] == 20
    assert (account.cells, account.layout, notices) == (cells, None, "")
    assert "Read B6:F6 by B5:F5" in str(account) and "rows 1, 2 (not asked for)" in str(account)


def test_ranges_go_with_a_detected_layout_whose_cells_are_named_too():
    file = csv("Item,Month,Sales,x / A,Jan,4,7 / B,Jan,1,8 / A,Feb,3,9 / A,Mar,5,9")
    account = lcb.read_account(file, item="A", demand="Sales", batch_cost="D2:D4", last="Feb")
    assert account.cells == {"batch_cost": "D2:D3", "demand": "C2, C4", "period": "B2, B4"}
    assert account.fields["batch_cost"] == [7, 8]
    account = lcb.read_account(YEARS, item="2023", period="B1:M1", first="Nov")
    assert account.cells == {"demand": "L3:M3", "period": "L1:M1"}


@pytest.mark.parametrize(
    ("keywords", "cause"),
    [
        ({"demand": "A1:M1"}, "Cell A1: demand is 'Year', which is not a number"),
        ({"demand": "B2:N2"}, "The cell N2 lies past the table, which ends at M3"),
        ({"demand": "B2:B4"}, "The cell B4 lies past the table, which ends at M3"),
        ({"demand": "B2:C3", "period": "A2:A3,B1:D1"}, "one label for each row and column"),
        ({"demand": "A1:XFD999999999999"}, "XFD999999999999 lies past the table"),
        ({"demand": "B2:D2", "period": "B1:E1"}, "E1 is one too many"),
        ({"demand": "B2:D2", "batch_cost": "B3:C3"}, "more after C3"),
        ({"demand": "B2:D2", "receipts": "B3"}, "more after B3"),
        ({"demand": "B2:D2", "period": "Year"}, "no column 'Year' is looked for"),
    ],
)
def test_a_range_that_does_not_fit_names_the_cell(keywords, cause):
    with pytest.raises(lcb.InstanceError, match=cause):
        read(YEARS, **keywords)


def test_a_huge_range_inside_a_sparse_table_is_refused():
    with pytest.raises(lcb.InstanceError, match="2,000,000 cells, past the limit"):
        read("1" + "\n" * 1999 + "," * 999 + "1", demand="A1:ALL2000", separator=",")


def test_a_range_of_mostly_empty_cells_is_refused_before_they_are_looked_at(monkeypatch):
    monkeypatch.setattr(Block, "places", None)
    file = "1" + "\n" * 999 + "," * 998 + "1"
    assert "999,000 cells, and only 2" in str(question(file, demand="A1:ALK1000", separator=","))


@pytest.mark.parametrize(
    "cells", [{"period": "A1:B1"}, {"batch_cost": "A1:B1"}, {"demand": "A1:B1"}]
)
def test_a_formula_with_no_saved_value_is_refused_in_any_range(cells):
    with pytest.raises(lcb.InstanceError, match=r"A1:B1'? has formulas with no saved value"):
        read(xlsx([[1, "=A1+1"], [4, 3]]), **{"demand": "A2:B2"} | cells)


def test_ranges_on_two_sheets_are_refused():
    assert "another sheet" in str(
        question(TWO_SHEETS, demand="Sheet!A1:B1", period="'Q2 plan'!A1:B1")
    )


def test_a_range_on_a_data_frame_gives_no_notice():
    account = lcb.read_account(pd.DataFrame({"a": [4, 3], "b": [7, 8]}), demand="B2:B3")
    assert (account.fields["demand"], account.notes) == ([7, 8], ())


def test_a_block_whose_years_count_down_is_offered_its_two_sets_of_labels():
    account, _ = noticing(lcb.read_account, csv(NEWEST_ON_TOP), demand="B2:D4")
    ((advice,),) = (notice.advice for notice in account.notices)
    assert (advice.keyword, advice.value) == ("period", "A2:A4,B1:D1")
    instance, _ = read(NEWEST_ON_TOP, demand="B2:D4", period=advice.value, missing="ignore")
    assert instance.demand.tolist() == [*range(1, 10)]
    assert instance.periods[:2] == ("2023-Oct", "2023-Nov")


def test_two_sets_of_labels_give_dates_either_way_round():
    rows = [line.split(",") for line in YEARS.decode().split()]
    turned = " / ".join(map(",".join, zip(rows[0], rows[2], rows[1], strict=True)))
    quarters = [sum((Y2022 + Y2023)[k : k + 3]) for k in range(0, 24, 3)]
    for file, cells, labels in (
        (YEARS, "B2:M3", "A2:A3,B1:M1"),
        (turned, "B2:C13", "B1:C1,A2:A13"),
    ):
        instance, notices = read(file, demand=cells, period=labels, every="quarter")
        assert (instance.demand.tolist(), notices) == (quarters, "")


def test_what_two_sets_of_labels_leave_out_gets_a_notice():
    file = "Year,Nov,Dec,Total / 2022,1,2,3 / 2023,4,5,9 / Budget,7,8,15"
    instance, notices = read(file, demand="B2:D4", period="A2:A4,B1:D1", missing="ignore")
    assert instance.demand.tolist() == [1, 2, 4, 5]
    assert "periods: 'Budget'." in notices and "periods: 'Total'." in notices


def test_a_total_beside_the_years_does_not_change_which_way_a_block_is_read():
    file = "Month,2022,2023,Total / Nov,1,4,5 / Dec,2,5,7"
    instance, _ = read(file, demand="B2:D3", period="A2:A3,B1:D1", missing="ignore")
    assert instance.demand.tolist() == [1, 2, 4, 5]


@pytest.mark.parametrize(("demand", "period"), [("B2:B3", "A2:A3"), ("B2:C3", "A2:A3,B1:C1")])
def test_a_formula_with_no_saved_value_is_no_label(demand, period):
    file = xlsx([["Year", "Jan", "Feb"], [2022, 1, 2], ["=A2+1", 3, 4]])
    with pytest.raises(lcb.InstanceError, match="A2:A3 has formulas with no saved value"):
        read(file, demand=demand, period=period)


def test_the_command_takes_ranges(tmp_path, capsys):
    (file := tmp_path / "blocks.csv").write_bytes(STACKED)
    options = "--demand B6:F6 --period B5:F5 --batch-size 200 --batch-cost C3 --strict"
    assert not main(["solve", str(file), *options.split()])
    said = capsys.readouterr()
    assert "Cells: demand B6:F6; period B5:F5; batch_cost C3." in said.err
    assert "Total cost: 60 " in said.out


def test_a_question_offers_the_cells_that_it_can_see():
    assert question(TOTAL).choices == ("Shipments", "Stock")
    assert 'demand="B2:M3" for all these years' in str(question(YEARS))
    assert question(STACKED, item="Wheel").choices[:2] == ("B6:F6", "B7:F7")
    assert "to a range of cells" in str(question("t,a,b / 1,4,3 / 2,5,1"))


def test_where_leaves_out_a_row_with_an_empty_cell_and_the_account_says_so():
    file = csv("Day,Status,Qty / 1,Confirmed,5 / 2,Confirmed,4 / 3,,7 / 4,Draft,9")
    account = lcb.read_account(file, **CONFIRMED)
    assert (account.fields["demand"], account.notes) == ([5, 4], ())
    assert "row 4 (no 'Status'); row 5 (another 'Status')" in str(account)
    assert read(file, where={"Status": ["Confirmed", ""]})[0].demand.tolist() == [5, 4, 7]
    assert read(file, **CONFIRMED, blank="drop")[1] == ""


@pytest.mark.parametrize(
    "file",
    [
        "Period t 1 2 3 / Demand 60 25 90",
        "Jan Feb Mar / 2022 31 28 40",
        "Jan,Feb,Mar / 2022,31,28,40",
        "Month Net sales Stock / Jan 44 90 / Feb 33 80",
    ],
)
def test_a_row_that_may_be_shifted_against_its_header_is_asked_about(file):
    assert "cells, and its header has" in str(question(file, blank="zero"))


@pytest.mark.parametrize(
    ("file", "keywords", "notice"),
    [
        (
            "Created,Total / 2025-03-03 09:10,1250.50 / 2025-03-05 14:02,310.00",
            {"every": "week"},
            "like money",
        ),
        ("Month,Sales / Jan,$40 / Feb,$30", {}, "like money"),
        (
            "Week,1,2,3 / Gross,4,5,9 /  / Wheel,4,5,6 / Gross,8,1,6",
            {"item": "Wheel"},
            "like the header",
        ),
    ],
)
def test_money_or_a_header_is_not_planned_in_silence(file, keywords, notice):
    account, notices = noticing(lcb.read_account, csv(file), **keywords)
    assert notice in notices
    it_is = account.notices[-1].advice[-1]
    assert noticing(lcb.read_account, csv(file), **keywords, demand=it_is.value)[1] == ""


def test_days_written_month_first_are_not_taken_for_months():
    days = " / ".join(f"3/{day}/25,{day}" for day in range(1, 8))
    assert lcb.read_account(csv(f"Date,Units / {days}")).length == "1 day"
    assert lcb.read_account(csv("Date,Units / 3.1.25,4 / 3.2.25,5 / 3.3.25,1")).length == "1 month"


def test_a_workbook_with_a_broken_name_is_read():
    name = '<definedName name="_xlnm.Print_Titles" localSheetId="0">#N/A</definedName>'
    whole = xlsx([["Month", "Demand"], ["Jan", 5], ["Feb", 8], ["Mar", 3]])
    with (
        zipfile.ZipFile(io.BytesIO(whole)) as old,
        zipfile.ZipFile(out := io.BytesIO(), "w") as new,
    ):
        for part in old.namelist():
            text = old.read(part).decode().replace("<definedNames />", "<definedNames/>")
            new.writestr(
                part, text.replace("<definedNames/>", f"<definedNames>{name}</definedNames>")
            )
        assert name.encode() in new.read("xl/workbook.xml")
    assert read(out.getvalue())[0].demand.tolist() == [5, 8, 3]
