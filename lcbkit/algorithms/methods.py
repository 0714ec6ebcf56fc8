"""The methods, and the instances that each is exact for."""

from collections.abc import Callable
from typing import Any

from ..errors import InstanceError, MethodError
from ..instance import Instance
from .scope import refused

METHODS = ("mip", "dag", "lp", "lp_prime", "network", "sweep", "grid")
FORMULATIONS = ("mip", "lp", "lp_prime", "network")
TITLES = {"relaxation": "relaxation", "mip": "MIP", "dag": "DAG", "lp": "LP", "lp_prime": "LP′"}

OwnRows = Callable[[Instance, Any, Any], Any]  # rows(instance, x, y) returns cvxpy constraints


def name_of(method: str | OwnRows) -> str:
    """A name as it is, and of a function or a `functools.partial`, the function's name."""
    return getattr(getattr(method, "func", method), "__name__", str(method))


def title(method: str) -> str:
    """A method's name in prose and pictures."""
    return TITLES.get(method, method)


def is_exact(instance: Instance, method: str) -> bool:
    return not refused(instance, method)


def default_method(instance: Instance) -> str:
    """The fastest method that is exact for the instance."""
    return next(method for method in ("sweep", "grid", "mip") if is_exact(instance, method))


def require_exact(instance: Instance, method: str, among: tuple[str, ...] = METHODS) -> None:
    if method not in among:
        raise InstanceError(f"Unknown method {method!r}: choose from {', '.join(among)}.")
    if unhandled := " and ".join(refused(instance, method)):
        others = "'grid' or 'mip'" if is_exact(instance, "grid") else "'mip'"
        raise MethodError(f"Method '{method}' is not exact with {unhandled}. Use {others}.")
