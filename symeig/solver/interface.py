"""`solve`: its arguments, its time limit, and the exact values."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from numbers import Real
from typing import Any

from symeig.errors import InputError, LimitError, quoted
from symeig.results.spectrum import Spectrum
from symeig.solver.enclosures.solution import Solution
from symeig.solver.homotopy.search import Observer
from symeig.solver.routes import METHODS, partial_spectrum, solvable, spectrum_by
from symeig.tensors.symmetric import SymmetricTensor
from symeig.tensors.tensor import Tensor


def solve(
    tensor: Any,
    *,
    method: str = "auto",
    exact: bool = False,
    timeout: float | None = None,
    alpha: Any = None,
    beta: Any = None,
    progress: Callable[[int, int], None] | None = None,
) -> Spectrum:
    """All real eigenpairs of a `Tensor`, a `SymmetricTensor` or an m x n x m x n array.

    >>> import symeig
    >>> spectrum = symeig.solve(symeig.example("example-4.1"))
    >>> spectrum.guarantee, len(spectrum), len(spectrum.pairs)
    ('proved', 6, 8)
    >>> spectrum.greatest.value.to_sympy()
    16*sqrt(2)/3 + 23/3

    :param method: ``"homotopy"`` for regular tensors of any shape; ``"resultant"`` for any rational
        tensor with a side of 3 or less; ``"groebner"`` and ``"lifted"``, which solve the lifted
        system; or ``"auto"``, which takes the fastest that will do.
    :param exact: Compute the minimal polynomials now, within the time limit, rather than on first use.
    :param timeout: Seconds after which the result is ``incomplete``, with what is proved so far.
    :param alpha: With `beta`, the parameters of the lift, for the two methods that use it.
    :param progress: Called with the number of solutions found and the number expected.
    """
    job = _Job(solvable(tensor), method, exact, alpha, beta)
    if method not in METHODS:
        raise InputError(f"the method must be one of {', '.join(METHODS)}, not {quoted(method)}")
    if timeout is None:
        return job.run(progress and (lambda done, total, _: progress(done, total)))
    if isinstance(timeout, bool) or not isinstance(timeout, Real) or not 0 < float(timeout) < math.inf:
        raise InputError(f"the timeout must be a positive number of seconds, not {quoted(timeout)}")
    return _within(job, float(timeout), progress)


@dataclass(frozen=True)
class _Job:
    tensor: Tensor | SymmetricTensor
    method: str
    exact: bool
    alpha: Any
    beta: Any

    def run(self, observer: Observer | None, inexact: Callable[[Spectrum], None] | None = None) -> Spectrum:
        spectrum = spectrum_by(self.method, self.tensor, observer, self.alpha, self.beta)
        if self.exact and not spectrum.undecided:
            if inexact:
                inexact(spectrum)
            try:
                for eigenvalue in spectrum:
                    _ = eigenvalue.value.minimal_polynomial
            except LimitError as error:
                raise LimitError(f"{error}; without the exact values the spectrum is within reach") from None
        return spectrum

    def __call__(self, send: Callable[[Any], None]) -> Spectrum:
        """Run in a child process, which reports what would be lost if it were stopped."""
        return self.run(lambda done, total, new: send((done, total, [s for s in new if s.is_real])), send)


def _within(job: _Job, seconds: float, progress: Callable[[int, int], None] | None) -> Spectrum:
    from symeig.processes.supervisor import OutOfTime, supervise

    real: list[Solution] = []
    whole: list[Spectrum] = []

    def receive(message: Any) -> None:
        if isinstance(message, Spectrum):
            whole.append(message)
            return
        real.extend(message[2])
        if progress:
            progress(*message[:2])

    try:
        return supervise(job, seconds, receive)
    except OutOfTime as stop:
        if whole:
            return replace(
                whole[0], undecided=(f"{stop} before the exact values; the list itself is proved",)
            )
        return partial_spectrum(job.tensor, job.method, real, str(stop))
