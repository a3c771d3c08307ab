"""``symeig system``: the defining equations, as input for another program."""

from __future__ import annotations

import argparse

from symeig.cli import options, status

VERSION = 1  # of the JSON document


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_source(parser)
    parser.add_argument(
        "--for",
        dest="program",
        required=True,
        type=str.lower,
        choices=["msolve", "singular", "phcpack"],
        help="the program that will read it",
    )
    parser.add_argument("-o", "--output", metavar="OUT", help="write to this file, not to standard output")
    options.add_format(parser, table=False)


def run(arguments: argparse.Namespace) -> int:
    import json

    from symeig.formats.output import write_atomically
    from symeig.solver.elimination.export import export_system

    text = export_system(options.chosen_tensor(arguments), arguments.program)
    if arguments.format == "json":
        text = json.dumps({"version": VERSION, "program": arguments.program, "input": text}) + "\n"
    if arguments.output in (None, "-"):
        print(text, end="")
    else:
        write_atomically(arguments.output, text)
    return status.ANSWERED
