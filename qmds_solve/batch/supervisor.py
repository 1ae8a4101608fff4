"""Warm worker processes, held to their limits on time and memory. Local runs and Dask workers both use them."""

from __future__ import annotations

import signal
import subprocess
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from multiprocessing import Pipe

import psutil

from qmds_solve.batch.tasks import Outcome, Task
from qmds_solve.batch.worker import kill_family
from qmds_solve.certificates.model import Certificate

_POLL_SECONDS = 0.2


class _Worker:
    """A plain subprocess in a session of its own, so that Ctrl-C reaches the run alone and it may have children."""

    def __init__(self) -> None:
        self.connection, theirs = Pipe()
        with theirs:
            # -P keeps the current folder, which may hold anything, off the import path.
            self.process = subprocess.Popen(
                [sys.executable, "-P", "-m", "qmds_solve.batch.worker", str(theirs.fileno())],
                pass_fds=[theirs.fileno()],
                stdin=subprocess.DEVNULL,
                stdout=subprocess.DEVNULL,
                start_new_session=True,
            )

    def gigabytes(self) -> float:
        total = 0
        with suppress(psutil.Error):
            leader = psutil.Process(self.process.pid)
            for process in (leader, *leader.children(recursive=True)):
                total += process.memory_info().rss
        return total / 1e9

    def is_fit_for(self, task: Task) -> bool:
        """Alive, and not so swollen by earlier tasks that this one would take the blame."""
        with suppress(psutil.Error):
            alive = self.process.poll() is None
            return alive and psutil.Process(self.process.pid).memory_info().rss < 0.75e9 * task.memory_limit
        return False

    def kill(self) -> None:
        kill_family(self.process.pid)
        self.connection.close()
        self.process.wait()

    def run(self, task: Task, emit: Callable[[Certificate], None], cancelled: Callable[[], bool]) -> Outcome:
        started = checked = time.monotonic()
        with suppress(OSError):  # a dead worker shows in the first read
            self.connection.send(task)
        while True:
            try:
                event = self.connection.recv() if self.connection.poll(_POLL_SECONDS) else None
            except (EOFError, OSError):
                return Outcome(task.number, "crashed", time.monotonic() - started, reason=self._cause_of_death())
            if isinstance(event, Outcome):
                return event
            if event:
                emit(event)
            if time.monotonic() - checked < _POLL_SECONDS:
                continue
            checked = time.monotonic()
            seconds = checked - started
            if cancelled():
                return Outcome(task.number, "cancelled", seconds)
            if seconds > task.seconds + task.grace:
                return Outcome(task.number, "crashed", seconds, reason="the worker ran far past its time limit")
            if self.gigabytes() > task.memory_limit:
                reason = f"the worker passed the memory limit of {task.memory_limit:g} GB"
                return Outcome(task.number, "crashed", seconds, reason=reason)

    def _cause_of_death(self) -> str:
        with suppress(subprocess.TimeoutExpired):
            self.process.wait(1)
        code = self.process.returncode or 0
        return f"the worker died: {signal.strsignal(-code)}" if code < 0 else f"the worker exited with code {code}"


class WorkerPool:
    """Lends a worker to each calling thread, and starts one when none is idle."""

    def __init__(self) -> None:
        self._idle: list[_Worker] = []

    def run(self, task: Task, emit: Callable[[Certificate], None], cancelled: Callable[[], bool]) -> Outcome:
        try:
            worker = self._borrow(task)
        except OSError as error:
            return Outcome(task.number, "crashed", reason=f"cannot start a worker: {error.strerror}")
        reusable = False
        try:
            outcome = worker.run(task, emit, cancelled)
            reusable = outcome.kind in ("done", "refused")
            return outcome
        finally:
            if reusable:
                self._idle.append(worker)
            else:
                worker.kill()

    def close(self) -> None:
        while self._idle:
            self._idle.pop().kill()

    def _borrow(self, task: Task) -> _Worker:
        with suppress(IndexError):
            while not (worker := self._idle.pop()).is_fit_for(task):
                worker.kill()
            return worker
        return _Worker()
