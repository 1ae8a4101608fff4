"""The hypotheses of the cited theorems. docs/proofs.md states them."""

from __future__ import annotations

from qmds_solve.certificates.model import Claim, CodeClaim, CodeSpec, FamilyCode, Theorem
from qmds_solve.verifier.verdict import Rejected, require


def enclosing_grs(code: CodeSpec) -> FamilyCode:
    """The `grs` code that has every weight which this code has."""
    if not isinstance(code, FamilyCode) or code.family == "hyperoval":
        raise Rejected("this argument holds only for the families grs, cyclic, rs and extended-rs")
    return FamilyCode("grs", code.q, code.d, code.modulus)


def _minimum_weight(q: int, k: int) -> int:
    if k == q:
        return q * q + 1
    if 2 * k <= q:
        return max(2 * k, 1)
    return (q + 1) * (k - (q - 1) // 2) if q % 2 else q * (k + 1 - q // 2)


def check_theorem(claim: Claim, theorem: Theorem) -> None:
    if isinstance(claim, CodeClaim):
        q, n, d = claim.q, claim.n, claim.d
        require(theorem.name != "minimum-weight", "the minimum-weight theorem says nothing about quantum codes")
        if theorem.name == "singleton":
            require(n < 2 * d - 2, "the Singleton bound needs n < 2d-2")
        else:
            require(d >= 3 and n > q * q + d - 2, "the length bound needs d ≥ 3 and n > q²+d-2")
        return
    if theorem.name == "minimum-weight":
        grs = enclosing_grs(claim.code)
        bound = _minimum_weight(grs.q, grs.d - 1)
    elif theorem.name == "singleton" and isinstance(claim.code, FamilyCode):
        bound = 2 * (claim.code.d - 1)
    else:
        raise Rejected(f"the {theorem.name} theorem says nothing about this code's weights")
    require(claim.weights[-1] < bound, f"the {theorem.name} theorem rules out only weights below {bound}")
