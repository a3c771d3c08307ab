"""Real algebraic numbers as SymPy expressions, without SymPy's slow root isolation."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from flint import arb

from symeig.arithmetic import scalars
from symeig.arithmetic.balls import doubling, precision
from symeig.arithmetic.polynomials import Coefficients, real_roots
from symeig.errors import InputError

MAX_LENGTH = 72  # characters, for radicals to count as short


def closed_form(number: Any) -> Any:
    """A RealAlgebraic as a rational or in real radicals where that is short, else None."""
    return _closed_form(number._polynomial(), number._source.enclose)


def to_expression(polynomial: Coefficients, enclose: Callable[[int], arb]) -> Any:
    """The enclosed root of an irreducible polynomial."""
    import sympy

    if len(polynomial) == 2:
        return sympy.Rational(-polynomial[0], polynomial[1])
    short = _closed_form(polynomial, enclose)
    return _indexed_root(polynomial, enclose) if short is None else short


def _closed_form(polynomial: Coefficients, enclose: Callable[[int], arb]) -> Any:
    binomial = not any(polynomial[1:-1])
    if len(polynomial) not in (2, 3, 4, 5) and not binomial or max(map(abs, polynomial)) >= 10**MAX_LENGTH:
        return None
    import sympy

    whole = sympy.Poly(polynomial[::-1], sympy.Symbol("x"))
    wanted = _place(polynomial, enclose)
    for root in sympy.roots(whole, cubics=False, quartics=len(polynomial) == 5 and _is_tower(whole)):
        if len(str(root)) <= MAX_LENGTH and _is_real_radical(root):
            if _place(polynomial, lambda bits, root=root: scalars.enclose_accurately(root, bits)) == wanted:  # type: ignore[misc]
                return root
    return None


def _is_tower(quartic: Any) -> bool:
    """Whether nested square roots solve it: its resolvent cubic has a rational root."""
    import sympy

    _, b, c, d, e = quartic.monic().all_coeffs()
    resolvent = sympy.Poly([1, -c, b * d - 4 * e, 4 * c * e - b * b * e - d * d], quartic.gen)
    return not resolvent.is_irreducible


def _is_real_radical(root: Any) -> bool:
    try:
        with precision(1024):
            return bool(scalars.enclose(root).is_finite())
    except InputError:
        return False


def _place(polynomial: Coefficients, enclose: Callable[[int], arb]) -> int:
    """Which of the real roots is enclosed."""
    roots = list(enumerate(real_roots(polynomial)))
    for bits in doubling():
        if len(roots) == 1:
            break
        ball = enclose(bits)
        roots = [(k, root) for k, root in roots if root.enclose(bits).overlaps(ball)]
    return roots[0][0]


def _indexed_root(polynomial: Coefficients, enclose: Callable[[int], arb]) -> Any:
    import sympy

    whole, place = sympy.PurePoly(polynomial[::-1], sympy.Symbol("x")), _place(polynomial, enclose)
    try:
        return _isolated_root(whole, polynomial, place)
    except (ImportError, AttributeError, TypeError):
        return sympy.CRootOf(whole, place, radicals=False)  # the same number, though it can take minutes


def _isolated_root(whole: Any, polynomial: Coefficients, place: int) -> Any:
    """A CRootOf that already knows its isolating intervals, which SymPy offers no public way to give."""
    import sympy
    from sympy.polys import rootisolation, rootoftools

    if whole not in rootoftools._reals_cache:
        dense, intervals = whole.rep.to_list(), []
        for root in real_roots(polynomial):
            low, high = (sympy.QQ(int(end.p), int(end.q)) for end in root.interval())
            intervals.append(rootisolation.RealInterval((low, high), dense, sympy.ZZ))
        rootoftools._reals_cache[whole] = intervals
    return sympy.CRootOf._new(whole, place)
