"""Building the site with Sphinx, and putting it in a folder or a zip file."""

import os
import re
import shutil
import sys
from concurrent.futures import ThreadPoolExecutor
from io import StringIO
from pathlib import Path
from tempfile import TemporaryDirectory

from sphinx.application import Sphinx
from sphinx.util.docutils import docutils_namespace

from lcbkit.base.atomic import write_bytes
from lcbkit.base.shipped import shipped

from .pages import Pages
from .recording import FRAMES
from .upkeep import notebooks

HERE = Path(__file__).parent
EXPLORERS = HERE.parents[1] / "lcbkit/explorers"
TEACHING = HERE.parents[1] / "lcbkit/extras/teaching"
STYLES = (EXPLORERS / "picture.css", TEACHING / "stage.css", HERE / "site.css")
MODULES = (
    EXPLORERS / "picture.js",
    TEACHING / "tex.js",
    TEACHING / "fit.js",
    TEACHING / "clicker.js",
    HERE / "replay.js",
    HERE / "answers.js",
    HERE / "page.js",
)


def _static(folder: Path) -> None:
    """The modules become one plain script, since a page on disk can import none."""
    for path in STYLES:
        shutil.copy(path, folder)
    code = "\n".join(path.read_text(encoding="utf-8") for path in MODULES)
    code = re.sub(r"(?m)^(import .*|export default .*|export )", "", code)
    (folder / "replay.js").write_text(f'(() => {{\n"use strict";\n{code}}})();\n', encoding="utf-8")


def _make(work: Path) -> str:
    """Build the site in work/site, and return the warnings."""
    source, site, static = (work / name for name in ("source", "site", "static"))
    for folder in (source, static):
        folder.mkdir()
    pages = Pages(shipped("docs").parent, source)
    pages.docs()
    _static(static)

    def record(path: Path) -> None:
        pages.notebook(path, site)
        print(f"Recorded {path.name}", flush=True)

    with ThreadPoolExecutor(min(os.cpu_count() or 1, 4)) as pool:  # each waits for a kernel
        front_page = pool.submit(pages.front_page, site)
        list(pool.map(record, [shipped("notebooks") / "lecture.ipynb", *notebooks()]))
        front_page.result()
    settings, warnings = {"html_static_path": [str(static)]}, StringIO()
    with docutils_namespace():
        trees = work / "trees"
        Sphinx(source, HERE, site, trees, "html", settings, status=None, warning=warnings).build()
    return "".join(pages.warnings) + warnings.getvalue()


def build(target: Path, strict: bool = False) -> None:
    """Of a folder's files, only the site's own are replaced. With `strict`, a warning stops it."""
    zipped = target.suffix == ".zip"
    (target.parent if zipped else target).mkdir(parents=True, exist_ok=True)  # fail before the wait
    with TemporaryDirectory() as folder:
        work = Path(folder)
        warnings = _make(work)
        sys.stderr.write(warnings)
        if warnings and strict:
            raise SystemExit("Nothing was written, because of the warnings above.")
        if zipped:
            made = shutil.make_archive(str(work / "site"), "zip", work / "site")
            return write_bytes(target, Path(made).read_bytes())
        for old in (target / FRAMES).glob("[0-9a-f]" * 16 + ".*"):
            old.unlink()
        shutil.copytree(work / "site", target, dirs_exist_ok=True)
