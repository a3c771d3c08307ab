"""Chooses a route, and assembles the spectrum."""

from __future__ import annotations

import math
import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from numbers import Real
from typing import Any

from symeig.algebra.reach import is_quick, obstacle
from symeig.algebraic import enclosure
from symeig.assembly import assemble
from symeig.eigenpair import Eigenpair
from symeig.errors import IncompleteError, InputError, LimitError, quoted
from symeig.numeric.orbit import Complete, Orbit
from symeig.numeric.pairs import eigenpairs
from symeig.numeric.search import Observer, Search
from symeig.numeric.solution import Solution
from symeig.numeric.system import System
from symeig.spectrum import Spectrum
from symeig.symmetric import SymmetricTensor
from symeig.tensor import Tensor

METHODS = ("auto", "homotopy", "resultant", "groebner", "lifted")
_PARTIAL_SECONDS = 0.7  # for putting together what was proved when the time ran out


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
    job = _Job(_solvable(tensor), method, exact, alpha, beta)
    if method not in METHODS:
        raise InputError(f"the method must be one of {', '.join(METHODS)}, not {quoted(method)}")
    if timeout is None:
        return job.run(progress and (lambda done, total, _: progress(done, total)))
    if isinstance(timeout, bool) or not isinstance(timeout, Real) or not 0 < float(timeout) < math.inf:
        raise InputError(f"the timeout must be a positive number of seconds, not {quoted(timeout)}")
    return _within(job, float(timeout), progress)


def least_pair(tensor: Any) -> Eigenpair:
    """A pair at the least eigenvalue, proved, without comparing the other values among themselves."""
    return _extreme_pair(_solvable(tensor), 1)


def greatest_pair(tensor: Any) -> Eigenpair:
    """A pair at the greatest eigenvalue; see `least_pair`."""
    return _extreme_pair(_solvable(tensor), -1)


def _extreme_pair(tensor: Tensor | SymmetricTensor, sign: int) -> Eigenpair:
    found = _automatic(tensor, None)
    if found.undecided:
        raise IncompleteError(f"the extreme eigenvalue is not proved: {found.undecided[0]}")
    balls = [sign * enclosure(pair.value, 40) for pair in found.pairs]
    bound = min(ball.upper() for ball in balls)
    spectrum = assemble(tensor, (p for p, ball in zip(found.pairs, balls) if not ball > bound), found.method)
    return (spectrum.least if sign > 0 else spectrum.greatest).pairs[0]


def _solvable(tensor: Any) -> Tensor | SymmetricTensor:
    if not isinstance(tensor, Tensor | SymmetricTensor):
        tensor = Tensor.from_array(tensor)
    if names := sorted(map(str, tensor.free_symbols)):
        raise InputError(
            f"the tensor has the parameters {', '.join(names)}: give them values, with "
            f"--set {names[0]}=1/2 or tensor.subs({{'{names[0]}': '1/2'}}), or ask for its charpoly"
        )
    return tensor


@dataclass(frozen=True)
class _Found:
    pairs: list[Eigenpair]
    method: str
    undecided: tuple[str, ...] = ()
    solutions: list[Solution] | None = None


@dataclass(frozen=True)
class _Job:
    tensor: Tensor | SymmetricTensor
    method: str
    exact: bool
    alpha: Any
    beta: Any

    def run(self, observer: Observer | None, inexact: Callable[[Spectrum], None] | None = None) -> Spectrum:
        spectrum = self._spectrum(observer)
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

    def _spectrum(self, observer: Observer | None) -> Spectrum:
        tensor = self.tensor
        if self.method == "auto":
            found = _automatic(tensor, observer)
        elif self.method == "homotopy":
            found = _by_homotopy(Search(System.of(tensor), observer))
        elif self.method == "resultant":
            if reason := obstacle(tensor):
                raise LimitError(f"{reason}; the method homotopy solves any regular tensor")
            found = _by_resultants(System.of(tensor))
        elif not isinstance(tensor, Tensor):
            raise InputError(f"the method {self.method} is for M-eigenpairs; use auto for a symmetric tensor")
        elif self.method == "lifted":
            from symeig.numeric.lifted import recovered_solutions

            system = System.of(tensor)
            found = _counted(
                system, recovered_solutions(tensor, system, self.alpha, self.beta, observer), "lifted"
            )
        else:
            from symeig.elimination.groebner import solve_by_groebner

            return solve_by_groebner(tensor, self.alpha, self.beta)
        return assemble(
            tensor, found.pairs, found.method, undecided=found.undecided, solutions=found.solutions
        )


def _automatic(tensor: Tensor | SymmetricTensor, observer: Observer | None) -> _Found:
    system = System.of(tensor)
    if system.is_constant and tensor.is_rational:
        return _by_resultants(system)
    search = Search(system, observer)
    if search.run_briefly() if is_quick(tensor) else search.run_in_doubles():
        return _counted(system, search.solutions, "homotopy")
    reason = obstacle(tensor)
    if not reason:
        exact = _by_resultants(system)
        if exact.pairs or not exact.undecided:
            return exact
        reason = exact.undecided[0]
    found = _by_homotopy(search)
    return replace(found, undecided=(*found.undecided, reason)) if found.undecided else found


def _by_homotopy(search: Search) -> _Found:
    _ = search.run_in_doubles() or search.run_precisely()
    return _counted(search.system, search.solutions, "homotopy")


def _counted(system: System, solutions: list[Solution], method: str) -> _Found:
    """As many distinct simple solutions as a generic system has are all there are."""
    total = system.layout.count
    complete = len(solutions) == total
    orbit = Complete(system, solutions) if complete else Orbit(system)
    pairs = eigenpairs([(solution, orbit) for solution in solutions if solution.is_real])
    if complete:
        return _Found(pairs, method, solutions=solutions)
    reason = (
        f"{len(solutions)} of {total} complex solutions are proved simple; the other paths seem to end at "
        "multiple solutions or families, so values and pairs may be missing"
    )
    return _Found(pairs, method, (reason,))


def _by_resultants(system: System) -> _Found:
    from symeig.algebra.route import solve_by_resultants

    pairs, undecided = solve_by_resultants(system)
    return _Found(pairs, "resultant", tuple(undecided))


def _within(job: _Job, seconds: float, progress: Callable[[int, int], None] | None) -> Spectrum:
    from symeig.supervisor import OutOfTime, supervise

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
        return _partial(job, real, str(stop))


def _partial(job: _Job, real: list[Solution], cause: str) -> Spectrum:
    """As many of the proved real solutions as are quick to list: those whose values stand apart."""
    deadline = time.monotonic() + _PARTIAL_SECONDS
    orbit = Orbit(System.of(job.tensor))
    pairs = []
    for solution in real:
        if time.monotonic() > deadline:
            break
        solution.system = orbit.system
        solution.refine(128)
        pairs += eigenpairs([(solution, orbit)]) if not solution.value(128).contains(0) else []
    kept: list[Eigenpair] = []
    for pair in sorted(pairs, key=lambda pair: enclosure(pair.value, 64).mid()):
        if not kept or enclosure(kept[-1].value, 64) < enclosure(pair.value, 64):
            kept.append(pair)
    return assemble(job.tensor, kept, job.method, undecided=[f"{cause}, so values and pairs may be missing"])
