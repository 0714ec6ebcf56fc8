"""Upkeep of the notebooks: refresh their saved outputs, or export them as HTML."""

import argparse
import re
import subprocess
from pathlib import Path

import nbformat
from nbclient import NotebookClient
from nbconvert import HTMLExporter
from nbformat import NotebookNode

from ..base.shipped import shipped
from ..files.atomic import write_bytes

WIDGET = "application/vnd.jupyter.widget-view+json"


def notebooks() -> list[Path]:
    return sorted(shipped("notebooks").glob("[0-9]*.ipynb"))


def execute(notebook: NotebookNode) -> NotebookNode:
    """Run every cell in a new kernel, and keep of each widget only its picture."""
    client = NotebookClient(notebook, timeout=120, record_timing=False, store_widget_state=False)
    client.execute(stderr=subprocess.DEVNULL)  # the kernel's log; a cell's error still raises
    notebook.metadata = {
        "kernelspec": notebook.metadata.kernelspec,
        "language_info": {"name": "python"},
    }
    for cell in notebook.cells:
        for output in cell.get("outputs", []):
            output.get("data", {}).pop(WIDGET, None)
            if output.get("name") == "stderr":  # a warning's place is a path on this computer
                output.text = re.sub(r"(?m)^.*\.py:\d+: (.*\n)(  .*\n)?", r"\1", output.text)
    return notebook


def refresh(path: Path) -> None:
    notebook = execute(nbformat.read(path, as_version=4))
    write_bytes(path, (nbformat.writes(notebook) + "\n").encode())


def export(path: Path, folder: Path) -> None:
    """One page from the saved outputs, linked to the other pages."""
    exporter = HTMLExporter(exclude_input_prompt=True, exclude_output_prompt=True)
    html, _ = exporter.from_filename(str(path))
    html = re.sub(r'href="(\d\d_\w+)\.ipynb', r'href="\1.html', html)
    folder.mkdir(parents=True, exist_ok=True)
    write_bytes(folder / f"{path.stem}.html", html.encode())


def main() -> None:
    parser = argparse.ArgumentParser(prog="python start.py", description=__doc__)
    commands = parser.add_subparsers(dest="command", required=True)
    commands.add_parser("refresh").add_argument("paths", nargs="*", type=Path)
    commands.add_parser("export").add_argument("folder", nargs="?", type=Path, default="build/html")
    options = parser.parse_args()
    for path in getattr(options, "paths", None) or notebooks():
        if options.command == "refresh":
            refresh(path)
            print(f"Refreshed {path.name}", flush=True)
        else:
            export(path, options.folder)
            print(f"Wrote {options.folder / path.stem}.html", flush=True)
