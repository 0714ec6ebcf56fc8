"""The instance that a lecturer brings to the demo."""

import os
from pathlib import Path

from ...algorithms.scope import require, require_within
from ...errors import InstanceError
from ...instance import Instance
from ...stored import from_json

VARIABLE = "LCBKIT_DEMO"  # tells the lecture's kernel which file
MAX_PERIODS = 12


def teachable(path: str | Path) -> Instance:
    """A saved instance, if every screen of the lecture has room for it."""
    content = Path(path).read_bytes()
    if not content.lstrip(b"\xef\xbb\xbf \t\r\n").startswith(b"{"):
        raise InstanceError(f"{path} is no saved instance. Make one with lcb.write_instance.")
    instance = from_json(content.decode("utf-8-sig", "replace"))
    require(instance, "demo")
    require_within(instance.n, MAX_PERIODS, "periods", "the demo", "Its screens hold no more.")
    return instance


def given_instance() -> Instance | None:
    return teachable(os.environ[VARIABLE]) if os.environ.get(VARIABLE) else None
