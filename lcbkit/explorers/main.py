"""The main explorer: change an instance, and see its plan and every formulation follow."""

import math
import threading
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import ipywidgets as widgets
from traitlets import Int

from ..algorithms.methods import default_method, is_exact, title
from ..base.text import count, number
from ..course.examples import example
from ..errors import InstanceError, SolveError
from ..figures.overview import draw_overview, stacked
from ..figures.scoreboard import draw_scoreboard
from ..formulations.comparison import Result, run, unsolved
from ..instance import Instance
from ..plan import Plan
from ..solving import solve
from .controls import Controls, Make
from .panel import DRAWING, Canvas, Panel, button, sheet

LIVE_PERIODS = 16  # up to here the LPs follow the controls; beyond, they wait for the button
LIVE_SECONDS = 0.5
BUTTON_SECONDS = 60
QUICKEST_FIRST = ("relaxation", "grid", "dag", "network", "lp_prime", "lp", "mip")
HEIGHT = 392


class Explorer(Panel):
    """Set `instance`; read `plan`, and `results` for what each method found."""

    revision = Int(0, help="Goes up with every change of instance, for others to observe.")

    def __init__(self, instance: Instance) -> None:
        plan = solve(instance)
        self.controls = Controls(
            instance, self._try, lambda make: self._try(make, fresh=True), self._draw_plan
        )
        self._overview = Canvas(stacked(610, HEIGHT))
        self._scores = Canvas(sheet(300, HEIGHT, (18, 0, 274, HEIGHT - 6)))
        self.progress = widgets.FloatProgress(max=1, layout={"width": "110px", "display": "none"})
        self.button = button("Solve the LPs", self._pressed, width="120px", button_style="primary")
        super().__init__(
            self.controls.rows, [self._overview, self._scores], [self.progress, self.button]
        )
        self._worker: threading.Thread | None = None
        self._adopt(plan, fresh=True)

    @property
    def plan(self) -> Plan:
        """An optimal plan for the instance on show."""
        return self._plan

    @property
    def instance(self) -> Instance:
        return self._plan.instance

    @instance.setter
    def instance(self, instance: Instance) -> None:
        self._adopt(solve(instance), fresh=True)

    def compare(self) -> None:
        """Solve every formulation now, however long the horizon, and wait for the results."""
        self._pressed(restart=True)
        self.wait()

    def wait(self) -> None:
        """Return once the solves that the button started have ended."""
        if worker := self._worker:
            worker.join()

    def _try(self, make: Make, *, fresh: bool = False) -> None:
        """Apply a control's change, or else say why not and put the control back."""
        try:
            plan = solve(make(), progress=self._solving)
        except (InstanceError, SolveError, KeyboardInterrupt) as error:
            with DRAWING:
                self.controls.show(self.instance)
                self._draw_status()
                self.sentence.say(f"Not changed. {str(error) or 'Interrupted.'}", error=True)
        else:
            self._adopt(plan, fresh)

    def _solving(self, done: float) -> None:
        if 0 < done < 1:  # a quick solve reports only its start and its end
            self.progress.value, self.progress.layout.display = done, None
            self.sentence.say("Solving. The pictures still show the instance before your change.")

    def _adopt(self, plan: Plan, fresh: bool) -> None:
        instance = plan.instance
        program = "dag" if is_exact(instance, "dag") else default_method(instance)
        methods = ("relaxation", "mip", program, "lp", "lp_prime", "network")
        # The two images reach the screen together, so that they never show different instances.
        with DRAWING, self._overview.hold_sync(), ThreadPoolExecutor(1) as beside:
            self._plan, self._worker = plan, None  # a worker that is replaced shows nothing more
            live = instance.n <= LIVE_PERIODS
            result = partial(run, time_limit=LIVE_SECONDS) if live else unsolved
            mip = beside.submit(result, instance, "mip")  # the slowest; HiGHS frees the GIL
            self.controls.show(instance, fresh=fresh)
            self._draw_plan()
            others = {m: result(instance, m) for m in methods if m != "mip"}
            self.results: dict[str, Result] = {m: others.get(m) or mip.result() for m in methods}
            self._draw_scores()
            self._draw_status()
        self.revision += 1

    def _pressed(self, restart: bool = False) -> None:
        with DRAWING:
            if self._worker and not restart:
                self._worker = None
            else:
                job = (self.instance, self._waiting())
                self._worker = threading.Thread(target=self._work, args=job, daemon=True)
                self._worker.start()
            self._draw_status()

    def _waiting(self) -> list[str]:
        """The methods without a value that more time could give one."""
        open_ = [r.method for r in self.results.values() if not r.note or "time limit" in r.note]
        return [m for m in QUICKEST_FIRST if m in open_ and math.isnan(self.results[m].objective)]

    def _work(self, instance: Instance, methods: list[str]) -> None:
        try:
            for k, method in enumerate(methods):
                if self._publish(self._announce, method, k, len(methods)):
                    self._publish(self._record, run(instance, method, BUTTON_SECONDS))
        finally:
            self._publish(self._finish)

    def _publish(self, change: Callable[..., None], *arguments: object) -> bool:
        """Make a worker's change, unless it was stopped or the instance has moved on."""
        with DRAWING:
            if current := self._worker is threading.current_thread():
                change(*arguments)
            return current

    def _announce(self, method: str, done: int, total: int) -> None:
        self.progress.value = (done + 0.5) / total
        self.sentence.say(f"Solving {done + 1} of {total}: {title(method)}, for up to a minute.")

    def _record(self, result: Result) -> None:
        self.results[result.method] = result
        self._draw_scores()

    def _finish(self) -> None:
        self._worker = None
        self._draw_status()

    def _draw_plan(self) -> None:
        with self._overview.drawing() as axes:
            draw_overview(axes, self.plan, self.controls.period.value)

    def _draw_scores(self) -> None:
        results = self.results
        objectives = {
            m: _reason(r) if math.isnan(r.objective) else r.objective for m, r in results.items()
        }
        sizes = {m: s for m in ("lp", "lp_prime", "network") if (s := results[m].size)}
        with self._scores.drawing() as (ax,):
            draw_scoreboard(ax, objectives, sizes, self.plan.cost)

    def _draw_status(self) -> None:
        busy = self._worker is not None
        self.progress.layout.display = None if busy else "none"
        self.button.description = "Stop" if busy else "Solve the LPs"
        self.button.layout.display = None if busy or self._waiting() else "none"
        self.sentence.say(_summary(self.plan, self.results.values()))


def _reason(result: Result) -> str:
    reasons = {"time limit": "out of time", "not exact": "not exact here", "HiGHS": "HiGHS failed"}
    found = (short for words, short in reasons.items() if words in result.note)
    return next(found, "too large" if result.note else "not solved yet")


def _summary(plan: Plan, results: Iterable[Result]) -> str:
    text = (
        f"Optimal cost {number(plan.cost)}: {count(plan.batches.sum(), 'batch', 'batches')} "
        f"in {count(len(plan.intervals), 'interval')}."
    )
    solved = {r.method: r for r in results if not math.isnan(r.objective)}
    close = 1e-6 * max(1, abs(plan.cost))
    agree = [
        m for m, r in solved.items() if m != "relaxation" and abs(r.objective - plan.cost) <= close
    ]
    if agree:
        text += f" {' = '.join(map(title, agree))} = {number(plan.cost)}."
    if "relaxation" in solved:
        gap = plan.cost - solved["relaxation"].objective
        short = f"falls {number(round(gap, 2) or gap)} short" if gap > close else "is tight here"
        text += f" The relaxation {short}."
    fractional = [title(m) for m, r in solved.items() if r.note]
    if fractional:
        text += f" {' and '.join(fractional)} stopped at a fractional vertex."
    return text


def explore(instance: Instance | None = None, *, compare: bool = False) -> Explorer:
    """The explorer, on an instance or else on an example.

    With `compare`, it opens with the LPs solved even if the horizon is long.
    """
    explorer = Explorer(example("twelve_weeks") if instance is None else instance)
    if compare:
        explorer.compare()
    return explorer
