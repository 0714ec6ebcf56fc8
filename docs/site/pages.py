"""The site's sources: the notebooks as they run, the docs, and a page of docstrings."""

import inspect
import pkgutil
import re
import shutil
from pathlib import Path

import nbformat
from nbformat import NotebookNode, v4

from lcbkit.extras.teaching.exercises import keys

from .answers import form
from .upkeep import execute

INDEX = Path(__file__).with_name("index.md")
RENAMED = {"README.md": "kit.md", "data/README.md": "examples.md", "lcbkit/paper.py": "models.md"}
RETURNED = {  # classes that have no public name, by the topic whose functions return them
    "Files": ["extras.spreadsheets.account.Account", "extras.spreadsheets.reading.Items"],
    "Formulations": [
        *(f"formulations.model.{name}" for name in ("Model", "ExtendedModel")),
        *(f"formulations.block_model.{name}" for name in ("BlockModel", "BlockVariables")),
        *("formulations.intervals.Block", "formulations.sizes.Size", "formulations.network.Arcs"),
    ],
    "Theorem 1": ["extras.theory.certificate.Certificate", "extras.theory.maps.Split"],
    "Cuts and facets": ["extras.theory.inequality.Inequality"],
    "Explorers": ["extras.spreadsheets.desk.own_data.OwnData"],
}
TOPIC = re.compile(r"(?m)^\| ([^|]+) \| `lcb(\.\w+)?` \| (.+) \|$")
KERNEL = {"name": "python3", "display_name": "Python 3", "language": "python"}
OUTPUT_ONLY = {"tags": ["remove-input"]}
CODING = '<p class="lcb-lacks">Running your code needs <a href="kit.html">the live kit</a>.</p>'


class Pages:
    """Writes into `source`, side by side, what is in several folders under `root`."""

    def __init__(self, root: Path, source: Path) -> None:
        self.root, self.source = root.resolve(), source
        self.warnings: list[str] = []

    def _name(self, path: Path) -> str:
        return RENAMED.get(path.resolve().relative_to(self.root).as_posix(), path.name)

    def _relink(self, text: str, folder: Path) -> str:
        def flat(link: re.Match[str]) -> str:
            path = (folder / link[0]).resolve()
            if not (path.is_file() and path.is_relative_to(self.root)):
                return link[0]  # Sphinx reports it
            if not (name := self._name(path)).endswith((".md", ".ipynb")):
                shutil.copyfile(path, self.source / name)
            return name

        return re.sub(r"(?<=\]\()[^)#:\s]+(?=[)#])", flat, text)

    def _write(self, name: str, text: str) -> None:
        (self.source / name).write_text(text, encoding="utf-8")

    def docs(self) -> None:
        index = INDEX.read_text(encoding="utf-8")
        names = re.findall(r"(?m)^[\w-]+$", index)  # so that a user's own notes stay out
        paths = [self.root / "docs" / f"{name}.md" for name in names]
        for path in (self.root / "README.md", self.root / "data/README.md", *paths):
            if path.exists():
                text = self._relink(path.read_text(encoding="utf-8"), path.parent)
                self._write(
                    self._name(path), self._names(text) if path.stem == "reference" else text
                )
        code = (self.root / "lcbkit/paper.py").read_text(encoding="utf-8")
        self._write("models.md", f"# The paper's models in cvxpy\n\n```python\n{code}```\n")

    def _names(self, reference: str) -> str:
        """Write the docstrings of the reference's names to a page, and link each name there."""
        lines = ["# Functions and classes", "```{eval-rst}"]

        def topic(row: re.Match[str]) -> str:
            module = f"lcbkit{row[2] or ''}"
            public = [f"{module}.{name}" for name in re.findall(r"\w+", row[3])]
            lines.append(f"{row[1]}\n{'-' * len(row[1])}")
            for name in (*public, *(f"lcbkit.{name}" for name in RETURNED.get(row[1], ()))):
                kind = "class" if inspect.isclass(pkgutil.resolve_name(name)) else "function"
                lines.append(f".. auto{kind}:: {name}")
            return row[0].replace(row[3], ", ".join(f"{{py:obj}}`~{name}`" for name in public))

        reference = TOPIC.sub(topic, reference)
        self._write("names.md", "\n\n".join([*lines, "```"]))
        return reference

    def front_page(self, site: Path) -> None:
        """index.md, with the explorer under its title."""
        title, _, text = INDEX.read_text(encoding="utf-8").partition("\n")
        explorer = v4.new_code_cell("import lcbkit\nlcbkit.explore()", metadata=OUTPUT_ONLY)
        cells = [v4.new_markdown_cell(title), explorer, v4.new_markdown_cell(text)]
        notebook = v4.new_notebook(cells=cells, metadata={"kernelspec": KERNEL})
        self._record(notebook, "index.ipynb", site)
        self._write("index.ipynb", nbformat.writes(notebook))

    def _record(self, notebook: NotebookNode, name: str, site: Path) -> None:
        """Run it, with its explorers recorded into the site."""
        setup = (
            f"import sys; sys.path.insert(0, {str(INDEX.parents[2])!r})\n"
            f"from {__package__}.outputs import install; install({str(site)!r})"
        )
        notebook.cells.insert(0, v4.new_code_cell(setup))
        for cell in execute(notebook, seconds=1800, allow_errors=True).cells:
            for output in cell.get("outputs", ()):
                if output.output_type == "error":
                    fault = f"{output.ename}: {output.evalue}"
                    raise SystemExit(f"{name} fails with {fault}, in:\n{cell.source}")
                if "slip" in output.get("metadata", ()):
                    self.warnings.append(f"WARNING: {name}: {output.data['text/plain']}\n")
                    cell.outputs = [other for other in cell.outputs if other is not output]
        del notebook.cells[0]
        notebook.metadata.language_info.pygments_lexer = "python3"

    def notebook(self, path: Path, site: Path) -> None:
        notebook = nbformat.read(path, as_version=4)
        if path.stem == "lecture":
            notebook.cells = _as_a_lecture(notebook.cells, path.parent)
        self._record(notebook, path.name, site)
        cells = notebook.cells
        if path.stem == "lecture":
            cells[-1].metadata.update(OUTPUT_ONLY)
            cells = [v4.new_markdown_cell("# The lecture"), cells[-1]]
        for cell in cells:
            if cell.cell_type == "markdown":
                cell.source = self._relink(_for_readers(cell.source), path.parent)
        notebook.cells = [part for cell in cells for part in _exercise(cell)]
        self._write(path.name, nbformat.writes(notebook))


def _as_a_lecture(cells: list[NotebookNode], folder: Path) -> list[NotebookNode]:
    """It runs in its own folder, beside its images. The bare name that shows it comes last."""
    code = [cell for cell in cells if cell.cell_type == "code" and cell.source.strip()]
    code.sort(key=lambda cell: cell.source.strip().isidentifier())
    return [v4.new_code_cell(f"import os; os.chdir({str(folder)!r})"), *code]


def _for_readers(text: str) -> str:
    """Without what only applies to running cells."""
    text = text.replace("Go cell by cell, with **Shift+Enter**, and answer", "Answer")
    return re.sub(r"Click this text, .*|Replace the dots with your answer.*", "", text)


def _exercise(cell: NotebookNode) -> list[NotebookNode]:
    """A cell that asks for numbers becomes a form, with the replies that `check` gives."""
    asked = cell.cell_type == "code" and re.search(r'lcb\.check\("([\d.]+)"', cell.source)
    if not asked:
        return [cell]
    if "answer" not in (key := keys()[name := asked[1]]) or "needs_code" in key:
        cell.outputs = []
        return [cell, v4.new_markdown_cell(CODING)]
    return [v4.new_markdown_cell(form(name))]
