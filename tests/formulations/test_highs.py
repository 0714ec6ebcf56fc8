"""HiGHS's process, and what cvxpy gets back from it."""

import pickle
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor

import cvxpy as cp
import numpy as np
import psutil
import pytest
import yaml

import lcbkit as lcb
from lcbkit.base import deadline
from lcbkit.comparison import run, unsolved
from lcbkit.formulations import highs, highs_process

BAKERY = lcb.example("bakery")


@pytest.fixture
def fresh():
    highs_process.end_idle()
    yield
    highs_process.end_idle()


def test_cvxpy_gets_what_its_own_call_of_highs_gives():
    """This fails if cvxpy changes what it hands a custom solver, or takes back from one."""
    found = []
    for solve in (highs.run, lambda problem: problem.solve(solver=cp.HIGHS)):
        x, y = cp.Variable(2, nonneg=True), cp.Variable(bounds=[-1, 4])
        rows = [x[0] + 2 * x[1] >= 3, x[0] - y == 1, x[1] <= 1]
        problem = cp.Problem(cp.Maximize(7 - 3 * x[0] - x[1] - y), rows)
        value = solve(problem)
        found.append([value, *x.value, y.value, *(row.dual_value for row in rows)])
        assert problem.status == cp.OPTIMAL and problem.solver_stats.solve_time >= 0
    assert np.array(found[0]) == pytest.approx(np.array(found[1]))
    on = cp.Variable(3, boolean=True)
    assert highs.run(cp.Problem(cp.Maximize([3, 2, 2] @ on), [[3, 2, 2] @ on <= 4.5])) == 4
    with pytest.raises(lcb.SolveError, match="infeasible"):
        highs.run(problem := cp.Problem(cp.Minimize(0), [on >= 2]))
    assert problem.status == cp.INFEASIBLE


def test_start_up_counts_toward_no_time_and_no_limit(fresh, monkeypatch):
    """On a clock that moves only while a process starts."""
    now, receive = [1.0], highs_process.Process._receive

    def slow_to_start(process):
        if not process._ready:
            now[0] += 100
        return receive(process)

    monkeypatch.setattr(deadline, "perf_counter", lambda: now[0])
    monkeypatch.setattr(highs_process.Process, "_receive", slow_to_start)
    table = lcb.compare(BAKERY, ["lp_prime", "lp"], time_limit=50)
    assert (now, list(table.time), list(table.objective)) == ([101], [0, 0], [28, 28])
    highs_process.end_idle()
    items = [lcb.Instance(d, 4, 10, 1) for d in ([0, 4, 4], [0, 0, 4])]
    assert lcb.share_fleet(items, 1, time_limit=50).optimal and now == [201]


@pytest.mark.parametrize(
    ("code", "cause"),
    [
        ("import no_such_solver", r"exit code 1\. It said: .*No module named 'no_such_solver'"),
        ("import os; os._exit(7)", r"exit code 7\. Use"),
        pytest.param(
            "import os; os.kill(os.getpid(), 9)",
            "signal 9. The system sends that when memory runs out",
            marks=pytest.mark.skipif(sys.platform == "win32", reason="It sends a Unix signal."),
        ),
    ],
)
def test_an_early_end_is_reported_with_its_cause(fresh, monkeypatch, code, cause):
    monkeypatch.setattr(highs_process, "COMMAND", (sys.executable, "-c", code))
    with pytest.raises(lcb.SolveError, match=cause):
        lcb.solve(BAKERY, "lp")


def test_an_error_in_a_job_is_reported_with_its_cause(fresh):
    process = highs_process.take()
    with pytest.raises(lcb.SolveError, match="KeyError: 'lp'"):
        process.ask({"options": {}}, deadline.Deadline())
    process.end()


@pytest.mark.slow
def test_few_idle_processes_are_kept(fresh):
    others = set(psutil.Process().children())
    with ThreadPoolExecutor(6) as pool:
        costs = list(pool.map(lambda _: lcb.solve(BAKERY, "lp").cost, range(6)))
    assert costs == [28] * 6
    assert 1 <= len(set(psutil.Process().children()) - others) <= highs_process.MOST_IDLE


@pytest.mark.parametrize(
    ("instance", "method", "limit", "status"),
    [
        (BAKERY, "lp", None, "optimal"),
        (BAKERY, "lp", 0, "time limit"),
        (BAKERY.replace(max_batches=2), "lp", None, "not exact"),
        (lcb.random_instance(2001), "dag", None, "too large"),
    ],
)
def test_a_result_has_a_status(instance, method, limit, status):
    name, _, _, _, note = result = run(instance, unsolved(instance, method), limit)
    assert yaml.safe_load(yaml.safe_dump(note)) == note
    assert pickle.loads(pickle.dumps(result)).status == status
    assert (name, result.status, bool(note)) == (method, status, status != "optimal")


def test_a_model_is_written_though_the_temporary_folder_is_not_ascii(fresh, monkeypatch, tmp_path):
    (folder := tmp_path / "Müller").mkdir()
    monkeypatch.setenv("TMPDIR", str(folder))
    monkeypatch.setattr(tempfile, "tempdir", str(folder))
    lcb.formulate(BAKERY).write(folder / "bakery.lp")
    assert (folder / "bakery.lp").read_text().endswith("end\n")


@pytest.mark.parametrize("status", ["kError", "kOk"])
def test_a_model_that_highs_did_not_write_whole_is_not_saved(fresh, monkeypatch, tmp_path, status):
    code = (
        "import highspy, pathlib, runpy\n"
        "def write(_, name):\n"
        f"    pathlib.Path(name).write_text({'end' if status == 'kError' else 'min'!r})\n"
        f"    return highspy.HighsStatus.{status}\n"
        "highspy.Highs.writeModel = write\n"
        f"runpy.run_path({highs_process.COMMAND[-1]!r}, run_name='__main__')"
    )
    monkeypatch.setattr(highs_process, "COMMAND", (sys.executable, "-c", code))
    with pytest.raises(lcb.SolveError, match="could not write"):
        lcb.formulate(BAKERY).write(tmp_path / "bakery.lp")
    assert not (tmp_path / "bakery.lp").exists()
