"""The desk's tables as HTML: the orders, and the costs."""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from typing import Any

from ....algorithms.heuristics import full_batches, lot_for_lot, silver_meal
from ....base.text import count, html_text, number
from ....errors import InstanceError
from ....plan import Plan

SHOWN_ORDERS = 200


def _table(title: str, columns: Mapping[str, Sequence[Any]]) -> str:
    def line(tag: str, values: Iterable[Any]) -> str:
        texts = (html_text(value if isinstance(value, str) else number(value)) for value in values)
        cells = (f"<{tag} style='padding:0 8px;text-align:right'>{text}</{tag}>" for text in texts)
        return f"<tr>{''.join(cells)}</tr>"

    body = "".join(line("td", values) for values in zip(*columns.values(), strict=True))
    return (
        f"<b style='font-size:15px'>{html_text(title)}</b>"
        # Without the gutter, Firefox lays its scroll bar over the last column.
        "<div tabindex='0' style='max-height:126px;overflow:auto;scrollbar-gutter:stable'>"
        "<table style='white-space:nowrap;line-height:1.5;font-size:14px;"
        f"border-collapse:collapse'>{line('th', columns)}{body}</table></div>"
    )


def orders(plan: Plan) -> str:
    columns = plan.order_columns()
    title = count(total := len(columns["order"]), "order")
    if total > SHOWN_ORDERS:
        title += f"; the first {SHOWN_ORDERS} are shown"
    return _table(title, {k: v[:SHOWN_ORDERS] for k, v in columns.items()})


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
    return _table("Cost by kind, against the usual rules", columns)


def _saving(best: Plan, other: Plan) -> str:
    saved = other.cost - best.cost
    share = f" ({saved / other.cost:.1%})" if other.cost > 0 else ""
    return number(round(saved, 2)) + share
