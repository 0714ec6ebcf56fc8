"""The desk's tables as HTML: a file's first rows, the orders, and the costs."""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from typing import Any

from ....algorithms.heuristics import full_batches, lot_for_lot, silver_meal
from ....base.text import count, html_text, number
from ....errors import InstanceError
from ....plan import Plan
from ..account import Preview

SHOWN_ROWS, SHOWN_COLUMNS, SHOWN_ORDERS = 4, 9, 200
MARKED = "background:#F4A93C44"  # see-through, for light and dark themes


def _table(
    title: str, rows: Iterable[Sequence[tuple[Any, str]]], height: int, size: int = 14
) -> str:
    """Each cell is a value and its style. The first row is the head."""
    lines = []
    for k, cells in enumerate(rows):
        tag = "td" if k else "th"
        texts = ((v if isinstance(v, str) else number(v), look) for v, look in cells)
        look = f"padding:0 {2 * size - 20}px;text-align:right"
        line = (f"<{tag} style='{look};{own}'>{html_text(text)}</{tag}>" for text, own in texts)
        lines.append(f"<tr>{''.join(line)}</tr>")
    return (
        f"<b style='font-size:15px'>{html_text(title)}</b>"
        f"<div tabindex='0' style='max-height:{height}px;overflow:auto'>"
        f"<table style='white-space:nowrap;line-height:1.5;font-size:{size}px;"
        f"border-collapse:collapse'>{''.join(lines)}</table></div>"
    )


def preview(name: str, seen: Preview) -> str:
    """What each chosen column or row is taken for stands beside it, in words and in colour."""
    start = min(seen.row_roles, default=0)
    first = [n for n in seen.rows if n >= start][:SHOWN_ROWS]
    rows = {n: cells for n, cells in seen.rows.items() if n in first or n in seen.row_roles}
    every = range(1, max(map(len, rows.values())) + 1)
    columns = sorted(sorted(every, key=lambda j: j not in seen.column_roles)[:SHOWN_COLUMNS])
    roles = {j: role.replace("_", " ") for j, role in seen.column_roles.items()}
    lines = [[("", ""), *((roles.get(j, ""), MARKED if j in roles else "") for j in columns)]]
    for n, cells in rows.items():
        role = seen.row_roles.get(n, "header").replace("_", " ").removeprefix("header")
        texts = (cells[j - 1][:24] if j <= len(cells) else "" for j in columns)
        looks = (MARKED if role or j in roles else "" for j in columns)
        lines.append([(f"{role} {n}", "font-weight:600"), *zip(texts, looks, strict=True)])
    if len(columns) < len(every):
        name += f": {len(columns)} of its columns"
    return _table(name, lines, 190, size=12)


def _plain(columns: Mapping[str, Sequence[Any]]) -> list[list[tuple[Any, str]]]:
    rows = (columns, *zip(*columns.values(), strict=True))
    return [[(value, "") for value in row] for row in rows]


def orders(plan: Plan) -> str:
    columns = plan.order_columns()
    title = count(total := len(columns["order"]), "order")
    if total > SHOWN_ORDERS:
        title += f"; the first {SHOWN_ORDERS} are shown"
    return _table(title, _plain({k: v[:SHOWN_ORDERS] for k, v in columns.items()}), 126)


def costs(best: Plan) -> str:
    """The cost by kind, for the optimum and for each rule of thumb that gives a feasible plan."""
    plans = {"optimum": best}
    for rule in (silver_meal, full_batches, lot_for_lot):
        with suppress(InstanceError):  # the rules know nothing of max_batches or backlog
            plan = rule(best.instance)
            plans[plan.method] = plan
    parts = [plan.cost_parts for plan in plans.values()]
    columns: dict[str, list[Any]] = {"": list(plans)}
    columns |= {k: [round(p[k], 2) for p in parts] for k in parts[0] if any(p[k] for p in parts)}
    columns["total"] = [round(plan.cost, 2) for plan in plans.values()]
    columns["optimum saves"] = ["", *(_saving(best, plan) for plan in [*plans.values()][1:])]
    return _table("Cost by kind, against the usual rules", _plain(columns), 126)


def _saving(best: Plan, other: Plan) -> str:
    saved = other.cost - best.cost
    share = f" ({saved / other.cost:.1%})" if other.cost > 0 else ""
    return number(round(saved, 2)) + share
