"""A lecturer's own pictures, and the address that holds the lecture's place."""

import re
from base64 import b64decode
from html import unescape
from io import BytesIO

import ipywidgets as widgets
import matplotlib.pyplot as plt
import pytest
from IPython.display import SVG
from lectures import showing
from PIL import Image

import lcbkit as lcb
from lcbkit import explorers
from lcbkit.extras.teaching.address import Place

BAKERY = lcb.example("bakery")


def shown(picture):
    talk = lcb.Lecture(BAKERY)
    talk.screen("Mine", picture)
    return talk


def image(talk):
    return Image.open(BytesIO(b64decode(re.search('base64,(.*?)"', talk.board)[1]))).convert("RGB")


def test_a_pyplot_figure_is_drawn_large_and_closed():
    def chart(instance):
        _, ax = plt.subplots()
        ax.bar(instance.periods, instance.demand, color="red")
        return ax

    for make in (chart, lambda instance: chart(instance).figure):
        drawn = image(shown(make))
        assert drawn.height > 800 and (255, 0, 0) in {rgb for _, rgb in drawn.getcolors(9999)}
        assert plt.get_fignums() == []


def test_an_image_is_taken_as_it_is_or_by_its_file(tmp_path):
    (red := Image.new("RGB", (3, 2), "red")).save(path := tmp_path / "red.png")
    for picture in (red, path, str(path), lambda _: red):
        assert image(shown(picture)).tobytes() == red.tobytes()
    assert "data:image/svg+xml" in shown(SVG("<svg/>")).board


@pytest.mark.parametrize(
    ("picture", "said"),
    [("Some words", "names no image"), ("no.png", "FileNotFound"), (lambda _: None, "NoneType")],
)
def test_what_is_no_picture_is_refused_in_its_place(picture, said):
    assert said in shown(picture).board


def test_a_lecturers_widget_lives_on_when_its_screen_is_left():
    for widget in (widgets.IntSlider(), explorers.set_demand(BAKERY)):
        talk = shown(widget)
        talk.screen("Next")
        talk.turn("next")
        talk.turn("back")
        (part,) = talk.scene.children
        assert widget.comm is not None and widget in (part, *part.children)


def opened_at(address):
    talk, sent = shown(None), []
    talk.screen("Path", explorers.step_path, "Which?", "This.")
    talk.turn("last")
    talk.clicker.send = sent.append
    talk._hear({"address": address})
    return talk, sent[0]["refusal"]


def test_the_address_holds_the_place_and_only_a_changed_instance():
    changed = BAKERY.replace(demand=[1, 0.5, 2, 4, 9], name="Tea & #cake = 100%")
    talk, refusal = opened_at(address := Place(2, "Path", 3, 0, changed).address())
    assert (showing(talk), talk.instance, refusal) == ((1, 0, 3), changed, "")
    assert talk.clicker.address == address
    talk.turn("reset")
    assert talk.clicker.address == "#screen=2&title=Path"


@pytest.mark.parametrize("address", ["#screen=2&title=Old", "#screen=7&title=Path"])
def test_an_edited_screen_is_found_by_its_number_or_its_title(address):
    talk, refusal = opened_at(f"{address}&step=99&answer=5")
    assert (showing(talk), refusal) == ((1, 1, 6), "")


SAVED = '#screen=2&instance={"format":"lcbkit-instance","version":1,"batch_size":4,"batch_cost":1,'


@pytest.mark.parametrize(
    ("address", "cause"),
    [
        ("#screen=3", "no screen 3"),
        ("#screen=0", "no screen 0"),
        ("#screen=2&step=-1", "damaged"),
        ("#scre", "damaged"),
        ('#screen=2&kept={"2b":["x"]}', "damaged"),
        (SAVED, "not valid JSON"),
        (SAVED + '"demand":[1,-2]}', "demand"),
        (SAVED + '"demand":{"a":1}}', "demand"),
        (SAVED + f'"demand":{[1] * 13}}}', "more than 12 periods"),
        pytest.param(SAVED + "1," * 50_000, "too long", id="long"),
    ],
)
def test_a_bad_address_opens_the_start_and_says_why(address, cause):
    talk, refusal = opened_at(address)
    assert (talk.at, talk.instance) == (0, BAKERY)
    assert "is at its start" in refusal and cause in refusal


def slips(*arguments, **keywords):
    """What the lecture lists when it opens, and what its first screen shows."""
    talk = lcb.Lecture(BAKERY)
    talk.screen("Mine", *arguments, **keywords)
    html = "".join(html for _, html in talk._trials()) + talk.board
    return " ".join(map(unescape, re.findall(r'data-slip="([^"]*)"', html)))


MATH = lcb.Lecture.math


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        ((None, r"Is \alpha small?"), r"\alpha is TeX"),
        ((None, "Is $y_t$ whole?"), "y_t is TeX"),
        ((MATH(r"Take \(x\)."),), r"\( is TeX"),
        ((None, "Why?", MATH(r"\sum_t y_t")), r"\sum is TeX"),
        (("Why?", explorers.set_demand), "`show`, comes before the question"),
        ((None, explorers.set_demand), "`ask` takes words"),
        ((None, "Why?", ["One.", "Two."]), "`answers` takes words, and was given a list"),
        ((lambda _: None,), "`show` gave a NoneType"),
    ],
)
def test_a_slip_in_a_screen_is_named(arguments, said):
    assert said in slips(*arguments)


def test_an_image_that_is_missing_is_listed_before_its_screen_opens():
    assert "no.png" in slips(None, "Why?", "So.", then_show="no.png")


def test_valid_tex_and_plain_words_are_no_slip():
    formula = MATH("$$\nu_t = 1 \\\\\ne = 2 \\\\\tx_t + \\nu$$")
    assert slips(formula, "Set batch_size in C:\\data, for $5.") == ""


def test_a_function_that_fails_leaves_no_figure_open():
    assert "ZeroDivisionError" in slips(lambda _: (plt.subplots(), 1 / 0))
    assert plt.get_fignums() == []
