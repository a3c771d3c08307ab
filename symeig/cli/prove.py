"""``symeig prove``: the paper's statements, or variants of them, checked symbolically."""

from __future__ import annotations

import argparse
import re

from symeig.cli import options, status
from symeig.errors import InputError, quoted


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "statements",
        nargs="*",
        metavar="STATEMENT",
        help="such as part-1, part-2, part-3, corollary or all-shapes (default: all; --summary names them)",
    )
    parser.add_argument("--shape", default="2x3", metavar="MxN", help="of the symbolic tensor (default: 2x3)")
    parser.add_argument("--expand", action="store_true", help="write every identity out in the entries")
    parser.add_argument("--summary", action="store_true", help="print only the table of verdicts")
    options.add_format(parser)
    group = parser.add_argument_group("stating a variant, with formulas in alpha and beta")
    group.add_argument("--factor", metavar="C", help="in lambda = C mu (the paper: '8*alpha^2*beta^2')")
    group.add_argument(
        "--scales",
        nargs=2,
        metavar=("S", "T"),
        help="in x = S w_x, y = T w_y (the paper: '2*beta' '2*alpha')",
    )
    group.add_argument(
        "--weights",
        nargs=2,
        metavar=("P", "Q"),
        help="in B = diag(P I, Q I) (the paper: '2*beta^2' '2*alpha^2')",
    )
    group.add_argument("--terms", metavar="LIST", help="of (2.3) (the paper: 1234,1324,1243,2134,2143,3142)")
    group.add_argument("--divisor", metavar="D", help="of the sum in (2.3) (the paper: 6)")
    group.add_argument(
        "--without",
        action="append",
        default=[],
        metavar="NAME",
        help="drop a hypothesis, such as mu-nonzero, or a term of (2.3), such as term-3; may be repeated",
    )


def run(arguments: argparse.Namespace) -> int:
    shape = re.fullmatch(r"(\d{1,9})\s*[xX,\u00d7]\s*(\d{1,9})", arguments.shape.strip())
    if not shape:
        raise InputError(f"the shape must be written as MxN, such as 4x4, not {quoted(arguments.shape)}")
    from symeig.proofs.prover import prove

    proofs = prove(
        *arguments.statements,
        shape=(int(shape[1]), int(shape[2])),
        expand=arguments.expand,
        factor=arguments.factor,
        scales=arguments.scales,
        weights=arguments.weights,
        terms=None if arguments.terms is None else arguments.terms.replace(",", " ").split(),
        divisor=arguments.divisor,
        without=arguments.without,
    )
    if arguments.format == "json":
        options.print_json(proofs.document())
    elif arguments.summary or arguments.format == "csv":
        options.print_table(proofs.table(), arguments.format)
    elif arguments.format == "latex":
        print(proofs.latex())
    else:
        print(*proofs, proofs, sep="\n\n")
    return {"refuted": status.REFUTED, "undecided": status.INCOMPLETE}.get(proofs.verdict, status.ANSWERED)
