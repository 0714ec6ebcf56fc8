"""From whatever a user passes to checked arrays, and from decimals to exact whole numbers."""

from collections.abc import Iterable, Mapping, Set
from decimal import Decimal
from itertools import islice, product
from numbers import Integral, Real
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from ..errors import InstanceError

Array = NDArray[Any]
PerPeriod = float | Iterable[float]  # one number for all periods, or a list, an array or a Series
Whole = TypeVar("Whole", int, Array)

MAX_PERIODS = 1_000_000
MAX_DECIMALS = 6
MAX_UNITS = 10**15  # below 2**53, so a float holds every total exactly
MAX_NUMBER = 1e100  # products and sums of such numbers cannot overflow


def refuse(field: str, values: Array, bad: Array, rule: str) -> None:
    """Raise for the first of the values that is marked bad."""
    if bad.any():
        t = int(np.argmax(bad))
        raise InstanceError(f"{_place(field, values, t)} is {values.flat[t]:.15g}: {rule}.")


def _place(field: str, values: Array, t: int) -> str:
    return f"{field} in period {t + 1}" if values.ndim else field


def as_numbers(field: str, value: object) -> Array:
    """One finite number, or a row of them, as a new float array."""
    if isinstance(value, Mapping | Set):
        raise InstanceError(f"{field} must be in period order: pass a list, an array or a Series.")
    if isinstance(value, np.ma.MaskedArray):
        raw = np.ma.filled(value.astype(object), np.nan)
    elif hasattr(value, "__array__"):
        raw = np.asarray(value)
    elif isinstance(value, Iterable) and not isinstance(value, str | bytes):
        raw = np.fromiter(islice(value, MAX_PERIODS + 1), dtype=object)
    else:
        raw = np.array(value, dtype=object)
    if raw.ndim == 2 and raw.shape[1] == 1:
        raw = raw[:, 0]
    if raw.ndim > 1:
        raise InstanceError(f"{field} must be one column of numbers, not a table {raw.shape}.")
    if raw.size > MAX_PERIODS:
        raise InstanceError(f"{field} has more than the limit of {MAX_PERIODS:,} periods.")
    values = _floats(field, raw)
    refuse(field, values, ~np.isfinite(values), "it must be a finite number, not NaN or infinity")
    refuse(field, values, np.abs(values) > MAX_NUMBER, f"the limit is {MAX_NUMBER:g}")
    return values


def _floats(field: str, raw: Array) -> Array:
    if raw.dtype.kind == "f" and raw.dtype.itemsize < 8:
        return raw.astype(str).astype(float)  # a float32 4.9 means 4.9, not 4.900000095
    if raw.dtype.kind not in "iuf" and not set(map(type, raw.flat)) <= {int, float}:
        for t, item in enumerate(raw.flat):
            if isinstance(item, bool | np.timedelta64) or not isinstance(item, Real | Decimal):
                shown = repr(str(item) if isinstance(item, str) else item)[:40]
                raise InstanceError(f"{_place(field, raw, t)} is {shown}: it must be a number.")
        items = [float(str(item)) if type(item) is np.float32 else item for item in raw.flat]
        raw = np.reshape(items, raw.shape)
    try:
        return raw.astype(float)
    except OverflowError:
        raise InstanceError(f"{field} holds a number past the limit of {MAX_NUMBER:g}.") from None


def one_number(field: str, value: object) -> Array:
    """Exactly one finite number, as an array without dimensions."""
    values = as_numbers(field, value)
    if values.ndim:
        raise InstanceError(f"{field} must be one number, the same for all periods.")
    return values


def whole_number(field: str, value: object, low: int, high: int) -> int:
    number = one_number(field, value)
    bad = (number % 1 != 0) | (number < low) | (number > high)
    refuse(field, number, bad, f"it must be a whole number, from {low} to {high:,}")
    return int(value) if isinstance(value, Integral) else int(number)


def per_period(field: str, value: object, n: int, *, signed: bool = False) -> Array:
    """One number for each of n periods; a single number stands for all."""
    values = as_numbers(field, value)
    if values.ndim and len(values) != n:
        cause = f"{field} has {len(values)} values for {n} periods"
        raise InstanceError(f"{cause}: give one number, or {n}.")
    if not signed:
        refuse(field, values, values < 0, "it cannot be negative")
    return frozen(np.broadcast_to(values, n) + 0.0)


def decimals(field: str, values: Array) -> tuple[Array, int]:
    """The quantities without float noise, and the power of ten that makes them whole.

    >>> decimals("demand", np.array([0.1 + 0.2, 4.9]))
    (array([0.3, 4.9]), 10)
    """
    size = np.abs(values)
    exact = np.maximum(4 * np.spacing(size), 1e-13)
    # Long sums drift further. That is tried second, so that no true decimal is taken for noise.
    for drifted, places in product((False, True), range(MAX_DECIMALS + 1)):
        clean = np.asarray(np.round(values, places) + 0.0)
        drift = np.clip(size * 1e-12, 1e-9, 10.0 ** -(places + 3)) if drifted else 0
        off = np.abs(clean - values) > exact + drift
        if not off.any():
            break
    rule = f"quantities take at most {MAX_DECIMALS} decimals. Round first"
    refuse(field, values, off, f"{rule}: numpy.round({field}, 3)" if values.ndim else rule)
    refuse(field, values, clean < 0, "it cannot be negative")
    return clean, 10**places


def to_whole(field: str, values: Array, scale: int) -> Array:
    """The quantities counted in steps of 1/scale."""
    whole = np.rint(values * scale)
    refuse_too_many_steps(field, whole.sum(), scale)
    return whole.astype(np.int64)


def refuse_too_many_steps(field: str, steps: float, scale: int) -> None:
    """Raise if so many steps of 1/scale cannot be counted exactly."""
    if steps > MAX_UNITS:
        raise InstanceError(
            f"{field} is too large to count exactly: {steps:.3g} steps of {1 / scale:g} are past "
            f"the limit of {MAX_UNITS:.0e}. Round to fewer decimals, or count in larger units."
        )


def from_whole(whole: Array, scale: int) -> Array:
    """Back to the user's units: integers, if the user's were."""
    return frozen(whole if scale == 1 else whole / scale)


def plain(value: Array | float) -> float:
    """A Python number: an integer, if it is whole."""
    return int(value) if value % 1 == 0 else float(value)


def frozen(values: Array) -> Array:
    """A copy that cannot be made writeable again."""
    return np.frombuffer(values.tobytes(), dtype=values.dtype)


def ceil_div(a: Whole, b: int | Whole) -> Whole:
    """⌈a / b⌉ in integer arithmetic."""
    return -(-a // b)


def check_interval(alpha: int, beta: int, n: int) -> None:
    if not (isinstance(alpha, Integral) and isinstance(beta, Integral) and 1 <= alpha <= beta <= n):
        raise InstanceError(f"[{alpha}, {beta}] is not an interval: it needs 1 ≤ α ≤ β ≤ {n}.")
