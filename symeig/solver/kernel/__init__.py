"""The optional compiled kernel: whether it is in use. This module imports no numerical library.

The C in this folder is arithmetic that both sides share. What guesses is ``homotopy/tracker.h``, and
what a proof rests on is ``enclosures/krawczyk.h``.
"""

from __future__ import annotations

import os
from functools import cache
from importlib import import_module
from typing import Any

from symeig.errors import InputError, quoted
from symeig.solver.kernel import sources

VARIABLE = "SYMEIG_KERNEL"
_SETS = ("baseline", "avx2", "avx512")
_OFF = ("off", "0", "no", "false", "numpy")
_ON = ("", "on", "1", "yes", "true", "auto")


@cache
def extension() -> Any:
    """The compiled module. None if there is none, or if the C files beside it have changed since."""
    try:
        module = import_module("symeig.solver.kernel._compiled")
    except ImportError:
        return None
    return None if sources.files() and sources.checksum() != module.checksum() else module


def instruction_set() -> str | None:
    """The instruction set that the kernel runs in, or None where NumPy does the work.

    Returns
    -------
    str or None
        The fastest that the processor has, but none past the one that ``SYMEIG_KERNEL`` names.

    Raises
    ------
    InputError
        If that variable is neither ``on``, ``off`` nor an instruction set.
    """
    wanted = _setting()
    if wanted not in (*_SETS, *_OFF, *_ON):
        raise InputError(f"{VARIABLE} must be on, off or one of {', '.join(_SETS)}, not {quoted(wanted)}")
    if wanted in _OFF or extension() is None:
        return None
    usable = extension().instruction_sets()
    return wanted if wanted in usable else usable[-1]


def description() -> str:
    """What does the work, for ``symeig --version``.

    Returns
    -------
    str
        One line.

    Examples
    --------
    >>> description()
    'kernel: ...'
    """
    if name := instruction_set():
        return f"kernel: compiled, {name}"
    reason = f"turned off by {VARIABLE}" if _setting() in _OFF else "not built, or out of date"
    return f"kernel: NumPy (the compiled one is {reason})"


def _setting() -> str:
    return os.environ.get(VARIABLE, "").strip().lower()
