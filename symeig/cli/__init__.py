"""The command line: one module per command, each with ``add_arguments`` and ``run``."""

import os
import sys
from collections.abc import Sequence

from symeig.cli.dispatch import dispatch
from symeig.cli.guard import fork_guarded

_THREAD_COUNTS = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS")


def main(argv: Sequence[str] | None = None) -> int:
    """Run one command and return its exit code.

    With `argv`, it runs in this process and changes nothing global. Without, this is the
    ``symeig`` program, which sets up its own streams, threads and signals.
    """
    if argv is not None:
        return dispatch(argv)
    if not any(name in os.environ for name in _THREAD_COUNTS):
        # The matrices are small, so BLAS threads only compete with the worker processes.
        os.environ.update(dict.fromkeys(_THREAD_COUNTS, "1"))
    if sys.stderr is None:
        sys.stderr = open(os.devnull, "w")
    if hasattr(sys.stdout, "reconfigure"):
        sys.stdout.reconfigure(errors="backslashreplace")
    status = fork_guarded()
    if status is None:
        status = dispatch(sys.argv[1:])
        _drop_unwritable_output()
    return status


def _drop_unwritable_output() -> None:
    """Else Python would try the write again as it exits, and change the exit code."""
    for stream in filter(None, (sys.stdout, sys.stderr)):
        try:
            stream.flush()
        except OSError:
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
