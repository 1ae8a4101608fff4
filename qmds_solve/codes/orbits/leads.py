"""Families of invariant point sets that force no dependent set, ranked by the codes to expect from more work."""

from __future__ import annotations

import heapq
import math
import threading
from dataclasses import dataclass
from itertools import count

from qmds_solve.codes.orbits.matching import Matcher, Progress
from qmds_solve.codes.orbits.plans import Plan

_MAX_KEPT = 4000
_MAX_PER_KIND = 60


def chance_exponent(q: int, n: int, k: int, order: int, settled: int = 0) -> float:
    """Minus the logarithm of the chance of an arc: each orbit of minors vanishes with probability 1/q²."""
    minors = math.comb(n, k) - math.comb(settled, k)
    return minors / (q * q * order) / (2 if n == 2 * k else 1)  # self-duality pairs complementary minors


def difficulty(plan: Plan) -> float:
    """Roughly the logarithm of the microseconds per code."""
    q, k, sizes = plan.fields.q, plan.k, plan.sizes
    equations = (k * k / plan.group.order - len(sizes) + 1) * math.log(q)
    stored = min(11.0, 2 * k * math.log(q) * sum(sizes[1:2]) / plan.group.order)
    return chance_exponent(q, sum(sizes), k, plan.group.order, sum(sizes[2:])) + max(0.0, equations - stored - 2)


@dataclass
class _Kind:
    """The books on families that look alike. Many of them are the same family in other coordinates."""

    chance: float
    guessed_rate: float
    leads: int = 0
    work: int = 0
    expected_codes: float = 0.0


@dataclass
class Lead:
    plan: Plan
    matcher: Matcher
    kind: _Kind
    work: int = 0
    tests: int = 0
    lines: int = -1
    work_at_record: int = 0

    @property
    def value(self) -> float:
        kind = self.kind
        overdue = kind.guessed_rate * kind.work / kind.chance  # the tests that the guess promised by now
        rate = self.tests / self.work * kind.chance + kind.guessed_rate / (1 + overdue / 20) ** 3
        # A family holds about one code up to equivalence, or none. So both a kind that should have given codes by
        # now and a family that sets no further record have probably shown all their members.
        fresh = min(1.0, 8 * self.work_at_record / self.work) ** 3
        return rate * fresh / (1 + kind.expected_codes / 2) ** 2.5 / (1 + self.tests * kind.chance)


class Leads:
    def __init__(self) -> None:
        self._kinds: dict[tuple[object, ...], _Kind] = {}
        self._queue: list[tuple[float, int, Lead]] = []
        self._ticket = count()
        self._lock = threading.Lock()

    def open(self, plan: Plan, matcher: Matcher) -> Lead:
        sizes = plan.sizes
        key = (plan.group, tuple(sizes), len(set(plan.galois.tolist())), matcher.shape)
        if key not in self._kinds:
            exponent = chance_exponent(plan.fields.q, sum(sizes), plan.k, plan.group.order, sum(sizes[1:]))
            self._kinds[key] = _Kind(math.exp(-exponent), math.exp(-difficulty(plan)) / 3000)
        return Lead(plan, matcher, self._kinds[key])

    def put(self, lead: Lead, work: int, progress: Progress) -> None:
        """Book the work just done, and keep the lead if it may still give a code."""
        with self._lock:
            kind, crowded = lead.kind, lead.work == 0 and lead.kind.leads >= _MAX_PER_KIND
            kind.leads -= lead.work > 0
            if progress.hopeless or crowded:
                return
            kind.leads += 1
            kind.work += work
            kind.expected_codes += progress.tests * kind.chance
            lead.work += work
            lead.tests += progress.tests
            if progress.lines > lead.lines or lead.tests < 100:
                lead.lines, lead.work_at_record = max(lead.lines, progress.lines), lead.work
            heapq.heappush(self._queue, (-lead.value, next(self._ticket), lead))
            if len(self._queue) > _MAX_KEPT:
                self._queue.sort()
                while len(self._queue) > _MAX_KEPT // 2:
                    self._queue.pop()[2].kind.leads -= 1

    def take(self) -> Lead | None:
        with self._lock:
            while self._queue:
                queued, ticket, lead = heapq.heappop(self._queue)
                if lead.value >= -0.8 * queued:
                    return lead
                heapq.heappush(self._queue, (-lead.value, ticket, lead))
            return None
