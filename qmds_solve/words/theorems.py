"""Weights that a published theorem rules out."""

from __future__ import annotations

from qmds_solve.certificates.model import FamilyCode, Theorem


def minimum_weight(q: int, k: int) -> int:
    """Of the `grs` puncture code: conjectured by Grassl and Rötteler, proved by Ball and Vilar (arXiv:2106.10180)."""
    if 2 * k <= q:
        return 2 * k
    if k == q:
        return q * q + 1
    return (q + 1) * (k - (q - 1) // 2) if q % 2 else q * (k + 1 - q // 2)


def weight_bound(code: FamilyCode) -> tuple[int, Theorem]:
    """No word is lighter than this, by that theorem."""
    if code.family == "hyperoval":
        return 2 * (code.d - 1), Theorem("singleton")
    return minimum_weight(code.q, code.d - 1), Theorem("minimum-weight")
