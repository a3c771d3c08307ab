"""``symeig lift``: the lifted tensor with its B, or its polynomial system."""

from __future__ import annotations

import argparse
import json
import os
from typing import TYPE_CHECKING

from symeig.cli import options, status
from symeig.errors import InputError

if TYPE_CHECKING:
    from symeig.tensors.lifting import Lift

VERSION = 1  # of the system's JSON document


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_source(parser)
    options.add_weights(parser)
    instead = parser.add_mutually_exclusive_group()
    instead.add_argument("--unsymmetrized", action="store_true", help="the tensor (2.1), in place of (2.3)")
    instead.add_argument(
        "--system", action="store_true", help="the polynomial system, in place of the tensor"
    )
    parser.add_argument("-o", "--output", metavar="OUT", help="write to this file, not to standard output")
    options.add_format(parser, table=False)


def run(arguments: argparse.Namespace) -> int:
    from symeig.formats.output import write_atomically
    from symeig.formats.tensor_file import to_document
    from symeig.tensors.lifting import lift

    to_file = arguments.output not in (None, "-")
    if to_file and arguments.file and os.path.realpath(arguments.file) == os.path.realpath(arguments.output):
        raise InputError(f"--output would overwrite {arguments.file}, the tensor to be lifted")
    lifted = lift(options.chosen_tensor(arguments), alpha=arguments.alpha, beta=arguments.beta)
    if arguments.system:
        text = _system(lifted, arguments.format)
    else:
        # A tensor file is JSON in either format; as text it is laid out for reading.
        tensor = lifted.general if arguments.unsymmetrized else lifted.symmetric
        text = json.dumps(to_document(tensor), indent=1 if arguments.format == "text" else None)
    if to_file:
        write_atomically(arguments.output, text + "\n")
    else:
        print(text)
    return status.ANSWERED


def _system(lifted: Lift, format: str) -> str:
    polynomials = list(map(str, lifted.system()))
    if format == "text":
        return "\n".join(f"{polynomial} = 0" for polynomial in polynomials)
    mu, w = lifted.unknowns
    weights = {"alpha": str(lifted.alpha), "beta": str(lifted.beta)}
    unknowns = list(map(str, (*w, mu)))
    return json.dumps({"version": VERSION, **weights, "unknowns": unknowns, "polynomials": polynomials})
