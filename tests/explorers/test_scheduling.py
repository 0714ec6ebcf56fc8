"""The scoreboard keeps up, and threads take turns."""

import math
import signal
import subprocess
import sys
import threading
import time

import matplotlib as mpl
import psutil
import pytest
from matplotlib.figure import Figure

import lcbkit as lcb
from lcbkit import comparison
from lcbkit.explorers import main, solves
from lcbkit.explorers.jobs import TURN, Job
from lcbkit.formulations import highs

BAKERY = lcb.example("bakery")


@pytest.fixture
def explorer(monkeypatch):
    monkeypatch.setattr(main, "LIVE_SECONDS", 50)  # so that a busy computer changes no result
    explorer = lcb.explore(BAKERY)
    yield explorer
    explorer.close()


@pytest.fixture
def calls(monkeypatch):
    """The batch size and method of each solve that is started."""
    calls, run = [], solves.run

    def noted(instance, known, *limits):
        calls.append((instance.C, known.method))
        return run(instance, known, *limits)

    monkeypatch.setattr(solves, "run", noted)
    return calls


def set_batch_size(explorer, C):
    explorer.controls.sliders["batch_size"].box.value = C


def boards(explorer):
    """A list that takes up every scoreboard that is shown from now on."""
    shown = []
    explorer.canvases[1].observe(lambda event: shown.append(event.new["alt"]), "frame")
    return shown


def test_the_sizes_move_with_the_plan_and_only_objectives_are_pending(explorer, monkeypatch):
    monkeypatch.setattr(solves, "QUICK_SECONDS", 50)
    shown, ahead_of_plan = boards(explorer), []
    explorer.canvases[0].observe(lambda _: ahead_of_plan.extend(shown), "value")
    set_batch_size(explorer, 14)
    (first,) = ahead_of_plan
    lp, prime = (lcb.size(explorer.instance, name).variables for name in ("lp", "lp_prime"))
    assert "original LP pending…; merged LP′ pending…" in first
    assert f"Variables; original LP {lp}; merged LP′ {prime};" in first
    explorer.wait()
    assert "MIP pending…; DAG pending…; original LP 19; merged LP′ 19" in shown[1]
    assert not any(" 28;" in board for board in shown)


def test_the_lps_are_solved_first_and_by_their_own_methods(explorer, calls):
    set_batch_size(explorer, 14)
    explorer.wait()
    assert set(calls[:2]) == {(14, "lp"), (14, "lp_prime")}
    assert sorted(method for _, method in calls) == sorted(explorer.results)


def test_each_frame_of_a_drag_has_both_objectives_and_starts_nothing_else(
    explorer, calls, monkeypatch
):
    monkeypatch.setattr(main, "REST_SECONDS", 50)
    monkeypatch.setattr(main, "QUICK_SECONDS", 50)
    monkeypatch.setattr(solves, "QUICK_SECONDS", 50)
    set_batch_size(explorer, 5)
    shown = boards(explorer)
    for C in (6, 7, 8):
        set_batch_size(explorer, C)
        assert f"LP = LP′ = {lcb.solve(BAKERY.replace(batch_size=C)).cost:g}." in (
            explorer.sentence.text
        )
    assert [board.split(";")[0] for board in shown] == ["Equal objective"] * 3
    assert {method for _, method in calls} == {"lp", "lp_prime"}


def test_letting_go_of_a_bar_keeps_the_results(explorer, calls):
    shown = boards(explorer)
    explorer.canvases[0].touch("demand", 1, BAKERY.demand[0])
    explorer.wait()
    assert shown == calls == []


def test_a_drag_on_a_longer_horizon_starts_no_solve_until_it_rests(explorer, calls, monkeypatch):
    monkeypatch.setattr(main, "REST_SECONDS", 50)
    monkeypatch.setattr(main, "QUICK_PERIODS", 4)
    for C in range(5, 10):
        set_batch_size(explorer, C)
    assert {C for C, _ in calls} <= {5}


def test_a_late_result_of_an_older_instance_is_dropped(explorer):
    with TURN:
        set_batch_size(explorer, 14)
        late = list(explorer._solves.running.values())
        explorer.instance = BAKERY.replace(batch_size=3)
        shown = boards(explorer)
    for job in late:
        job.join()
        job.wait()
    assert shown == [] and explorer.results["lp"].objective == pytest.approx(explorer.plan.cost)


def test_a_refusal_outlasts_the_results_that_come_after_it_but_not_the_next_change(explorer):
    box = explorer.controls.sliders["holding_cost"].box
    with TURN:
        box.value = 0.5
        box.set_state({"value": "dear"})
    explorer.wait()
    assert explorer.sentence.text == "Not changed. “dear” is not a number."
    box.value = 1
    explorer.wait()
    assert explorer.sentence.text.startswith("Optimal cost 28:")


def test_a_refusal_ends_with_a_change_whose_lps_come_before_its_picture(explorer, monkeypatch):
    monkeypatch.setattr(main, "monotonic", lambda: 0)  # so the control is still moving
    monkeypatch.setattr(main, "QUICK_SECONDS", 50)
    box = explorer.controls.sliders["holding_cost"].box
    box.set_state({"value": "dear"})
    with TURN:
        box.value = 0.5
        assert explorer.sentence.text.startswith("Optimal cost 26:")


def test_a_box_is_sent_its_number_again_when_what_was_typed_is_refused(explorer, monkeypatch):
    box, sent = explorer.controls.sliders["holding_cost"].box, []
    monkeypatch.setattr(box.comm, "send", lambda data, **_: sent.append(data["state"]))
    box.set_state({"value": "dear"})
    assert sent == [{"value": 1}]


def test_a_solve_that_breaks_is_reported_and_holds_up_no_other(explorer, monkeypatch):
    run = solves.run
    monkeypatch.setattr(
        solves, "run", lambda i, r, *more: 1 / 0 if r[0] == "lp" else run(i, r, *more)
    )
    explorer.instance = BAKERY.replace(batch_size=14)
    assert "ZeroDivisionError" in explorer.results["lp"].note
    assert "MIP 19; DAG 19; original LP failed" in explorer.canvases[1].frame["alt"]


def test_an_instance_that_was_solved_ahead_opens_solved(calls, monkeypatch):
    monkeypatch.setattr(solves, "_solved_ahead", {})
    solves.solve_ahead(BAKERY).wait()
    calls.clear()
    explorer = main.Explorer(BAKERY, wait=False)
    assert "MIP = DAG = LP = LP′ = 28." in explorer.sentence.text and calls == []
    for C in (14, 3, 14):  # the explorer's own results are not kept
        explorer.instance = BAKERY.replace(batch_size=C)
    assert calls.count((14, "lp")) == 2


def test_only_optima_of_a_few_instances_are_kept_and_solving_ahead_can_be_stopped(
    calls, monkeypatch
):
    monkeypatch.setattr(solves, "_solved_ahead", kept := {})
    monkeypatch.setattr(solves, "MOST_AHEAD", 1)
    for C in (3, 5):
        solves.solve_ahead(BAKERY.replace(batch_size=C), seconds=0).wait()
    assert kept == {BAKERY.replace(batch_size=5): {}}
    monkeypatch.setattr(
        solves, "run", lambda _, known, __, stop: calls.append(stop.wait(60)) or known
    )
    calls.clear()
    (job := solves.solve_ahead(BAKERY)).cancel()
    job.join()
    assert len(calls) <= 1


def test_asking_for_all_while_some_are_under_way_ends_those(explorer):
    with TURN:
        set_batch_size(explorer, 14)
        before = list(explorer._solves.running.values())
        explorer.compare()
        assert not any(job.pending for job in before)


def test_a_job_hands_over_only_in_its_turn():
    got = []
    with TURN:
        (job := Job(lambda _: 7, got.append)).join(0.5)
        assert got == []
    job.join()
    assert got == [7]


def test_each_size_is_counted_once(explorer, monkeypatch):
    counted, size = [], comparison.size
    monkeypatch.setattr(comparison, "size", lambda i, name: counted.append(name) or size(i, name))
    explorer.instance = BAKERY.replace(batch_size=14)
    assert counted.count("lp") == counted.count("lp_prime") == 1


def test_while_a_thread_draws_the_user_keeps_their_settings(explorer, monkeypatch):
    drawing, go_on, draw, theirs = threading.Event(), threading.Event(), Figure.draw, []

    def slowly(*arguments):
        if threading.current_thread() is not threading.main_thread():
            theirs.append(mpl.rcParams["font.size"])
            drawing.set()
            go_on.wait(60)
        draw(*arguments)

    monkeypatch.setattr(Figure, "draw", slowly)
    with mpl.rc_context({"font.size": 23}):
        set_batch_size(explorer, 14)
        drawing.wait(60)
        mine = mpl.rcParams["font.size"]
        mpl.rcParams["font.size"] = 24
        go_on.set()
        explorer.wait()
        assert (mine, mpl.rcParams["font.size"], theirs[0]) == (23, 24, 23)


@pytest.mark.parametrize(
    ("make", "change"),
    [
        (lambda: lcb.explorers.interval_lps(BAKERY), {1: 3}),
        (lambda: lcb.explorers.shoot_ray(lcb.Instance([1, 5], 3, 1)), {1: 0}),
        (lambda: lcb.explorers.switch_blocks(BAKERY), {1: True}),
    ],
    ids=["interval_lps", "shoot_ray", "switch_blocks"],
)
def test_an_interrupt_ends_a_lessons_solve_at_once(make, change, monkeypatch, ctrl_c):
    lesson, ask, went_on = make(), highs._ask, []
    picture = bytes(lesson.canvases[0].value)

    def interrupted(*job):
        signal.raise_signal(signal.SIGINT)
        went_on.append(job)
        return ask(*job)

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(highs, "_ask", interrupted)
        lesson.set(change)
    assert not went_on and bytes(lesson.canvases[0].value) == picture
    assert "before your change" in lesson.sentence.text
    lesson.set(change)
    assert bytes(lesson.canvases[0].value) != picture


def until(condition):
    """As a script polls, with no call of `wait`."""
    for _ in range(3000):
        if condition():
            return
        time.sleep(0.02)
    pytest.fail("It never came.")


def test_in_a_script_results_and_followers_fill_in_by_themselves():
    results = main.Explorer(BAKERY.replace(batch_size=14), wait=False).results
    until(lambda: not any(math.isnan(result.objective) for result in results.values()))
    desk = lcb.explorers.own_data(BAKERY)
    follower = desk.follow(lambda instance: lcb.plot(lcb.solve(instance)))
    desk.numbers.boxes["batch_size"].value = 14
    until(lambda: follower.children != (follower.note,))
    assert "Production: [9, 0, 0, 5, 0]" in follower.children[0].canvases[0].frame["alt"]


def test_a_follower_draws_once_for_changes_in_quick_succession():
    desk, sizes = lcb.explorers.own_data(BAKERY), []
    follower = desk.follow(lambda instance: sizes.append(instance.C) or lcb.plot(desk.plan))
    with TURN:
        timers = []
        for C in (5, 6):
            desk.numbers.boxes["batch_size"].value = C
            timers.append(follower.timer)
    for timer in timers:
        timer.join()
    assert sizes == [4, 6]


def test_a_callback_that_holds_the_turn_can_wait_for_results(explorer):
    with TURN:
        explorer.instance = BAKERY.replace(batch_size=14)
        assert "MIP = DAG = LP = LP′ = 19." in explorer.sentence.text


def test_wait_is_not_fooled_by_the_moment_between_two_jobs(explorer, monkeypatch):
    between, start = threading.Event(), solves.Solves.start

    def late(*arguments, **keywords):
        if threading.current_thread() is not threading.main_thread() and not between.is_set():
            between.set()
            time.sleep(0.5)
        start(*arguments, **keywords)

    monkeypatch.setattr(solves.Solves, "start", late)
    set_batch_size(explorer, 14)
    assert between.wait(60)
    explorer.wait()
    assert not any(math.isnan(result.objective) for result in explorer.results.values())


def doors(explorer):
    """Each way in from a user's thread, and something that it changes."""
    canvas, lesson = explorer.canvases[0], lcb.explorers.pick_arc(BAKERY)
    desk, talk = lcb.explorers.own_data(BAKERY), lcb.Lecture(BAKERY)
    follower = desk.follow(lambda instance: lcb.plot(lcb.solve(instance)))
    stepper = lcb.explorers.step_path(BAKERY)
    talk.screen("One", None, "?", "!")
    stale, other = {"action": ["gone"], "count": 9}, BAKERY.replace(batch_size=14)
    return {
        "box": (lambda: set_batch_size(explorer, 14), lambda: explorer.instance),
        "instance": (lambda: setattr(explorer, "instance", other), lambda: explorer.instance),
        "compare": (explorer.compare, lambda: explorer.canvases[1].frame["count"]),
        "button": (explorer.copy.click, lambda: explorer.code.value),
        "touch": (lambda: canvas.touch("arc", 1, 4), lambda: explorer.forced),
        "message": (lambda: canvas._handle_custom_msg(stale, []), lambda: canvas.frame["seen"]),
        "interrupt": (explorer._stop, lambda: explorer.canvases[1].frame["count"]),
        "close": (explorer.close, lambda: explorer.comm),
        "lesson": (lambda: setattr(lesson.sliders[1], "value", 3), lambda: lesson.revision),
        "set": (lambda: lesson.set({}), lambda: lesson.revision),
        "saved": (stepper._repr_mimebundle_, lambda: stepper.canvases[0].frame["count"]),
        "stepper": (lambda: setattr(stepper.step, "value", 2), lambda: stepper.sentence.text),
        "lecture": (lambda: talk.turn("next"), lambda: talk.told),
        "follower": (lambda: setattr(desk, "revision", 99), lambda: follower.timer),
        "cells": (
            lambda: desk.preview._handle_custom_msg({"keyword": "demand", "cells": "B2:B3"}, []),
            lambda: dict(desk.questions.given),
        ),
        "upload": (
            lambda: desk.upload._handle_custom_msg({"start": "new", "size": 9}, []),
            lambda: desk.sentence.text,
        ),
    }


def test_every_way_in_waits_for_its_turn(explorer):
    for name, (act, state) in sorted(doors(explorer).items(), key=lambda door: door[0] == "close"):
        explorer.instance = BAKERY
        before, thread = state(), threading.Thread(target=act)
        with TURN:
            thread.start()
            thread.join(0.7)
            assert state() == before, name
        thread.join()
        assert state() != before, name


def test_a_new_instance_is_drawn_in_turn_and_solved_and_announced_out_of_it(explorer, monkeypatch):
    held, solve = {}, main.solve

    def note(what):
        held[what] = TURN._is_owned()

    monkeypatch.setattr(main, "solve", lambda *given, **more: note("solve") or solve(*given))
    explorer.canvases[0].observe(lambda _: note("draw"), "frame")
    explorer.observe(lambda _: note("observer"), "revision")
    set_batch_size(explorer, 14)
    assert held == {"solve": False, "draw": True, "observer": False}


def test_a_slow_follower_holds_up_no_explorer(explorer):
    drawing, go_on, desk = threading.Event(), threading.Event(), lcb.explorers.own_data(BAKERY)

    def draw(instance):
        if instance != BAKERY:
            drawing.set()
            go_on.wait(60)
        return lcb.plot(lcb.solve(instance))

    follower = desk.follow(draw)
    desk.numbers.boxes["batch_size"].value = 5
    assert drawing.wait(60)
    (other := threading.Thread(target=set_batch_size, args=(explorer, 14))).start()
    other.join(20)
    went_on = not other.is_alive()
    desk.numbers.boxes["batch_size"].value = 14  # which overtakes the figure under way
    go_on.set()
    follower.timer.wait()
    assert went_on
    assert "Production: [9, 0, 0, 5, 0]" in follower.children[0].canvases[0].frame["alt"]


@pytest.mark.usefixtures("ctrl_c")
@pytest.mark.parametrize("step", ["_adopt", "_draw_results", "_draw_plan", "_draw_status"])
@pytest.mark.parametrize("by", ["a control", "the instance"])
def test_an_interrupt_at_any_step_leaves_the_result_or_a_way_on(explorer, monkeypatch, step, by):
    usual = getattr(explorer, step)

    def interrupted(*given, **more):
        usual(*given, **more)
        monkeypatch.setattr(explorer, step, usual)
        signal.raise_signal(signal.SIGINT)

    monkeypatch.setattr(explorer, step, interrupted)
    with pytest.raises(KeyboardInterrupt):
        if by == "a control":
            set_batch_size(explorer, 14)
        else:
            explorer.instance = BAKERY.replace(batch_size=14)
    explorer.wait()
    assert "Production: [9, 0, 0, 5, 0]" in explorer.canvases[0].frame["alt"]
    assert "MIP = DAG = LP = LP′ = 19." in explorer.sentence.text
    assert signal.getsignal(signal.SIGINT) is signal.default_int_handler


def test_a_closed_explorer_solves_no_more_and_is_collected_without_a_turn(calls):
    with TURN:
        explorer = main.Explorer(BAKERY.replace(batch_size=13), wait=False)
        jobs = list(explorer._solves.running.values())
        explorer.close()
        (collector := threading.Thread(target=explorer.__del__)).start()
        collector.join(10)
        assert not collector.is_alive()
    for job in jobs:
        job.join()
    assert not explorer._solves.running and {method for _, method in calls} <= {"lp", "lp_prime"}


def test_an_interrupt_of_wait_ends_the_solves(explorer, monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(Job, "wait", interrupt)
    with TURN, pytest.raises(KeyboardInterrupt):
        explorer.instance = BAKERY.replace(batch_size=14)
    assert explorer.button.description == "Solve the LPs" and not explorer._solves.due
    assert explorer.sentence.text.endswith("Stopped. Press “Solve the LPs” to go on.")


@pytest.mark.slow
def test_python_stops_every_job_before_it_ends():
    code = (
        "from lcbkit.explorers.jobs import Job\n"
        "import time\n"
        "Job(lambda stop: stop.wait(60) and (time.sleep(0.5) or print('stopped')), print)"
    )
    assert subprocess.check_output([sys.executable, "-c", code]).split() == [b"stopped"]


def test_a_job_hands_over_once_and_a_cancelled_one_never():
    got = []
    job = Job(lambda _: 7, got.append)
    timer = Job(lambda stop: stop.wait(50), got.append)
    assert not timer.wait(0)
    timer.cancel()
    for each in (job, job, timer):
        assert each.wait()
    assert got == [7]
    with TURN, pytest.raises(ZeroDivisionError):
        Job(lambda _: 1 / 0, got.append).wait()


@pytest.mark.slow
def test_stop_ends_the_solvers_processes():
    def solvers():
        """By memory, since Wine reports no other's time. On Windows they are grandchildren."""
        found = psutil.Process().children(recursive=True)
        return [p for p in found if p.status() != "zombie" and p.memory_info().rss > 140e6]

    explorer = lcb.explore(lcb.random_instance(100, 97, 0))
    explorer.button.click()
    jobs = list(explorer._solves.running.values())
    while not (busy := solvers()):
        assert jobs[-1].is_alive()
        threading.Event().wait(0.05)
    assert explorer.button.description == "Stop"
    explorer.button.click()
    for job in jobs:
        job.join(30)
    assert not any(job.is_alive() for job in jobs)
    until(lambda: not any(process.is_running() for process in busy))
    assert math.isnan(explorer.results["lp"].objective)
    assert explorer.button.description == "Solve the LPs"
