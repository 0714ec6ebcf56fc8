"""From a Series or DataFrame, of pandas or polars, to rows of cells."""

from typing import Any

import numpy as np

from ....instance import label
from ..context import Row
from ..parsing.dates import is_time
from ..parsing.headings import PERIOD_NAMES, grain_of
from ..parsing.numbers import Cell, key


def is_frame(source: object) -> bool:
    """Whether it is a Series or DataFrame. Neither pandas nor polars is imported to tell."""
    return any(hasattr(source, name) for name in ("iloc", "iter_rows", "to_frame"))


def frame_rows(data: Any) -> list[Row]:
    """The rows that the data would have in a file, with the header as row 1."""
    heads, columns = _from_pandas(data) if hasattr(data, "iloc") else _from_polars(data)
    return [Row(n, list(cells)) for n, cells in enumerate([heads, *zip(*columns, strict=True)], 1)]


def _from_polars(data: Any) -> tuple[list[str], list[list[Cell]]]:
    columns = data.get_columns() if len(data.shape) > 1 else [data.alias(data.name or "demand")]
    values = (c.to_numpy() if c.dtype.is_float() else c.to_list() for c in columns)
    cells = [["" if v is None or v != v else _cell(v) for v in column] for column in values]
    return [column.name for column in columns], cells


def _from_pandas(data: Any) -> tuple[list[str], list[list[Cell]]]:
    frame = data.to_frame("demand" if data.name is None else data.name) if data.ndim == 1 else data
    # Beside nothing but periods, numbers in the index are the items' names.
    wide = data.ndim > 1 and all(is_time(label(head)) for head in frame.columns)
    if any(frame.index.names) or period_labels(frame) or wide:
        names = [name or ("period" if data.ndim == 1 else "") for name in frame.index.names]
        frame = frame.reset_index(names=names, allow_duplicates=True)
    heads = [label(head[-1] if isinstance(head, tuple) else head) for head in frame.columns]
    columns = []
    for _, column in frame.items():
        values = column.to_numpy() if column.dtype == "float32" else column
        pairs = zip(values, column.isna(), strict=True)
        columns.append(["" if gone else _cell(value) for value, gone in pairs])
    return heads, columns


def _cell(value: Any) -> Cell:
    if isinstance(value, np.float32):
        return float(str(value))  # by way of text, 4.9 stays 4.9
    number = hasattr(value, "__float__") and not isinstance(value, bool | str)
    return float(value) if number else label(value).strip()


def period_labels(values: object) -> list[str] | None:
    """What a Series' index says about its periods. Row numbers say nothing."""
    index: Any = getattr(values, "index", None)
    if not hasattr(index, "dtype") or not len(index):
        return None
    if index.dtype.kind in "iu":
        named = key(index.name) in PERIOD_NAMES or grain_of(str(index.name))
        years = 1900 < index.min() <= index.max() < 2200 and index.max() - index.min() < len(index)
        if not (named or years or (index.min() > 190_000 and index.name)):
            return None
    return ["-".join(map(label, v)) if isinstance(v, tuple) else label(v) for v in index]
