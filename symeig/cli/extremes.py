"""``symeig extremes``: the least and the greatest eigenvalue, between proved bounds."""

from __future__ import annotations

import argparse
import json
from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, Any

from symeig.cli import options, status
from symeig.cli.outputs import check_outputs
from symeig.errors import IncompleteError
from symeig.limits import DEFAULT_DIGITS

if TYPE_CHECKING:
    from symeig.solver.extremes import Extremes

Listing = tuple[str, bool]  # the text, and whether it says "proved"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--end", choices=["least", "greatest"], help="find only this one (default: both)")
    add("--certificate", metavar="OUT", help="write a proof of the bounds that symeig verify checks")
    add("--timeout", metavar="S", help="seconds after which the bounds so far are given, as incomplete")
    options.add_format(parser)
    options.add_digits(parser)
    options.add_source(parser)


def run(arguments: argparse.Namespace) -> int:
    from symeig.arithmetic.scalars import positive
    from symeig.processes.supervisor import OutOfTime, supervise

    seconds = None if arguments.timeout is None else float(positive(arguments.timeout, "the timeout"))
    check_outputs([arguments.file], {"--certificate": arguments.certificate})
    job = partial(_work, options.chosen_tensor(arguments), arguments)
    drafts: list[Listing] = []
    try:
        if seconds is None:
            job(drafts.append)
        else:
            supervise(job, seconds, drafts.append)
    except OutOfTime as stop:
        unwritten = f" before {arguments.certificate} was written" if arguments.certificate else ""
        raise IncompleteError(f"{stop}{unwritten}") from None
    finally:
        if drafts:
            print(drafts[-1][0])
    return status.ANSWERED if drafts[-1][1] else status.INCOMPLETE


def _work(tensor: Any, arguments: argparse.Namespace, send: Callable[[Listing], None]) -> None:
    """Send the listing, and before it, under a time limit, each better draft."""
    from symeig.solver.extremes import watched_extremes

    def draft(found: Extremes) -> None:
        send(_listing(found, min(arguments.digits, DEFAULT_DIGITS), arguments.format))

    found = watched_extremes(tensor, arguments.end, arguments.digits, arguments.timeout and draft)
    send(_listing(found, arguments.digits, arguments.format))
    if arguments.certificate is not None:
        from symeig.certificates.writer import MAX_CLAIMED_DIGITS, certify

        certify(found, min(arguments.digits, MAX_CLAIMED_DIGITS)).save(arguments.certificate)


def _listing(found: Extremes, digits: int, format: str) -> Listing:
    document = found.document(digits)
    proved = document["guarantee"] == "proved"
    if format == "json":
        return json.dumps(document), proved
    if format != "text":
        return getattr(found.table(digits, vectors=True), format)(), proved
    lines = [
        f"{end}: {name} = ({', '.join(document[end][name])})"
        for end in ("least", "greatest")
        for name in "xy"
        if name in document.get(end, ())
    ]
    return "\n".join([found.table(digits).text(), "", *lines]), proved
