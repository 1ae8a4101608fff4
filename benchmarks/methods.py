"""Plain sampling (the paper's method, on the same kernels), bare SAT, bare CP-SAT and `auto`, in one run.

Usage: python benchmarks/methods.py    The times are of calls in one process on all cores, with verification.
"""

from __future__ import annotations

import time

from qmds_solve import InputError, weight_spectrum
from qmds_solve.words.theorems import minimum_weight

ENGINES = ("sampling", "sat", "cpsat", "auto")
SPECTRA = [(7, 7), (9, 7), (13, 11), (17, 14)]
WEIGHTS = [(5, 4, 7), (7, 6, 17), (7, 6, 18), (7, 7, 25), (8, 8, 36), (13, 11, 61), (16, 12, 73)]
SPECTRUM_SECONDS = 5
WEIGHT_SECONDS = 8


def run(q: int, d: int, weights: range, engine: str, limit: float) -> tuple[int, float]:
    """The weights settled, and the seconds taken."""
    started = time.monotonic()
    try:
        unknown = len(weight_spectrum(q, d, weights, engine=engine, time_limit=limit).unknown)
    except InputError:  # the model is past the size limit
        unknown = len(weights)
    return len(weights) - unknown, time.monotonic() - started


def print_row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def main() -> None:
    weight_spectrum(8, 6)  # load the kernels
    print(f"Weights from the minimum to (d-1)² settled in {SPECTRUM_SECONDS} s\n")
    print_row("q, d", "weights", *ENGINES)
    print_row(*["---"] * 6)
    for q, d in SPECTRA:
        weights = range(minimum_weight(q, d - 1), (d - 1) ** 2 + 1)
        print_row(f"{q}, {d}", len(weights), *(run(q, d, weights, engine, SPECTRUM_SECONDS)[0] for engine in ENGINES))

    print(f"\nTime to decide one weight, as a multiple of that of auto; > marks the limit of {WEIGHT_SECONDS} s\n")
    print_row("q, d, w", *ENGINES)
    print_row(*["---"] * 5)
    for q, d, w in WEIGHTS:
        *others, (_, auto) = (run(q, d, range(w, w + 1), engine, WEIGHT_SECONDS) for engine in ENGINES)
        ratios = [f"{seconds / auto:.1f}" if done else f"> {WEIGHT_SECONDS / auto:.0f}" for done, seconds in others]
        print_row(f"{q}, {d}, {w}", *ratios, f"{auto:.3f} s")


if __name__ == "__main__":
    main()
