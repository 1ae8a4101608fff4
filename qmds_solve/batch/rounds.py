"""How a case's time limit is spent: short attempts first, and most of it in one unbroken last attempt."""

from __future__ import annotations

import heapq
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import count

from qmds_solve.batch.entries import Entry
from qmds_solve.batch.instances import Case, Settings
from qmds_solve.batch.names import Question, subject_of

_GROWTH = 5
_SHORTEST_SECONDS = 1.0
_NEGLIGIBLE_SHARE = 0.05


@dataclass(frozen=True)
class Job:
    """Questions of one series that are attempted together, or one code to derive from `source`.

    `round_seconds` caps the attempt, and `allowance` is what each question has left of its time limit.
    """

    questions: list[Question]
    settings: Settings
    round_seconds: float
    allowance: float
    retried: bool = False
    source: Entry | None = None

    @property
    def seconds(self) -> float:
        return min(self.round_seconds, self.allowance)

    def after(self, still_open: list[Question], seconds: float) -> list[Job]:
        """What follows an attempt. Its time is charged in equal parts to the questions that it left open."""
        limit = self.settings.time_limit
        allowance = self.allowance - min(seconds, self.seconds) / len(still_open)
        job = replace(self, questions=still_open, allowance=allowance)
        if allowance < _NEGLIGIBLE_SHARE * limit:
            return []
        if self.round_seconds < limit:
            grown = self.round_seconds * _GROWTH
            return [replace(job, round_seconds=limit if grown > limit / 2 else grown)]
        if len(self.questions) == 1:
            return []
        if len(still_open) < len(self.questions):
            return [job]  # working on them together still pays
        return [replace(job, questions=[question]) for question in still_open]

    def after_crash(self, still_open: list[Question]) -> list[Job]:
        """Halve a group until the question at fault stands alone, and give that one a second try."""
        if len(self.questions) == 1:
            return [] if self.retried else [replace(self, retried=True)]
        middle = len(still_open) // 2
        return [replace(self, questions=half) for half in (still_open[:middle], still_open[middle:]) if half]


def first_jobs(cases: dict[Question, Case]) -> list[Job]:
    """All weights of one code form one job, because a search for one meets many others. Each code is on its own."""
    groups: dict[tuple[str, Settings], list[Question]] = defaultdict(list)
    for question, case in cases.items():
        groups[subject_of(question), case.settings].append(question)
    jobs = []
    for (_, settings), questions in groups.items():
        seconds = settings.time_limit
        while seconds / _GROWTH >= _SHORTEST_SECONDS:
            seconds /= _GROWTH
        jobs.append(Job(sorted(questions), settings, seconds, settings.time_limit))
    return jobs


class JobQueue:
    """Derivations first, then the shortest round, then the order of arrival."""

    def __init__(self) -> None:
        self._heap: list[tuple[float, int, Job]] = []
        self._arrivals = count()

    def __len__(self) -> int:
        return len(self._heap)

    def extend(self, jobs: Iterable[Job]) -> None:
        for job in jobs:
            heapq.heappush(self._heap, (0 if job.source else job.round_seconds, next(self._arrivals), job))

    def pop(self) -> Job:
        return heapq.heappop(self._heap)[2]
