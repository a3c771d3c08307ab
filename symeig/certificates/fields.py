"""A pair in its number field, as the exact evidence of a certificate."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import reduce
from math import lcm
from operator import mul
from typing import Any

from flint import acb_poly, fmpq_poly, fmpz_mpoly_ctx, fmpz_poly

from symeig.arithmetic.algebraic import RealAlgebraic
from symeig.arithmetic.balls import digits_to_bits, doubling, precision
from symeig.arithmetic.polynomials import primitive
from symeig.arithmetic.reconstruction import rational_polynomial
from symeig.certificates.checker.multiplicity import multiplicity
from symeig.certificates.checker.problem import Problem, evaluate, rational
from symeig.certificates.checker.schema import read_exact
from symeig.certificates.checker.substitution import Budget, ExactSolution
from symeig.certificates.checker.verification import Refuted
from symeig.errors import LimitError
from symeig.solver.exact_values.orbit import MAX_BITS


class Fields:
    """Conjugate pairs have the same polynomials, so the value and the depth are worked out once for them."""

    def __init__(self, problem: Problem):
        self._problem = problem
        self._points: dict[Any, tuple[RealAlgebraic, list[fmpq_poly]]] = {}
        self._values: dict[str, fmpq_poly] = {}
        self._depths: dict[str, int | None] = {}

    def evidence(self, point: Any, places: int) -> dict[str, Any]:
        """Raises LimitError where the point cannot be had exactly."""
        if not self._problem.is_rational:
            raise LimitError("exact evidence needs rational entries")
        if point not in self._points:
            self._points[point] = point.in_field()
        generator, z = self._points[point]
        modulus = fmpz_poly(list(generator.minimal_polynomial[::-1]))
        if (key := repr((modulus, z))) not in self._values:
            self._values[key] = _value_times_derivative(self._problem, modulus, z)
        value = self._values[key]
        quotient = {"numerator": value.numer(), "denominator": modulus.derivative() * value.denom()}
        return coordinates(generator, z, places) | {name: texts(p) for name, p in quotient.items()}

    def depth(self, evidence: dict[str, Any], most: int, places: int) -> int | None:
        """The least that shows the multiplicity `most`, if the limits allow it."""
        if (key := repr((evidence["modulus"], evidence["coordinates"]))) not in self._depths:
            with suppress(LimitError), precision(digits_to_bits(places)):
                record = read_exact(evidence, "the evidence", self._problem.size)
                for depth in range(2, most + 1):
                    with suppress(Refuted):
                        multiplicity(self._problem, ExactSolution(self._problem, record, Budget()), depth)
                        return self._depths.setdefault(key, depth)
            self._depths[key] = None
        return self._depths[key]


def coordinates(generator: RealAlgebraic, z: Sequence[fmpq_poly], places: int) -> dict[str, Any]:
    """The part of the exact evidence that gives the point."""
    modulus = fmpz_poly(list(generator.minimal_polynomial[::-1]))
    scale = lcm(*(int(v.denom()) for v in z))
    whole = [(v * scale).numer() for v in z]
    # Terms as large as the coefficients can cancel.
    lost = modulus.height_bits() + max(v.height_bits() for v in whole) + 4 * modulus.degree()
    root = generator.digits(places + lost // 3)
    return {"modulus": texts(modulus), "root": root, "coordinates": list(map(texts, whole))}


def _value_times_derivative(problem: Problem, modulus: fmpz_poly, z: list[fmpq_poly]) -> fmpq_poly:
    """The value to the power `problem.root`, times the derivative of the modulus.

    That has short coefficients, where the value alone and any inverse in the field have long ones. So it
    is guessed from its values at all roots, and confirmed exactly.
    """
    field, slope = fmpq_poly(modulus), modulus.derivative()

    def times(left: Any, right: Any) -> Any:
        return left * right % field

    normals = evaluate(map(rational, problem.exact_normals), z, times)
    pivot = next(i for i in problem.blocks[0] if normals[i])

    def quotient(z: Sequence[Any], times: Callable) -> tuple[Any, Any]:
        formals = problem.exact_slopes[pivot], problem.exact_normals[pivot], *problem.exact_squares
        F, H, *squares = evaluate(map(rational, formals), z, times)
        top, bottom = [F] * problem.root, [H] * problem.root
        for square, weight in zip(squares, problem.weights):
            (bottom if weight > 0 else top).extend([square] * abs(weight))
        return reduce(times, top), reduce(times, bottom)

    top, bottom = quotient(z, times)
    top = times(top, slope)
    if modulus.degree() <= 8:
        return times(top, bottom.xgcd(field)[1])
    for bits in doubling(512):
        if bits > MAX_BITS:
            break
        with precision(bits):
            roots = [root for root, _ in modulus.complex_roots()]
            parts = (quotient([acb_poly(v)(root) for v in z], mul) for root in roots)
            values = [above / below * slope(root) for root, (above, below) in zip(roots, parts)]
            balls = [c.real for c in acb_poly.interpolate(roots, values).coeffs()]
            guess = rational_polynomial(balls, bits // 4)
        if guess is not None and times(guess, bottom) == top:
            return guess
    raise LimitError(f"the exact value needs more than {MAX_BITS} bits here")


def value_polynomial(value: RealAlgebraic, power: int) -> fmpz_poly:
    """The minimal polynomial of a power of the value."""
    minimal = fmpz_poly(list(value.minimal_polynomial[::-1]))
    if power == 1:
        return minimal
    x, y = fmpz_mpoly_ctx.get(("x", "y"), "lex").gens()
    norm = (y - x**power).resultant(sum(c * x**k for k, c in enumerate(minimal.coeffs())), "x")
    whole = fmpz_poly([norm[0, k] for k in range(len(minimal))])
    return primitive(whole // whole.gcd(whole.derivative()))


def texts(polynomial: fmpz_poly) -> list[str]:
    return [str(c) for c in reversed(polynomial.coeffs())]
