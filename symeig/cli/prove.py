"""``symeig prove``: the paper's statements, or variants of them, checked symbolically."""

from __future__ import annotations

import argparse
import re

from symeig.cli import options, status
from symeig.errors import InputError, quoted

_HINT = (
    "For the steps, name a statement: symeig prove part-2, or symeig prove theorem-2.3.\n"
    "For a proof of Theorem 2.3 at all shapes that Coq checks: symeig prove theorem-2.3 --format coq."
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "statements",
        nargs="*",
        metavar="STATEMENT",
        help="such as theorem-2.3, part-2 or corollary, to see its steps (default: the verdicts on all)",
    )
    parser.add_argument("--shape", default="2x3", metavar="MxN", help="of the symbolic tensor (default: 2x3)")
    parser.add_argument("--expand", action="store_true", help="write every identity out in the entries")
    parser.add_argument("--summary", action="store_true", help="print only the table of verdicts")
    parser.add_argument(
        "--format",
        choices=["text", "json", "csv", "latex", "coq"],
        default="text",
        help="of the result; coq is a proof of Theorem 2.3 for all shapes, for Coq (default: text)",
    )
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
    variant = {
        name: getattr(arguments, name) for name in ("factor", "scales", "weights", "divisor", "without")
    }
    variant["terms"] = None if arguments.terms is None else arguments.terms.replace(",", " ").split()
    if arguments.format == "coq":
        from symeig.proofs.coq import coq_file
        from symeig.proofs.variant import read_variant

        print(coq_file(arguments.statements, read_variant(**variant)))
        return status.ANSWERED
    from symeig.proofs.prover import prove

    size = int(shape[1]), int(shape[2])
    proofs = prove(*arguments.statements, shape=size, expand=arguments.expand, **variant)
    if arguments.format == "json":
        options.print_json(proofs.document())
    elif arguments.summary or arguments.format == "csv":
        options.print_table(proofs.table(), arguments.format)
    elif arguments.format == "latex":
        print(proofs.latex())
    else:
        in_full = arguments.statements or arguments.expand
        shown = [proof for proof in proofs if in_full or proof.verdict in ("refuted", "undecided")]
        print(proofs, *shown, *([] if in_full else [_HINT]), sep="\n\n")
    return {"refuted": status.REFUTED, "undecided": status.INCOMPLETE}.get(proofs.verdict, status.ANSWERED)
