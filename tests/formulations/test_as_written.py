"""A user's rows are counted, solved, saved and typeset as they were written."""

import pickle
import re
from fractions import Fraction
from functools import partial

import cvxpy as cp
import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from other_solvers import cbc, glpk, read_back
from pytest import approx

import lcbkit as lcb
from lcbkit.figures import draw_table, draw_weights

BAKERY = lcb.example("bakery")
SPELLINGS = {
    "sum": lambda v: cp.hstack([sum(v[: t + 1]) for t in range(v.size)]),
    "cumsum": cp.cumsum,
    "matrix": lambda v: np.tri(v.size) @ v,
}


def seeded_rows(seed, so_far):
    """Rows on y, x and variables of their own, in thirds and halves, of every kind."""

    def rows(instance, x, y):
        n, random = instance.n, np.random.default_rng(seed)
        need = np.ceil(instance.demand.cumsum() / instance.C)
        w, u = cp.Variable(n, nonneg=True, name="w"), cp.Variable(n, nonneg=True)
        return [
            so_far(y) / 3 >= need / 3,
            [cp.Zero(so_far(w) - so_far(x) * random.integers(1, 4) / 2)],
            cp.NonNeg(so_far(so_far(u)) - w),
            so_far(u + y) <= np.where(random.random(n) < 0.5, np.inf, 999),
        ]

    return rows


def check_spellings(seed, n, folder):
    instance, seen = lcb.random_instance(n, 3, seed=seed), set()
    for so_far in SPELLINGS.values():
        rows = seeded_rows(seed, so_far)
        model = lcb.formulate(instance, rows)
        value, _, names = read_back(model, folder / "own.lp")
        assert value == approx(model.solve()) == lcb.compare(instance, rows).objective.iloc[0]
        assert model.size[:2] == (5 * n, 6 * n + 1)
        seen.add((model.size, round(value, 6), lcb.typeset(instance, rows).latex, *names))
    assert len(seen) == 1


@pytest.mark.parametrize("n", [1, 4])
def test_three_spellings_are_one_model(n, tmp_path):
    check_spellings(0, n, tmp_path)


@settings(max_examples=15)
@given(seed=st.integers(0, 999), n=st.integers(1, 7))
def test_three_spellings_of_any_rows_are_one_model(seed, n, tmp_path_factory):
    check_spellings(seed, n, tmp_path_factory.getbasetemp())


@pytest.mark.parametrize("axis", [0, 1, None])
def test_a_cumsum_of_a_matrix_runs_along_its_axis(axis):
    least = np.arange(10).reshape(2, 5) ** 2

    def rows(instance, x, y):
        w = cp.Variable((2, 5))
        return [cp.cumsum(w, axis=axis) == least.cumsum(axis=axis), y >= w[0] + 2 * w[1]]

    table = lcb.compare(BAKERY, rows)
    assert table.variables.iloc[0] == 25
    assert table.objective.iloc[0] == approx(lcb.formulate(BAKERY, rows).solve())


def at_least_one(instance, x, y):
    return [cp.cumsum(y) >= 1]


def test_a_cumsum_has_no_variables_of_its_own():
    assert lcb.size(BAKERY, at_least_one) == (15, 16, 40)


def test_a_cumsum_too_long_to_write_out_is_still_solved_and_says_how():
    row = lcb.compare(lcb.Instance([1] * 6400, 1, 1), at_least_one).iloc[0]
    assert row.objective == approx(6400) and "as cvxpy compiles it" in row.note


@pytest.mark.parametrize("solver", [cbc, glpk])
@pytest.mark.parametrize("form", ["lp", "mps"])
def test_other_solvers_read_a_cumsum(solver, form, tmp_path):
    model = lcb.formulate(BAKERY, seeded_rows(1, cp.cumsum))
    model.write(path := tmp_path / f"own.{form}")
    assert solver(path) == approx(model.solve())


def test_each_row_has_its_own_name(tmp_path):
    lcb.formulate(BAKERY, lambda i, x, y: [cp.Zero(y[4] - 1)]).write(tmp_path / "m.lp")
    text = " ".join((tmp_path / "m.lp").read_text().split())
    assert "own_row1: +1 y_t5 = +1" in text
    assert "capacity_t1: +1 x_t1 -4 y_t1 <= +0" in text


def own_rows(rows):
    plain = lcb.typeset(BAKERY, lambda instance, x, y: []).rows
    return [row for row in lcb.typeset(BAKERY, rows).rows if row not in plain]


def test_numbers_are_set_exactly_and_idle_rows_are_not_set():
    thirds, small = own_rows(
        lambda i, x, y: [sum(y) / 3 >= 2 / 3, x <= np.inf, 2.2e-05 * y[0] <= 1, 0 * y == 0, True]
    )
    assert [Fraction(*map(int, f)) for f in re.findall(r"frac{(\d+)}{(\d+)}", thirds)] == [
        *[Fraction(1, 3)] * 5,
        Fraction(2, 3),
    ]
    assert small == r"0 \geq 0.000022\,y_{1} - 1"


@pytest.mark.parametrize(
    ("name", "symbol"),
    [
        *((name, r"\mu_{1}") for name in ("mu_1", "mu1", r"\mu_1", r"\mu_{1}", "μ1")),
        ("delta[1]", r"\delta_{1}"),
        ("eps[1,0,3]", r"\varepsilon^{1,0}_{3}"),
        ("w_full", r"w_{\mathit{full}}"),
        ("R&D%", "R_{D}"),
        (None, "v_{(4)}"),
    ],
)
def test_a_name_becomes_its_symbol(name, symbol):
    rows = own_rows(lambda i, x, y: [cp.Variable(nonneg=True, name=name) >= y[0]])
    assert rows == [rf"{symbol} \geq y_{{1}}"]


@pytest.mark.parametrize(
    ("bound", "words"),
    [
        (cp.Parameter(name="budget"), "Parameter budget, with no value"),
        (np.nan, "NaN in its row y.*nan"),
        (-np.inf, "infinite number"),
    ],
)
def test_a_missing_number_is_named(bound, words, tmp_path):
    def rows(instance, x, y):
        return [y[0] <= bound]

    def write(*given):
        lcb.formulate(*given).write(tmp_path / "m.lp")

    for use in (lcb.size, lcb.compare, lcb.typeset, write):
        with pytest.raises(lcb.InstanceError, match=words):
            use(BAKERY, rows)


def test_a_parameter_may_get_its_value_after_the_model_is_built():
    least = cp.Parameter(name="least")
    model = lcb.formulate(BAKERY, lambda i, x, y: [cp.cumsum(y)[-1] >= least])
    assert repr(model) == "<Model '<lambda>'>"
    with pytest.raises(lcb.InstanceError, match="least, with no value"):
        model.solve()
    least.value = 0
    assert model.solve() == approx(21)


@pytest.mark.parametrize("printed", [False, True])
@pytest.mark.parametrize("name", ["mip", "lp", "lp_prime", "network"])
@pytest.mark.parametrize(
    ("added", "cost"), [(lambda m: m.s <= 0, 36), (lambda m: [[m.y >= 2]], 60)]
)
def test_added_rows_are_solved_counted_and_saved(name, printed, added, cost, tmp_path):
    model = lcb.formulate(BAKERY, name, printed=printed)
    assert model.solve() == approx(28)
    before = model.size
    model.constraints += [added(model)]
    assert model.solve() == approx(cost)
    assert model.size.constraints == before.constraints + 5
    value, values, rows = read_back(model, tmp_path / "m.lp")
    assert value == approx(cost)
    assert "own_row5" in rows and sum(values[f"x_t{t}"] for t in range(1, 6)) == approx(14)
    model.constraints.pop()
    assert model.solve() == approx(28)


def test_a_problem_that_was_set_by_hand_keeps_its_rows_and_a_model_pickles():
    model = lcb.formulate(BAKERY, "mip")
    model.problem = cp.Problem(cp.Minimize(model.cost), [*model.constraints, model.s <= 0])
    model.constraints.append(model.y[0] >= 3)
    assert model.solve() == approx(42) == pickle.loads(pickle.dumps(model)).solve()


def test_a_plan_takes_a_solvers_batches():
    best = lcb.solve(BAKERY)
    assert lcb.Plan(BAKERY, best.production, best.batches - 1e-15) == best
    with pytest.raises(lcb.InstanceError, match=r"2\.001: it must be a whole number"):
        lcb.Plan(BAKERY, best.production, best.batches + 0.001)


def in_all(instance, x, y, least):
    return [cp.sum(y) >= least]


STUDY = {"four": partial(in_all, least=4), "six": partial(in_all, least=6), "LP′": "lp_prime"}


@pytest.mark.parametrize("gaps", [False, True])
def test_rows_that_cut_off_the_optimum_are_called_invalid(gaps):
    table = lcb.compare(BAKERY, STUDY, gaps=gaps)
    assert list(table.index) == list(STUDY)
    assert ["above the optimum" in note for note in table.note] == [False, True, False]
    assert not gaps or table.gap_closed.isna().tolist() == [False, True, False]


def test_a_gap_of_rounding_noise_has_no_share():
    cancelling = lcb.Instance([1, 1, 1], 1, 0.1, 5, [-0.3, 0, 0])
    assert lcb.compare(cancelling, "lp", gaps=True).gap_closed.isna().all()


def test_printed_models_are_solved_at_the_size_that_is_shown(monkeypatch):
    from lcbkit.formulations import highs

    ask, shapes = highs._ask, []

    def noted(job, deadline):
        shapes.append((job["lp"]["num_col"], job["lp"]["num_row"], len(job["matrix"][2])))
        return ask(job, deadline)

    monkeypatch.setattr(highs, "_ask", noted)
    methods = ["mip", "lp", "lp_prime", "network", at_least_one, "sweep"]
    table = lcb.compare(BAKERY, methods, printed=True, times=True)
    assert shapes == [tuple(row) for row in table.iloc[:5, :3].to_numpy()]
    assert table.objective.drop("at_least_one").tolist() == approx([28] * 5)
    assert (table.solver_time > 0).tolist() == [True] * 5 + [False]
    assert (table.solver_time < table.time).all()


def test_a_printed_lp_that_overproduces_says_so():
    row = lcb.compare(lcb.example("negative_unit_cost"), "lp", printed=True).iloc[0]
    assert re.search("below the optimum|unbounded", row.note)


def test_the_table_is_drawn_as_it_comes():
    alt = draw_table(lcb.compare(BAKERY, STUDY, gaps=True, times=True)).alt
    assert "Solver time" in alt and "six: Its value is above the optimum" in alt
    alike = draw_table(lcb.compare(BAKERY, list(STUDY.values())[:2])).alt
    assert "in_all (1)" in alike and "in_all (2)" in alike


def test_the_dag_is_drawn_from_a_graph_and_nodes():
    def words(instance, path=None):
        dag = lcb.regeneration_dag(instance)
        figure = draw_weights(dag, path or nx.bellman_ford_path(dag, 0, instance.n))
        return " ".join(text.get_text() for text in figure.axes[0].texts)

    assert "shortest path" in words(BAKERY) and "shortest path" in words(BAKERY, [(0, 2), (2, 5)])
    assert "shortest" not in words(BAKERY, [0, 1, 5]) + words(BAKERY, [0, 2])
    assert "Too many arcs" in words(lcb.random_instance(9))
    with pytest.raises(lcb.InstanceError, match=r"arc \(3, 2\)"):
        words(BAKERY, [0, 3, 2, 5])
