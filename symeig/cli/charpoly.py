"""``symeig charpoly``: the characteristic polynomial, factored, and its real roots."""

from __future__ import annotations

import argparse

from symeig.cli import options, status
from symeig.table import Table

_MEANINGS = {True: "M-eigenvalue", False: "complex vectors only", None: "undecided"}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_source(parser)
    parser.add_argument(
        "--no-roots", action="store_true", help="the polynomial alone, without its real roots"
    )
    options.add_digits(parser)
    options.add_format(parser, table=False)


def run(arguments: argparse.Namespace) -> int:
    from symeig.solver.charpoly import charpoly, root_digits, to_document

    polynomial = charpoly(options.chosen_tensor(arguments))
    if arguments.format == "text":
        print(polynomial, flush=True)  # the roots may take longer
    wanted = not (arguments.no_roots or polynomial.tensor.free_symbols)
    roots = list(zip(root_digits(polynomial, arguments.digits), polynomial.real_roots)) if wanted else []
    if arguments.format == "json":
        listed = [{**root._asdict(), "value": text} for text, root in roots]
        options.print_json({**to_document(polynomial), "real_roots": listed if wanted else None})
    elif wanted:
        rows = [[text, str(root.multiplicity), _MEANINGS[root.is_eigenvalue]] for text, root in roots]
        print("\n" + Table(["real root", "multiplicity", "is"], rows).text())
    if any(root.is_eigenvalue is None for _, root in roots):
        status.tell("incomplete: the solver left some real roots undecided; symeig solve gives the reason")
        return status.INCOMPLETE
    return status.ANSWERED
