"""The desk in a real JupyterLab."""

import pytest
from playwright.sync_api import expect
from tables import STACKED, YEARS

pytestmark = pytest.mark.slow


def test_a_large_upload_becomes_orders_to_download(run, tmp_path):
    page, file = run("own_data()"), tmp_path / "orders.csv"

    def upload():
        with page.expect_file_chooser() as chooser:
            page.get_by_text("Upload a file").click()
        chooser.value.set_files(file)

    days = zip(["Fri", "Sat", "Sun", "Mon", "Tue"], [5, 2, 2, 4, 1], [1, 7, 3, 1, 1], strict=True)
    rows = [f"{day};{trays};{price}" for day, trays, price in days]
    file.write_text("\n".join(["day;trays;price", *rows]) + (" " * 999 + "\n") * 12_000)
    upload()  # past the 10 MiB that one message can hold
    page.get_by_label("demand", exact=True).select_option("trays")
    desk = page.locator(".lcb-desk")
    expect(desk).to_contain_text("Read trays by day: 5 periods")
    for box, number in (("Batch size", "4"), ("Batch cost", "6")):
        page.get_by_label(box, exact=True).fill(number)
        page.keyboard.press("Enter")
    expect(desk).to_contain_text("Optimal cost 28:")
    with page.expect_download() as download:
        desk.get_by_text("orders.csv").last.click()
    assert download.value.path().read_text().splitlines()[1] == "Fri,Fri,7,2"
    file.write_bytes(b"1\n" * 12_500_001)
    upload()
    expect(desk).to_contain_text("past the limit of 25 MB")
    expect(desk.locator("img")).to_be_hidden()


def test_a_download_goes_only_to_the_tab_that_asked(run, browser, server):
    first = run("desk = own_data(); desk")
    expect(first.locator(".lcb-desk")).to_contain_text("Optimal cost")
    second = browser.new_page()
    address = first.url.split("/lab/")[0], first.url.split("/tree/")[1], server["token"]
    second.goto("{}/lab/workspaces/second/tree/{}?token={}".format(*address))
    expect(second.locator("#jp-main-statusbar")).to_contain_text("(ipykernel) | Idle")
    second.locator(".cm-content").first.fill("desk")
    second.keyboard.press("Shift+Enter")
    got = []
    for name, tab in (("first", first), ("second", second)):
        tab.on("download", lambda file, name=name: got.append((name, file.suggested_filename)))

    for tab, file in ((second, "orders.csv"), (first, "plan.csv")):
        with tab.expect_download():
            tab.get_by_role("button", name=file).click()
    with first.expect_download():  # by now, whatever else this tab was sent has come
        first.get_by_role("button", name="plan.xlsx").click()
    second.close()
    assert got == [("second", "orders.csv"), ("first", "plan.csv"), ("first", "plan.xlsx")]
    first.locator(".cm-content").last.fill("desk.download('instance.json')")
    with first.expect_download():
        first.keyboard.press("Shift+Enter")


def test_any_layout_is_planned_by_pointing_at_its_cells(run, tmp_path):
    page, file = run("own_data()"), tmp_path / "demand.csv"
    desk = page.locator(".lcb-desk")

    def upload(content):
        file.write_bytes(content)
        with page.expect_file_chooser() as chooser:
            page.get_by_text("Upload a file").click()
        chooser.value.set_files(file)
        expect(desk).to_contain_text("Several rows could be the demand")

    def drag(keyword, first, last):
        page.get_by_label("What the cells hold").select_option(keyword)
        desk.locator(f"[data-cell={first}]").drag_to(desk.locator(f"[data-cell={last}]"))
        expect(desk.locator(f"[data-cell={last}]:is(.demand, .read)")).to_be_visible()

    upload(STACKED)
    drag("demand", "B6", "F6")
    drag("period", "B5", "F5")
    drag("receipts", "B7", "F7")
    expect(desk).to_contain_text("Read B6:F6 by B5:F5: 5 periods, 21 to 25, 470 in all; receipts")
    expect(desk.locator("td.demand")).to_have_text(["80", "110", "60", "124", "96"])

    upload(YEARS)
    drag("demand", "B2", "M3")
    expect(desk).to_contain_text("24 periods")
    desk.locator("[data-cell=A1]").click()
    for key in ("ArrowDown", "ArrowRight", "Shift+ArrowDown", "Shift+ArrowRight", "Enter"):
        page.keyboard.press(key)
    expect(desk).to_contain_text("Read B2:C3 in the order given: 4 periods, 1 to 4, 122 in all")
    expect(page.get_by_label("periods across")).to_be_visible()


def test_seven_numbers_outlast_a_bad_file_and_a_pick_far_down_a_long_one(run):
    page = run("own_data()")
    desk = page.locator(".lcb-desk")
    seven = {"Batch size": "400", "Batch cost": "70", "Holding cost": "2", "Unit cost": "3"}
    seven |= {"Opening stock": "90", "Safety stock": "5", "Lead time": "1"}

    def paste(text):
        desk.locator("textarea").fill(text)
        desk.get_by_text("Use pasted").click()

    for name, number in seven.items():
        page.get_by_label(name, exact=True).fill(number)
        page.keyboard.press("Enter")
    paste("no numbers")
    expect(desk).to_contain_text("The file holds no numbers")
    paste("\n".join(["Week,Sold", *(f"W{row - 1},{row}" for row in range(2, 111))]))
    expect(desk).to_contain_text("109 periods")
    desk.locator(".lcb-cells").hover()
    page.mouse.wheel(0, 19 * 57)
    desk.locator("[data-cell=B60]").hover()
    page.mouse.down()
    desk.locator("[data-cell=B72]").hover()
    page.mouse.up()
    expect(desk).to_contain_text("Read B60:B72 in the order given: 13 periods, 1 to 13, 858 in all")
    page.get_by_label("Period cells").fill("=A60:A72")
    page.keyboard.press("Enter")
    expect(desk).to_contain_text("W59 to W71")
    for name, number in seven.items():
        expect(page.get_by_label(name, exact=True)).to_have_value(number)


def test_far_down_a_wide_sheet_the_names_stay_and_a_held_drag_scrolls_on(run):
    page = run("own_data()")
    desk, cells = page.locator(".lcb-desk"), page.locator(".lcb-cells")
    lines = [",".join([f"Part {k}", *["7"] * 80]) for k in range(1, 200)]
    head = ",".join(["Item", *(f"W{t}" for t in range(1, 81))])
    desk.locator("textarea").fill("\n".join([head, *lines]))
    desk.get_by_text("Use pasted").click()
    cells.hover()
    page.mouse.wheel(900, 19 * 98)
    expect(cells.locator("thead").get_by_text("W20", exact=True)).to_be_in_viewport()
    expect(cells.locator("th").get_by_text("Part 100", exact=True)).to_be_in_viewport()
    cells.locator("[data-cell=U101]").hover()
    page.mouse.down()
    edge, row = cells.bounding_box(), cells.locator("[data-cell=U101]").bounding_box()
    page.mouse.move(edge["x"] + edge["width"] + 60, row["y"] + 9)
    expect(desk.locator(".lcb-ranges b")).to_have_text("U101:CC101", timeout=20_000)
    page.mouse.up()
    expect(desk).to_contain_text("Read U101:CC101")
