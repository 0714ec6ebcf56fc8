"""Ways to run a cell that `page.js` knows by JupyterLab's own markup."""

import re

import pytest
from hands import drag, menu, wait_in_view
from playwright.sync_api import expect


def test_the_run_button_brings_an_explorer_into_view(run):
    page = run("lcb.explore(bakery)")
    expect(page.locator(".lcb-panel")).to_contain_text("LP = LP′ = 28")
    second = page.locator(".jp-Cell").nth(1)
    second.locator(".cm-content").fill("\n" * 20 + "remainders(bakery)")
    page.get_by_role("button", name="Run this cell and advance").click()
    wait_in_view(second.locator(".lcb-panel"))


def test_shift_enter_runs_several_selected_cells_though_an_explorer_was_touched(run):
    page = run("lcb.explore(bakery)", "print('second')")
    first, second = map(page.locator(".jp-Cell").nth, range(2))
    expect(second).to_contain_text("[2]:")
    drag(first.locator(".lcb-bar").first, 40)
    second.locator(".jp-InputPrompt").click()
    page.keyboard.press("Shift+ArrowUp")
    page.keyboard.press("Shift+Enter")
    expect(first).to_contain_text("[3]:")
    expect(second).to_contain_text("[4]:")


@pytest.mark.parametrize("way", ["toolbar", "menu"])
def test_run_keeps_a_touched_explorer_as_shift_enter_does(run, way):
    page = run("lcb.explore(bakery)", "print('second')")
    first, second = map(page.locator(".jp-Cell").nth, range(2))
    expect(second).to_contain_text("[2]:")
    drag(first.locator(".lcb-bar").first, 40)
    expect(first).not_to_contain_text("Optimal cost 28")
    if way == "menu":
        menu(page, "Run", "Run Selected Cell")
    else:
        page.get_by_role("button", name="Run this cell and advance").click()
    expect(second).to_have_class(re.compile("jp-mod-active"))
    page.keyboard.press("Shift+Enter")
    expect(second).to_contain_text("[3]:")
    expect(first).not_to_contain_text("Optimal cost 28")
