"""A JupyterLab of our own on the loopback address, and a browser to drive it. Tests use it too."""

import json
import os
import shutil
import socket
import subprocess
import sys
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from playwright.sync_api import Browser, Page, expect, sync_playwright

NAMES = ("chromium", "chromium-browser", "google-chrome")
CHROMIUM = next(filter(None, map(shutil.which, NAMES)), None)
QUIET = ("background-networking", "component-update", "quic", "sync")
INSTALLED = os.environ.get("LCBKIT_COMMAND")  # an installed wheel's `lcbkit`, to try in our place
KIT = (INSTALLED,) if INSTALLED else (sys.executable, "-m", "lcbkit")


@contextmanager
def chromium() -> Iterator[Browser]:
    expect.set_options(timeout=90_000)
    with sync_playwright() as playwright:
        options = ["--no-first-run", *(f"--disable-{name}" for name in QUIET)]
        yield playwright.chromium.launch(executable_path=CHROMIUM, args=options)


def _listens(port: int) -> bool:
    with socket.socket() as client:
        return not client.connect_ex(("127.0.0.1", port))


@contextmanager
def serve(
    folder: Path, command: Sequence[str] = (*KIT, "lab"), variables: dict[str, str] | None = None
) -> Iterator[dict[str, Any]]:
    """Run the command with none of the user's settings. Yields what the server says of itself."""
    own = {f"JUPYTER_{kind}_DIR": str(folder / kind) for kind in ("CONFIG", "DATA", "RUNTIME")}
    own |= variables or {}
    with socket.create_server(("127.0.0.1", 0)) as free:  # two servers would race for 8888
        options = ["--no-browser", f"--port={(port := free.getsockname()[1])}"]
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        options.append("--allow-root")
    with (folder / "log").open("w") as log:
        server = subprocess.Popen(
            [*command, *options], cwd=folder, env=os.environ | own, stdout=log, stderr=log
        )
    try:
        deadline = time.monotonic() + 600  # it may have to install first
        while not _listens(port):
            said = (folder / "log").read_text(errors="replace")
            assert server.poll() is None and time.monotonic() < deadline, said
            time.sleep(0.2)
        yield json.loads(next((folder / "RUNTIME").glob("jpserver-*.json")).read_text())
    finally:
        server.terminate()
        with suppress(subprocess.TimeoutExpired):  # now and then, Jupyter hangs as it ends a kernel
            server.wait(15)
        server.kill()
        server.wait()


def open_cells(page: Page, server: dict[str, Any], *cells: str) -> None:
    """Open a new notebook of these cells, and select the first."""
    from nbformat import v4, write

    name, kernel = f"{time.time_ns()}.ipynb", {"name": "python3", "display_name": "Python 3"}
    notebook = v4.new_notebook(cells=[*map(v4.new_code_cell, cells)])
    notebook.metadata.kernelspec = kernel
    write(notebook, Path(server["root_dir"], name))
    page.goto(f"{server['url']}lab/tree/{name}?reset&token={server['token']}")
    expect(page.locator("#jp-main-statusbar")).to_contain_text("(ipykernel) | Idle")
    page.locator(".jp-InputPrompt").first.click()


def run_cells(page: Page, server: dict[str, Any], *cells: str) -> None:
    open_cells(page, server, *cells)
    for _ in cells:
        page.keyboard.press("Shift+Enter")
