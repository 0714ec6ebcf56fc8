import base64
import math
import re
from itertools import pairwise

import matplotlib.pyplot as plt
import networkx as nx
import pytest
from ipywidgets.widgets import widget

import lcbkit as lcb
from lcbkit import explorers
from lcbkit.explorers import main

BAKERY = lcb.example("bakery")


@pytest.fixture(autouse=True)
def unhurried(monkeypatch):
    monkeypatch.setattr(main, "LIVE_SECONDS", 50)  # so that a busy computer changes no result


@pytest.fixture
def explorer():
    return lcb.explore(BAKERY)


def objectives(explorer):
    return {method: round(result.objective, 6) for method, result in explorer.results.items()}


def test_the_exact_methods_agree_and_the_relaxation_falls_short(explorer):
    exact = dict.fromkeys(("mip", "dag", "lp", "lp_prime", "network"), 28)
    assert objectives(explorer) == {"relaxation": 21} | exact
    assert "MIP = DAG = LP = LP′ = 28. The relaxation falls 7 short." in explorer.sentence.text
    board = explorer.canvases[1].frame["alt"]
    assert board.startswith("Equal objective; LP′ is 16% smaller") and "network" not in board
    assert "network 28" in lcb.explore(BAKERY, network=True).canvases[1].frame["alt"]


def test_a_change_updates_the_plan_and_both_pictures_of_that_explorer_only(explorer):
    other, before = lcb.explore(BAKERY), [canvas.value for canvas in explorer.canvases]
    explorer.controls.sliders["batch_size"].box.value = 14
    explorer.wait()
    assert (explorer.plan.cost, objectives(explorer)["lp_prime"]) == (19, 19)
    assert all(canvas.value != old for canvas, old in zip(explorer.canvases, before, strict=True))
    assert (other.plan.cost, [canvas.value for canvas in other.canvases]) == (28, before)
    assert plt.get_fignums() == []


def test_the_controls_edit_all_periods_or_one(explorer):
    controls = explorer.controls
    explorer.canvases[0].touch("demand", 2, 2.5)
    controls.sliders["holding_cost"].box.value = 3
    controls.by_period["unit_cost"].value = True
    assert "Unit cost in period 2" in [s["tip"] for s in explorer.canvases[0].frame["spots"]]
    explorer.canvases[0].touch("unit_cost", 2, -1)
    controls.sliders["n"].box.value = 3
    assert explorer.instance == BAKERY.replace(
        demand=[5, 2.5, 2], holding_cost=3, unit_cost=[0, -1, 0]
    )
    controls.reset.click()
    assert (explorer.instance, controls.sliders["holding_cost"].box.value) == (BAKERY, 1)


def test_random_instances_follow_the_seed(explorer):
    explorer.controls.random.click()
    assert explorer.instance == lcb.random_instance(5, 4, seed=1)


@pytest.mark.slow
def test_the_picker_loads_every_example(explorer):
    for k, name in enumerate(lcb.examples()):
        explorer.controls.picker.value = k
        assert explorer.instance == lcb.example(name)


def test_the_variants_switch_on_and_off(explorer):
    for box in explorer.controls.variants.values():
        box.value = True
    explorer.wait()
    assert explorer.plan.method == "grid"
    assert objectives(explorer)["mip"] == explorer.plan.cost
    assert "not exact" in explorer.results["lp_prime"].note
    for box in explorer.controls.variants.values():
        box.value = False
    assert explorer.instance == BAKERY


def test_an_error_is_a_sentence_and_changes_nothing(explorer):
    box = explorer.controls.sliders["batch_size"].box
    box.value = 0
    assert explorer.sentence.text == "Not changed. Batch size C is 0: it must be positive."
    assert (explorer.instance, box.value) == (BAKERY, 4)
    box.set_state({"value": "4"})
    assert explorer.sentence.text.startswith("Optimal cost 28")


def test_the_picker_names_an_example_only_while_it_is_unchanged_and_keeps_the_changes(explorer):
    picker, canvas = explorer.controls.picker, explorer.canvases[0]
    name = picker.label
    canvas.touch("demand", 3, 7)
    changed = explorer.instance
    assert picker.label == "Your changes"
    picker.label = name
    assert explorer.instance == BAKERY
    picker.label = "Your changes"
    assert explorer.instance == changed
    canvas.touch("demand", 3, 2)
    assert picker.label == name


@pytest.mark.parametrize("back", [0, 6, 7])
def test_a_sliders_scale_comes_back_with_its_value_but_not_under_the_hand(explorer, back):
    control = explorer.controls.sliders["batch_cost"]
    usual = control.stops
    control.box.value = 10**6
    huge = control.stops
    control.slider.value = 0
    assert control.stops == huge != usual
    control.box.value = 10**6
    control.box.value = back
    assert control.stops == usual


def test_the_box_of_a_cost_that_varies_shows_no_number():
    explorer = lcb.explore(BAKERY.replace(batch_cost=[4, 8, 6, 6, 6]))
    box = explorer.controls.sliders["batch_cost"].box
    assert box.get_state(["value", "placeholder"]) == {"value": "", "placeholder": "varies"}
    box.set_state({"value": "6"})  # which is its mean
    assert explorer.instance == BAKERY
    assert box.get_state(["value", "placeholder"]) == {"value": 6, "placeholder": ""}


def test_a_forced_arc_costs_what_the_best_path_through_it_does(explorer):
    dag = lcb.regeneration_dag(BAKERY)
    paths = [list(pairwise(path)) for path in nx.all_simple_paths(dag, 0, 5)]
    for arc in dag.edges:
        best = min(sum(dag.edges[a]["weight"] for a in path) for path in paths if arc in path)
        explorer.canvases[0].touch("arc", *arc)
        assert f"the best path costs {best:g}," in explorer.sentence.text
    explorer.canvases[0].touch("arc", *arc)
    assert explorer.sentence.text.startswith("Optimal cost 28")


@pytest.mark.parametrize("name", ["bakery", "backlog", "lamb"])
def test_copy_as_python_gives_the_instance_on_show(name):
    explorer = explorers.Explorer(lcb.example(name), wait=False)
    explorer.canvases[0].touch("demand", 1, 3)
    explorer.copy.click()
    assert eval(explorer.code.value) == explorer.instance != lcb.example(name)
    explorer.close()


def test_on_a_long_horizon_the_lps_wait_for_the_button(monkeypatch):
    monkeypatch.setattr(main, "LIVE_PERIODS", 4)
    explorer = lcb.explore(BAKERY)
    assert math.isnan(explorer.results["lp"].objective)
    explorer.button.click()
    explorer.wait()
    assert objectives(explorer)["lp"] == objectives(explorer)["lp_prime"] == explorer.plan.cost
    explorer.controls.sliders["batch_cost"].box.value = 30
    explorer.wait()
    assert math.isnan(explorer.results["lp"].objective)


@pytest.mark.parametrize(
    "make", [lcb.explore, explorers.own_data, explorers.pick_arc, explorers.step_path]
)
def test_a_closed_explorer_frees_its_widgets(make):
    before = set(widget._instances)
    make(BAKERY).close()
    assert [widget._instances[key] for key in set(widget._instances) - before] == []


def test_without_a_kernel_it_is_a_picture(explorer):
    data, _ = explorer._repr_mimebundle_()
    assert base64.b64decode(data["image/png"]).startswith(b"\x89PNG")


def test_building_by_hand_gives_a_verdict():
    lesson = explorers.build_by_hand(BAKERY)
    assert "36 = 36 for batches + 0 for holding. A cheaper plan exists." in lesson.sentence.text
    lesson.canvases[0].touch("production", 2, 0)
    assert lesson.sentence.text == "Not feasible: production is 2 short in period 2."
    for slider, x in zip(lesson.sliders, [7, 0, 3, 4, 0], strict=True):
        slider.value = x
    assert "That is optimal" in lesson.sentence.text


@pytest.mark.slow
@pytest.mark.parametrize("make", [explorers.pick_arc, explorers.interval_lps])
def test_every_interval_shows_its_phi(make):
    lesson = make(BAKERY)
    for i, j, phi in lcb.regeneration_dag(BAKERY).edges(data="weight"):
        lesson.canvases[0].touch("arc", i, j)
        assert re.search(rf"φ\s=\s{phi:g}\.", lesson.sentence.text)


def test_every_merge_is_solved_to_the_same_cost():
    captions = explorers.step_merges(BAKERY).captions
    assert [re.search(r"(\d+) variables.* is (\d+)\.", c).groups() for c in captions][::3] == [
        ("85", "28"),
        ("71", "28"),
    ]
    assert all(caption.endswith("28.") for caption in captions)


def test_a_lesson_draws_once_for_several_values():
    lesson = explorers.pick_arc(BAKERY)
    before = lesson.revision
    lesson.set({0: 3, 1: 4})
    assert lesson.revision == before + 1 and "interval [3, 4]" in lesson.sentence.text
    lesson.sliders[0].value = 5  # which pushes β
    assert lesson.revision == before + 2 and "interval [5, 5]" in lesson.sentence.text


def test_the_lead_time_is_shown_as_closed_and_never_as_a_price():
    late = lcb.Instance([0, 3], 3, [2, 40], 1, lead_time=1)
    penalty = f"{late.units.barring_f[0]:g}"
    phi, sweep = explorers.step_phi(late, 1, 2), explorers.step_sweep(late)
    for stepper in (phi, sweep, explorers.step_path(late)):
        stepper.step.value = stepper.step.max
        (canvas,) = stepper.canvases
        shown = [label.words for label in canvas.sheet.labels]
        told = " ".join([*shown, *stepper.captions, *(s["tip"] for s in canvas.frame["spots"])])
        assert not re.search(rf"\b({penalty}|inf|nan)\b", told)
        assert stepper.captions[-1].split(" The red")[0].endswith("40.")
        if stepper in (phi, sweep):
            assert "closed" in stepper.captions[1] and "closed" in " ".join(shown)


def test_a_lesson_refuses_what_it_has_no_room_for():
    with pytest.raises(lcb.InstanceError, match="at most 12 periods, not 36"):
        explorers.step_path(lcb.example("lamb"))


def test_a_saved_picture_says_that_it_is_one_and_shows_no_end():
    phi, path = explorers.step_phi(BAKERY, 1, 5), explorers.step_path(BAKERY)
    for stepper in (phi, path, explorers.step_merges(BAKERY), explorers.step_sweep(BAKERY)):
        data, _ = stepper._repr_mimebundle_()
        assert data["text/plain"] in stepper.captions[:2]
        assert 'alt="A saved picture. To use it again' in data["text/html"]
        assert stepper.sentence.text == stepper.captions[0]


def type_into(box, text):
    box.set_state({"value": text})  # as the browser does


@pytest.mark.parametrize(
    ("text", "value"),
    [("0,5", 0.5), (" 1 200,5", 1200.5), ("1,200.5", 1200.5), ("1.125", 1.125), ("0,125", 0.125)],
)
def test_a_box_takes_either_decimal_mark(explorer, text, value):
    type_into(explorer.controls.sliders["holding_cost"].box, text)
    assert explorer.instance == BAKERY.replace(holding_cost=value)


@pytest.mark.parametrize("text", ["1,200", "1.200", "", "1,2,3", "nan", "1e999", "<b>"])
def test_what_is_ambiguous_or_no_number_changes_nothing(explorer, text):
    for box in (explorer.controls.sliders["holding_cost"].box, explorer.controls.seed):
        before = box.value
        explorer.sentence.say("")
        type_into(box, text)
        assert explorer.sentence.text.startswith(f"Not changed. “{text}”")
        assert (explorer.instance, box.value) == (BAKERY, before)


def test_a_seed_is_whole(explorer):
    type_into(explorer.controls.seed, "0,5")
    assert "whole number" in explorer.sentence.text and explorer.instance == BAKERY
    type_into(explorer.controls.seed, "5")
    assert explorer.instance == lcb.random_instance(5, 4, explorer.controls.seed.value)


@pytest.mark.parametrize("network", [False, True])
def test_reset_puts_every_control_back(network):
    explorer = lcb.explore(BAKERY, network=network)
    controls, board = explorer.controls, explorer.canvases[1].frame["alt"]
    boxes = [controls.network, *controls.variants.values(), *controls.by_period.values()]
    start = [each.value for each in (controls.seed, *boxes)]
    controls.random.click()
    for box in boxes:
        box.value = not box.value
    controls.reset.click()
    explorer.wait()
    assert [each.value for each in (controls.seed, *boxes)] == start
    assert explorer.canvases[1].frame["alt"] == board


def test_bars_that_are_all_zero_have_room_to_be_dragged():
    empty = BAKERY.replace(demand=[0] * 5)
    explorer, by_hand = lcb.explore(empty), explorers.build_by_hand(BAKERY)
    explorer.controls.by_period["unit_cost"].value = True
    by_hand.set(dict.fromkeys(range(5), 0))
    for panel in (explorer, explorers.set_demand(empty), by_hand):
        tops = [spot["span"][1] for spot in panel.canvases[0].frame["spots"] if "span" in spot]
        assert min(tops) > BAKERY.C


def test_the_demand_lesson_counts_batches_for_what_is_left_to_make():
    said = explorers.set_demand(BAKERY.replace(initial_stock=9)).sentence.text
    assert said == "14 in all and 5 to make, which takes at least 2 batches."


def test_a_shorter_horizon_and_back_keeps_a_dragged_demand():
    explorer = lcb.explore(lcb.example("bakery"))
    explorer.canvases[0].touch("demand", 3, 9)
    dragged = explorer.instance
    for n in (1, 3, 7, 5):
        explorer.controls.sliders["n"].box.value = n
    assert explorer.instance == dragged


def test_an_assignment_during_a_controls_solve_is_the_one_on_show(monkeypatch):
    explorer, mine = lcb.explore(lcb.example("bakery")), lcb.Instance([4, 3], 5, 6)

    def overtaken(instance, **_):
        monkeypatch.undo()
        explorer.instance = mine
        return lcb.solve(instance)

    monkeypatch.setattr("lcbkit.explorers.main.solve", overtaken)
    explorer.controls.sliders["batch_size"].box.value = 9
    assert explorer.instance == mine and explorer.controls.sliders["batch_size"].box.value == 5
