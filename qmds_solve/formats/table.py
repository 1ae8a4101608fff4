"""What every reader returns: entries that are still text, and whatever the file says of their field."""

from __future__ import annotations

from dataclasses import dataclass, field
from enum import Enum, auto
from typing import NamedTuple

from qmds_solve.errors import InputError
from qmds_solve.formats.expressions import Node
from qmds_solve.formats.limits import check_shape


class Integers(Enum):
    """What an entry that is a bare integer means."""

    UNSTATED = auto()
    LABELS = auto()  # Σ cᵢpⁱ for Σ cᵢxⁱ
    RESIDUES = auto()  # modulo p
    POWERS = auto()  # of x, and -1 for zero


class StatedField(NamedTuple):
    order: int
    modulus: tuple[int, ...] | None = None


@dataclass
class Table:
    format: str
    rows: list[list[str]]
    stated: StatedField | None = None
    integers: Integers = Integers.UNSTATED
    length: int = 0  # needed only when there are no rows
    names: dict[str, Node] = field(default_factory=dict)
    relation: list[int] | None = None  # a polynomial of which the entries' symbol is said to be a root
    factor: Node | None = None  # multiplies every entry
    notes: list[str] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.set_rows(self.rows)

    def set_rows(self, rows: list[list[str]]) -> None:
        self.rows = rows
        self.length = len(rows[0]) if rows else self.length
        check_shape(len(self.rows), self.length)
        for number, row in enumerate(self.rows, 1):
            if len(row) != self.length:
                raise InputError(f"row {number} has {len(row)} entries, but row 1 has {self.length}")
        if self.length < 1:
            raise InputError("the matrix has no columns; write the zero code as one row of zeros")
