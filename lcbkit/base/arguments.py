"""Checking each argument of `Instance` on its own. Quantities come with their power of ten."""

from collections.abc import Collection
from datetime import datetime, time

import numpy as np

from ..errors import InstanceError
from . import quantities as q
from .quantities import Array, PerPeriod


def demand(value: PerPeriod) -> tuple[Array, int]:
    values = q.as_numbers("demand", value)
    if not values.ndim or not values.size:
        raise InstanceError("demand has no periods: give a list with a number for each.")
    values, scale = q.decimals("demand", values)
    return q.from_whole(q.to_whole("demand", values, scale), scale), scale


def batch_size(value: float | None) -> tuple[float | None, int]:
    if value is None:
        return None, 1
    size = q.one_number("batch_size", value)
    q.refuse("batch_size", size, size < 1e-13, "it must be positive")
    size, scale = q.decimals("batch_size", size)
    q.refuse("batch_size", size, size == 0, "it must be positive")
    return q.plain(size), scale


def initial_stock(value: float) -> tuple[float, int]:
    stock, scale = q.decimals("initial_stock", q.one_number("initial_stock", value))
    return q.plain(stock), scale


def amounts(name: str, value: PerPeriod | None, n: int) -> tuple[Array, int]:
    """Safety stock or receipts."""
    if _is_nothing(value):
        return q.frozen(np.zeros(n, dtype=np.int64)), 1
    values, scale = q.decimals(name, q.per_period(name, value, n))
    q.refuse(name, values, values > q.MAX_UNITS, f"the limit is {q.MAX_UNITS:.0e}")
    return q.frozen(values.astype(np.int64) if scale == 1 else values), scale


def max_batches(value: PerPeriod, n: int) -> Array:
    bounds = q.per_period("max_batches", value, n)
    q.refuse("max_batches", bounds, bounds % 1 != 0, "it must be a whole number")
    q.refuse("max_batches", bounds, bounds > q.MAX_UNITS, f"the limit is {q.MAX_UNITS:.0e}")
    return q.frozen(bounds.astype(np.int64))


def lead_time(value: int | None) -> int:
    return 0 if _is_nothing(value) else q.whole_number("lead_time", value, 0, q.MAX_PERIODS)


def whole_batches(value: bool, size: float | None) -> bool:
    if np.ndim(value) or value not in (True, False, None):
        raise InstanceError(f"whole_batches is {value!r:.40}: it must be True or False.")
    if value and size is None:
        raise InstanceError("whole_batches needs a batch_size: a batch of any size is never full.")
    return bool(value)


def labels(values: Collection[object] | None, n: int) -> tuple[str, ...] | None:
    if values is None:
        return None
    if isinstance(values, str) or not hasattr(values, "__len__") or len(values) != n:
        raise InstanceError(f"labels must be a list with one name for each of the {n} periods.")
    return tuple(map(label, values))


def label(value: object) -> str:
    """A period's name as text. A date has no time of day."""
    # pandas' missing date is a datetime that does not equal itself.
    if isinstance(value, datetime) and value == value and value.time() == time():
        return str(value.date())
    return str(value)


def _is_nothing(value: object) -> bool:
    """The usual case, which is worth keeping quick."""
    return value is None or (type(value) is int and value == 0)
