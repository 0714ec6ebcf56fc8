"""The lecture's formulas, read back from their TeX and held against the paper's rows."""

import math
import re
from fractions import Fraction
from html import unescape

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import lcbkit as lcb
from lcbkit.extras.teaching import boards
from lcbkit.extras.teaching.rows import clearest_class

BAKERY = lcb.example("bakery")


def formulas(html):
    return [unescape(tex) for tex in re.findall(r'<lcb-tex [^>]*aria-label="([^"]*)"', html)]


def plain(tex):
    return re.sub(r"\\(begin|end)\{aligned\}|\\[,;]|[{}_& ]", "", tex).replace(r"\varepsilon", "ε")


def rows(board):
    """Each row in numbers, as its left side and its right side's terms (coefficient, i, j)."""
    found = []
    for row in (row for tex in formulas(board.html()) for row in tex.split("\\\\")):
        left, _, right = row.partition(r"\geq")
        if terms := re.findall(r"(\d+) \\, z_\{(\d+),(\d+)\}", right):
            found.append((plain(left), [tuple(map(int, term)) for term in terms]))
    return found


def test_the_bakerys_class_has_the_rows_7_and_8():
    found = rows(boards.one_class(BAKERY))
    assert [left for left, _ in found[1::4]] == ["y1+y2", "y1+y2+ε1+ε2"]
    assert all([arc for _, *arc in terms] == [[0, 1], [0, 3], [0, 4]] for _, terms in found)
    seven, eight = ["111", "122", "122", "123"], ["222", "222", "233", "234"]
    assert ["".join(str(term[0]) for term in terms) for _, terms in found] == seven + eight


def test_the_merged_rows_are_the_two_intervals_rows_added_up():
    found = rows(boards.two_intervals(BAKERY, added=True))
    short, long, merged = found[:4], found[4:8], found[8:]
    assert [terms for _, terms in merged] == [
        a + b for (_, a), (_, b) in zip(short, long, strict=True)
    ]
    assert [left for left, _ in merged] == [left for left, _ in long]
    assert "Added up" not in boards.two_intervals(BAKERY).html()


@settings(max_examples=15)
@given(
    st.lists(st.integers(0, 90), min_size=2, max_size=12),
    st.integers(1, 99),
    st.sampled_from([1, 2]),
)
def test_every_coefficient_is_the_papers(units, size, scale):
    instance = lcb.Instance([d / scale for d in units], size, 6, 1)
    shown, block = clearest_class(instance)
    assert len(block.ends) > 1
    assert (shown == instance) or "Merging is hard to see" in boards.one_class(instance).html()
    demand = [Fraction(d, scale) for d in units]
    for board, C in (
        (boards.one_interval(instance), Fraction(size)),
        (boards.one_class(instance), Fraction(shown.batch_size)),
    ):
        assert len(rows(board)) >= 2
        for left, terms in rows(board):
            t = int(re.findall(r"\d+", left)[-1])
            for coefficient, i, j in terms:
                r = 0 if "ε" in left else sum(demand[i:j]) % C
                assert coefficient == math.ceil((sum(demand[i : min(t, j)]) - r) / C)


def test_a_class_with_no_demand_is_no_example():
    instance = lcb.Instance([0, 0, 340, 75], 500, 6, 1)
    assert [terms for _, terms in rows(boards.one_class(instance))][-1][-1][0] > 0


def test_the_mip_has_the_net_demand_and_says_so():
    html = boards.mip(BAKERY.replace(initial_stock=6, unit_cost=-1, lead_time=1)).html()
    text = plain(" ".join(formulas(html)))
    assert all(part in text for part in ("s1+x2=1+s2", r"x1\leq0", "(1s1-1x1+6y1)"))
    assert "are net" in html


@pytest.mark.parametrize(
    ("text", "found", "words"),
    [
        (r"$f = \$5$ a batch and $h = \$1$", [r"f = \$5", r"h = \$1"], " a batch and "),
        (r"$\text{if $y>0$}$, $a$$b$ $$c$$", [r"\text{if $y>0$}", "a", "b", "c"], ",  "),
        (r"\$6 or $7 <b> {", [], "$6 or $7 &lt;b&gt; {"),
        (r'$\text{"<b>} \{$', [r'\text{"<b>} \{'], ""),
    ],
)
def test_the_formulas_are_told_from_the_words_and_both_stay_text(text, found, words):
    html = lcb.Lecture.math(text).html()
    assert (formulas(html), re.sub("<.*?>", "", html)) == (found, words)


@pytest.mark.parametrize(("tex", "fault"), [("x_{1", "braces"), ("x}", "braces"), ("5% of x", "%")])
def test_a_slip_that_would_swallow_words_is_named_at_once(tex, fault):
    with pytest.raises(lcb.InstanceError, match=fault):
        lcb.Lecture.math(f"${tex}$ and $y$")


@pytest.mark.parametrize("command", ["alpha", "beta", "frac", "neq", "right", "text", "vec"])
def test_tex_in_a_string_that_is_not_raw_is_named(command):
    html = lcb.Lecture.math(f"$x \\{command}{{y}}$".encode().decode("unicode_escape")).html()
    assert f'data-slip="\\{command} has lost its backslash' in html


def test_a_dollar_that_is_never_closed_is_a_slip_and_a_new_line_is_none():
    assert "is never closed" in lcb.Lecture.math("$x$ and $$y$").html()
    assert "data-slip" not in lcb.Lecture.math("\\$5 for $$a +\ne_j +\r\n\t b$$").html()
