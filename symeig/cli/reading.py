"""The options that say how to read a file, shared by every command."""

from __future__ import annotations

import argparse
from typing import TYPE_CHECKING

from symeig.cli import status

if TYPE_CHECKING:
    from symeig.symmetric import SymmetricTensor
    from symeig.tensor import Tensor


def add_reading_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("reading a file")
    group.add_argument("--set", action="append", default=[], metavar="NAME=VALUE", help="a parameter's value")


def read_tensor(path: str, arguments: argparse.Namespace) -> Tensor | SymmetricTensor:
    """The tensor in a file, or for ``-`` on standard input. What was assumed goes to standard error."""
    from symeig.formats.loading import load

    tensor = load(path, values=dict(setting.partition("=")[::2] for setting in arguments.set))
    for note in tensor.notes:
        status.tell(f"{path}: {note}")
    return tensor
