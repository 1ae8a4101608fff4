"""The entry point: the list of commands, and the step from errors to exit codes."""

from __future__ import annotations

import os
import sys
import threading
from typing import Annotated

import typer

from qmds_solve.cli import batch, encode, export, report, solve, verify
from qmds_solve.cli.compile import compile_kernels
from qmds_solve.cli.options import ExitCode
from qmds_solve.errors import InputError, SoundnessError
from qmds_solve.version import __version__

app = typer.Typer(no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False, rich_markup_mode=None)
for command in (solve.weight, solve.spectrum, solve.code, batch.batch, verify.verify, export.export, report.report):
    app.command()(command)
app.command("compile")(compile_kernels)
app.add_typer(encode.app, name="encode")


def _print_version(wanted: bool) -> None:
    if wanted:
        print(__version__)
        raise typer.Exit


@app.callback()
def _root(
    _: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """Settle which quantum MDS codes [[n, n-2d+2, d]]_q exist, with certificates that anyone can check.

    Start with: qmds code -q 7 -n 17 -d 6 -o code.json, then qmds verify code.json

    Exit codes: 0 decided or verified, 1 not verified, 2 bad input, 3 undecided, 130 interrupted.
    """


def _run() -> int:
    try:
        return app(standalone_mode=False) or ExitCode.DECIDED
    except typer.TyperException as error:
        message = error.format_message()  # type: ignore[attr-defined]
        print(message if message.startswith("Usage:") else f"error: {message}", file=sys.stderr)
        return ExitCode.BAD_INPUT
    except InputError as error:
        print(f"error: {error}", file=sys.stderr)
        return ExitCode.BAD_INPUT
    except SoundnessError as error:
        print(f"STOPPED, contradictory results: {error}", file=sys.stderr)
        return ExitCode.FAILED
    except KeyboardInterrupt:
        return ExitCode.INTERRUPTED


def main() -> None:
    status = _run()
    if status == ExitCode.INTERRUPTED and threading.active_count() > 1:
        # A worker may be inside the compiler, which does not survive an orderly shutdown.
        sys.stdout.flush()
        os._exit(status)
    sys.exit(status)
