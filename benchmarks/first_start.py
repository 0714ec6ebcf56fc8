"""From a fresh clone to the first live explorer, with empty caches: by pip, and by uv."""

import os
import shutil
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory
from time import perf_counter

from start import ONLY_PIP, pip_settings

from .timing import Run

ROOT = Path(__file__).parents[1]


def _first_start(with_uv: bool) -> Run:
    from uv import find_uv_bin

    from .lab import chromium, expect, serve

    with TemporaryDirectory() as name, chromium() as browser:
        folder, page = Path(name), browser.new_page(viewport={"width": 1366, "height": 768})
        subprocess.check_call(["git", "clone", "--quiet", ROOT, folder / "clone"])
        path = [each for each in os.get_exec_path() if not shutil.which("uv", path=each)]
        empty = {v: str(folder / v) for v in ("PIP_CACHE_DIR", "UV_CACHE_DIR", "MPLCONFIGDIR")}
        if with_uv:  # start.py leaves the work to pip if that has settings other than an index
            empty |= {"PIP_CONFIG_FILE": os.devnull}
            empty |= {f"PIP_{name.upper().replace('-', '_')}": "" for name in ONLY_PIP}
            empty |= {"PIP_INDEX_URL": pip_settings().get("index-url", "")}
            (tools := folder / "tools").mkdir()
            shutil.copy(find_uv_bin(), tools)
            path.append(str(tools))
        command, start = (sys.executable, str(folder / "clone/start.py")), perf_counter()
        with serve(folder, command, empty | {"PATH": os.pathsep.join(path)}) as server:
            page.goto(f"{server['url']}?token={server['token']}")
            expect(page.locator("#jp-main-statusbar")).to_contain_text("(ipykernel) | Idle")
            page.locator(".jp-Cell h1").click()
            for _ in range(2):
                page.keyboard.press("Shift+Enter")
            expect(page.locator(".lcb-sentence")).to_contain_text("LP = LP′ = 143")
            return Run(perf_counter() - start, 0)


def pip_against_uv(_seed: int) -> tuple[Run, ...]:
    return _first_start(with_uv=False), _first_start(with_uv=True)
