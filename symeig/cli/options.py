"""The options that commands share, and printing in the chosen format."""

from __future__ import annotations

import argparse
import json
from typing import TYPE_CHECKING, Any

from symeig.cli.reading import add_reading_options, read_tensor
from symeig.errors import InputError, quoted
from symeig.formats.hints import EXAMPLE, Typed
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


def add_source(parser: argparse.ArgumentParser, *, several: bool = False) -> None:
    """FILE, ``--text`` or ``--example``, with the options that say how to read a file.

    See `chosen_tensor`, or for a command that takes `several` files `chosen_sources`.
    """
    parser.add_argument(
        "files" if several else "file",
        nargs="*" if several else "?",
        metavar="FILE",
        help=f"the tensor{', or a stack' * several}; - is standard input, and example:NAME a built-in one",
    )
    parser.add_argument(
        "--text", help="in place of FILE: a form, constants such as 'C11=168 C12=121 C44=75', or a formula"
    )
    parser.add_argument(
        "--example",
        metavar="NAME",
        help="in place of FILE: dolomite, example-4.1, kofidis-regalia, random-MxN or random-MxN-SEED",
    )
    add_reading_options(parser)


def chosen_sources(arguments: argparse.Namespace) -> list[str | Typed]:
    """What the options of `add_source` name: paths, the typed text, or ``example:NAME``."""
    files = arguments.files if "files" in arguments else [arguments.file] * (arguments.file is not None)
    if bool(files) + (arguments.example is not None) + (arguments.text is not None) != 1:
        raise InputError("give either a FILE or --example NAME or --text TEXT, such as --example dolomite")
    if arguments.example is None:
        return files or [Typed(arguments.text)]
    reading = argparse.ArgumentParser()
    add_reading_options(reading)
    unsaid = vars(reading.parse_args([])) | {"unit": arguments.unit}  # which only labels the result
    if any(getattr(arguments, name) != unset for name, unset in unsaid.items()):
        raise InputError("the options for reading a file do not apply to --example")
    return [EXAMPLE + arguments.example]


def chosen_tensor(arguments: argparse.Namespace) -> Tensor | SymmetricTensor:
    """The tensor that the options of `add_source` name."""
    from symeig.tensors.examples import example

    (source,) = chosen_sources(arguments)
    return read_tensor(source, arguments) if arguments.example is None else example(arguments.example)


def print_table(table: Table, format: str) -> None:
    """Print as ``text``, ``csv`` or ``latex``."""
    print({"text": table.text, "csv": table.csv, "latex": table.latex}[format]())


def print_json(document: Any) -> None:
    """Print on one line, in ASCII, so that any terminal and any line-by-line reader takes it."""
    print(json.dumps(document))
