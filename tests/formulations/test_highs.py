"""HiGHS's process, and what cvxpy gets back from it."""

import os
import pickle
import subprocess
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

BAKERY, WORKER = lcb.example("bakery"), highs_process.COMMAND[-1]
pytestmark = pytest.mark.filterwarnings("error::pytest.PytestUnhandledThreadExceptionWarning")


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
        "import highspy, pathlib\n"
        "def write(_, name):\n"
        f"    pathlib.Path(name).write_text({'end' if status == 'kError' else 'min'!r})\n"
        f"    return highspy.HighsStatus.{status}\n"
        "highspy.Highs.writeModel = write"
    )
    worker_with(monkeypatch, code)
    with pytest.raises(lcb.SolveError, match="could not write"):
        lcb.formulate(BAKERY).write(tmp_path / "bakery.lp")
    assert not (tmp_path / "bakery.lp").exists()


def worker_with(monkeypatch, change):
    """The real worker, after some code that changes it."""
    code = f"{change}\nimport runpy; runpy.run_path({WORKER!r}, run_name='__main__')"
    monkeypatch.setattr(highs_process, "COMMAND", (sys.executable, "-c", code))


def test_what_highs_prints_is_not_taken_for_its_answer(fresh, monkeypatch):
    noisy = "run = highspy.Highs.run; highspy.Highs.run = lambda h: (os.write(1, b'!'), run(h))"
    worker_with(monkeypatch, f"import highspy, os; {noisy}")
    assert lcb.solve(BAKERY, "lp").cost == 28


def test_highs_is_told_the_limit_and_may_answer_a_moment_after_it(fresh, monkeypatch):
    late = "highspy.Highs.run = lambda h: (run(h), time.sleep(h.getOptions().time_limit + 0.2))"
    worker_with(monkeypatch, f"import highspy, time; run = highspy.Highs.run; {late}")
    monkeypatch.setattr(highs_process, "GRACE_SECONDS", 20)
    assert lcb.formulate(BAKERY).solve(time_limit=2) == pytest.approx(28)


def test_an_answer_that_cannot_be_read_is_reported(fresh, monkeypatch):
    code = "import os, sys; os.write(1, b'\\xff'); sys.stdin.read()"
    monkeypatch.setattr(highs_process, "COMMAND", (sys.executable, "-c", code))
    with pytest.raises(lcb.SolveError, match="could not be read"):
        lcb.solve(BAKERY, "lp")


def test_the_process_finds_the_modules_that_its_caller_finds(fresh, monkeypatch, tmp_path):
    (tmp_path / "added_while_running.py").touch()
    monkeypatch.syspath_prepend(tmp_path)
    worker_with(monkeypatch, "import added_while_running")
    assert lcb.solve(BAKERY, "lp").cost == 28


def test_an_idle_process_that_has_died_is_replaced_and_can_be_ended(fresh):
    lcb.solve(BAKERY, "lp")
    worker = highs_process._idle[-1]._worker
    worker.kill()
    worker.wait()
    worker.stdin.write(b"half a job")
    assert lcb.solve(BAKERY, "lp").cost == 28


def test_after_a_large_model_the_process_ends(fresh, monkeypatch):
    monkeypatch.setattr(highs, "KEPT_NONZEROS", 10)
    lcb.solve(BAKERY, "lp")
    assert highs_process._idle == []


def test_idle_processes_may_be_taken_while_they_are_being_ended(monkeypatch):
    class TakenMeanwhile(list):
        def __len__(self):
            return 1

    monkeypatch.setattr(highs_process, "_idle", idle := TakenMeanwhile())
    highs_process.end_idle()
    assert idle == []


@pytest.mark.skipif(sys.platform == "win32", reason="It has no groups of processes.")
def test_a_process_is_not_in_the_group_that_jupyter_interrupts(fresh):
    highs_process.warm_up()
    assert os.getpgid(highs_process._idle[0]._worker.pid) != os.getpgrp()


@pytest.mark.slow
@pytest.mark.skipif(sys.platform == "win32", reason="It forks, and sends a Unix signal.")
def test_idle_processes_outlast_ctrl_c_are_not_shared_with_a_fork_and_end_with_python():
    code = """
import atexit; atexit.register(lambda: print(worker.poll() is not None))  # which runs last
import os, signal, time, lcbkit as lcb
from lcbkit.formulations.highs_process import _idle
signal.signal(signal.SIGINT, signal.default_int_handler)
lcb.solve(lcb.example("bakery"), "lp")
(worker := _idle[-1]._worker).send_signal(signal.SIGINT)
time.sleep(1)
lcb.solve(lcb.example("bakery"), "lp")
print(_idle[-1]._worker is worker, flush=True)
if not os.fork():
    os._exit(len(_idle))
print(os.wait()[1] == 0)
"""
    assert subprocess.check_output([sys.executable, "-c", code]).split() == [b"True"] * 3
