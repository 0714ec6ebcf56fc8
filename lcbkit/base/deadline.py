"""The time limit and the progress report of one run."""

import math
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext
from threading import Event
from time import perf_counter

from ..errors import InstanceError, StoppedError, TimeLimitError
from .quantities import one_number

Progress = Callable[[float], object] | bool

QUIET_SECONDS = 2.0  # a shorter run prints nothing


class Deadline:
    """`progress` is a function of the fraction done, True for standard error, or False.

    Another thread ends the run by setting `stop`. The deadline of one part of a run is `within`
    that of the whole, whose clock pauses with its own, and which reports how far it is `done`.
    """

    def __init__(
        self,
        time_limit: float | None = None,
        progress: Progress = False,
        stop: Event | None = None,
        within: "Deadline | None" = None,
    ) -> None:
        self.limit = math.inf
        if time_limit is not None and time_limit != math.inf:
            self.limit = float(one_number("time_limit", time_limit))
        if self.limit < 0:
            raise InstanceError(f"time_limit is {self.limit:g}: it cannot be negative.")
        self._progress, self.stop = progress, stop or Event()
        self._within, self.done = within, 0.0
        self.solver_time = 0.0  # HiGHS's part of `elapsed`
        self._start = perf_counter()
        self._paused_at: float | None = None
        self._next_report = 0.0 if callable(progress) else QUIET_SECONDS
        self._printed = False

    @property
    def elapsed(self) -> float:
        return (self._paused_at or perf_counter()) - self._start

    @contextmanager
    def paused(self) -> Iterator[None]:
        """Stop the clock for start-up: loading a library, or starting the solver's process."""
        self._paused_at = since = perf_counter()
        try:
            with self._within.paused() if self._within else nullcontext():
                yield
        finally:
            self._start += perf_counter() - since
            self._paused_at = None

    def expired(self, bound: float = math.nan, best: float = math.nan) -> TimeLimitError:
        error = TimeLimitError(f"No proven optimum within the time limit of {self.limit:g} s.")
        error.bound, error.best = bound, best
        return error

    def left(self) -> float:
        """Seconds to go. Raises when there are none, or the run has been stopped."""
        if self.stop.is_set():
            raise StoppedError("Stopped.")
        if self._within:
            self._within._report_if_due()
        if (left := self.limit - self.elapsed) <= 0:
            raise self.expired()
        return left

    def tick(self, done: float) -> None:
        """Check the limit, and report."""
        self.left()
        self.done = done
        self._report_if_due()

    def _report_if_due(self) -> None:
        if self._progress is not False and self.elapsed >= self._next_report:
            self._next_report = self.elapsed + 0.2
            self._report(self.done)

    def finish(self) -> None:
        if callable(self._progress) or self._printed:
            self._report(1.0)

    def _report(self, done: float) -> None:
        if callable(self._progress):
            self._progress(done)
        else:
            self._printed = True
            line = f"\rSolving: {done:4.0%} after {self.elapsed:.0f} s"
            if type(sys.stdout).__module__.startswith("ipykernel"):  # it shows stderr as an error
                print("\r" + " " * len(line) + "\r" if done == 1 else line, end="", flush=True)
            else:
                print(line, end="\n" if done == 1 else "", file=sys.stderr, flush=True)
