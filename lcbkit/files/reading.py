"""`read_instance`: from a table's columns to an instance."""

import math
import os
from pathlib import Path
from typing import Any

from ..errors import InstanceError, MissingField
from ..instance import PER_PERIOD, Instance
from .cells import Source, decode, read_bytes, text_rows, workbook_rows
from .columns import demand_column, named_column, period_column, pick_item
from .dates import ORDERS
from .numbers import as_text, decimal_mark, is_blank, parse
from .stored import from_json
from .table import Column, Table, find_table
from .timeline import Period, arrange

SINGLE = ("batch_size", "initial_stock")
CHOICES = {
    "decimal": (".", ","),
    "date_order": ORDERS,
    "blank": ("zero", "drop"),
    "repeated": ("sum",),
    "missing": ("zero", "ignore"),
}


def read_instance(
    source: Source,
    *,
    demand: str | None = None,
    batch_size: Any = None,
    batch_cost: Any = None,
    holding_cost: Any = None,
    unit_cost: Any = None,
    initial_stock: Any = None,
    backlog_cost: Any = None,
    max_batches: Any = None,
    item: str | int | None = None,
    period: str | bool | None = None,
    sheet: str | None = None,
    header: int | None = None,
    across: bool | None = None,
    encoding: str | None = None,
    separator: str | None = None,
    decimal: str | None = None,
    date_order: str | None = None,
    blank: str | None = None,
    repeated: str | None = None,
    missing: str | None = None,
) -> Instance:
    """An instance from CSV, TSV, xlsx or the kit's JSON: a path, an open file, or bytes.

    For the instance's fields, a string names a column and a number is the value; left out, a
    column of that name is used. The other keywords settle what a file leaves open, and an error
    names the one that is needed. Anything done to the data is reported as a `Notice` warning.

    >>> file = b"Month;Sales\\nJan;4,5\\nFeb;3\\nTotal;7,5"
    >>> read_instance(file, batch_size=5, batch_cost=9).demand
    array([4.5, 3. ])
    """
    given = locals()
    for name, choices in CHOICES.items():
        if given[name] not in (None, *choices):
            raise InstanceError(
                f"{name} is {given[name]!r}: choose from {', '.join(map(repr, choices))}."
            )
    if not (header is None or (isinstance(header, int) and header >= 0)):
        raise InstanceError(f"header is {header!r}: give its row number, or 0 if there is none.")
    if not isinstance(demand, str | None):
        raise InstanceError(f'demand is {demand!r}: name a column, such as demand="column 2".')
    fields = {name: given[name] for name in (*SINGLE, *PER_PERIOD) if given[name] is not None}

    content = read_bytes(source)
    path = Path(source if isinstance(source, str | os.PathLike) else "")
    if content.startswith(b"PK\x03\x04"):
        rows = workbook_rows(content, sheet)
    else:
        names = (v for v in (demand, item, period, *fields.values()) if isinstance(v, str))
        text = decode(content, encoding, names)
        if text.lstrip().startswith("{") or path.name.lower().endswith(".json"):
            return from_json(text, **fields)
        rows, separator = text_rows(text, separator, decimal)
    table = find_table(rows, demand or "demand", header, across, blank)

    sources = {name: named_column(table, name, fields.get(name)) for name in (*SINGLE, *PER_PERIOD)}
    columns = {name: column for name, column in sources.items() if column}
    chosen = pick_item(table, item, demand)
    labels = period_column(table, period, [*columns.values(), *([chosen] if chosen else [])])
    series = chosen or demand_column(table, [*columns.values(), *([labels] if labels else [])])
    if labels:
        texts = [as_text(cell) for cell in labels.cells]
        periods = arrange(texts, lambda k: table.place(labels, k), date_order, repeated, missing)
    else:
        periods = [Period("", [k]) for k in range(len(table.positions))]

    reader = _Values(table, labels, decimal, commas_separate=separator == ",")
    if blank == "drop":
        periods = [
            p for p in periods if not p.rows or not all(is_blank(series.cells[k]) for k in p.rows)
        ]
    amounts = reader.numbers(series, "demand", blank)
    fields["demand"] = [math.fsum(amounts[k] for k in p.rows) for p in periods]
    for name, column in columns.items():
        fields[name] = reader.field(column, name, periods)
    fields["labels"] = [p.label for p in periods] if labels else None
    fields["name"] = path.stem if item is None else f"{path.stem} {item}".strip()
    for name in ("batch_size", "batch_cost"):
        if name not in fields:
            raise MissingField(f"The file has no {name} column. Set {name}=… to a number.", fields)
    return Instance(**fields)


class _Values:
    """Turns a column's cells into numbers, once the decimal mark is beyond doubt."""

    def __init__(
        self, table: Table, labels: Column | None, decimal: str | None, commas_separate: bool
    ) -> None:
        self.table, self.labels = table, labels
        self.decimal, self.commas_separate = decimal, commas_separate

    def _mark(self, column: Column) -> str:
        if mark := self.decimal or decimal_mark(column.cells):
            return mark
        for k, cell in enumerate(column.cells):
            if parse(cell, ".") != parse(cell, ","):
                others = [
                    c
                    for c in self.table.columns
                    if c is not self.labels and c.numeric and not c.dated
                ]
                mark = decimal_mark(cell for other in others for cell in other.cells)
                if mark or (self.commas_separate and "," not in str(cell)):
                    return mark or "."
                raise InstanceError(
                    f"{self.table.place(column, k)}: {cell!r} is {parse(cell, '.'):g} with "
                    f'decimal="." and {parse(cell, ","):g} with decimal=",". Set one of them.'
                )
        return "."

    def numbers(self, column: Column, field: str, blank: str | None) -> list[float]:
        mark, values = self._mark(column), []
        for k, cell in enumerate(column.cells):
            value = 0.0 if blank and is_blank(cell) else parse(cell, mark)
            if value is None or (value < 0 and field not in ("unit_cost", "holding_cost")):
                hint = " If it is the header, set header=…." * (
                    value is None and k < 3 and not is_blank(cell)
                )
                raise InstanceError(
                    f"{self.table.place(column, k)}: {_fault(field, cell, mark)}{hint}"
                )
            values.append(value)
        return values

    def field(self, column: Column, name: str, periods: list[Period]) -> Any:
        """A cost or a bound for each period, or the one batch size or opening stock."""
        values = self.numbers(column, name, "zero" if name in SINGLE else None)
        if name in SINGLE:
            filled = [k for p in periods for k in p.rows if not is_blank(column.cells[k])]
            if not filled:
                raise InstanceError(
                    f"The column {column.name!r} is empty. Set {name}=… to a number."
                )
            same = (values[filled[0]], 0) if name == "initial_stock" else (values[filled[0]],)
            if odd := [k for k in filled if values[k] not in same]:
                raise InstanceError(
                    f"{self.table.place(column, odd[0])}: {name} differs from the first period's, "
                    f"but there can be only one. Set {name}=… to a number."
                )
            return values[filled[0]]
        if len(set(values)) == 1:
            return values[0]
        for period in periods:
            if len({values[k] for k in period.rows}) != 1:
                raise InstanceError(
                    f"The period {period.label!r} has {'two values of' if period.rows else 'no'} "
                    f"{name}. Mend the file, or set {name}=… to a number."
                )
        return [values[period.rows[0]] for period in periods]


def _fault(field: str, cell: Any, mark: str) -> str:
    if is_blank(cell):
        mend = 'blank="zero" for no demand, or blank="drop" to leave the period out'
        return f"{field} is blank. Set {mend if field == 'demand' else field + '=… to a number'}."
    if parse(cell, mark) is not None:
        return f"{field} is {as_text(cell)}, and cannot be negative."
    if decimal_mark([cell]):
        return f'{field} is {cell!r}, which is no number with decimal="{mark}".'
    return f"{field} is {cell[:40]!r}, which is not a number."
