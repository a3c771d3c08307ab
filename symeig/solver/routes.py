"""Chooses a route, and assembles the spectrum."""

from __future__ import annotations

import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any

from symeig.arithmetic.algebraic import enclosure
from symeig.errors import IncompleteError, InputError, LimitError
from symeig.limits import MAX_SOLUTIONS, check_count, check_spectrum_shape
from symeig.results.assembly import assemble
from symeig.results.eigenpair import Eigenpair
from symeig.results.spectrum import Eigenvalue, Spectrum
from symeig.solver.degenerate.found import Found
from symeig.solver.degenerate.reach import is_quick, obstacle, spares_tracking
from symeig.solver.enclosures.solution import Solution
from symeig.solver.exact_values.orbit import Complete, Orbit
from symeig.solver.exact_values.pairs import eigenpairs
from symeig.solver.exact_values.representation import Partial
from symeig.solver.homotopy.search import Observer, Search
from symeig.solver.system import System
from symeig.tensors.general import GeneralTensor
from symeig.tensors.symmetric import SymmetricTensor
from symeig.tensors.tensor import Tensor

if TYPE_CHECKING:
    from symeig.solver.degenerate.recount import Singular

METHODS = ("auto", "homotopy", "resultant", "groebner", "lifted")
_MOST_BRIEF_PATHS = 500  # up to here a brief homotopy costs less than the search for structure
_MOST_SPARE_PATHS = 5000  # up to here paths are tracked although a reduction has given the pairs
_PARTIAL_SECONDS = 0.7  # for putting together what was proved when the time ran out


def extreme_eigenvalue(tensor: Tensor | SymmetricTensor, sign: int, most: int = MAX_SOLUTIONS) -> Eigenvalue:
    """The least eigenvalue for the sign 1, or the greatest for -1, without comparing the other values.

    A problem with more than `most` solutions is solved only if its structure leaves one within that.
    """
    found = _automatic(System.of(tensor), most=most)
    if found.undecided:
        raise IncompleteError(f"the extreme eigenvalue is not proved: {found.undecided[0]}")
    balls = [sign * enclosure(pair.value, 40) for pair in found.pairs]
    bound = min(ball.upper() for ball in balls)
    spectrum = assemble(tensor, (p for p, ball in zip(found.pairs, balls) if not ball > bound), found.method)
    return spectrum.least if sign > 0 else spectrum.greatest


def solvable(tensor: Any) -> Tensor | SymmetricTensor:
    """A tensor or an array as a tensor whose entries are numbers."""
    if isinstance(tensor, GeneralTensor):
        raise InputError("only solve takes a tensor without symmetry")
    if not isinstance(tensor, Tensor | SymmetricTensor):
        tensor = Tensor.from_array(tensor)
    check_no_parameters(tensor)
    return tensor


def check_no_parameters(tensor: Any) -> None:
    """Refuse a tensor whose entries hold a parameter."""
    if names := sorted(map(str, tensor.free_symbols)):
        raise InputError(
            f"the tensor has the parameters {', '.join(names)}: give them values, with "
            f"--set {names[0]}=1/2 or tensor.subs({{'{names[0]}': '1/2'}}), or ask for its charpoly"
        )


def spectrum_by(
    method: str,
    tensor: Tensor | SymmetricTensor,
    observer: Observer | None,
    alpha: Any = None,
    beta: Any = None,
) -> Spectrum:
    """The spectrum by one of `METHODS`."""
    if method == "auto":
        found = _automatic(System.of(tensor), observer)
    elif method == "resultant":
        found = _exact(System.of(tensor))
    elif method == "homotopy":
        search = _search(System.of(tensor), observer)
        found = _counted(search.system, search.solutions) if search.run_in_doubles() else _recounted(search)
    elif not isinstance(tensor, Tensor):
        raise InputError(f"the method {method} is for M-eigenpairs; use auto for a symmetric tensor")
    elif method == "lifted":
        from symeig.solver.homotopy.lifted import recovered_solutions

        check_spectrum_shape(*tensor.shape)
        system = System.of(tensor)
        found = _counted(system, recovered_solutions(tensor, system, alpha, beta, observer), "lifted")
    else:
        from symeig.solver.elimination.groebner import solve_by_groebner

        check_spectrum_shape(*tensor.shape)
        return solve_by_groebner(tensor, alpha, beta)
    pairs = _upright(tensor, found.pairs)
    return assemble(tensor, pairs, found.method, undecided=found.undecided, solutions=found.solutions)


def _upright(tensor: Tensor | SymmetricTensor, pairs: list[Eigenpair]) -> list[Eigenpair]:
    """At an odd order and the value 0, x and -x are one pair. It is listed where its index is the lesser."""
    if isinstance(tensor, Tensor) or tensor.order % 2 == 0:
        return pairs

    def upright(pair: Eigenpair) -> Eigenpair:
        point: Any = pair._point
        with suppress(LimitError):  # the assembly meets the same question, and reports it
            if not pair.value and (inertia := point.inertia())[0] > inertia[2]:
                return replace(pair, _point=point.mirrored())
        return pair

    return list(map(upright, pairs))


def _search(system: System, observer: Observer | None) -> Search:
    """One that has not begun. A shape with too many paths raises LimitError."""
    layout = system.layout
    if len(layout.sizes) == 2:
        check_spectrum_shape(*layout.sizes)
    else:
        check_count(layout.count, f"order {layout.order} and dimension {layout.size}")
    return Search(system, observer)


def _automatic(
    system: System, observer: Observer | None = None, reduce: bool = True, most: int = MAX_SOLUTIONS
) -> Found:
    """A brief homotopy, the reductions, a patient homotopy, and resultants, until one of them succeeds."""
    count, search = system.layout.count, None
    if count <= _MOST_BRIEF_PATHS and not system.is_constant:
        search = _search(system, observer)
        if search.run_briefly():
            return _counted(system, search.solutions)
    reduced = _by_structure(system, most) if reduce else None
    # Where the tensor may be regular, the count is preferred: a certificate can hold that proof.
    if reduced and (
        count > min(_MOST_SPARE_PATHS, most) or any(pair.multiplicity != 1 for pair in reduced.pairs)
    ):
        return reduced
    if most < count <= MAX_SOLUTIONS:
        raise LimitError(f"a solve of {count} solutions was not asked for")
    search = search or _search(system, observer)
    if search.run_in_doubles():
        return _counted(system, search.solutions)
    if reduced:
        return reduced
    with suppress(LimitError):
        if is_quick(system):
            return _by_resultants(system, search.solutions)
        if spares_tracking(system):
            from symeig.solver.degenerate.route import simple_solutions

            if len(solutions := simple_solutions(system, search.solutions)) == count:
                return _counted(system, solutions)
    found = _recounted(search)
    if not found.undecided:
        return found
    if (reason := obstacle(system)) is None:
        with suppress(LimitError):
            return _by_resultants(system, search.solutions)
    return replace(found, undecided=(*found.undecided, *filter(None, [reason])))


def _recounted(search: Search) -> Found:
    """With the singular solutions at the loose ends. If none is found, the precision rises."""
    from symeig.solver.degenerate.recount import singular_solutions

    singular = singular_solutions(search.system, search.loose_ends())
    if not singular.is_degenerate:
        search.run_precisely()
    return _counted(search.system, search.solutions, singular=singular)


def _exact(system: System) -> Found:
    """The reductions, and then resultants."""
    if reduced := _by_structure(system):
        return reduced
    if reason := obstacle(system):
        raise LimitError(f"{reason}; the method homotopy solves any regular tensor")
    return _by_resultants(system)


def _by_structure(system: System, most: int = MAX_SOLUTIONS) -> Found | None:
    """A reduction that leaves something open gives way to resultants, where they reach."""
    from symeig.solver.structure.reductions import reduced

    found = reduced(system, partial(_automatic, most=most), partial(_automatic, reduce=False, most=most))
    return None if found and found.undecided and not obstacle(system) else found


def _counted(
    system: System, solutions: list[Solution], method: str = "homotopy", singular: Singular | None = None
) -> Found:
    """As many solutions as a generic system has, counted with their multiplicities, are all there are."""
    total = system.layout.count
    proved = len(solutions) + (singular.count if singular else 0) == total
    orbit = Complete(system, solutions) if proved else Partial(system, solutions)
    pairs = eigenpairs([(solution, orbit) for solution in solutions if solution.is_real])
    if len(solutions) == total:
        return Found(pairs, method, solutions=solutions)
    from symeig.solver.degenerate.recount import with_exact_ties

    others, unsorted = (singular.pairs, singular.unsorted) if singular else ([], [])
    pairs = with_exact_ties(pairs, [*others, *unsorted]) + others
    if proved:
        return Found(pairs, method)
    reasons = [
        f"{len(solutions)} of {total} complex solutions are proved simple; the other paths seem to end at "
        "multiple solutions or families, so values and pairs may be missing"
    ]
    if not all(pair.isolated for pair in others):
        reasons.append("families may have larger dimensions than listed")
    # A pair that may be on a family is listed only for the sake of its value.
    for pair in unsorted:
        if not any(pair.value == other.value for other in others):
            pairs, others = [*pairs, pair], [*others, pair]
            reasons.append(f"the pair at {pair.value} that has no multiplicity may be on a family")
    return Found(pairs, method, tuple(reasons))


def _by_resultants(system: System, known: Sequence[Solution] = ()) -> Found:
    from symeig.solver.degenerate.route import solve_by_resultants

    return solve_by_resultants(system, known)


def partial_spectrum(
    tensor: Any,
    method: str,
    real: list[Solution],
    cause: str,
    *,
    system: System | None = None,
    pairs_of: Callable[[Solution, Orbit], list[Eigenpair]] | None = None,
) -> Spectrum:
    """As many of the proved real solutions as are quick to list. Of values that may be equal, one is kept."""
    from symeig.solver.degenerate.recount import with_exact_ties

    deadline = time.monotonic() + _PARTIAL_SECONDS
    orbit = Orbit(system or System.of(tensor))
    pairs, tiny = [], []
    for solution in real:
        if time.monotonic() > deadline:
            break
        solution.system = orbit.system
        solution.refine(128)
        if not solution.value(128).contains(0):
            pairs += pairs_of(solution, orbit) if pairs_of else eigenpairs([(solution, orbit)])
        elif not pairs_of and orbit.system.layout.order % 2 == 0:
            tiny += eigenpairs([(solution, orbit)])
    enclosed = {id(pair.value): pair.value for pair in (*pairs, *tiny)}
    if not pairs_of:
        pairs = with_exact_ties(pairs + tiny, [], deadline)
    kept: list[Eigenpair] = []
    for pair in sorted(pairs, key=lambda pair: enclosure(pair.value, 128).mid()):
        ball, is_exact = enclosure(pair.value, 128), id(pair.value) not in enclosed
        if (
            not kept
            or enclosure(kept[-1].value, 128) < ball
            or (is_exact and id(kept[-1].value) not in enclosed)
        ):
            kept += [pair] if is_exact or not ball.contains(0) else []
    return assemble(tensor, kept, method, undecided=[f"{cause}, so values and pairs may be missing"])
