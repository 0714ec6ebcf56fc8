"""The built site, opened from disk with no network. LCBKIT_SITE names its folder, as in CI."""

import os
import re
from functools import cache
from html import unescape
from pathlib import Path
from urllib.parse import unquote, urlsplit

import pytest
from axe_playwright_python.sync_playwright import Axe
from formulas import FAULTS
from hands import apex, middle
from lectures import lecture, states
from playwright.sync_api import expect

import lcbkit as lcb
from docs.site import upkeep
from lcbkit import explorers, figures
from lcbkit.extras.teaching.exercises import keys

if not os.environ.get("LCBKIT_SITE"):
    pytest.skip("Set LCBKIT_SITE to what `start.py export` wrote.", allow_module_level=True)

SITE = Path(os.environ["LCBKIT_SITE"]).resolve()
PAGES = sorted(path.name for path in SITE.glob("*.html"))
LESSONS = [f"{path.stem}.html" for path in upkeep.notebooks()]
BAKERY, PHONE = lcb.example("bakery"), {"width": 360, "height": 740}


@cache
def source(name):
    return (SITE / name).read_text(encoding="utf-8")


@pytest.fixture
def visit(page):
    """Opens a page with all its pictures awake. A script's error or a missing file fails."""
    faults = []
    page.context.set_offline(True)
    page.on("pageerror", faults.append)

    def failed(request):
        if request.resource_type != "xhr" and "ABORTED" not in request.failure:  # xhr is axe's own
            faults.append(request.url)

    page.on("requestfailed", failed)

    def visit(name):
        if page.url != (SITE / name).as_uri():
            page.goto((SITE / name).as_uri())
        page.evaluate("document.querySelectorAll('details').forEach(d => d.open = true)")
        for replay in page.locator("[data-recording]").all():
            replay.scroll_into_view_if_needed()
            expect(replay.locator(".lcb-picture").first).to_be_visible()
        return page

    yield visit
    assert faults == []


def after(page, code):
    return page.locator(".cell", has_text=code).first.locator(".lcb-replay")


def test_it_is_small_and_whole_and_names_no_folder_of_the_builder():
    files = [path for path in SITE.rglob("*") if path.is_file()]
    assert sum(path.stat().st_size for path in files) < 60e6
    assert {*LESSONS, "lecture.html", "teaching.html", "proof.html", "names.html"} <= {*PAGES}
    for private in (Path(lcb.__file__).parents[1], Path.home()):
        assert [name for name in PAGES if f"{private}{os.sep}" in source(name)] == []
    names = {*lcb.__all__, *explorers.__all__, *figures.__all__} - {
        "boards",
        "explorers",
        "figures",
        "paper",
    }
    assert names <= set(re.findall(r'id="lcbkit\.[\w.]*?(\w+)"', source("names.html")))


@pytest.mark.parametrize("name", PAGES)
def test_every_link_leads_somewhere(name):
    for link in re.findall(r' (?:href|src|data-recording|data-presses)="([^"]+)"', source(name)):
        if not (url := urlsplit(unescape(link))).scheme:
            assert (SITE / unquote(target := url.path or name)).is_file(), link
            assert not url.fragment or f'id="{unquote(url.fragment)}"' in source(target), link


@pytest.mark.parametrize("name", PAGES)
def test_a_page_is_light_accessible_and_fits_a_phone(page, visit, name):
    fetched = set()
    page.on("request", lambda request: fetched.add(unquote(urlsplit(request.url).path)))
    page.goto((SITE / name).as_uri(), wait_until="networkidle")
    assert sum(Path(path).stat().st_size for path in fetched) < 2e6

    visit(name)
    assert "saved picture" not in source(name) or name not in LESSONS
    page.evaluate("window.MathJax?.startup?.promise")
    page.wait_for_function("document.fonts.status === 'loaded'")
    assert page.evaluate(FAULTS) == []
    formulas = " ".join(page.locator("math").all_text_contents())
    assert not re.search(r"\\|\dpt", formulas)
    prose = page.locator("article").inner_text()
    for sample in page.locator(".highlight-python pre, .highlight-py pre").all_inner_texts():
        prose = prose.replace(sample.strip(), "")  # Python may have TeX in its strings
    assert not re.search(r"\$.*\\\w.*\$", prose)
    for size, scheme in ((page.viewport_size, "light"), (PHONE, "dark")):
        page.set_viewport_size(size)
        page.emulate_media(color_scheme=scheme)
        page.wait_for_timeout(400)  # the theme's transitions
        found = Axe().run(page).response["violations"]
        serious = [v for v in found if v["impact"] in ("serious", "critical")]
        assert [(v["id"], [node["html"][:150] for node in v["nodes"][:3]]) for v in serious] == []
        assert page.evaluate("document.documentElement.scrollWidth") <= size["width"]


@pytest.mark.parametrize("name", [name for name in LESSONS if ">step_" in source(name)])
def test_every_stepper_steps_and_plays(visit, name):
    page = visit(name)
    steppers = page.locator(".lcb-replay", has=page.get_by_role("button", name="Play")).all()
    assert len(steppers) == source(name).count(">step_")
    for stepper in (
        page.locator(f"[data-recording='{s.get_attribute('data-recording')}']") for s in steppers
    ):
        image, step = stepper.locator("img"), stepper.get_by_role("slider")
        first = image.get_attribute("src")
        stepper.get_by_role("button", name="Forward").click()
        expect(image).not_to_have_attribute("src", first)
        stepper.get_by_role("button", name="Back").click()
        expect(image).to_have_attribute("src", first)
        stepper.get_by_role("button", name="Play").click()
        expect(step).to_have_value("2")
        stepper.get_by_role("button", name="Pause").click()


def test_a_lesson_answers_to_hover_click_and_finger_as_the_live_one_does(visit):
    replay, live = after(page := visit(LESSONS[2]), "pick_arc"), explorers.pick_arc(BAKERY)
    for (i, j), press in (((2, 5), page.mouse.click), ((0, 5), page.touchscreen.tap)):
        live.canvases[0].touch("arc", i, j)
        tip = next(
            s["tip"] for s in live.canvases[0].frame["spots"] if s.get("action") == ("arc", i, j)
        )
        page.mouse.move(*(at := apex(replay.get_by_role("button", name=tip))))
        expect(replay.locator(".lcb-tip")).to_have_text(tip)
        press(*at)
        expect(replay.locator(".lcb-sentence")).to_have_text(live.sentence.text)


def test_the_merge_answers_to_clicks(visit):
    replay = after(page := visit(LESSONS[4]), "merge_rows(")
    page.mouse.click(*apex(replay.get_by_role("button", name="Interval [1, 3]")))
    expect(replay).to_contain_text("Only [1, 3] is on")
    page.mouse.click(*middle(replay.get_by_role("button", name="½ of the flow through [1, 1]")))
    expect(replay).to_contain_text("0.5 of what [1, 1] needs plus 0.5 of what [1, 3] needs")


def test_a_slider_keeps_the_cell_that_was_clicked(visit):
    replay, live = after(page := visit(LESSONS[4]), "remainders("), explorers.remainders(BAKERY)
    page.mouse.click(*middle(replay.get_by_role("button", name=re.compile(r"\[2, 4\]"))))
    expect(replay).to_contain_text("[2, 4] shares")
    replay.get_by_role("slider").press("ArrowLeft")
    live.set({0: 3, 1: 2, 2: 4})
    expect(replay.locator(".lcb-sentence")).to_have_text(live.sentence.text)


def test_the_explorer_replays_c_and_f_and_says_what_it_cannot(visit):
    replay = after(page := visit(LESSONS[0]), "explore(weeks)")
    arc = replay.get_by_role("button", name=re.compile(r"\[1, 12\]"))
    page.mouse.click(*apex(arc))
    expect(replay).to_contain_text("Forced through [1, 12]")
    replay.get_by_role("slider", name="Batch size C").press("ArrowLeft")
    replay.get_by_role("slider", name="Batch cost f").press("ArrowRight")
    cost = lcb.solve(lcb.example("twelve_weeks").replace(batch_size=3, batch_cost=28)).cost
    expect(replay).to_contain_text(f"LP = LP′ = {cost:g}.")
    page.mouse.click(*apex(arc))
    expect(replay).to_contain_text("That click, at these values, needs the live kit.")
    expect(after(visit(LESSONS[1]), "build_by_hand")).to_contain_text("Dragging needs the live kit")


def test_every_number_is_checked_as_the_kit_checks_it(visit):
    asked = {n: key for n, key in keys().items() if "answer" in key and "needs_code" not in key}
    for number, lesson in enumerate(LESSONS):
        page = visit(lesson)
        for name in [name for name in asked if name.startswith(f"{number}.")]:
            key, box = asked.pop(name), page.get_by_label(f"Your answer to {name} ")
            wrong = [wrong for wrong, _ in key.get("mistakes", [])]
            for answer in (-99, *wrong, key["answer"]):
                box.fill(f"{answer:,}" if isinstance(answer, int) else str(answer))
                box.press("Enter")
                said = page.locator("form", has=box).locator("output")
                expect(said).to_have_text(lcb.check(name, answer).message)
    assert not asked


def test_the_lecture_pages_through_as_the_live_one_does(visit):
    page, live = visit("lecture.html"), lecture()
    talk = page.locator(".lcb-talk")
    for at, _, step in states(live):
        expect(talk).to_contain_text(f"{at + 1} of {len(live.screens)}")
        expect(talk.locator("h2")).to_have_text(live.screens[at].title)
        expect(talk.locator(".lcb-words p")).to_have_count(live.words.value.count("<p>"))
        expect(talk.locator("img")).to_have_count(len(getattr(live.panel, "canvases", ())))
        formulas = (live.board + live.words.value).count("<lcb-tex")
        expect(talk.locator("math")).to_have_count(formulas)
        if step is not None:
            expect(talk.locator(".lcb-sentence")).to_have_text(live.panel.sentence.text)
        page.keyboard.press("PageDown")


def test_the_lecture_jumps_to_a_screen_and_its_address_holds_it(visit):
    page = visit("lecture.html")
    title, visits = page.locator(".lcb-talk h2"), page.evaluate("history.length")
    page.get_by_role("button", name="1 of 14").click()
    page.get_by_role("button", name="4. Inside a best plan").click()
    expect(title).to_have_text("Inside a best plan")
    for key in ("1", "1", "Enter", "PageDown"):
        page.keyboard.press(key)
    expect(page).to_have_url(re.compile("#screen=11.*step=1"))
    page.reload()
    expect(page.locator(".lcb-talk .lcb-sentence")).to_contain_text("become one block")
    assert page.evaluate("history.length") == visits
    page.evaluate("location.hash = 'screen=99'")
    expect(page.locator(".lcb-slips")).to_contain_text("is at its start")
    expect(title).to_have_text("Lot-sizing with constant batches")


def test_the_front_page_opens_with_the_explorer(visit):
    page = visit("index.html")
    page.evaluate("scrollTo(0, 0)")
    expect(page.locator(".lcb-sentence")).to_contain_text("LP = LP′ = 143")
    for part in page.locator(".lcb-picture, .lcb-sentence").all():
        expect(part).to_be_in_viewport(ratio=1)


def test_search_finds_lessons_and_docstrings(visit):
    page = visit("index.html")
    for words, found in (("unimodular", "From path to LP"), ("share_fleet", "lcbkit.share_fleet")):
        page.get_by_placeholder("Search").fill(words)
        page.keyboard.press("Enter")
        expect(page.locator("#search-results")).to_contain_text(found)
