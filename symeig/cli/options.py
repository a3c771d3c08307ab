"""The options that commands share, and printing in the chosen format."""

from __future__ import annotations

import argparse
import json
from typing import TYPE_CHECKING, Any

from symeig.cli.reading import add_reading_options, read_tensor
from symeig.errors import InputError, quoted
from symeig.limits import DEFAULT_DIGITS, check_digits
from symeig.table import Table

if TYPE_CHECKING:
    from symeig.tensors.symmetric import SymmetricTensor
    from symeig.tensors.tensor import Tensor


def add_format(parser: argparse.ArgumentParser, *, table: bool = True) -> None:
    """``--format``: text or JSON, and where the result is a table also CSV or LaTeX."""
    choices = ["text", "json", "csv", "latex"] if table else ["text", "json"]
    parser.add_argument("--format", choices=choices, default="text", help="of the result (default: text)")


def add_digits(parser: argparse.ArgumentParser, default: int = DEFAULT_DIGITS) -> None:
    """``--digits``, checked."""
    parser.add_argument(
        "--digits",
        type=_digits,
        default=default,
        metavar="N",
        help=f"significant digits (default: {default})",
    )


def _digits(text: str) -> int:
    try:
        return check_digits(int(text))
    except InputError as error:
        raise argparse.ArgumentTypeError(str(error)) from None
    except ValueError:
        raise argparse.ArgumentTypeError(f"{quoted(text)} is not a whole number") from None


def add_weights(parser: argparse.ArgumentParser) -> None:
    """``--alpha`` and ``--beta``, left as text, or None where not given."""
    for name in ("alpha", "beta"):
        parser.add_argument(
            f"--{name}",
            metavar=name[0].upper(),
            help=f"the lift's weight {name}: a positive number such as 2, 1/3 or 'sqrt(2)'",
        )


def add_source(parser: argparse.ArgumentParser) -> None:
    """FILE or ``--example NAME``, with the options that say how to read a file. See `chosen_tensor`."""
    parser.add_argument("file", nargs="?", metavar="FILE", help="the tensor; - is standard input")
    parser.add_argument(
        "--example",
        metavar="NAME",
        help="in place of FILE: dolomite, example-4.1, kofidis-regalia, random-MxN or random-MxN-SEED",
    )
    add_reading_options(parser)


def chosen_tensor(arguments: argparse.Namespace) -> Tensor | SymmetricTensor:
    """The tensor that the options of `add_source` name."""
    from symeig.tensors.examples import example

    if (arguments.file is None) == (arguments.example is None):
        raise InputError("give either a FILE or --example NAME, such as --example dolomite")
    if arguments.file is not None:
        return read_tensor(arguments.file, arguments)
    reading = argparse.ArgumentParser()
    add_reading_options(reading)
    if any(getattr(arguments, name) != unset for name, unset in vars(reading.parse_args([])).items()):
        raise InputError("the options for reading a file do not apply to --example")
    return example(arguments.example)


def print_table(table: Table, format: str) -> None:
    """Print as ``text``, ``csv`` or ``latex``."""
    print({"text": table.text, "csv": table.csv, "latex": table.latex}[format]())


def print_json(document: Any) -> None:
    """Print on one line, in ASCII, so that any terminal and any line-by-line reader takes it."""
    print(json.dumps(document))
