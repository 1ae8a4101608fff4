"""The grammar of entries, polynomials and declarations. Text becomes a tree; nothing is ever run."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import cache
from typing import Any, NamedTuple

from flint import fmpz_poly
from lark import Lark, Transformer, UnexpectedInput, v_args

from qmds_solve.errors import InputError
from qmds_solve.formats.limits import MAX_EXPRESSION_DEPTH, MAX_EXPRESSION_LENGTH
from qmds_solve.formats.text import quote

_GRAMMAR = r"""
?sum: product | sum PLUS product -> binary | sum MINUS product -> binary
?product: signed | product TIMES signed -> binary
?signed: power | MINUS signed -> negative | PLUS signed -> positive
?power: atom | atom CARET signed -> binary
?atom: INTEGER -> integer
     | NAME -> name
     | STRING -> string
     | LIST -> list
     | "(" sum ")"
     | NAME "(" arguments ")" -> call
     | NAME "<" arguments "|" arguments ">" -> constructor
     | atom "." NAME "(" arguments ")" -> method
     | atom "." INTEGER -> generator
     | atom LIST -> index
arguments: (argument ("," argument)* ","?)?
?argument: sum | NAME "=" sum -> keyword

PLUS: "+"
MINUS: "-"
TIMES: /[*\/!]/
CARET: "^"
INTEGER: /0|[1-9][0-9]*/
NAME: /[^\W\d]\w*|\$/
STRING: /"[^"]*"|'[^']*'|:\w+/
LIST: /§[0-9]+/
%ignore /\s+/
"""
_COEFFICIENT = re.compile(r"(?<![\w.§])(\d+) ?(?=[^\W\d])")
_MAX_DEGREE = 64
_MAX_BITS = 256


class Node(NamedTuple):
    """`kind` is an operator, or says what `value` holds. A method is a call with its receiver as first argument."""

    kind: str
    value: Any = None
    children: tuple[Node, ...] = ()

    def walk(self) -> Iterator[Node]:
        stack = [self]
        while stack:
            node = stack.pop()
            yield node
            stack.extend(node.children)


@v_args(inline=True)
class _Builder(Transformer[Any, Node]):
    def integer(self, digits: str) -> Node:
        return Node("integer", int(digits))

    def name(self, name: str) -> Node:
        return Node("name", str(name))

    def string(self, text: str) -> Node:
        return Node("string", text.strip("\"':"))

    def list(self, placeholder: str) -> Node:
        return Node("list", int(placeholder[1:]))

    def binary(self, left: Node, operator: str, right: Node) -> Node:
        return Node(str(operator), None, (left, right))

    def negative(self, _: str, operand: Node) -> Node:
        return Node("-", "sign", (Node("integer", 0), operand))

    def positive(self, _: str, operand: Node) -> Node:
        return operand

    def arguments(self, *arguments: Node) -> tuple[Node, ...]:
        return arguments

    def keyword(self, name: str, value: Node) -> Node:
        return Node("keyword", str(name), (value,))

    def call(self, name: str, arguments: tuple[Node, ...]) -> Node:
        return Node("call", str(name), arguments)

    def constructor(self, name: str, left: tuple[Node, ...], right: tuple[Node, ...]) -> Node:
        return self.call(name, left + right)

    def method(self, receiver: Node, name: str, arguments: tuple[Node, ...]) -> Node:
        is_module = receiver.kind == "name" and receiver.value in ("galois", "np", "numpy", "codes")
        return self.call(name, arguments if is_module else (receiver, *arguments))

    def generator(self, structure: Node, number: str) -> Node:
        return self.call("gen" if number in ("0", "1") else f"gen{number}", (structure,))

    def index(self, subject: Node, placeholder: str) -> Node:
        return Node("index", int(placeholder[1:]), (subject,))


@cache
def _parser() -> Lark:
    return Lark(_GRAMMAR, start="sum", parser="lalr", transformer=_Builder())


def parse(text: str) -> Node:
    if len(text) > MAX_EXPRESSION_LENGTH:
        raise InputError(f"{quote(text)} is past the limit of {MAX_EXPRESSION_LENGTH} characters")
    if text.isascii() and text.isdigit() and text[0] != "0":
        return Node("integer", int(text))
    try:
        node: Any = _parser().parse(_COEFFICIENT.sub(r"\1*", text.replace("**", "^")))
    except UnexpectedInput:
        raise InputError(f"{quote(text)} is not an expression that qmds reads") from None
    return bounded(node)


def bounded(node: Node) -> Node:
    """Refuse a tree that is too deep to recurse on, or that names defined by one another have blown up."""
    level, size = [node], 0
    for _ in range(MAX_EXPRESSION_DEPTH):
        level = [child for part in level for child in part.children]
        size += len(level)
        if size > MAX_EXPRESSION_LENGTH:
            break
        if not level:
            return node
    raise InputError(
        f"an expression is past the limit of {MAX_EXPRESSION_LENGTH} terms or depth {MAX_EXPRESSION_DEPTH}"
    )


def polynomial(node: Node) -> list[int]:
    """The integer coefficients of a polynomial in one variable, constant term first."""
    if len({part for part in node.walk() if part.kind in ("name", "variable")}) > 1:
        raise InputError("a polynomial may have only one variable")
    return [int(coefficient) for coefficient in _expand(node).coeffs()] or [0]


def integer(node: Node) -> int:
    constant, *higher = polynomial(node)
    if higher:
        raise InputError("a name stands where an integer belongs")
    return constant


def _expand(node: Node) -> fmpz_poly:
    match node:
        case Node("integer", value):
            result = fmpz_poly([value])
        case Node("name" | "variable"):
            result = fmpz_poly([0, 1])
        case Node("+", _, (left, right)):
            result = _expand(left) + _expand(right)
        case Node("-", _, (left, right)):
            result = _expand(left) - _expand(right)
        case Node("*", _, (left, right)):
            result = _expand(left) * _expand(right)
        case Node("^", _, (base, exponent)):
            if not 0 <= (power := integer(exponent)) <= _MAX_DEGREE:
                raise InputError(f"an exponent in a field order or a modulus must be from 0 to {_MAX_DEGREE}")
            result = _expand(base) ** power
        case _:
            raise InputError("an integer, or a polynomial with integer coefficients, must be written out")
    if result.degree() > _MAX_DEGREE or result.height_bits() > _MAX_BITS:
        raise InputError(f"a polynomial is past the limit of degree {_MAX_DEGREE}, or an integer of {_MAX_BITS} bits")
    return result
