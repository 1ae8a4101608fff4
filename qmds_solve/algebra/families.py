"""The five families of MDS mother codes over GF(q²), each as points of the projective line and multipliers."""

from __future__ import annotations

from typing import cast, get_args

import numpy as np

from qmds_solve.algebra import cyclic
from qmds_solve.algebra.fields import MAX_SYMBOL_ORDER, Array, Field, extension, field
from qmds_solve.algebra.integers import is_prime_power
from qmds_solve.certificates.model import Family, FamilyCode
from qmds_solve.errors import InputError

FAMILIES: tuple[str, ...] = get_args(Family)


def family_code(q: int, d: int, family: str = "grs") -> FamilyCode:
    """Check the parameters and name the code."""
    if family not in FAMILIES:
        raise InputError(f"unknown family {family!r}; choose from {', '.join(FAMILIES)}")
    if not 2 <= q <= MAX_SYMBOL_ORDER or not is_prime_power(q):
        raise InputError(f"q must be a prime power from 2 to {MAX_SYMBOL_ORDER}, not {q}")
    if family == "hyperoval":
        if q % 2 or d != 4:
            raise InputError(f"the hyperoval family needs an even q and d = 4, not q = {q} and d = {d}")
    elif not 1 <= d <= q + 1:
        raise InputError(f"d must be from 1 to q+1 = {q + 1}, not {d}")
    return FamilyCode(cast(Family, family), q, d, field(q * q).modulus)


def family_length(code: FamilyCode) -> int:
    return code.q**2 + {"rs": -1, "extended-rs": 0, "grs": 1, "cyclic": 1, "hyperoval": 2}[code.family]


def family_points(code: FamilyCode) -> tuple[Array, Array]:
    """The points, in the order of the coordinates, and their multipliers."""
    fields = extension(code.q)
    if code.family == "cyclic":
        # C is the Hermitian dual of the cyclic code, so it is the conjugate of the Euclidean dual.
        points, multipliers = cyclic.as_grs(fields.top, code.d - 1)
        return np.append(fields.conjugate, code.q**2)[points].astype(np.int64), fields.conjugate[multipliers]
    points = np.arange(family_length(code)) + (code.family == "rs")
    return points, np.ones(len(points), fields.top.dtype)


def grs_matrix(top: Field, k: int, points: Array, multipliers: Array) -> Array:
    """Columns y·(1, a, ..., a^(k-1)). The point Q is infinity and Q+1 is the nucleus of the conic."""
    matrix = np.zeros((k, len(points)), top.dtype)
    finite = points < top.order
    for row in range(k):
        matrix[row, finite] = top.power(points[finite], row)
    matrix[k - 1 :, points == top.order] = 1
    matrix[1:2, points == top.order + 1] = 1
    return top.mul(matrix, multipliers)


def family_matrix(code: FamilyCode) -> Array:
    return grs_matrix(field(code.q**2), code.d - 1, *family_points(code))
