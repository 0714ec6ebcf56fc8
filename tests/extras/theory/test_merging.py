"""Theorem 2 of docs/merging.md: its prices as a dual solution, its LPs, and their pictures."""

import random
import re
from fractions import Fraction
from itertools import pairwise
from math import ceil

import pytest
from brute import instances, optimum
from hypothesis import given, settings
from in_notebooks import defined
from pytest import approx

import lcbkit as lcb
from lcbkit.base.shipped import shipped
from lcbkit.extras.theory.groupings import GROUPINGS, grouped, value, variables

PAGE = (shipped("docs") / "merging.md").read_text(encoding="utf-8")
SHOP = lcb.random_instance(10, 3, seed=9)


def prices(line, A, N, r):
    """The lists of Lemmas 4 and 5, by their names there."""
    p, H = [A + k * line.C for k in range(N + 1)], line.H

    def best(position, size):
        return min(line.c(t, size) for t in line.available(position))

    a, b = [best(q, line.C) for q in p], [best(q, r) for q in p]
    after, g = [best(q + r, line.C) for q in p], [H(q) - H(s) for q, s in pairwise(p)]
    v = []
    for k in range(N + 1):
        terms = [b[k], *(a[k] + b[i] - g[i] for i in range(k + 1, N))]
        if k:
            terms.append(v[k - 1] + after[k - 1] - g[k - 1])
        v.append(min(terms))
    u = [g[k] - v[k] for k in range(N)]
    assert all(v[k] >= H(p[k]) - H(p[k] + r) for k in range(N + 1))  # (A)
    assert all(u[k] + v[k + 1] <= after[k] for k in range(N))  # (B)
    assert all(u[k] + v[j] <= a[j] for k in range(N) for j in range(k + 1))  # (C)
    V = [max(v[k:]) for k in range(N + 1)]
    U = [max(u[i] + v[i + 1] - V[i + 1] for i in range(k, N)) for k in range(N)]
    return {"a": a, "a'": after, "b": b, "g": g, "v": v, "u": u, "hat v": V, "hat u": U}


def duals(line, periods, r):
    """Those of (7) and of (8), for each period."""
    A, C, D = line.D[periods[0] - 1], line.C, line.D
    N = (D[periods[-1]] - A) // C
    if r:
        found = prices(line, A, N, r)
        low = -sum(map(abs, [*found["hat u"], *found["hat v"], *line.f, *(C * e for e in line.e)]))
        u, v = [*found["hat u"], low], [*found["hat v"], low]
    else:
        u = [min(line.c(t, C) for t in line.available(A + k * C)) for k in range(N + 1)]
        v = [0] * (N + 1)
    U = [u[ceil(Fraction(D[t - 1] - A - r, C))] for t in periods]
    V = [v[ceil(Fraction(D[t - 1] - A, C))] for t in periods]
    return [[now - then for now, then in pairwise([*each, 0])] for each in (U, V)]


@pytest.mark.parametrize("seed", range(6))
def test_the_prices_are_a_dual_solution_whose_value_is_the_optimum(seed):
    rng = random.Random(seed)
    for _ in range(50):
        n, C = rng.randint(1, 9), rng.randint(1, 6)
        d, f, p = ([rng.randint(*ends) for _ in range(n)] for ends in ((0, 7), (0, 12), (-5, 5)))
        instance = lcb.Instance(d, C, f, rng.randint(0, 2), p)
        line = lcb.Line(instance)
        D = line.D
        assert line.H(0) == optimum(instance) + instance.K
        for block in grouped(instance, "both phases"):
            periods = range(min(a for a, _ in block), max(b for _, b in block) + 1)
            (r,) = {(D[b] - D[a - 1]) % C for a, b in block}
            seven, eight = duals(line, periods, r)
            assert all(dual >= 0 for dual in seven[:-1] + eight[:-1])  # the last rows are equations
            for k, t in enumerate(periods):  # y and ε stand in the rows from their own period on
                assert sum(seven[k:]) + sum(eight[k:]) <= line.c(t, C)
                assert sum(eight[k:]) <= line.c(t, r)
            for a, b in block:  # and z in all of them
                paid = sum(
                    dual * ceil(Fraction(D[min(t, b)] - D[a - 1] - less, C))
                    for row, less in ((seven, r), (eight, 0))
                    for t, dual in zip(periods, row, strict=True)
                    if t >= a
                )
                assert paid >= line.H(D[a - 1]) - line.H(D[b])


def test_the_worked_block_has_these_prices():
    line = lcb.Line(eval(re.search(r"`(lcb\.Instance\(.*?)`", PAGE)[1]))
    rows = re.findall(r"(?m)^\| \$\\?([a-z ]+)_k('?)\$ \|(.*)", PAGE)
    shown = {a + b: [*map(int, re.findall(r"-?\d+", c.replace("−", "-")))] for a, b, c in rows}
    assert shown == prices(line, 0, 3, 1) | {"p": [0, 3, 6, 9]}
    assert f"is {', '.join(str(line.H(p)) for p in range(11))} at" in PAGE


@settings(max_examples=40)
@given(instances(periods=6))
def test_by_phases_and_the_four_safe_groupings_find_the_optimum(instance):
    best = optimum(instance)
    assert lcb.formulate(instance, defined("by_phases")).solve() == approx(best, abs=1e-6)
    values = {by: value(instance, grouped(instance, by)) for by in GROUPINGS}
    assert values.pop("remainder") <= best + 1e-6
    assert values == approx(dict.fromkeys(values, best), abs=1e-6)


def test_by_phases_takes_decimals_and_negative_costs():
    whole = lcb.Instance([1, 2, 3, 0, 4, 2], 3, [4, 0, 9, 2, 5, 1], 1, [-9, 3, -12, 0, 2, -7])
    tenths = lcb.Instance(whole.demand / 10, 0.3, whole.batch_cost, 10, 10 * whole.unit_cost)
    assert lcb.formulate(tenths, defined("by_phases")).solve() == approx(optimum(whole))


@pytest.mark.parametrize(
    ("name", "n", "C", "blocks", "size"),
    [
        ("bakery", 5, 4, 8, 72),
        ("twelve_weeks", 12, 6, 26, 456),
        ("lamb", 36, 8, 63, 4_206),
        ("random_instance", 100, 10, 100, 25_380),
        ("random_instance", 365, 10, 100, 104_640),
        ("random_instance", 1_000, 10, 100, 295_050),
        ("random_instance", 52, 100, 1_122, 64_431),
    ],
)
def test_the_table_of_sizes(name, n, C, blocks, size):
    instance = lcb.random_instance(n, C) if name == "random_instance" else lcb.example(name)
    lp, prime, network = (lcb.size(instance, m).variables for m in ("lp", "lp_prime", "network"))
    assert f"| `{name}` | {n:,} | {C} | {lp:,} | {prime:,} | {size:,} | {network:,} |" in PAGE
    assert defined("variables_by_phases")(instance) == size
    if n <= 100:
        found = grouped(instance, "both phases")
        assert (len(found), variables(found, with_w=True)) == (blocks, size)
        assert variables(grouped(instance, "none"), with_w=False) == lp
        assert variables(grouped(instance, "start"), with_w=False) == prime
    if n <= 36:
        assert lcb.size(instance, defined("by_phases")).variables == size + 3 * n


def test_the_explorer_shows_the_chosen_grouping_among_all_five():
    explorer = lcb.explorers.groupings(SHOP)
    assert "55 blocks and 495 variables. Its value is 200, which is the" in explorer.sentence.text
    explorer.sliders[0].value = "both phases"
    assert "8 blocks and 153 variables" in explorer.sentence.text
    frame = explorer.canvases[0].frame
    assert "merged LP′ 267" in frame["alt"] and "by remainder 198" in frame["alt"]
    tips = {spot["tip"] for spot in frame["spots"]}
    assert {"[1, 3] is in block 1: θ = 0, θ′ = 2", "[5, 9] is in block 1: θ = 0, θ′ = 2"} < tips
    explorer.set({0: "remainder", 1: 7})
    assert "154.5, which falls short of the optimum, 157" in explorer.sentence.text


def test_strips_are_the_intervals_of_w():
    figure = lcb.figures.draw_strips([0.5, 1, 0.25, 0.75, 0])
    strips = {text.get_text() for text in figure.axes[0].texts if text.get_text()[0] == "["}
    assert strips == {"[1, 4]: 0.25", "[1, 2]: 0.25", "[2, 2]: 0.5", "[4, 4]: 0.5"}


def test_bad_input_is_named():
    with pytest.raises(lcb.InstanceError, match=r"'phase'.*'both phases'"):
        lcb.figures.draw_phases(SHOP, "phase")
    with pytest.raises(lcb.InstanceError, match="w in period 2 is -1"):
        lcb.figures.draw_strips([1, -1])
    with pytest.raises(lcb.MethodError, match="at most 12 periods"):
        lcb.explorers.groupings(lcb.random_instance(13))
