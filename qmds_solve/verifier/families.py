"""Generator matrices of the mother codes, rebuilt from their parameters."""

from __future__ import annotations

from functools import cache

import numpy as np

from qmds_solve.certificates.model import FamilyCode
from qmds_solve.verifier.field import Array, QuadraticField, Tables, quadratic_field
from qmds_solve.verifier.linear import add_product, kernel, require_size
from qmds_solve.verifier.verdict import require


def family_length(code: FamilyCode) -> int:
    """The length, once the parameters are seen to be valid."""
    quadratic_field(code.q).require_modulus(code.modulus)
    if code.family == "hyperoval":
        require(code.q % 2 == 0 and code.d == 4, "the hyperoval family needs an even q and d = 4")
    else:
        require(1 <= code.d <= code.q + 1, f"d must be from 1 to q+1, not {code.d}")
    return code.q**2 + {"rs": -1, "extended-rs": 0, "grs": 1, "cyclic": 1, "hyperoval": 2}[code.family]


def grs_columns(field: QuadraticField, k: int, points: Array) -> Array:
    """(1, a, ..., a^(k-1)) for each point a. The point Q is infinity, and Q+1 is the nucleus."""
    require_size(k, len(points))
    finite = np.where(points < field.order, points, 0)
    matrix = np.ones((k, len(points)), np.uint16)
    for row in range(1, k):
        matrix[row] = field.mul(matrix[row - 1], finite)
    matrix[:, points == field.order] = np.arange(k)[:, None] == k - 1
    matrix[:, points == field.order + 1] = np.arange(k)[:, None] == 1
    return matrix


@kernel
def _fill_powers(t: Tables, trace: int, minus_norm: int, a: Array, b: Array) -> bool:
    """ωʲ = a[j] + b[j]·ω, where ω² = trace·ω + minus_norm. False if one of ω¹, ω², ... lies in the field."""
    a[0], b[0] = 1, 0
    for j in range(1, len(a)):
        a[j] = add_product(t, 0, b[j - 1], minus_norm)
        b[j] = add_product(t, a[j - 1], b[j - 1], trace)
        if b[j] == 0:
            return False
    return True


@cache
def _powers_of_omega(field: QuadraticField) -> tuple[Array, Array]:
    """ω⁰..ω^Q for the least trace that makes ω primitive. Its norm is the Conway root."""
    a, b = np.zeros((2, field.order + 1), np.uint16)
    trace = 1
    while not _fill_powers(field.tables, trace, int(field.neg(field.root)), a, b):
        trace += 1
    return a, b


def _cyclic_columns(field: QuadraticField, k: int) -> Array:
    """Lemma 4 of docs/proofs.md. These are the conjugates of the columns of C, which have the same puncture code."""
    a, b = _powers_of_omega(field)
    points = np.where(a == 0, field.order, field.mul(b, field.inv(a)).astype(np.int64))
    h = (k - 1) * field.order // 2 if field.p == 2 else (k - 1) // 2
    scales = field.mul(field.power(np.where(a == 0, b, a), k - 1), field.power(field.root, -h * np.arange(len(a))))
    return field.mul(grs_columns(field, k, points), scales)


def family_matrix(code: FamilyCode) -> Array:
    length, field = family_length(code), quadratic_field(code.q)
    if code.family == "cyclic":
        return _cyclic_columns(field, code.d - 1)
    return grs_columns(field, code.d - 1, np.arange(length) + (code.family == "rs"))
