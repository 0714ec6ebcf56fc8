"""What a user does in the browser, as real mouse and touch events."""

import re

import nbformat
from playwright.sync_api import expect

# A saved prompt has the same number as the new one, so wait for the star between them.
RAN = """cell => { cell.ran = new Promise(done => {
    const look = () => cell.querySelector(".jp-InputPrompt").textContent === "[*]:" && done();
    new MutationObserver(look).observe(cell, {subtree: true, childList: true, characterData: true});
}); }"""
IN_VIEW = """part => {
    const own = part.getBoundingClientRect();
    const room = part.closest(".jp-WindowedPanel-outer").getBoundingClientRect();
    const drawn = [...part.querySelectorAll("img")].some(image => image.naturalWidth);
    return drawn && own.top >= room.top && own.bottom <= room.bottom && own.right <= room.right;
}"""


def open_lesson(page, server, name):
    """Open it with its saved outputs, and click its title."""
    page.goto(f"{server['url']}lab/tree/{name}?reset&token={server['token']}")
    expect(page.locator("#jp-main-statusbar")).to_contain_text("(ipykernel) | Idle")
    page.locator(".jp-Cell h1").click(position={"x": 5, "y": 5})


def walk(page, path):
    """Shift+Enter through the open lesson. Yields each cell, and its element, once it has run."""
    cells, ran = nbformat.read(path, 4).cells, 0
    for k, cell in enumerate(cells):
        element = page.locator(".jp-Notebook .jp-Cell").nth(k)
        if "jp-mod-active" not in element.get_attribute("class"):  # a touch has moved the focus
            page.keyboard.press("Shift+Enter")
        expect(element).to_have_class(re.compile("jp-mod-active"))
        if cell.cell_type == "code":
            element.evaluate(RAN)
        page.keyboard.press("Shift+Enter")
        if cell.cell_type == "code":
            ran += 1
            element.evaluate("cell => cell.ran")
            expect(element.locator(".jp-InputPrompt")).to_have_text(f"[{ran}]:")
        yield cell, element


def menu(page, *path):
    page.locator(".lm-MenuBar").get_by_text(path[0], exact=True).click()
    page.locator(".lm-Menu").get_by_text(re.compile(f"^{path[1]}…?$")).click()


def follow_remedy(part, words):
    """Do just what the words of a notice, or of a saved picture, say."""
    path = re.search(r"click it and choose (\w+) ▸ ([\w ]+)\.", words).groups()
    page = part.page
    part.click()
    has_kernel = "No Kernel" not in page.locator("#jp-main-statusbar").text_content()
    menu(page, *path)
    if has_kernel:  # JupyterLab asks whether to restart it
        page.locator(".jp-Dialog .jp-mod-accept").click()


def wait_in_view(part):
    """Until all of it is inside the notebook's window."""
    part.page.wait_for_function(IN_VIEW, arg=part.element_handle(), timeout=20_000)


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
