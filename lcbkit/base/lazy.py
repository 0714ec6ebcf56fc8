"""Public names that load on first use, from the core or from an extra."""

import ast
import sys
from collections.abc import Mapping
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from types import ModuleType

from .old_names import add_old_names


class _Package(ModuleType):
    """Any package of the kit. Its modules, old and new, are its attributes."""

    _homes: Mapping[str, str] = {}  # for each public name, the module that defines it

    def __getattr__(self, name: str) -> object:
        if name in self._homes:
            return getattr(import_module(self._homes[name], self.__name__), name)
        if name.isidentifier() and find_spec(f"{self.__name__}.{name}"):
            return import_module(f"{self.__name__}.{name}")
        raise AttributeError(f"module {self.__name__!r} has no attribute {name!r}")

    def __setattr__(self, name: str, value: object) -> None:
        """Python calls this with each module that it has loaded."""
        if isinstance(value, ModuleType) and value.__name__.startswith("lcbkit."):
            add_old_names(value)
            if hasattr(value, "__path__"):
                value.__class__ = _Package
            if name in self._homes:  # the module `examples` must not hide the function `examples`
                return
        super().__setattr__(name, value)

    def __dir__(self) -> list[str]:
        return list(vars(self).get("__all__", vars(self)))


def offer_names(package: str) -> None:
    """Give the package every name that its `__init__.pyi` imports. Editors read that file too."""
    module = sys.modules[package]
    stub = Path(module.__path__[0], "__init__.pyi").read_text(encoding="utf-8")
    imports = [node for node in ast.parse(stub).body if isinstance(node, ast.ImportFrom)]
    nodes = {name.name: node for node in imports for name in node.names}
    # `from . import figures` is a submodule, and needs no home.
    homes = {name: "." * node.level + node.module for name, node in nodes.items() if node.module}
    vars(module).update(_homes=homes, __all__=sorted(nodes))
    module.__class__ = sys.modules[__package__].__class__ = _Package  # `base` loaded before this
