"""The picture of a merge, read back from its tips, against the paper's rows and `lcb.slacks`."""

import math
import re
from itertools import permutations

import cvxpy as cp
import pytest
from brute import instances
from hypothesis import given, settings
from known import VERTEX
from labels import faults
from matplotlib.colors import to_hex

import lcbkit as lcb
from lcbkit.explorers import merge_rows
from lcbkit.extras.teaching.merge_table import MergeTable
from lcbkit.figures.style import PATH

BAKERY, GAP = lcb.example("bakery"), lcb.example("proof_gap")


def rows(lesson):
    """What each row on show says, by its number, whose it is, and t."""
    tips = (spot["tip"] for spot in lesson.canvases[0].frame["spots"])
    found = (re.fullmatch(r"Row \((\d)\) of (.+), t = (\d+): (.+)", tip) for tip in tips)
    return {(int(m[1]), m[2], int(m[3])): m[4] for m in found if m}


def asked(lesson, number, whose):
    texts = [text for key, text in rows(lesson).items() if key[:2] == (number, whose)]
    return [float(re.search(r"= ([\d.]+)", text)[1].rstrip(".")) for text in texts]


@settings(max_examples=8)
@given(instances(periods=5))
def test_every_coefficient_is_the_papers(instance):
    lesson, demand = merge_rows(instance), instance.units.net_demand
    for (number, _, t), text in rows(lesson).items():
        for need, i, j in (map(int, m) for m in re.findall(r"(\d+) z\((\d+), (\d+)\)", text)):
            r = demand[i:j].sum() % instance.C if number in (1, 7) else 0
            assert need == math.ceil((demand[i : min(t, j)].sum() - r) / instance.C)
    assert bool(rows(lesson)) == any(block.ends[1:] for block in lcb.classes(instance))


def test_with_one_arc_on_the_merged_rows_are_its_own_and_a_split_weighs_them():
    lesson = merge_rows(BAKERY)
    touch = lesson.canvases[0].touch
    for beta, full in ((1, [1, 1, 1, 1]), (4, [1, 2, 2, 3]), (3, [1, 2, 2, 2])):
        touch("arc", 0, beta)
        assert asked(lesson, 7, "the class") == asked(lesson, 1, f"[1, {beta}]") == full
        assert asked(lesson, 8, "the class") == asked(lesson, 2, f"[1, {beta}]")
    touch("flow", 1, 0.25)
    assert asked(lesson, 7, "the class") == [1, 1.75, 1.75, 1.75]
    assert "0.25 of what [1, 1] needs plus 0.75 of what [1, 3] needs" in lesson.sentence.text
    touch("pick", 3)
    assert lesson.sentence.text.startswith("2 intervals start in period 3 and have the remainder 2")
    for _ in range(2):
        touch("arc", 2, 4)
    assert "Click an arc" in lesson.sentence.text


def press(lesson, tip):
    canvas = lesson.canvases[0]
    canvas.touch(*next(spot["action"] for spot in canvas.frame["spots"] if spot["tip"] == tip))


@pytest.mark.parametrize("arc_first", [False, True])
@pytest.mark.parametrize("order", [(1, 3), (3, 1)])
def test_the_clicks_that_notebook_04_asks_for_give_its_answer(order, arc_first):
    lesson = merge_rows(BAKERY)
    if arc_first:
        lesson.canvases[0].touch("arc", 0, 3)
        assert asked(lesson, 7, "the class")[3] == 2
    for beta in order:
        press(lesson, f"Send ½ of the flow through [1, {beta}]")
    assert asked(lesson, 7, "the class")[3] == 1.5


def test_two_fractions_that_are_pressed_in_turn_both_hold_whatever_came_before():
    lesson = merge_rows(BAKERY)
    for first, second in permutations((1, 3, 4), 2):
        for beta in (first, second):
            press(lesson, f"Send ½ of the flow through [1, {beta}]")
        lit = [spot["action"] for spot in lesson.canvases[0].frame["spots"] if spot.get("pressed")]
        assert {action[1:] for action in lit if action[0] == "flow"} == {
            (first, 0.5),
            (second, 0.5),
        }
    press(lesson, "Send ¼ of the flow through [1, 3]")
    assert lesson.sentence.text.endswith("The other 0.25 of the flow passes this class by.")


def test_the_row_that_breaks_the_printed_proof_is_the_one_marked():
    lesson = merge_rows(VERTEX)
    assert [key for key, text in rows(lesson).items() if "fails" in text] == [(1, "[1, 3]", 3)]
    assert "is 0.5 short at t = 3. Yet row (7) holds" in lesson.sentence.text
    words = [label.words for label in lesson.canvases[0].sheet.labels]
    assert (words.count("<"), words.count("−0.5")) == (1, 1)
    no_point = lcb.Point(GAP, "lp_prime", VERTEX.z, {}, {})
    assert "Row (7) is 0.5 short at t = 2, so this is no" in merge_rows(no_point).sentence.text


@pytest.mark.parametrize("formulation", ["lp", "lp_prime"])
def test_each_slack_is_that_of_the_point_or_its_counterpart(formulation):
    model = lcb.formulate(BAKERY, formulation, printed=True)
    thirds = [model.z(0, beta) == 1 / 3 for beta in (1, 3, 4)]
    cp.Problem(cp.Minimize(model.cost), model.constraints + thirds).solve(solver=cp.HIGHS)
    point = lcb.Point.of(model)
    points, block = (point.mapped("lp"), point.mapped("lp_prime")), lcb.classes(BAKERY)[0]
    table, seen = MergeTable(BAKERY, block, dict.fromkeys(block.ends, 1 / 3), points), 0
    for each, keys in zip(points, ({(1, 1): 1, (1, 3): 3, (1, 4): 4}, {(1, 1): None}), strict=True):
        for row in lcb.slacks(each).itertuples():
            if row.block in keys:
                own = table.row(keys[row.block], row.t, row.row in ("(2)", "(8)"))
                assert own.slack == pytest.approx(row.slack, abs=1e-7)
                seen += 1
    assert seen == 24


def test_a_long_class_shows_a_part_with_the_flow_in_it_and_says_so():
    weeks = lcb.example("twelve_weeks").replace(batch_size=1)
    point = lcb.Point(weeks, "lp", {(0, 9): 1, (9, 12): 1}, {}, {})
    lesson = merge_rows(point)
    assert "part of a long class: 3 of its 12 intervals" in lesson.sentence.text
    assert "fails" in rows(lesson)[1, "[1, 9]", 9]


def test_an_arc_is_lit_only_where_the_point_has_flow():
    (canvas,) = merge_rows(lcb.Point(GAP, "lp", {(0, 3): 1}, {}, {})).canvases
    for choice, arcs, lit in ((1, 3, 1), (2, 2, 0)):
        canvas.touch("pick", choice)
        colours = [to_hex(arc.get_color()[0]) for arc in canvas.sheet.axes[1].collections]
        assert (len(colours), colours.count(to_hex(PATH))) == (arcs, lit)


def test_with_nothing_to_merge_it_says_so():
    assert "nothing to merge" in merge_rows(lcb.example("nothing_saved")).sentence.text


@pytest.mark.slow
@pytest.mark.parametrize(
    "given", [BAKERY, VERTEX, lcb.example("lamb"), lcb.Instance([12000, 7500.5, 30000] * 4, 1.5, 1)]
)
def test_no_label_overlaps_another(given):
    (canvas,) = merge_rows(given).canvases
    for action in [s["action"] for s in canvas.frame["spots"] if s.get("row") == -1][:1]:
        assert faults(canvas.sheet) == []
        canvas.touch(*action)
    assert faults(canvas.sheet) == []
