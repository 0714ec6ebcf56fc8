"""Ordinary tables, filled with any quantities, and the demands that they hold.

Each layout takes `amounts(n)`, which gives n quantities, and a generator for all else. It returns
the rows, the keywords, and each item's demand. The name "" stands for `read_instance`.
"""

from datetime import date, timedelta

MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug"]
NAMES = ["Bolt", "Nut", "Pin", "Cap"]


def periods(rng):
    """A heading and its labels."""
    n, days = rng.randint(3, 8), [date(2025, 1, 10) + timedelta(t) for t in range(8)]
    heading, labels = rng.choice(
        [
            ("period", range(1, 9)),
            ("Week", range(1, 9)),
            ("Week", [f"W{t}" for t in range(1, 9)]),
            ("Month", MONTHS),
            ("Date", days),
        ]
    )
    return heading, list(labels[:n])


def plain(amounts, rng):
    heading, labels = periods(rng)
    more = rng.choice([[], ["holding_cost"], ["holding_cost", "batch_cost"], ["Receipts"], ["Kg"]])
    name, columns = rng.choice(["demand", "Sales"]), [amounts(len(labels)) for _ in range(3)]
    rows = [[heading, name, *more], *zip(labels, *columns[: 1 + len(more)], strict=True)]
    return rows, {"demand": name} if more == ["Kg"] or rng.random() < 0.3 else {}, {"": columns[0]}


def long(amounts, rng):
    (heading, labels), once, more = periods(rng), rng.random() < 0.6, rng.randint(0, 1)
    demands = {name: amounts(len(labels)) for name in NAMES[: rng.randint(2, 3)]}
    rows = [[rng.choice(["Item", "Product"]), heading, "Demand", *["Receipts"] * more]]
    for name, demand in demands.items():
        for t, label in enumerate(labels):
            rows.append(["" if once and t else name, label, demand[t], *amounts(more)])
    return _one_or_all(rows, demands, rng)


def log(amounts, rng):
    once, more, who = rng.random() < 0.7, rng.choice([[], ["Kg", "Amount"]]), rng.randint(0, 1)
    rows, demand = [["Date", *["Customer"] * who, "Qty", *more]], []
    for t in range(rng.choice([2, 5, 20])):
        orders = amounts(rng.randint(1, 4) if t else 3)
        demand.append(sum(orders))
        for k, q in enumerate(orders):
            day = "" if once and k else date(2025, 1, 6) + timedelta(t)
            rows.append([day, *[f"Firm {len(rows)}"] * who, q, *[2 * q, 5 * q][: len(more)]])
    return rows, {"every": "day", "demand": "Qty"}, {"": demand}


def across(amounts, rng):
    labels = periods(rng)[1]
    demands = {name: amounts(len(labels)) for name in NAMES[: rng.randint(2, 4)]}
    rows = [["Part", *labels], *([name, *demand] for name, demand in demands.items())]
    if total := rng.choice([[], [], ["Total"], [""]]):
        rows.append([*total, *map(sum, zip(*demands.values(), strict=True))])
    return _one_or_all(rows, demands, rng)


def textbook(amounts, rng):
    heading, labels = periods(rng)
    demand, costs = amounts(len(labels)), [["holding_cost", *amounts(len(labels))]]
    return [[heading, *labels], ["Demand", *demand], *costs * rng.randint(0, 1)], {}, {"": demand}


def side_by_side(amounts, rng):
    heading, labels = periods(rng)
    demands = {name: amounts(len(labels)) for name in NAMES[: rng.randint(2, 4)]}
    rows = [[heading, *demands], *zip(labels, *demands.values(), strict=True)]
    return _one_or_all(rows, demands, rng)


def _one_or_all(rows, demands, rng):
    if rng.random() < 0.5:
        return rows, {}, demands
    item = rng.choice(list(demands))
    return rows, {"item": item}, {"": demands[item]}


LAYOUTS = [plain, long, log, across, textbook, side_by_side]


def saved(rows, rng):
    title, separator = rng.choice([[], [], [["Sales report"], []]]), rng.choice(",;\t")
    return "\n".join(separator.join(map(str, row)) for row in [*title, *rows]).encode()
