"""A short pass in WebKitGTK and in Firefox, through Selenium: formulas, a drag, a tip and keys.

Run it with `xvfb-run python start.py test -m engines`. LCBKIT_SITE adds the site.
"""

import os
import shutil
from glob import glob
from pathlib import Path

import pytest
from formulas import FAULTS
from lectures import lecture, states
from selenium import webdriver
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.common.by import By
from selenium.webdriver.support.wait import WebDriverWait

import lcbkit as lcb
from benchmarks.lab import serve

pytestmark = [pytest.mark.slow, pytest.mark.engines]
SITE = os.environ.get("LCBKIT_SITE")


def webkit():
    options = webdriver.WebKitGTKOptions()
    (options.binary_location,) = glob("/usr/lib/*/webkit2gtk-4.1/MiniBrowser")
    options.add_argument("--automation")
    return webdriver.WebKitGTK(options, webdriver.WebKitGTKService(shutil.which("WebKitWebDriver")))


def firefox():
    options = webdriver.FirefoxOptions()
    options.binary_location = shutil.which("firefox")
    options.add_argument("--headless")
    options.set_preference("network.dns.disabled", True)  # so that it calls no other host
    return webdriver.Firefox(options, webdriver.FirefoxService(shutil.which("geckodriver")))


class Window:
    """A browser whose page is 1366×768."""

    def __init__(self, driver):
        self.driver = driver
        driver.set_window_size(1366, 768)
        width, height = driver.execute_script("return [innerWidth, innerHeight]")
        driver.set_window_size(2 * 1366 - width, 2 * 768 - height)

    def until(self, expression):
        script = f"const all = s => [...document.querySelectorAll(s)]; return {expression}"
        wait = WebDriverWait(self.driver, 90, 0.1)
        return wait.until(lambda driver: driver.execute_script(script), expression)

    def says(self, selector, text):
        self.until(f"all({selector!r}).some(each => each.textContent.includes({text!r}))")

    def find(self, selector):
        self.until(f"all({selector!r}).length")
        return self.driver.find_element(By.CSS_SELECTOR, selector)

    def hands(self):
        return ActionChains(self.driver)

    def press(self, key):
        self.hands().send_keys(key).perform()

    def point_at(self, selector, down=0.5):
        """By the page's own measure, since the drivers' takes no account of a scale."""
        script = (
            "const b = arguments[0].getBoundingClientRect(); return [b.x, b.y, b.width, b.height]"
        )
        x, y, width, height = self.driver.execute_script(script, self.find(selector))
        hands = self.hands()
        hands.w3c_actions.pointer_action.move_to_location(x + width / 2, y + height * down)
        return hands

    def drag(self, name, rise):
        """Returns the bar's new value."""
        bar = f"[aria-label='{name}']"
        hands = self.point_at(bar).click_and_hold()
        hands.move_by_offset(0, -rise // 2).move_by_offset(0, -rise // 2).release().perform()
        return float(self.find(bar).get_attribute("aria-valuenow"))

    def faults(self):
        self.until("document.fonts.status === 'loaded' && !all('lcb-tex:not(.lcb-set)').length")
        return self.driver.execute_script(f"return ({FAULTS})()")


@pytest.fixture(scope="module", params=[webkit, firefox])
def window(request):
    with request.param() as driver:
        yield Window(driver)


@pytest.fixture
def server(tmp_path):
    with serve(tmp_path) as info:
        yield info


def page_through(window):
    talk = lecture()
    for at, _, step in states(talk):
        window.says(".lcb-clicker", f"{at + 1} of")
        window.until(f"all('.lcb-words p').length === {talk.words.value.count('<p>')}")
        formulas = (talk.board + talk.words.value).count("<lcb-tex")
        window.until(f"all('lcb-tex mjx-container').length === {formulas}")
        images = len(getattr(talk.panel, "canvases", ()))
        window.until(f"all('.lcb-scene img').filter(each => each.naturalWidth).length === {images}")
        if step is not None:
            window.says(".lcb-sentence", talk.panel.sentence.text)
        assert window.faults() == [], talk.screens[at].title
        window.press(Keys.PAGE_DOWN)


def test_the_lecture_has_no_symbol_over_another_and_takes_a_drag(window, server):
    window.driver.get(f"{server['url']}voila/render/lecture.ipynb?token={server['token']}")
    window.until("all('.lcb-clicker').length && !all('#lcb-loading').length")
    window.press(Keys.PAGE_DOWN)
    window.says(".lcb-sentence", "14 in all")
    demand = window.drag("Demand in period 2", 100)
    assert demand > 2
    window.says(".lcb-sentence", f"{12 + demand:g} in all")
    window.until("location.hash.includes('instance=')")
    window.driver.refresh()
    window.until("all('.lcb-ready').length && !all('#lcb-loading').length")
    window.says(".lcb-sentence", f"{12 + demand:g} in all")
    window.press("r")
    window.says(".lcb-sentence", "14 in all")
    window.press(Keys.PAGE_UP)
    page_through(window)


def test_the_tours_explorer_is_in_view_and_takes_a_drag_a_hover_and_keys(window, server):
    window.driver.get(f"{server['url']}?token={server['token']}")
    window.says("#jp-main-statusbar", "(ipykernel) | Idle")
    window.until("!all('#jupyterlab-splash').length")
    window.point_at(".jp-Cell h1").click().perform()
    for _ in range(2):
        window.hands().key_down(Keys.SHIFT).send_keys(Keys.ENTER).key_up(Keys.SHIFT).perform()
    window.says(".lcb-sentence", "LP = LP′ = 143")
    window.until("all('.lcb-sentence')[0].getBoundingClientRect().bottom < innerHeight - 24")

    window.point_at("[aria-label^='Interval [1, 12]']", down=0).perform()
    window.says(".lcb-tip", "Interval [1, 12]")
    weeks = lcb.example("twelve_weeks")
    demand = weeks.demand.tolist()
    demand[1] = window.drag("Demand in period 2", 40) + 1
    assert demand[1] > 4
    window.press(Keys.ARROW_UP)
    box = window.find(".lcb-holding-cost-h input")
    box.send_keys(Keys.END, Keys.BACKSPACE, "0,5", Keys.ENTER)
    cost = lcb.solve(weeks.replace(demand=demand, holding_cost=0.5)).cost
    window.says(".lcb-sentence", f"LP = LP′ = {cost:g}.")

    box.send_keys(Keys.END, "5")  # half typed
    window.hands().key_down(Keys.SHIFT).send_keys(Keys.ENTER).key_up(Keys.SHIFT).perform()
    cost = lcb.solve(weeks.replace(demand=demand, holding_cost=0.55)).cost
    window.says(".lcb-sentence", f"LP = LP′ = {cost:g}.")
    window.says(".jp-Cell.jp-mod-active", "What you see")


@pytest.mark.skipif(not SITE, reason="Set LCBKIT_SITE to what `start.py export` wrote.")
def test_the_site_has_no_symbol_over_another_and_takes_a_click(window):
    window.driver.get(Path(SITE, "04_from_lp_to_lp_prime.html").resolve().as_uri())
    window.find("mjx-container[display]")
    assert window.faults() == []
    arc = "[aria-label='Send 1 of the flow through [1, 3]']"
    scroll = "arguments[0].scrollIntoView({block: 'center', behavior: 'instant'})"
    window.driver.execute_script(scroll, window.find(arc))
    window.point_at(arc).click().perform()
    window.says(".lcb-sentence", "Only [1, 3] is on")
    window.driver.get(Path(SITE, "lecture.html").resolve().as_uri())
    page_through(window)
