"""The processes in which HiGHS runs: starting them, asking them, and keeping a few for reuse."""

import atexit
import os
import pickle
import subprocess
import sys
from collections.abc import Callable
from contextlib import suppress
from tempfile import TemporaryFile
from threading import Thread
from typing import Any

from ..base.deadline import Deadline
from ..errors import SolveError
from . import highs_worker

MOST_IDLE = 3  # processes kept for the next solve; starting one takes a few tenths of a second
GRACE_SECONDS = 0.3  # for HiGHS to hand over what it has, before it is ended
COMMAND = (sys.executable, "-P", highs_worker.__file__)
ADVICE = "Use the default method, which needs no solver."


class Process:
    """One worker. It says once that it is ready, and then answers each job."""

    def __init__(self) -> None:
        self._ready = False
        self._log = TemporaryFile()  # noqa: SIM115  # a pipe that nobody reads would fill up
        path = os.pathsep.join(str(folder) for folder in sys.path if folder)
        self._worker = subprocess.Popen(
            COMMAND,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self._log,
            env=os.environ | {"PYTHONPATH": path},
            start_new_session=True,  # or Jupyter's interrupt would end one that is still starting
        )

    @property
    def running(self) -> bool:
        return self._worker.poll() is None

    def ask(self, job: dict[str, Any], deadline: Deadline) -> dict[str, Any]:
        """HiGHS's answer. The time that the worker takes to start is not counted."""
        if not self._ready:
            with deadline.paused():
                self._ready = self._wait_for(self._receive, deadline)
        job["options"]["time_limit"] = deadline.left()
        return self._wait_for(lambda: self._exchange(job), deadline)

    def _receive(self) -> Any:
        assert self._worker.stdout
        return pickle.load(self._worker.stdout)

    def _exchange(self, job: dict[str, Any]) -> Any:
        assert self._worker.stdin
        pickle.dump(job, self._worker.stdin)
        self._worker.stdin.flush()
        return self._receive()

    def _wait_for(self, talk: Callable[[], Any], deadline: Deadline) -> Any:
        """Pipes block, so a thread talks while this one minds the deadline and Ctrl-C."""
        answers = []

        def listen() -> None:
            with suppress(OSError, EOFError, ValueError, pickle.UnpicklingError):  # it has ended
                answers.append(talk())

        listener = Thread(target=listen, daemon=True)
        listener.start()
        try:
            while listener.is_alive():
                listener.join(min(0.05, deadline.left()))
        except SolveError:
            listener.join(GRACE_SECONDS)
            if not answers:
                raise
        if not answers:
            raise SolveError(f"HiGHS's process {self._cause_of_end()} {ADVICE}")
        return answers[0]

    def _cause_of_end(self) -> str:
        try:
            code = self._worker.wait(5)
        except subprocess.TimeoutExpired:
            return "gave an answer that could not be read."
        cause = f"ended with exit code {code}." if code >= 0 else f"was ended by signal {-code}."
        if code == -9:
            cause += " The system sends that when memory runs out."
        self._log.seek(0)
        if lines := self._log.read().decode(errors="replace").strip().splitlines():
            cause += f" It said: {lines[-1][:300]!r}."
        return cause

    def end(self) -> None:
        self._worker.kill()
        with suppress(OSError), self._worker:  # closes the pipes, which may hold part of a job
            pass
        self._worker.wait()
        self._log.close()


_idle: list[Process] = []  # `append` and `pop` are atomic, so threads need no lock
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_idle.clear)


def take() -> Process:
    """An idle process, or else a new one."""
    while True:
        try:
            process = _idle.pop()
        except IndexError:
            return Process()
        if process.running:
            return process
        process.end()


def give_back(process: Process) -> None:
    _idle.append(process)
    end_idle(keep=MOST_IDLE)


def warm_up(processes: int = 1) -> None:
    """Have so many idle processes, without waiting for new ones to be ready."""
    for _ in range(min(processes, MOST_IDLE) - len(_idle)):
        _idle.insert(0, Process())


@atexit.register
def end_idle(keep: int = 0) -> None:
    with suppress(IndexError):  # another thread was quicker
        while len(_idle) > keep:
            _idle.pop(0).end()
