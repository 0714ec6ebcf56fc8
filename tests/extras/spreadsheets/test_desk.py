"""The planner's desk, driven from Python. test_browser.py drives it with the mouse."""

import pytest
from ipywidgets.widgets import widget

import lcbkit as lcb
from lcbkit import explorers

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


def test_a_new_file_keeps_the_users_costs_unless_it_has_its_own(desk):
    fill(desk, batch_size=0, batch_cost=7, safety_stock=3)
    desk.load(b"demand,batch_cost,max_batches,due\n4,5,1,0\n6,9,1,2\n", "a.csv")
    now = desk.instance
    assert (now.batch_size, now.batch_cost.tolist(), now.rules) == (None, [5, 9], ())
    assert desk.numbers.boxes["batch_cost"].description == "Mean batch cost"
    desk.questions.controls["receipts"].value = "due"
    assert desk.instance.receipts.tolist() == [0, 2]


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
