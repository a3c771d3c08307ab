"""Exact zero tests for SymPy numbers made of radicals, indexed roots, cosines and sines.

Each irrational part becomes a generator: a simple root of a monic polynomial over the earlier ones,
with a ball around it. Euclid's algorithm splits that polynomial into a factor that divides the number
and a cofactor. Just one of the two vanishes at the generator, so balls decide in the end.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from math import prod
from typing import Any, NamedTuple

from flint import acb, arb, fmpq, fmpq_mpoly, fmpq_mpoly_ctx, fmpz_poly

from symeig.arithmetic.balls import doubling, precision
from symeig.arithmetic.polynomials import Coefficients, real_roots
from symeig.errors import InputError, LimitError, quoted

MAX_BITS = 2**20  # of a ball
MAX_SIZE = 2**26  # bits in all the coefficients of a polynomial
_FUNCTIONS = "exp log sin cos asin acos atan sinh cosh tanh".split()  # FLINT has them by these names

Quotient = tuple[fmpq_mpoly, fmpq_mpoly]


def all_zero(numbers: Sequence[Any]) -> bool:
    """Whether SymPy numbers are all zero. Both answers are proved.

    >>> from sympy import CRootOf, Symbol, sqrt
    >>> x = Symbol("x")
    >>> root, square = CRootOf(x**10 - x**2 - 1, 1), CRootOf(x**5 - x - 1, 0)
    >>> all_zero([root - sqrt(square)]), all_zero([root + sqrt(square)])
    (True, False)
    """
    tower = _Tower(numbers)
    return all(tower.is_zero(tower.quotient(number)[0]) for number in numbers)


def is_nonreal(number: Any) -> bool:
    """True proves that a SymPy number is not real. False proves nothing."""
    return not _Tower([number]).may_be_real(number)


def parts_of(expressions: Sequence[Any]) -> set[Any]:
    """Every subexpression. SymPy's own walks visit a shared one again at each use."""
    import sympy

    found, waiting = set(), list(expressions)
    while waiting:
        if (part := _spelled_out(waiting.pop())) not in found:
            found.add(part)
            waiting += () if isinstance(part, sympy.CRootOf) else part.args
    return found


class _Generator(NamedTuple):
    source: Any
    relation: fmpq_mpoly | None  # None for a number that is not known to be algebraic
    enclose: Callable[[int], Any]


class _Tower:
    """Polynomials in the generators. A later generator comes first in the order of terms."""

    def __init__(self, numbers: Sequence[Any]):
        parts = (p for p in parts_of(numbers) if not (p.is_Rational or p.is_Add or p.is_Mul))
        room = sum(not (p.is_Pow and p.exp.is_Integer) for p in parts)
        self.ring = fmpq_mpoly_ctx.get(("g", room + 1), "lex")
        self.one = self.ring.constant(1)
        self.generators: dict[int, _Generator] = {}  # by the place of the variable
        self._quotients: dict[Any, Quotient] = {}
        self._balls: dict[tuple[int, int], acb] = {}

    def quotient(self, number: Any) -> Quotient:
        """The number as a numerator, and a denominator that is not zero."""
        if number not in self._quotients:
            self._quotients[number] = self._convert(_spelled_out(number))
        return self._quotients[number]

    def may_be_real(self, number: Any) -> bool:
        top, bottom = self.quotient(number)
        with precision(1024):
            return bool((self._ball(top, 1024) / self._ball(bottom, 1024)).imag.contains(0))

    def is_zero(self, polynomial: fmpq_mpoly) -> bool:
        """Whether a polynomial vanishes at the generators."""
        polynomial = self._reduced(polynomial)
        if polynomial.is_constant():
            return polynomial.is_zero()
        length = max(c.height_bits() for c in polynomial.coeffs())
        if any(
            not self._ball(polynomial, bits).contains(0)
            for bits in (128, 256 << (length // 128).bit_length())
        ):
            return False
        place = next(k for k, degree in enumerate(polynomial.degrees()) if degree)
        source, relation, _ = self.generators[place]
        factor = self._trimmed(polynomial, place)
        if factor.is_zero():
            return True
        if relation is None:
            raise InputError(f"{quoted(source)} is not algebraic, so it cannot be tested for zero")
        previous = relation
        while rest := self._trimmed(self._divided(previous, factor, place)[1], place):
            previous, factor = factor, rest
        cofactor = self._divided(relation, factor, place)[0]
        for bits in _precisions():
            if not self._ball(factor, bits).contains(0):
                return False
            if not self._ball(cofactor, bits).contains(0):
                break
        return True

    def _convert(self, number: Any) -> Quotient:
        if number.is_Rational:
            return self.one * fmpq(int(number.p), int(number.q)), self.one
        if number.is_Add:
            return self._sum(list(map(self.quotient, number.args)))
        if number.is_Mul:
            tops, bottoms = zip(*map(self.quotient, number.args))
            return prod(tops), prod(bottoms)
        if not (number.is_Pow and number.exp.is_Rational):
            return self._atom(number), self.one
        power, index = int(number.exp.p), int(number.exp.q)
        top, bottom = self.quotient(number.base) if index == 1 else self._radical(number.base, index)
        if power < 0 and self.is_zero(top):
            raise InputError(f"{quoted(number)} divides by zero")
        return (top**power, bottom**power) if power > 0 else (bottom**-power, top**-power)

    def _sum(self, parts: list[Quotient]) -> Quotient:
        top, bottom = 0 * self.one, self.one
        while parts:  # the terms of a form share their denominator
            shared = parts[0][1]
            total = sum(part[0] for part in parts if part[1] == shared)
            parts = [part for part in parts if part[1] != shared]
            top, bottom = self._reduced(top * shared + total * bottom), self._reduced(bottom * shared)
        return top, bottom

    def _radical(self, base: Any, index: int) -> Quotient:
        """The principal root. The generator is that times the denominator, whose relation is monic."""
        top, bottom = self.quotient(base)
        if (base, index) not in self._quotients:

            def enclose(bits: int) -> acb:
                scale = self._ball(bottom, bits)
                return (self._ball(top, bits) / scale).root(index) * scale

            root = 0 * self.one
            if not self.is_zero(top):
                root = self._adjoin(base, lambda g: g**index - top * bottom ** (index - 1), enclose)
            self._quotients[base, index] = root, bottom
        return self._quotients[base, index]

    def _atom(self, number: Any) -> fmpq_mpoly:
        import sympy

        if isinstance(number, sympy.CRootOf):
            whole = tuple(int(c) for c in reversed(number.poly.clear_denoms()[1].all_coeffs()))
            return self._adjoin(number, _monic(whole), _root_balls(whole, number))
        if number is sympy.I:
            return self._adjoin(number, _monic((1, 0, 1)), lambda bits: acb(0, 1))
        if isinstance(number, sympy.cos | sympy.sin) and (turn := number.args[0] / sympy.pi).is_Rational:
            angle = fmpq(int(turn.p), int(turn.q)) - fmpq(isinstance(number, sympy.sin), 2)
            minimal = fmpz_poly.cos_minpoly(int((angle / 2).q)).coeffs()
            return self._adjoin(number, _monic(minimal), lambda bits: 2 * arb(angle).cos_pi()) / 2
        if number in (sympy.pi, sympy.E):
            return self._adjoin(number, None, lambda bits: arb.pi() if number is sympy.pi else arb.const_e())
        name = "pow" if number.is_Pow else type(number).__name__
        if name not in (*_FUNCTIONS, "pow"):
            raise InputError(f"{quoted(number)} is not algebraic, so it cannot be tested for zero")
        parts = list(map(self.quotient, number.args))

        def enclose(bits: int) -> acb:
            return getattr(acb, name)(*(self._ball(u, bits) / self._ball(v, bits) for u, v in parts))

        return self._adjoin(number, None, enclose)

    def _adjoin(self, source: Any, relation: Any, enclose: Callable[[int], Any]) -> fmpq_mpoly:
        place = self.ring.nvars() - 1 - len(self.generators)
        variable = self.ring.gen(place)
        self.generators[place] = _Generator(source, relation and self._reduced(relation(variable)), enclose)
        return variable

    def _reduced(self, polynomial: fmpq_mpoly) -> fmpq_mpoly:
        for generator in reversed(self.generators.values()):
            if generator.relation is not None:
                polynomial %= generator.relation
        return polynomial

    def _ball(self, polynomial: fmpq_mpoly, bits: int) -> acb:
        with precision(bits):
            total = acb(0)
            for powers, c in polynomial.terms():
                total += prod((self._value(k, bits) ** e for k, e in enumerate(powers) if e), start=acb(c))
            return total

    def _value(self, place: int, bits: int) -> acb:
        if (place, bits) not in self._balls:
            self._balls[place, bits] = acb(self.generators[place].enclose(bits))
        return self._balls[place, bits]

    def _lead(self, polynomial: fmpq_mpoly, place: int) -> tuple[fmpq_mpoly, int]:
        """The leading coefficient and the degree of a nonzero polynomial, in one generator."""
        degree = int(polynomial.degrees()[place])
        return polynomial // self.ring.gen(place) ** degree, degree

    def _trimmed(self, polynomial: fmpq_mpoly, place: int) -> fmpq_mpoly:
        """Without the leading terms in one generator whose coefficients vanish, and scaled to be short."""
        while polynomial:
            lead, degree = self._lead(polynomial, place)
            if not self.is_zero(lead):
                return polynomial / polynomial.leading_coefficient()
            polynomial -= lead * self.ring.gen(place) ** degree
        return polynomial

    def _divided(self, dividend: fmpq_mpoly, divisor: fmpq_mpoly, place: int) -> Quotient:
        """The quotient and the remainder in one generator, times a power of the divisor's nonzero lead."""
        (lead, degree), quotient = self._lead(divisor, place), 0 * self.one
        while dividend and dividend.degrees()[place] >= degree:
            top, higher = self._lead(dividend, place)
            term = top * self.ring.gen(place) ** (higher - degree)
            quotient, dividend = quotient * lead + term, dividend * lead - term * divisor
            for earlier, (_, relation, _) in sorted(self.generators.items()):
                if earlier > place and relation is not None:
                    quotient, dividend = quotient % relation, dividend % relation
            if sum(c.height_bits() for c in dividend.coeffs()) > MAX_SIZE:
                raise LimitError(f"an exact zero test needs a polynomial of over {MAX_SIZE} bits, the limit")
        return quotient, dividend


def _precisions() -> Iterator[int]:
    for bits in doubling(128):
        if bits > MAX_BITS:
            raise LimitError(f"an exact zero test needs more than {MAX_BITS} bits, the limit")
        yield bits


def _monic(whole: Sequence[Any]) -> Callable[[fmpq_mpoly], fmpq_mpoly]:
    return lambda g: sum(c * g**k for k, c in enumerate(whole)) / whole[-1]


_real_roots = lru_cache(maxsize=64)(real_roots)


def _root_balls(irreducible: Coefficients, root: Any) -> Callable[[int], Any]:
    """SymPy numbers the real roots first, ascending. It bounds the others in rational arithmetic."""
    import sympy

    if root.index < len(real := _real_roots(irreducible)):
        return real[root.index].enclose

    def enclose(bits: int) -> acb:
        for places in _precisions():
            error = sympy.Rational(1, 2 ** (places // 8))
            parts = root.eval_rational(error, error).as_real_imag()
            with precision(max(bits, places)):
                box = acb(*(arb(fmpq(int(v.p), int(v.q)), fmpq(1, int(error.q))) for v in parts))
                inside = [z for z, _ in fmpz_poly(list(irreducible)).complex_roots() if z.overlaps(box)]
            if len(inside) == 1:
                break
        return inside[0]

    return enclose


def _spelled_out(number: Any) -> Any:
    """In radicals, cosines and sines, if SymPy has it under another name."""
    import sympy

    if isinstance(number, sympy.AlgebraicNumber):
        return _spelled_out(number.as_expr())
    if number.is_NumberSymbol and number.is_algebraic:
        return number.rewrite(sympy.sqrt)
    if isinstance(number, sympy.tan | sympy.cot | sympy.sec | sympy.csc):
        cos, sin = sympy.cos(*number.args), sympy.sin(*number.args)
        return {"tan": sin / cos, "cot": cos / sin, "sec": 1 / cos, "csc": 1 / sin}[type(number).__name__]
    if isinstance(number, sympy.Abs) and number.args[0].is_real:
        return sympy.Pow(number.args[0] ** 2, sympy.S.Half, evaluate=False)
    return number
