"""What every search does with a result: note where it came from, and put it to the verifier."""

from __future__ import annotations

from qmds_solve.certificates.model import Certificate, Provenance
from qmds_solve.engines.budget import Budget, Options
from qmds_solve.errors import SoundnessError
from qmds_solve.verifier.check import check
from qmds_solve.version import __version__


def provenance(question: str, method: str, engine: str, budget: Budget, options: Options) -> Provenance:
    command = (
        f"qmds {question} --engine {options.engine} --seed {options.seed} "
        f"--time-limit {options.time_limit:g} --jobs {options.jobs}"
    )
    return Provenance(method, engine, options.seed, round(budget.elapsed, 3), __version__, command)


def accepted(certificate: Certificate) -> Certificate:
    verdict = check(certificate)
    if not verdict:
        method = certificate.provenance.method
        raise SoundnessError(f"the verifier rejects what {method} found for {verdict.claim}: {verdict.reason}")
    return certificate
