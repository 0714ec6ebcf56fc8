"""Explorers take turns: a thread changes or draws one only while it holds `TURN`.

A turn is short and whole. An interrupt waits for its end, so no explorer is left half changed.
What may take long and draws nothing, such as a solve or a follower's function, runs `out_of_turn`.

No hand-over waits for an event loop, so it is the same in a script, in a cell that blocks the
kernel, under a GUI's loop, and on a subshell's thread.
"""

import atexit
import math
import signal
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Future, wait
from contextlib import AbstractContextManager, contextmanager
from time import monotonic
from typing import Generic, ParamSpec, TypeVar

Outcome = TypeVar("Outcome")
Given = ParamSpec("Given")
Action = Callable[[], object]
Progress = Callable[[float], object]

TURN = threading.RLock()


class _ThisThread(threading.local):
    has_turn = False

    def take_turn(self) -> None:
        self._interrupts: list[int] = []
        is_main = threading.current_thread() is threading.main_thread()  # no other is interrupted
        self._handler = signal.getsignal(signal.SIGINT) if is_main else None
        if self._handler is not None:
            signal.signal(signal.SIGINT, lambda number, _: self._interrupts.append(number))
        TURN.acquire()
        self.has_turn = True

    def give_turn(self) -> None:
        self.has_turn = False
        TURN.release()
        if self._handler is not None:
            signal.signal(signal.SIGINT, self._handler)
        if self._interrupts:
            signal.raise_signal(signal.SIGINT)

    def set_turn(self, wanted: bool) -> None:
        if wanted and not self.has_turn:
            self.take_turn()
        elif self.has_turn and not wanted:
            self.give_turn()


_this_thread = _ThisThread()


@contextmanager
def turn(wanted: bool = True) -> Iterator[None]:
    """Hold the turn for a block, and then leave it as it was."""
    before = _this_thread.has_turn
    try:
        _this_thread.set_turn(wanted)
        yield
    finally:
        _this_thread.set_turn(before)


def in_turn(function: Callable[Given, Outcome]) -> Callable[Given, Outcome]:
    return turn()(function)


def out_of_turn() -> AbstractContextManager[None]:
    """Let other threads have the turn during a block, which an interrupt can end."""
    return turn(wanted=False)


class Overtaken(Exception):
    """The explorer has been changed again, and that change shows its own result."""


class Changes:
    """Counts an explorer's changes, so that a slow one never lands after a later one."""

    count = 0

    def start(self) -> None:
        self.count += 1

    def attempt(self, work: Callable[[Progress], Outcome], progress: Progress) -> Outcome:
        """Do `work(progress)` out of turn. If a change starts meanwhile, it raises `Overtaken`."""
        mine = self.count

        @in_turn
        def report(done: float) -> None:
            if mine != self.count:
                raise Overtaken
            progress(done)

        try:
            with out_of_turn():
                return work(report)
        finally:
            if mine != self.count:
                raise Overtaken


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


@atexit.register
def _stop_all() -> None:
    """Python cannot end cleanly while a thread draws."""
    for job in threading.enumerate():
        if isinstance(job, Job):
            job.cancel()
            job.join(5)
