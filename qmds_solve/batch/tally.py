"""Where the cases of a batch stand."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, field
from typing import Any

from qmds_solve.batch.entries import Entry
from qmds_solve.batch.instances import Case
from qmds_solve.batch.names import Question, subject_of
from qmds_solve.certificates.model import Claim, WeightClaim
from qmds_solve.certificates.wording import describe_claim


@dataclass
class Tally:
    """`skipped` counts the found and absent cases that the store already held, and `unchecked` the solver verdicts."""

    cases: dict[Question, Case]
    open: set[Question]
    counts: Counter[str] = field(default_factory=Counter)
    failures: dict[Question, str] = field(default_factory=dict)

    def settle(self, question: Question, entry: Entry) -> None:
        self.open.remove(question)
        self.failures.pop(question, None)
        self.counts[entry.status] += 1
        self.counts["unchecked"] += entry.level == "solver"

    def joint_claim(self, questions: list[Question]) -> Claim:
        """One claim for questions of one series, if they are weights."""
        claim = self.cases[questions[0]].claim
        return WeightClaim(claim.code, sorted(n for _, n in questions)) if isinstance(claim, WeightClaim) else claim

    def describe(self, questions: list[Question]) -> list[str]:
        """The questions in words, with the weights of one code on one line."""
        lines: dict[str, list[Question]] = {}
        for question in questions:
            lines.setdefault(subject_of(question), []).append(question)
        return [describe_claim(self.joint_claim(group)) for group in lines.values()]

    def summary(self) -> dict[str, Any]:
        """The object that `--json` prints."""
        unknown = [question for question in self.cases if question in self.open and question not in self.failures]
        return {
            "cases": len(self.cases),
            "found": self.counts["found"],
            "absent": self.counts["absent"],
            "unknown": len(unknown),
            "failed": len(self.failures),
            "skipped": self.counts["skipped"],
            "unchecked": self.counts["unchecked"],
            "unknown_cases": self.describe(unknown),
            "failed_cases": [
                {"case": describe_claim(self.cases[question].claim), "reason": reason}
                for question, reason in self.failures.items()
            ],
        }
