"""Every screen of the shipped lecture, on instances other than the bakery."""

import re
from collections import defaultdict
from html import unescape

import numpy as np
import pytest
from labels import labels
from lectures import lecture, states, unusual
from matplotlib.text import Text

import lcbkit as lcb
from lcbkit.explorers.jobs import turn
from lcbkit.extras.teaching.address import Place
from lcbkit.figures import style
from lcbkit.figures.blocks import _tints

LEAST_POINTS = 9  # test_lecture.py measures what that comes to on a screen
LARGE = lcb.Instance([320, 415, 180, 655, 240, 510, 95, 730, 385, 260, 575, 440], 450, 1200, 1.5)
NO_MERGE = lcb.Instance([137, 212, 95, 308, 164, 251, 119], 500, 400, 0.5)
VARYING = lcb.Instance(
    [6, 0, 9, 3, 7, 2], 5, [10, 14, 30, 8, 22, 12], [1, 0.5, 2, 1, 1.5, 1], [2, 2, 6, 2, 5, 3]
)


@pytest.fixture(scope="module")
def talk():
    return lecture()


def numbers(pattern, text):
    """The numbers at the #s of the pattern, where it first matches."""
    found = re.search(pattern.replace("#", r"(-?\d[\d,]*(?:\.\d+)?)"), text)
    assert found, (pattern, text)
    return [float(number.replace(",", "")) for number in found.groups() if number]


def optimum(instance):
    return pytest.approx(lcb.solve(instance, "mip").cost)


def give(talk, instance, monkeypatch):
    """By screen, up to the lamb: its words, and the texts of each of its pictures."""
    sizes, rasterise = set(), style.rasterise

    def measured(*arguments, **look):
        sizes.add(look["size"])
        return rasterise(*arguments, **look)

    monkeypatch.setattr(style, "rasterise", measured)
    words, pictures = defaultdict(str), defaultdict(list)
    talk.instance = instance
    talk.turn("first")
    for at, _, _ in states(talk):
        if at == 12:
            return words, pictures
        html = talk.board + talk.words.value + (talk.panel.sentence.value if talk.panel else "")
        assert "data-slip" not in html
        assert at not in (7, 10) or talk._shown == instance or "lcb-note" in talk.words.value
        words[at + 1] += unescape(re.sub("<.*?>", " ", html))
        for sheet in (canvas.sheet for canvas in getattr(talk.panel, "canvases", ())):
            with turn():  # an explorer's results may be coming in
                pictures[at + 1].append([text for text, _ in labels(sheet)])
                sizes |= {text.get_size() for text in sheet.findobj(Text) if text.get_text()}
        assert min(sizes, default=LEAST_POINTS) >= LEAST_POINTS, at + 1


@pytest.mark.slow
@pytest.mark.parametrize("instance", [LARGE, VARYING, NO_MERGE, *map(unusual, range(12))])
def test_no_screen_fails_and_its_numbers_are_those_of_its_picture(talk, instance, monkeypatch):
    words, pictures = give(talk, instance, monkeypatch)
    best = optimum(instance)

    drawn = " ".join(pictures[2][0])
    for what, costs in (("batch", instance.batch_cost), ("unit", instance.holding_cost)):
        assert numbers(f"{what} costs (?:from )?#(?: to #)?", words[2]) == sorted(
            {costs.min(), costs.max()}
        )
        assert not np.ptp(costs) or " ".join(f"{cost:g}" for cost in costs) in drawn
    assert numbers("# in all", words[2]) == [instance.demand.sum()]
    assert numbers("optimum is #", words[2]) == [best]
    assert numbers("optimum costs #", " ".join(pictures[3][-1])) == [best]
    assert numbers("path is .* costs #", words[5]) == [best]

    merged = instance if instance.n > 1 else lcb.example("bakery")
    (C,) = numbers("With C = #", words[8])
    merged = merged.replace(batch_size=C)
    for screen in (8, 9, 10, 11):
        if instance.n == 1:
            assert "takes the bakery" in words[screen]
        elif C != instance.C:
            assert numbers("see at C = #, .* C = #", words[screen]) == [instance.C, C]
    D = np.r_[0, merged.demand.cumsum()]
    cells = [(i, (D[j] - D[i]) % C) for j in range(len(D)) for i in range(j)]
    said = numbers("# intervals fall into # class.* # variables in place of #", words[8])
    assert said[:2] == [len(cells), len(set(cells))] and said[2] < said[3]
    if max(r for _, r in cells) < 1000:  # longer ones give way to letters
        for triangle in (pictures[8][0], pictures[11][0]):
            assert {f"{r:g}" for _, r in cells} <= set(triangle)
    assert numbers("Original LP: # × #", " ".join(pictures[11][0]))[1] == said[3]
    assert numbers("LP′: # × #", str(pictures[11]))[1] == said[2]
    assert numbers("is LP′.*? # variables.*? cost is #", words[11]) == [said[2], optimum(merged)]
    costs = re.findall(r"(?:true cost is|Optimal cost) ([\d,.]*\d)", words[11])
    assert "Optimal cost" in words[11]
    assert all(float(cost.replace(",", "")) == optimum(merged) for cost in costs)
    assert "shares its class with 0" not in words[8]

    (C,) = numbers("for C = #", " ".join(pictures[12][-1]))
    assert C <= 20
    assert C == instance.C or numbers("at C = # than at C = #", words[12]) == [C, instance.C]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("instance", "screen", "said"),
    [
        (lcb.example("negative_unit_cost"), 7, "here a unit costs 1 more"),
        (lcb.Instance([1.5, 2.5, 2], 2.5, 6, 1), 8, "With C = 2.5"),
        (VARYING.replace(initial_stock=7, safety_stock=1), 4, "the stock that we make ahead"),
    ],
)
def test_negative_costs_fractions_and_stock_have_their_own_words(
    talk, instance, screen, said, monkeypatch
):
    assert said in give(talk, instance, monkeypatch)[0][screen]


def test_classes_of_different_remainders_never_share_a_colour():
    blocks = lcb.classes(LARGE.replace(batch_size=575))
    tints = {(b.remainder, tint) for b, tint in _tints(blocks).items() if len(b.ends) > 1}
    assert len(tints) == len({tint for _, tint in tints}) == 10


@pytest.mark.slow
def test_a_batch_size_taken_for_a_screen_stays_on_that_screen(talk):
    talk._resume(Place(8, instance=NO_MERGE))
    assert "shares its class with 0" not in talk.panel.sentence.text
    talk.panel.sliders[0].value = 118
    assert talk.instance == NO_MERGE and "starts from C = 119" in talk.words.value
    for way in ("last", "8", "reset", "reset"):
        talk.turn(way)
    assert (talk.instance, talk.panel.instance.C) == (NO_MERGE, 118)


@pytest.mark.slow
def test_the_merge_is_asked_and_answered_on_one_instance(talk):
    talk._resume(Place(11, answer=1, instance=NO_MERGE))
    assert (talk.panel.instance.C, talk.panel.plan.cost) == (119, 4486.5)
    talk.panel.canvases[0].touch("demand", 1, 140)
    assert talk.instance == NO_MERGE.replace(demand=[140, *NO_MERGE.demand[1:]])
    assert "starts from C = 119" in talk.words.value
    cost = talk.panel.plan.cost
    talk.turn("back")
    assert numbers("cost is #", talk.panel.sentence.text) == [cost]
    talk.turn("next")
    talk.panel.controls.sliders["batch_size"].box.value = 500
    assert "starts from" not in talk.words.value


@pytest.mark.slow
def test_the_classs_plan_outlasts_a_turn_a_reload_and_a_reset(talk):
    talk._resume(Place(2, answer=2))
    talk.panel.canvases[0].touch("production", 1, 7)
    talk.turn("next")
    again = lecture()
    again._hear({"address": talk.clicker.address})
    for each in (talk, again):
        each.turn("back")
        assert each.panel.values[0] == 7
    talk.turn("reset")
    assert talk.panel.values[0] == 5 and "Press R again" in talk.words.value
    talk.turn("reset")
    assert talk.panel.values[0] == 7 and "are back" in talk.words.value
