"""The methods, and the instances that each is exact for."""

from ..errors import InstanceError, MethodError
from ..instance import Instance

VARIANTS = ("backlog_cost", "max_batches")

# Each method, with the variants that it handles.
METHODS: dict[str, tuple[str, ...]] = {
    "mip": VARIANTS,
    "dag": (),
    "lp": ("backlog_cost",),
    "lp_prime": ("backlog_cost",),
    "network": (),
    "sweep": (),
    "grid": VARIANTS,
}
FORMULATIONS = ("mip", "lp", "lp_prime", "network")
TITLES = {"relaxation": "relaxation", "mip": "MIP", "dag": "DAG", "lp": "LP", "lp_prime": "LP′"}


def title(method: str) -> str:
    """A method's name in prose and pictures."""
    return TITLES.get(method, method)


def _unhandled(instance: Instance, method: str) -> list[str]:
    if not isinstance(instance, Instance):
        raise InstanceError(f"Expected an Instance, not a {type(instance).__name__}.")
    return [v for v in VARIANTS if getattr(instance, v) is not None and v not in METHODS[method]]


def is_exact(instance: Instance, method: str) -> bool:
    return not _unhandled(instance, method)


def default_method(instance: Instance) -> str:
    """The fastest method that is exact for the instance."""
    return "sweep" if is_exact(instance, "sweep") else "grid"


def require_exact(instance: Instance, method: str, among: tuple[str, ...] = (*METHODS,)) -> None:
    if method not in among:
        raise InstanceError(f"Unknown method {method!r}: choose from {', '.join(among)}.")
    if unhandled := _unhandled(instance, method):
        raise MethodError(
            f"Method '{method}' is not exact with {' and '.join(unhandled)}. Use 'grid' or 'mip'."
        )


def require_plain(instance: Instance, who: str, most: int, advice: str) -> None:
    """For what follows the paper to the letter: no variant, and at most so many periods."""
    if variants := _unhandled(instance, "sweep"):
        raise MethodError(f"{who} is for the paper's problem, without {' or '.join(variants)}.")
    if instance.n > most:
        raise MethodError(f"{who} takes at most {most} periods, not {instance.n:,}. {advice}")
