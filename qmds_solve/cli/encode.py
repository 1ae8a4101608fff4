"""`qmds encode weight` and `qmds encode code`."""

from __future__ import annotations

import sys
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from qmds_solve.cli import options as opt
from qmds_solve.cli.options import ExitCode, require_writable
from qmds_solve.errors import InputError

app = typer.Typer(no_args_is_help=True, rich_markup_mode=None, help="Print a model for another solver.")


class ModelFormat(StrEnum):
    DIMACS = "dimacs"
    LP = "lp"
    MPS = "mps"
    CPSAT = "cpsat"


class CodeModel(StrEnum):
    POINTS = "points"
    ORBITS = "orbits"
    CIRCULANT = "circulant"


Format = Annotated[ModelFormat, typer.Option("--format", help="cpsat is a CpModelProto as text.")]
Output = Annotated[
    Path | None, typer.Option("-o", "--output", metavar="FILE", help="Write here instead of to standard output.")
]


def _deliver(text: str, output: Path | None) -> None:
    from qmds_solve.certificates.files import write_atomically

    if output is None:
        sys.stdout.write(text)
    else:
        write_atomically(output, text.encode())
    raise typer.Exit(ExitCode.DECIDED)


@app.command()
def weight(
    w: opt.W,
    q: opt.Q = None,
    d: opt.D = None,
    family: opt.FamilyName = None,
    model_format: Format = ModelFormat.DIMACS,
    output: Output = None,
    code_file: opt.CodeFile = None,
    field: opt.FieldOrder = None,
    modulus: opt.Modulus = None,
    parity_check: opt.ParityCheck = False,
    puncture: opt.Puncture = False,
) -> None:
    """A model that is feasible exactly if the code has a word of weight w.

    Example: qmds encode weight -q 5 -d 4 -w 7 | cadical
    """
    from qmds_solve.cli.own_code import select_code
    from qmds_solve.encodings.export import weight_model_text

    require_writable(output)
    spec, _ = select_code(q, d, family, code_file, field, modulus, parity_check, puncture)
    _deliver(weight_model_text(spec, w, model_format), output)


@app.command()
def code(
    q: Annotated[int, typer.Option("-q", help="Local dimension q, a prime power.")],
    n: opt.N,
    d: Annotated[int, typer.Option("-d", help="Distance d.")],
    model: Annotated[CodeModel, typer.Option("--model", help="Only points is complete.")] = CodeModel.POINTS,
    model_format: Format = ModelFormat.DIMACS,
    output: Output = None,
    seed: Annotated[int | None, typer.Option("--seed", min=0, help="For orbits: picks the group. Default: 0.")] = None,
    block: Annotated[
        int | None, typer.Option("--block", help="For circulant: the size of the blocks. Default: the largest.")
    ] = None,
) -> None:
    """A model of the GF(q²)-linear codes [[n, n-2d+2, d]]_q.

    Example: qmds encode code -q 4 -n 9 -d 4 --format lp -o model.lp
    """
    from qmds_solve.encodings.export import INCOMPLETE, code_model_text

    for flag, value, owner in (("--seed", seed, CodeModel.ORBITS), ("--block", block, CodeModel.CIRCULANT)):
        if value is not None and model is not owner:
            raise InputError(f"{flag} goes with --model {owner}, not {model}")
    require_writable(output)
    text = code_model_text(q, n, d, model, model_format, seed or 0, block)
    if model is not CodeModel.POINTS:
        print(INCOMPLETE, file=sys.stderr)
    _deliver(text, output)
