"""Chooses a route, and assembles the spectrum."""

from __future__ import annotations

import time
from dataclasses import dataclass, replace
from typing import Any

from symeig.arithmetic.algebraic import enclosure
from symeig.errors import IncompleteError, InputError, LimitError
from symeig.limits import check_spectrum_shape
from symeig.results.assembly import assemble
from symeig.results.eigenpair import Eigenpair
from symeig.results.spectrum import Eigenvalue, Spectrum
from symeig.solver.degenerate.reach import is_quick, obstacle
from symeig.solver.enclosures.solution import Solution
from symeig.solver.exact_values.orbit import Complete, Orbit
from symeig.solver.exact_values.pairs import eigenpairs
from symeig.solver.homotopy.search import Observer, Search
from symeig.solver.system import System
from symeig.tensors.symmetric import SymmetricTensor
from symeig.tensors.tensor import Tensor

METHODS = ("auto", "homotopy", "resultant", "groebner", "lifted")
_PARTIAL_SECONDS = 0.7  # for putting together what was proved when the time ran out


def least_pair(tensor: Any) -> Eigenpair:
    """A pair at the least eigenvalue, proved, without comparing the other values among themselves."""
    return extreme_eigenvalue(solvable(tensor), 1).pairs[0]


def greatest_pair(tensor: Any) -> Eigenpair:
    """A pair at the greatest eigenvalue; see `least_pair`."""
    return extreme_eigenvalue(solvable(tensor), -1).pairs[0]


def extreme_eigenvalue(tensor: Tensor | SymmetricTensor, sign: int) -> Eigenvalue:
    """The least eigenvalue for the sign 1, or the greatest for -1, without comparing the other values."""
    if isinstance(tensor, Tensor):
        check_spectrum_shape(*tensor.shape)
    found = _automatic(tensor, None)
    if found.undecided:
        raise IncompleteError(f"the extreme eigenvalue is not proved: {found.undecided[0]}")
    balls = [sign * enclosure(pair.value, 40) for pair in found.pairs]
    bound = min(ball.upper() for ball in balls)
    spectrum = assemble(tensor, (p for p, ball in zip(found.pairs, balls) if not ball > bound), found.method)
    return spectrum.least if sign > 0 else spectrum.greatest


def solvable(tensor: Any) -> Tensor | SymmetricTensor:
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


def spectrum_by(
    method: str,
    tensor: Tensor | SymmetricTensor,
    observer: Observer | None,
    alpha: Any = None,
    beta: Any = None,
) -> Spectrum:
    if isinstance(tensor, Tensor):
        check_spectrum_shape(*tensor.shape)
    if method == "auto":
        found = _automatic(tensor, observer)
    elif method == "homotopy":
        found = _by_homotopy(Search(System.of(tensor), observer))
    elif method == "resultant":
        if reason := obstacle(tensor):
            raise LimitError(f"{reason}; the method homotopy solves any regular tensor")
        found = _by_resultants(System.of(tensor))
    elif not isinstance(tensor, Tensor):
        raise InputError(f"the method {method} is for M-eigenpairs; use auto for a symmetric tensor")
    elif method == "lifted":
        from symeig.solver.homotopy.lifted import recovered_solutions

        system = System.of(tensor)
        found = _counted(system, recovered_solutions(tensor, system, alpha, beta, observer), "lifted")
    else:
        from symeig.solver.elimination.groebner import solve_by_groebner

        return solve_by_groebner(tensor, alpha, beta)
    return assemble(tensor, found.pairs, found.method, undecided=found.undecided, solutions=found.solutions)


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
    from symeig.solver.degenerate.route import solve_by_resultants

    pairs, undecided = solve_by_resultants(system)
    return _Found(pairs, "resultant", tuple(undecided))


def partial_spectrum(
    tensor: Tensor | SymmetricTensor, method: str, real: list[Solution], cause: str
) -> Spectrum:
    """As many of the proved real solutions as are quick to list: those whose values stand apart."""
    deadline = time.monotonic() + _PARTIAL_SECONDS
    orbit = Orbit(System.of(tensor))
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
    return assemble(tensor, kept, method, undecided=[f"{cause}, so values and pairs may be missing"])
