"""What `lcbkit solve` does once its options are parsed: read, plan, save, and report."""

import math
import sys
from argparse import Namespace
from collections.abc import Mapping
from typing import Any

from ...base.atomic import write_bytes
from ...base.deadline import Deadline
from ...base.text import count, digits, number, printable
from ...errors import InstanceError, SolveError
from ...orders import order_columns
from ...plan import Plan
from ...solving import solve, solve_within
from ..spreadsheets import writing
from ..spreadsheets.account import Account
from ..spreadsheets.reading import read_account, read_items
from ..spreadsheets.sources.files import Source


def one_item(source: Source, keywords: dict[str, Any], options: Namespace) -> tuple[Account, str]:
    """The account of the file, and what to print."""
    account, shown = read_account(source, **keywords), sys.stderr.isatty()
    plan = solve(account.instance(), options.method, time_limit=options.time_limit, progress=shown)
    if options.output:
        (writing.write_orders if options.orders else writing.write_plan)(plan, options.output)
    if options.plot:
        from ...figures.overview import plot
        from ...figures.saving import save_figure

        save_figure(plot(plan), options.plot)
    if options.json:
        return account, writing.plan_bytes(plan, "json").decode().strip()
    table = _table(plan.order_columns() if options.orders else plan.columns())
    return account, f"{table}\n\n{_total([plan], f'by {plan.method}')}"


def all_items(source: Source, keywords: dict[str, Any], options: Namespace) -> tuple[Account, str]:
    """The same for every item that can be read. A table that is saved is not printed too."""
    items, shown = read_items(source, **keywords), sys.stderr.isatty()
    facts: dict[str, Any] = {"unread": {name: str(why) for name, why in items.unread.items()}}
    how = count(len(items), "item")
    if options.fleet is None:
        plans, deadline = {}, Deadline(options.time_limit, shown)
        for done, (name, instance) in enumerate(items.items()):
            deadline.tick(done / len(items))
            try:
                own = Deadline(deadline.left(), within=deadline)
                plans[name] = solve_within(instance, options.method, own)
            except (InstanceError, SolveError) as error:
                deadline.left()  # a time limit is reported as the user set it
                raise type(error)(f"Item {name!r}: {error}") from None
        deadline.finish()
    else:
        from ..fleet.sharing import share_fleet

        trucks = options.fleet + options.fleet[-1:] * (items.account.n - len(options.fleet))
        result = share_fleet(items, trucks, time_limit=options.time_limit, progress=shown)
        plans, how = result.plans, f"{how} on one fleet, {result.verdict}"
        limits = {"bound": result.bound, "gap": result.gap}
        facts |= {name: value if math.isfinite(value) else None for name, value in limits.items()}
        facts |= {"optimal": result.optimal, "periods": result.periods}
        facts |= {"used": result.used.tolist(), "tolls": result.tolls.tolist()}
    facts = {"cost": math.fsum(plan.cost for plan in plans.values())} | facts
    if options.output:
        form = writing.format_of(options.output, writing.PLAN_FORMATS)
        write_bytes(options.output, writing.orders_bytes(plans, form, **facts))
    if options.json:
        return items.account, writing.orders_bytes(plans, "json", **facts).decode().strip()
    table = "" if options.output else f"{_table(order_columns(plans))}\n\n"
    return items.account, table + _total([*plans.values()], how)


def _table(columns: Mapping[str, Any]) -> str:
    texts = [
        [name, *(printable(v) if isinstance(v, str) else number(v) for v in values)]
        for name, values in columns.items()
    ]
    widths = [max(map(len, column)) for column in texts]
    return "\n".join("  ".join(map(str.rjust, row, widths)) for row in zip(*texts, strict=True))


def _total(plans: list[Plan], how: str) -> str:
    cost = digits(math.fsum(plan.cost for plan in plans))
    batches = count(sum(plan.batches.sum() for plan in plans), "batch", "batches")
    return f"Total cost: {cost} ({batches}, {how})"
