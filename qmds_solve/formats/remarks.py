"""What the words around a matrix say of its field."""

from __future__ import annotations

import re

from qmds_solve.errors import InputError
from qmds_solve.formats.expressions import integer, parse, polynomial
from qmds_solve.formats.table import StatedField

# An undeclared name for the root of the modulus. Capitals are left out because they name matrices.
SYMBOL = r"(?:[a-zα-ω]|alpha|beta|gamma|zeta|theta|xi|omega|z\d{1,2}|(?:\w{1,20}|\$)\.1)"
ORDER = r"GF\((\d{1,20}(?: ?\^ ?\d{1,20})?)\)"

_FIELD_LINE = re.compile(r"^ ?[%#]+ ?Field:(.*)", re.MULTILINE | re.IGNORECASE)
_ROOT = re.compile(r"\bRoot\(([^()]{1,400})\)")
_TERM = r"(?:(?:\d+ ?\*? ?)?(?P=symbol)(?!\w)(?: ?\^ ?(?:\d+|\(\d+\)))?|\d+)"
_MORE = rf"(?: ?[-+] ?{_TERM}){{0,17}}"
_EQUATION = re.compile(rf"(?<![\w^])((?P<symbol>{SYMBOL}) ?\^ ?(?:\d+|\(\d+\)){_MORE}) ?= ?(-? ?{_TERM}{_MORE})")


def field_line(text: str) -> StatedField | None:
    """The field in a comment such as `% Field: GF(25) PrimitiveP(x): x^2-x+2`."""
    line = _FIELD_LINE.search(text)
    if not line:
        return None
    order = re.match(rf"\s*{ORDER}", line[1], re.IGNORECASE)
    if not order:
        raise InputError("the Field: line must go on with GF(q) or GF(p^m)")
    modulus = re.search(r"PrimitiveP\(x\):\s*([-+*^x\d\s]*)", line[1], re.IGNORECASE)
    return StatedField(integer(parse(order[1])), tuple(polynomial(parse(modulus[1].strip()))) if modulus else None)


def relation(prose: str) -> list[int] | None:
    """The polynomial in `where w:=Root(x^2+x+1)` or in `with ω^2 = ω+1`."""
    if root := _ROOT.search(prose):
        return polynomial(parse(root[1]))
    if equation := _EQUATION.search(prose):
        return polynomial(parse(f"{equation[1]}-({equation[3]})"))
    return None
