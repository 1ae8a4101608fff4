"""The JSON form: {"field": 49, "modulus": [3, 6, 1], "matrix": [[...], ...]}. Other keys are ignored."""

from __future__ import annotations

import json
from typing import Any

import msgspec

from qmds_solve.errors import InputError
from qmds_solve.formats.limits import MAX_ENTRIES, check_shape
from qmds_solve.formats.table import Integers, StatedField, Table


class _Form(msgspec.Struct):
    matrix: list[list[int | float | str]]
    field: int | None = None
    modulus: list[int] | None = None
    length: int = 0


def read_json(text: str, order: int | None) -> Table:
    """`order` stands in for a missing "field"."""
    if text.count(",") > 2 * MAX_ENTRIES:
        raise InputError(f"the file is past the limit of {MAX_ENTRIES} entries")
    try:
        data = json.loads(text, object_pairs_hook=_without_repeats)
        if data.get("format") == "qmds-certificate":
            raise InputError("this is a certificate; `qmds export` prints the matrix that it holds")
        form = msgspec.convert(data, _Form, strict=False)
    except InputError:
        raise
    except msgspec.ValidationError as error:
        raise InputError(f'not the JSON form with "field", "modulus" and "matrix": {error}') from None
    except ValueError as error:
        raise InputError(f"the JSON is cut off or malformed: {error}") from None
    except RecursionError:
        raise InputError("the JSON is nested too deeply") from None
    check_shape(len(form.matrix), max(map(len, form.matrix), default=0))
    order = order if form.field is None else form.field
    stated = None if order is None else StatedField(order, None if form.modulus is None else tuple(form.modulus))
    rows = [[str(entry).strip().removesuffix(".0") for entry in row] for row in form.matrix]
    return Table("JSON", rows, stated, Integers.LABELS, form.length)


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    # Case is ignored, so that "Modulus" is not dropped as one of the other keys.
    data = {key.strip().lower(): value for key, value in pairs}
    for key in _Form.__struct_fields__:
        if sum(name.strip().lower() == key for name, _ in pairs) > 1:
            raise InputError(f'the JSON gives "{key}" twice')
    return data
