"""Known demands in layouts drawn at random. None may be read wrongly in silence.

A user who knows the file answers each question, and each notice that goes with a wrong reading.
That has to end in the right demands.
"""

import random
from collections import Counter
from datetime import date, timedelta

import pytest
from babel.dates import get_day_names, get_month_names
from tables import COSTS, noticing

import lcbkit as lcb

LANGUAGES = ["tr", "fi", "pl", "ru", "el", "id", "sw", "hu", "cs", "sv", "uk", "hi", "th", "es"]
ONE_NUMBER = ["d_{}", "{}. hét", "第{}周", "νύχτα {}", "slot{:02}", "T+{}", "{}주"]
TWO_NUMBERS = ["FY{y} P{p}", "{p}. dönem 20{y}", "20{y}년 {p}월", "R{p:02}/Y{y}", "20{y}年{p}月"]
WORDS = ["Ramp", "Launch", "Peak", "Tail", "Lull", "Rush", "Close", "Thaw", "Frost"]
CODES = [["Mug", "Cap", "Pen"], ["103665", "105574", "108079"], ["X1", "X2", "X3"], ["7", "8", "9"]]


def periods(rng, n):
    """Labels, oldest first; and whether they say anything of their order."""
    language, width = rng.choice(LANGUAGES), rng.choice(["wide", "abbreviated"])
    start = rng.randrange(12)
    months = [divmod(12 * 23 + start + t, 12) for t in range(n)]
    match rng.choice(["date", "month", "month and year", "day", "one", "one", "two", "words"]):
        case "date":
            return [str(date(2023, 12, 27) + timedelta(7 * t)) for t in range(n)], True
        case "month":
            return [get_month_names(width, "stand-alone", language)[m + 1] for _, m in months], True
        case "month and year":
            names = get_month_names(width, "stand-alone", language)
            return [f"{names[m + 1]} 20{y}" for y, m in months], True
        case "day":
            return [get_day_names(width, "format", language)[t % 7] for t in range(n)], True
        case "one":
            pattern = rng.choice(ONE_NUMBER)
            return [pattern.format(start + t) for t in range(n)], True
        case "two":
            pattern = rng.choice(TWO_NUMBERS)
            return [pattern.format(y=y, p=m + 1) for y, m in months], True
    return rng.sample(WORDS, n), False


def layout(rng):
    """A table's rows, each item's demand by its keys, and the keywords that describe the table."""
    n = rng.randint(4, 7)
    labels, ordered = periods(rng, n)
    codes = rng.choice(CODES)[: rng.randint(2, 3)]
    heads, keys = [rng.choice(["item", "Ürün", "tuote", "art_nbr"])], [(code,) for code in codes]
    shape = rng.choice(["across", "long", "side by side"])
    if shape != "side by side" and rng.random() < 0.4:
        heads.append(rng.choice(["depot", "varasto"]))
        places = rng.choice([["N", "S"], ["1101", "1205"]])
        keys = [(code, place) for code in codes for place in places][: rng.choice([3, 6])]
    demands = {key: [rng.choice([0, 1, 2, 4, 7, 13, 25, 140]) for _ in labels] for key in keys}
    times = list(range(n))[:: rng.choice([1, -1]) if ordered else 1]
    time, amount = rng.choice(["period", "aika", "zaman"]), rng.choice(["qty", "määrä"])
    answers = {"across": shape == "across", "header": 1}

    if shape == "side by side":
        rows = [[time, *codes], *([labels[t], *(d[t] for d in demands.values())] for t in times)]
        return rows, demands, answers | {"period": time}
    stray = rng.choice([[], [], ["price"], ["paino"]])
    extra = {key: [rng.choice([2.5, 9.75, 30]) for _ in stray] for key in keys}
    answers["item"] = "+".join(heads)
    if shape == "long":
        body = [[labels[t], *key, demands[key][t], *extra[key]] for key in keys for t in times]
        if rng.random() < 0.5:
            body.sort(key=lambda row: times.index(labels.index(row[0])))
        rows = [[time, *heads, amount, *stray], *body]
        order = rng.sample(range(len(rows[0])), len(rows[0]))
        rows = [[row[j] for j in order] for row in rows]
        if rng.random() < 0.3:
            rows = [[k or "id", *row] for k, row in enumerate(rows)]
        if rng.random() < 0.3:
            rows.insert(0, ["", "Export", *[""] * (len(rows[0]) - 2)])
            answers["header"] = 2
        return rows, demands, answers | {"period": time, "demand": amount}

    stray = stray if ordered else []  # nothing could tell such a column from unknown periods
    body = [[*key, *extra[key][: len(stray)], *(demands[key][t] for t in times)] for key in keys]
    top = [[*heads, *stray, *(labels[t] for t in times)]]
    if ordered and rng.random() < 0.3:  # a row of years, over the months' numbers
        months = [divmod(12 * 2023 + 9 + t, 12) for t in times]
        years = [y if k == 0 or y != months[k - 1][0] else "" for k, (y, _) in enumerate(months)]
        top = [[""] * len(heads + stray) + years, [*heads, *stray, *(m + 1 for _, m in months)]]
        del answers["header"]
    return top + body, demands, answers


def file_of(rows):
    return "\n".join(";".join(map(str, row)) for row in rows).encode()


def outcome(file, demands, keywords):
    """Whether it is read rightly, and else what is advised."""
    try:
        items, _ = noticing(lcb.read_items, file, **COSTS, **keywords)
    except lcb.Question as question:
        return False, question.advice
    found = {frozenset(name.split(" / ")): item.demand.tolist() for name, item in items.items()}
    advice = [way for notice in items.account.notices for way in notice.advice]
    return found == {frozenset(key): demand for key, demand in demands.items()}, advice


@pytest.mark.parametrize("seed", [0, *(pytest.param(k, marks=pytest.mark.slow) for k in (1, 2, 3))])
def test_no_layout_is_read_wrongly_in_silence(seed):
    rng, unaided = random.Random(seed), 0
    for _ in range(150):
        rows, demands, answers = layout(rng)
        keywords = {}
        while not (result := outcome(file_of(rows), demands, keywords))[0]:
            named = [way.keyword for way in result[1] if way.keyword in answers.keys() - keywords]
            assert named, (file_of(rows).decode(), keywords, result[1])
            keywords[named[0]] = answers[named[0]]
        unaided += not keywords
    assert unaided > 75  # most of them, as asking about everything would be no answer


def grouped(rng):
    """Items in blocks, in groups or in columns of spaces; and each series by its range of cells."""
    n, style = rng.randint(4, 6), rng.choice(["stacked", "grouped", "flat"])
    labels = rng.choice([range(21, 21 + n), ["Jan", "Feb", "Mar", "Apr", "May", "Jun"][:n]])
    items = rng.sample(["Frame", "Wheel", "Total", "Saddle"], rng.randint(1, 3))
    measures = rng.sample(["Shipments", "Stock", "Gross need"], 2)
    corner = rng.choice(["Part", "Part name", ""])
    rows = {"stacked": [], "grouped": [["Group", "Measure", *labels]], "flat": [[corner, *labels]]}
    rows, series = rows[style], {}
    for item in items:
        if style == "stacked":
            rows += [[]] * bool(rows) + [[item, *labels]]
        sides = [[measure] for measure in measures] if style != "flat" else [[item]]
        if style == "grouped":
            sides = [[item, measures[0]], ["", measures[1]]]
        for side in sides:
            rows.append([*side, *(demand := rng.sample(range(40, 400, 7), n))])
            first, last = "ABCDEFGH"[len(side)], "ABCDEFGH"[len(side) + n - 1]
            cells = f"{first}{len(rows)}:{last}{len(rows)}"
            series[cells] = demand, {item, side[-1], f"row {len(rows)}", cells}
    if rng.random() < 0.5:
        return file_of(rows), series
    lines = (f"{row[0]:<12}" + "".join(f"{c:>12}" for c in row[1:]) if row else "" for row in rows)
    return "\n".join(lines).encode(), series


def follow(file, series, keywords, chosen):
    """Every way on from here. Returns how many of them end in a plan."""
    try:
        instance, notices = noticing(lcb.read_instance, file, **COSTS, **keywords)
    except lcb.Question as question:
        ways = [
            (way.keyword, value)
            for way in question.advice
            for value in way.choices or [way.value]
            if value is not ... and way.keyword not in keywords and way.keyword != "repeated"
        ]
        return sum(follow(file, series, keywords | {k: v}, [*chosen, v]) for k, v in ways)
    names = {str(v) for c in chosen for v in (c.values() if isinstance(c, dict) else [c])}
    if ranges := names & series.keys():  # a range overrides all else
        names = ranges
    known = {name for _, own in series.values() for name in own}
    meant = [demand for demand, own in series.values() if names & known <= own]
    right = instance.demand.tolist() in meant
    assert right or "looks like the header" in notices, (file.decode(), keywords)
    return right


@pytest.mark.parametrize("seed", range(2))
def test_every_piece_of_advice_gives_the_demand_that_it_names_or_a_further_question(seed):
    rng, plans = random.Random(seed), 0
    for _ in range(80):
        file, series = grouped(rng)
        plans += follow(file, series, {}, [])
        for cells, (demand, _) in series.items():
            assert lcb.read_account(file, demand=cells).fields["demand"] == demand, file.decode()
    assert plans > 80


def test_a_range_is_right_and_advice_gives_an_items_demand_on_every_layout():
    rng, followed = random.Random(4), 0
    for _ in range(60):
        rows, demands, answers = layout(rng)
        file, last = file_of(rows), len(rows)
        top = answers.get("header", 2)
        if answers["across"]:
            n = len(next(iter(demands.values())))
            first, end = "ABCDEFGHIJK"[len(rows[0]) - n], "ABCDEFGHIJK"[len(rows[0]) - 1]
            cells, written = f"{first}{last}:{end}{last}", rows[-1][-n:]
        else:
            j = rows[top - 1].index(answers["demand"]) if "demand" in answers else 1
            cells = f"{'ABCDEFG'[j]}{top + 1}:{'ABCDEFG'[j]}{last}"
            written = [row[j] for row in rows[top:]]
        assert noticing(lcb.read_account, file, demand=cells)[0].fields["demand"] == written

        told = {k: v for k, v in answers.items() if k != "item"}
        for keywords, demand in plans_by_advice(file, told):
            names = {
                keywords.get("item"),
                keywords.get("demand"),
                *keywords.get("where", {}).values(),
            }
            names &= {part for key in demands for part in key}
            named = [own for key, own in demands.items() if names <= set(key)]
            assert demand == list(map(sum, zip(*named, strict=True))), (file, keywords)
            assert len(named) == 1 or "repeated" in keywords, (file, keywords)
            followed += 1
    assert followed > 100


def plans_by_advice(file, keywords):
    """A notice that offers a choice is followed as a question is."""
    try:
        account, _ = noticing(lcb.read_account, file, **keywords)
    except lcb.Question as question:
        advice = question.advice
    else:
        advice = [way for notice in account.notices for way in notice.advice]
        if not advice:
            yield keywords, account.fields["demand"]
    for way in advice:
        for value in way.choices or [way.value]:
            if value is not ... and way.keyword not in keywords:
                yield from plans_by_advice(file, keywords | {way.keyword: value})


def test_a_sum_is_left_out_if_it_has_no_name_and_is_pointed_out_if_it_has_one():
    rng = random.Random(5)
    for _ in range(100):
        n, names = rng.randint(3, 6), rng.sample(["Mug", "Cap", "Pen", "Bag"], rng.randint(2, 4))
        demands = {name: rng.sample(range(1, 900), n) for name in names}
        rows = [[name, *demand] for name, demand in demands.items()]
        total = [
            rng.choice(["", "Yhteensä", "Shop"]),
            *map(sum, zip(*demands.values(), strict=True)),
        ]
        rows.insert(rng.choice([0, len(rows)]), total)
        file = file_of([["Part", *(f"2024-{t + 1:02}" for t in range(n))], *rows])
        items, notices = noticing(lcb.read_items, file, **COSTS)
        if total[0]:
            assert f"{total[0]!r} is the sum" in notices
            demands[total[0]] = total[1:]
        assert {name: item.demand.tolist() for name, item in items.items()} == demands, file
        for keywords, demand in plans_by_advice(file, {}):
            assert demand == demands.get(keywords["item"], total[1:]), (file, keywords)


def test_dates_that_run_evenly_are_read_so_or_asked_about():
    rng, unaided = random.Random(6), 0
    for _ in range(300):
        n, start = rng.randint(4, 9), date(2024, 1, 1) + timedelta(rng.randrange(700))
        spellings = ["%d/%m/%Y", "%m/%d/%y", "%d.%m.%y"]
        if step := rng.choice([0, 1, 7]):
            days, short = [start + timedelta(step * t) for t in range(n)], ["%b-%d", "%d %b"]
        else:
            months = (divmod(12 * start.year + start.month + t, 12) for t in range(n))
            days, short = (
                [date(y, m + 1, min(start.day, 28)) for y, m in months],
                ["%m/%y", "%b-%y"],
            )
        if date(2024, 2, 29) in (
            days[0] + timedelta(k) for k in range((days[-1] - days[0]).days + 1)
        ):
            short = []  # with no year, nothing says that February has 29 days
        spelling, demand = rng.choice(spellings + short), rng.sample(range(1, 99), n)
        file = file_of(
            [["Date", "Demand"], *zip((f"{d:{spelling}}" for d in days), demand, strict=True)]
        )
        monthly = Counter()
        for day, amount in zip(days, demand, strict=True):
            monthly[day.year, day.month] += amount
        assert noticing(lcb.read_account, file)[0].fields["demand"] == demand, file
        try:
            read = noticing(lcb.read_account, file, every="month")[0].fields["demand"]
        except lcb.Question as question:
            ways = (lcb.read_account(file, every="month", date_order=o) for o in question.choices)
            assert [*monthly.values()] in [way.fields["demand"] for way in ways], file
        else:
            assert read == [*monthly.values()], file
            unaided += 1
    assert unaided > 200


def lines_of_numbers(rng):
    """A file as a program prints it, and its lists."""
    n = rng.randint(3, 7)
    lists = [[rng.randrange(60) for _ in range(n)] for _ in range(rng.randint(1, 3))]
    gap = rng.choice([" ", ", ", "\t", ";"])
    shape = rng.choice(["{1}", "{1}", "[{1}]", "{0} = [{1}]", "{0} = ({1})"])
    lines = [
        shape.format(name, gap.join(map(str, own))) for name, own in zip("def", lists, strict=False)
    ]
    before, after = [str(n)] * rng.randint(0, 1), ["1"] * rng.randint(0, 2)
    return "\n".join(before + lines + after if shape == "{1}" else lines).encode(), lists


def test_most_numbers_are_never_left_unread_in_silence():
    rng = random.Random(7)
    for _ in range(300):
        file, lists = lines_of_numbers(rng)
        try:
            account, notices = noticing(lcb.read_account, file)
        except lcb.Question as question:
            assert question.advice, file
        else:
            assert notices or [account.fields["demand"]] == lists, file


def dead_ends(file, keywords):
    """The settings, reached by advice alone, whose error gives no way on."""
    try:
        noticing(lcb.read_account, file, **keywords)
    except lcb.InstanceError as error:
        advice = getattr(error, "advice", ())
        if not advice and "Mend" not in str(error):
            yield keywords, str(error)
        for way in advice:
            for value in way.choices[:3] or [way.value]:
                if value is not ... and way.keyword not in keywords and len(keywords) < 3:
                    yield from dead_ends(file, keywords | {way.keyword: value})


def test_advice_never_ends_in_an_error_that_has_none():
    rng = random.Random(8)
    for _ in range(40):
        rows, other = layout(rng)[0][:9], layout(rng)[0][:4]
        stacked = file_of([*rows, [], ["By colour"], [], *other])
        for file in (file_of(rows), stacked, grouped(rng)[0], lines_of_numbers(rng)[0]):
            assert list(dead_ends(file, {})) == [], file.decode()
