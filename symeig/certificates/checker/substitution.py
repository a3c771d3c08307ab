"""Solutions whose coordinates are integer polynomials in a real root of a modulus, checked by substitution.

A multiple of the modulus is zero at each of its roots, so the modulus need not be irreducible.
"""

from __future__ import annotations

from functools import reduce

from flint import arb, ctx, fmpz, fmpz_poly

from symeig.arithmetic.balls import precision
from symeig.certificates.checker.problem import Formal, Problem, evaluate, largest, rational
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
        self._problem, self.evidence, self.budget = problem, evidence, budget
        self.balls = self._enclose()
        normals = evaluate(problem.normals, self.balls)
        self.pivots = [largest(normals, block) for block in problem.blocks]  # where H is not zero
        if not all(abs(normals[k]) > 0 for k in self.pivots):
            raise Refuted("a vector, or its image under B, may be zero")
        self._F, self._H = self._at_point(problem.exact_slopes), self._at_point(problem.exact_normals)
        (F, _), (H, _), times = self._F, self._H, budget.times
        for block, k in zip(problem.blocks, self.pivots):
            if not all(self._is_zero(times(F[i], H[k]) - times(F[k], H[i])) for i in block):
                raise Refuted("the exact coordinates do not solve the equations")

    def check_value(self) -> None:
        """That its power `problem.root` is the numerator over the denominator."""
        problem, times, k = self._problem, self.budget.times, self.pivots[0]
        (F, scale_of_F), (H, scale_of_H) = self._F, self._H
        top, bottom = [F[k], scale_of_H] * problem.root, [H[k], scale_of_F] * problem.root
        squares, scale = self._at_point(problem.exact_squares)
        for square, weight in zip(squares, problem.weights):
            top += [scale if weight > 0 else square] * abs(weight)
            bottom += [square if weight > 0 else scale] * abs(weight)
        left, right = (
            reduce(times, top, self.evidence.denominator),
            reduce(times, bottom, self.evidence.numerator),
        )
        if not self._is_zero(left - right):
            raise Refuted("the exact value is not that of the exact coordinates")

    def has_zero_square(self) -> bool:
        return any(map(self._is_zero, self._at_point(self._problem.exact_squares)[0]))

    def _enclose(self) -> list[arb]:
        modulus, root, coordinates, _, denominator, _ = self.evidence
        polynomials = [modulus, denominator, *coordinates]
        bits = ctx.prec + 4 * len(root.text) + max(p.height_bits() for p in polynomials)
        self.budget.spend(4 * bits * sum(map(len, polynomials)))
        with precision(bits):
            low, high = root.ends()
            if not modulus(low) * modulus(high) < 0:
                raise Refuted("the modulus does not change sign at its root")
            if not abs(denominator(low.union(high))) > 0:
                raise Refuted("the denominator of the value may be zero")
            return [arb(v(low.union(high))) for v in coordinates]

    def _at_point(self, formals: list[Formal]) -> tuple[list[fmpz_poly], fmpz]:
        """Rational polynomials times their common denominator, and that denominator."""
        scale = fmpz(1)
        for c in (c for formal in formals for c in formal.values()):
            scale = scale.lcm(c.q)
            self.budget.spend(scale.bit_length())
        whole = ({m: c.p * (scale // c.q) for m, c in rational(formal).items()} for formal in formals)
        return evaluate(whole, self.evidence.coordinates, self.budget.times), scale

    def _is_zero(self, polynomial: fmpz_poly) -> bool:
        modulus = self.evidence.modulus
        # Each step of a division lengthens the coefficients by about the bits of the largest root.
        lead, *rest = (c.bit_length() for c in reversed(modulus.coeffs()))
        growth = 2 + max(max(0, bits - lead) // k for k, bits in enumerate(rest, 1))
        height = polynomial.height_bits() + modulus.height_bits() + len(polynomial) * growth
        self.budget.spend(len(polynomial) * height)
        return polynomial % modulus == 0

    def value_is_root_of(self, polynomial: fmpz_poly) -> bool:
        """Whether the numerator over the denominator is a root."""
        modulus, _, _, numerator, denominator, _ = self.evidence
        question = tuple(tuple(p.coeffs()) for p in (polynomial, modulus, numerator, denominator))
        if question not in self.budget.settled:
            times, total, power = self.budget.times, fmpz_poly(0), fmpz_poly(1)
            for c in reversed(polynomial.coeffs()):
                total, power = times(total, numerator) + times(power, c), times(power, denominator)
            self.budget.settled[question] = self._is_zero(total)
        return self.budget.settled[question]
