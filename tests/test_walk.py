"""The course as a student walks it: with Shift+Enter from the top, at 1366×768."""

import re

import nbformat
import pytest
from hands import apex, drag, follow_remedy, menu, middle, open_lesson, value, wait_in_view, walk
from playwright.sync_api import expect

from benchmarks.lab import open_cells, serve
from docs.site import upkeep
from lcbkit.explorers.page import REMEDY

pytestmark = pytest.mark.slow
EXPLORER = ".lcb-explorer:not(.lcb-explorer *)"
ERROR = "[data-mime-type='application/vnd.jupyter.error']"
SCROLLED = "document.querySelector('.jp-WindowedPanel-outer').scrollTop"
FOLDED = "details > :not(summary), details * *"
TEXT = f".jp-MarkdownOutput :is(h1, h2, h3, p, li, tr, summary):not({FOLDED})"
# It notes which texts show whole, and returns those within the element that never have.
UNSEEN = f"""async element => {{
    await new Promise(done => setTimeout(() => requestAnimationFrame(done), 100));
    const room = document.querySelector(".jp-WindowedPanel-outer").getBoundingClientRect();
    const parts = [...document.querySelectorAll("{TEXT}")];
    for (const part of parts) {{
        const {{top, bottom}} = part.getBoundingClientRect();
        part.seen ||= top >= room.top - 1 && bottom <= room.bottom + 1;
    }}
    const unseen = parts.filter(part => !part.seen && element.contains(part));
    return unseen.map(part => part.textContent.slice(0, 60));
}}"""
PIXELS = "async image => new Uint8Array(await (await fetch(image.src)).arrayBuffer()).join()"


@pytest.fixture
def server(server, page):
    """Each test has new kernels."""
    yield server
    sessions, token = f"{server['url']}api/sessions", {"token": server["token"]}
    for session in page.request.get(sessions, params=token).json():
        page.request.delete(f"{sessions}/{session['id']}", params=token)


def step(stepper):
    sentence = stepper.locator(".lcb-sentence [role=status]")
    first, (play, stop) = sentence.text_content(), stepper.locator(".widget-play button").all()[:2]
    for on, back in ((stepper.get_by_text("Forward"), stepper.get_by_text("Back")), (play, stop)):
        on.click()
        expect(sentence).not_to_have_text(first)
        back.click()
        expect(sentence).to_have_text(first)
    stepper.get_by_text("Forward").click()
    expect(sentence).not_to_have_text(first)


def touch(explorer):
    """Do the first thing that it offers, and see it answer. Returns the picture that has gone."""
    page, image = explorer.page, explorer.locator("img").first
    before, untouched = image.get_attribute("src"), image.evaluate(PIXELS)
    if explorer.get_by_text("Forward").count():
        step(explorer)
    elif (bars := explorer.locator(".lcb-bar")).count():
        drag(bars.first, -30)
    elif (parts := explorer.locator("path[role=button]:not([aria-pressed=true])")).count():
        is_arc = parts.last.get_attribute("data-shape") == "arc"
        page.mouse.click(*(apex if is_arc else middle)(parts.last))
    elif (controls := explorer.locator(".noUi-handle, .lcb-number input")).count():
        controls.first.press("ArrowUp")
    else:
        part = explorer.locator("path").first
        page.mouse.move(*(apex if part.get_attribute("data-shape") == "arc" else middle)(part))
        expect(explorer.locator(".lcb-tip")).to_be_visible()
        return None
    expect(image).not_to_have_attribute("src", before)
    return untouched


def first_sitting(page, path):
    """Read every line, touch each explorer, give an answer that Python cannot run, and save."""
    left, whole = [], page.locator("body")
    assert whole.evaluate(UNSEEN)
    for cell, element in walk(page, path):
        if "A saved picture." in str(cell.get("outputs")):
            wait_in_view(explorer := element.locator(EXPLORER))
            whole.evaluate(UNSEEN)
            left.append((explorer, touch(explorer)))
        for _ in range(25):  # a reader waits for the page to come to rest
            if not element.evaluate(UNSEEN):
                break
    assert whole.evaluate(UNSEEN) == []
    assert len(left) == page.locator(EXPLORER).count() > 0
    for explorer, untouched in left:
        assert explorer.locator("img").first.evaluate(PIXELS) != untouched
    expect(page.locator(ERROR)).to_have_count(0)
    page.locator(".jp-CodeCell .cm-line", has_text="answer = ...").first.click()
    page.keyboard.press("End")
    page.keyboard.type(" my answer")
    with page.expect_response(lambda r: r.request.method == "PUT" and ".ipynb" in r.url):
        page.keyboard.press("Control+s")
    return len(left)


@pytest.mark.timeout(600)  # it runs the lesson twice
@pytest.mark.parametrize("path", upkeep.notebooks(), ids=lambda path: path.stem)
def test_a_lesson_is_read_whole_keeps_each_touch_and_comes_back_the_next_day(page, tmp_path, path):
    with serve(tmp_path) as server:
        open_lesson(page, server, path.name)
        explorers = first_sitting(page, path)
        page.goto("about:blank")
    with serve(tmp_path) as server:
        open_lesson(page, server, path.name)
        expect(pictures := page.locator("img[alt^='A saved picture']:visible")).to_have_count(
            explorers
        )
        expect(page.locator("text=model not found >> visible=true")).to_have_count(0)
        follow_remedy(pictures.last, pictures.last.get_attribute("alt"))
        expect(page.locator(EXPLORER)).to_have_count(explorers)
        wait_in_view(last := page.locator(EXPLORER).last)
        expect(page.locator(".jp-Notebook:focus-within")).to_have_count(1)  # for Shift+Enter
        touch(last)
        expect(pictures).to_have_count(0)
        expect(page.locator(".cm-line", has_text="answer = ... my answer")).to_have_count(1)


def test_the_kit_opens_on_the_tour_whose_first_cell_is_the_explorer(page, server):
    # As at a first start. The tab of an earlier test would say Idle before the tour's kernel does.
    workspace = f"{server['url']}lab/api/workspaces/default"
    page.request.delete(workspace, params={"token": server["token"]})
    page.goto(f"{server['url']}?token={server['token']}")
    expect(page.locator("#jp-main-statusbar")).to_contain_text("(ipykernel) | Idle")
    page.locator("p", has_text="Click this text").click()
    for _ in range(2):
        page.keyboard.press("Shift+Enter")
    wait_in_view(weeks := page.locator(EXPLORER))
    weeks.locator(".lcb-batch-size-c .noUi-handle").press("ArrowRight")
    expect(weeks.locator(".lcb-batch-size-c input")).to_have_value("7")
    expect(weeks).to_contain_text(re.compile(r"Optimal cost (?!143)(\d+):.*LP = LP′ = \1\."))
    expect(page.locator(".Toastify__toast")).to_have_count(0)


@pytest.mark.parametrize(
    ("number", "code"),
    [
        (2, "step_phi"),
        (3, "interval_lps"),
        (4, "merge_rows"),
        (5, "rows(point)"),
        (5, "rows(vertex)"),
    ],
)
def test_the_question_above_an_explorer_is_in_view_too(page, server, number, code):
    open_lesson(page, server, (path := upkeep.notebooks()[number]).name)
    cells = (each for cell, each in walk(page, path) if cell.get("outputs") and code in cell.source)
    wait_in_view((element := next(cells)).locator(EXPLORER))
    question = element.locator("xpath=preceding-sibling::*[1]").locator("blockquote")
    expect(question).to_be_in_viewport(ratio=1)


def test_two_half_run_notebooks_keep_their_changes_through_a_reload(page, tmp_path):
    def change(name, code):
        path = next(each for each in upkeep.notebooks() if each.name == name)
        notebook = page.locator(".jp-NotebookPanel", has_text=code).last
        notebook.locator("h1").click(position={"x": 5, "y": 5})
        expect(page.locator("#jp-main-statusbar")).to_contain_text("(ipykernel) | Idle")
        for cell in nbformat.read(path, 4).cells:
            page.keyboard.press("Shift+Enter")
            if code in cell.source:
                break
        wait_in_view(explorer := notebook.locator(EXPLORER))
        before = explorer.locator(".lcb-sentence").inner_text()
        drag(explorer.locator(".lcb-bar").first, 40)
        expect(explorer.locator(".lcb-sentence")).not_to_have_text(before)
        page.keyboard.press("Shift+Enter")
        with page.expect_response(lambda r: r.request.method == "PUT" and ".ipynb" in r.url):
            page.keyboard.press("Control+s")
        return value(explorer.locator(".lcb-bar").first)

    errors = []
    page.on("pageerror", lambda error: errors.append(str(error)))
    lessons = {"00_tour.ipynb": "lcb.explore(weeks)", "01_the_problem.ipynb": "build_by_hand"}
    with serve(tmp_path) as server:
        open_lesson(page, server, "00_tour.ipynb")
        expect(page.locator("img[alt^='A saved picture']:visible")).to_have_count(2)
        changed = []
        for name, code in lessons.items():
            page.locator(".jp-DirListing-item", has_text=name).dblclick()
            changed.append(change(name, code))
        page.wait_for_timeout(1500)  # for JupyterLab to save which tabs are open
        page.reload()
        for (name, code), bar in zip(lessons.items(), changed, strict=True):
            page.locator(".lm-TabBar-tab", has_text=name).click()
            notebook = page.locator(".jp-NotebookPanel", has_text=code).last
            expect(notebook.locator(".lcb-bar").first).to_have_attribute(
                "aria-valuenow", f"{bar:g}"
            )

        follow_remedy(notebook.locator(".lcb-sentence").first, REMEDY)
        expect(notebook.locator(".lcb-bar").first).not_to_have_attribute(
            "aria-valuenow", f"{bar:g}"
        )
        expect(notebook.locator(".jp-Notebook:focus-within")).to_have_count(1)  # for Shift+Enter
    assert [error for error in errors if "matches" in error] == []


def test_a_link_to_the_docs_opens_its_page(page, server):
    open_lesson(page, server, "11_the_proof.ipynb")
    page.get_by_role("link", name="in full").click()
    expect(page.locator(".jp-MarkdownViewer h1")).to_contain_text("Theorem 1")


def scroll(page):
    page.mouse.move(800, 400)
    page.mouse.wheel(0, 60)


def go_on(page):
    page.keyboard.press("ArrowDown")


@pytest.mark.parametrize("meanwhile", [scroll, go_on, "Run All Cells"])
def test_the_page_does_not_jump_under_the_reader(page, server, tmp_path, meanwhile):
    """The explorer's cell is the kernel's first, and waits until the test lets it go on."""
    asleep, wake = tmp_path / "asleep", tmp_path / "wake"
    cell = (
        "import lcbkit as lcb, pathlib, time\nexplorer = lcb.explore()\n"
        f"pathlib.Path({str(asleep)!r}).touch()\n"
        f"while not pathlib.Path({str(wake)!r}).exists(): time.sleep(0.05)\n"
    )
    open_cells(page, server, cell + "\n" * 14 + "explorer", *["pass"] * 20)
    # Or the browser itself would scroll, to keep its place as the output grows.
    page.add_style_tag(content="* { overflow-anchor: none !important }")
    if callable(meanwhile):
        page.keyboard.press("Shift+Enter")
    else:
        menu(page, "Run", meanwhile)
    while not asleep.exists():
        page.wait_for_timeout(100)
    if callable(meanwhile):
        meanwhile(page)
    else:  # as if the notebook were short, and the explorer's cell still in view
        page.evaluate(f"{SCROLLED} = 0")
    page.wait_for_timeout(700)
    before = page.evaluate(SCROLLED)
    wake.touch()
    expect(page.locator(EXPLORER)).to_contain_text("Optimal cost 143")
    page.wait_for_timeout(700)
    assert page.evaluate(SCROLLED) == before


def test_a_notebook_that_is_opened_with_its_explorer_live_stays_at_its_top(run):
    page = run("\n" * 20 + "lcb.explore(bakery)")
    wait_in_view(page.locator(EXPLORER))
    with page.expect_response(lambda r: r.request.method == "PUT" and ".ipynb" in r.url):
        page.keyboard.press("Control+s")
    page.reload()
    expect(page.locator(EXPLORER)).to_contain_text("Optimal cost 28")
    page.wait_for_timeout(700)
    assert page.evaluate(SCROLLED) == 0
