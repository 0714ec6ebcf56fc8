"""The steps of docs/proof.md, and the certificate that they give."""

from dataclasses import replace
from fractions import Fraction
from itertools import pairwise

import cvxpy as cp
import numpy as np
import pytest
from brute import instances, optimum
from hypothesis import given, settings
from hypothesis import strategies as st
from known import KNOWN

import lcbkit as lcb
from lcbkit.extras.theory.exchange import exchange
from lcbkit.extras.theory.tiling import Line

GAP = lcb.certify(lcb.example("proof_gap"))


@settings(max_examples=400)
@given(instances())
def test_the_certificate_proves_the_optimum(instance):
    proof = lcb.certify(instance)
    assert proof.value == optimum(instance) + instance.K
    assert {type(v) for v in (*proof.potentials, *proof.duals.values())} == {Fraction}


@pytest.mark.parametrize(
    "name", sorted(KNOWN.keys() - {"wide_demand", "bounds_gap", "backlog", "winston_capacity_5"})
)
def test_known_optima(name):
    instance, best = KNOWN[name]
    assert float(lcb.certify(instance).value) == pytest.approx(best + instance.K, rel=1e-14)


@settings(max_examples=25)
@given(instances(periods=5))
def test_the_reduced_costs_are_those_of_the_papers_matrix(instance):
    proof, problem = lcb.certify(instance), lcb.paper.lp_prime(instance)
    H = proof.potentials
    duals = [H[0], *(-h for h in H[1:-1])]  # (4), (5), then the blocks' rows in the paper's order
    for alpha, r, ends in lcb.classes(instance):
        duals += [proof.duals[k, alpha, r, t] for t in range(alpha, ends[-1] + 1) for k in (7, 8)]
    signs = [-1] * instance.n + [1] * len(proof.duals)  # cvxpy keeps a ≥ b as b − a
    rows = zip(signs, duals, problem.constraints, strict=True)
    lagrangian = problem.objective.expr + sum(s * float(y) * row.expr for s, y, row in rows)
    data = cp.Problem(cp.Minimize(lagrangian), problem.constraints).get_problem_data(cp.HIGHS)[0]
    columns = data[cp.settings.PARAM_PROB].var_id_to_col
    theirs = {v.name(): data["c"][columns[v.id]] for v in problem.variables()}
    ours = {f"{v}[{','.join(map(str, at))}]": cost for (v, *at), cost in proof.reduced_costs()}
    assert theirs == pytest.approx(ours)


def test_any_dual_that_is_raised_or_any_other_value_is_rejected():
    assert (GAP.value, GAP.plan.cost) == (24, 16)
    for key in GAP.duals:
        with pytest.raises(lcb.SolveError, match="has the reduced cost -"):
            replace(GAP, duals=GAP.duals | {key: GAP.duals[key] + 20}).check()
    for change, fault in ((1, r"column \('z', 0"), (-1, "but its plan costs 24")):
        higher = (GAP.potentials[0] + Fraction(change, 10**30), *GAP.potentials[1:])
        with pytest.raises(lcb.SolveError, match=fault):
            replace(GAP, potentials=higher).check()
    with pytest.raises(lcb.SolveError, match="is negative"):
        replace(GAP, duals=GAP.duals | {(7, 1, 1, 1): Fraction(-1)}).check()
    with pytest.raises(lcb.SolveError, match="but its plan costs"):
        replace(GAP, plan=lcb.Plan(GAP.plan.instance, [5, 0, 0])).check()


def test_it_needs_no_solver(monkeypatch):
    monkeypatch.setattr("lcbkit.formulations.highs._ask", None)
    assert lcb.certify(lcb.example("lamb")).plan.cost == 692


def test_its_limits_are_stated():
    for instance, words in (
        (lcb.random_instance(101), "at most 100 periods"),
        (KNOWN["wide_demand"][0], "at most 10,000,000 periods × units"),
        (lcb.example("backlog"), "has backlog_cost"),
    ):
        with pytest.raises(lcb.MethodError, match=words):
            lcb.certify(instance)


@given(instances(periods=4))
def test_h_and_the_prices_follow_their_definitions(instance):
    line = Line(instance)
    C, D, c = line.C, line.D, line.c

    def best(p, size):
        return min(c(i, size) for i in range(1, instance.n + 1) if D[i - 1] <= p)

    for p in range(D[-1]):
        sizes = range(1, min(C, D[-1] - p) + 1)
        assert line.H(p) == min(best(p, l) + line.H(p + l) for l in sizes)
    for block in (block for block in lcb.classes(instance) if block.remainder):
        A, r = D[block.alpha - 1], block.remainder
        steps = range((D[block.gamma] - A) // C + 1)
        saved = [best(A + k * C, C) - best(A + k * C, r) for k in steps]
        u = [max(saved)]
        for k in steps[1:]:
            u.append(max(*saved[k:], u[-1] - best(A + k * C - C + r, C) + best(A + k * C, C)))
        R = [int(np.ceil((D[t - 1] - A - r) / C)) for t in block.periods]
        assert line.prices(block.alpha, block.gamma)[0] == [u[k] for k in R]


@settings(max_examples=300)
@given(instances(periods=5), st.data())
def test_the_exchange_never_costs_more_and_ends_with_a_tiling(instance, data):
    line = Line(instance)
    q = data.draw(st.integers(0, line.D[-1]))
    p, j = data.draw(st.integers(0, q)), data.draw(st.sampled_from(line.available(q)))
    states, s = exchange(line, p, q, j), (q - p) % line.C
    assert states[0].cost == line.H(p) + line.c(j, line.C - s)
    assert all(after.cost <= before.cost for before, after in pairwise(states))
    tiles, spare = states[-1].new, states[-1].spare
    assert [p + s, *(t.start + t.size for t in tiles)] == [*(t.start for t in tiles), line.D[-1]]
    assert all(
        t.period in line.available(t.start) and 0 < t.size <= line.C for t in [*tiles, spare]
    )
    assert spare.size == line.C


@settings(max_examples=60)
@given(instances(periods=4, backlog=True))
def test_the_prices_of_the_proof_with_backlogging(instance):
    """docs/proof-backlog.md: H(0) is the optimum, and every block's prices satisfy Lemma 2."""
    C, D, periods = instance.batch_size, instance.units.D.tolist(), range(1, instance.n + 1)
    kappa = instance.holding_cost + instance.backlog_cost

    def c(i, *units):
        late = sum(kappa[t - 1] for x in units for t in range(1, i) if x < D[t])
        return instance.batch_cost[i - 1] + instance.e[i - 1] * len(units) + late

    def best(*pieces):
        return min(c(i, *(x for piece in pieces for x in piece)) for i in periods)

    H = {D[-1]: 0}
    for p in reversed(range(D[-1])):
        H[p] = min(best(range(p, q)) + H[q] for q in range(p + 1, min(p + C, D[-1]) + 1))
    assert H[0] == optimum(instance) + instance.K
    for alpha, r, ends in (block for block in lcb.classes(instance) if block.remainder):
        A = D[alpha - 1]
        starts = range(A, D[ends[-1]], C)
        L, R = [range(p, p + r) for p in starts], [range(p + r, p + C) for p in starts]
        a, steps = [[best(left, right) for right in R] for left in L], range(len(L))

        def walk(k, m, a=a):
            nodes = range(k, m + 1) if k <= m else range(k, m - 1, -1)
            return sum(a[i][j] - a[j][j] for i, j in pairwise(nodes))

        v = [min(walk(k, m) + best(L[m]) for m in steps) for k in steps]
        u = [a[k][k] - v[k] for k in steps]
        assert all(v[k] <= best(L[k]) and v[k] + u[m] <= a[k][m] for k in steps for m in steps)
        for beta in ends:
            K = (D[beta] - A) // C
            assert sum(u[:K]) + sum(v[: K + 1]) >= H[A] - H[D[beta]]
