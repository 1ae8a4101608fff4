"""The cyclic and constacyclic MDS codes of length Q+1 over GF(Q) of Grassl and Rötteler.

They are built from a primitive ω in GF(Q²). Here ω² = t·ω - G, where G is the Conway root of GF(Q) and t is the least
label that makes ω primitive. Elements of GF(Q²) are pairs (a, b) for a + b·ω, so GF(Q²) needs no tables.
"""

from __future__ import annotations

from functools import cache

import numpy as np

from qmds_solve.algebra.fields import Array, Field


@cache
def _powers_of_omega(field: Field) -> tuple[int, Array, Array]:
    """t, and a and b with ωʲ = a[j] + b[j]·ω for j = 0..Q."""
    for trace in range(1, field.order):
        a, b = np.array([1, 0], field.dtype), np.array([0, 1], field.dtype)
        while len(a) <= field.order and b[1:].all():
            # The last power times ω¹, ω², ... continues the list.
            top = field.mul(b[1:], b[-1])
            cross = field.add(field.mul(a[1:], b[-1]), field.mul(b[1:], a[-1]))
            a = np.concatenate([a, field.sub(field.mul(a[1:], a[-1]), field.mul(top, field.exp[1]))])
            b = np.concatenate([b, field.add(cross, field.mul(top, trace))])
        a, b = a[: field.order + 1], b[: field.order + 1]
        if b[1:].all():
            return trace, a, b
    raise AssertionError("every primitive element is the norm of a primitive element")


def generator_polynomial(field: Field, k: int) -> Array:
    """g(z) of degree k, constant term first, for the [Q+1, Q+1-k] code C*. Here α = ω^(Q-1)."""
    t, a, b = _powers_of_omega(field)
    root = field.exp[1]
    traces = field.add(field.add(a, a), field.mul(b, t))
    if k % 2:  # cyclic: α^i for |i| ≤ (k-1)/2
        polynomial, indices, shifted = np.array([field.neg(1), 1], field.dtype), range(1, k // 2 + 1), 0
    elif field.p == 2:  # cyclic: α^i for the k values of i around (Q+1)/2
        polynomial, indices, shifted = np.ones(1, field.dtype), range(field.order // 2, (field.order - k) // 2, -1), 0
    else:  # constacyclic: ω·α^i for 1 - k/2 ≤ i ≤ k/2
        polynomial, indices, shifted = np.ones(1, field.dtype), range(1, k // 2 + 1), 1
    for i in indices:
        # With s = shifted, the conjugate of ωˢ·α^i is ω^(2i-s) / G^(i-s).
        trace = field.div(traces[2 * i - shifted], field.power(root, i - shifted))
        factor = np.array([field.power(root, shifted), field.neg(trace), 1])
        terms = [np.pad(field.mul(polynomial, c), (power, 2 - power)) for power, c in enumerate(factor)]
        polynomial = field.sum(np.array(terms), 0)
    return polynomial


def as_grs(field: Field, k: int) -> tuple[Array, Array]:
    """Points and multipliers of the Euclidean dual of C*, which is a GRS code. The point Q is infinity.

    The checks of C* at position j are the binary forms of degree k-1 in (a[j], b[j]), divided by G^(j·h). Here h is
    ⌊(k-1)/2⌋ for odd Q, and (k-1)/2 modulo Q-1 for even Q.
    """
    _, a, b = _powers_of_omega(field)
    points = np.where(a != 0, field.div(b, a).astype(np.int64), field.order)
    half = (k - 1) * (field.order // 2) if field.p == 2 else (k - 1) // 2
    scale = field.power(field.exp[1], -half * np.arange(field.order + 1))
    return points, field.mul(field.power(np.where(a != 0, a, b), k - 1), scale)
