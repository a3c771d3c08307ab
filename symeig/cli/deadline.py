"""Keeps what follows a solve inside ``--timeout``: many digits can take longer than the proof."""

from __future__ import annotations

import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from symeig.errors import IncompleteError
from symeig.results.document import Detail
from symeig.results.listing import listing
from symeig.results.spectrum import Spectrum

PRINTING_SECONDS = 0.7  # to print what a solve had proved, though it used all the time
MOST_SECONDS_LATE = 1.2
FIRST_BATCH = 32

Listed = tuple[str, tuple[str, ...]]  # the text, and what it leaves undecided


class Deadline:
    """What a solve left of the limit on a run begun at `started`. None is no limit, and needs no process."""

    def __init__(self, seconds: float | None, started: float):
        self._end = None
        if seconds is not None:
            limit = started + seconds
            self._end = min(max(limit, time.monotonic() + PRINTING_SECONDS), limit + MOST_SECONDS_LATE)

    def listing(self, spectrum: Spectrum, detail: Detail, format: str) -> Listed:
        """The listing as asked for, or else the fullest one that there was time for, as incomplete."""
        if self._end is None:
            return _listed(spectrum, detail, format)
        from symeig.processes.supervisor import OutOfTime, supervise

        drafts = [_listed(_shortened(spectrum, 0), _plain(detail), format)]
        job = partial(_list_after_drafts, spectrum, detail, format)
        try:
            return supervise(job, self._end - time.monotonic(), drafts.append)
        except OutOfTime:
            return drafts[-1]

    def write(self, save: Callable[[Spectrum, str], None], spectrum: Spectrum, path: str) -> None:
        if self._end is None:
            return save(spectrum, path)
        from symeig.processes.supervisor import OutOfTime, supervise

        try:
            supervise(partial(_write, save, spectrum, path), self._end - time.monotonic(), print)
        except OutOfTime:
            raise IncompleteError(f"the time limit came before {path} was written") from None


def _listed(spectrum: Spectrum, detail: Detail, format: str) -> Listed:
    return listing(spectrum, detail, format), spectrum.undecided


def _list_after_drafts(
    spectrum: Spectrum, detail: Detail, format: str, send: Callable[[Listed], None]
) -> Listed:
    """The drafts double in length, and reuse each other's enclosures, so they cost little."""
    plain, count = _plain(detail), FIRST_BATCH
    while count < len(spectrum):
        send(_listed(_shortened(spectrum, count), plain, format))
        count *= 2
    if spectrum.nonreal:
        send(_listed(_shortened(spectrum, count), plain, format))
    if plain != detail:
        reason = "the time limit came before the digits or exact forms asked for were ready"
        send(_listed(replace(spectrum, undecided=(*spectrum.undecided, reason)), plain, format))
    return _listed(spectrum, detail, format)


def _plain(detail: Detail) -> Detail:
    default = Detail()
    return Detail(
        digits=min(detail.digits, default.digits),
        vector_digits=min(detail.vector_digits, default.vector_digits),
        weights=detail.weights,
    )


def _shortened(spectrum: Spectrum, count: int) -> Spectrum:
    if spectrum.nonreal:
        reason = "the time limit came before the nonreal solutions were ready to print"
        spectrum = replace(spectrum, nonreal=(), undecided=(*spectrum.undecided, reason))
    if count >= len(spectrum):
        return spectrum
    reason = f"the time limit came when {count} of the {len(spectrum)} values found were ready to print"
    return replace(spectrum, eigenvalues=spectrum[:count], undecided=(*spectrum.undecided, reason))


def _write(save: Callable[[Spectrum, str], None], spectrum: Spectrum, path: str, send: object) -> None:
    save(spectrum, path)
