"""The doors of the reader: from a file to an instance, to many, or to the account of it."""

import os
from collections.abc import Mapping
from datetime import date
from pathlib import Path
from typing import Any

from numpy.typing import ArrayLike

from ... import stored
from ...base.quantities import as_numbers
from ...errors import Advice, InstanceError, Question
from ...instance import Instance
from .account import Account, close, complete, preview
from .context import Context, Row
from .detect.main import detect
from .extract.explain import another_table
from .extract.main import Deliver, read, read_range
from .extract.ranges import find_ranges, find_sheet
from .extract.values import rounded
from .keywords import CHOICES as CHOICES
from .keywords import FIELDS, checked, given_fields
from .sources.files import ZIP, Source, read_bytes, room
from .sources.frames import frame_rows, is_frame
from .sources.lists import list_rows
from .sources.text import decode, text_rows
from .table import grid_of

ABOUT_THE_LAYOUT = ("demand", "item", "where", "period", "header", "across", "separator")
POINT = Advice("demand", effect="to a range of cells, such as B2:B13")


def read_instance(
    source: Source,
    *,
    demand: str | None = None,
    batch_size: float | str | None = None,
    batch_cost: ArrayLike | str | None = None,
    holding_cost: ArrayLike | str | None = None,
    unit_cost: ArrayLike | str | None = None,
    initial_stock: float | str | None = None,
    backlog_cost: ArrayLike | str | None = None,
    max_batches: ArrayLike | str | None = None,
    safety_stock: ArrayLike | str | None = None,
    receipts: ArrayLike | str | None = None,
    lead_time: int | str | None = None,
    whole_batches: bool | str | None = None,
    item: str | int | None = None,
    where: Mapping[str, object] | None = None,
    period: str | bool | None = None,
    every: str | None = None,
    first: str | int | date | None = None,
    last: str | int | date | None = None,
    round_to: float | None = None,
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
    negative: str | None = None,
    count_rows: bool | None = None,
    zone: str | None = None,
) -> Instance:
    """An instance from CSV, TSV, xlsx or the kit's JSON, or from a Series or DataFrame.

    For the instance's fields, a string names a column or a range of cells, such as "B6:F6", and a
    number, array or Series is the value. Left out, a column of that name is used;
    `batch_size="none"` sets no limit. With the demand as a range, no layout is detected. The other
    keywords settle what a file leaves open, and a `Question` names the one that is needed.
    Anything done to the data or assumed of it is reported as a `Notice`.

    >>> file = b"Month;Sales\\nJan;4,5\\nFeb;3\\nTotal;7,5"
    >>> read_instance(file, batch_size=5, batch_cost=9).demand
    array([4.5, 3. ])
    """
    return read_account(**locals()).instance()


def read_account(source: Source, **keywords: object) -> Account:
    """What `read_instance` takes from a file and what it leaves. The file need have no costs.

    >>> read_account(b"Month;Sales\\nJan;4,5\\nFeb;3\\nTotal;7,5", holding_cost=1)
    Read Sales by Month: 2 periods of 1 month, Jan to Feb, 7.5 in all.
    Not used: row 4 (total).
    """
    return account_of(source, Context(keywords))


class Items(dict[str, Instance]):
    """Instances by name. `unread` has the error of each item that is not among them."""

    unread: dict[str, InstanceError]
    account: Account


def read_items(source: Source, **keywords: object) -> Items:
    """Every item of a table, all on the same periods. The keywords are those of `read_instance`.

    `item` may name the column that tells the items apart, or several, as "depot+product".

    >>> items = read_items(b"part,Jan,Feb\\nbolt,4,3\\nnut,0,9", batch_size=5, batch_cost=9)
    >>> {name: instance.demand.tolist() for name, instance in items.items()}
    {'bolt': [4, 3], 'nut': [0, 9]}
    """
    items, context = Items(), Context(keywords, many=True)
    items.account = account_of(
        source, context, lambda name, f: items.update({name: complete(f, context.notices.values())})
    )
    items.unread = context.unread
    return items


def account_of(source: Source, context: Context, deliver: Deliver = lambda *_: None) -> Account:
    """One reading. Whether or not it raises, `context` then has the file's rows."""
    path = Path(source if isinstance(source, str | os.PathLike) else "")
    context.given = checked(context.given)
    try:
        found = _open(source, path, context)
        if isinstance(found, list):
            context.rows = [row for row in found if row.filled]
            find_ranges(context)  # before the grid, which costs much on a sparse sheet
            grid = grid_of(found, context)
            if "demand" in context.ranges:
                return read_range(grid, context, path.stem, deliver)
            layout = detect(grid, context)
            try:
                return read(grid, layout, context, path.stem, deliver)
            except InstanceError as error:
                raise another_table(grid, layout, context) or error from None
    except Question as question:
        question.preview = preview(context)
        by_layout = context.rows and not context.many and "demand" not in context.ranges
        has_a_range = any(way.keyword == "demand" and way.effect for way in question.advice)
        if by_layout and question.keyword in ABOUT_THE_LAYOUT and not has_a_range:
            question.advice += (POINT,)
            question.args = (question.worded(str),)
        raise
    instance = Instance(**found)
    deliver(instance.name or path.stem, found)
    return close(context, instance.periods, [instance.to_dict()], demand="the saved instance")


def _open(source: Source, path: Path, context: Context) -> list[Row] | dict[str, Any]:
    """A table's rows, or the arguments of a saved instance."""
    if is_frame(source):
        context.imply(header=1)
        return frame_rows(source)
    content = read_bytes(source)
    context.room = room(content)
    if content.startswith(ZIP):
        from .sources.workbook import workbook_rows

        find_sheet(context)
        return workbook_rows(content, context)
    text = decode(content, context)
    if context["separator"] is None and (rows := list_rows(text)):
        context.imply(header=0, across=True)
        return rows
    if not (text.lstrip().startswith(("{", "[{")) or path.name.lower().endswith(".json")):
        return text_rows(text, context)
    document = stored.parsed(text)
    if rows := _plan_rows(document):
        return rows
    fields = stored.arguments(document, **given_fields(context.given))
    if context["round_to"]:
        amounts = as_numbers("demand", fields["demand"]).reshape(-1)
        fields["demand"] = rounded(amounts.tolist(), context)
    return fields


def _plan_rows(document: Any) -> list[Row]:
    """The table of a plan that was saved as JSON; no rows if this is something else."""
    names = ["periods", "demand", "production", "batches", "stock"]
    if not isinstance(document, dict) or not all(isinstance(document.get(n), list) for n in names):
        return []
    names += [name for name in FIELDS if isinstance(document.get(name), list)]
    rows = [("period", *names[1:]), *zip(*(document[name] for name in names), strict=False)]
    return [Row(n, [str(cell) for cell in cells]) for n, cells in enumerate(rows, 1)]
