"""The options that say how to read a file, shared by every command."""

from __future__ import annotations

import argparse
import re
from collections.abc import Sequence
from typing import TYPE_CHECKING

from symeig.cli import status
from symeig.errors import InputError, quoted
from symeig.formats.hints import CHOICES, WARNING, Options, Typed

if TYPE_CHECKING:
    from symeig.tensors.symmetric import SymmetricTensor
    from symeig.tensors.tensor import Tensor


def add_reading_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("how to read a file (by default, as the file itself shows)").add_argument
    add("--block", metavar="NAME", help="which of several matrices: its number, or a part of its name")
    add("--notation", choices=CHOICES["notation"], help="of a 6x6 or 3x3 matrix")
    add("--compliance", action=argparse.BooleanOptionalAction, help="the matrix is the stiffness's inverse")
    add("--components", metavar="LIST", help="the matrix's rows: voigt, abaqus, vasp, or as in xx,yy,xy")
    add("--factor", metavar="F", help="multiply a stiffness file's numbers by F, whatever its titles say")
    add("--unit", help="of the stiffness, such as GPa; it is reported, and nothing is converted")
    add("--order", choices=CHOICES["order"], help="what the indices of an array or a list of entries mean")
    add("--shape", type=_shape, metavar="MxN", help="of a formula, or of a list of entries")
    add("--symmetrize", action="store_true", help="average an asymmetry of any size")
    add("--round", type=int, metavar="N", help="round the entries to N decimal places")
    add("--decimal-mark", choices=CHOICES["decimal_mark"], help="for numbers such as 1,234")
    add("--set", action="append", default=[], metavar="NAME=VALUE", help="a parameter's value, as in t=1/2")


def _shape(text: str) -> tuple[int, ...]:
    if not re.fullmatch(r"[0-9]{1,9}(?:[x,][0-9]{1,9})*", text):
        raise argparse.ArgumentTypeError(f"{quoted(text)} is not a shape such as 2x3")
    return tuple(map(int, re.split("[x,]", text)))


def reading_options(arguments: argparse.Namespace, *, elastic: bool = False) -> Options:
    values: dict[str, str] = {}
    for setting in arguments.set:
        name, equals, value = map(str.strip, setting.partition("="))
        if not equals or name in values:
            raise InputError(f"--set takes NAME=VALUE, once for each name, not {quoted(setting)}")
        values[name] = value
    general = any(getattr(arguments, name, None) is not None for name in ("kind", "mode"))
    names = ("block", "notation", "compliance", "order", "shape", "symmetrize", "decimal_mark")
    plain = {name: getattr(arguments, name) for name in (*names, "components", "factor", "unit")}
    return Options(**plain, decimals=arguments.round, values=values, elastic=elastic, general=general)


def read_tensor(path: str | Typed, arguments: argparse.Namespace) -> Tensor | SymmetricTensor:
    """The tensor in a file, or for ``-`` on standard input. What was assumed goes to standard error."""
    from symeig.formats.loading import NEEDS_SYMMETRY, read_one
    from symeig.tensors.general import GeneralTensor

    tensor = read_one(path, reading_options(arguments))
    if isinstance(tensor, GeneralTensor) and "kind" not in arguments:
        raise InputError(f"{path}: {NEEDS_SYMMETRY}")
    tell_notes(str(path), tensor.notes)
    return tensor  # type: ignore[return-value]


def tell_notes(source: str, notes: Sequence[str], *, together: bool = False) -> None:
    """Print notes, `together` on one line if asked. Each warning comes last, on a line of its own."""
    routine = [note for note in notes if not note.startswith(WARNING)]
    for note in ["; ".join(routine)] if together and routine else routine:
        status.tell(f"{source}: {note}")
    for note in notes:
        if note.startswith(WARNING):
            status.tell(f"WARNING: {source}: {note.removeprefix(WARNING)}")
