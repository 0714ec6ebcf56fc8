"""`model.write`: each file is read back by a fresh HiGHS, and by CBC and GLPK."""

import shutil
from itertools import product

import pytest
from brute import instances, optimum
from hypothesis import assume, given, settings
from other_solvers import cbc, glpk, read_back

import lcbkit as lcb
from lcbkit.algorithms.methods import FORMULATIONS, is_exact

BAKERY = lcb.example("bakery")


@pytest.mark.parametrize("solver", [cbc, glpk])
@pytest.mark.parametrize("form", ["lp", "mps"])
@pytest.mark.parametrize("name", FORMULATIONS)
def test_other_solvers_find_the_same_optimum(tmp_path, name, form, solver):
    rules = {"initial_stock": 5, "lead_time": 1, "safety_stock": 1, "whole_batches": True}
    cases = [
        (BAKERY, 28),
        (BAKERY.replace(batch_cost=0, holding_cost=0), 0),
        (BAKERY.replace(demand=[0] * 5), 0),
        (BAKERY.replace(demand=BAKERY.demand / 10, batch_size=0.4, holding_cost=10), 28),
        (BAKERY.replace(**rules), lcb.solve(BAKERY.replace(**rules)).cost),
    ]
    for (instance, cost), printed in product(cases, (False, True)):
        model, path = lcb.formulate(instance, name, printed=printed), tmp_path / f"model.{form}"
        assert read_back(model, path)[0] == pytest.approx(cost)
        assert solver(path) == pytest.approx(cost, abs=1e-6)


@pytest.mark.slow
@pytest.mark.parametrize("name", FORMULATIONS)
@pytest.mark.parametrize("form", ["lp", "mps"])
@settings(max_examples=20)
@given(instances(periods=5) | instances(periods=5, backlog=True) | instances(bounds=True))
def test_the_files_optimum_is_the_true_cost(tmp_path_factory, name, form, instance):
    assume(is_exact(instance, name))
    path = tmp_path_factory.getbasetemp() / f"model.{form}"
    cost, values, rows = read_back(lcb.formulate(instance, name), path)
    assert cost == pytest.approx(optimum(instance), abs=1e-6)
    for command, solver in (("cbc", cbc), ("glpsol", glpk)):
        assert not shutil.which(command) or solver(path) == pytest.approx(cost, abs=1e-6)
    assert "x_t1" in values
    assert len(set(rows)) == len(rows)


@pytest.mark.parametrize(
    ("name", "block", "row"), [("lp", "a3_b5", "row1"), ("lp_prime", "a3_r3", "row7")]
)
def test_the_names_are_the_papers(tmp_path, name, block, row):
    cost, values, rows = read_back(lcb.formulate(BAKERY, name, printed=True), tmp_path / "m.lp")
    assert cost == pytest.approx(28)
    assert [values[v] for v in ("z_2_5", f"eps_{block}_t3", f"y_{block}_t4")] == [1, 1, 1]
    assert [values[f"x_t{t}"] for t in range(1, 6)] == [7, 0, 3, 4, 0]
    assert {f"{row}_{block}_t4", "row4", "row5_t4", "row13_t1", "row14_t5"} <= set(rows)


def test_the_mips_rows_are_named_for_what_they_say(tmp_path):
    lcb.formulate(BAKERY.replace(max_batches=2), "mip").write(tmp_path / "m.lp")
    text = " ".join((tmp_path / "m.lp").read_text().split())
    assert "capacity_t2: +1 x_t2 -4 y_t2 <= +0" in text
    assert "max_batches_t3: +1 y_t3 <= +2" in text
    assert "no_spare_stock: +1 s_t5 = " in text


def test_every_kind_of_model_can_be_written(tmp_path):
    tenths = BAKERY.replace(demand=BAKERY.demand / 10, batch_size=0.4, holding_cost=10)
    models = [
        (lcb.formulate(BAKERY, "mip", relax=True), 21),
        (lcb.formulate(BAKERY, "lp", merges=1), 28),
        (lcb.formulate(BAKERY, "network", printed=True), 28),
        (lcb.interval_lp(BAKERY, 3, 5), 14),
        (lcb.formulate(tenths), 28),
    ]
    for model, cost in models:
        found, values, _ = read_back(model, tmp_path / "m.mps")
        assert found == pytest.approx(cost)
    assert (values["x_t1"], values["eps_a3_r0.3_t3"]) == pytest.approx((0.7, 1))


def test_another_ending_is_refused(tmp_path):
    with pytest.raises(lcb.InstanceError, match="mps"):
        lcb.formulate(BAKERY).write(tmp_path / "model.txt")
