"""``symeig ellipticity``: the verdict on each of some stiffnesses."""

from __future__ import annotations

import argparse
import sys
from collections import deque
from collections.abc import Iterator, Sequence
from contextlib import nullcontext
from functools import partial
from typing import Any

from symeig.cli import options, status
from symeig.cli.progress import Progress
from symeig.cli.reading import add_reading_options, reading_options
from symeig.errors import IncompleteError, InputError, SymeigError
from symeig.formats.hints import Options


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("files", nargs="+", metavar="FILE", help="a stiffness, or a stack of them; - is standard input")
    add("--uncertainty", metavar="D", help="whether the verdict holds for every matrix within +-D per entry")
    add("--timeout", metavar="S", help="seconds allowed for each tensor")
    add("--scheduler", metavar="ADDRESS", help="run on this Dask cluster, not on the cores here")
    options.add_format(parser)
    options.add_digits(parser)
    add_reading_options(parser)


def run(arguments: argparse.Namespace) -> int:
    from symeig.elasticity.uncertainty import check_uncertainty
    from symeig.processes.cluster import connect
    from symeig.processes.pool import guarded, run_in_order
    from symeig.report.verdicts import Listing, judged

    distance = None if arguments.uncertainty is None else check_uncertainty(arguments.uncertainty)
    job = guarded(partial(judged, uncertainty=distance, digits=arguments.digits), arguments.timeout)
    inputs = _Inputs(arguments.files, reading_options(arguments, elastic=True))
    listing = Listing(arguments.format, arguments.files, arguments.digits, uncertain=distance is not None)
    cluster = nullcontext((None, 0)) if arguments.scheduler is None else connect(arguments.scheduler)
    codes = set()
    with cluster as (executor, cores), Progress("tensors") as progress:
        for done, outcome in enumerate(run_in_order(job, inputs, executor, cores), 1):
            source, notes = inputs.waiting.popleft()
            progress.clear()
            for note in notes if inputs.total == 1 else filter(None, ["; ".join(notes)]):
                status.tell(f"{source}: {note}")
            if isinstance(outcome, SymeigError):
                codes.add(_report(source, outcome))
            if inputs.total > 1 or not isinstance(outcome, InputError):
                sys.stdout.write(listing.add(source, notes, outcome, alone=inputs.total == 1))
                sys.stdout.flush()
            progress(done, inputs.total)
    sys.stdout.write(listing.end())
    return min(codes, default=status.ANSWERED)


def _report(source: str, error: SymeigError) -> int:
    kind = "incomplete" if isinstance(error, IncompleteError) else "error"
    status.tell(f"{kind}: {'standard input' if source == '-' else source}: {error}")
    if isinstance(error, InputError):
        return status.BAD_INPUT
    return status.INCOMPLETE if isinstance(error, IncompleteError) else status.FAULT


class _Inputs:
    """The tensors in the files, read as they are needed. What cannot be read gives its error."""

    def __init__(self, paths: Sequence[str], reading: Options):
        self._paths, self._reading = paths, reading
        self.total = len(paths)  # grows as stacks are found
        self.waiting: deque[tuple[str, Sequence[str]]] = deque()  # the source and notes of each item given

    def __iter__(self) -> Iterator[Any]:
        from symeig.formats.loading import File

        for path in self._paths:
            file = self._tried(File, path, self._reading, several=True)
            if isinstance(file, InputError):
                self.waiting.append((path, ()))
                yield file
                continue
            self.total += len(file) - 1
            for item in range(len(file)):
                tensor = self._tried(file.tensor, item)
                self.waiting.append((file.name(item), getattr(tensor, "notes", ())))
                yield tensor

    @staticmethod
    def _tried(function: Any, *arguments: Any, **keywords: Any) -> Any:
        try:
            return function(*arguments, **keywords)
        except InputError as error:
            return error
