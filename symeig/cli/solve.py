"""``symeig solve``: all real eigenpairs of a tensor."""

from __future__ import annotations

import argparse
import math
import time
from functools import partial
from typing import TYPE_CHECKING, Any

from symeig.cli import options, status
from symeig.cli.outputs import check_outputs
from symeig.cli.progress import Progress
from symeig.errors import InputError, quoted
from symeig.limits import DEFAULT_DIGITS

if TYPE_CHECKING:
    from symeig.results.document import Detail
    from symeig.results.spectrum import Spectrum

METHODS = ("auto", "homotopy", "resultant", "groebner", "lifted")
KINDS = ("Z", "H")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_source(parser)
    options.add_format(parser)
    options.add_digits(parser)
    parser.set_defaults(digits=None)
    parser.add_argument("--mode", type=int, metavar="K", help="without symmetry: the free index (default: 1)")
    parser.add_argument(
        "--kind", type=str.upper, choices=KINDS, help="Z- or H-eigenpairs, in place of the file's B"
    )
    parser.add_argument("--complex", action="store_true", help="add the nonreal solutions")
    parser.add_argument("--exact", action="store_true", help="add minimal polynomials and closed forms")
    parser.add_argument("--exact-vectors", action="store_true", help="add the vectors in their number fields")
    parser.add_argument("--method", choices=METHODS, default="auto", help="the route (default: auto)")
    options.add_weights(parser)
    parser.add_argument("--timeout", type=_seconds, metavar="S", help="after S seconds, print what is proved")
    parser.add_argument("--certificate", metavar="OUT", help="write the proof, for symeig verify")
    parser.add_argument("--plot", metavar="OUT", help="draw the result in a .png, .pdf or .svg file")


def _seconds(text: str) -> float:
    try:
        seconds = float(text)
    except ValueError:
        seconds = math.nan
    if not 0 < seconds < math.inf:
        raise argparse.ArgumentTypeError(f"{quoted(text)} is not a positive number of seconds")
    return seconds


def run(arguments: argparse.Namespace) -> int:
    from symeig.cli.deadline import Deadline
    from symeig.solver.interface import solve
    from symeig.tensors.tensor import Tensor

    check_outputs([arguments.file], {"--certificate": arguments.certificate, "--plot": arguments.plot})
    detail = _detail(arguments)
    tensor = options.chosen_tensor(arguments)
    if detail.weights and (arguments.kind or not isinstance(tensor, Tensor)):
        raise InputError(
            "--alpha and --beta belong to the lift, and a Z-, H- or B-eigenvalue problem has none"
        )
    started = time.monotonic()
    with Progress("solving") as progress:
        spectrum = solve(
            tensor,
            mode=arguments.mode,
            kind=arguments.kind,
            complex=arguments.complex,
            method=arguments.method,
            exact=detail.exact,
            timeout=arguments.timeout,
            alpha=arguments.alpha,
            beta=arguments.beta,
            progress=progress,
        )
    deadline = Deadline(arguments.timeout, started)
    text, undecided = deadline.listing(spectrum, detail, arguments.format)
    try:
        print(text, flush=True)
    finally:  # a reader that stops early, such as head, must not cost the files
        for reason in undecided:
            status.tell(f"incomplete: {reason}")
        if arguments.certificate is not None:
            deadline.write(partial(_save_certificate, detail.digits), spectrum, arguments.certificate)
        if arguments.plot is not None:
            deadline.write(_save_plot, spectrum, arguments.plot)
    return status.INCOMPLETE if undecided else status.ANSWERED


def _detail(arguments: argparse.Namespace) -> Detail:
    from symeig.results.document import READABLE_DIGITS, Detail

    if arguments.exact_vectors and arguments.format not in ("text", "json"):
        raise InputError("--exact-vectors does not fit in a table: use --format text or json")
    for_reading = arguments.format in ("text", "latex")
    return Detail(
        digits=arguments.digits or DEFAULT_DIGITS,
        vector_digits=arguments.digits or (READABLE_DIGITS if for_reading else DEFAULT_DIGITS),
        exact=arguments.exact or arguments.exact_vectors,
        exact_vectors=arguments.exact_vectors,
        weights=_weights(arguments),
    )


def _weights(arguments: argparse.Namespace) -> tuple[Any, Any] | None:
    if arguments.alpha is None and arguments.beta is None:
        return None
    from symeig.tensors.lifting import read_weight

    alpha, beta = read_weight(arguments.alpha, "--alpha"), read_weight(arguments.beta, "--beta")
    if (alpha.free_symbols or beta.free_symbols) and arguments.method != "groebner":
        raise InputError("--alpha and --beta must be positive numbers; symbols need --method groebner")
    return alpha, beta


def _save_certificate(digits: int, spectrum: Spectrum, path: str) -> None:
    from symeig.certificates.writer import MAX_CLAIMED_DIGITS, certify

    certify(spectrum, min(digits, MAX_CLAIMED_DIGITS)).save(path)


def _save_plot(spectrum: Spectrum, path: str) -> None:
    from symeig.report.plots import save_picture

    save_picture(spectrum, path)
