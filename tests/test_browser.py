"""The course in a real JupyterLab, on a 1366×768 screen."""

import os
import re
import shutil
import urllib.error
import urllib.request

import pytest
from lab import QUIET, run_all, serve
from playwright.sync_api import expect, sync_playwright

from lcbkit import course

STEPPERS = {
    path.name: count
    for path in course.notebooks()
    if (count := path.read_text(encoding="utf-8").count("explorers.step_"))
}


@pytest.fixture(scope="module")
def browser():
    names = ("chromium", "chromium-browser", "google-chrome")
    if not (chromium := next(filter(None, map(shutil.which, names)), None)):
        stop = pytest.fail if os.environ.get("LCBKIT_REQUIRE_BROWSER") else pytest.skip
        stop("The browser tests need Chromium on PATH.")
    expect.set_options(timeout=90_000)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=QUIET)


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with serve(tmp_path_factory.mktemp("lab")) as info:
        yield info


@pytest.fixture
def run(browser, server):
    page = browser.new_page(viewport={"width": 1366, "height": 768})

    def run(name=None):
        path = f"lab/tree/{name}?reset&" if name else "?"
        page.goto(f"{server['url']}{path}token={server['token']}")
        run_all(page)
        return page

    yield run
    page.close()


def test_the_server_keeps_its_token_and_its_loopback_address(server):
    assert re.match(r"http://(localhost|127\.0\.0\.1):", server["url"])
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    with pytest.raises(urllib.error.HTTPError, match="403"):
        direct.open(f"{server['url']}api/contents")


def test_the_tour_opens_and_follows_the_batch_size(run):
    page = run()
    weeks, lamb = (page.locator(".lcb-panel").nth(k) for k in (0, 1))
    expect(lamb).to_contain_text("LP = LP′ = network = 692")
    expect(weeks).to_contain_text("Optimal cost 143")
    before = [image.screenshot() for image in weeks.locator("img").all()]
    weeks.locator(".lcb-batch-size-c .noUi-handle").press("ArrowRight")
    expect(weeks.locator(".lcb-batch-size-c input")).to_have_value("7")
    expect(weeks).to_contain_text(
        re.compile(r"Optimal cost (?!143)(\d+):.*LP = LP′ = network = \1\.")
    )
    after = [image.screenshot() for image in weeks.locator("img").all()]
    assert [old != new for old, new in zip(before, after, strict=True)] == [True, True]
    window = page.locator(".jp-WindowedPanel-outer").bounding_box()
    assert all(weeks.bounding_box()[side] <= window[side] for side in ("width", "height"))


@pytest.mark.parametrize("name", STEPPERS)
def test_every_stepper_goes_forward_back_and_plays(run, name):
    steppers = run(name).locator(".lcb-stepper")
    expect(steppers).to_have_count(STEPPERS[name])
    for stepper in steppers.all():
        sentence = stepper.locator(".lcb-sentence [role=status]")
        first, picture = sentence.inner_text(), stepper.locator("img").screenshot()
        stepper.get_by_text("Forward").click()
        expect(sentence).not_to_have_text(first)
        assert stepper.locator("img").screenshot() != picture
        stepper.get_by_text("Back").click()
        expect(sentence).to_have_text(first)
        stepper.locator(".widget-play button").first.click()
        expect(sentence).not_to_have_text(first)
        stepper.locator(".widget-play button").nth(1).click()


def test_an_uploaded_file_becomes_a_plan_to_download(run, tmp_path):
    file = tmp_path / "orders.csv"
    file.write_text("day;trays;price\nFri;5;1,5\nSat;2;2\nSun;2;1\nMon;4;3\nTue;1;1\n", "utf-16")
    page = run("07_your_own_data.ipynb")
    with page.expect_file_chooser() as chooser:
        page.locator(".widget-upload").click()
    chooser.value.set_files(file)
    expect(page.get_by_text("Pick one in the Demand list")).to_be_visible()
    page.get_by_label("Demand", exact=True).select_option("trays")
    expect(page.get_by_text("Read 5 periods, 14 in all.")).to_be_visible()
    for knob, value in (("batch-size-c", "4"), ("batch-cost-f", "6")):
        page.locator(f".lcb-{knob} input").fill(value)
        page.keyboard.press("Enter")
    expect(page.locator(".lcb-panel")).to_contain_text("Optimal cost 28:")
    page.wait_for_function(
        "atob(document.querySelector('a[download$=csv]').href.split(',')[1]).includes('Fri,5,7,2,2,14')"
    )
    with page.expect_download() as download:
        page.locator("a[download='plan.csv']").click()
    assert download.value.path().read_text().splitlines()[1] == "Fri,5,7,2,2,14"
