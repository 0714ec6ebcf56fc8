"""Trusting the notebooks that we ship. An untrusted one loses its explorers at a reload."""

import hashlib
import json
import sqlite3
from contextlib import closing, suppress
from pathlib import Path
from typing import Any

from ...base.shipped import shipped

DIGESTS = shipped("data") / "outputs.sha256"  # `refresh` writes it


def digest(notebook: Any) -> str:
    """Of its outputs, which are all that trust lets into the page."""
    outputs = [cell.outputs for cell in notebook.cells if cell.get("outputs")]
    return hashlib.sha256(json.dumps(outputs, sort_keys=True).encode()).hexdigest()


def trust_course(folder: Path) -> None:
    """Sign, as `jupyter trust` does, each notebook of the course whose outputs are all ours."""
    import nbformat
    from nbformat.sign import NotebookNotary

    with suppress(OSError):  # an older nbformat does not make this folder
        Path(NotebookNotary(db_file=":memory:").data_dir).mkdir(0o700, parents=True)
    for line in DIGESTS.read_text(encoding="utf-8").splitlines():
        ours, name = line.split(maxsplit=1)
        # The file may be missing or damaged, or the signatures write-protected.
        with suppress(OSError, ValueError, AttributeError, sqlite3.Error, nbformat.ValidationError):
            if digest(notebook := nbformat.read(folder / name, as_version=4)) == ours:
                with closing((notary := NotebookNotary()).store):
                    notary.sign(notebook)
