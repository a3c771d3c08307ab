"""``symeig perturb``: the perturbation bounds beside the true value."""

from __future__ import annotations

import argparse
import os
from typing import TYPE_CHECKING

from symeig.cli import options, status
from symeig.cli.reading import add_reading_options, read_tensor
from symeig.errors import InputError

if TYPE_CHECKING:
    from symeig.symmetric import SymmetricTensor
    from symeig.tensor import Tensor

EXAMPLE = "example:"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("tensor", metavar="A", help="a file, - for standard input, or example:NAME")
    parser.add_argument("perturbation", metavar="E", help="likewise, such as example:random-3x3")
    parser.add_argument(
        "--epsilon",
        nargs="+",
        action="extend",
        metavar="EPS",
        help="one row for A + EPS E with each of these numbers (default: 1)",
    )
    parser.add_argument(
        "--end", choices=["greatest", "least"], default="greatest", help="the eigenvalue (default: greatest)"
    )
    parser.add_argument("--normalize", action="store_true", help="first scale E to Frobenius norm 1")
    options.add_weights(parser)
    options.add_digits(parser, default=11)
    options.add_format(parser)
    add_reading_options(parser)


def run(arguments: argparse.Namespace) -> int:
    if arguments.tensor == arguments.perturbation == "-":
        raise InputError("only one of A and E can come from standard input")
    from symeig.theory.perturbation import perturb

    result = perturb(
        _tensor(arguments.tensor, arguments),
        _tensor(arguments.perturbation, arguments),
        arguments.epsilon or 1,
        end=arguments.end,
        normalize=arguments.normalize,
        alpha=arguments.alpha,
        beta=arguments.beta,
    )
    if arguments.format == "json":
        options.print_json(result.document(arguments.digits))
    else:
        options.print_table(result.table(arguments.digits), arguments.format)
    if not result.holds:
        return status.REFUTED
    return status.ANSWERED if result.guarantee == "proved" else status.INCOMPLETE


def _tensor(source: str, arguments: argparse.Namespace) -> Tensor | SymmetricTensor:
    from symeig.examples import example

    if source.startswith(EXAMPLE) and not os.path.exists(source):
        return example(source.removeprefix(EXAMPLE))
    return read_tensor(source, arguments)
