"""A matrix file, read."""

from __future__ import annotations

import json
from dataclasses import dataclass

import numpy as np

from qmds_solve.algebra.fields import Array, embedding, field
from qmds_solve.formats.representation import Representation


@dataclass(frozen=True)
class LoadedMatrix:
    matrix: Array
    representation: Representation

    @property
    def order(self) -> int:
        return self.representation.field.order

    def describe(self) -> str:
        return f"JSON, a {len(self.matrix)} × {self.matrix.shape[1]} matrix over GF({self.order})"

    def render_word(self, word: list[int], word_field_order: int) -> list[str]:
        labels = embedding(field(word_field_order), field(self.order))[np.asarray(word)]
        return [str(label) for label in self.representation.from_conway[labels]]


def parse_matrix(text: str, order: int | None = None, modulus: str | None = None) -> LoadedMatrix:
    data = json.loads(text)
    representation = Representation(field(data.get("field", order)), data.get("modulus"))
    return LoadedMatrix(representation.to_conway[np.array(data["matrix"], int)], representation)
