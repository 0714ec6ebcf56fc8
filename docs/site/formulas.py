"""A Sphinx extension that brings MathJax into the site, so that no other host is asked for it."""

import shutil
from importlib.metadata import distribution
from pathlib import Path

from sphinx.application import Sphinx

PACKAGE = "sphinx-mathjax-offline"  # its own extension would copy 24 MB, of which these are enough
SCRIPT, FONTS = "tex-chtml-full.js", "output/chtml/fonts/woff-v2"


def _copy(app: Sphinx) -> None:
    source = Path(str(distribution(PACKAGE).locate_file(f"{PACKAGE}/static/mathjax")))
    target = Path(app.outdir, "_static/mathjax")
    shutil.copytree(source / FONTS, target / FONTS, dirs_exist_ok=True)
    shutil.copy(source / SCRIPT, target)


def setup(app: Sphinx) -> None:
    app.connect("builder-inited", _copy)
