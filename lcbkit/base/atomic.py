"""Writing a file all at once, or not at all."""

import os
import shutil
import uuid
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from ..errors import InstanceError

Target = str | os.PathLike[str]

FIGURE_FORMATS = ("png", "svg", "pdf")


def format_of(path: Target, formats: tuple[str, ...]) -> str:
    suffix = Path(path).suffix.lower()[1:]
    if suffix not in formats:
        raise InstanceError(f"Cannot write {path}: its name must end in .{' or .'.join(formats)}.")
    return suffix


def writable(path: Target) -> Path:
    """The file that writing to `path` would make or replace, if that is allowed."""
    target = Path(os.path.realpath(os.path.expanduser(path)))
    if not target.parent.is_dir():
        raise InstanceError(f"Cannot write {path}: its folder does not exist.")
    if target.exists():
        if not target.is_file():
            raise InstanceError(f"Cannot write {path}: it is not a plain file.")
        # Replacing a file asks only its folder's permission, so the file's own is checked here.
        if not (os.access(target, os.W_OK) and target.stat().st_mode & 0o222):
            raise InstanceError(f"Cannot write {path}: it is write-protected.")
    return target


def write_bytes(path: Target, content: bytes) -> None:
    write_files({path: content})


def write_files(contents: Mapping[Any, bytes]) -> None:
    """No file is replaced until all are written. So if a write fails, the earlier ones stay."""
    targets = {path: writable(path) for path in contents}
    drafts = {path: own.with_name(f".{uuid.uuid4().hex}.tmp") for path, own in targets.items()}
    try:
        for path, draft in drafts.items():
            with draft.open("xb") as file:
                file.write(contents[path])
                file.flush()
                os.fsync(file.fileno())
            if targets[path].exists():
                shutil.copymode(targets[path], draft)
        for path, draft in drafts.items():
            os.replace(draft, targets[path])
    except OSError as error:
        raise OSError(error.errno, error.strerror or str(error), str(path)) from None
    finally:
        for draft in drafts.values():
            draft.unlink(missing_ok=True)
