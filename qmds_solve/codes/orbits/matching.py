"""Place the orbits so that their Hermitian contributions Σ v·v† are dependent and their union is an arc.

All but the two largest orbits are drawn until they form an arc. The last two meet in the middle: their contributions
must agree, up to a scalar, modulo the others'.
"""

from __future__ import annotations

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from qmds_solve.algebra.fields import Array, Extension, Tables
from qmds_solve.algebra.lanes import kernel, lean_kernel
from qmds_solve.algebra.lazy import lazy
from qmds_solve.algebra.linear import matmul, row_reduce
from qmds_solve.algebra.randomness import below, new_state
from qmds_solve.codes.orbits.arcs import (
    ARC,
    SAMPLES,
    Progress,
    Scratch,
    lines_before_failure,
    new_scratch,
    share_a_dependent_set,
)

_STEPS = 96
_TRIES_PER_ORBIT = 400
_MAX_STORED = 2**16


class Family(NamedTuple):
    """Orbit o holds the points from starts[o] to starts[o+1]. Adding steps[s] to it gives another placement.

    A contribution is known from its entries (left[e], right[e]).
    """

    steps: Array
    starts: Array
    left: Array
    right: Array
    conjugate: Array


@lean_kernel
def _move(points: Array, orbit: int, family: Family, add: Array, state: Array) -> None:
    steps, step = family.steps, below(state, _STEPS)
    for i in range(family.starts[orbit], family.starts[orbit + 1]):
        for c in range(points.shape[1]):
            points[i, c] = add[points[i, c], steps[step, i, c]]


@lean_kernel
def _residue(points: Array, orbit: int, family: Family, rows: Array, pivots: Array, rank: int, tables: Tables) -> int:
    """Put the orbit's contribution, reduced by the first rows and normalised, in rows[rank]. Returns its hash."""
    add, mul, neg, inv, _ = tables
    _, starts, left, right, conjugate = family
    for e in range(len(left)):
        total = np.uint8(0)
        for i in range(starts[orbit], starts[orbit + 1]):
            total = add[total, mul[points[i, left[e]], conjugate[points[i, right[e]]]]]
        rows[rank, e] = total
    for row in range(rank):
        factor = neg[rows[rank, pivots[row]]]
        for e in range(pivots[row], len(left)):
            rows[rank, e] = add[rows[rank, e], mul[factor, rows[row, e]]]
    key, scale = 0, np.uint8(0)
    for e in range(len(left)):
        if scale == 0:
            scale, pivots[rank] = inv[rows[rank, e]], e
        rows[rank, e] = mul[scale, rows[rank, e]]
        key = (key + rows[rank, e]) * 0x2545F4914F6CDD1D
    return key


@lean_kernel
def _copy(target: Array, at: int, source: Array, start: int, count: int) -> None:
    for i in range(count):
        for c in range(source.shape[1]):
            target[at + i, c] = source[start + i, c]


@kernel
def _match(
    points: Array,
    tested: Array,
    family: Family,
    stored: int,
    streamed: int,
    work: int,
    scratch: Scratch,
    state: Array,
    t: Tables,
) -> tuple[bool, int, int]:
    """Orbit 1 is stored in a hash table and orbit 0 streams past it. On success `points` holds the arc.

    `tested` receives a random sample of the candidates.
    """
    starts, (n, k) = family.starts, points.shape
    first, second, rest = starts[1], starts[2] - starts[1], n - starts[2]
    orbits, entries = len(starts) - 1, len(family.left)
    rows, pivots = np.zeros((orbits, entries), np.uint8), np.zeros(orbits, np.int64)
    trial, nobody = np.zeros((n, k), np.uint8), np.zeros((0, n, k), np.uint8)
    store, keys = np.zeros((stored * second, k), np.uint8), np.zeros(stored, np.int64)
    heads, links, fits = np.zeros(2 * stored, np.int64), np.zeros(stored, np.int64), np.zeros(stored, np.int64)
    tests, best, test_work = 0, 0, n * k * k
    while work > 0:
        rank, placed = 0, True
        for orbit in range(orbits - 1, 1, -1):
            size = n - starts[orbit]
            for _ in range(_TRIES_PER_ORBIT):
                for _ in range(3):
                    _move(points, orbit, family, t.add, state)
                _copy(trial, 0, points, starts[orbit], size)
                work -= size * k * k
                placed = lines_before_failure(trial, size, nobody, scratch, t) == ARC
                if placed:
                    break
            if not placed:
                break
            rank += _residue(points, orbit, family, rows, pivots, rank, t) != 0
        if not placed:
            continue

        heads[:] = -1
        for entry in range(stored):
            _move(points, 1, family, t.add, state)
            _copy(store, entry * second, points, first, second)
            keys[entry], fits[entry] = _residue(points, 1, family, rows, pivots, rank, t), 0
            slot = (keys[entry] >> 32) % len(heads)
            links[entry], heads[slot] = heads[slot], entry
        work -= stored * (20 + second * (k + entries) + entries * (rank + 1))

        for _ in range(streamed):
            _move(points, 0, family, t.add, state)
            key, alone = _residue(points, 0, family, rows, pivots, rank, t), 0
            work -= 20 + first * (k + entries) + entries * (rank + 1)
            entry = heads[(key >> 32) % len(heads)]
            while entry >= 0 and alone >= 0:
                # Each orbit is tested with the rest only when it is first matched: 1 fits, -1 does not.
                if keys[entry] == key and fits[entry] == 0:
                    _copy(trial, 0, store, entry * second, second)
                    _copy(trial, second, points, n - rest, rest)
                    fits[entry] = 1 if lines_before_failure(trial, n - first, nobody, scratch, t) == ARC else -1
                    work -= test_work
                if keys[entry] == key and fits[entry] > 0:
                    if alone == 0 and stored > 4:
                        _copy(trial, 0, points, 0, first)
                        _copy(trial, first, points, n - rest, rest)
                        alone = 1 if lines_before_failure(trial, n - second, nobody, scratch, t) == ARC else -1
                        work -= test_work
                    if alone >= 0:
                        _copy(points, first, store, entry * second, second)
                        lines = lines_before_failure(points, n, nobody, scratch, t)
                        if lines == ARC:
                            return True, tests + 1, best
                        place = tests if tests < len(tested) else below(state, tests + 1)
                        if place < len(tested):
                            _copy(tested[place], 0, points, 0, n)
                        tests, best, work = tests + 1, max(best, lines), work - test_work
                entry = links[entry]
            if work < 0:
                break
    return False, tests, best


class Matcher:
    """One family of invariant point sets, from a basis of placements for each orbit."""

    def __init__(self, fields: Extension, spaces: list[Array], rng: np.random.Generator) -> None:
        self.fields, top = fields, fields.top
        if len(spaces) == 1:
            spaces = [*spaces, spaces[0][:1, :0]]  # an empty second orbit, whose contribution is zero
        self._placements = [max(1, top.p ** len(space) // (fields.q + 1)) for space in spaces]
        self._starts = np.cumsum([0] + [space.shape[1] for space in spaces])
        parts = [matmul(top, rng.integers(top.p, size=(_STEPS, len(s))), s.reshape(len(s), -1)) for s in spaces]
        self._steps = np.hstack(parts).reshape(_STEPS, self._starts[-1], -1)
        self._scratch = new_scratch(*self._steps.shape[1:], top.order)

    def forces_a_dependent_set(self) -> bool:
        return share_a_dependent_set(self._steps[:SAMPLES], self._scratch, self.fields.top.tables)

    @lazy
    def _family(self) -> Family:
        top, k = self.fields.top, self._steps.shape[2]
        samples = self._steps[: k * k + 4]
        products = top.mul(samples[..., None], self.fields.conjugate[samples][..., None, :])
        contributions = [top.sum(products[:, start:end], 1) for start, end in pairwise(self._starts)]
        entries = row_reduce(top, np.concatenate(contributions).reshape(-1, k * k))[1]
        return Family(self._steps, self._starts, entries // k, entries % k, self.fields.conjugate)

    @property
    def shape(self) -> tuple[int, ...]:
        """The number of equations and of placements per orbit, which equivalent families share."""
        return len(self._family.left), *sorted(self._placements)

    def run(self, work: int, rng: np.random.Generator) -> Progress:
        """A unit of work is about a nanosecond. Only one thread at a time may run a matcher."""
        family, q, tables = self._family, self.fields.q, self.fields.top.tables
        keys = q ** max(0, len(family.left) - len(self._starts) + 2)
        stored = min(self._placements[1], max(64, 16 * keys), _MAX_STORED, work // 400)
        streamed = min(self._placements[0], max(4 * stored, 256))
        points = self._steps[rng.integers(_STEPS)].copy()
        tested = np.zeros((SAMPLES, *points.shape), np.uint8)
        found, tests, lines = _match(
            points, tested, family, stored, streamed, work, self._scratch, new_state(rng), tables
        )
        hopeless = not found and tests >= 2 * len(tested) and share_a_dependent_set(tested, self._scratch, tables)
        return Progress(points.T if found else None, tests, lines, hopeless)
