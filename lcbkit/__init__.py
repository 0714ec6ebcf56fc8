"""Lot-sizing with constant batches: tight formulations, exact algorithms, and a course on both."""

from importlib import import_module
from importlib.util import find_spec
from typing import Any

import lazy_loader

from .base import moved as _moved  # noqa: F401

__version__ = "0.2.0"

# The public names are in __init__.pyi. Each loads its module, and so cvxpy, on first use.
_public, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)


def __getattr__(name: str) -> Any:
    if name not in __all__ and name.isidentifier() and find_spec(f"{__name__}.{name}"):
        return import_module(f".{name}", __name__)
    return _public(name)
