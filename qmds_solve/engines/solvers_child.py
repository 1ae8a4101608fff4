"""The solver process: it reads one pickled task, and writes its pickled result."""

from __future__ import annotations

import ctypes
import os
import pickle
import signal
import sys
import threading

_PR_SET_PDEATHSIG = 1


def _exit_when_input_closes() -> None:
    os.read(0, 1)
    os._exit(1)


def main(parent: int, result_descriptor: int, proof_descriptor: int) -> None:
    if sys.platform == "linux":  # this works even while a solver holds the GIL
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, int(signal.SIGKILL))
    if os.getppid() != parent:
        return
    try:
        task = pickle.load(sys.stdin.buffer)
        threading.Thread(target=_exit_when_input_closes, daemon=True).start()
        with open(proof_descriptor, "wb", closefd=False) as proof:
            result = task(proof)
    except Exception as error:
        result = RuntimeError(repr(error))
    with open(result_descriptor, "wb") as stream:
        pickle.dump(result, stream)
    os._exit(0)  # freeing a large model takes seconds
