"""``symeig region``: the values of a parameter for which the form is positive."""

from __future__ import annotations

import argparse
import json
from functools import partial
from typing import TYPE_CHECKING, Any

from symeig.cli import options, status
from symeig.cli.outputs import check_outputs
from symeig.errors import SymeigError
from symeig.limits import DEFAULT_DIGITS

if TYPE_CHECKING:
    from symeig.regions.result import Region


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_source(parser)
    options.add_format(parser)
    options.add_digits(parser)
    parser.set_defaults(digits=None)
    parser.add_argument("--exact", action="store_true", help="add the minimal polynomial of each end")
    parser.add_argument("--timeout", metavar="S", help="give up after S seconds")
    parser.add_argument("--plot", metavar="OUT", help="draw the least value in a .png, .pdf or .svg file")


def run(arguments: argparse.Namespace) -> int:
    from symeig.processes.pool import guarded

    check_outputs([arguments.file], {"--plot": arguments.plot})
    job = partial(_answer, format=arguments.format, digits=arguments.digits, exact=arguments.exact)
    limited = job if arguments.timeout is None else guarded(job, arguments.timeout)
    outcome = limited(options.chosen_tensor(arguments))
    if isinstance(outcome, SymeigError):
        raise outcome
    found, text = outcome
    try:
        print(text, flush=True)
    finally:  # a reader that stops early must not cost the picture
        if arguments.plot is not None:
            from symeig.report.plots import save_picture

            save_picture(found, arguments.plot)
    if found.guarantee == "proved":
        return status.ANSWERED
    status.tell("incomplete: the bounds on an end did not meet; the true end lies between them")
    return status.INCOMPLETE


def _answer(tensor: Any, format: str, digits: int | None, exact: bool) -> tuple[Region, str]:
    """With the text, since the vectors are found only for it, and belong inside the time limit."""
    from symeig.regions.interface import region
    from symeig.report.regions import listing

    found = region(tensor, digits=digits or DEFAULT_DIGITS)
    if format == "json":
        return found, json.dumps(found.document(exact=exact))
    return found, listing(found, format, digits, exact)
