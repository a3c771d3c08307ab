"""Chooses the command, imports that one alone, and turns errors into exit codes."""

import argparse
import re
import sys
from collections.abc import Sequence
from importlib import import_module

from symeig import __version__
from symeig.cli import status
from symeig.errors import IncompleteError, InputError

COMMANDS = {
    "solve": "all real eigenpairs of a tensor, with proof",
    "extremes": "the least and greatest M-eigenvalue, between proved bounds, at any size",
    "charpoly": "the characteristic polynomial, factored",
    "system": "the exact polynomial system, for msolve, Singular or PHCpack",
    "lift": "the symmetric lifted tensor, or its polynomial system",
    "prove": "the paper's statements, checked symbolically",
    "perturb": "the perturbation bounds beside the true value",
    "audit": "whether published values are right and complete",
    "verify": "check a saved certificate",
    "ellipticity": "whether a stiffness is strongly elliptic",
    "region": "the values of a parameter for which the form is positive",
}
_NEGATIVE = re.compile(r"-(\.?\d|\(|sqrt\()")
_EXIT_CODES = "exit codes: 0 answered, 1 refuted, 2 bad input or usage, 3 incomplete, 130 interrupted"


def dispatch(argv: Sequence[str]) -> int:
    try:
        if sys.stdout is None:
            raise InputError("standard output is closed")
        try:
            return _run(argv)
        finally:
            sys.stdout.flush()
    except KeyboardInterrupt:
        return status.INTERRUPTED
    except BrokenPipeError:
        return status.CLOSED_PIPE
    except InputError as error:
        status.tell(f"error: {error}")
        return status.BAD_INPUT
    except OSError as error:
        status.tell(f"error: {error.filename or 'input or output failed'}: {error.strerror or error}")
        return status.BAD_INPUT
    except (IncompleteError, MemoryError) as error:
        status.tell(f"incomplete: {str(error) or 'out of memory'}")
        return status.INCOMPLETE
    except Exception:
        import traceback

        status.tell(f"this is a fault in symeig {__version__}; please report it\n{traceback.format_exc()}")
        return status.FAULT


def _run(argv: Sequence[str]) -> int:
    name, *rest = argv or [""]
    try:
        if name not in COMMANDS:
            overview = _overview()
            overview.parse_args(argv[:1])
            overview.error("the command must come first")
        command = import_module(f"symeig.cli.{name}")
        parser = argparse.ArgumentParser(
            f"symeig {name}", description=COMMANDS[name], epilog=_EXIT_CODES, allow_abbrev=False
        )
        command.add_arguments(parser)
        arguments = _parsed(parser, rest)
    except SystemExit as stop:
        return status.BAD_INPUT if stop.code else status.ANSWERED
    return command.run(arguments)


def _parsed(parser: argparse.ArgumentParser, words: Sequence[str]) -> argparse.Namespace:
    """argparse takes -1/2, -1e-3 and the text -x1^4 for flags, unless they come behind a space."""
    shielded = {
        f" {word}": word
        for before, word in zip(["", *words], words)
        if _NEGATIVE.match(word) or (before == "--text" and re.match("-[^-]", word))
    }
    arguments = parser.parse_intermixed_args([f" {w}" if f" {w}" in shielded else w for w in words])

    def restored(value: object) -> object:
        if isinstance(value, list):
            return list(map(restored, value))
        return shielded.get(value, value) if isinstance(value, str) else value

    return argparse.Namespace(**{name: restored(value) for name, value in vars(arguments).items()})


def _overview() -> argparse.ArgumentParser:
    listing = "\n".join(f"  {name:<13}{summary}" for name, summary in COMMANDS.items())
    parser = argparse.ArgumentParser(
        "symeig",
        usage="symeig COMMAND [options]",
        description=f"All real M-eigenpairs of a tensor, with proof.\n\ncommands:\n{listing}",
        epilog=f"try: symeig solve --example dolomite\n     symeig COMMAND --help\n\n{_EXIT_CODES}",
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    parser.add_argument("command", metavar="COMMAND", choices=COMMANDS, help=argparse.SUPPRESS)
    parser.add_argument(
        "--version", action=_Version, nargs=0, help="show the version, and which kernel is in use"
    )
    return parser


class _Version(argparse.Action):
    def __call__(self, parser: argparse.ArgumentParser, *given: object, **more: object) -> None:
        from symeig.solver.kernel import description

        print(f"symeig {__version__}\n{description()}")
        parser.exit()
