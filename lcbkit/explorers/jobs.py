"""Explorers take turns: a thread changes or draws one only while it holds `TURN`.

No hand-over waits for an event loop, so it is the same in a script, in a cell that blocks the
kernel, under a GUI's loop, and on a subshell's thread.
"""

import atexit
import math
import threading
from collections.abc import Callable
from concurrent.futures import Future, wait
from functools import wraps
from time import monotonic
from typing import Generic, ParamSpec, TypeVar

Outcome = TypeVar("Outcome")
Given = ParamSpec("Given")

TURN = threading.RLock()


def in_turn(function: Callable[Given, Outcome]) -> Callable[Given, Outcome]:
    @wraps(function)
    def waiting(*arguments: Given.args, **keywords: Given.kwargs) -> Outcome:
        with TURN:
            return function(*arguments, **keywords)

    return waiting


class Job(threading.Thread, Generic[Outcome]):
    """Starts `work(stop)` on a thread, and in turn hands what it returns to `done`, just once."""

    def __init__(
        self, work: Callable[[threading.Event], Outcome], done: Callable[[Outcome], object]
    ) -> None:
        super().__init__(daemon=True)
        self.pending = True  # until it is handed over or cancelled
        self._work, self._done = work, done
        self._stop_request = threading.Event()
        self._outcome: Future[Outcome] = Future()
        self.start()

    def run(self) -> None:
        try:
            self._outcome.set_result(self._work(self._stop_request))
        except Exception as error:
            self._outcome.set_exception(error)
        self._hand_over()

    @in_turn
    def _hand_over(self) -> None:
        if self.pending:
            self.pending = False
            self._done(self._outcome.result())

    def cancel(self) -> None:
        """Ask the work to stop. Its outcome is dropped."""
        self.pending = False
        self._stop_request.set()

    def wait(self, seconds: float = math.inf) -> bool:
        """Return once it is handed over. False if that takes over `seconds`.

        The caller may be holding the turn that the job waits for, so it hands over itself.
        """
        end = monotonic() + seconds
        while not self._outcome.done():
            if monotonic() >= end:
                return False
            wait([self._outcome], min(0.1, end - monotonic()))  # or Windows would ignore Ctrl-C
        self._hand_over()
        return True


def after(seconds: float, callback: Callable[[], object]) -> Job[bool]:
    """Call it in turn, after a delay."""
    return Job(lambda stop: stop.wait(seconds), lambda _: callback())


@atexit.register
def _stop_all() -> None:
    """Python cannot end cleanly while a thread draws."""
    for job in threading.enumerate():
        if isinstance(job, Job):
            job.cancel()
            job.join(5)
