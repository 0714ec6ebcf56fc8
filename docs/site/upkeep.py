"""Upkeep of the notebooks: refresh their saved outputs, or export them as a site."""

import argparse
import os
import re
import subprocess
from html import escape
from importlib.util import find_spec
from pathlib import Path

import nbformat
from nbclient import NotebookClient
from nbconvert import HTMLExporter
from nbformat import NotebookNode

from lcbkit.base.atomic import write_bytes
from lcbkit.base.shipped import shipped
from lcbkit.extras.cli.trust import DIGESTS, digest

WIDGET = "application/vnd.jupyter.widget-view+json"
BANNER = "A saved picture. It becomes interactive when you reach it with Shift+Enter from the top."
FOLDED = "The result. Make your prediction before you open it."


def notebooks() -> list[Path]:
    return sorted(shipped("notebooks").glob("[0-9]*.ipynb"))


def execute(notebook: NotebookNode, seconds: int = 120, allow_errors: bool = False) -> NotebookNode:
    """Run every cell in a new kernel, and keep of each widget only its picture."""
    client = NotebookClient(
        notebook, timeout=seconds, record_timing=False, store_widget_state=False
    )
    client.allow_errors = allow_errors
    variables = os.environ | {"LCBKIT_BANNER": BANNER}
    client.execute(env=variables, stderr=subprocess.DEVNULL)  # the kernel's log, not a cell's error
    notebook.metadata = {
        "kernelspec": notebook.metadata.kernelspec,
        "language_info": {"name": "python"},
    }
    for cell in notebook.cells:
        if cell.cell_type != "code":
            continue
        cell.outputs = [*filter(_is_worth_saving, cell.outputs)]
        for output in cell.outputs:
            output.get("data", {}).pop(WIDGET, None)
            if output.get("name") == "stderr":  # a warning's place is a path on this computer
                output.text = re.sub(r"(?m)^.*\.py:\d+: (.*\n)(  .*\n)?", r"\1", output.text)
        if "answer" in cell.metadata.get("tags", ()):
            cell.outputs = [_folded(cell.outputs)]
    return notebook


def _is_worth_saving(output: NotebookNode) -> bool:
    """Not a line of progress, nor a stand-in: without its widget, an output is its own picture."""
    is_progress = output.get("text", "").startswith("\r")
    return not is_progress and "stand_in" not in output.get("metadata", ())


def _folded(outputs: list[NotebookNode]) -> NotebookNode:
    """Outputs that answer a Predict question, as one that has to be opened."""
    parts = []
    for output in outputs:
        if output.output_type == "error":
            return output
        data = output.get("data", {"text/plain": output.get("text")})
        parts.append(data.get("text/html") or f"<pre>{escape(data['text/plain'])}</pre>")
    html = f"<details><summary>{FOLDED}</summary>{''.join(parts)}</details>"
    return nbformat.v4.new_output("display_data", {"text/html": html, "text/plain": FOLDED})


def refresh(path: Path) -> None:
    notebook = execute(nbformat.read(path, as_version=4))
    write_bytes(path, (nbformat.writes(notebook) + "\n").encode())
    if path.resolve() in notebooks():  # its outputs were made here, so the kit may trust them
        lines = DIGESTS.read_text(encoding="utf-8").splitlines()
        digests = {name: own for own, name in (line.split(maxsplit=1) for line in lines)}
        digests[path.name] = digest(nbformat.read(path, as_version=4))
        write_bytes(DIGESTS, "".join(f"{digests[k]}  {k}\n" for k in sorted(digests)).encode())


def export(path: Path, folder: Path) -> None:
    """One plain page from the saved outputs, linked to the other pages."""
    exporter = HTMLExporter(exclude_input_prompt=True, exclude_output_prompt=True)
    html, _ = exporter.from_filename(str(path))
    html = re.sub(r'href="(\d\d_\w+)\.ipynb', r'href="\1.html', html)
    folder.mkdir(parents=True, exist_ok=True)
    write_bytes(folder / f"{path.stem}.html", html.encode())


def _export_all(folder: Path, strict: bool) -> None:
    in_a_clone = (shipped("docs") / "site/build.py").exists()
    if in_a_clone and all(map(find_spec, ("furo", "myst_nb"))):
        from .build import build

        print("Recording the explorers. This takes a few minutes.", flush=True)
        build(folder, strict)
        print(f"Wrote {folder.resolve()}. Its first page is index.html.")
        return
    needs = "The site needs a clone, and its extra: run `python start.py export` there."
    if strict:
        raise SystemExit(needs)
    for path in notebooks():
        export(path, folder)
    print(f"Wrote plain pages to {folder.resolve()}. {needs}")


def main() -> None:
    parser = argparse.ArgumentParser(prog="python start.py", description=__doc__)
    commands = parser.add_subparsers(dest="command", required=True)
    commands.add_parser("refresh").add_argument("paths", nargs="*", type=Path)
    site = commands.add_parser("export")
    site.add_argument("folder", nargs="?", type=Path, default="build/html", help="or a .zip file")
    site.add_argument("--strict", action="store_true", help="take a warning for an error")
    options = parser.parse_args()
    if options.command == "export":
        try:
            return _export_all(options.folder.expanduser(), options.strict)
        except OSError as error:
            raise SystemExit(f"Could not write {options.folder}: {error}") from None
    for path in options.paths or notebooks():
        refresh(path)
        print(f"Refreshed {path.name}", flush=True)


if __name__ == "__main__":
    main()
