"""One known demand, written in many layouts, gives one plan or a question that names the cause."""

import random
from datetime import date, timedelta
from itertools import pairwise

import pandas as pd
import pytest
from tables import COSTS, read, xlsx

import lcbkit as lcb
from lcbkit.errors import Question

# The heading of each column of a calendar, and how it writes a date.
CALENDARS = {
    "day": [
        {"date": "%Y-%m-%d"},
        {"Delivery date": "%Y%m%d"},
        {"Datum": "%d.%m.%Y"},
        {"due": "%m/%d/%Y"},
        {"Year": "%Y", "Month": "%m", "date": "%d %b %Y"},
        {"year": "%Y", "month": "%b", "day": "%d"},
    ],
    "week": [{"week": "%G%V"}, {"period": "%G-W%V"}, {"year": "%G", "week": "%V"}, {"start": "%F"}],
    "month": [
        {"month": "%Y-%m"},
        {"period": "%b %Y"},
        {"Year": "%Y", "Month": "%B"},
        {"t": "%Y%m"},
    ],
}


def layout(rng):
    """A demand, a table that holds it, the keywords that it needs, and those it may ask for."""
    grain, n = rng.choice([*CALENDARS]), rng.randint(4, 15)
    demand = [rng.choice([0, 1, 2.5, 4, 7.25, 13]) for _ in range(n - 3)]
    demand = [3, 5, *demand, 6]
    start = date(rng.choice([2020, 2023]), rng.choice([2, 11, 12]), rng.randint(1, 28))
    start -= timedelta(start.weekday() * (grain == "week"))
    step = {f"{grain}s": 1}
    dates = [pd.Timestamp(start) + t * pd.DateOffset(**step) for t in range(n)]
    calendar = rng.choice(CALENDARS[grain])
    order = "mdy" if "due" in calendar else "dmy"
    answers = {"item": "A", "date_order": order, "every": grain, "missing": "zero"}
    answers |= {"repeated": "sum", "where": {"shop": "North"}}
    keys = rng.choice([[[]], [["A"], ["B"]], [["A", "North"], ["A", "South"], ["B", "North"]]])
    heads = [rng.choice(["item", "Product ID", "SKU"]), "shop"][: len(keys[0])]
    series = [demand, *([rng.randint(1, 9) for _ in dates] for _ in keys[1:])]

    if heads and len(calendar) == 1 and rng.random() < 0.4:
        form, extra = (
            next(iter(calendar.values())),
            rng.sample(["Total", "Average", "MAX", "YTD"], 2),
        )
        rows = [[*heads, *(when.strftime(form) for when in dates), *extra]]
        return (
            demand,
            rows + [[*k, *d, sum(d), 1] for k, d in zip(keys, series, strict=True)],
            answers,
        )

    log = rng.random() < 0.4
    body = []
    for k, amounts in zip(keys, series, strict=True):
        for when, amount in zip(dates, amounts, strict=True):
            parts = [amount + 2, -2] if log and amount == 5 else [amount] * bool(amount or not log)
            body += [[*k, *map(when.strftime, calendar.values()), part] for part in parts]
    match rng.choice(["as is", "reversed", "shuffled", "named once"]):
        case "reversed":
            body.reverse()
        case "shuffled":
            rng.shuffle(body)
        case "named once" if heads:
            for above, row in reversed([*pairwise(body)]):
                row[0] = "" if row[0] == above[0] else row[0]
    rows = [[*heads, *calendar, rng.choice(["qty", "demand", "Sales"])], *body]
    if rng.random() < 0.3:
        rows.insert(1, [""] * (len(rows[0]) - 1) + ["tonnes"])
    if rng.random() < 0.3:
        rows.append(["Total", *[""] * (len(rows[0]) - 2), 99])
    return demand, rows, answers


def saved(rng, rows):
    form = rng.choice([",", ";", "\t", "xlsx", "frame"])
    if form == "frame":
        return pd.DataFrame(rows[1:], columns=rows[0])
    rows = [["Sales report"], []] * rng.randint(0, 1) + rows
    if form == "xlsx":
        return xlsx([[None if cell == "" else cell for cell in row] for row in rows])
    mark = "," if form == ";" else "."
    texts = ([c if isinstance(c, str) else str(c).replace(".", mark) for c in row] for row in rows)
    return "\r\n".join(map(form.join, texts)).encode(rng.choice(["utf-8", "utf-8-sig", "utf-16"]))


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(10))
def test_every_layout_gives_the_same_plan(seed):
    rng = random.Random(seed)
    for _ in range(40):
        demand, rows, answers = layout(rng)
        file, keywords, instance = saved(rng, rows), {}, None
        while instance is None:
            try:
                instance = read(file, **keywords)[0]
            except Question as question:
                assert question.keyword in answers.keys() - keywords, (rows, question)
                assert answers[question.keyword] in question.choices, (rows, question)
                assert f"{question.keyword}=" in str(question)
                keywords[question.keyword] = answers[question.keyword]
        assert instance.demand.tolist() == demand, (rows, keywords)
        assert lcb.solve(instance).cost == lcb.solve(lcb.Instance(demand, **COSTS)).cost
