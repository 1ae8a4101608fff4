"""Run tasks in solver processes, so that a solver can be stopped at any moment and its crash harms nothing."""

from __future__ import annotations

import logging
import lzma
import os
import pickle
import selectors
import signal
import socket
import subprocess
import sys
import time
from collections import deque
from collections.abc import Callable, Sequence
from contextlib import ExitStack, suppress
from typing import Any, BinaryIO

from qmds_solve.engines.budget import Budget
from qmds_solve.verifier.drat.limits import MAX_COMPRESSED_BYTES, max_expanded_bytes

Task = Callable[[BinaryIO], Any]  # picklable; it may write a proof to its argument, and returns None to give up

_POLL_SECONDS = 0.02
_TURN_SECONDS = 0.2
_CHUNK_BYTES = 2**15
_BOOTSTRAP = (
    "import sys; sys.path[:] = sys.argv[4:]; "
    "from qmds_solve.engines.solvers_child import main; main(*map(int, sys.argv[1:4]))"
)

_log = logging.getLogger(__name__)


class _ProofBuffer:
    """Compresses a proof as it arrives, and drops it if the verifier would refuse its size."""

    def __init__(self) -> None:
        self._compressor = lzma.LZMACompressor(preset=1)
        self._compressed = bytearray()
        self._expanded = 0

    def write(self, data: bytes) -> None:
        self._expanded += len(data)
        if self._fits(MAX_COMPRESSED_BYTES):
            self._compressed += self._compressor.compress(data)

    def finish(self) -> bytes | None:
        self._compressed += self._compressor.flush()
        return bytes(self._compressed) if self._fits(len(self._compressed)) else None

    def _fits(self, final_size: int) -> bool:
        return len(self._compressed) <= MAX_COMPRESSED_BYTES and self._expanded <= max_expanded_bytes(final_size)


class _Child:
    """One solver process. Its pipes are served through `selector`, and `cleanup` ends it."""

    def __init__(self, task: Task, selector: selectors.BaseSelector, cleanup: ExitStack) -> None:
        self.proof = _ProofBuffer()
        self.open_pipes = 2
        self._result = bytearray()
        self._unsent = memoryview(pickle.dumps(task))
        self._selector = selector
        with ExitStack() as child_ends:
            ends = []
            for sink in (self._result.extend, self.proof.write):
                # PySAT opens the proof for reading and writing, which a plain pipe does not allow.
                ours, theirs = (end.detach() for end in socket.socketpair())
                cleanup.callback(os.close, ours)
                child_ends.callback(os.close, theirs)
                selector.register(ours, selectors.EVENT_READ, lambda pipe, sink=sink: self._receive(pipe, sink))
                ends.append(theirs)
            self.process = subprocess.Popen(
                [sys.executable, "-c", _BOOTSTRAP, *map(str, [os.getpid(), *ends, *sys.path])],
                stdin=subprocess.PIPE,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
                pass_fds=ends,
                process_group=0,  # Ctrl-C reaches only the parent, which then ends the child
                env={**os.environ, "OPENBLAS_NUM_THREADS": "1"},
            )
            cleanup.enter_context(self.process)
            cleanup.callback(self.process.kill)
        assert self.process.stdin
        os.set_blocking(self.process.stdin.fileno(), False)
        selector.register(self.process.stdin, selectors.EVENT_WRITE, self._send)

    def _send(self, pipe: int) -> None:
        try:
            self._unsent = self._unsent[os.write(pipe, self._unsent) :]
        except BrokenPipeError:
            self._unsent = self._unsent[:0]
        if not self._unsent:
            self._selector.unregister(pipe)

    def _receive(self, pipe: int, sink: Callable[[bytes], None]) -> None:
        if data := os.read(pipe, _CHUNK_BYTES):
            sink(data)
        else:
            self._selector.unregister(pipe)
            self.open_pipes -= 1

    def result(self) -> Any:
        result: Any = RuntimeError(f"exit status {self.process.wait()}")
        with suppress(pickle.UnpicklingError, EOFError):
            result = pickle.loads(self._result)
        if isinstance(result, RuntimeError):
            _log.warning("a solver stopped without an answer: %s", result)
            return None
        return result


def first_result(tasks: Sequence[Task], budget: Budget, jobs: int) -> tuple[Any, bytes | None]:
    """The first result other than None, with its compressed proof unless that is too large; else (None, None).

    At most `jobs` tasks run at once. They take turns by being paused, so none loses its progress.
    """
    with ExitStack() as cleanup:
        selector = cleanup.enter_context(selectors.DefaultSelector())
        waiting: deque[Task | _Child] = deque(tasks)
        running: deque[_Child] = deque()
        next_turn = time.monotonic() + _TURN_SECONDS
        while (waiting or running) and not budget.expired:
            if waiting and running and time.monotonic() >= next_turn:
                next_turn = time.monotonic() + _TURN_SECONDS
                running[0].process.send_signal(signal.SIGSTOP)
                waiting.append(running.popleft())
            while waiting and len(running) < jobs:
                entry = waiting.popleft()
                running.append(entry if isinstance(entry, _Child) else _Child(entry, selector, cleanup))
                running[-1].process.send_signal(signal.SIGCONT)
            for key, _ in selector.select(_POLL_SECONDS):
                key.data(key.fd)
            for child in [child for child in running if not child.open_pipes]:
                running.remove(child)
                if (result := child.result()) is not None:
                    return result, child.proof.finish()
    return None, None
