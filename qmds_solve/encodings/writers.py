"""Models as text, for other solvers."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

from qmds_solve.encodings.cnf import Cnf
from qmds_solve.encodings.integer import IntegerProgram
from qmds_solve.encodings.model import Model


class Format(NamedTuple):
    kind: type[Model]
    comment: str
    body: Callable[[Any], str]

    def write(self, model: Model, comments: Iterable[str]) -> str:
        return "".join(f"{self.comment} {line}\n" for line in comments) + self.body(model)


def _dimacs(model: Cnf) -> str:
    header = f"p cnf {model.variables} {model.literals.count(0)}\n"
    return header + "".join(f"{' '.join(map(str, clause))} 0\n" for clause in model.clauses())


FORMATS = {
    "dimacs": Format(Cnf, "c", _dimacs),
    "lp": Format(IntegerProgram, "\\", lambda model: model.as_ilp().ExportModelAsLpFormat(False)),
    "mps": Format(IntegerProgram, "*", lambda model: model.as_ilp().ExportModelAsMpsFormat(False, False)),
    "cpsat": Format(IntegerProgram, "#", lambda model: str(model.as_cpsat().proto)),
}
