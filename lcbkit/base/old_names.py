"""The names of earlier releases, which programs and pickles may still ask for.

What has moved, a `module` or a `module:name`, is listed in `moved.toml`. The core has one, and so
has each extra. `add_old_names` gives a module its old names, when it is loaded.
"""

import sys
from functools import cache, partial
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from operator import attrgetter
from pathlib import Path
from types import CodeType, ModuleType
from typing import Any

PACKAGE = Path(__file__).resolve().parents[1]


def add_old_names(module: Any) -> None:
    if any(old.startswith(f"{module.__name__}:") for old in _homes()):
        module.__getattr__ = partial(_moved_name, module.__name__)
    match module.__name__.removeprefix("lcbkit."):
        case "base.deadline":
            module.Watch = module.Deadline
        case "base.net_demand":
            module.Units = module.ScaledInstance
            module.ScaledInstance.barring_f = property(_barring_f)
        case "comparison":
            module.Note = _Note
        case "explorers.controls":
            module.Controls.knobs = property(attrgetter("sliders"))
        case "figures.style":
            module.Sheet.spots = property(attrgetter("regions"))


class _Note(str):
    """A result's note, as its pickles have it."""


def _barring_f(u: Any) -> Any:
    """f, with a penalty that closes the lead time."""
    f, L = u.f.copy(), u.lead
    if 0 < L < u.n:
        e = u.p + u.h[::-1].cumsum()[::-1]
        f[:L] = 2 * f[L] + 1 + 2 * u.C * abs(e[:L] - e[L])
    return f


@cache
def _homes() -> dict[str, str]:
    import tomllib

    homes: dict[str, str] = {}
    for table in (PACKAGE / "moved.toml", *PACKAGE.glob("extras/*/moved.toml")):
        homes |= tomllib.loads(table.read_text(encoding="utf-8"))
    return homes


def _home(old: str) -> str:
    home = _homes()[old]
    if home.startswith("docs.") and (PACKAGE / "docs").is_dir():  # a wheel has it inside
        return f"lcbkit.{home}"
    return home


def _from_home(old: str, name: str) -> object:
    if name.startswith("__"):  # asked by tools that look through every module
        raise AttributeError(name)
    if f"{old}.{name}" in _homes():
        return import_module(f"{old}.{name}")
    return getattr(import_module(_home(old)), name)


def _moved_name(module: str, name: str) -> object:
    if f"{module}:{name}" not in _homes():
        raise AttributeError(f"module {module!r} has no attribute {name!r}")
    return getattr(import_module(_home(f"{module}:{name}")), name)


class _Forward(MetaPathFinder, Loader):
    """An old module is the new one itself. An old package hands on what it is asked for."""

    def find_spec(self, name: str, path: object, target: object = None) -> ModuleSpec | None:
        if not name.startswith("lcbkit.") or name not in _homes():
            return None
        is_package = any(old.startswith(f"{name}.") for old in _homes())
        return ModuleSpec(name, self, origin=name, is_package=is_package)  # -m makes it argv[0]

    def exec_module(self, module: ModuleType) -> None:
        if hasattr(module, "__path__"):
            vars(module)["__getattr__"] = partial(_from_home, module.__name__)
        else:
            sys.modules[module.__name__] = import_module(_home(module.__name__))

    def get_code(self, name: str) -> CodeType:
        """What `python -m` runs."""
        source = f"import runpy; runpy.run_module({_home(name)!r}, run_name='__main__')"
        return compile(source, name, "exec")


sys.meta_path.insert(0, _Forward())  # first: an updated clone still has the old, empty folders
