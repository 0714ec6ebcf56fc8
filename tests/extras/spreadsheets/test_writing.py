import csv
import os
from datetime import datetime

import numpy as np
import openpyxl
import pytest
from brute import instances
from hypothesis import given

import lcbkit as lcb
from lcbkit.extras.spreadsheets.sources import files
from lcbkit.stored import to_json

LABELS = ["=1+1", "<b>", "$x$", "März, $\\oops$"]
INSTANCE = lcb.Instance([0.1, 4.9, 0, 7], 0.3, 1 / 3, [0.1, 1e-9, 2, 0], labels=LABELS, name="Ω")
PLAN = lcb.solve(INSTANCE)

# As format version 1 wrote it. Every later release must read this.
VERSION_1 = """{
 "format": "lcbkit-instance", "version": 1, "demand": [2.5, 7], "batch_size": 8,
 "batch_cost": [30.0, 31.0], "holding_cost": 2.0, "unit_cost": -1.0, "initial_stock": 1,
 "backlog_cost": 3.0, "max_batches": 2, "labels": ["a", "b"], "name": "N", "about": "A"
}"""


def test_format_version_1_opens_whole():
    expected = lcb.Instance(
        [2.5, 7], 8, [30, 31], 2, -1, 1, 3, 2, labels=["a", "b"], name="N", about="A"
    )
    assert lcb.read_instance(VERSION_1.encode()) == expected


@given(instances() | instances(backlog=True, bounds=True))
def test_any_instance_round_trips(instance):
    assert lcb.read_instance(to_json(instance).encode()) == instance


def test_decimals_and_labels_round_trip(tmp_path):
    lcb.write_instance(INSTANCE, tmp_path / "i.json")
    assert lcb.read_instance(tmp_path / "i.json") == INSTANCE
    assert lcb.read_instance(tmp_path / "i.json", batch_size=2).batch_size == 2


def test_csv_keeps_a_formula_as_text(tmp_path):
    lcb.write_plan(PLAN, tmp_path / "p.csv")
    rows = list(csv.DictReader((tmp_path / "p.csv").read_text(encoding="utf-8-sig").splitlines()))
    assert [row["period"] for row in rows] == ["'=1+1", *LABELS[1:]]
    assert [float(row["production"]) for row in rows] == PLAN.production.tolist()
    assert lcb.read_instance(tmp_path / "p.csv", batch_size=1, batch_cost=1).labels == (*LABELS,)


def test_xlsx_keeps_a_formula_as_text(tmp_path):
    lcb.write_plan(PLAN, tmp_path / "p.xlsx")
    sheet = openpyxl.load_workbook(tmp_path / "p.xlsx").active
    assert [(cell.value, cell.data_type) for cell in sheet["A"][1:]] == [(v, "s") for v in LABELS]
    assert sum(cell.value for cell in sheet["F"][1:]) == pytest.approx(PLAN.cost)


@pytest.mark.parametrize(
    ("form", "start"), [("png", b"\x89PNG"), ("svg", b"<?xml"), ("pdf", b"%PDF")]
)
def test_a_figure_saves_with_its_labels_as_text(tmp_path, form, start):
    figure = lcb.plot(PLAN)
    lcb.save_figure(figure, tmp_path / f"p.{form}")  # as mathematics, \oops would raise
    assert (tmp_path / f"p.{form}").read_bytes().startswith(start)
    assert set(LABELS) <= {text.get_text() for text in figure.axes[2].texts}


def test_a_failed_write_leaves_the_old_file_whole(tmp_path, monkeypatch):
    def disk_full(_):
        raise OSError(28, "No space left on device")

    (path := tmp_path / "p.csv").write_text("old")
    monkeypatch.setattr(os, "fsync", disk_full)
    with pytest.raises(OSError, match=r"No space left.*p\.csv"):
        lcb.write_plan(PLAN, path)
    assert [(file, file.read_text()) for file in tmp_path.iterdir()] == [(path, "old")]


def test_an_unknown_ending_is_refused(tmp_path):
    with pytest.raises(lcb.InstanceError, match=r"must end in \.csv or \.xlsx"):
        lcb.write_plan(PLAN, tmp_path / "p.doc")


def test_a_write_protected_file_stays(tmp_path):
    (path := tmp_path / "p.csv").write_text("old")
    path.chmod(0o444)
    with pytest.raises(lcb.InstanceError, match="write-protected"):
        lcb.write_plan(PLAN, path)
    assert path.read_text() == "old"


@pytest.mark.slow
def test_a_million_periods_are_read_back(tmp_path):
    n = 1_000_000
    instance = lcb.Instance(np.ones(n), 5, np.arange(n) / 7, labels=np.arange(n).astype(str))
    lcb.write_instance(instance, path := tmp_path / "i.json")
    assert path.stat().st_size > files.MAX_BYTES
    assert lcb.read_instance(path) == instance


@pytest.mark.filterwarnings("ignore::lcbkit.Notice")
@pytest.mark.parametrize("form", ["csv", "xlsx", "json"])
@pytest.mark.parametrize(
    "labels",
    [
        None,
        ["2024-01", "2024-02", "2024-09"],
        ["Min", "Avg", "Max"],
        ["3", "1", "2"],
        ["a", "", "a"],
        ["Jan", "Jan", "Feb"],
    ],
)
def test_a_written_plan_is_read_back(tmp_path, form, labels):
    plan = lcb.solve(lcb.Instance([4, 0.5, 8], 5, 9, 1, labels=labels))
    lcb.write_plan(plan, path := tmp_path / f"p.{form}")
    instance = lcb.read_instance(path, batch_size=5, batch_cost=9, holding_cost=1)
    assert (instance.periods, instance.demand.tolist()) == (plan.instance.periods, [4, 0.5, 8])


@pytest.mark.parametrize("form", ["csv", "xlsx", "json"])
def test_a_written_plan_may_be_larger_than_other_files(tmp_path, monkeypatch, form):
    lcb.write_plan(PLAN, path := tmp_path / f"p.{form}")
    monkeypatch.setattr(files, "MAX_BYTES", path.stat().st_size // 2)
    assert lcb.read_instance(path, batch_size=1, batch_cost=1).n == 4
    with pytest.raises(lcb.InstanceError, match="past the limit"):
        lcb.read_instance(b"1\n" * path.stat().st_size)


def read_back(plan, path):
    lcb.write_plan(plan, path)
    return lcb.read_instance(path, batch_size=10, batch_cost=20, holding_cost=1)


@pytest.mark.parametrize("form", ["csv", "xlsx", "json"])
def test_a_written_plan_keeps_its_receipts(tmp_path, form):
    plan = lcb.solve(lcb.Instance([4, 3, 8, 2], 10, 20, 1, receipts=[0, 8, 0, 0]))
    assert lcb.solve(read_back(plan, tmp_path / f"p.{form}")).cost == plan.cost == 37


@pytest.mark.parametrize(
    ("labels", "second"),
    [
        (("2024-01-31", "2024-02-01"), datetime(2024, 2, 1)),
        (("2024-01", "2024-02"), datetime(2024, 2, 1)),
        (("31.01.2024", "01.02.2024"), datetime(2024, 2, 1)),
        (("01/31/2024", "02/01/2024"), datetime(2024, 2, 1)),
        (("Jan-98", "Feb-98"), datetime(1998, 2, 1)),
        (("2024-01-31 08:00:00", "2024-01-31 09:00:00"), datetime(2024, 1, 31, 9)),
        (("01/01/2024", "01/02/2024"), "01/02/2024"),  # which of two dates is not known
        (("1850-01", "1850-02"), "1850-02"),  # before a spreadsheet's calendar
        (("2024-W01", "2024-W02"), "2024-W02"),
    ],
)
def test_dates_are_date_cells_and_read_back_as_the_same_labels(tmp_path, labels, second):
    plan = lcb.solve(lcb.Instance([0, 3], 10, 20, 1, labels=labels))
    assert read_back(plan, tmp_path / "p.xlsx").labels == labels
    book = openpyxl.load_workbook(tmp_path / "p.xlsx")
    cells = book["Plan"]["A3"], book["Orders"]["A2"], book["Orders"]["B2"]
    assert [cell.value for cell in cells] == [second] * 3


@pytest.mark.parametrize("odd", ["\uffff", "\ufffe", "\ud800", "\x00", "\x1b", "\r", "_x0041_"])
def test_what_xml_forbids_is_escaped_and_reads_back(tmp_path, odd):
    labels = (f"a{odd}b", "c")
    plan = lcb.solve(lcb.Instance([4, 3], 10, 20, 1, labels=labels))
    assert read_back(plan, tmp_path / "p.xlsx").labels == labels
    assert openpyxl.load_workbook(tmp_path / "p.xlsx")["Plan"]["B2"].value == 4
