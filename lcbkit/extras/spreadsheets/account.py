"""The account of a reading: what was taken from a file, what was not, and why."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from textwrap import shorten
from typing import Any, NamedTuple

from numpy.typing import ArrayLike

from ...base.text import count, html_text, number
from ...errors import Advice, listed
from ...instance import Instance
from .context import Context
from .errors import MissingField, Notice
from .keywords import FIELDS, READING
from .layout import Layout
from .parsing.numbers import as_text, key

SHOWN_ROWS, SHOWN_COLUMNS = 10, 120


class Preview(NamedTuple):
    """A file's first rows as text, and what was taken from where. Numbers count from 1.

    A role is "demand", "period", "item", "where" or a field's name; for a row, also "header".
    """

    rows: dict[int, tuple[str, ...]]
    column_roles: dict[int, str]
    row_roles: dict[int, str]


class Unused(NamedTuple):
    kind: str  # "row", "column" or "item"
    why: str
    numbers: tuple[int, ...]
    names: tuple[str, ...]  # "" for one that has none

    def __str__(self) -> str:
        which = [name or n for n, name in zip(self.numbers, self.names, strict=True)]
        most = 8 if any(self.names) else 3
        kind = self.kind if len(which) == 1 else f"{self.kind}s"
        return f"{kind} {listed(which, most)} ({self.why})"


@dataclass(frozen=True, kw_only=True, repr=False)
class Account:
    """How a file was read. As text it is a line or two, without the `notes`.

    `demand` and `time` name the columns that were taken. There are `n` periods of this `length`,
    from `first` to `last`, with this `total`. `unused` has the other rows and columns, and why;
    `idle` has the keywords that had no effect. `layout` says where a table's parts were found,
    and `cells` which were read, such as {"demand": "B2:B13", "period": "A2:A13"}.
    """

    demand: str
    item: str | None = None
    time: str | None = None
    length: str | None = None  # such as "1 week"
    n: int
    first: str
    last: str
    total: float
    sheet: str | None
    sources: dict[str, str] = field(default_factory=dict)  # the columns of other fields
    unused: tuple[Unused, ...]
    idle: tuple[str, ...]
    notes: tuple[str, ...]  # the texts of the `notices`
    notices: tuple[Notice, ...] = ()
    layout: Layout | None = None
    cells: dict[str, str] | None = None
    preview: Preview | None
    fields: dict[str, Any]  # the arguments of Instance, as far as they are known

    def instance(self, **fields: ArrayLike | None) -> Instance:
        """The instance that was read, with these fields added or changed."""
        try:
            return complete(self.fields | fields, self.notices)
        except MissingField as error:
            error.account, error.preview = self, self.preview
            raise

    def __str__(self) -> str:
        what, periods = self.demand, count(self.n, "period")
        if self.item and key(self.item) != key(what):
            what += f" of {self.item}"
        if self.sheet:
            what += f" on sheet {self.sheet}"
        what += f" by {self.time}" if self.time else " in the order given"
        if self.length:
            periods += f" of {self.length}"
        text = f"Read {what}: {periods}, {self.first} to {self.last}, {number(self.total)} in all"
        for name, source in self.sources.items():
            text += f"; {name} from {'the file' if source == name else source}"
        if self.fields and "holding_cost" not in self.fields:
            text += "; no holding cost"
        text = " ".join(text.split()) + "."  # a heading may hold a line break
        return f"{text}\nNot used: {'; '.join(map(str, self.unused))}." if self.unused else text

    __repr__ = __str__

    def lines(self) -> list[str]:
        """The text, and a line that names the cells."""
        cells = [f"{role} {shorten(names, 60)}" for role, names in (self.cells or {}).items()]
        return str(self).split("\n") + ([f"Cells: {'; '.join(cells)}."] if cells else [])

    def _repr_html_(self) -> str:
        return "<br>".join(map(html_text, self.lines()))


def complete(fields: dict[str, Any], notices: Iterable[Notice] = ()) -> Instance:
    for name, kind in FIELDS.items():
        if kind.required and name not in fields:
            cells = [way for notice in notices for way in notice.advice if way.keyword == name]
            raise MissingField(f"The file has no {name} column.", fields, name, *cells)
    return Instance(**fields)


def preview(context: Context) -> Preview | None:
    if not context.rows:
        return None
    marked = set(sorted(context.roles["row"])[:SHOWN_ROWS])
    start = next((k for k, row in enumerate(context.rows) if row.number in marked), 0)
    shown = [r for k, r in enumerate(context.rows) if k < start + SHOWN_ROWS or r.number in marked]
    rows = {n: tuple(map(as_text, cells[:SHOWN_COLUMNS])) for n, cells in shown}
    return Preview(rows, dict(context.roles["column"]), dict(context.roles["row"]))


def close(
    context: Context, labels: Sequence[str], read: list[dict[str, Any]], **facts: Any
) -> Account:
    """Give the notices, and return the account. `read` has the fields of each item."""
    idle = tuple(name for name in READING if name in context.given and name not in context.used)
    for name in idle:
        context.add(Notice("had no effect on this file.", subject=Advice(name, context[name])))
    unused = []
    for (kind, why), entries in context.left.items():
        # A row of costs is no item, and is used all the same.
        if left := tuple(n for n in entries if n not in context.roles.get(kind, ())):
            unused.append(Unused(kind, why, left, tuple(entries[n] for n in left)))
    context.warn()
    return Account(
        **facts,
        n=len(labels),
        first=labels[0],
        last=labels[-1],
        total=math.fsum(amount for fields in read for amount in fields["demand"]),
        fields={} if context.many else read[0],
        sheet=context.sheet,
        unused=tuple(unused),
        idle=idle,
        notes=tuple(context.notices),
        notices=tuple(context.notices.values()),
        cells={role: ", ".join(map(str, each)) for role, each in context.cells.items()} or None,
        preview=preview(context),
    )
