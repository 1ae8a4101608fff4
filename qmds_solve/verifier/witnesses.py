"""Evidence that a word or a code exists."""

from __future__ import annotations

from math import prod

import numpy as np

from qmds_solve.certificates.model import (
    EllipticCode,
    Evidence,
    GrsCode,
    LinearCode,
    MatrixCode,
    Product,
    Shortened,
    SkewCode,
    WeightClaim,
    Word,
)
from qmds_solve.verifier.elliptic import elliptic_columns
from qmds_solve.verifier.families import grs_columns
from qmds_solve.verifier.field import MAX_Q, Array, QuadraticField, is_prime_power, quadratic_field
from qmds_solve.verifier.linear import gram_is_zero, read_matrix
from qmds_solve.verifier.mds import require_mds
from qmds_solve.verifier.question import rebuild
from qmds_solve.verifier.skew import skew_columns
from qmds_solve.verifier.verdict import Progress, Rejected, require


def check_word(claim: WeightClaim, evidence: Word) -> None:
    code = rebuild(claim.code)
    require(len(evidence.word) == code.length, f"the word has length {len(evidence.word)}, not {code.length}")
    word = code.field.labels(evidence.word, "the word")
    weight = np.count_nonzero(word)
    require(claim.weights == [weight], f"the word has weight {weight}")
    require(word in code, "the word is not in the code")


def require_self_orthogonal(field: QuadraticField, matrix: Array) -> None:
    require(gram_is_zero(field, matrix), "not Hermitian self-orthogonal: the Gram matrix is not zero")


def _structured_matrix(field: QuadraticField, n: int, k: int, code: GrsCode | SkewCode | EllipticCode) -> Array:
    """A generator matrix that is MDS by its structure."""
    require(len(code.points) == len(code.multipliers) == n, f"there must be {n} points and {n} multipliers")
    multipliers = field.labels(code.multipliers, "the list of multipliers")
    require(multipliers.all(), "a multiplier is zero")
    if isinstance(code, EllipticCode):
        return field.mul(elliptic_columns(field, k, code), multipliers)
    if isinstance(code, SkewCode):
        return field.mul(skew_columns(field, k, code), multipliers)
    last = field.order + (field.p == 2 and k == 3)
    require(max(code.points) <= last, f"the points must be from 0 to {last}")
    require(len(set(code.points)) == n, "the points are not distinct")
    return field.mul(grs_columns(field, k, np.array(code.points)), multipliers)


def _check_linear_code(q: int, n: int, k: int, code: LinearCode, progress: Progress) -> None:
    require(n >= 2 * k, f"a self-orthogonal code of dimension {k} has length at least {2 * k}")
    if k == 0 and code == MatrixCode([], []):  # the zero code needs no arithmetic, so any field will do
        require(is_prime_power(q), f"q must be a prime power, not {q}")
        return
    require(k or q <= MAX_Q, f"for d = 1 and q > {MAX_Q}, the modulus and the matrix must be empty")
    field = quadratic_field(q)
    field.require_modulus(code.modulus)
    if not isinstance(code, MatrixCode):
        require_self_orthogonal(field, _structured_matrix(field, n, k, code))
        return
    require(len(code.matrix) == k, f"the matrix has {len(code.matrix)} rows, not {k}")
    if k:
        matrix = read_matrix(field, code.matrix, n)
        require_self_orthogonal(field, matrix)
        require_mds(field, matrix, progress)


def check_code(q: int, n: int, d: int, evidence: Evidence, progress: Progress) -> None:
    match evidence:
        case MatrixCode() | GrsCode() | SkewCode() | EllipticCode():
            _check_linear_code(q, n, d - 1, evidence, progress)
        case Shortened(steps, parent):
            require(steps >= 1, "a shortening takes at least one step")
            _check_linear_code(q, n + steps, d - 1 + steps, parent, progress)
        case Product(factors):
            require(
                len(factors) < q.bit_length() and prod(factor.q for factor in factors) == q,
                f"the factors must be prime powers whose product is {q}",
            )
            for factor in factors:
                check_code(factor.q, n, d, factor.code, progress)
        case _:
            raise Rejected("this kind of evidence says nothing about a quantum code")
