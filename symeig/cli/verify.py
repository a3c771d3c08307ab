"""``symeig verify``: whether a saved certificate holds."""

from __future__ import annotations

import argparse

from symeig.cli import options, status
from symeig.errors import SymeigError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="CERTIFICATE", help="as --certificate writes it; - is standard input")
    options.add_format(parser, table=False)
    parser.add_argument("--timeout", metavar="S", help="give up after S seconds")


def run(arguments: argparse.Namespace) -> int:
    from symeig.certificates.files import Certificate, verify

    certificate = Certificate.load(arguments.file)
    if arguments.timeout is None:
        result = verify(certificate)
    else:
        from symeig.processes.pool import guarded

        result = guarded(verify, arguments.timeout)(certificate)
        if isinstance(result, SymeigError):
            raise result
    if arguments.format == "json":
        options.print_json(result.document())
    else:
        print(result)
    return {"verified": status.ANSWERED, "refuted": status.REFUTED, "partial": status.INCOMPLETE}[
        result.verdict
    ]
