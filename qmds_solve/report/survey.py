"""What a store has settled, arranged for tables and plots."""

from __future__ import annotations

from dataclasses import dataclass, field
from pathlib import Path

from qmds_solve.algebra.specs import code_length
from qmds_solve.batch.effort import EffortLog
from qmds_solve.batch.entries import Entry
from qmds_solve.batch.lineage import Lineage
from qmds_solve.batch.names import Question, questions_of, series_of
from qmds_solve.batch.store import Store
from qmds_solve.certificates.model import CodeClaim, CodeSpec, FamilyCode, WeightClaim
from qmds_solve.report.listings import listings

VERDICTS = {
    "witness": "found",
    "proof": "absent by proof",
    "theorem": "absent by theorem",
    "solver": "absent, unchecked",
}


@dataclass
class Spectrum:
    code: CodeSpec
    answers: dict[int, Entry] = field(default_factory=dict)

    def weights(self, level: str) -> list[int]:
        return [weight for weight, entry in self.answers.items() if entry.level == level]

    @property
    def unknown(self) -> list[int]:
        return [weight for weight in range(1, code_length(self.code) + 1) if weight not in self.answers]


@dataclass(frozen=True)
class CodeResult:
    """`entry` is about this very code, unless the code is `derived` from the word or longer code that it holds."""

    code: CodeClaim
    entry: Entry
    derived: bool = False

    @property
    def verdict(self) -> str:
        if self.derived:
            return "follows from a witness"
        return {
            "witness": "found",
            "theorem": "no quantum code, by theorem",
            "proof": "no linear code, by proof",
            "solver": "no linear code, unchecked",
        }[self.entry.level]


@dataclass
class Survey:
    """`codes` holds the code certificates, and each listed open code that follows from a witness."""

    store: Path
    verified: bool
    entries: list[Entry]
    spectra: list[Spectrum]
    codes: list[CodeResult]
    lineage: Lineage
    unknown_seconds: dict[Question, float]

    def alphabets(self) -> list[int]:
        return sorted(
            {s.code.q for s in self.spectra if isinstance(s.code, FamilyCode)} | {c.code.q for c in self.codes}
        )

    def spectra_for(self, q: int | None) -> list[Spectrum]:
        """With None, those of users' own codes."""
        return [s for s in self.spectra if (s.code.q if isinstance(s.code, FamilyCode) else None) == q]

    def codes_for(self, q: int) -> list[CodeResult]:
        return [result for result in self.codes if result.code.q == q]


def survey(store: Store, verified: bool) -> Survey:
    """The store must have been audited."""
    lineage = Lineage(store)
    spectra: dict[str, Spectrum] = {}
    codes: dict[CodeClaim, CodeResult] = {}
    for entry in store.entries():
        for question in questions_of(entry.claim):
            best = store.answer(question) or entry
            if isinstance(entry.claim, WeightClaim):
                spectra.setdefault(question[0], Spectrum(entry.claim.code)).answers[question[1]] = best
            else:
                codes[entry.claim] = CodeResult(entry.claim, best)
    for code in listings().keys() - codes.keys():
        if source := lineage.source_of(code):
            codes[code] = CodeResult(code, source, derived=True)

    spent = EffortLog(store).seconds_by_question()
    return Survey(
        store.folder.path,
        verified,
        sorted(store.entries(), key=lambda entry: (_order(entry), entry.place)),
        sorted(spectra.values(), key=lambda spectrum: _order(next(iter(spectrum.answers.values())))),
        sorted(codes.values(), key=lambda result: (result.code.q, result.code.d, result.code.n)),
        lineage,
        {question: seconds for question, seconds in spent.items() if not store.answer(question)},
    )


def _order(entry: Entry) -> tuple[bool, int, int, str, int]:
    subject = entry.claim.code if isinstance(entry.claim, WeightClaim) else entry.claim
    q, d = (subject.q, subject.d) if isinstance(subject, FamilyCode | CodeClaim) else (0, 0)
    return q == 0, q, d, series_of(entry.claim), questions_of(entry.claim)[0][1]
