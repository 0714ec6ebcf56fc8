"""Writing a file all at once, or not at all."""

import os
import shutil
import uuid
from pathlib import Path

from ..errors import InstanceError


def write_bytes(path: str | os.PathLike[str], content: bytes) -> None:
    """If this fails, whatever was at `path` is still whole."""
    target = Path(path).expanduser().resolve()
    draft = target.with_name(f".{uuid.uuid4().hex}.tmp")
    if not target.parent.is_dir():
        raise InstanceError(f"Cannot write {path}: its folder does not exist.")
    if target.exists() and not target.is_file():
        raise InstanceError(f"Cannot write {path}: it is not a plain file.")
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
