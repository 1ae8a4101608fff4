"""The verifier's two entry points. Neither raises on bad evidence: each returns a verdict."""

from __future__ import annotations

import os
from itertools import pairwise
from math import isqrt

import msgspec
import numpy as np

from qmds_solve.certificates import model
from qmds_solve.certificates.model import Certificate, CodeClaim, Evidence, FamilyCode, WeightClaim
from qmds_solve.certificates.wording import code_name, describe_claim, scope_of
from qmds_solve.verifier.cover import check_curve_cover
from qmds_solve.verifier.enumeration import check_dual_enumeration, check_enumeration, check_symmetric_enumeration
from qmds_solve.verifier.families import family_length
from qmds_solve.verifier.field import Array, quadratic_field
from qmds_solve.verifier.linear import null_space, require_size, row_reduce
from qmds_solve.verifier.mds import require_mds
from qmds_solve.verifier.question import rebuild
from qmds_solve.verifier.scan import Scanner
from qmds_solve.verifier.theorems import check_theorem
from qmds_solve.verifier.verdict import Progress, Rejected, Verdict, require
from qmds_solve.verifier.witnesses import check_code, check_word, require_self_orthogonal

_OUT_OF_MEMORY = "not checked: out of memory"


def _silent(_: str) -> None:
    pass


def require_valid_claim(claim: model.Claim) -> None:
    if isinstance(claim, CodeClaim):
        require(claim.q >= 2 and claim.n >= 1 and claim.d >= 1, "a code needs q ≥ 2, n ≥ 1 and d ≥ 1")
        return
    length = family_length(claim.code) if isinstance(claim.code, FamilyCode) else rebuild(claim.code).length
    require(
        claim.weights and all(a < b for a, b in pairwise([0, *claim.weights, length + 1])),
        f"the claim must list weights from 1 to {length} in increasing order",
    )


def _check_weights(claim: WeightClaim, evidence: Evidence, scanner: Scanner) -> None:
    match evidence:
        case model.Word():
            check_word(claim, evidence)
        case model.Enumeration():
            check_enumeration(claim, evidence, scanner)
        case model.DualEnumeration():
            check_dual_enumeration(claim, evidence, scanner)
        case model.SymmetricEnumeration():
            check_symmetric_enumeration(claim, evidence, scanner)
        case model.CurveCover():
            check_curve_cover(claim, evidence, scanner)
        case _:
            raise Rejected("this kind of evidence says nothing about weights")


def _check_certificate(certificate: Certificate, progress: Progress, jobs: int) -> None:
    claim, evidence = certificate.claim, certificate.evidence
    require_valid_claim(claim)
    status = "found" if isinstance(evidence, model.Witness) else "absent"
    require(certificate.status == status, f"the status is {certificate.status}, but the evidence is for {status}")
    require(certificate.scope == scope_of(claim, evidence), "the scope is not that of this claim and evidence")
    if isinstance(evidence, model.SolverVerdict):
        raise Rejected("a solver's verdict is unchecked: it holds no proof")
    if isinstance(evidence, model.Theorem):
        check_theorem(claim, evidence)
    elif isinstance(evidence, model.Drat):
        from qmds_solve.verifier.drat.replay import check_drat

        check_drat(claim, evidence, progress)
    elif isinstance(claim, CodeClaim):
        check_code(claim.q, claim.n, claim.d, evidence, progress)
    else:
        _check_weights(claim, evidence, Scanner(progress, jobs))


def check(certificate: Certificate, progress: Progress | None = None, jobs: int | None = None) -> Verdict:
    """Does the evidence establish the claim? Long proofs use `jobs` threads, by default one per core."""
    try:  # A certificate that was built in memory has not been through the schema.
        plain = msgspec.to_builtins(certificate, builtin_types=[bytes])
        certificate = msgspec.convert(plain, Certificate, builtin_types=[bytes])
    except (msgspec.ValidationError, TypeError) as error:
        return Verdict(False, "a malformed certificate", str(error))
    claim = describe_claim(certificate.claim)
    try:
        _check_certificate(certificate, progress or _silent, max(1, jobs or os.cpu_count() or 1))
    except Rejected as rejection:
        return Verdict(False, claim, str(rejection))
    except MemoryError:
        return Verdict(False, claim, _OUT_OF_MEMORY)
    return Verdict(True, claim)


def check_matrix(order: int, matrix: Array, progress: Progress | None = None, parity_check: bool = False) -> Verdict:
    """Is the row space of these Conway labels, or their kernel, Hermitian self-orthogonal and MDS?

    The claim of the verdict is the quantum code that it gives.
    """
    claim = f"a quantum MDS code from a matrix over GF({order})"
    try:
        matrix = np.asarray(matrix)
        require(matrix.ndim == 2 and matrix.shape[1] and matrix.dtype.kind in "iu", "this is not a matrix of labels")
        require(order > 0 and isqrt(order) ** 2 == order, "a Hermitian form needs a field of square order")
        require_size(*matrix.shape)
        field = quadratic_field(isqrt(order))
        rows = field.labels(matrix, "the matrix")
        basis = null_space(field, rows) if parity_check else row_reduce(field, rows)[0]
        k, n = basis.shape
        require(n >= 2 * k, f"not Hermitian self-orthogonal: the dimension {k} is more than half the length {n}")
        claim = code_name(field.q, n, k + 1)
        require_self_orthogonal(field, basis)
        require_mds(field, basis, progress or _silent)
    except Rejected as rejection:
        return Verdict(False, claim, str(rejection))
    except MemoryError:
        return Verdict(False, claim, _OUT_OF_MEMORY)
    return Verdict(True, claim)
