"""Which tensors the route by resultants takes on."""

from __future__ import annotations

from symeig.errors import LimitError
from symeig.solver.degenerate.ground import Ground, is_rational
from symeig.solver.kernel import instruction_set
from symeig.solver.system import System

MAX_ELIMINANT_DEGREE = 2500
MAX_GROUND_DEGREE = 16
_MOST_QUICK_COUNT, _MOST_QUICK_BITS = 61, 44
_MOST_UNCOMPILED_BITS = 128  # without the compiled kernel, a higher precision costs far more
_ROUTE = "the exact route for families and multiple solutions"


def obstacle(system: System) -> str | None:
    """Why a system is out of reach, or None."""
    sizes = system.layout.sizes
    if len(sizes) == 2:
        if min(sizes) > 3 or (2 * max(sizes) ** 2) ** (min(sizes) - 1) > MAX_ELIMINANT_DEGREE:
            return (
                f"{_ROUTE} reaches 1xn, 2x35 and 3x5, either way round, and what a structure reduces to these"
            )
    elif sizes[0] > 3:
        return f"{_ROUTE} reaches symmetric tensors of dimension 3, and what a structure reduces to that"
    try:
        if Ground.of(system).degree > MAX_GROUND_DEGREE:
            return f"{_ROUTE} takes entries in a number field of degree {MAX_GROUND_DEGREE} at most"
    except LimitError as error:
        return str(error)
    return None


def is_quick(system: System) -> bool:
    """A guess that the route takes less time than tracking paths at a higher precision.

    It depends on the system alone, since the spectrum names its method.
    """
    if system.layout.count > _MOST_QUICK_COUNT or obstacle(system):
        return False
    if system.entry_bits <= _MOST_QUICK_BITS and is_rational(system):
        return True
    from symeig.solver.degenerate.projection import seems_degenerate

    return seems_degenerate(system)


def spares_tracking(system: System) -> bool:
    """A guess that resultants are the quicker way to the simple solutions that doubles have missed."""
    is_small = system.layout.count <= _MOST_QUICK_COUNT and system.entry_bits <= _MOST_UNCOMPILED_BITS
    return is_small and not instruction_set() and is_rational(system) and not obstacle(system)
