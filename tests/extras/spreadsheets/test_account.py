import pickle

import pytest
from tables import csv, noticing, xlsx

import lcbkit as lcb
from lcbkit.errors import Question
from lcbkit.extras.spreadsheets.errors import MissingField, WhichColumn
from lcbkit.extras.spreadsheets.extract import main as extract
from lcbkit.extras.spreadsheets.reading import read_account
from lcbkit.stored import to_json

FILE = csv(
    "Orders / item,week,qty,shelf,rent / A,2024-W01,4,1,2 / B,2024-W01,9,1,2 / "
    "A,2024-W02,3.5,1,2 / A,2024-W03,8,1,2 / Total,,24.5,,"
)
KEYWORDS = {"item": "A", "demand": "qty", "holding_cost": "rent", "last": "2024-W02"}


def test_the_account_says_what_was_used_and_what_was_not():
    account = read_account(FILE, **KEYWORDS)
    assert str(account).split("\n") == [
        "Read qty of A by week: 2 periods of 1 week, 2024-W01 to 2024-W02, 7.5 in all; "
        "holding_cost from rent.",
        "Not used: row 1 (above the table); row 7 (total); row 4 (other items); "
        "row 6 (after 2024-W02); column 'shelf' (not asked for).",
    ]
    assert (account.demand, account.time, account.length) == ("qty", "week", "1 week")
    assert (account.n, account.first, account.last, account.total) == (
        2,
        "2024-W01",
        "2024-W02",
        7.5,
    )
    assert account.unused[-1] == ("column", "not asked for", (4,), ("shelf",))
    assert account.preview.rows[2] == ("item", "week", "qty", "shelf", "rent")
    assert account.preview.column_roles == {1: "item", 2: "period", 3: "demand", 5: "holding_cost"}
    assert account.preview.row_roles == {2: "header"}


def test_the_account_does_without_costs_and_takes_them_later():
    with pytest.raises(MissingField) as error:
        lcb.read_instance(FILE, **KEYWORDS)
    assert (error.value.keyword, error.value.known["demand"]) == ("batch_size", [4, 3.5])
    instance = error.value.account.instance(batch_size=5, batch_cost=9)
    assert instance == lcb.read_instance(FILE, **KEYWORDS, batch_size=5, batch_cost=9)


def test_a_table_across_shows_the_row_that_was_taken():
    rows = [f"part {k},{k},0" for k in range(40)]
    preview = read_account(csv(" / ".join(["item,Jan,Feb", *rows])), item="part 30").preview
    assert (preview.row_roles, preview.column_roles) == ({1: "period", 32: "demand"}, {1: "item"})
    assert (len(preview.rows), preview.rows[32]) == (11, ("part 30", "30", "0"))


def test_a_question_carries_its_keyword_its_choices_and_the_first_rows():
    with pytest.raises(WhichColumn) as error:
        read_account(FILE, item="A")
    question = pickle.loads(pickle.dumps(error.value))
    assert isinstance(question, Question)
    assert (question.keyword, question.choices) == ("demand", ("qty", "shelf", "rent"))
    assert question.preview.column_roles == {1: "item", 2: "period"}
    assert question.preview.rows[3][2] == "4"


@pytest.mark.parametrize(
    ("keyword", "value"),
    [
        ("sheet", "Data"),
        ("blank", "zero"),
        ("repeated", "sum"),
        ("missing", "zero"),
        ("decimal", ","),
        ("date_order", "dmy"),
        ("round_to", 1),
        ("first", "2020"),
        ("where", {"shop": "N"}),
    ],
)
def test_a_keyword_that_had_no_effect_says_so(keyword, value):
    file = csv("shop,month,d / N,2024-01,4 / N,2024-02,3")
    account, notices = noticing(read_account, file, **{keyword: value})
    assert (account.idle, account.notes) == ((keyword,), (notices,))
    assert notices.startswith(f"{keyword}=")


def test_so_it_does_for_a_workbook_and_a_saved_instance():
    assert noticing(read_account, xlsx([[4], [3]]), separator=";")[0].idle == ("separator",)
    saved = to_json(lcb.example("bakery")).encode()
    account = noticing(read_account, saved, every="week")[0]
    assert (account.idle, account.instance()) == (("every",), lcb.example("bakery"))


def test_a_row_that_is_neither_used_nor_explained_is_an_error(monkeypatch):
    monkeypatch.setattr(extract, "_chosen_rows", lambda table, *_: table.only(table.rows[:-1]))
    with pytest.raises(lcb.InstanceError, match="Row 4 was neither used nor explained"):
        read_account(csv("t,d / 1,4 / 2,3 / 3,8"))


def test_the_account_keeps_text_as_text():
    html = read_account(csv("t,<b> / 1,4 / 2,3"))._repr_html_()
    assert ("&lt;b&gt;" in html, "<b>" in html) == (True, False)
