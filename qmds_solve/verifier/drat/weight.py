"""The encoding `weight-1`. By the lemmas of encodings/weight.md, it is satisfiable if the code has the weight."""

from __future__ import annotations

import numpy as np

from qmds_solve.certificates.model import Claim, FamilyCode, WeightClaim
from qmds_solve.verifier.drat.formula import TRUE, Formula
from qmds_solve.verifier.drat.limits import MAX_FORMULA_LITERALS
from qmds_solve.verifier.question import reduced_checks
from qmds_solve.verifier.verdict import Rejected, require, require_within


def weight_formula(claim: Claim) -> Formula:
    if not isinstance(claim, WeightClaim) or len(claim.weights) != 1:
        raise Rejected("this encoding is for a claim on one weight")
    field, checks = reduced_checks(claim.code)
    (weight,), length, p = claim.weights, checks.shape[1], field.p
    require(1 <= weight <= length, f"the weight must be from 1 to {length}")
    sums = (np.count_nonzero(checks) - len(checks)) * field.degree
    least_size = int(sums) * p * p + length * min(weight, length - weight)
    require_within(least_size, MAX_FORMULA_LITERALS, "or more literals in the formula")

    formula = Formula(p)
    word = [[formula.digit() for _ in range(field.degree)] for _ in range(length)]
    nonzero = [formula.disjunction([-digit[0] for digit in entry]) for entry in word]
    formula.between(weight, weight, nonzero)

    # Every code is closed under scalars, so the last nonzero entry may be taken to be 1.
    nonzero_later = -TRUE
    for i in reversed(range(length)):
        exempt = formula.disjunction([nonzero_later, -nonzero[i]])
        for place, digit in enumerate(word[i]):
            formula.add(exempt, digit[0 if place else 1])
        nonzero_later = formula.disjunction([nonzero_later, nonzero[i]])

    basis = p ** np.arange(field.degree)
    for row in checks:
        images = field.mul(row[:, None], basis)
        for unit in basis:
            factors = images // unit % p
            formula.sum_is(0, [formula.times(int(factors[i, t]), word[i][t]) for i, t in np.argwhere(factors)])

    # The claim alone decides whether the code has a 3-transitive group.
    if isinstance(claim.code, FamilyCode) and claim.code.family in ("grs", "cyclic"):
        if weight <= length - weight:
            for i in range(min(3, weight)):
                formula.add(nonzero[i])
        else:
            for i in range(length - min(3, length - weight), length):
                formula.add(-nonzero[i])
    return formula
