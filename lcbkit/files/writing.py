"""Saving instances, plans and figures."""

import csv
import io
import json
import os
import re
import zipfile
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..errors import InstanceError
from ..instance import Instance
from ..plan import Plan
from .atomic import write_bytes
from .source import MAX_BYTES, OWN_MARK, OWN_ROOM
from .stored import to_json

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Target = str | os.PathLike[str]

PLAN_FORMATS = ("csv", "xlsx", "json")
FIGURE_FORMATS = ("png", "svg", "pdf")


def format_of(path: Target, formats: tuple[str, ...]) -> str:
    suffix = Path(path).suffix.lower()[1:]
    if suffix not in formats:
        raise InstanceError(f"Cannot write {path}: its name must end in .{' or .'.join(formats)}.")
    return suffix


def write_instance(instance: Instance, path: Target) -> None:
    """Save as JSON, which `read_instance` reads back exactly."""
    format_of(path, ("json",))
    _write_readable(path, to_json(instance).encode())


def write_plan(plan: Plan, path: Target) -> None:
    """Save as CSV, xlsx or JSON, by the name's ending."""
    _write_readable(path, plan_bytes(plan, format_of(path, PLAN_FORMATS)))


def _write_readable(path: Target, content: bytes) -> None:
    if len(content) > (limit := OWN_ROOM * MAX_BYTES):
        raise InstanceError(
            f"Cannot write {path}: past {limit:,} bytes it could not be read. Shorten the labels."
        )
    write_bytes(path, content)


def save_figure(figure: "Figure", path: Target) -> None:
    """Save as PNG, SVG or PDF, by the name's ending."""
    figure.savefig(content := io.BytesIO(), format=format_of(path, FIGURE_FORMATS))
    write_bytes(path, content.getvalue())


def plan_bytes(plan: Plan, form: str) -> bytes:
    if form == "json":
        return json.dumps(plan.to_dict()).encode() + b"\n"
    columns = plan.columns()
    rows: list[list[Any]] = [list(columns), *map(list, zip(*columns.values(), strict=True))]
    return _csv(rows) if form == "csv" else _xlsx(rows)


def _csv(rows: list[list[Any]]) -> bytes:
    writer = csv.writer(out := io.StringIO())
    for label, *values in rows:
        # The apostrophe stops a spreadsheet from running the label as a formula.
        risky = label.lstrip().startswith(("=", "+", "-", "@")) or label.startswith(("\t", "\r"))
        writer.writerow(
            ["'" * risky + label, *(v if isinstance(v, str) else f"{v:.15g}" for v in values)]
        )
    text = out.getvalue()
    return text.encode("utf-8" if text.isascii() else "utf-8-sig")  # Excel needs the mark


def _xlsx(rows: list[list[Any]]) -> bytes:
    import openpyxl

    book = openpyxl.Workbook()
    sheet = book.active
    sheet.title, sheet.freeze_panes = "Plan", "A2"
    for number, (label, *values) in enumerate(rows, 1):
        legal = re.sub(r"[\x00-\x08\x0b\x0c\x0e-\x1f]", lambda c: f"_x{ord(c[0]):04X}_", label)
        sheet.append([legal, *values])
        sheet.cell(number, 1).data_type = "s"  # text, even if it starts with "="
    for column in "ABCDEF":
        sheet.column_dimensions[column].width = 14
    book.save(out := io.BytesIO())
    with zipfile.ZipFile(out, "a") as archive:
        archive.comment = OWN_MARK
    return out.getvalue()
