"""A JupyterLab of our own on the loopback address, and a browser to drive it."""

import json
import os
import subprocess
import sys
import time
from contextlib import contextmanager

from playwright.sync_api import expect

QUIET = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-quic",
    "--disable-sync",
    "--no-first-run",
]
SETTINGS = {
    "apputils-extension/notification": {"fetchNews": "false", "checkForUpdates": False},
    "notebook-extension/tracker": {"windowingMode": "none"},  # so that every cell is in the page
}


@contextmanager
def serve(folder, command=None):
    """Run `lcbkit lab` with none of the user's settings. Yields what the server says of itself."""
    for name, values in SETTINGS.items():
        path = folder / "CONFIG/lab/user-settings/@jupyterlab" / f"{name}.jupyterlab-settings"
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(json.dumps(values))
    own = {f"JUPYTER_{kind}_DIR": str(folder / kind) for kind in ("CONFIG", "DATA", "RUNTIME")}
    command = command or [sys.executable, "-m", "lcbkit", "lab", str(folder / "course")]
    options = ["--no-browser", "--LabApp.extension_manager=readonly"]
    options += ["--allow-root"] * (hasattr(os, "geteuid") and os.geteuid() == 0)
    with (folder / "log").open("w") as log:
        server = subprocess.Popen(
            command + options, cwd=folder, env=os.environ | own, stdout=log, stderr=log
        )
    try:
        deadline = time.monotonic() + 120
        while "is running at" not in (said := (folder / "log").read_text(errors="replace")):
            assert server.poll() is None and time.monotonic() < deadline, said
            time.sleep(0.2)
        yield json.loads(next((folder / "RUNTIME").glob("jpserver-*.json")).read_text())
    finally:
        server.terminate()
        server.wait(60)


def run_all(page):
    """Choose Run All Cells, and wait until the last has run without an error."""
    expect(page.locator("#jp-main-statusbar")).to_contain_text("(ipykernel) | Idle")
    # The saved outputs look like new ones, so they go first.
    for menu, item in (("Edit", "Clear Outputs of All Cells"), ("Run", "Run All Cells")):
        page.locator(".lm-MenuBar").get_by_text(menu, exact=True).click()
        page.locator(".lm-Menu").get_by_text(item, exact=True).click()
    last = page.locator(".jp-CodeCell").last
    expect(last.locator(".jp-OutputArea")).to_contain_text("Replace the three dots")
    expect(page.locator("[data-mime-type='application/vnd.jupyter.error']")).to_have_count(0)
