"""Putting the course in a folder, and opening it in JupyterLab."""

import hashlib
import json
import os
import sys
from collections.abc import Sequence
from pathlib import Path

from .base.shipped import shipped
from .files.atomic import write_bytes

TOUR = "00_tour.ipynb"
RECORD = ".lcbkit-course.json"  # what was copied, to tell an old notebook from a changed one


def _digest(path: Path) -> str:
    return hashlib.sha256(path.read_bytes()).hexdigest()


def copy_course(folder: Path) -> list[str]:
    """Copy or update the notebooks. Returns those left alone because someone has changed them."""
    folder.mkdir(parents=True, exist_ok=True)
    try:
        copied = dict(json.loads((folder / RECORD).read_bytes()))
    except (OSError, ValueError, TypeError):
        copied = {}
    kept = []
    for source in sorted(shipped("notebooks").glob("*.ipynb")):
        target, latest = folder / source.name, _digest(source)
        present = _digest(target) if target.exists() else None
        if present not in (None, latest, copied.get(source.name)):
            kept.append(source.name)
            continue
        if present != latest:
            write_bytes(target, source.read_bytes())
        copied[source.name] = latest
    write_bytes(folder / RECORD, json.dumps(copied, indent=1).encode())
    return kept


def open_lab(tour: str, arguments: Sequence[str]) -> None:
    """Serve the current folder, opening on `tour`. JupyterLab's token and address are its own."""
    os.environ.setdefault("JUPYTER_PREFER_ENV_PATH", "1")  # this environment's kernel has the kit
    from jupyterlab.labapp import main

    if not any("default_url" in argument for argument in arguments):
        arguments = [f"--LabApp.default_url=/lab/tree/{tour}", *arguments]
    sys.argv[1:] = arguments  # JupyterLab reads them from there in places
    main(argv=list(arguments))


if __name__ == "__main__":
    open_lab(f"notebooks/{TOUR}", sys.argv[1:])
