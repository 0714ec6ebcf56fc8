"""The lecture as `lcbkit demo` serves it, driven by a clicker and the mouse."""

import re
import threading

import nbformat
import psutil
import pytest
from formulas import FAULTS
from hands import drag, value
from lectures import lecture, states, unusual
from playwright.sync_api import expect

import lcbkit as lcb
from benchmarks.lab import KIT, serve
from lcbkit.base.shipped import shipped
from lcbkit.explorers.jobs import Job
from lcbkit.extras.teaching import demo
from lcbkit.extras.teaching.address import Place

BAKERY = lcb.example("bakery")
START = "import lcbkit as lcb; t = lcb.Lecture(lcb.example('bakery'))\n"
# All is inside the window, and the formulas are in their font and no smaller than the words.
FITS = """stage => {
    const inside = [...stage.querySelectorAll("h1, p, img, lcb-tex, .lcb-sentence")].every(part => {
        const {top, left, bottom, right} = part.getBoundingClientRect();
        return top >= 0 && left >= 0 && bottom <= innerHeight && right <= innerWidth;
    });
    const board = stage.querySelector("lcb-board");
    const large = !board || board.style.getPropertyValue("--lcb-fit") > 0.87;
    const fonts = [...document.fonts].filter(font => font.family.includes("MJX"));
    return inside && large && fonts.length && fonts.every(font => font.status === "loaded");
}"""
COUNT_UNSET_FRAMES = """() => {
    window.unsetFrames = 0;
    (function look() {
        unsetFrames += !!document.querySelector("lcb-tex:not(.lcb-set)");
        requestAnimationFrame(look);
    })();
}"""


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with serve(tmp_path_factory.mktemp("demo"), (*KIT, "demo")) as info:
        yield info


def save(server, name, *cells):
    cells = [
        nbformat.v4.new_markdown_cell("# Tea & <cake>"),
        *map(nbformat.v4.new_code_cell, cells),
    ]
    notebook = nbformat.v4.new_notebook(cells=cells)
    notebook.metadata.kernelspec = {"name": "python3", "display_name": "", "language": "python"}
    nbformat.write(notebook, f"{server['root_dir']}/{name}")


def load(page, server, name, *cells):
    """Open a small lecture, with no wait for it."""
    save(server, name, *cells)
    page.goto(f"{server['url']}voila/render/{name}?token={server['token']}", wait_until="commit")


def kernels(server):
    return set(psutil.Process(server["pid"]).children())


@pytest.mark.slow
def test_it_teaches_from_a_file_forwards_and_backwards(tmp_path, monkeypatch):
    lcb.write_instance(mine := lcb.random_instance(7, 3, seed=2), tmp_path / "mine.json")
    monkeypatch.setenv(demo.VARIABLE, str(tmp_path / "mine.json"))
    talk, forwards = lecture(), []
    for at, told, step in states(talk):
        assert talk.scene.children or not talk.screens[at].show
        assert "R resets" not in talk.board  # no picture refuses the instance
        assert talk.words.value.count("<p>") == 1 or told  # the question comes first
        forwards.append((at, told, step))
    assert (talk.instance, forwards[-1][0]) == (mine, len(talk.screens) - 1)
    assert list(states(talk, "back")) == forwards[::-1]


@pytest.mark.slow
def test_the_lamb_opens_solved_and_the_guide_has_a_line_for_each_screen():
    talk = lecture()
    guide = (shipped("docs") / "teaching.md").read_text(encoding="utf-8")
    assert re.findall(r"(?m)^\| \d+½? \| \d+\. (.+?) \|", guide) == [s.title for s in talk.screens]
    for job in threading.enumerate():
        if isinstance(job, Job):
            job.wait()
    talk.turn("last")
    talk.turn("back")
    assert "LP = LP′ = 692" in talk.panel.sentence.text
    assert "pending" not in talk.panel.sentence.text


def test_its_notebook_imports_only_public_names():
    source = (shipped("notebooks") / "lecture.ipynb").read_text(encoding="utf-8")
    assert not re.search(r"(from|import) lcbkit\.", source)


def test_a_dollar_is_text_unless_the_words_are_math():
    talk = lcb.Lecture(BAKERY)
    answer = talk.math(r"\$6 <b> for $y_t$")
    talk.screen("Mine", talk.math(r"$$x_t \leq C y_t$$"), "From $5 to $6?", lambda _: answer)
    assert talk.board.count("<lcb-tex") == 1
    assert "<lcb-tex" not in talk.words.value
    talk.turn("next")
    assert talk.words.value.count("<lcb-tex") == 1
    assert "From $5 to $6?$6 &lt;b&gt; for " in re.sub("<.*?>", "", talk.words.value)


@pytest.mark.slow
def test_a_clicker_pages_through_it_and_a_change_carries_over(page, server):
    page.goto(f"{server['url']}?token={server['token']}")
    stage, talk = page.locator(".lcb-stage"), lecture()
    expect(page.locator("#lcb-loading")).to_have_count(0)
    expect(stage).to_contain_text("Stephan")
    page.keyboard.press("PageDown")
    drag(bar := page.get_by_role("slider", name="Demand in period 2"), 120)
    demand = [5, value(bar), 2, 4, 1]
    expect(stage).to_contain_text(f"{sum(demand):g} in all")
    for _ in range(2):
        page.keyboard.press("PageDown")
    changed = lcb.solve(BAKERY.replace(demand=demand)).cost
    expect(stage).to_contain_text(f"The optimum is {changed:g}.")
    assert changed != 28
    page.keyboard.press("PageDown")
    expect(stage.locator("lcb-board")).to_contain_text(f"s1+x2={demand[1]:g}+s2")
    page.keyboard.press("r")
    expect(stage.locator("lcb-board")).to_contain_text("s1+x2=2+s2")

    page.keyboard.press("Home")
    page.evaluate(COUNT_UNSET_FRAMES)
    for at, _, step in states(talk):
        expect(stage.locator("h1")).to_have_text(talk.screens[at].title)
        expect(stage.locator(".lcb-words p")).to_have_count(talk.words.value.count("<p>"))
        expect(stage.locator("img")).to_have_count(len(getattr(talk.panel, "canvases", ())))
        expect(stage.locator("lcb-board mjx-container")).to_have_count(talk.board.count("<lcb-tex"))
        if step is not None:
            expect(stage).to_contain_text(talk.panel.sentence.text)
        for size in ((1920, 1080), (1366, 768)):
            page.set_viewport_size({"width": size[0], "height": size[1]})
            page.wait_for_function(FITS, arg=stage.element_handle())
        assert page.evaluate(FAULTS) == []
        page.keyboard.press("PageDown")
    expect(page.locator(".jp-InputArea-editor:visible, .lm-MenuBar:visible")).to_have_count(0)
    assert page.evaluate("unsetFrames") == 0


@pytest.mark.slow
def test_a_page_that_does_not_come_up_says_so_and_a_reload_leaves_no_kernel(page, server, tmp_path):
    others, ready = kernels(server), tmp_path / "ready"
    stall = f"import os, time\nif not os.path.exists({str(ready)!r}): time.sleep(600)"
    talk = "import lcbkit as lcb; t = lcb.Lecture(lcb.example('bakery')); t.screen('Up'); t"
    page.clock.install()
    load(page, server, "stalls.ipynb", stall, talk)
    cover = page.locator("#lcb-loading")
    expect(cover.locator("h1")).to_have_text("Tea & <cake>")
    expect(page.locator("[cell-index='1']")).to_be_attached()  # and the second cell is running
    expect(cover.get_by_role("status")).to_have_text("Loading…")
    page.clock.fast_forward(21_000)
    expect(cover).to_contain_text("The lecture has not come up.")

    ready.touch()
    for reload in (cover.get_by_role("button", name="Load again").click, page.reload):
        (old,) = kernels(server) - others
        reload()
        expect(page.locator(".lcb-stage h1")).to_have_text("Up")
        expect(cover).to_have_count(0)
        old.wait(60)
    (last,) = kernels(server) - others

    # The server's check is still on: the same request, without the page's `_xsrf`, is refused.
    shutdown = """async () => {
        const {kernelId} = JSON.parse(document.getElementById("jupyter-config-data").text);
        return (await fetch(`/voila/api/shutdown/${kernelId}`, {method: "POST"})).status;
    }"""
    assert page.evaluate(shutdown) == 403
    assert last.is_running()


@pytest.mark.slow
def test_a_cell_that_fails_is_named(page, server):
    load(page, server, "fails.ipynb", START + "t.screen('Up'); t", "<b>\n  = 1")
    said = "Cell 3 of the notebook, which starts “<b> = 1”, failed. SyntaxError"
    expect(page.locator(".lcb-ready")).to_be_attached()
    expect(page.locator("#lcb-loading")).to_contain_text(said)


def test_a_screen_that_raises_shows_its_error_in_its_own_place():
    talk = lcb.Lecture(BAKERY)
    talk.screen("First", talk.math("$x$"), "One?")
    talk.screen("Second", lambda _: 1 / 0, "Two?", lambda i: i.no_such_field, "Three.")
    talk.turn("next")
    assert "Second" in talk.title.value and "ZeroDivisionError" in talk.board
    talk.turn("next")
    assert "Two?" in talk.words.value and "AttributeError" in talk.words.value
    talk.turn("next")
    assert "Three." in talk.words.value


SET_AS = {  # a formula, and a part of the MathML that MathJax makes of it
    r"f = \$5": r"<m\w+[^>]*>\$</m\w+><mn>5",
    r"\Bigl\lceil x \Bigr\rceil": r'<mo minsize="[\d.]+em"[^>]*>⌈',
    r"\arg\min": "arg.*min",
    r"\mathbb Z": "double-struck",
    r"\mathbf{Ax}": '"bold">A',
    r"\boldsymbol{\alpha}": "bold-italic",
    r"a \\[2pt] b": "<mtr>.*<mtr>",
    r"\big\{": r">\{</mo>",
    r"\text{5\%}": r">5%<",
    r"\text{if $y>0$}": "if.*<mi>y</mi>",
    r"\boxed{x}": 'menclose notation="box"',
    r"y_1": "<msub>",
}
REFUSED = {r"\frac{a}": "Missing argument", r"\alpah": "unknown command", "x_": "Missing"}


@pytest.mark.slow
def test_a_lecturers_own_tex_is_set_rightly_or_refused_when_the_lecture_opens(page, server):
    good, bad = (" ".join(f"${tex}$" for tex in each) for each in (SET_AS, REFUSED))
    code = (
        "import lcbkit as lcb; t = lcb.Lecture(lcb.example('bakery'))\n"
        f"t.screen('Good', t.math({good!r})); t.screen('Bad', t.math({bad!r})); t"
    )
    load(page, server, "own.ipynb", code)
    causes = [re.compile(cause) for cause in REFUSED.values()]
    expect(page.locator(".lcb-slips p", has_text="Screen 2, Bad:")).to_have_text(causes)
    expect(formulas := page.locator("lcb-board lcb-tex math")).to_have_count(len(SET_AS))
    for formula, part in zip(formulas.all(), SET_AS.values(), strict=True):
        assert re.search(part, formula.inner_html())
    expect(page.locator("lcb-board mjx-msub")).to_have_css("color", "rgb(33, 102, 172)")
    page.keyboard.press("PageDown")
    expect(page.locator(".lcb-scene").get_by_role("alert")).to_have_text(causes)


def test_the_guides_examples_add_to_the_lecture():
    guide = (shipped("docs") / "teaching.md").read_text(encoding="utf-8")
    names = {"lecture": (talk := lcb.Lecture(BAKERY))}
    talk.screen("Ours")
    exec("\n".join(re.findall(r"```py\n(.*?)```", guide, re.DOTALL)), names)
    assert names["lecture"] is talk and len(talk.screens) == 3
    assert not any("data-slip" in talk.board + talk.words.value for _ in states(talk))


@pytest.mark.slow
def test_a_reload_comes_back_after_a_dead_kernel_and_after_an_edit(page, server):
    others = kernels(server)
    screens = (
        "t.screen('Demand', lcb.explorers.set_demand); t.screen('Between')\n"
        "t.screen('Path', lcb.explorers.step_path); t"
    )
    load(page, server, "mishap.ipynb", START + screens)
    stage, cover = page.locator(".lcb-stage"), page.locator("#lcb-loading")
    expect(page.locator(".lcb-ready")).to_be_attached()
    visits = page.evaluate("history.length")
    drag(bar := page.get_by_role("slider", name="Demand in period 2"), 120)
    demand = [5, value(bar), 2, 4, 1]
    expect(stage).to_contain_text(f"{sum(demand):g} in all")
    for key in ("3", "Enter", *["PageDown"] * 6):
        page.keyboard.press(key)
    expect(page).to_have_url(re.compile("screen=3.*step=6"))
    assert page.evaluate("history.length") == visits
    cost = lcb.solve(BAKERY.replace(demand=demand)).cost
    assert cost != 28

    for kernel in kernels(server) - others:
        kernel.kill()
    load_later = page.get_by_role("button", name="Load the page again")
    load_later.click()
    expect(load_later).to_have_count(0)
    expect(stage).to_contain_text(f"and costs {cost:g}.")

    save(server, "mishap.ipynb", START + "t.screen('New')\n" + screens)
    page.reload()
    expect(cover).to_have_count(0)
    expect(stage).to_contain_text(f"and costs {cost:g}.")
    page.get_by_role("button", name="4 of 4").click()
    page.get_by_role("button", name="3. Between").click()
    expect(stage.locator("h1")).to_have_text("Between")

    page.evaluate("location.hash = 'screen=3&instance={\"dem'")
    expect(stage.get_by_role("alert")).to_contain_text("is at its start")
    expect(stage.locator("h1")).to_have_text("New")


NINE_POINTS = 12.5  # pixels: the smallest type in a picture, by test_screens.py
# The smallest type in HTML, and the smallest scale of a picture, in the window's own pixels.
SMALLEST = """(stage, widths) => {
    const scale = part => part.getBoundingClientRect().width / part.offsetWidth;
    const words = [...stage.querySelectorAll("h1, p, th, td, lcb-board div, [role=status]")];
    const type = part => parseFloat(getComputedStyle(part).fontSize) * scale(part);
    const images = [...stage.querySelectorAll("img")].map(each => each.getBoundingClientRect());
    const scene = stage.querySelector(".lcb-scene").getBoundingClientRect();
    const inside = [...stage.querySelectorAll(".lcb-scene > *")].every(part => {
        const {top, bottom} = part.getBoundingClientRect();
        return top >= scene.top - 2 && bottom <= scene.bottom + 2;
    });
    return {
        words: Math.min(...words.filter(part => part.offsetWidth).map(type)),
        picture: Math.min(9, ...images.map(({width}, k) => width / widths[k])),
        inside,
    };
}"""


@pytest.mark.slow
def test_no_text_is_under_12_pixels_on_a_small_projector(page, server):
    page.goto(f"{server['url']}?token={server['token']}")
    stage, talk = page.locator(".lcb-stage"), lecture()
    expect(page.locator("#lcb-loading")).to_have_count(0)
    for talk.instance in map(unusual, (0, 7)):
        for at, screen in enumerate(talk.screens[:12]):
            for told in {0, len(screen.answers)}:
                place = Place(at + 1, screen.title, 0, told, talk.instance)
                page.evaluate("address => location.hash = address", place.address())
                talk._resume(place)
                widths = [each.sheet.pixels[0] for each in getattr(talk.panel, "canvases", ())]
                expect(stage.locator("h1")).to_have_text(screen.title)
                expect(stage.locator(".lcb-words p")).to_have_count(1 + bool(told))
                expect(stage.locator("lcb-board .lcb-set")).to_have_count(
                    talk.board.count("<lcb-tex")
                )
                expect(stage.locator("img[src]")).to_have_count(len(widths))
                for width in (1024, 1366):
                    page.set_viewport_size({"width": width, "height": 768})
                    page.wait_for_timeout(150)
                    least = stage.evaluate(SMALLEST, widths)
                    assert least["inside"], place
                    assert min(least["words"], least["picture"] * NINE_POINTS) >= 12, place


@pytest.mark.slow
def test_long_words_shrink_to_fit_or_are_listed(page, server):
    code = (
        "t.screen('A long title ' * 8, lcb.explorers.step_merges, 'A long question. ' * 25)\n"
        "t.screen('Sum', lcb.plot(lcb.solve(t.instance)),"
        " t.math(r'So $$\\sum_{t=1}^n y_t$$ it is.'))\n"
        "t.screen('Speech', lcb.boards.mip, 'Why?', lambda i: 'Because. ' * 200)\n"
        "t.screen('Essay', t.math('On and on. ' * 400)); t.screen('Name ' * 99); t"
    )
    load(page, server, "long.ipynb", START + code)
    slips = ["3, Speech: The words are too", "4, Essay: The words are too", "The title is too"]
    expect(page.locator(".lcb-slips p")).to_contain_text(slips)
    expect(page.locator(".lcb-slips p")).to_have_count(3)
    stage = page.locator(".lcb-stage")
    for title in ("A long title", "Sum"):
        expect(stage.locator("h1")).to_contain_text(title)
        expect(stage.locator("img")).to_be_visible()
        page.wait_for_function(FITS, arg=stage.element_handle())
        least = stage.evaluate(SMALLEST, [860])
        assert least["inside"] and least["words"] >= 12
        for box in stage.locator("lcb-fit").all():
            assert box.evaluate("box => box.scrollHeight <= box.clientHeight + 1")
        page.keyboard.press("2")
        page.keyboard.press("Enter")


@pytest.mark.slow
def test_the_keys_act_on_the_lecture_unless_a_control_is_tabbed_to_or_typed_in(page, server):
    screens = "t.screen('Try', lambda i: lcb.explorers.Explorer(i, few=True)); t.screen('End'); t"
    load(page, server, "keys.ipynb", START + screens)
    stage, box = page.locator(".lcb-stage"), page.locator(".lcb-batch-size-c input")
    expect(page.locator("#lcb-loading")).to_have_count(0)
    drag(bar := page.get_by_role("slider", name="Demand in period 2"), 40)
    expect(page).to_have_url(re.compile("instance="))
    dragged = value(bar)
    page.keyboard.press("End")
    expect(stage.locator("h1")).to_have_text("End")
    page.keyboard.press("Home")
    expect(bar).to_have_attribute("aria-valuenow", f"{dragged:g}")
    box.click(click_count=3)
    page.keyboard.type("7\n")
    expect(page).to_have_url(re.compile("batch_size%22:7"))
    for said, size in (("Press R again", "4"), ("are back", "7")):
        page.keyboard.press("r")
        expect(stage).to_contain_text(said)
        expect(box).to_have_value(size)
    page.get_by_role("slider", name="Demand in period 1").focus()
    for key in ("Tab", "Home"):
        page.keyboard.press(key)
    expect(bar).to_have_attribute("aria-valuenow", "0")
    reset, back = (page.get_by_role("button", name=n).bounding_box() for n in ("Reset", "Back"))
    assert back["x"] - reset["x"] - reset["width"] > 60
