"""``symeig verify``: whether a saved certificate holds."""

from __future__ import annotations

import argparse

from symeig.cli import options, status


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "file", metavar="CERTIFICATE", help="as symeig solve --certificate writes it; - is standard input"
    )
    options.add_format(parser, table=False)


def run(arguments: argparse.Namespace) -> int:
    from symeig.certificates.files import verify

    result = verify(arguments.file)
    if arguments.format == "json":
        options.print_json(result.document())
    else:
        print(result)
    return {"verified": status.ANSWERED, "refuted": status.REFUTED, "partial": status.INCOMPLETE}[
        result.verdict
    ]
