"""``symeig perturb``: the perturbation bounds beside the true value."""

from __future__ import annotations

import argparse
import os
from typing import TYPE_CHECKING

from symeig.cli import options, status
from symeig.cli.outputs import check_outputs
from symeig.cli.reading import add_reading_options, read_tensor, reading_options
from symeig.errors import InputError, quoted
from symeig.formats.hints import EXAMPLE, Typed

if TYPE_CHECKING:
    from symeig.tensors.symmetric import SymmetricTensor
    from symeig.tensors.tensor import Tensor


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "tensor", nargs="?", metavar="A", help="a file, - for standard input, or example:NAME"
    )
    parser.add_argument("perturbation", nargs="?", metavar="E", help="likewise, such as example:random-3x3")
    parser.add_argument(
        "--text", action="append", default=[], help="a typed tensor, for the next of A and E that has no file"
    )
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
    parser.add_argument("--plot", metavar="OUT", help="draw the band in a .png, .pdf or .svg file")
    options.add_weights(parser)
    options.add_digits(parser, default=11)
    options.add_format(parser)
    add_reading_options(parser)


def run(arguments: argparse.Namespace) -> int:
    if arguments.tensor == arguments.perturbation == "-":
        raise InputError("only one of A and E can come from standard input")
    from symeig.perturbation.inequalities import perturb
    from symeig.report.plots import save_picture

    check_outputs([arguments.tensor, arguments.perturbation], {"--plot": arguments.plot})
    tensor, perturbation = _tensors(arguments)
    result = perturb(
        tensor,
        perturbation,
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
    if arguments.plot is not None:
        save_picture(result, arguments.plot)
    if not result.holds:
        return status.REFUTED
    return status.ANSWERED if result.guarantee == "proved" else status.INCOMPLETE


def _tensors(arguments: argparse.Namespace) -> list[Tensor | SymmetricTensor]:
    """A and E. A parameter given by ``--set`` may be in either."""
    values = reading_options(arguments).values or {}
    unset = argparse.Namespace(**vars(arguments) | {"set": []})
    files = [path for path in (arguments.tensor, arguments.perturbation) if path is not None]
    if len(sources := [*files, *map(Typed, arguments.text)]) != 2:
        raise InputError(f"two tensors are needed, A and E, each a file or a --text, not {len(sources)}")
    tensors = [_tensor(source, unset) for source in sources]
    names = [set(map(str, tensor.free_symbols)) for tensor in tensors]
    if unknown := sorted(values.keys() - names[0] - names[1]):
        raise InputError(f"neither A nor E has a parameter {quoted(unknown[0])}")
    return [
        tensor.subs({name: values[name] for name in own & values.keys()})
        for tensor, own in zip(tensors, names)
    ]


def _tensor(source: str | Typed, arguments: argparse.Namespace) -> Tensor | SymmetricTensor:
    from symeig.tensors.examples import example

    if isinstance(source, str) and source.startswith(EXAMPLE) and not os.path.exists(source):
        return example(source.removeprefix(EXAMPLE))
    return read_tensor(source, arguments)
