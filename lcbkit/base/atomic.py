"""Writing a file all at once, or not at all."""

import os
import shutil
import uuid
from pathlib import Path

from ..errors import InstanceError

FIGURE_FORMATS = ("png", "svg", "pdf")


def format_of(path: str | os.PathLike[str], formats: tuple[str, ...]) -> str:
    suffix = Path(path).suffix.lower()[1:]
    if suffix not in formats:
        raise InstanceError(f"Cannot write {path}: its name must end in .{' or .'.join(formats)}.")
    return suffix


def writable(path: str | os.PathLike[str]) -> Path:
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


def write_bytes(path: str | os.PathLike[str], content: bytes) -> None:
    """If this fails, whatever was at `path` is still whole."""
    target = writable(path)
    draft = target.with_name(f".{uuid.uuid4().hex}.tmp")
    try:
        with draft.open("xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        os.replace(draft, target)
    except OSError as error:
        raise OSError(error.errno, error.strerror or str(error), str(path)) from None
    finally:
        draft.unlink(missing_ok=True)
