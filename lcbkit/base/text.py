"""Numbers and tables as people read them, in a terminal or a notebook."""

from collections.abc import Iterable, Mapping, Sequence
from html import escape
from itertools import islice
from typing import Any

SHOWN = 24  # a longer table shows its two ends


def number(value: float) -> str:
    """A number without float noise.

    >>> number(11874.449999999999), number(-0.0), number(2.5e-9)
    ('11,874.45', '0', '2.5e-09')
    """
    if abs(value) >= 1e16 or 0 < abs(value) < 1e-4:
        return f"{value:.6g}"
    places = max(0, min(6, 14 - len(str(int(abs(value))))))
    text = f"{value + 0.0:,.{places}f}"
    return text.rstrip("0").rstrip(".") if places else text


def digits(value: float) -> str:
    """The `number` without commas, for a formula or a list."""
    return number(value).replace(",", "")


def count(amount: int, one: str, many: str = "") -> str:
    """'1 batch', '2 batches'."""
    return f"{amount:,} {one if amount == 1 else many or one + 's'}"


def period_name(t: int, labels: Sequence[str] | None) -> str:
    """The period at index t, with its label if that says more.

    >>> period_name(0, ["May"]), period_name(0, ["1"])
    ('period 1 (May)', 'period 1')
    """
    name = f"period {t + 1}"
    if not labels or labels[t].casefold() in (name, str(t + 1)):
        return name
    return f"{name} ({labels[t]})"


def listing(values: Iterable[float], length: int) -> str:
    """The first few of `length` values, in brackets."""
    head = [digits(value) for value in islice(values, 12)]
    if length > 12:
        head.append("…")
    return f"[{', '.join(head)}]"


def html_text(text: str) -> str:
    """Text that neither the browser nor MathJax will interpret."""
    # MathJax looks for its delimiters inside one text node.
    return escape(text).replace("$", "<span>$</span>").replace("\\", "<span>\\</span>")


def html_table(caption: str, columns: Mapping[str, Sequence[Any] | Any]) -> str:
    """A captioned table with the periods running across."""
    rows: list[str] = []
    for name, values in columns.items():
        if len(values) > SHOWN:
            values = [*values[:9], "…", *values[-3:]]
        tag = "td" if rows else "th"
        cells = (html_text(v if isinstance(v, str) else number(v)) for v in values)
        body = "".join(f"<{tag}>{cell}</{tag}>" for cell in cells)
        rows.append(f"<tr><th>{name.replace('_', ' ')}</th>{body}</tr>")
    return (
        f"<p>{html_text(caption)}</p><div style='overflow-x:auto'>"
        f"<table style='white-space:nowrap;font-size:1em;margin-left:0'>"
        f"<thead>{rows[0]}</thead><tbody>{''.join(rows[1:])}</tbody></table></div>"
    )


def records(columns: Mapping[str, Iterable[Any]]) -> list[dict[str, Any]]:
    """A table's rows, each by its column names."""
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]


def printable(text: str) -> str:
    """One line, without the control characters that a terminal obeys and an SVG forbids."""
    return "".join(c if c.isprintable() else " " for c in text)
