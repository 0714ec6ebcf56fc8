import os
import signal
from urllib.parse import urlsplit

import pytest
from hypothesis import is_hypothesis_test, settings
from ipywidgets.widgets.widget import _instances as WIDGETS

from benchmarks import lab

START = "import lcbkit as lcb; from lcbkit.explorers import *; bakery = lcb.example('bakery')\n"

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, max_examples=120
)
settings.load_profile("seeded")


def pytest_itemcollected(item):
    """Only the thorough tests use a browser. Neither they nor property tests are quick."""
    if has_browser := "browser" in getattr(item, "fixturenames", ()):
        item.add_marker(pytest.mark.thorough)
    if has_browser or is_hypothesis_test(getattr(item, "obj", None)):
        item.add_marker(pytest.mark.slow)


@pytest.fixture(autouse=True)
def closing_explorers():
    """ipywidgets keeps every widget until it is closed, and an explorer has megabytes of pixels."""
    before = set(WIDGETS)
    yield
    for name, widget in list(WIDGETS.items()):
        if name not in before and "lcb-explorer" in getattr(widget, "_dom_classes", ()):
            widget.close()


@pytest.fixture
def ctrl_c():
    """SIGINT raises KeyboardInterrupt, even where the tests run as a background job."""
    handler = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, handler)


@pytest.fixture(scope="module")
def browser():
    if not lab.CHROMIUM:
        stop = pytest.fail if os.environ.get("LCBKIT_REQUIRE_BROWSER") else pytest.skip
        stop("The browser tests need Chromium on PATH.")
    with lab.chromium() as browser:
        yield browser


@pytest.fixture
def page(browser):
    """A touch screen of 1366×768. A request to another host fails the test."""
    page, foreign = browser.new_page(viewport={"width": 1366, "height": 768}, has_touch=True), []

    def note(request):
        if urlsplit(request.url).hostname not in (None, "localhost", "127.0.0.1"):
            foreign.append(request.url)

    page.on("request", note)
    yield page
    page.close()
    assert foreign == []


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with lab.serve(tmp_path_factory.mktemp("lab")) as info:
        yield info


@pytest.fixture
def run(page, server):
    def run(first, *cells):
        lab.run_cells(page, server, START + first, *cells)
        return page

    return run
