"""Elimination by two resultants, for a tensor whose shorter vector is (1, s)."""

from __future__ import annotations

from math import prod
from typing import NamedTuple

from flint import fmpz_mpoly

from symeig.errors import LimitError
from symeig.solver.elimination.discriminant import acoustic_determinant
from symeig.solver.elimination.factors import is_small
from symeig.solver.elimination.forms import Form, factored

MAX_LENGTH = 8
MAX_SIZE = 50_000  # the bits of an entry times the fourth power of the longer dimension


class Chain(NamedTuple):
    """Polynomials in s, the eigenvalue and the parameters."""

    resultants: list[fmpz_mpoly]
    extraneous: list[fmpz_mpoly]
    eliminant: list[tuple[fmpz_mpoly, int]]


def chain(form: Form) -> Chain:
    """The determinant P that removes the longer vector, then the resultant of P and dP/ds.

    The latter is the leading coefficient of P, which is extraneous, times the discriminant. If it is
    zero, P has a repeated factor. Then each factor is kept once, and 1 + s^2 not at all. At a real
    eigenpair either a branch lambda(s) is stationary or two meet, and both make what is left singular.
    """
    _check_reach(form)
    first = form.in_eigenvalue(acoustic_determinant(form), place=1)
    second, leading = _second(first)
    if second:
        return Chain([first, second], [leading], _in_value(second / leading))
    kept = [factor for factor, _ in _in_value(first)]
    constant = [factor for factor in kept if factor.degrees()[0] == 0]
    moving = [factor for factor in kept if factor.degrees()[0] > 0]
    rest = first / prod(kept)
    removed = [] if rest.is_constant() else [rest]
    if not moving:
        return Chain([first, second], removed, [(factor, 1) for factor in constant])
    third, leading = _second(reduced := prod(moving))
    eliminant = [(factor, 1) for factor, _ in _in_value(third / leading * prod(constant))]
    return Chain([first, second, reduced, third], [*removed, leading], eliminant)


def _second(polynomial: fmpz_mpoly) -> tuple[fmpz_mpoly, fmpz_mpoly]:
    """The resultant with the derivative in s, and the leading coefficient in s."""
    s = polynomial.context().gen(0)
    return polynomial.resultant(polynomial.derivative(0), 0), polynomial // s ** polynomial.degrees()[0]


def _in_value(polynomial: fmpz_mpoly) -> list[tuple[fmpz_mpoly, int]]:
    return [(factor, power) for factor, power in factored(polynomial) if factor.degrees()[1] > 0]


def _check_reach(form: Form) -> None:
    if form.n != 2 or form.m > MAX_LENGTH:
        raise LimitError(
            f"the resultants are shown for shapes from 2x2 to {MAX_LENGTH}x2, not {form.m}x{form.n}: "
            "charpoly gives the eliminant alone"
        )
    if form.bits * form.m**4 > MAX_SIZE or (form.parameters and not is_small(form)):
        raise LimitError(
            "the resultants of this tensor are too long to show: use shorter entries or fewer parameters, "
            "or charpoly, which gives the eliminant alone"
        )
