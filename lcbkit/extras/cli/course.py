"""Putting the course in a folder: the notebooks, and all that their links lead to."""

import hashlib
import json
import posixpath
import re
from collections.abc import Callable
from pathlib import Path

from ...base.atomic import write_bytes
from ...base.shipped import shipped
from ...errors import InstanceError
from .trust import trust_course

RECORD = ".lcbkit-course.json"  # what was copied, to tell an old file from a changed one
LINK = re.compile(r"(?<=\]\()[\w./-]+\.(?:md|ipynb|py|json|png)(?=[)#])")


def _source(name: str) -> Path:
    """The kit's own file, for its `name` in a clone."""
    folder, _, rest = name.partition("/")
    return shipped(folder) / rest


def _place(name: str) -> str:
    """Where it goes. A folder called lcbkit would look like the library."""
    return name.removeprefix("notebooks/").replace("lcbkit/", "docs/")


def _relinked(name: str) -> tuple[bytes, list[str]]:
    """A file's content, with links that hold in the course, and the files that they lead to."""
    content, linked = _source(name).read_bytes(), []

    def relink(link: re.Match[str]) -> str:
        target = posixpath.normpath(posixpath.join(posixpath.dirname(name), link[0]))
        if target.startswith("..") or not _source(target).is_file():
            return link[0]
        linked.append(target)
        return posixpath.relpath(f"/{_place(target)}", posixpath.dirname(f"/{_place(name)}"))

    if name.endswith((".md", ".ipynb")):
        content = LINK.sub(relink, content.decode()).encode()
    return content, linked


def _files() -> dict[str, bytes]:
    names = [f"notebooks/{path.name}" for path in sorted(shipped("notebooks").glob("*.ipynb"))]
    files = {}
    for name in names:  # which grows on the way
        files[_place(name)], linked = _relinked(name)
        names += sorted(set(linked) - set(names))
    return files


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def copy_course(folder: Path, refused: Callable[[Exception], object] = print) -> list[str]:
    """Copy or update the course. Returns the files left alone because someone has changed them.

    If a file cannot be written, `refused` is told why, and the rest is still copied.
    """

    def write(name: str, content: bytes) -> bool:
        try:
            (folder / name).parent.mkdir(exist_ok=True)
            write_bytes(folder / name, content)
        except (InstanceError, PermissionError) as error:
            refused(error)
            return False
        return True

    folder.mkdir(parents=True, exist_ok=True)
    try:
        copied = dict(json.loads((folder / RECORD).read_bytes()))
    except (OSError, ValueError, TypeError):
        copied = {}
    kept = []
    for name, content in _files().items():
        target, latest = folder / name, _digest(content)
        present = _digest(target.read_bytes()) if target.is_file() else None
        if present not in (None, latest, copied.get(name)):
            kept.append(name)
        elif present == latest or write(name, content):
            copied[name] = latest
    write(RECORD, json.dumps(copied, indent=1).encode())
    trust_course(folder)
    return kept
