"""The handout's numbers are read back from its LaTeX, and held against a brute force."""

import os
import random
import re
import subprocess
from fractions import Fraction
from itertools import combinations_with_replacement, pairwise, product
from math import ceil, inf

import numpy as np
import pytest
from other_solvers import program
from pytest import approx

import lcbkit as lcb
from lcbkit.extras.cli.main import main

pytestmark = pytest.mark.filterwarnings("ignore::lcbkit.Notice")
BAKERY = lcb.example("bakery")
NUMBER = r"-?\d+(?:\.\d+)?"


def seeded(seed):
    """1 to 12 periods: with zeros, and in turn decimals, six-digit costs and negative ones."""
    rng, n = random.Random(seed), seed % 12 + 1
    unit, money, least = [(1, 1, 0), (4, 1, 0), (1, 54321, 0), (10, 1, -9), (1, 0.25, 0)][seed % 5]
    d = [rng.choice([0, *range(1, 6)]) / unit for _ in range(n)]
    f, h, p = ([money * rng.randint(*ends) for _ in d] for ends in ((0, 18), (0, 3), (least, 4)))
    return lcb.Instance(d, rng.choice([2, 3, 4, 5, 70]) / unit, f, h, p)


def written(instance, folder, **options):
    lcb.handout(instance, path := folder / "week3.tex", **options)
    return path.read_text(encoding="utf-8")


def numbers(text):
    return [float(each) for each in re.findall(NUMBER, text)]


def table_rows(text, name):
    return [numbers(row) for row in re.findall(rf"(?m)^{re.escape(name)} (& .*)\\\\", text)]


def said(text, sentence):
    """The numbers that stand in a sentence where it has a #."""
    pattern = re.escape(sentence).replace(r"\#", f"({NUMBER})").replace(r"\ ", r"\s+")
    return [float(each) for each in re.search(pattern, text).groups()]


def phi(i, d, C, alpha, beta):
    """By trying every number of full batches in each period, and each period for the remainder."""
    whole, r = divmod(sum(d[alpha - 1 : beta]), C)
    costs = {(0, False): 0}
    for t in range(alpha - 1, beta):
        before, costs = costs, {}
        for (had, done), more, now in product(before, range(whole + 1), (False, True)):
            stock = (had + more) * C + (done or now) * r - sum(d[alpha - 1 : t + 1])
            if stock >= 0 and had + more <= whole and not (now and (done or not r)):
                cost = i.batch_cost[t] * (more + now) + i.unit_cost[t] * (more * C + now * r)
                cost += before[had, done] + i.holding_cost[t] * stock
                costs[had + more, done or now] = min(
                    cost, costs.get((had + more, done or now), inf)
                )
    return costs[whole, r > 0]


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(36))
def test_each_number_and_sentence_is_true(seed, tmp_path):
    i = seeded(seed)
    text, n, C = written(i, tmp_path), i.n, Fraction(str(i.C))
    d = [Fraction(str(each)) for each in i.demand]
    e = [i.unit_cost[t] + sum(i.holding_cost[t:]) for t in range(n)]
    k = [d[t] * sum(i.holding_cost[t:]) for t in range(n)]
    intervals = list(combinations_with_replacement(range(1, n + 1), 2))
    cost = {(a, b): phi(i, d, C, a, b) for a, b in intervals}
    r = {(a, b): sum(d[a - 1 : b]) % C for a, b in intervals}

    assert table_rows(text, "Demand $d_t$") == [i.demand.tolist()]
    relaxed = sum(d[t] * min(e[j] + i.batch_cost[j] / C for j in range(t + 1)) for t in range(n))
    assert said(text, "relaxation's value is $#$") == [approx(relaxed - sum(k), abs=1e-5)]

    a, b, due, full, size, rest = said(text, r"For $[#, #]$, the demand is $# = # \cdot # + #$")
    a, b = int(a), int(b)
    assert [due, full * size + rest, rest] == approx([sum(d[a - 1 : b]), due, r[a, b]])
    parts = said(text, "It pays $#$ for batches, $#$ for units and $#$ for stock")
    assert sum(parts) == approx(cost[a, b]) == sum(table_rows(text, "Cost")[0])
    triangle = text[text.index(r"$\alpha = 1$") : text.index("3. The shortest")]
    cells = re.findall(rf"\$({NUMBER})\$[^&(]*\(({NUMBER})\)", triangle)
    assert np.array(cells, float) == approx(np.array([(cost[x], r[x]) for x in intervals], float))

    least = [0]
    for j in range(1, n + 1):
        least.append(min(least[s] + cost[s + 1, j] for s in range(j)))
    path, length = map(
        numbers, re.search(r"path is \$(.*?)\$, of length\s\$(.*?)\$", text).groups()
    )
    assert sum(cost[s + 1, j] for s, j in pairwise(path)) == approx(least[n]) == length[-1]
    assert sum(length[:-1] or length) == approx(least[n])
    x, y = (table_rows(text, name)[1] for name in ("Production $x_t$", "Batches $y_t$"))
    assert lcb.Plan(i, x, y).cost == approx(least[n])

    assert table_rows(text, "$e_t$") + table_rows(text, "$k_t$") == [approx(e), approx(k)]
    assert ("as equations" in text) == (min(e) < 0)
    for t in range(a, b + 1):
        needs = [ceil((sum(d[a - 1 : t]) - less) / C) for less in (r[a, b], 0)]
        row = re.search(rf"(?m)^\$t = {t}\$ &.*", text)[0]
        assert re.findall(r"(?:\\ge|=) (\d+)\$", row)[1:] == [*map(str, needs)]
    value, share = said(text, "Its value is $#$. The $k_t$ of its periods come to $#$")
    assert [value - share, share] == approx([cost[a, b], sum(k[a - 1 : b])], abs=1e-5)

    classes = {}
    for a, b in intervals:
        classes.setdefault((a, r[a, b]), []).append(b)
    assert ("nothing merges" in text) == (len(classes) == len(intervals))
    for (a, rest), ends in classes.items():
        names = ", ".join(f"$[{a}, {b}]$" for b in ends)
        assert (f"\n{names} with $r = {float(rest):g}$" in text) == (len(ends) > 1)
    if len(classes) < len(intervals):
        a, rest = said(text, r"class with $\alpha = #$ and $r = #$")
        ends = classes[a := int(a), rest := Fraction(str(rest))]
        assert re.findall(r"\$(\d[^$]*z_[^$]*)\$ \\\\", text) == [
            " + ".join(
                rf"{ceil((sum(d[a - 1 : min(t, b)]) - less) / C)}\,z_{{{a - 1},{b}}}" for b in ends
            )
            for less in (rest, 0)
            for t in range(a, ends[-1] + 1)
        ]
    for name, blocks in (
        ("LP", intervals),
        ("LP$'$", [(a, T[-1]) for (a, _), T in classes.items()]),
    ):
        cells = 2 * sum(b - a + 1 for a, b in blocks)
        sizes = [len(blocks), cells + len(intervals), cells + n]
        assert table_rows(text, name) == [approx([*sizes, least[n] + sum(k), sum(k), least[n]])]


def test_stock_that_is_there_anyway_is_netted_and_paid_for(tmp_path):
    instance = BAKERY.replace(initial_stock=7, safety_stock=1, receipts=[0, 0, 0, 2, 0])
    text = written(instance, tmp_path)
    assert table_rows(text, "Net demand $d_t$") == [[0, 1, 2, 2, 1]]
    assert table_rows(text, "In stock anyway, $o_t$") == [[2, 1, 1, 1, 1]]
    assert table_rows(text, "$k_t$") == [[-2, 3, 5, 3, 0]]
    assert table_rows(text, "LP")[0][-2:] == [9, lcb.solve(instance).cost]


def test_the_homework_and_its_figure_have_no_answer(tmp_path):
    def sheet(batch_cost):
        text = written(BAKERY.replace(batch_cost=batch_cost), tmp_path, answers=False)
        drawing = re.sub(rb"/CreationDate.*", b"", (tmp_path / "week3-figure1.pdf").read_bytes())
        return re.sub(r"Cost of a batch.*", "", text), drawing

    assert sheet(0) == sheet([900, 1, 700, 2, 800])  # whose every cost and path differ
    text = sheet(6)[0]
    assert not {28, 48, 76, 85, 71, 61, 21} & set(numbers(text[text.index("1. The data") :]))
    assert not re.search(r"r = \d|z_\{\d", text)


def test_a_list_has_a_problem_for_each_and_the_key_has_the_same_ones(tmp_path):
    problems = [lcb.random_instance(5, 4, seed) for seed in (1, 2)]
    key, homework = (written(iter(problems), tmp_path, answers=a) for a in (True, False))
    for text in (key, homework):
        assert table_rows(text, "Demand $d_t$") == [each.demand.tolist() for each in problems]
    assert re.findall(r"plan for (\$.*?\$)", homework) == re.findall(r"For (\S+ \S+), the d", key)
    assert sorted(os.listdir(tmp_path)) == ["week3-figure1.pdf", "week3-figure2.pdf", "week3.tex"]


@pytest.mark.parametrize("answers", [True, False])
def test_if_nothing_merges_it_says_so_and_names_a_batch_size(tmp_path, answers):
    instance = lcb.Instance([3, 5, 6, 9], 100, 7, 1)
    with pytest.warns(lcb.Notice, match="batch size") as notices:
        text = written(instance, tmp_path, answers=answers)
    assert "nothing merges" in text and "$C = 100$" in text
    size = numbers(str(notices[0].message))[-1]
    assert len(lcb.classes(instance.replace(batch_size=size))) < 10


@pytest.mark.parametrize(
    ("given", "name", "cause"),
    [
        (lcb.random_instance(13), "a.tex", "at most 12 periods"),
        ([BAKERY, BAKERY.replace(backlog_cost=2)], "a.tex", "Problem 2 has backlog_cost"),
        ([], "a.tex", "no instances"),
        ("mine.json", "a.tex", "Expected an Instance"),
        (BAKERY, "a.pdf", r"end in \.tex"),
        (BAKERY, "none/a.tex", "folder does not exist"),
    ],
)
def test_a_refusal_names_its_cause_and_writes_nothing(tmp_path, given, name, cause):
    with pytest.raises(lcb.InstanceError, match=cause):
        lcb.handout(given, tmp_path / name)
    assert os.listdir(tmp_path) == []


def test_a_failed_write_leaves_every_earlier_file(tmp_path, monkeypatch):
    written(BAKERY, tmp_path)
    before, room = {path: path.read_bytes() for path in tmp_path.iterdir()}, [None]

    def fsync(_):
        if not room:
            raise OSError(28, "No space left on device")
        room.pop()

    monkeypatch.setattr(os, "fsync", fsync)
    with pytest.raises(OSError, match=r"No space.*week3\.tex"):
        written(BAKERY, tmp_path, answers=False)
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


def test_the_command(tmp_path, capsys):
    lcb.write_instance(BAKERY.replace(batch_size=99), saved := tmp_path / "mine.json")
    assert main(["handout", str(saved), str(out := tmp_path / "a.tex"), "--no-answers"]) == 0
    assert "homework" in out.read_text(encoding="utf-8")
    assert "note: In problem 1, no blocks" in capsys.readouterr().err
    assert main(["handout", str(tmp_path / "none.json"), str(out)]) == 1


def compiled(path):
    """Its pages, as text."""
    command = [program("pdflatex"), "-interaction=nonstopmode", "-halt-on-error", "-jobname=out"]
    (path.parent / "in.tex").write_bytes(path.read_bytes())
    log = subprocess.check_output([*command, "in.tex"], cwd=path.parent)
    assert b"Overfull" not in log and b"Missing" not in log
    assert b"Type 3" not in subprocess.check_output([program("pdffonts"), path.parent / "out.pdf"])
    text = subprocess.check_output([program("pdftotext"), path.parent / "out.pdf", "-"])
    return text.decode().split("\f")[:-1]


@pytest.mark.slow
@pytest.mark.parametrize("answers", [True, False])
@pytest.mark.parametrize("paper", ["a4paper", "letterpaper"])
def test_it_compiles_and_keeps_within_the_margins(tmp_path, answers, paper):
    five = [BAKERY, *map(seeded, (4, 28, 52)), BAKERY.replace(initial_stock=6, safety_stock=1)]
    others = [*map(seeded, (0, 7, 11, 23, 47)), lcb.Instance([0] * 12, None, 1)]
    for instances in (five, others):
        lcb.handout(instances, path := tmp_path / "week 3.1 #%é.tex", answers=answers)
        path.write_text(path.read_text("utf-8").replace("a4paper", paper), "utf-8")
        starts = [k for k, page in enumerate([*compiled(path), "Problem"]) if "Problem" in page]
        assert len(starts) == len(instances) + 1
        assert max(np.diff(starts)) <= (4 if instances is five else 5)


@pytest.mark.slow
def test_a_users_words_stay_text(tmp_path):
    labels = [r"\input{x}", "[1]", "$a^b$~", "<|>\n#", "Ω"]
    instance = BAKERY.replace(name="R&D_50% --März " + "x" * 150, labels=labels)
    with pytest.warns(lcb.Notice, match="no Ω"):
        lcb.handout(instance, path := tmp_path / "a.tex")
    page = compiled(path)[0]
    for words in ("R&D", "50% --M", r"\input{x}", "[1]", "$a^b$~", "<|> #", "(U+03A9)"):
        assert words in page
