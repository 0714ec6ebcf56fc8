"""A function in place of a formulation's name, and the gaps that `compare` shows."""

import highspy
import ideas
import pytest
from pytest import approx

import lcbkit as lcb
from lcbkit.formulations import highs
from lcbkit.formulations.build import build_program

BAKERY = lcb.example("bakery")


def test_no_rows_are_the_relaxation():
    table = lcb.compare(BAKERY, ["relaxation", ideas.no_rows]).drop(columns="time")
    assert table.loc["no_rows"].tolist() == table.loc["relaxation"].tolist()
    assert " ".join(table) == "variables constraints nonzeros objective paper_objective note"


def test_a_function_has_its_name_its_size_and_its_value():
    row = lcb.compare(BAKERY, ideas.by_start).loc["by_start"]
    assert tuple(row.iloc[:3]) == lcb.size(BAKERY, ideas.by_start)
    assert row.variables == 71 + 15  # LP′, and x, y and s
    assert row.objective == approx(28) == lcb.formulate(BAKERY, ideas.by_start).solve()


def test_a_function_that_cannot_be_solved_gets_a_note():
    table = lcb.compare(lcb.random_instance(21), [ideas.by_start, lambda instance, x, y: [y <= 0]])
    assert "most=21" in table.note["by_start"]
    assert "infeasible" in table.note["<lambda>"]


def test_the_share_of_the_gap_is_measured_from_the_relaxation_to_the_optimum():
    def rounded_in_all(instance, x, y):
        return [sum(y) >= 4]

    bound = lcb.formulate(BAKERY, rounded_in_all).solve()
    table = lcb.compare(BAKERY, [ideas.no_rows, rounded_in_all, "sweep"], gaps=True)
    assert 21 < bound < 28
    assert table.bound.tolist() == approx([21, bound, 28])
    assert table.gap_closed.tolist() == approx([0, (bound - 21) / 7, 1])
    assert lcb.compare(BAKERY.replace(batch_size=1), "lp", gaps=True).gap_closed.isna().all()


def test_a_mip_at_its_time_limit_gives_its_bound_and_its_best_plan(monkeypatch):
    ask = highs._ask

    def cut_short(job, deadline):
        """Stop at the first plan, as the clock would, but at the same place on any machine."""
        if not job["integer"].any():
            return ask(job, deadline)
        job["options"] |= {"mip_max_improving_sols": 1}
        return ask(job, deadline) | {"status": "kTimeLimit"}

    monkeypatch.setattr(highs, "_ask", cut_short)
    instance = lcb.random_instance(30)
    mip = lcb.compare(instance, "mip", gaps=True).loc["mip"]
    assert mip.bound < lcb.solve(instance).cost <= mip.objective
    assert mip.gap_closed < 1 and "time limit" in mip.note
    assert lcb.compare(instance, "mip").objective.isna().all()
    with pytest.raises(lcb.SolveError, match="time limit"):
        lcb.solve(instance, "mip")


def test_it_is_written_for_other_solvers(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    lcb.formulate(BAKERY, ideas.by_start).write("own.lp")
    solver = highspy.Highs()
    solver.readModel("own.lp")
    solver.run()
    assert solver.getObjectiveValue() == approx(28)


@pytest.mark.parametrize(("function", "name"), [(build_program, "mip"), (lcb.size, "sweep")])
def test_a_name_that_is_not_handled_is_not_taken_for_lp(function, name):
    with pytest.raises(lcb.InstanceError, match="Unknown method"):
        function(BAKERY, name)
