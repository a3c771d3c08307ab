"""Exact zero tests for SymPy expressions that may hold symbols."""

from __future__ import annotations

from contextlib import suppress
from itertools import cycle, islice
from random import Random
from typing import Any

from symeig.arithmetic import tower
from symeig.arithmetic.scalars import to_sympy
from symeig.errors import InputError, quoted

_SIZES = ("1/23", "5/7", "13/11", "19/7", "2", "3", "10", "101")  # of the values that each symbol is given


def is_zero(*expressions: Any) -> bool:
    """Whether expressions are all zero, for all values of any symbols in them.

    Parameters
    ----------
    *expressions : Fraction or sympy.Expr

    Returns
    -------
    bool
        Both answers are proved. Zero coefficients prove True. A nonzero one proves False only for a
        polynomial in the symbols: radicals and other functions may be related, so they need a nonzero value.

    Raises
    ------
    InputError
        If neither answer can be proved.

    Examples
    --------
    >>> from sympy import Symbol, cos, sin, sqrt
    >>> t = Symbol("t")
    >>> is_zero(cos(t) ** 2 + sin(t) ** 2 - 1), is_zero(sqrt(t**2) - t)
    (True, False)
    """
    numbers, others = [], {}
    for expression in map(to_sympy, expressions):
        if not any(part.is_Symbol for part in tower.parts_of([expression])):
            numbers.append(expression)
        elif all(map(_is_monomial, terms := _terms(expression))):
            numbers += terms.values()
        else:
            others[expression] = list(terms.values())
    if not tower.all_zero(numbers):
        return False
    doubtful = [expression for expression, coefficients in others.items() if not tower.all_zero(coefficients)]
    if doubtful and not any(map(_has_nonzero_value, doubtful)):
        raise InputError(
            f"cannot decide whether {quoted(doubtful[0])} is zero for all values of its symbols: "
            "simplify it, or give them values"
        )
    return not doubtful


def _terms(expression: Any) -> dict[Any, Any]:
    """The numerator, expanded: each product of factors that hold symbols, with the number in front of it."""
    import sympy
    from sympy.functions.elementary.hyperbolic import HyperbolicFunction
    from sympy.functions.elementary.trigonometric import TrigonometricFunction

    waves = expression.atoms(TrigonometricFunction, HyperbolicFunction)
    expression = expression.xreplace({f: f.rewrite(sympy.exp, deep=False) for f in waves if f.free_symbols})
    terms: dict[Any, list[Any]] = {}
    for term in sympy.Add.make_args(sympy.expand(sympy.together(expression).as_numer_denom()[0])):
        # SymPy's own splitting takes the variable of a CRootOf for a symbol.
        varying, fixed = sympy.sift(sympy.Mul.make_args(term), lambda f: bool(f.free_symbols), binary=True)
        terms.setdefault(sympy.Mul(*varying), []).append(sympy.Mul(*fixed))
    return {product: sympy.Add(*numbers) for product, numbers in terms.items()}


def _is_monomial(product: Any) -> bool:
    """Whether it is made of whole powers of symbols and unknown functions, which are independent."""
    from sympy.core.function import AppliedUndef

    return product == 1 or all(
        (base.is_Symbol or isinstance(base, AppliedUndef)) and power.is_Integer
        for base, power in product.as_powers_dict().items()
    )


def _has_nonzero_value(expression: Any) -> bool:
    """True proves that it is not zero at some rational point that its symbols' assumptions allow."""
    import sympy

    random, symbols = Random(0), sorted(expression.free_symbols, key=str)
    candidates = [sign * sympy.Rational(size) for size in _SIZES for sign in (1, -1)]
    allowed = [[v for v in candidates if sympy.check_assumptions(v, symbol)] for symbol in symbols]
    columns = [cycle(random.sample(values, len(values))) for values in allowed]
    for values in islice(zip(*columns), len(candidates)):
        with suppress(InputError):  # a pole, or a value that cannot be told from zero
            if not tower.all_zero([expression.subs(dict(zip(symbols, values)), simultaneous=True)]):
                return True
    return False
