"""How near to 0 an extreme M-eigenvalue of a certificate's tensor can be without being 0."""

from __future__ import annotations

import ast
from math import ceil, prod

from flint import fmpq

from symeig.arithmetic.balls import to_fraction
from symeig.arithmetic.gaps import zero_gap
from symeig.certificates.checker.strict_numbers import entry
from symeig.certificates.checker.tensor_schema import Entries
from symeig.errors import InputError


def gap_bits(tensor: Entries) -> int | None:
    """A k such that both extremes are 0 or at least 2^-k in size. None if an entry may not be algebraic."""
    factors = {factor for terms in tensor.entries.values() for _, factor in terms} - {"1"}
    degrees: dict[str, int] = {}
    try:
        height = sum(_height(ast.parse(factor, mode="eval").body, degrees) for factor in factors)
    except InputError:
        return None
    rationals = [[to_fraction(c) for c, _ in terms] for terms in tensor.entries.values()]
    return zero_gap(tensor.sizes, rationals, height, prod(degrees.values()))


def _height(node: ast.expr, degrees: dict[str, int]) -> int:
    """A bound on the Weil height, in bits. `degrees` gets what each root or angle may add to the field."""
    match node:
        case ast.Constant(int(value)):
            return value.bit_length()
        case ast.UnaryOp(ast.USub(), operand):
            return _height(operand, degrees)
        case ast.BinOp(left, ast.Add() | ast.Sub() | ast.Mult() | ast.Div() as op, right):
            return _height(left, degrees) + _height(right, degrees) + isinstance(op, ast.Add | ast.Sub)
        case ast.BinOp(base, ast.Pow(), exponent):
            power = to_fraction(_multiple(exponent, "1"))
            degrees[ast.unparse(node)] = power.denominator
            return ceil(abs(power) * _height(base, degrees))
        case ast.Call(ast.Name("sqrt"), [argument]):
            degrees[ast.unparse(node)] = 2
            return (_height(argument, degrees) + 1) // 2
        case ast.Call(ast.Name("cos" | "sin"), [argument]):
            # It is half an algebraic integer, with no conjugate above 1, in the real field of order 4q.
            degrees[ast.unparse(node)] = int(_multiple(argument, "(pi)").q)
            return 1
    raise InputError("not algebraic")


def _multiple(node: ast.expr, factor: str) -> fmpq:
    """The rational that multiplies the factor."""
    terms = entry(ast.unparse(node), "an exponent or an angle")
    if [name for _, name in terms] != [factor]:
        raise InputError("not algebraic")
    return terms[0][0]
