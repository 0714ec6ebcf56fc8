"""What a user does in the browser, as real mouse and touch events."""

from playwright.sync_api import expect


def run_all(page, server, name):
    """Open a lesson, choose Run All Cells, and wait until the last has run without an error."""
    page.goto(f"{server['url']}lab/tree/{name}?reset&token={server['token']}")
    expect(page.locator("#jp-main-statusbar")).to_contain_text("(ipykernel) | Idle")
    # The saved outputs look like new ones, so they go first.
    for menu, item in (("Edit", "Clear Outputs of All Cells"), ("Run", "Run All Cells")):
        page.locator(".lm-MenuBar").get_by_text(menu, exact=True).click()
        page.locator(".lm-Menu").get_by_text(item, exact=True).click()
    last = page.locator(".jp-CodeCell").last
    expect(last.locator(".jp-OutputArea")).to_contain_text("Replace the three dots")
    expect(page.locator("[data-mime-type='application/vnd.jupyter.error']")).to_have_count(0)


def middle(spot):
    spot.scroll_into_view_if_needed()
    box = spot.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def apex(arc):
    arc.scroll_into_view_if_needed()
    return arc.evaluate("""path => {
        const {x, y} = path.getPointAtLength(path.getTotalLength() / 2)
            .matrixTransform(path.getScreenCTM());
        return [x, y];
    }""")


def drag(bar, rise, release=True):
    mouse, (x, y) = bar.page.mouse, middle(bar)
    mouse.move(x, y)
    mouse.down()
    mouse.move(x, y - rise, steps=5)
    if release:
        mouse.up()


def swipe(bar, rise):
    x, y = middle(bar)
    screen = bar.page.context.new_cdp_session(bar.page)
    for kind, share in (("Start", 0), ("Move", 0.5), ("Move", 1), ("End", None)):
        points = [] if share is None else [{"x": x, "y": y - rise * share}]
        screen.send("Input.dispatchTouchEvent", {"type": f"touch{kind}", "touchPoints": points})


def value(bar):
    return float(bar.get_attribute("aria-valuenow"))
