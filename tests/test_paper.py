"""`lcb.paper` against a brute force, and the tuned builder against `lcb.paper`."""

import re
from pathlib import Path

import cvxpy as cp
import numpy as np
import pytest
from brute import instances, optimum
from hypothesis import given, settings
from known import KNOWN

import lcbkit as lcb
from lcbkit import paper

BAKERY = lcb.example("bakery")


def solved(problem):
    return problem.solve(solver=cp.HIGHS, mip_rel_gap=0)


def as_compiled(problem, names):
    """The objective and the rows that HiGHS is given, whatever their order."""
    data = problem.get_problem_data(cp.HIGHS)[0]
    if names is None:
        compiled = data[cp.settings.PARAM_PROB]
        names = {compiled.var_id_to_col[v.id]: v.name() for v in compiled.variables}
    rows = [
        (sorted((names[j], v) for j, v in enumerate(row) if v), k < data["dims"].zero, b)
        for k, (row, b) in enumerate(zip(data["A"].toarray(), data["b"], strict=True))
    ]
    return {names[j]: round(cost, 9) for j, cost in enumerate(data["c"])}, sorted(rows)


@pytest.mark.parametrize("name", ["lp", "lp_prime"])
@settings(max_examples=30)
@given(instances(periods=5))
def test_the_printed_lps_are_the_papers_row_by_row(name, instance):
    model = lcb.formulate(instance, name, printed=True)
    model.columns.value = np.arange(model.columns.size, dtype=float)  # each reads as its column
    names = {}
    for block in model.blocks:
        variables = model.block(block.alpha, beta=block.gamma)
        key = f"{block.alpha},{block.gamma if name == 'lp' else block.remainder}"
        for kind in ("y", "eps"):
            names |= {
                int(v.value): f"{kind}[{key},{j}]" for j, v in getattr(variables, kind).items()
            }
        names |= {int(z.value): f"z[{block.alpha - 1},{beta}]" for beta, z in variables.z.items()}
    assert as_compiled(model.problem, names) == as_compiled(getattr(paper, name)(instance), None)


@settings(max_examples=25)
@given(instances(periods=5, signed=False))
def test_the_papers_models_and_the_tuned_ones_reach_the_optimum(instance):
    for name, K in (("mip", 0), ("lp", instance.K), ("lp_prime", instance.K)):
        value = solved(getattr(paper, name)(instance)) - K
        assert value == pytest.approx(optimum(instance), abs=1e-6)
        assert value == pytest.approx(lcb.formulate(instance, name).solve(), abs=1e-6)


@pytest.mark.parametrize("name", ["decimal_multiple", "decimal_sum", "huge_batch", "proof_gap"])
def test_known_optima(name):
    instance, best = KNOWN[name]
    assert solved(paper.lp_prime(instance)) == pytest.approx(best + instance.K)


def test_an_intervals_lp_costs_phi_and_its_share_of_k():
    for i, j, phi in lcb.regeneration_dag(BAKERY).edges(data="weight"):
        K = lcb.interval_lp(BAKERY, i + 1, j).K
        assert solved(paper.interval_lp(BAKERY, i + 1, j)) == pytest.approx(phi + K)


def test_the_projection_is_the_plan():
    solved(problem := paper.lp_prime(BAKERY))
    x, y = paper.project(BAKERY, problem)
    assert lcb.Plan(BAKERY, x.value.round(6), y.value.round(6)) == lcb.solve(BAKERY)
    assert problem.var_dict["z[0,2]"].value == pytest.approx(1)


def test_each_equation_has_one_line():
    assert len(Path(paper.__file__).read_text("utf-8").splitlines()) <= 130
    numbers = re.findall(r"# \((\d+)\)$", Path(paper.__file__).read_text("utf-8"), re.MULTILINE)
    assert sorted(map(int, numbers)) == [*range(1, 10), 13, 14]


def test_what_it_is_too_slow_for_or_does_not_cover_is_refused():
    with pytest.raises(lcb.MethodError, match=r"at most 20 periods, not 36\. Use lcb\.formulate"):
        paper.lp_prime(lcb.example("lamb"))
    with pytest.raises(lcb.MethodError, match=r"has backlog_cost, which paper\.mip does not take"):
        paper.mip(lcb.example("backlog"))
    with pytest.raises(lcb.InstanceError, match="not an interval"):
        paper.interval_lp(BAKERY, 3, 9)
