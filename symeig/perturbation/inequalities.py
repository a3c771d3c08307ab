"""Section 3 of the paper: bounds on an extreme M-eigenvalue of a sum, beside its true value."""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction
from typing import Any

from symeig.arithmetic import comparisons
from symeig.arithmetic.algebraic import RealAlgebraic
from symeig.arithmetic.scalars import Scalar, exact, free_symbols, normal, positive, sign, to_sympy
from symeig.errors import InputError, LimitError, quoted
from symeig.perturbation.result import Bound, Perturbation
from symeig.solver.extreme import Extreme
from symeig.solver.extremes import ENDS
from symeig.tensors.entries import as_array
from symeig.tensors.symmetric import SymmetricTensor
from symeig.tensors.tensor import Tensor, orbit

MAX_EPSILONS = 1_000
_RELATIONS = {-1: "less", 0: "equal", 1: "greater", None: "undecided"}

Extremes = tuple[RealAlgebraic, RealAlgebraic]


def perturb(
    tensor: Any,
    perturbation: Any,
    epsilon: Any = 1,
    *,
    end: str = "greatest",
    normalize: bool = False,
    alpha: Any = None,
    beta: Any = None,
) -> Perturbation:
    """Bound the greatest, or the least, M-eigenvalue of ``A + epsilon E``, and compute it.

    Parameters
    ----------
    tensor, perturbation : Tensor or array_like
        A and E, of one shape. It may be any that `extremes` takes.
    epsilon : number or sequence of numbers
        Exact, and of any sign.
    end : {"greatest", "least"}
        The eigenvalue to follow.
    normalize : bool
        First scale E to Frobenius norm 1.
    alpha, beta : positive numbers, optional
        The weights of the lift. They change only `lifted_extremes` and `rho_b`.

    Returns
    -------
    Perturbation
        With a row for each epsilon.

    Raises
    ------
    InputError
        If the shapes differ, or an entry holds a parameter.
    IncompleteError
        If the bounds on one of the extreme eigenvalues do not meet.

    Examples
    --------
    >>> from symeig import example
    >>> row = perturb(example("example-4.1"), Tensor.identity(2, 2), "1/2")[0]
    >>> row.value.digits(6), row.relations
    ('15.7091', ('equal', 'equal', 'equal'))
    """
    if end not in ENDS:
        raise InputError(f"the end must be 'greatest' or 'least', not {quoted(end)}")
    base, direction = _numeric(tensor, "A"), _numeric(perturbation, "E")
    if base.shape != direction.shape:
        raise InputError(
            "A is {}x{} but E is {}x{}: they must be alike".format(*base.shape, *direction.shape)
        )
    epsilons = _epsilons(epsilon)
    factor = 8 * _square(alpha, "alpha") * _square(beta, "beta")
    unit = _inverse_norm(direction) if normalize else Fraction(1)

    unperturbed, own = _extreme(base, end), _extremes(direction)
    rows = (_bound(base, direction, end, unperturbed, own, size, normal(size * unit)) for size in epsilons)
    least, greatest = extremes = _scaled(own, unit)
    # The extremes are M-eigenvalues carried over by Theorem 2.3, so the lift's own 0 never enters.
    lifted, radius = (least / factor, greatest / factor), comparisons.greater(-least, greatest)
    return Perturbation(tuple(rows), end, unperturbed, extremes, lifted, radius / 2, radius / factor)


def _bound(
    base: Tensor,
    direction: Tensor,
    end: str,
    unperturbed: RealAlgebraic,
    extremes: Extremes,
    epsilon: Scalar,
    scale: Scalar,
) -> Bound:
    step, shifts = direction * scale, _scaled(extremes, scale)
    low, high = shifts
    lower = unperturbed + low
    upper = lower if high is low else unperturbed + high
    side = _attained_side(base, step, ENDS.index(end))
    total = base + step
    if side is None or not _without_identity(total):
        value = _extreme(total, end)
    else:
        value = (lower, upper)[side]
    if side is not None:  # one object for both, so that their equality needs no arithmetic
        lower, upper = (value if bound is (lower, upper)[side] else bound for bound in (lower, upper))
    change = value - unperturbed if side is None else shifts[side]

    bits = max(map(comparisons.bit_length, [epsilon, *base.entries.values(), *step.entries.values()]))
    below, above = comparisons.compare(lower, value, bits), comparisons.compare(value, upper, bits)
    error, radius = comparisons.greater(-change, change), comparisons.greater(-low, high)
    # The error reaches the radius just when a bound is attained on the side that shifts further.
    if below == above == 0:
        within: int | None = 0
    elif 0 in (below, above):
        lean = comparisons.compare(*((high, -low) if above == 0 else (-low, high)), bits)
        within = None if lean is None else min(lean, 0)
    else:
        within = comparisons.compare(error, radius, bits)
    relations = _RELATIONS[below], _RELATIONS[above], _RELATIONS[within]
    return Bound(
        comparisons.from_scalar(epsilon), lower, value, upper, error, high - low, radius, relations, bits
    )


def _attained_side(base: Tensor, step: Tensor, end: int) -> int | None:
    """0 or 1 where the structure shows that the lower or the upper bound is the value itself.

    Up to multiples of the identity, let the step be g times the base. For g >= 0 the two forms have
    their extremes at the same points. For -1 <= g < 0 the sum has them where the base has, and the
    step has the opposite ones there.
    """
    first, second = _without_identity(base), _without_identity(step)
    if not first or not second:
        return end
    if first.keys() != second.keys():
        return None
    a, e = next((value, second[index]) for index, value in first.items())
    if any(normal(value * e - second[index] * a) != 0 for index, value in first.items()):
        return None
    if sign(a) == sign(e):
        return end
    return 1 - end if sign(normal(a + e)) != -sign(a) else None


def _without_identity(tensor: Tensor) -> dict[Any, Scalar]:
    """The entries that are left once a multiple of the identity has cancelled the first."""
    return dict((tensor - Tensor.identity(*tensor.shape) * tensor.entry(1, 1, 1, 1)).entries)


def _extreme(tensor: Tensor, end: str) -> RealAlgebraic:
    if not _without_identity(tensor):
        return comparisons.from_scalar(tensor.entry(1, 1, 1, 1))
    return Extreme(tensor, end)._proved()


def _extremes(tensor: Tensor) -> Extremes:
    """The least and the greatest eigenvalue: one object twice if, and only if, they are equal."""
    least = _extreme(tensor, "least")
    return least, _extreme(tensor, "greatest") if _without_identity(tensor) else least


def _scaled(extremes: Extremes, scale: Scalar) -> Extremes:
    low, high = (number * comparisons.from_scalar(scale) for number in extremes)
    if extremes[0] is extremes[1] or scale == 0:
        return low, low
    return (low, high) if sign(scale) > 0 else (high, low)


def _inverse_norm(tensor: Tensor) -> Scalar:
    if not tensor.entries:
        raise InputError("E is zero, so it cannot be scaled to norm 1")
    square = normal(sum(len(orbit(index)) * value**2 for index, value in tensor.entries.items()))
    return normal(to_sympy(square) ** to_sympy(Fraction(-1, 2)))


def _square(weight: Any, name: str) -> RealAlgebraic:
    return comparisons.from_scalar(Fraction(1, 2) if weight is None else normal(positive(weight, name) ** 2))


def _numeric(given: Any, name: str) -> Tensor:
    if isinstance(given, SymmetricTensor):
        raise InputError(f"{name} is fully symmetric, but the bounds are for partially symmetric tensors")
    tensor = given if isinstance(given, Tensor) else Tensor.from_array(given)
    if tensor.free_symbols:
        raise InputError(
            f"{name} has parameters: give {', '.join(sorted(map(str, tensor.free_symbols)))} values"
        )
    return tensor


def _epsilons(given: Any) -> list[Scalar]:
    several = isinstance(given, Iterable) and not isinstance(given, str) and not hasattr(given, "ndim")
    values = as_array(list(given) if several else given).ravel()
    if len(values) > MAX_EPSILONS:
        raise LimitError(f"the sweep has {len(values)} values of epsilon; the limit is {MAX_EPSILONS}")
    epsilons = [exact(value, "epsilon") for value in values]
    if not epsilons or free_symbols(epsilons):
        raise InputError(f"epsilon must be one or more numbers, not {quoted(given)}")
    return epsilons
