"""An eigenpair in its number field, as SymPy objects."""

from __future__ import annotations

from typing import Any, NamedTuple

from flint import fmpq_poly

from symeig.arithmetic.algebraic import RealAlgebraic


class ExactPair(NamedTuple):
    """An eigenpair in its number field. The vectors are exact but not of unit length.

    `value`, `x` and `y` are SymPy expressions in `symbol`, which stands for `generator`, a root of
    the irreducible polynomial `modulus`. Reduced by `modulus`, the equations
    ``A.yxy = value (y.y) x`` and ``Axyx. = value (x.x) y`` vanish on them. For a mode of a general
    tensor, `x` is a positive multiple of the listed vector, and `value` belongs to the listed one.

    Examples
    --------
    >>> import symeig
    >>> exact = symeig.solve(symeig.GeneralTensor.from_array([[0, 1], [2, 0]])).greatest.pairs[0].exact()
    >>> exact.modulus, exact.x, exact.value
    (2*theta**2 - 1, (1, 2*theta), 2*theta)
    """

    symbol: Any
    modulus: Any
    generator: RealAlgebraic
    x: tuple[Any, ...]
    y: tuple[Any, ...] | None
    value: Any


def expression(polynomial: fmpq_poly, symbol: Any) -> Any:
    import sympy

    terms = (sympy.Rational(int(c.p), int(c.q)) * symbol**k for k, c in enumerate(polynomial.coeffs()))
    return sympy.Add(*terms)
