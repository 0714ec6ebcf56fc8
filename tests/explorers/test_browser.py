"""The explorers in a real JupyterLab with its default settings."""

import re
import urllib.error
import urllib.request

import psutil
import pytest
from hands import apex, drag, follow_remedy, menu, middle, swipe, value, wait_in_view
from playwright.sync_api import expect

import lcbkit as lcb

pytestmark = pytest.mark.slow
BAKERY = lcb.example("bakery")


@pytest.mark.parametrize("path", ["api/contents", "voila/render/lecture.ipynb", "voila/tree"])
def test_the_server_keeps_its_token_and_its_loopback_address(server, path):
    assert re.match(r"http://(localhost|127\.0\.0\.1):", server["url"])
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    try:
        assert "/login?" in direct.open(server["url"] + path).url
    except urllib.error.HTTPError as error:
        assert error.code == 403


def test_the_explorer_answers_to_mouse_keyboard_and_finger(run):
    page = run("lcb.explore(bakery.replace(batch_cost=[6, 6, 7, 6, 6]))")
    panel, tip = page.locator(".lcb-panel"), page.locator(".lcb-tip:visible")
    expect(panel).to_contain_text("LP = LP′ = 29")

    arc = page.get_by_role("button", name="Interval [2, 4]")
    page.mouse.move(*apex(arc))
    expect(tip).to_have_text("Interval [2, 4]: remainder 0, φ = 14")
    for press in (page.mouse.click, page.touchscreen.tap, lambda *_: arc.press("Enter")):
        press(*apex(arc))
        expect(panel).to_contain_text("Forced through [2, 4], the best path costs 32, 3 more")
        press(*apex(arc))
        expect(panel).to_contain_text("Optimal cost 29")

    demand, costs = [5, 2, 2, 4, 1], [6, 6, 7, 6, 6]
    moves = [
        ("Demand", demand, 3, lambda bar: drag(bar, 40)),
        ("Demand", demand, 1, lambda bar: swipe(bar, -40)),
        ("Demand", demand, 5, lambda bar: bar.press("ArrowUp")),
        ("Batch cost", costs, 4, lambda bar: drag(bar, 20)),
    ]
    for name, values, t, move in moves:
        move(bar := page.get_by_role("slider", name=f"{name} in period {t}"))
        assert value(bar) != values[t - 1]  # at once, with no wait for Python
        values[t - 1] = value(bar)
        cost = lcb.solve(BAKERY.replace(demand=demand, batch_cost=costs)).cost
        expect(panel).to_contain_text(f"LP = LP′ = {cost:g}.")
    page.get_by_text("Copy as Python").click()
    expect(panel.locator("textarea")).to_have_value(re.compile(rf"demand=\[{demand[0]:g}, 2,"))
    assert all(image.get_attribute("alt") for image in panel.locator("img").all())


def test_the_lessons_answer_to_touch(run):
    lessons = "build_by_hand, remainders, interval_lps, switch_blocks"
    page = run(f"for lesson in ({lessons}): display(lesson(bakery))")
    by_hand, triangle, interval, blocks = map(page.locator(".lcb-panel").nth, range(4))
    drag(by_hand.get_by_role("slider", name="Production in period 2"), -90)
    expect(by_hand).to_contain_text("production is 2 short in period 2")

    cell = triangle.get_by_role("button", name="Interval [2, 3]")
    page.mouse.move(*middle(cell))
    lit = [spot.get_attribute("aria-label") for spot in triangle.locator(".lcb-lit").all()]
    assert lit == [
        "Interval [2, 3]: remainder 0, T = {3, 4}",
        "Interval [2, 4]: remainder 0, T = {3, 4}",
        "The block of [2, 3], [2, 4]",
    ]
    page.touchscreen.tap(*middle(cell))
    expect(triangle).to_contain_text("[2, 3] shares its class with 1 other")
    cell.press("ArrowLeft")
    page.keyboard.press("Enter")
    expect(triangle).to_contain_text("[2, 2] shares its class with 0 others")
    page.keyboard.press("ArrowUp")
    expect(triangle.get_by_role("button", name="Interval [1, 2]")).to_be_focused()

    page.mouse.click(*apex(interval.get_by_role("button", name="Interval [1, 2]")))
    expect(interval).to_contain_text("φ = 14")
    page.mouse.move(*middle(interval.locator("path[role=img]").first))
    expect(interval.locator(".lcb-tip")).to_contain_text("≥")

    page.mouse.click(*middle(blocks.get_by_role("button", name="Stop at node 2")))
    expect(blocks).to_contain_text("switches on 3 blocks")


def test_jupyterlabs_own_keys_work_after_a_picture_is_touched(run):
    page = run("lcb.explore(bakery)")
    panel, prompt = page.locator(".lcb-panel"), page.locator(".jp-InputPrompt").first
    expect(panel).to_contain_text("LP = LP′ = 28")
    bar = page.get_by_role("slider", name="Demand in period 3")
    drag(bar, 40)
    expect(bar).to_be_focused()
    bar.press("ArrowDown")  # its own key, which would otherwise go to the next cell
    expect(bar).to_be_focused()
    expect(unsaved := page.locator(".lm-TabBar-tab.jp-mod-dirty")).to_have_count(1)
    with page.expect_request(lambda request: request.method == "PUT" and ".ipynb" in request.url):
        page.keyboard.press("Control+s")
    page.keyboard.press("Escape")  # JupyterLab offers to rename a new notebook
    expect(unsaved).to_have_count(0)
    drag(bar, -40)
    page.keyboard.press("Control+Enter")
    expect(prompt).to_have_text("[2]:")
    expect(bar).to_have_attribute("aria-valuenow", "2")


def save(page):
    page.keyboard.press("Control+s")
    page.keyboard.press("Escape")  # JupyterLab offers to rename a new notebook
    expect(page.locator(".lm-TabBar-tab.jp-mod-dirty")).to_have_count(0)


@pytest.mark.parametrize(
    ("shown", "box"),
    [("lcb.explore", ".lcb-holding-cost-h input"), ("own_data", "input[type=text] >> nth=2")],
)
def test_shift_enter_takes_what_is_half_typed_and_goes_on_even_after_a_reload(run, shown, box):
    page = run(f"{shown}(bakery)", "print('second')")
    first, second = map(page.locator(".jp-Cell").nth, range(2))
    expect(second).to_contain_text("[2]:")
    first.locator(f".lcb-number >> {box}" if "nth" in box else box).select_text()
    page.keyboard.type("0,5")
    page.keyboard.press("Shift+Enter")
    expect(first).to_contain_text("Optimal cost 26:")
    expect(second).to_have_class(re.compile("jp-mod-active"))
    page.keyboard.press("Shift+Enter")
    expect(second).to_contain_text("[3]:")
    save(page)
    page.reload()
    expect(first).to_contain_text("Optimal cost 26:")
    expect(first.locator(".lcb-stand-in")).to_be_hidden()
    first.locator(".jp-InputPrompt").click()
    page.keyboard.press("Shift+Enter")
    expect(second).to_have_class(re.compile("jp-mod-active"))
    page.keyboard.press("Shift+Enter")
    expect(second).to_contain_text("[4]:")
    expect(first).to_contain_text(re.compile(r"\[1\]:.*Optimal cost 26:", re.DOTALL))


def untouched(page, cell):
    cell.locator(".jp-InputPrompt").click()


def in_its_code(page, cell):
    drag(cell.locator(".lcb-bar").first, 40)
    cell.locator(".cm-content").click()


def changed(page, cell):
    cell.locator(".cm-content").click()
    page.keyboard.press("Control+End")
    page.keyboard.type("  # mine")
    drag(cell.locator(".lcb-bar").first, 40)


def restarted(page, cell):
    drag(cell.locator(".lcb-bar").first, 40)
    restart(page, None)
    expect(cell.locator(".lcb-notice")).to_be_visible()
    expect(page.locator("#jp-main-statusbar")).to_contain_text("(ipykernel) | Idle")
    cell.locator(".jp-InputPrompt").click()


@pytest.mark.parametrize("but", [untouched, in_its_code, changed, restarted])
def test_shift_enter_still_runs_an_explorers_cell(run, but):
    cell = (page := run("lcb.explore(bakery)")).locator(".jp-Cell").first
    old = cell.locator(".lcb-panel").element_handle()
    but(page, cell)
    page.keyboard.press("Shift+Enter")
    old.wait_for_element_state("hidden")
    expect(cell).to_contain_text("LP = LP′ = 28")


def test_with_several_kernels_an_arrow_key_steps_once(run):
    page = run("lcb.explore(bakery)")
    expect(page.locator(".lcb-panel")).to_contain_text("LP = LP′ = 28")
    menu(page, "File", "New")
    page.locator(".lm-Menu").get_by_text("Notebook", exact=True).click()
    page.locator(".jp-Dialog .jp-mod-accept").click()
    second = page.locator(".jp-NotebookPanel").last
    second.locator(".cm-content").fill("import lcbkit as lcb; lcb.explore(lcb.example('bakery'))")
    expect(page.locator("#jp-main-statusbar")).to_contain_text("(ipykernel) | Idle")
    page.keyboard.press("Shift+Enter")
    (box := second.locator(".lcb-batch-cost-f input")).press("ArrowUp")
    assert box.input_value() == "7"


def test_typing_the_old_number_again_ends_a_refusal(run):
    panel = run("lcb.explore(bakery)").locator(".lcb-panel")
    box = panel.locator(".lcb-batch-size-c input")
    for typed, said in (("0", "Not changed. Batch size C is 0"), ("4", "Optimal cost 28")):
        box.select_text()
        box.press_sequentially(typed)
        box.press("Enter")
        expect(panel).to_contain_text(said)
        expect(box).to_have_value("4")


def test_what_more_opens_comes_into_view(run):
    page = run("\n" * 20 + "lcb.explore(bakery)")
    wait_in_view(page.locator(".lcb-panel"))
    page.get_by_text("More ▾").click()
    expect(page.get_by_text("Unit cost p by period")).to_be_in_viewport(ratio=1)


def test_a_held_key_builds_no_queue(run):
    page = run(
        "e, seen = lcb.explore(bakery), []\n"
        "e.observe(lambda _: (seen.append(1), __import__('time').sleep(0.5)), 'revision')\n"
        "e.observe(lambda _: setattr(e.copy, 'description', f'{len(seen)} drawn'), 'revision'); e"
    )
    panel = page.locator(".lcb-panel")
    expect(panel).to_contain_text("LP = LP′ = 28")
    held = "(node, key) => { for (let k = 0; k < 12; k++) node.dispatchEvent(%s); }"
    held %= "new KeyboardEvent('keydown', {key, bubbles: true, cancelable: true})"
    page.get_by_role("slider", name="Demand in period 3").evaluate(held, "ArrowUp")
    changed = BAKERY.replace(demand=[5, 2, 14, 4, 1])
    expect(panel).to_contain_text(f"MIP = DAG = LP = LP′ = {lcb.solve(changed).cost:g}.")
    expect(panel).to_contain_text("2 drawn")
    page.locator(".lcb-batch-size-c .noUi-handle").evaluate(held, "ArrowRight")
    expect(panel.locator(".lcb-batch-size-c input")).to_have_value("16")
    expect(panel).to_contain_text(re.compile(r"[34] drawn"))


def test_what_is_typed_is_what_is_solved(run):
    page = run("display(lcb.explore(bakery), own_data(bakery))")
    explorer, desk = page.locator(".lcb-panel").first, page.locator(".lcb-desk")
    boxes = explorer.locator(".lcb-holding-cost-h input"), desk.get_by_label("Holding cost")
    for part, box in zip((explorer, desk), boxes, strict=True):
        for keys, shown, said in (
            (["0,5", "Enter"], "0.5", "Optimal cost 26:"),
            (["1,200", "Enter"], "0.5", "“1,200” can be read in two ways. Type 1.2 or 1200."),
            (["dear", "Tab"], "0.5", "Not changed. “dear” is not a number."),
            (["ArrowUp", "ArrowUp", "ArrowDown"], "1.5", "Optimal cost 30:"),
        ):
            box.select_text()
            for key in keys:
                (box.press if key[0].isupper() else box.press_sequentially)(key)
            expect(part).to_contain_text(said)
            expect(box).to_have_value(shown)


def test_no_letter_or_digit_typed_in_an_explorer_reaches_jupyterlab(run):
    page = run("remainders(bakery)", "lcb.explore(bakery)")
    expect(page.locator(".lcb-panel").last).to_contain_text("LP = LP′ = 28")
    for part in (".lcb-bar", "path[role=button]", ".noUi-handle", "button", ".widget-readout"):
        page.locator(f".lcb-panel {part}:visible").first.focus()
        page.keyboard.type("00dd1m")
    expect(page.locator(".widget-readout").first).to_have_text("4")
    expect(page.locator(".jp-Dialog")).to_have_count(0)
    expect(page.locator(".jp-CodeCell")).to_have_count(3)


def test_in_a_narrow_window_the_controls_wrap(run):
    page = run("display(lcb.explore(bakery), own_data(bakery), step_path(bakery))")
    expect(page.locator(".lcb-stepper")).to_be_visible()
    page.get_by_text("More ▾").click()
    page.get_by_text("Allow backlog").click()
    expect(page.get_by_text("Backlog cost g")).to_be_visible()
    page.set_viewport_size({"width": 800, "height": 768})
    page.wait_for_function(
        """() => {
        const all = "label, select, input, button, textarea, img, .noUi-base";
        const parts = [...document.querySelectorAll(`.lcb-explorer :is(${all})`)]
            .filter(part => part.offsetWidth && !part.parentElement.closest("label"));
        const edge = document.querySelector(".lcb-explorer").getBoundingClientRect().right;
        const boxes = parts.map(part => part.getBoundingClientRect());
        const overlap = (a, b) => a !== b && a.left < b.right - 1 && b.left < a.right - 1
            && a.top < b.bottom - 1 && b.top < a.bottom - 1;
        const cut = part => part.matches("label") && part.scrollWidth > part.clientWidth;
        return edge < 800 && !parts.some(cut)
            && boxes.every(a => a.right <= edge + 1 && !boxes.some(b => overlap(a, b)));
    }""",
        timeout=10_000,
    )


def restart(page, _):
    menu(page, "Kernel", "Restart Kernel…")
    page.locator(".jp-Dialog .jp-mod-accept").click()


def shut_down(page, _):
    menu(page, "Kernel", "Shut Down Kernel")


def crash(page, server):
    max(psutil.Process(server["pid"]).children(), key=psutil.Process.create_time).kill()
    page.locator(".jp-Dialog .jp-mod-accept").click()


@pytest.mark.parametrize("end", [restart, shut_down, crash])
def test_without_its_kernel_an_explorer_dims_and_says_what_brings_it_back(run, server, end):
    page = run("", "display(lcb.explore(bakery), own_data(bakery))")
    expect(page.locator(".lcb-desk")).to_contain_text("Optimal cost")
    end(page, server)
    expect(page.locator(".lcb-notice")).to_have_count(2)
    drag(bar := page.locator(".lcb-bar").first, 40)
    bar.press("ArrowUp")
    assert value(bar) == 5
    icons = "all => all.filter(e => getComputedStyle(e, '::before').content !== 'none').length"
    assert page.locator(".jupyter-widgets-disconnected").evaluate_all(icons) == 0
    follow_remedy(notice := page.locator(".lcb-notice").first, notice.text_content())
    expect(page.locator(".lcb-notice")).to_have_count(0)
    expect(page.locator(".lcb-desk")).to_contain_text("Optimal cost")


def test_an_explorer_is_dim_for_as_long_as_the_connection_is_lost(page, run):
    page.add_init_script(
        """window.sockets = [];
        WebSocket = class extends WebSocket {
            constructor(...given) {
                sockets.push(super(...given));
                if (window.lost) this.close();
            }
        };"""
    )
    expect(panel := run("lcb.explore(bakery)").locator(".lcb-panel")).to_contain_text("LP′ = 28")
    page.evaluate("lost = true; sockets.forEach(socket => socket.close(4000))")
    expect(panel).to_contain_text("The connection to Python is lost.")
    page.evaluate("lost = false")
    expect(page.locator(".lcb-notice")).to_have_count(0)
    panel.locator(".lcb-holding-cost-h input").press("ArrowDown")
    expect(panel).to_contain_text("Optimal cost 24")
