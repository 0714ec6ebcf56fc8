"""Series as arguments of `Instance`: put in order of time, and matched by their labels."""

from collections.abc import Sequence
from typing import Any

from ...instance import label
from .context import Context
from .periods.main import oldest_first
from .sources.frames import period_labels


def in_order(fields: dict[str, Any]) -> dict[str, Any]:
    """An instance's arguments without Series: in order of time, and matched by label."""
    fields = {"labels": None} | fields
    demand, labels = fields["demand"], fields["labels"]
    n = _length(demand)
    keys, context = period_labels(demand), Context({})
    order = oldest_first(keys, str(demand.index.names[-1] or ""), context) if keys else [*range(n)]
    if labels is None and keys and demand.index.dtype.kind not in "iu":
        labels = list(demand.index)
    keys = keys or (_length(labels) == n and [*map(label, labels)]) or None
    result = {}
    for name, value in (fields | {"labels": labels}).items():
        rows = order if _length(value) == n else None
        theirs = period_labels(value) if name != "labels" else None
        if keys and theirs and theirs != keys:
            places = {text: k for k, text in enumerate(theirs)}
            if len(places) == len(theirs) and all(keys[k] in places for k in order):
                rows = [places[keys[k]] for k in order]
            elif rows:
                cause = f"{name} has other labels than the demand"
                context.note(f"{cause}, so it is matched by position.")
        if hasattr(value, "iloc"):
            value = value.iloc[rows] if rows else value
            value = list(value) if name == "labels" else value.to_numpy()
        elif rows and rows != list(range(n)):
            value = value[rows] if hasattr(value, "take") else [value[k] for k in rows]
        result[name] = value
    context.warn()
    return result


def _length(value: Any) -> int:
    """That of a row of values, and -1 for anything else."""
    row = isinstance(value, Sequence) and not isinstance(value, str)
    return len(value) if row or getattr(value, "ndim", False) else -1
