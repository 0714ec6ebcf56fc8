"""The planner's desk, driven from Python. test_desk_in_browser.py drives it with the mouse."""

import random

import pytest
from ipywidgets.widgets import widget
from tables import STACKED, xlsx

import lcbkit as lcb
from lcbkit import explorers
from lcbkit.explorers.jobs import TURN
from lcbkit.extras.spreadsheets.context import Context, Row
from lcbkit.extras.spreadsheets.desk import own_data
from lcbkit.stored import to_json

LOG = (
    b"product,price,quantity,date\nA,9,4,2026-01-05\nB,7,1,2026-01-06\nA,9,3,2026-01-14\n"
    b"A,9,5,2026-01-19\nA,9,3,2026-01-25\nA,9,2,2026-01-27\nA,9,1,2999-12-12\n"
)


@pytest.fixture
def desk():
    yield (desk := explorers.own_data())
    desk.close()


def fill(desk, **numbers):
    for field, value in numbers.items():
        desk.numbers.boxes[field].value = value


def test_answering_its_questions_leads_from_a_log_to_the_orders(desk):
    saved = {}
    desk.upload.save = lambda name, content, clicked: saved.update({name: content})
    desk.load(LOG, "log.csv")
    assert not desk.ready and desk.downloads.layout.display == "none"
    desk.questions.controls["item"].value = "A"
    desk.questions.controls["demand"].value = "quantity"
    desk.questions.buttons["to: 2026-01-27"].click()
    desk.questions.controls["every"].value = "week"
    assert desk.instance.demand.tolist() == [4, 3, 8, 2]
    assert "Guessed" in desk.sentence.text and ">demand</th>" in desk.preview.value
    fill(desk, batch_size=10, batch_cost=20, holding_cost=1.5, lead_time=1)
    assert not desk.ready and "4 short in period 1" in desk.sentence.text
    desk.questions.buttons["opening stock: 4"].click()
    fill(desk, holding_cost=1)
    assert (desk.plan.cost, desk.numbers.boxes["initial_stock"].value) == (42, 4)
    assert "Silver–Meal" in desk.explorer.costs.value and "2 orders" in desk.explorer.orders.value
    assert saved == {}
    for save in desk.saves.values():
        save.click()
    assert [line.split(b",")[2] for line in saved["orders.csv"].split()[1:]] == [b"3", b"10"]
    assert lcb.read_instance(saved["instance.json"]) == desk.instance
    desk.questions.controls["item"].value = "B"
    assert desk.instance.demand.sum() == 1 and desk.instance.lead_time == 1


@pytest.mark.parametrize(
    ("content", "answer", "demand"),
    [
        (b"Part,Ramp,Peak\nA,4,3", "periods across: yes", [4, 3]),
        (b"Date,Receipt\n2024-05-01,91\n2024-05-01,92\n2024-05-02,93", "count rows: yes", [2, 1]),
        (b"t,qty\n1,4\n2,-3\n3,11", "negatives: carry", [4, 0, 8]),
    ],
)
def test_a_questions_advice_is_a_row_of_buttons(desk, content, answer, demand):
    desk.load(content, "a.csv")
    assert not desk.ready and f"“{answer}”" in desk.sentence.text
    desk.questions.buttons[answer].click()
    assert (desk.ready, desk.instance.demand.tolist()) == (True, demand)


def test_a_files_fault_is_shown_as_text_and_takes_its_remedy(desk):
    desk.load(b"t,d\n1,4\n2,5\n3,6\n4,<img>\n", "<a>.csv")
    assert "&lt;img&gt;" in desk.sentence.value
    desk.paste.value = "<b>\td\n1\t4\n2\t\n3\t5"
    desk.use_pasted.click()
    assert "&lt;b&gt;" in desk.preview.value
    desk.questions.buttons["a blank is: zero"].click()
    assert desk.instance.demand.tolist() == [4, 0, 5]


SEVEN = {"batch_size": 40, "batch_cost": 70, "holding_cost": 2, "unit_cost": 3}
SEVEN |= {"initial_stock": 90, "safety_stock": 5, "lead_time": 1}


def numbers(desk):
    return {field: desk.instance.to_dict().get(field) for field in SEVEN}


def point(desk, keyword, cells):
    desk.preview._handle_custom_msg({"keyword": keyword, "cells": cells}, [])


def test_what_was_typed_outlasts_a_bad_file_an_empty_paste_and_a_good_file(desk):
    fill(desk, **SEVEN)
    desk.use_pasted.click()
    assert desk.ready and "Nothing has changed" in desk.sentence.text
    desk.load(b"no numbers here", "bad.csv")
    assert not desk.ready and "Kept as you set them: batch size," in desk.sentence.text
    desk.load(b"demand\n50\n60\n70", "good.csv")
    assert numbers(desk) == SEVEN and "safety stock, lead time." in desk.sentence.text


def test_a_files_own_number_takes_the_place_of_the_typed_one_for_that_file(desk):
    fill(desk, batch_size=0, batch_cost=7, safety_stock=3)
    desk.load(b"demand,batch_cost,max_batches,due\n4,5,1,0\n6,9,1,2\n", "a.csv")
    now = desk.instance
    assert (now.batch_size, now.batch_cost.tolist()) == (None, [5, 9])
    assert "Kept as you set them: batch size, safety stock." in desk.sentence.text
    assert desk.numbers.boxes["batch_cost"].placeholder == "varies"
    desk.questions.controls["receipts"].value = "due"
    assert desk.instance.receipts.tolist() == [0, 2]
    desk.load(b"demand\n4\n6", "b.csv")
    assert desk.instance.batch_cost.tolist() == [7, 7]


def test_typing_the_value_on_show_sets_it(desk):
    size = desk.instance.batch_size
    desk.numbers.boxes["batch_size"].set_state({"value": str(size)})
    desk.load(b"demand\n4000\n6000", "a.csv")
    assert desk.instance.batch_size == size


def test_a_saved_instance_loads_as_it_was_and_its_numbers_go_on_to_the_next_file(desk):
    saved = lcb.Instance([5, 6], **SEVEN | {"lead_time": 0})
    fill(desk, batch_size=9, lead_time=2)
    desk.load(to_json(saved).encode(), "instance.json")
    assert desk.instance.replace(name=saved.name) == saved
    desk.load(b"demand\n50\n60\n70", "next.csv")
    assert numbers(desk) == SEVEN | {"lead_time": None}


PICKED = {"receipts": "B3:F3", "demand": "B2:F2", "period": "B1:F1"}


@pytest.fixture
def picked(desk):
    desk.load(STACKED, "a.csv")
    for keyword, cells in PICKED.items():
        point(desk, keyword, cells)
    return desk


def test_a_demand_of_the_same_shape_keeps_the_other_ranges(picked):
    point(picked, "demand", "B6:F6")
    assert picked.questions.given == PICKED | {"demand": "B6:F6"}
    assert picked.instance.receipts.sum() == 20 and "Dropped" not in picked.sentence.text


def test_what_is_dropped_is_said_beside_the_plan_until_the_next_change(picked):
    point(picked, "demand", "B6:E6")
    assert picked.questions.given == {"demand": "B6:E6"}
    assert picked.ready and "chosen for: on order, period." in picked.sentence.text
    fill(picked, batch_cost=9)
    assert "Dropped" not in picked.sentence.text
    picked.load(b"demand\n4\n6", "b.csv")
    assert "chosen for: demand." in picked.sentence.text


@pytest.mark.parametrize(("slip", "ready"), [("B2:F99", True), ("B2:F4", False)])
def test_a_slip_in_the_demands_range_loses_nothing(picked, slip, ready):
    before = picked.instance
    point(picked, "demand", slip)
    assert picked.ready == ready and "alert" in picked.sentence.value
    assert picked.sentence.text.count("“demand”") <= 1
    point(picked, "demand", "B2:F2")
    assert (picked.ready, picked.instance, picked.questions.given) == (True, before, PICKED)
    assert "alert" not in picked.sentence.value and "Dropped" not in picked.sentence.text


def test_the_mended_file_is_read_as_was_tried(desk):
    desk.load(STACKED.replace(b"110", b"11O"), "a.csv")
    for keyword, cells in (*PICKED.items(), ("demand", "B6:F6")):
        point(desk, keyword, cells)
    assert "Mend that cell" in desk.sentence.text
    desk.upload._heard({"start": "a (2).csv", "size": len(STACKED)}, [])
    desk.upload._heard({"end": True}, [STACKED])
    assert desk.questions.given == PICKED | {"demand": "B6:F6"}
    assert desk.instance.demand.sum() == 470


GOOD = [
    *(("demand", cells) for cells in ("B2:F2", "B6:F6", "B2:E2", "=$B$6:$F$6")),
    *(("period", ""), ("receipts", ""), ("last", "999"), ("round_to", 10), ("round_to", None)),
    *(("batch_size", 70), ("batch_cost", 30), ("holding_cost", 2), ("unit_cost", "B2:B2")),
]
REFUSED = [
    *(("demand", cells) for cells in ("B2:F99", "A2:E2", "B2:Z2", "Sales")),
    *(("receipts", "B3:C3"), ("period", "B1:C1"), ("first", "soon"), ("every", "moon")),
    *(("batch_size", -5), ("batch_cost", -1), ("lead_time", 1.5), ("round_to", -1)),
]


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(8))
def test_the_desk_ends_as_it_would_have_with_the_good_entries_alone(seed):
    def after(entries):
        desk = explorers.own_data()
        desk.load(STACKED, "a.csv")
        for keyword, value in (*PICKED.items(), *entries):
            desk.questions.answer(keyword, value or None)
            refused = desk.sentence.text.startswith("Not changed.")
            assert refused == ((keyword, value) in REFUSED), (keyword, value, desk.sentence.text)
        boxes = [box.value for box in desk.numbers.boxes.values()]
        desk.close()
        return desk.ready, desk.instance, desk.questions.given, desk.preview.value, boxes

    entries = random.Random(seed).choices(GOOD + REFUSED, k=14)
    assert after(entries) == after(entry for entry in entries if entry in GOOD)


def test_any_date_can_be_typed_after_one_was_offered(desk):
    desk.load(b"Day,Qty\n2019-06-04,4\n2019-06-05,3\n2019-06-06,8\n2999-12-12,1", "a.csv")
    desk.questions.buttons["to: 2019-06-06"].click()
    desk.questions.controls["last"].value = "2019-06-05"
    assert desk.instance.demand.tolist() == [4, 3]


def test_a_negative_holding_cost_is_remarked_on(desk):
    fill(desk, holding_cost=-1)
    assert desk.ready and "holding cost is negative" in desk.sentence.text


def test_a_message_names_a_control_once(desk):
    desk.load(b"t,a,b\n1,4,5\n2,3,3", "a.csv")
    assert "Set “demand” from its list or to a range of cells" in desk.sentence.text


def test_a_range_goes_with_its_sheet(desk):
    def second(sheet):
        sheet.parent.create_sheet("Two").append([7, 8, 9])

    desk.load(xlsx([[4, 3, 5]], second), "a.xlsx")
    point(desk, "demand", "Two!A1:C1")
    point(desk, "demand", "A1:B1")
    assert desk.instance.demand.tolist() == [7, 8]
    desk.questions.answer("sheet", "Sheet")
    assert desk.instance.demand.tolist() == [4, 3, 5]


def test_the_preview_reaches_any_cell_and_draws_few(desk):
    desk.load(b"\n".join([b",".join([b"7"] * 300)] * 2000), "a.csv")
    desk.preview._handle_custom_msg({"top": 19 * 1000, "left": 43 * 150}, [])
    assert "data-cell='EU1001'" in desk.preview.value
    assert desk.preview.value.count("<td") < 8000


@pytest.mark.parametrize("step", ["account_of", "solve"])
def test_an_interrupt_leaves_a_desk_that_goes_on(desk, monkeypatch, step):
    def interrupted(*_, **__):
        assert not TURN._is_owned()
        raise KeyboardInterrupt

    with monkeypatch.context() as patch:
        patch.setattr(own_data, step, interrupted)
        desk.load(b"demand\n41\n42", "a.csv")
    assert not desk.ready and "Interrupted" in desk.sentence.text
    desk.questions.controls["last"].value = "1"
    assert desk.ready and desk.instance.demand.tolist() == [41]


def test_a_file_that_comes_during_a_solve_is_the_one_on_show(desk, monkeypatch):
    def overtaken(instance, **_):
        monkeypatch.undo()
        desk.load(b"demand\n1\n2", "later.csv")
        return lcb.solve(instance)

    monkeypatch.setattr(own_data, "solve", overtaken)
    desk.load(b"demand\n41\n42", "a.csv")
    assert desk.instance.demand.tolist() == [1, 2]


def test_an_upload_that_is_too_large_or_torn_says_so_and_hides_the_old_plan(desk):
    desk.upload._heard({"start": "big.csv", "size": 25_000_001}, [])
    assert "past the limit of 25 MB" in desk.sentence.text and not desk.ready
    desk.upload._heard({"start": "torn.csv", "size": 9}, [])
    desk.upload._heard({"end": True}, [b"d\n1\n"])
    assert "did not arrive whole" in desk.sentence.text
    assert desk.explorer.layout.display == "none"


def test_a_follower_never_shows_the_previous_file(desk):
    follower = desk.follow(lambda instance: lcb.plot(lcb.solve(instance)))
    desk.load(b"demand\n41\n42\n", "a.csv")
    assert follower.children == (follower.note,)
    follower.timer.wait()
    assert "[41, 42]" in follower.children[0].canvases[0].frame["alt"]


def test_the_desks_parts_show_what_a_program_hands_them(desk):
    bakery = lcb.example("bakery")
    desk.explorer.show(instance=bakery)
    assert (desk.instance, desk.plan) == (bakery, lcb.solve(bakery))
    assert f"Optimal cost {desk.plan.cost:g}" in desk.explorer.sentence.text
    assert desk.questions.show(["Hello."], ["On order"], dated=False, turns=True) == "Hello."
    assert list(desk.questions.controls) == ["across", "receipts"]
    desk.preview.show("mine.csv", Context({}, rows=[Row(1, ["41"])]))
    assert ">41<" in desk.preview.value


def test_a_used_desk_frees_its_widgets():
    before = set(widget._instances)
    desk = explorers.own_data()
    desk.load(LOG, "log.csv")
    desk.questions.controls["item"].value = "A"
    desk.close()
    assert [widget._instances[key] for key in set(widget._instances) - before] == []


def test_a_period_that_is_only_numbered_is_named_once():
    desk = lcb.explorers.own_data()
    desk.load(b"period,demand\n1,5\n2,3\n", "numbered.csv")
    desk.numbers.boxes["lead_time"].value = 1
    assert "short in period 1, inside" in desk.sentence.text
