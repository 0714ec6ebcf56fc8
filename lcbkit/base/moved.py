"""The module names of release 0.1, which programs and pickles may still ask for."""

import sys
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from types import ModuleType

MOVED = {
    "lcbkit.catalogue": "course.examples",
    "lcbkit.comparison": "formulations.comparison",
    "lcbkit.exercises": "course.exercises",
    "lcbkit.formulations.theorem": "theory.maps",
    "lcbkit.intervals": "formulations.intervals",
    "lcbkit.polyhedra": "theory",
    "lcbkit.polyhedra.cuts": "theory.cuts",
    "lcbkit.polyhedra.families": "theory.facet_kinds",
    "lcbkit.polyhedra.hull": "theory.hull",
    "lcbkit.polyhedra.inequality": "theory.inequality",
    "lcbkit.quantities": "base.quantities",
    "lcbkit.resources": "base.shipped",
    "lcbkit.rules": "algorithms.rules_of_thumb",
    "lcbkit.scope": "algorithms.methods",
    "lcbkit.text": "base.text",
    "lcbkit.typesetting": "formulations.typesetting",
    "lcbkit.units": "base.net_demand",
    "lcbkit.watch": "base.progress",
}


class _Forward(MetaPathFinder, Loader):
    def find_spec(self, name: str, path: object, target: object = None) -> ModuleSpec | None:
        return ModuleSpec(name, self) if name in MOVED else None

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = import_module(f"lcbkit.{MOVED[module.__name__]}")


sys.meta_path.insert(0, _Forward())
