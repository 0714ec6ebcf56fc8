"""The main explorer's state: change an instance, and see its plan and every formulation follow."""

from time import monotonic
from typing import NamedTuple

from ..algorithms.dag import plan_through, regeneration_dag
from ..algorithms.methods import is_exact
from ..comparison import Result
from ..errors import InstanceError, SolveError
from ..examples import example
from ..figures.dag import SOME_ARCS, Arc
from ..figures.overview import draw_overview
from ..figures.scoreboard import draw_scoreboard
from ..formulations.highs_process import warm_up
from ..instance import Instance
from ..plan import Plan
from ..solving import solve
from . import wording
from .controls import LABELS, Controls, Make
from .jobs import Changes, Job, Overtaken, in_turn, out_of_turn
from .layout import ExplorerLayout
from .panel import set_visible
from .solves import QUICK_SECONDS, Solves

QUICK_PERIODS = 24  # up to here the LPs keep up with a control that is still moving
LIVE_PERIODS = 60  # up to here they follow once it rests; beyond, they wait for the button
LIVE_SECONDS = 10
BUTTON_SECONDS = 60
REST_SECONDS = 0.25  # a control that changes again within this time is still moving
SEND_SECONDS = 0.04  # for a picture to reach the screen, before the LPs compete for the cores


class _Forced(NamedTuple):
    arc: Arc
    path: list[Arc]
    plan: Plan


class Explorer(ExplorerLayout):
    """Set `instance`; read `plan`, and `results` for what each method found.

    The scoreboard shows the paper's methods, and with `network` that too. Without `wait`, the
    explorer opens before its LPs are solved. With `few`, its only controls are C, f and h.
    """

    def __init__(
        self, instance: Instance, *, network: bool = False, wait: bool = True, few: bool = False
    ) -> None:
        plan = solve(instance)
        if instance.n <= LIVE_PERIODS:
            warm_up(2)  # for LP and LP′
        controls = Controls(instance, self._try, self._redraw, self._refuse, network)
        super().__init__(controls, few, self._force, self._pressed, self._copy)
        self._changes, self._changed_at = Changes(), 0.0
        self._start(plan)
        if wait:
            self.wait()

    @property
    def plan(self) -> Plan:
        """An optimal plan for the instance on show."""
        return self._plan

    @property
    def results(self) -> dict[str, Result]:
        return self._solves.results

    @property
    def instance(self) -> Instance:
        return self._plan.instance

    @instance.setter
    def instance(self, instance: Instance) -> None:
        self._start(solve(instance))
        self.wait()

    @property
    def forced(self) -> Arc | None:
        """The arc that the path has been sent through, by a click."""
        return self._forced.arc if self._forced else None

    def compare(self) -> None:
        """Solve every formulation now, however long the horizon, and wait for the results."""
        self._solve_all()
        self.wait()

    def wait(self) -> None:
        """Return once the solves that are under way have ended. An interrupt ends them."""
        try:
            with out_of_turn():
                while job := self._next_job():
                    job.wait()
        except KeyboardInterrupt:
            self._stop()
            raise

    def close(self) -> None:
        if self.comm is not None:  # the garbage collector closes it again, on any thread
            self._drop_solves()
        super().close()

    @in_turn
    def _next_job(self) -> Job[Result] | None:
        """Out of turn, there is a moment between two jobs at which none is running."""
        return next(iter(self._solves.running.values()), None)

    @in_turn
    def _start(self, plan: Plan) -> None:
        self._changes.start()
        self._adopt(plan, fresh=True)
        self._follow()

    @in_turn
    def _stop(self) -> None:
        self._solves.stop()
        self._draw_results()
        if self._solves.unfinished():
            self.sentence.say(f"{self.sentence.text} {wording.STOPPED}")

    @in_turn
    def _drop_solves(self) -> None:
        if hasattr(self, "_solves"):  # it has none before its first instance
            self._solves.stop()

    def _try(self, make: Make, fresh: bool) -> None:
        """Apply a control's change, or else say why not and put the control back."""
        moving = self._overview.held or monotonic() - self._changed_at < REST_SECONDS
        self._changes.start()
        try:
            plan = self._changes.attempt(lambda told: solve(make(), progress=told), self._solving)
        except Overtaken:
            return
        except (InstanceError, SolveError, KeyboardInterrupt) as error:
            self.controls.show(self.instance)
            self._draw_status()
            why = str(error) or "The solve was interrupted. Make the change again to go on."
            self._refuse(f"Not changed. {wording.with_labels(why, LABELS)}")
            return
        if plan.instance == self.instance and not fresh:  # as when a bar is let go
            self.controls.show(self.instance)
            self._draw_status()
            self._draw_plan()
        else:
            self._adopt(plan, fresh)
            self._follow(rest=REST_SECONDS, moving=moving)
            self._changed_at = monotonic()

    @in_turn
    def _refuse(self, why: str) -> None:
        self._refusal: str | None = why
        self.sentence.say(why, error=True)

    def _results_came(self) -> None:
        """A refusal stays on show until the user does something else."""
        text = self.sentence.text
        with self.sentence.hold_sync():
            self._draw_results()
            if text == self._refusal:
                self._refuse(text)

    @in_turn
    def _solving(self, done: float) -> None:
        if 0 < done < 1:  # a quick solve reports only its start and its end
            self._show_progress(done)
            self.sentence.say("Solving. The pictures still show the instance before your change.")

    def _adopt(self, plan: Plan, fresh: bool) -> None:
        instance = plan.instance
        self._drop_solves()
        self._plan, self._solves = plan, Solves(instance, self._results_came)
        self._refusal = None
        self._forced: _Forced | None = None
        self._asked = False  # by the button, for every formulation
        has_dag = is_exact(instance, "dag") and instance.n <= SOME_ARCS
        self._dag = regeneration_dag(instance) if has_dag else None
        self.controls.show(instance, fresh=fresh)
        set_visible(self.code, False)

    def _follow(self, rest: float = 0, moving: bool = False) -> None:
        """Show a new instance, and set its methods going.

        The methods other than LP and LP′ wait for `rest` seconds, in case another change comes.
        `moving` says that this change is one of a run, as in a drag.
        """
        if self.instance.n <= LIVE_PERIODS:
            self._solves.queue(LIVE_SECONDS, rest)
        if not moving:
            self._draw_then_solve(delay=min(rest, SEND_SECONDS))
        elif self.instance.n <= QUICK_PERIODS:
            self._solve_then_draw()
        else:  # its LPs cannot keep up with the control, so they wait until that rests
            self._draw_then_solve(delay=rest)
        self.give_observers_the_turn()

    def _draw_then_solve(self, delay: float) -> None:
        self._redraw()
        self._solves.start(delay)

    def _solve_then_draw(self) -> None:
        """Give LP and LP′ a moment, or they would be pending all through a drag."""
        self._solves.start()
        both_came = self._solves.wait_for_lps(QUICK_SECONDS)
        if not both_came:  # results that come draw the scoreboard themselves
            self._draw_results()
        self._draw_plan()

    @in_turn
    def _solve_all(self) -> None:
        self._asked = True
        self._solves.queue(BUTTON_SECONDS)
        self._solves.start()
        self._draw_results()

    def _pressed(self) -> None:
        if self._solves.due:
            self._stop()
        else:
            self._solve_all()

    def _force(self, i: int, j: int) -> None:
        """Send the path through an arc, or set it free again."""
        if self.forced == (i, j) or self._dag is None:
            self._forced = None
        else:
            self._forced = _Forced((i, j), *plan_through(self.instance, self._dag, i, j))
        self._draw_plan()
        self._draw_status()

    def _copy(self) -> None:
        self.code.value = wording.as_python(self.instance)
        set_visible(self.code, True)
        self._overview.send({"copy": self.code.value})

    def _redraw(self) -> None:
        self._draw_results()  # first, so that the old objectives never stand beside the new plan
        self._draw_plan()

    def _draw_plan(self) -> None:
        costs = [] if self._few else self.controls.varying()  # a projector has no room for them
        arc, path, plan = self._forced or (None, None, self.plan)
        self._make_room(len(costs))
        with self._overview.drawing() as axes:
            draw_overview(axes, plan, costs=costs, dag=self._dag, path=path, forced=arc)

    def _shown(self) -> list[Result]:
        return [r for m, r in self.results.items() if m != "network" or self.controls.network.value]

    def _draw_results(self) -> None:
        objectives = {r.method: wording.objective(r, self._solves.due) for r in self._shown()}
        sizes = {r.method: r.size for r in self._shown() if r.size}
        with self._scores.drawing() as (ax,):
            draw_scoreboard(ax, objectives, sizes, self.plan.cost)
        self._draw_status()

    def _draw_status(self) -> None:
        solves = self._solves
        if self._asked and solves.due:
            done = solves.total - len(solves.due)
            self._show_progress((done + 0.5) / solves.total)
            self._show_button("Stop")
            text = wording.solving(solves.running, done, solves.total)
        else:
            self._show_progress(None)
            self._show_button("Solve the LPs" if solves.unfinished() and not solves.due else None)
            text = wording.summary(self.plan, self._shown(), solves.due)
        if self._forced:
            text = wording.forced(self.plan, self._forced.arc, self._forced.plan)
        self.sentence.say(text)


def explore(
    instance: Instance | None = None, *, compare: bool = False, network: bool = False
) -> Explorer:
    """The explorer, on an instance or else on an example.

    Up to 60 periods the LPs follow the controls, with ten seconds each. Beyond that they wait
    for a button, or for `compare`, and have a minute each. With `network`, the scoreboard has
    that formulation beside the paper's.
    """
    explorer = Explorer(example("twelve_weeks") if instance is None else instance, network=network)
    if compare:
        explorer.compare()
    return explorer
