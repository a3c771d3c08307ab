"""The spectrum of one mode of a general tensor: by the count where that is reached, else exactly."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from symeig.errors import InputError, LimitError
from symeig.limits import check_count
from symeig.results.assembly import assemble
from symeig.results.spectrum import Spectrum
from symeig.solver.exact_values.orbit import Complete
from symeig.solver.exact_values.representation import Partial
from symeig.solver.general.exact import is_diagonal, obstacle, solve_exactly
from symeig.solver.general.pairs import simple_pairs
from symeig.solver.homotopy.search import Observer, Search
from symeig.solver.system import System
from symeig.tensors.general import GeneralTensor

_SHORT_BITS = 24


def mode_spectrum(tensor: GeneralTensor, mode: int, method: str, observer: Observer | None) -> Spectrum:
    """As many distinct simple solutions as a generic system has are all there are.

    They also prove that B x^(q-1) has no nonzero complex zero, which would count as one more.
    """
    if method not in ("auto", "homotopy", "resultant"):
        raise InputError(f"the method {method} is for M-eigenpairs; use auto for a general tensor")
    system: Any = System.of(tensor, mode)
    layout, reason = system.layout, obstacle(system)
    if method == "resultant" and reason:
        raise LimitError(f"{reason}; the method homotopy solves any regular tensor")
    may_be_exact = method != "homotopy" and not reason
    if method == "resultant" or (may_be_exact and layout.degree > 1 and is_diagonal(system)):
        return _exactly(tensor, mode, system)
    check_count(layout.count, f"order {layout.order} and dimension {layout.size}, with this B,")
    search = Search(system, observer)
    # Long entries are mostly measured ones: near a degenerate tensor but regular, and slow in exact work.
    is_patient = not may_be_exact or max(system.entry_bits, system.weights.entry_bits) > _SHORT_BITS
    if not (search.run_in_doubles() or (is_patient and search.run_precisely())) and may_be_exact:
        return _exactly(tensor, mode, system)
    found = search.solutions
    proved = len(found) == layout.count
    orbit = Complete(system, found) if proved else Partial(system, found)
    pairs, undecided = simple_pairs([solution for solution in found if solution.is_real], orbit)
    if not proved:
        undecided.append(
            f"{len(found)} of {layout.count} complex solutions are proved simple; the other paths seem to "
            "end at multiple solutions, families or zeros of B x^(q-1), so values and pairs may be missing"
        )
        undecided += [reason] if reason and method == "auto" else []
    solutions = found if proved else None
    return replace(assemble(tensor, pairs, "homotopy", undecided=undecided, solutions=solutions), mode=mode)


def _exactly(tensor: GeneralTensor, mode: int, system: Any) -> Spectrum:
    pairs, undecided = solve_exactly(system)
    return replace(assemble(tensor, pairs, "resultant", undecided=undecided), mode=mode)
