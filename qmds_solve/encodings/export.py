"""A question as a model file whose comments say what its verdicts mean."""

from __future__ import annotations

from math import comb

import numpy as np

from qmds_solve.algebra.fields import MAX_SYMBOL_ORDER, field
from qmds_solve.algebra.instance import whole_instance
from qmds_solve.algebra.integers import is_prime_power
from qmds_solve.algebra.specs import code_length
from qmds_solve.certificates.model import CodeSpec
from qmds_solve.certificates.wording import code_name, describe_code
from qmds_solve.encodings.circulant import block_sizes, circulant_model_size, encode_circulant
from qmds_solve.encodings.minors import MAX_LAZY_MINORS
from qmds_solve.encodings.model import check_size
from qmds_solve.encodings.orbits import draw_orbits, encode_orbits, orbits_model_size
from qmds_solve.encodings.points import encode_points, points_model_size, too_long_for_an_arc
from qmds_solve.encodings.weight import encode_weight, weight_problem
from qmds_solve.encodings.writers import FORMATS
from qmds_solve.errors import InputError

INCOMPLETE = (
    "INCOMPLETE: this model leaves out the MDS condition and covers only some codes. "
    "A solution must still pass `qmds verify --code`, and infeasibility rules out no quantum code."
)
_COMPLETE = "complete: it is feasible exactly if a GF(q^2)-linear Hermitian self-orthogonal MDS code gives it"


def weight_model_text(code: CodeSpec, weight: int, format_name: str) -> str:
    if not 1 <= weight <= code_length(code):
        raise InputError(f"w must be from 1 to the length {code_length(code)}, not {weight}")
    writer = FORMATS[format_name]
    problem = weight_problem(writer.kind, whole_instance(code), weight)
    model = writer.kind(problem.field.p)
    legend = encode_weight(model, problem).legend()
    return writer.write(model, [f"feasible exactly if {describe_code(code)} has a word of weight {weight}", *legend])


def code_model_text(q: int, n: int, d: int, model_name: str, format_name: str, seed: int, block: int | None) -> str:
    """`seed` picks the group of the `orbits` model, and `block` the size of the `circulant` blocks."""
    k, writer = d - 1, FORMATS[format_name]
    if not 2 <= q <= MAX_SYMBOL_ORDER or not is_prime_power(q):
        raise InputError(f"q must be a prime power from 2 to {MAX_SYMBOL_ORDER}, not {q}")
    if not n >= 2 * k >= 2:
        raise InputError(f"a model needs d ≥ 2 and n ≥ 2d-2, not n = {n} and d = {d}")
    if model_name != "points" and (k == 1 or too_long_for_an_arc(q, n, k)):
        raise InputError(f"the {model_name} model needs d ≥ 3 and n ≤ q²+d-2, not n = {n} and d = {d}")
    if model_name != "points" and comb(n, k) > MAX_LAZY_MINORS:
        raise InputError(f"the limit of the {model_name} model is {MAX_LAZY_MINORS:,} minors, and this code has more")
    model = writer.kind(field(q).p)
    if model_name == "points":
        check_size(writer.kind, points_model_size(writer.kind, q, n, k))
        question = encode_points(model, q, n, k)
    elif model_name == "circulant":
        sizes = block_sizes(n, k)
        if block is not None and block not in sizes:
            raise InputError(f"the block size must divide both d-1 = {k} and n = {n}, not be {block}")
        check_size(writer.kind, circulant_model_size(writer.kind, q, n, k, block or sizes[0]))
        question = encode_circulant(model, q, n, k, block or sizes[0])
    else:
        check_size(writer.kind, orbits_model_size(writer.kind, q, n, k))
        if not (orbits := draw_orbits(q, n, k, np.random.default_rng(seed))):
            raise InputError(f"the seed {seed} drew no group whose orbit sizes can sum to {n}")
        question = encode_orbits(model, q, n, orbits)
    status = _COMPLETE if model_name == "points" else INCOMPLETE
    return writer.write(model, [f"the {model_name} model of {code_name(q, n, d)}", status, *question.legend()])
