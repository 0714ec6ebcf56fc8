"""What is built, where a change would leave every optimum as it is."""

from math import ceil

import cvxpy as cp
import pytest

import lcbkit as lcb
from lcbkit.formulations import highs, sizes
from lcbkit.formulations.blocks import BlockProgram
from lcbkit.formulations.build import build_program
from lcbkit.formulations.intervals import Block

BAKERY = lcb.example("bakery")


def rows_kept(demand, C, block):
    program = BlockProgram(lcb.Instance(demand, C, 1), [block], printed=False, alone=True)
    return [name for name in program.row_names() if name.startswith("step")]


def test_a_row_whose_q_has_not_risen_is_left_out():
    assert rows_kept([3, 1, 11], 5, Block(1, 0, (3,))) == ["step1_a1_b3_t1", "step1_a1_b3_t3"]


def test_a_row_that_the_other_side_implies_is_left_out():
    # The full side needs 0, 2, 2, 3 batches, and the other 1, 2, 3, 4.
    assert rows_kept([1, 7, 4, 5], 5, Block(1, 2, (4,))) == [
        *("step1_a1_b4_t2", "step1_a1_b4_t4"),
        *("step2_a1_b4_t1", "step2_a1_b4_t3", "step2_a1_b4_t4"),
    ]


def test_solve_leaves_out_the_batches_that_are_cheaper_to_make_earlier():
    instance = lcb.Instance([1, 5, 1], batch_size=5, batch_cost=[5, 9, 9], unit_cost=[2, 1, 0])
    program = BlockProgram(instance, [Block(1, 2, (3,))], printed=False, alone=True)
    useful = program.undominated(program.objective())
    # A full batch costs 15, 14, 9, and the remainder 9, 11, 9.
    left_out = [name for name, kept in zip(program.column_names(), useful, strict=True) if not kept]
    assert left_out == ["eps_a1_b3_t2"]


@pytest.mark.parametrize(("name", "numbers"), [("lp", "12"), ("lp_prime", "78")])
def test_both_rows_of_a_block_have_the_papers_numbers(name, numbers):
    rows = build_program(BAKERY, name, printed=True).row_names()
    assert {row.partition("_")[0] for row in rows} == {f"row{k}" for k in numbers + "45"}


def test_the_networks_names_count_periods_and_stocks_from_1():
    program = build_program(lcb.Instance([2, 2], batch_size=2, batch_cost=1), "network")
    columns, rows = list(program.column_names()), list(program.row_names())
    assert {"arc_t1_low1_t1_up1", "arc_t1_down1_t2_low1", "arc_t2_up1_t3_low1"} <= set(columns)
    assert columns[-3:] == ["full_t1", "full_t2", "ahead_t1"]
    assert (rows[0], rows[-2:]) == ("node_t1_low1", ["booking_t1", "booking_t2"])


def test_a_blocks_variables_are_those_of_its_own_periods():
    model = lcb.formulate(BAKERY, "lp_prime")
    model.solve()
    first = model.block(1, beta=2)
    assert {j: y.value for j, y in first.y.items()} == pytest.approx({1: 1, 2: 0})
    assert model.block(1, beta=1).y[1].variables()  # the model's first column is no constant


@pytest.mark.parametrize("name", ["lp", "lp_prime", "network"])
def test_a_decimal_batch_size_changes_no_row_for_whole_batches(name):
    rows = []
    for C in (5, 0.5):
        instance = lcb.Instance([C, C], batch_size=C, batch_cost=1, whole_batches=True)
        program = build_program(instance, name, printed=True)
        rows.append(program.families["whole batches"].matrix(program.width).toarray().tolist())
    assert rows[0] == rows[1]


@pytest.mark.parametrize("name", ["lp", "lp_prime", "network"])
@pytest.mark.parametrize("rule", [{"lead_time": 1}, {"whole_batches": True}])
def test_a_spare_batch_is_allowed_only_where_the_rules_allow_it(name, rule):
    instance = lcb.Instance([0, 2], batch_size=2, batch_cost=1, **rule)
    model = lcb.formulate(instance, name)
    most = cp.Problem(cp.Maximize(model.y[0]), [*model.constraints, model.y <= 5])
    assert highs.run(most) == pytest.approx(0 if instance.lead_time else 1)


@pytest.mark.parametrize("name", ["lp", "lp_prime"])
def test_size_counts_the_nonzeros_of_the_rows_with_backlog(name):
    """One by one, from (1)–(3) of docs/proof-backlog.md."""
    instance, nonzeros = BAKERY.replace(backlog_cost=1), 0
    D, C = instance.units.D, instance.C
    for block in lcb.formulate(instance, name).blocks:
        nonzeros += sum(1 + (beta < instance.n) for beta in block.ends)  # the flow
        for offset, terms in ((block.remainder, 1), (0, 2)):
            q = {t: ceil((D[t] - D[block.alpha - 1] - offset) / C) for t in block.periods}
            for t in block.periods:
                made = terms * (t - block.alpha + 1)
                nonzeros += made + sum(q[min(beta, t)] > 0 for beta in block.ends)
                if t < block.gamma:
                    nonzeros += 2  # σ¹ and σ² in (1)
                    nonzeros += 1 + sum(beta > t for beta in block.ends)  # (2)
                    nonzeros += made + sum(q[beta] > 0 for beta in block.ends if beta <= t)  # (3)
    assert lcb.size(instance, name).nonzeros == nonzeros


@pytest.mark.parametrize("method", ["mip", "lp", "lp_prime", "grid"])
def test_backlog_is_priced_in_the_users_units(method):
    instance = lcb.Instance([0.2, 0.3], batch_size=0.5, batch_cost=[9, 4], backlog_cost=10)
    assert lcb.solve(instance, method).cost == pytest.approx(4 + 10 * 0.2)


def test_the_mips_batch_is_no_larger_than_the_demand_to_come(tmp_path):
    lcb.formulate(lcb.Instance([3, 4], batch_size=100, batch_cost=1), "mip").write(
        tmp_path / "m.lp"
    )
    text = " ".join((tmp_path / "m.lp").read_text().split())
    assert "+1 x_t1 -7 y_t1 <= +0" in text and "+1 x_t2 -4 y_t2 <= +0" in text


def test_lp_and_lp_prime_are_each_held_to_the_limit_by_their_own_size(monkeypatch):
    monkeypatch.setattr(sizes, "MAX_VARIABLES", 71)
    assert lcb.solve(BAKERY, "lp_prime").cost == 28
    with pytest.raises(lcb.MethodError, match="71 variables, not 85"):
        lcb.solve(BAKERY, "lp")
