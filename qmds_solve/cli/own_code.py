"""From the options that name a code to that code."""

from __future__ import annotations

import sys
from collections.abc import Mapping
from typing import TYPE_CHECKING

from qmds_solve.errors import InputError

if TYPE_CHECKING:
    from qmds_solve.certificates.model import CodeSpec
    from qmds_solve.formats.read import LoadedMatrix


def load_matrix(code_file: str, field: int | None, modulus: str | None) -> LoadedMatrix:
    """Read a matrix file, and say on standard error how it was understood."""
    from qmds_solve.formats.read import parse_matrix
    from qmds_solve.formats.text import read_text, source_name

    text = read_text(code_file)
    try:
        loaded = parse_matrix(text, field, modulus)
    except InputError as error:
        raise InputError(f"{source_name(code_file)}: {error}") from None
    print(f"read {source_name(code_file)}: {loaded.describe()}", file=sys.stderr)
    for note in loaded.notes:
        print(f"  {note}", file=sys.stderr)
    return loaded


def select_code(
    q: int | None,
    d: int | None,
    family: str | None,
    code_file: str | None,
    field: int | None,
    modulus: str | None,
    parity_check: bool,
    puncture: bool,
) -> tuple[CodeSpec, LoadedMatrix | None]:
    """Either the P(C) of a family, or the user's own code together with the file's notation."""
    from qmds_solve.algebra.families import family_code
    from qmds_solve.algebra.specs import given_code

    if code_file is None:
        own = {"--field": field, "--modulus": modulus, "--parity-check": parity_check, "--puncture": puncture}
        _refuse(own, "needs --code FILE")
        if q is None or d is None:
            raise InputError("name a code with both -q and -d, or with --code FILE")
        return family_code(q, d, "grs" if family is None else family), None
    _refuse({"-q": q, "-d": d, "--family": family}, "cannot go with --code; --field gives the order of a file's field")
    loaded = load_matrix(code_file, field, modulus)
    return given_code(loaded.order, loaded.matrix, parity_check, puncture), loaded


def _refuse(options: Mapping[str, object], rule: str) -> None:
    for flag, value in options.items():
        if value is not None and value is not False:
            raise InputError(f"{flag} {rule}")
