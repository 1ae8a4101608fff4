"""Time and memory of `qmds batch` on 1,000 and 10,000 easy cases, and of a rerun on the finished store.

Every case is a quantum code of distance 2 and so a task of its own, which makes this a measure of the overhead.
Run: python benchmarks/batch_scaling.py [COUNT...]
"""

from __future__ import annotations

import json
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

import psutil

ALPHABETS = (3, 4, 5, 7, 8, 9, 11, 13, 16, 17)
LENGTHS = 1000


def measure(folder: Path, cases: int) -> str:
    """Wall and CPU seconds, and the peak memory of the run and of its workers together."""
    command = [sys.executable, "-m", "qmds_solve", "batch", "cases.csv", "--store", "store", "--json"]
    started, cpu_before, run_peak, workers_peak = time.monotonic(), children_cpu(), 0, 0
    with psutil.Popen(command, cwd=folder, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as run:
        while run.poll() is None:
            with suppress(psutil.Error):
                run_peak = max(run_peak, run.memory_info().rss)
                workers_peak = max(workers_peak, sum(child.memory_info().rss for child in run.children()))
            time.sleep(0.1)
        summary = json.load(run.stdout)
    if summary["found"] != cases:
        sys.exit(f"only {summary['found']} of {cases} cases were found")
    seconds, cpu = time.monotonic() - started, children_cpu() - cpu_before
    return f"{seconds:6.1f} s, CPU {cpu:6.1f} s, run {run_peak / 1e6:4.0f} MB, workers {workers_peak / 1e6:4.0f} MB"


def children_cpu() -> float:
    times = psutil.Process().cpu_times()
    return times.children_user + times.children_system


def main(counts: list[int]) -> None:
    for count in counts:
        # Spread over the same lengths whatever the count, so that the mean cost of a case stays the same.
        per_alphabet = min(LENGTHS, count // len(ALPHABETS))
        rows = [f"code,{q},2,{2 + i * LENGTHS // per_alphabet}" for q in ALPHABETS for i in range(per_alphabet)]
        with tempfile.TemporaryDirectory() as scratch:
            Path(scratch, "cases.csv").write_text("\n".join(["kind,q,d,n", *rows]))
            for label in ("first run", "rerun"):
                print(f"{len(rows):6} cases, {label:9} {measure(Path(scratch), len(rows))}", flush=True)


if __name__ == "__main__":
    main([int(count) for count in sys.argv[1:]] or [1_000, 10_000])
