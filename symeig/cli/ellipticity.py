"""``symeig ellipticity``: the verdict on each of some stiffnesses."""

from __future__ import annotations

import argparse
import os
import re
import sys
from collections import deque
from collections.abc import Iterator, Sequence
from contextlib import nullcontext
from functools import partial
from typing import TYPE_CHECKING, Any, NamedTuple

from symeig.cli import options, status
from symeig.cli.outputs import check_outputs
from symeig.cli.progress import Progress
from symeig.cli.reading import reading_options, tell_notes
from symeig.errors import IncompleteError, InputError, SymeigError
from symeig.formats.hints import Options, Typed
from symeig.table import printable

if TYPE_CHECKING:
    from symeig.report.verdicts import Request

WIDEST_SOURCE = 60  # a longer one pushes its own row aside, and no other


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    options.add_source(parser, several=True)
    add("--uncertainty", metavar="D", help="whether the verdict holds within +-D per entry, as in 0.5 or 5%%")
    add("--density", metavar="RHO", help="for wave speeds; with its unit, as in 8960kg/m^3 or 8.96g/cm^3")
    add("--certificate", metavar="OUT", help="write the proof, for symeig verify; a folder for several")
    add("--plot", metavar="OUT", help="draw one tensor's directions, or the minimum along several steps")
    add("--timeout", metavar="S", help="seconds allowed for each tensor")
    add("--scheduler", metavar="ADDRESS", help="run on this Dask cluster, not on the cores here")
    options.add_format(parser)
    options.add_digits(parser)


def run(arguments: argparse.Namespace) -> int:
    from symeig.processes.cluster import connect
    from symeig.processes.pool import guarded, run_in_order
    from symeig.report.steps import Path, Step
    from symeig.report.verdicts import Listing, judged

    sources = options.chosen_sources(arguments)
    outputs = {"--certificate": arguments.certificate, "--plot": arguments.plot}
    check_outputs(sources, outputs, folder="--certificate")
    request = _request(arguments)
    inputs = _Inputs(sources, reading_options(arguments, elastic=True))
    request = request._replace(alone=inputs.total == 1)
    job = guarded(partial(judged, request=request), arguments.timeout)
    listing, path = Listing(arguments.format, request, inputs.width()), Path(keep=request.picture)
    cluster = nullcontext((None, 0)) if arguments.scheduler is None else connect(arguments.scheduler)
    codes, drawn = set(), None
    with cluster as (executor, cores), Progress("tensors") as progress:
        if request.certificate and not request.alone:
            os.makedirs(arguments.certificate, exist_ok=True)
        for done, outcome in enumerate(run_in_order(job, inputs, executor, cores), 1):
            source, name, notes = inputs.waiting.popleft()
            notes = [*notes, *getattr(outcome, "notes", ())]
            progress.clear()
            tell_notes(source, notes, together=not request.alone)
            failed = isinstance(outcome, SymeigError)
            if failed:
                codes.add(_report(source, outcome))
            elif request.certificate:
                codes |= _save(
                    outcome.certificate, _certificate_path(arguments.certificate, done, source), source
                )
            if not (request.alone and isinstance(outcome, InputError)):
                sys.stdout.write(listing.add(source, name, notes, outcome))
                sys.stdout.flush()
            label = name or (source if len(sources) > 1 else None)
            path.add((Step() if failed else outcome.step)._replace(place=done, name=label))
            drawn = getattr(outcome, "verdict", None) if request.alone else path
            progress(done, inputs.total)
    sys.stdout.write(listing.end())
    # Several files are taken for the steps of one path only where they are drawn as one.
    if (change := path.sentence()) and (len(sources) == 1 or request.picture):
        (print if arguments.format == "text" else status.tell)(change)
    if request.picture and drawn is not None:
        from symeig.report.plots import save_picture

        save_picture(drawn, arguments.plot)
    return min(codes, default=status.ANSWERED)


def _request(arguments: argparse.Namespace) -> Request:
    from symeig.elasticity.uncertainty import check_uncertainty
    from symeig.elasticity.waves import check_density, read_density
    from symeig.report.verdicts import Request

    return Request(
        arguments.digits,
        None if arguments.uncertainty is None else check_uncertainty(arguments.uncertainty),
        None if arguments.density is None else check_density(read_density(arguments.density)),
        arguments.unit,
        certificate=arguments.certificate is not None,
        picture=arguments.plot is not None,
    )


def _report(source: str, error: SymeigError) -> int:
    kind = "incomplete" if isinstance(error, IncompleteError) else "error"
    status.tell(f"{kind}: {'standard input' if source == '-' else source}: {error}")
    if isinstance(error, InputError):
        return status.BAD_INPUT
    return status.INCOMPLETE if isinstance(error, IncompleteError) else status.FAULT


def _certificate_path(given: str, place: int, source: str) -> str:
    """In a folder, the row's number keeps the names apart, and in order."""
    stem = re.sub(r"[^A-Za-z0-9_.]+", "-", os.path.basename(source))[:80].strip("-.") or "tensor"
    return os.path.join(given, f"{place:04d}-{stem}.json") if os.path.isdir(given) else given


def _save(certificate: Any, path: str, source: str) -> set[int]:
    """The exit code of a failure, which must not cost the other rows."""
    try:
        if isinstance(certificate, SymeigError):
            raise certificate
        certificate.save(path)
    except SymeigError as error:
        return {_report(f"the certificate of {source}", error)}
    return set()


class _Item(NamedTuple):
    source: str
    name: str | None = None
    notes: Sequence[str] = ()


class _Inputs:
    """The tensors in the files, read as they are needed. What cannot be read gives its error."""

    def __init__(self, sources: Sequence[str | Typed], reading: Options):
        self._sources, self._reading = sources, reading
        self.total = len(sources)  # grows as stacks are found
        self.waiting: deque[_Item] = deque()  # one for each tensor or error given
        self._first = self._open(sources[0])

    def width(self) -> int:
        """Of the first column of text."""
        from symeig.report.verdicts import labelled

        file, labels = self._first, list(map(str, self._sources))
        if not isinstance(file, InputError):
            labels += [labelled(file.name(item), file.given_name(item)) for item in range(len(file))]
        return min(max(len(printable(label)) for label in labels), WIDEST_SOURCE)

    def __iter__(self) -> Iterator[Any]:
        for place, source in enumerate(self._sources):
            file = self._open(source) if place else self._first
            if isinstance(file, InputError):
                self.waiting.append(_Item(str(source)))
                yield file
                continue
            for item in range(len(file)):
                try:
                    tensor = file.tensor(item)
                except InputError as error:
                    tensor = error
                self.waiting.append(
                    _Item(file.name(item), file.given_name(item), getattr(tensor, "notes", ()))
                )
                yield tensor

    def _open(self, source: str | Typed) -> Any:
        from symeig.formats.loading import File

        try:
            file = File(source, self._reading, several=True)
        except InputError as error:
            return error
        self.total += len(file) - 1
        return file
