"""Equations between radical expressions, decided by Liouville's inequality.

A nonzero algebraic number of degree at most D and Weil height at most h bits is at least 2^(-Dh).
SymPy chooses among the factors of a polynomial by a tolerance, so its minimal polynomials and
primitive elements are only guesses until they have passed this test.
"""

from __future__ import annotations

from collections.abc import Sequence
from math import lcm, prod
from typing import Any

from flint import arb, fmpz_poly

from symeig.arithmetic.balls import precision
from symeig.arithmetic.evaluation import enclose
from symeig.errors import LimitError

MAX_GAP = 2**23  # bits


def is_value(polynomial: Sequence[Any], at: Any, value: Any) -> bool:
    """Whether a rational polynomial, highest degree first, has this value at a SymPy number.

    >>> from sympy import S, sqrt
    >>> is_value([1, 0, -10, 0, 1], sqrt(2) + sqrt(3), S(0)), is_value([1, 0], sqrt(10**80 + 1), S(10**40))
    (True, False)
    """
    bottom = lcm(*(int(c.denominator) for c in polynomial))
    top = [int(c.numerator) * (bottom // int(c.denominator)) for c in reversed(polynomial)]
    at, value = _spelled_out(at), _spelled_out(value)
    height = max(sum(map(abs, top)), bottom).bit_length() + len(top) * _height(at) + _height(value) + 1
    gap, bits = degree_bound([at, value]) * height, 64
    while bits <= MAX_GAP:
        with precision(bits):
            ball = fmpz_poly(top)(enclose(at)) / bottom - enclose(value)
            if not ball.contains(0):
                return False
            if abs(ball) < arb(2) ** -gap:
                return True
        bits *= 2
    raise LimitError(f"exact work on these irrational numbers needs more than {MAX_GAP} bits, the limit")


def is_zero(number: Any) -> bool:
    """Whether a SymPy number is zero."""
    import sympy

    return is_value([1, 0], number, sympy.S.Zero)


def degree_bound(numbers: Sequence[Any]) -> int:
    """A bound on the degree of the field of some SymPy numbers."""
    import sympy

    together = _spelled_out(sympy.Tuple(*numbers))
    radicals = {power for power in together.atoms(sympy.Pow) if power.exp.q > 1}
    roots = {r for r in radicals if r.exp.q == 2 and r.base.is_Integer}
    primes = {p for r in roots for p in sympy.factorint(r.base, limit=1000)}
    turns = [(f.args[0] / sympy.pi).q for f in together.atoms(sympy.cos, sympy.sin)]
    others = {(r.base, r.exp.q) for r in radicals - roots}
    return 2 ** min(len(roots), len(primes)) * prod(q for _, q in others) * lcm(*turns)


def height_bound(number: Any) -> int:
    """A bound on the Weil height of a SymPy number, in bits."""
    return _height(_spelled_out(number))


def _spelled_out(number: Any) -> Any:
    import sympy

    plain = {a: _spelled_out(a.as_expr()) for a in number.atoms(sympy.AlgebraicNumber)}
    return number.xreplace(plain | {sympy.GoldenRatio: (1 + sympy.sqrt(5)) / 2})


def _height(number: Any) -> int:
    """A bound on the Weil height, in bits."""
    if number.is_Rational:
        return max(abs(int(number.p)), int(number.q)).bit_length()
    if number.is_Pow:
        return -(-abs(int(number.exp.p)) * _height(number.base) // int(number.exp.q))
    if number.is_Add or number.is_Mul:
        return sum(map(_height, number.args)) + number.is_Add * len(number.args).bit_length()
    return 1  # a cosine or a sine: half an algebraic integer, with no conjugate above 1
