"""`qmds compile`."""

from __future__ import annotations

from qmds_solve.cli.console import progress_line


def compile_kernels() -> None:
    """Compile all kernels now, so that no later time limit is spent on that.

    Otherwise each is compiled when it is first needed. They are kept on disk either way.
    """
    from qmds_solve.codes.warm_up import warm_up

    with progress_line() as progress:
        warm_up(progress)
    print("the kernels are compiled")
