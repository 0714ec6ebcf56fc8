"""Lot-sizing with constant batches: tight formulations, exact algorithms, and a course on both."""

from importlib import import_module
from typing import Any

from .errors import InstanceError, MethodError, Notice, SolveError
from .instance import Instance
from .plan import Plan
from .solving import solve

# These load networkx, pandas, cvxpy, matplotlib or the widgets, so each waits for its first use.
_LAZY = {
    "algorithms.dag": ("regeneration_dag", "interval_plan", "phi_steps"),
    "algorithms.sweep": ("sweep_steps",),
    "catalogue": ("example", "examples", "random_instance"),
    "comparison": ("compare",),
    "exercises": ("check",),
    "explorers.main": ("explore",),
    "figures.overview": ("plot",),
    "files.reading": ("read_instance",),
    "files.writing": ("write_instance", "write_plan", "save_figure"),
    "formulations.build": ("formulate", "interval_lp"),
    "formulations.sizes": ("size",),
    "formulations.theorem": ("Point", "aggregate", "split", "project", "slacks"),
    "intervals": ("classes",),
    "typesetting": ("typeset",),
    "formulations.network": ("network_arcs",),
    "polyhedra.cuts": ("separate",),
    "polyhedra.hull": ("facets",),
    "rules": ("lot_for_lot", "full_batches"),
}
_HOME = {name: module for module, names in _LAZY.items() for name in names}

__all__ = ["Instance", "InstanceError", "MethodError", "Notice", "Plan", "SolveError", "solve"]
__all__ += list(_HOME)


def __getattr__(name: str) -> Any:
    if name in ("explorers", "figures"):
        return import_module(f".{name}", __name__)
    if name not in _HOME:
        raise AttributeError(f"module 'lcbkit' has no attribute {name!r}")
    return getattr(import_module(f".{_HOME[name]}", __name__), name)


def __dir__() -> list[str]:
    return sorted(__all__)
