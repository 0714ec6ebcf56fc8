"""The coding exercises, done as students do them: the notebook's solution with one slip in it."""

import re
import tomllib
from math import ceil, floor, inf

import cvxpy as cp
import nbformat
import numpy as np
import pytest

import lcbkit as lcb
from docs.site import upkeep
from lcbkit.base.shipped import shipped
from lcbkit.extras.teaching.tasks import TASKS
from lcbkit.paper import flow, span, symbols

KEY = tomllib.loads((shipped("data") / "exercises.toml").read_text(encoding="utf-8"))
CELLS = [cell.source for path in upkeep.notebooks() for cell in nbformat.read(path, 4).cells]
SLIPS = [
    ("1.4", "floor", "ceil(made / C)", "made // C"),
    ("1.4", "unrounded", "ceil(made / C)", "made / C"),
    ("1.4", "setups", "ceil(made / C)", "1 if made else 0"),
    ("1.4", "no_carry", "stock + made", "made"),
    ("2.4", "floor", "C * ceil", "C * floor"),
    ("2.4", "unrounded", "C * ceil", "C * "),
    ("2.4", "first", "min(done, waiting)", "done"),
    ("2.4", "last", "min(done, waiting)", "waiting"),
    ("3.4", "no_K", " - h * due.sum()", ""),
    ("3.4", "floor", "np.ceil", "np.floor"),
    ("3.4", "unrounded", "np.ceil", ""),
    ("3.4", "no_r", "(due - r)", "due"),
    ("4.4", "from_one", "d[alpha - 1 : beta]", "d[:beta]"),
    ("4.4", "late_start", "d[alpha - 1 : beta]", "d[alpha:beta]"),
    ("4.4", "no_last", "len(d) + 1", "len(d)"),
    ("4.5", "floor", "ceil((due - r) / C)", "(due - r) // C"),
    ("4.5", "unrounded", "ceil", ""),
    ("4.5", "t", "min(beta, t)", "t"),
    ("4.5", "beta", "min(beta, t)", "beta"),
    ("4.5", "no_r", "(due - r)", "due"),
    ("4.6", "only_full", "(r * e[j]", "(C * e[j]"),
    ("4.6", "no_K", " - instance.K", ""),
    ("4.6", "floor", "ceil", "floor"),
    ("4.6", "unrounded", "ceil", "float"),
    ("4.6", "t", "min(beta, t)", "t"),
    ("4.6", "t", "(q - r)", "(d(alpha, t) - r)"),
    ("4.6", "t", "(q / C)", "(d(alpha, t) / C)"),
    ("4.6", "beta", "min(beta, t)", "beta"),
    ("4.6", "only_full", "(q - r)", "q"),
    ("4.6", "only_full", "full + part", "full"),
    ("4.6", "only_full", "in (y, eps))", "in (y, eps)); full, part = full + part, -part"),
    ("4.6", "free_remainder", "(q / C)", "((q - r) / C)"),
    ("4.6", "no_eps", "cp.Variable(nonneg=True) for", "0 if _ else cp.Variable(nonneg=True) for"),
    ("4.6", "free_remainder", " + (r * e[j] + f[j]) * eps[j]", ""),
    ("4.6", "eps_in_both", "[full >=", "[full + part >="),
    (
        "4.6",
        "unmerged",
        "lcb.paper.classes(n, C, d).items()",
        "[((a, d(a, b) % C), [b]) for a in span(1, n) for b in span(a, n)]",
    ),
    ("5.4", "batches", "* value", "* 0 + value"),
    ("5.4", "full_eps", "r * value", "C * value"),
    ("5.4", "overwrite", "+=", "="),
    ("6.4", "floor", "ceil", "floor"),
    ("6.4", "negative", "max(0, ceil((d - stock) / C))", "ceil((d - stock) / C)"),
    ("6.4", "no_holding", " + h * left", ""),
    ("6.4", "overwrite", "after.get(left, inf)", "inf"),
    ("9.5", "all", " if np.dot(a, x) + np.dot(b, y) == rhs", ""),
    ("9.5", "count", "np.linalg.matrix_rank(on - on[0]) + 1", "len(on)"),
    ("9.5", "dimension", " + 1", ""),
]


def done(key, old="", new="", *, skeleton=False):
    """The feedback on a notebook's solution, after one change to it, or on its skeleton."""
    names = {"cp": cp, "np": np, "lcb": lcb, "ceil": ceil, "floor": floor, "inf": inf}
    names |= {"flow": flow, "span": span, "symbols": symbols}
    for each in ("4.4", key):  # 4.5 builds on 4.4
        cell, solution = (source for source in CELLS if f'lcb.check("{each}", ' in source)
        code = cell if skeleton else re.search(r"```python\n(.*)```", solution, re.DOTALL)[1]
        code, call = re.split(r"\n+(?:assert )?(?=lcb\.check)", code)
        assert each != key or old in code
        exec(code.replace(old, new) if each == key else code, names)
    return eval(call, names)


@pytest.mark.slow
@pytest.mark.parametrize("key", TASKS)
def test_the_solution_is_right_and_the_skeleton_asks_to_be_filled_in(key):
    assert done(key)
    assert repr(done(key, skeleton=True)).startswith("Replace the three dots")
    assert {slip for name, slip, *_ in SLIPS if name == key} == set(KEY[key]["slips"])


@pytest.mark.slow
@pytest.mark.parametrize(
    ("key", "slip", "old", "new"), SLIPS, ids=[f"{s[0]}-{s[1]}" for s in SLIPS]
)
def test_a_common_mistake_gets_its_own_hint(key, slip, old, new):
    feedback = done(key, old, new)
    assert not feedback
    assert feedback.message.startswith(f"✗ Not yet. {KEY[key]['slips'][slip]}\n")


def test_it_shows_the_smallest_failing_case_and_what_was_expected():
    assert done("4.5", "min(beta, t)", "t").message.splitlines()[1:] == [
        "Smallest case that fails: d = [1, 2], C = 2, alpha = 1, r = 1, t = 2",
        "Expected: {1: 0, 2: 1}",
        "Yours gave: {1: 1, 2: 1}",
    ]


def test_a_fault_in_the_earlier_exercise_is_put_down_to_it():
    feedback = done("4.5", "def right_side", "ends = lambda *_: [1]\ndef right_side")
    assert feedback.message == f"✗ Not yet. {KEY['4.5']['uses']['note']}"


def test_an_unknown_mistake_gets_the_general_hint():
    assert KEY["1.4"]["hint"] in done("1.4", "return cost", "return cost + 1").message


def test_an_exception_is_shown_with_its_line():
    def ends(d, C, alpha, r):
        print("<b>")
        return [d[alpha]]

    feedback = lcb.check("4.4", ends)
    for words in ("lists from 0", "raised IndexError", "return [d[alpha]]", "It printed: <b>"):
        assert words in feedback.message
    assert "<b>" not in feedback._repr_html_()


@pytest.mark.parametrize(
    ("answer", "words"),
    [
        ([1, 3], "Pass the function itself"),
        (lambda d: d, "must take (d, C, alpha, r)"),
        (lambda d, C, alpha, r: d.clear(), "It returns nothing"),
        (lambda d, C, alpha, r: "1", "Yours gave: '1'"),
    ],
)
def test_an_answer_of_the_wrong_kind_is_told_so(answer, words):
    assert words in lcb.check("4.4", answer).message


def test_the_hint_for_only_full_batches_starts_with_the_price_of_the_remainder():
    note = KEY["4.6"]["slips"]["only_full"]
    assert note.index("price of ε") < note.index("rows")
