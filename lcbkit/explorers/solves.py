"""Scheduling: which of the scoreboard's methods is solved when, while the controls stay live."""

from functools import partial
from threading import Event

from ..algorithms.methods import default_method, is_exact
from ..comparison import Result, run, unsolved
from ..instance import Instance
from .jobs import Action, Job

LPS = ("lp_prime", "lp")  # first, and side by side
ORDER = (*LPS, "relaxation", "grid", "dag", "network", "mip")  # then one by one, quickest first
QUICK_SECONDS = 0.1  # an LP that took less is announced together with the other
MOST_AHEAD = 8

_solved_ahead: dict[Instance, dict[str, Result]] = {}


def methods(instance: Instance) -> list[str]:
    """The scoreboard's rows."""
    program = "dag" if is_exact(instance, "dag") else default_method(instance)
    return list(dict.fromkeys(["relaxation", "mip", program, "lp", "lp_prime", "network"]))


def solve_ahead(instance: Instance, seconds: float = 60) -> Job[None]:
    """Solve by every method on a thread, so that an explorer of that instance opens solved.

    It returns at once. Each method has so many `seconds`.
    """
    results = _solved_ahead.setdefault(instance, {})
    if len(_solved_ahead) > MOST_AHEAD:
        del _solved_ahead[next(iter(_solved_ahead))]

    def work(stop: Event) -> None:
        for method in sorted(methods(instance), key=ORDER.index):
            if method not in results and not stop.is_set():
                result = run(instance, unsolved(instance, method), seconds, stop)
                if result.status == "optimal":
                    results[method] = result

    return Job(work, lambda _: None)


class Solves:
    """The `results` for one instance, which have their sizes from the start.

    `due` lists the methods that are under way or next. `changed` is called as results come in.
    """

    def __init__(self, instance: Instance, changed: Action) -> None:
        self.instance, self._changed = instance, changed
        ahead = _solved_ahead.get(instance, {})
        self.results = {m: ahead.get(m) or unsolved(instance, m) for m in methods(instance)}
        self.due: list[str] = []
        self.running: dict[str, Job[Result]] = {}

    def unfinished(self) -> list[str]:
        """The methods without a value that more time could give one."""
        open_ = [m for m, r in self.results.items() if r.status in ("unsolved", "time limit")]
        return sorted(open_, key=ORDER.index)

    def queue(self, seconds: float, rest: float = 0) -> None:
        """Make them due, with `seconds` each. After the LPs, the others wait for `rest` seconds."""
        self.stop()
        self.due, self._seconds, self._rest = self.unfinished(), seconds, rest
        self.total = len(self.due)

    def start(self, delay: float = 0) -> None:
        """Start the next that is due. The others follow by themselves."""
        for method in [m for m in self.due if m in LPS] or self.due[:1]:
            known = Result(method, self.results[method].size)
            self.running[method] = Job(partial(self._solve, known, delay), self._arrived)

    def stop(self) -> None:
        for job in self.running.values():
            job.cancel()
        self.due, self.running = [], {}

    def wait_for_lps(self, seconds: float) -> bool:
        """Whether both have come in, after a wait of up to `seconds` for each."""
        jobs = [job for method, job in self.running.items() if method in LPS]
        return bool(jobs) and all(job.wait(seconds) for job in jobs)

    def _solve(self, known: Result, delay: float, stop: Event) -> Result:
        """All that runs out of turn."""
        try:
            return known if stop.wait(delay) else run(self.instance, known, self._seconds, stop)
        except Exception as error:  # which must hold up no other method
            return known.failed(repr(error), "failed")

    def _arrived(self, result: Result) -> None:
        self.results[result.method] = result
        self.due.remove(result.method)
        del self.running[result.method]
        if not self.running:
            self.start(self._rest if result.method in LPS else 0)
        elif result.time < QUICK_SECONDS:
            return
        self._changed()
