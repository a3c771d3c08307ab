"""Solutions whose coordinates are integer polynomials in a real root of a modulus, checked by substitution.

A multiple of the modulus is zero at each of its roots, so the modulus need not be irreducible.
"""

from __future__ import annotations

from functools import reduce

from flint import arb, ctx, fmpz, fmpz_poly

from symeig.arithmetic.balls import precision
from symeig.certificates.checker.problem import Formal, Polynomial, Problem, evaluate, gradient
from symeig.certificates.checker.schema import Exact
from symeig.certificates.checker.verification import Refuted
from symeig.errors import LimitError

MAX_STEP_BITS = 2**28
MAX_TOTAL_BITS = 2**33


class Budget:
    """Counts the bits of the results of exact arithmetic, before they are computed."""

    def __init__(self) -> None:
        self._left = MAX_TOTAL_BITS
        self.settled: dict[tuple[tuple[fmpz, ...], ...], bool] = {}  # conjugate pairs ask the same questions

    def spend(self, bits: int) -> None:
        self._left -= bits
        if bits > MAX_STEP_BITS or self._left < 0:
            raise LimitError("the exact evidence needs more arithmetic than the limit allows")

    def times(self, left: fmpz_poly, right: fmpz_poly | fmpz | int) -> fmpz_poly:
        right = fmpz_poly(right)
        self.spend((len(left) + len(right)) * (64 + left.height_bits() + right.height_bits()))
        return left * right


class ExactSolution:
    """It can only be made from a true solution. `balls` holds its coordinates."""

    def __init__(self, problem: Problem, evidence: Exact, budget: Budget):
        if not problem.is_rational:
            raise Refuted("exact coordinates are evidence only for rational entries")
        self._evidence, self._budget = evidence, budget
        self.balls = self._enclose()
        times, order = budget.times, problem.order
        top, slopes, bottom = self._at_point(problem.exact_form)
        squares, scales = [], []
        for block, formal in zip(problem.blocks, problem.exact_squares):
            square, normals, scale = self._at_point(formal)
            # By Euler's identity the multiplier can only be order f / (2 s).
            if not all(
                self._is_zero(2 * times(square, slopes[i]) - order * times(top, normals[i])) for i in block
            ):
                raise Refuted("the exact coordinates do not solve the equations")
            squares.append(square)
            scales.append(scale)
        # The value is f / s^(order/2). For an odd order, its square is taken.
        power, half = (2, order) if order % 2 else (1, order // 2)
        top, bottom = (
            reduce(times, [top] * power + scales * half),
            reduce(times, squares * half + [bottom] * power),
        )
        if not self._is_zero(times(top, evidence.denominator) - times(bottom, evidence.numerator)):
            raise Refuted("the exact value is not that of the exact coordinates")

    def _enclose(self) -> list[arb]:
        modulus, root, coordinates, _, denominator = self._evidence
        polynomials = [modulus, denominator, *coordinates]
        bits = ctx.prec + 4 * len(root.text) + max(p.height_bits() for p in polynomials)
        self._budget.spend(4 * bits * sum(map(len, polynomials)))
        with precision(bits):
            low, high = root.ball() - root.unit(), root.ball() + root.unit()
            if not modulus(low) * modulus(high) < 0:
                raise Refuted("the modulus does not change sign at its root")
            if not abs(denominator(low.union(high))) > 0:
                raise Refuted("the denominator of the value may be zero")
            return [arb(v(low.union(high))) for v in coordinates]

    def _at_point(self, formal: Formal) -> tuple[fmpz_poly, list[fmpz_poly], fmpz]:
        """A rational form and its gradient, both times a common denominator, and that denominator."""
        z, scale = self._evidence.coordinates, fmpz(1)
        for c in formal.values():
            scale = scale.lcm(c.q)
            self._budget.spend(len(z) * scale.bit_length())
        whole: Polynomial = {monomial: c.p * (scale // c.q) for (monomial, _), c in formal.items()}
        value, *partials = evaluate([whole, *gradient(whole, len(z))], z, self._budget.times)
        return value, partials, scale

    def _is_zero(self, polynomial: fmpz_poly) -> bool:
        modulus = self._evidence.modulus
        # Each step of a division lengthens the coefficients by about the bits of the largest root.
        lead, *rest = (c.bit_length() for c in reversed(modulus.coeffs()))
        growth = 2 + max(max(0, bits - lead) // k for k, bits in enumerate(rest, 1))
        height = polynomial.height_bits() + modulus.height_bits() + len(polynomial) * growth
        self._budget.spend(len(polynomial) * height)
        return polynomial % modulus == 0

    def value_is_root_of(self, polynomial: fmpz_poly) -> bool:
        """Of the value, or for an odd order of its square."""
        modulus, _, _, numerator, denominator = self._evidence
        question = tuple(tuple(p.coeffs()) for p in (polynomial, modulus, numerator, denominator))
        if question not in self._budget.settled:
            times, total, power = self._budget.times, fmpz_poly(0), fmpz_poly(1)
            for c in reversed(polynomial.coeffs()):
                total, power = times(total, numerator) + times(power, c), times(power, denominator)
            self._budget.settled[question] = self._is_zero(total)
        return self._budget.settled[question]
