"""Solutions whose coordinates are polynomials in a real root of a modulus, checked by substitution.

What is zero modulo the modulus is zero at each of its roots, so it need not be irreducible.
"""

from __future__ import annotations

from functools import reduce

from flint import arb, ctx, fmpq_poly, fmpz_poly

from symeig.balls import precision
from symeig.certificate.document import Exact
from symeig.certificate.problem import Formal, Polynomial, Problem, Refuted, evaluate, gradient
from symeig.errors import LimitError

MAX_PRODUCT_BITS = 2**27
MAX_TOTAL_BITS = 2**31


class Budget:
    """Counts the bits of the results of exact arithmetic before they are computed."""

    def __init__(self) -> None:
        self._left = MAX_TOTAL_BITS

    def spend(self, bits: int) -> None:
        self._left -= bits
        if bits > MAX_PRODUCT_BITS or self._left < 0:
            raise LimitError("the exact evidence needs more arithmetic than the limit allows")


def _height(polynomial: fmpq_poly) -> int:
    return max(polynomial.numer().height_bits(), polynomial.denom().bit_length())


def _rational(formal: Formal) -> Polynomial:
    return {monomial: c for (monomial, _), c in formal.items()}


class ExactSolution:
    """It can only be made from a true solution. `balls` holds its coordinates."""

    def __init__(self, problem: Problem, evidence: Exact, budget: Budget):
        if not problem.is_rational:
            raise Refuted("exact coordinates are evidence only for rational entries")
        self._modulus, self._budget = fmpq_poly(evidence.modulus), budget
        self.balls = self._enclose(evidence)
        z = [self._times(fmpq_poly(v), 1) for v in evidence.coordinates]
        form = _rational(problem.exact_form)
        budget.spend(len(z) * evidence.modulus.degree() * sum(c.height_bits() for c in form.values()))
        value, *slopes = evaluate([form, *gradient(form, problem.size)], z, self._times)
        squares = []
        for block, formal in zip(problem.blocks, problem.exact_squares):
            square = _rational(formal)
            length, *normals = evaluate([square, *gradient(square, problem.size)], z, self._times)
            # By Euler's identity the multiplier can only be order f / (2 s).
            for i in block:
                if 2 * self._times(length, slopes[i]) != problem.order * self._times(value, normals[i]):
                    raise Refuted("the exact coordinates do not solve the equations")
            squares.append(length)
        odd = problem.order % 2
        self._top = self._times(value, value) if odd else value
        self._bottom = reduce(self._times, squares * (problem.order if odd else problem.order // 2))

    def _enclose(self, evidence: Exact) -> list[arb]:
        polynomials = [evidence.modulus, *evidence.coordinates]
        bits = ctx.prec + 4 * len(evidence.root.text) + max(p.height_bits() for p in polynomials)
        self._budget.spend(bits * sum(map(len, polynomials)))
        with precision(bits):
            low, high = (evidence.root.ball() + side * evidence.root.unit() for side in (-1, 1))
            if not evidence.modulus(low) * evidence.modulus(high) < 0:
                raise Refuted("the modulus does not change sign at its root")
            return [arb(v(low.union(high))) for v in evidence.coordinates]

    def _times(self, left: fmpq_poly, right: fmpq_poly | int) -> fmpq_poly:
        right = fmpq_poly(right)
        length = len(left) + len(right)
        steps = max(0, length - len(self._modulus))
        self._budget.spend(length * (64 + _height(left) + _height(right) + steps * _height(self._modulus)))
        return left * right % self._modulus

    def value_is_root_of(self, polynomial: fmpz_poly) -> bool:
        """Of the value, or for an odd order its square, given that no vector is zero."""
        total, power = fmpq_poly(0), fmpq_poly(1)
        for c in reversed(polynomial.coeffs()):
            total = self._times(total, self._top) + c * power
            power = self._times(power, self._bottom)
        return total == 0
