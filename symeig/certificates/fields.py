"""A pair in its number field, as the exact evidence of a certificate."""

from __future__ import annotations

from math import lcm, prod
from typing import Any

from flint import acb, acb_poly, fmpq_poly, fmpz_poly

from symeig.arithmetic.algebraic import RealAlgebraic
from symeig.arithmetic.balls import doubling, precision
from symeig.arithmetic.polynomials import primitive
from symeig.arithmetic.reconstruction import rational_polynomial
from symeig.errors import LimitError
from symeig.solver.exact_values.orbit import MAX_BITS
from symeig.solver.exact_values.real_point import RealPoint, evaluate
from symeig.solver.system import System


class Fields:
    """Conjugate pairs have the same polynomials, so the value is worked out once for them."""

    def __init__(self) -> None:
        self._points: dict[RealPoint, tuple[RealAlgebraic, list[fmpq_poly]]] = {}
        self._values: dict[str, fmpq_poly] = {}

    def evidence(self, point: Any, places: int) -> dict[str, Any]:
        if point not in self._points:
            self._points[point] = point.in_field()
        generator, z = self._points[point]
        modulus = fmpz_poly(list(generator.minimal_polynomial[::-1]))
        if (key := repr((modulus, z))) not in self._values:
            self._values[key] = _value_times_derivative(point.system, modulus, z)
        value, scale = self._values[key], lcm(*(int(v.denom()) for v in z))
        coordinates = [(v * scale).numer() for v in z]
        # Terms as large as the coefficients can cancel.
        lost = modulus.height_bits() + max(v.height_bits() for v in coordinates) + 4 * modulus.degree()
        return {
            "modulus": texts(modulus),
            "root": generator.digits(places + lost // 3),
            "coordinates": list(map(texts, coordinates)),
            "numerator": texts(value.numer()),
            "denominator": texts(modulus.derivative() * value.denom()),
        }


def _value_times_derivative(system: System, modulus: fmpz_poly, z: list[fmpq_poly]) -> fmpq_poly:
    """The value, or for an odd order its square, times the derivative of the modulus.

    That has short coefficients, where the value alone and any inverse in the field have long ones. So it
    is guessed from its values at all roots, and confirmed exactly.
    """
    field, order, blocks = fmpq_poly(modulus), system.layout.order, system.layout.blocks
    metric = system.metric or [[int(i == j) for j in range(len(z))] for i in range(len(z))]
    places = [range(block.start, block.stop) for block in blocks]
    square = prod(evaluate({(i, j): metric[i][j] for i in b for j in b}, z, field) for b in places)
    power, half = (2, order) if order % 2 else (1, order // 2)
    top = evaluate(system.form, z, field) ** power * field.derivative() % field
    bottom = square**half % field
    if modulus.degree() <= 8:
        return top * bottom.xgcd(field)[1] % field
    for bits in doubling(512):
        if bits > MAX_BITS:
            break
        with precision(bits):
            roots = [root for root, _ in modulus.complex_roots()]
            slope = modulus.derivative()
            values = [_value(system, [acb_poly(v)(root) for v in z]) * slope(root) for root in roots]
            balls = [c.real for c in acb_poly.interpolate(roots, values).coeffs()]
            guess = rational_polynomial(balls, bits // 4)
        if guess is not None and (guess * bottom - top) % field == 0:
            return guess
    raise LimitError(f"the exact value needs more than {MAX_BITS} bits here")


def _value(system: System, z: list[acb]) -> acb:
    pivot = max(range(system.layout.sizes[0]), key=lambda i: abs(z[i]).mid())
    return system.value(z, system.evaluate(z)[0][pivot] / z[pivot])


def value_polynomial(value: RealAlgebraic, odd: bool) -> fmpz_poly:
    """The minimal polynomial of the value, or for an odd order of its square."""
    minimal = fmpz_poly(list(value.minimal_polynomial[::-1]))
    if not odd:
        return minimal
    if any(minimal.coeffs()[1::2]):
        minimal *= minimal(fmpz_poly([0, -1]))
    return primitive(fmpz_poly(minimal.coeffs()[::2]))


def texts(polynomial: fmpz_poly) -> list[str]:
    return [str(c) for c in reversed(polynomial.coeffs())]
