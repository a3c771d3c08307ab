"""Proves one end of a spectrum: by bounds from both sides, and by a solve where they do not suffice."""

from __future__ import annotations

from contextlib import suppress
from fractions import Fraction
from typing import Any

from flint import arb

from symeig.arithmetic import balls
from symeig.arithmetic.algebraic import RealAlgebraic, enclosure
from symeig.arithmetic.comparisons import bit_length
from symeig.arithmetic.polynomials import Coefficients
from symeig.counting import solution_count
from symeig.errors import IncompleteError, LimitError
from symeig.limits import DEFAULT_DIGITS, MAX_DIGITS, MAX_SOLUTIONS
from symeig.results.spectrum import Eigenvalue
from symeig.solver.bounds.bracket import Bracket
from symeig.tensors.tensor import Tensor

QUICK_SOLUTIONS = 61  # up to here, a solve is faster than thousands of bits from bounds
MAX_FALLBACK_SOLUTIONS = 4_000  # for a solve that was not asked for
MANY_BITS = 1_500
PATIENCE_BITS = 2_048  # for telling a value from 0 where no exact argument reaches


class End:
    """The work behind an `Extreme`. `_exact` is the value once more than the bracket has proved it."""

    def __init__(self, tensor: Any, end: str, digits: int = DEFAULT_DIGITS, *, may_solve: bool = True):
        self.tensor, self.end, self._digits = tensor, end, digits
        self._side = 1 if end == "least" else -1
        self._bracket = Bracket(tensor, self._side) if isinstance(tensor, Tensor) else None
        self._count = solution_count(*tensor.shape) if self._bracket else 0
        self._may_solve = may_solve
        self._solved: dict[int, Eigenvalue | IncompleteError | LimitError] = {}
        self._exact: RealAlgebraic | None = None if self._bracket else self._eigenvalue().value

    def _eigenvalue(self, most: int = MAX_SOLUTIONS) -> Eigenvalue:
        """This end of the whole spectrum. Past `most` solutions it comes from a structure, or is refused."""
        most = min(most, self._count or most)
        if most not in self._solved:
            from symeig.solver.routes import extreme_eigenvalue

            try:
                self._solved[most] = extreme_eigenvalue(self.tensor, self._side, most)
            except (IncompleteError, LimitError) as error:
                self._solved[most] = error
        if isinstance(found := self._solved[most], Exception):
            raise found
        return found

    def _solve(self) -> bool:
        """Try to take the value from the whole spectrum."""
        if self._exact is None and self._may_solve:
            with suppress(IncompleteError, LimitError):
                self._exact = self._eigenvalue(MAX_FALLBACK_SOLUTIONS).value
        return self._exact is not None

    def _bounds(self, digits: int | None = None) -> tuple[Fraction, Fraction]:
        bracket = self._bracket
        if bracket is None or (self._exact is not None and bracket.lower < bracket.upper):
            assert self._exact is not None
            return self._exact.interval(digits or min(self._digits + 2, MAX_DIGITS))
        return (bracket.lower, bracket.upper) if self._side > 0 else (-bracket.upper, -bracket.lower)

    def _meets(self, digits: int) -> bool:
        """Try to make the bounds agree to this many digits."""
        bracket, wanted = self._bracket, balls.digits_to_bits(digits) + 4
        assert bracket
        if wanted > MANY_BITS and self._shortcut(wanted):
            return True
        bracket.narrow(wanted + 8)
        return self._known_sign() is not None and (self._exact is not None or bracket.agree(wanted))

    def _shortcut(self, bits: int) -> bool:
        """Try for the value exactly, where that is faster than so many bits from bounds."""
        assert self._bracket
        if self._exact is not None or (bits > 256 and self._bracket.make_exact(min(bits, 320))):
            return True
        return bits > MANY_BITS and self._count <= QUICK_SOLUTIONS and self._solve()

    def _known_sign(self) -> int | None:
        bracket = self._bracket
        if bracket and self._exact is None:
            attempts = (
                lambda: bracket.narrow(28, for_sign=True),
                lambda: bracket.narrow(64, for_sign=True),
                lambda: bracket.make_exact(128),
                lambda: bracket.make_exact(320),
                lambda: bracket.is_below(
                    320 + 2 * max(map(bit_length, self.tensor.entries.values()), default=0)
                ),
                lambda: self._count <= QUICK_SOLUTIONS and self.tensor.is_rational and self._solve(),
                bracket.make_exact,
                self._try_zero,
                lambda: bracket.is_below(PATIENCE_BITS),
                self._solve,
            )
            for attempt in attempts:
                if bracket.sign() is not None or self._exact is not None:
                    break
                attempt()
            if (sign := bracket.sign()) is not None:
                return self._side * sign
        return None if self._exact is None else (self._exact > 0) - (self._exact < 0)

    def _try_zero(self) -> None:
        if self._bracket and self._bracket.is_zero():
            self._exact = RealAlgebraic(0)


class EndValue:
    """The source of an extreme's value: bounds while they narrow, and exact algebra when it is asked for."""

    def __init__(self, extreme: End):
        self.extreme = extreme

    def enclose(self, bits: int) -> arb:
        extreme, bracket = self.extreme, self.extreme._bracket
        assert bracket
        if not bracket.is_within(bits):
            if not (extreme._shortcut(bits) or bracket.narrow(bits) or extreme._solve()):
                raise LimitError(f"so many digits of the {extreme.end} M-eigenvalue are past reach")
            if extreme._exact is not None:
                return enclosure(extreme._exact, bits)
        low, high = (balls.to_fmpq(extreme._side * end) for end in (bracket.lower, bracket.upper))
        with balls.precision(bits + 32):
            return balls.hull(low, high)

    def annihilator(self) -> Coefficients:
        extreme, bracket = self.extreme, self.extreme._bracket
        assert bracket
        if extreme._exact is None and bracket.make_exact(320):
            return RealAlgebraic(extreme._side * bracket.lower).minimal_polynomial[::-1]
        if not extreme._solve():
            guess = (extreme._side * bracket.upper).limit_denominator(10**12)
            less = extreme.tensor - Tensor.identity(*extreme.tensor.shape) * guess
            if (
                bracket.lower <= extreme._side * guess <= bracket.upper
                and Bracket(less, extreme._side).is_zero()
            ):
                return RealAlgebraic(guess).minimal_polynomial[::-1]
            raise LimitError(
                f"exact algebra on the {extreme.end} M-eigenvalue needs the whole spectrum, which is out of "
                "reach here. Its digits and its bounds hold"
            )
        assert extreme._exact is not None
        return extreme._exact.minimal_polynomial[::-1]
