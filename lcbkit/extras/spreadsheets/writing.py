"""Saving instances and plans."""

import csv
import io
import json
import re
import zipfile
from collections.abc import Iterator, Mapping, Sequence
from datetime import datetime
from numbers import Real
from typing import Any

from ...base.atomic import Target, format_of, write_bytes
from ...base.text import records
from ...errors import InstanceError
from ...instance import Instance
from ...orders import Plans, order_columns
from ...plan import Plan
from ...stored import to_json
from .parsing.dates import SPELLINGS
from .sources.files import MAX_BYTES, OWN_MARK, OWN_ROOM

Columns = Mapping[str, Sequence[object]]

PLAN_FORMATS = ("csv", "xlsx", "json")
SHEET_ROWS = 2**20
PERIOD_COLUMNS = ("period", "order", "arrival")
# What XML forbids or alters, and an underscore that would be read as the start of an escape.
ESCAPED = re.compile(r"[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")


def write_instance(instance: Instance, path: Target) -> None:
    """Save as JSON, which `read_instance` reads back exactly."""
    format_of(path, ("json",))
    _write_readable(path, to_json(instance).encode())


def write_plan(plan: Plan, path: Target) -> None:
    """Save as CSV, xlsx or JSON, by the name's ending."""
    _write_readable(path, plan_bytes(plan, format_of(path, PLAN_FORMATS)))


def write_orders(plans: Plans, path: Target) -> None:
    """Save what to order when, for a plan or a dict of plans, as CSV, xlsx or JSON."""
    write_bytes(path, orders_bytes(plans, format_of(path, PLAN_FORMATS)))


def _write_readable(path: Target, content: bytes) -> None:
    if len(content) > (limit := OWN_ROOM * MAX_BYTES):
        cause = f"it would have over {limit:,} bytes, and the kit could not read it back"
        raise InstanceError(f"Cannot write {path}: {cause}. Shorten the labels.")
    write_bytes(path, content)


def plan_bytes(plan: Plan, form: str) -> bytes:
    if form == "json":
        fields = plan.to_dict()  # and whatever else the other formats have a column for
        more = {k: v.tolist() for k, v in plan.columns().items() if k not in (*fields, "period")}
        return json.dumps(fields | more).encode() + b"\n"
    if form == "csv":
        return _csv(plan.columns())
    return _xlsx({"Plan": plan.columns(), "Orders": plan.order_columns()})


def orders_bytes(plans: Plans, form: str, **facts: object) -> bytes:
    """`facts` stand beside the orders in JSON."""
    columns = order_columns(plans)
    if form == "json":
        return json.dumps(facts | {"orders": records(columns)}, default=str).encode() + b"\n"
    return _csv(columns) if form == "csv" else _xlsx({"Orders": columns})


def _rows(columns: Columns) -> Iterator[list[Any]]:
    yield list(columns)
    for row in zip(*columns.values(), strict=True):
        yield [value if isinstance(value, Real) else str(value) for value in row]


def _csv(columns: Columns) -> bytes:
    def cell(value: Any) -> str:
        if not isinstance(value, str):
            return f"{value:.15g}"
        # The apostrophe stops a spreadsheet from running the text as a formula.
        risky = value.lstrip().startswith(("=", "+", "-", "@")) or value.startswith(("\t", "\r"))
        return f"'{value}" if risky else value

    csv.writer(out := io.StringIO()).writerows(map(cell, row) for row in _rows(columns))
    text = out.getvalue()
    encoding = "utf-8" if text.isascii() else "utf-8-sig"  # Excel needs the mark
    return text.encode(encoding, "backslashreplace")


def _as_dates(labels: list[str]) -> tuple[dict[str, datetime], str]:
    """The labels' dates and their format, if one format shows every label as it is."""
    fitting = []
    for form, spelling in SPELLINGS.items():
        try:
            dates = {label: datetime.strptime(label, spelling) for label in labels}
        except ValueError:
            continue
        # A spreadsheet's calendar is wrong before March 1900.
        if all(d.strftime(spelling) == label and d.year > 1900 for label, d in dates.items()):
            fitting.append((dates, form))
    # If 01/02/2024 can be read in two ways, it stays text.
    return fitting[0] if fitting and all(d == fitting[0][0] for d, _ in fitting) else ({}, "")


def _xlsx(sheets: dict[str, Columns]) -> bytes:
    import openpyxl
    from openpyxl.cell import WriteOnlyCell

    periods = (columns.get(name, ()) for columns in sheets.values() for name in PERIOD_COLUMNS)
    dates, form = _as_dates([v for values in periods for v in values if isinstance(v, str)])

    def cell(name: str, value: object) -> object:
        if not isinstance(value, str):
            return value
        if name in PERIOD_COLUMNS and value in dates:
            made = WriteOnlyCell(sheet, dates[value])
            made.number_format = form
        else:
            made = WriteOnlyCell(sheet, ESCAPED.sub(lambda c: f"_x{ord(c[0]):04X}_", value))
            made.data_type = "s"  # even if it starts with "="
        return made

    book = openpyxl.Workbook(write_only=True)
    for title, columns in sheets.items():
        if len(next(iter(columns.values()))) >= SHEET_ROWS:
            raise InstanceError(f"A sheet holds at most {SHEET_ROWS:,} rows. Save as .csv.")
        sheet = book.create_sheet(title)
        sheet.freeze_panes = "A2"
        for letter in "ABCDEFGH":
            sheet.column_dimensions[letter].width = max(14, len(form) + 2)
        for row in _rows(columns):
            sheet.append([*map(cell, columns, row)])
    book.save(out := io.BytesIO())
    with zipfile.ZipFile(out, "a") as archive:
        archive.comment = OWN_MARK
    return out.getvalue()
