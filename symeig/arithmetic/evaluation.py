"""Balls around exact real numbers: rationals, and the SymPy expressions that an entry may be."""

from __future__ import annotations

from fractions import Fraction
from typing import Any

from flint import arb, fmpq

from symeig.arithmetic.balls import to_fmpq
from symeig.errors import InputError, quoted


def enclose(value: Any) -> arb:
    """A ball around a scalar without symbols, at the working precision."""
    if isinstance(value, Fraction | int):
        return arb(to_fmpq(value))
    if value.is_Rational:
        return arb(fmpq(int(value.p), int(value.q)))
    if value.is_Add or value.is_Mul:
        total = arb(0 if value.is_Add else 1)
        for part in map(enclose, value.args):
            total = total + part if value.is_Add else total * part
        return total
    if value.is_Pow and value.exp.is_Rational:
        base, root = enclose(value.base), int(value.exp.q)
        return (base if root == 1 else base.root(root)) ** int(value.exp.p)
    return _enclose_function(value)


def _enclose_function(value: Any) -> arb:
    import sympy

    if isinstance(value, sympy.AlgebraicNumber):
        return enclose(value.as_expr())
    if value is sympy.GoldenRatio:
        return (1 + arb(5).sqrt()) / 2
    if isinstance(value, sympy.cos | sympy.sin) and (turn := value.args[0] / sympy.pi).is_Rational:
        return enclose(turn).cos_pi() if isinstance(value, sympy.cos) else enclose(turn).sin_pi()
    raise InputError(
        f"{quoted(value)} is not supported: use rationals, real radicals, "
        "or cos and sin of rational multiples of pi"
    )
