"""``symeig audit``: whether published values are right to their digits, and complete."""

from __future__ import annotations

import argparse
from collections.abc import Sequence
from typing import Any

from symeig.cli import options, status
from symeig.errors import InputError

_PASSED_ON = ("partial", "timeout", "mode", "kind")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_source(parser)
    parser.add_argument(
        "--values",
        nargs="+",
        action="extend",
        default=[],
        metavar="V",
        help="the values, as they are printed",
    )
    parser.add_argument(
        "--list", metavar="LIST", help="a text file with a value on each line, and after it x and y if known"
    )
    parser.add_argument("--partial", action="store_true", help="the list does not claim to be complete")
    parser.add_argument("--timeout", type=float, metavar="S", help="stop solving after S seconds")
    parser.add_argument("--mode", type=int, metavar="K", help="as for solve")
    parser.add_argument("--kind", type=str.upper, choices=("Z", "H"), help="as for solve")
    options.add_digits(parser)
    options.add_format(parser)


def run(arguments: argparse.Namespace) -> int:
    if not arguments.values and arguments.list is None:
        raise InputError("give the published values, with --values V... or --list LIST")
    if arguments.file == arguments.list == "-":
        raise InputError("only one of the tensor and the list can come from standard input")
    from symeig.audits.auditor import audit, vector_sizes

    tensor = options.chosen_tensor(arguments)
    # A list pasted from a paper keeps its commas.
    values: list[Any] = [word.rstrip(",;") for word in arguments.values if word not in (",", ";")]
    if arguments.list is not None:
        values += _listed(arguments.list, vector_sizes(tensor, arguments.kind))
    result = audit(tensor, values, **{name: getattr(arguments, name) for name in _PASSED_ON})
    if arguments.format == "json":
        options.print_json(result.document(arguments.digits))
    else:
        options.print_table(result.table(arguments.digits), arguments.format)
    return {"refuted": status.REFUTED, "incomplete": status.INCOMPLETE}.get(result.verdict, status.ANSWERED)


def _listed(path: str, sizes: Sequence[int]) -> list[Any]:
    from symeig.audits.published import read_list
    from symeig.formats.source import open_source

    try:
        with open_source(path) as source:
            return read_list(source.text(), sizes)
    except InputError as error:
        raise type(error)(f"{path}: {error}") from None
