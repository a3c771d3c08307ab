"""The parts of the paper's statements that a user may change, and what is known of their signs."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from math import prod
from typing import Any

import sympy

from symeig.arithmetic import expression
from symeig.arithmetic.scalars import exact, normal, positive, sign, to_sympy
from symeig.arithmetic.symbolic import is_zero
from symeig.errors import InputError, LimitError, quoted
from symeig.tensors.entries import Index
from symeig.tensors.lifting import DIVISOR, TERMS, lift
from symeig.tensors.tensor import Tensor

ALPHA, BETA = sympy.symbols("alpha beta")
POSITIVE = "positive"  # the name of the hypothesis alpha, beta > 0

MAX_DEGREE = 24  # of a numerator or a denominator, in alpha and beta together
MAX_FIELD_DEGREE = 16  # the product of the degrees of the distinct radicals
MAX_TERMS = 48


@dataclass(frozen=True, eq=False)
class Variant:
    """The statements with ``lambda = c mu``, ``x = s w_x``, ``y = t w_y`` and ``B = diag(p I, q I)``."""

    formulas: dict[str, Any]
    """c, s, t, p and q, as rational functions of alpha and beta."""
    terms: tuple[Index, ...]
    """The terms of (2.3)."""
    divisor: Fraction
    """What their sum is divided by."""
    without: frozenset[str]
    """The names of the hypotheses that are dropped."""

    @property
    def share(self) -> Any:
        """The sum of the coefficients in (2.3): 1 in the paper."""
        return to_sympy(len(self.terms) / self.divisor)

    @property
    def denominators(self) -> list[Any]:
        """What the formulas divide by."""
        return [formula.as_numer_denom()[1] for formula in self.formulas.values()]

    @cached_property
    def named(self) -> dict[Any, Any]:
        """The formulas that a derivation calls by their letters: all but the rational monomials.

        So the search for cofactors costs the same however intricate a formula is.
        """
        return {sympy.Symbol(name): f for name, f in self.formulas.items() if not _is_rational_monomial(f)}

    @property
    def monomials(self) -> list[Any]:
        """c, s, t, p and q as a derivation writes them."""
        return [f if _is_rational_monomial(f) else sympy.Symbol(name) for name, f in self.formulas.items()]

    def vanishes(self, polynomial: Any, known: Mapping[Any, Any]) -> bool:
        """Whether a polynomial in alpha, beta and the `named` formulas is zero, given `known` values."""
        if any(is_zero(bottom.xreplace(known)) for bottom in self.denominators):
            return False
        return is_zero(polynomial.xreplace(self.named).xreplace(known))

    def never_vanishes(self, polynomial: Any) -> bool:
        """True proves that such a polynomial is defined and nonzero for all alpha and beta allowed."""
        factors = [factor.as_base_exp()[0] for factor in sympy.Mul.make_args(sympy.factor(polynomial))]
        parts = [part for factor in factors for part in factor.xreplace(self.named).as_numer_denom()]
        if POSITIVE in self.without:
            return all(not part.free_symbols and not is_zero(part) for part in parts)
        return all(map(_has_one_sign, parts))

    @cached_property
    def changes(self) -> tuple[str, ...]:
        """How it differs from the paper, with formulas between backticks."""
        paper = read_variant()
        changed = [name for name, formula in self.formulas.items() if formula != paper.formulas[name]]
        notes = [f"it departs from the paper in `{', '.join(changed)}`"] if changed else []
        if (self.terms, self.divisor) != (paper.terms, paper.divisor):
            terms = ", ".join("".join(map(str, term)) for term in self.terms) or "none"
            notes.append(f"(2.3) has the terms {terms}, over {self.divisor}")
        return (*notes, *(f"without the hypothesis {name}" for name in sorted(self.without)))


def read_variant(
    factor: Any = None,
    scales: Any = None,
    weights: Any = None,
    terms: Any = None,
    divisor: Any = None,
    without: str | Iterable[str] = (),
) -> Variant:
    """The user's variant. What is not given is taken from the lift as the package builds it."""
    lifted = lift(Tensor.identity(1, 1), alpha=ALPHA, beta=BETA)
    c, (s,), (t,) = lifted.recover(1, [1, 1])  # type: ignore[misc]
    formulas = dict(zip("cstpq", (c, s, t, *lifted.normalization_matrix.diagonal())))
    if factor is not None:
        formulas["c"] = _formula(factor, "the factor")
    for names, pair, what in (("st", scales, "scales"), ("pq", weights, "weights")):
        if pair is not None:
            if not isinstance(pair, tuple | list) or len(pair) != 2:
                raise InputError(f"the {what} must be two formulas, for x and for y, not {quoted(pair)}")
            formulas.update({name: _formula(part, f"one of the {what}") for name, part in zip(names, pair)})
    _check_radicals(formulas.values())
    dropped = set(map(str, _listed(without)))
    given = TERMS if terms is None else [_term(term) for term in _listed(terms)]
    if len(given) > MAX_TERMS:
        raise LimitError(f"(2.3) is given {len(given)} terms; the limit is {MAX_TERMS}")
    named = {f"term-{number}": term for number, term in enumerate(given, 1)}
    kept = tuple(term for name, term in named.items() if name not in dropped)
    over = positive(DIVISOR if divisor is None else divisor, "the divisor")
    if not isinstance(over, Fraction):
        raise InputError(f"the divisor must be rational, not {quoted(divisor)}")
    return Variant(formulas, kept, over, frozenset(dropped - named.keys()))


class _Quotients(expression.Parser):
    """The grammar of entries, with division by an expression in symbols as well."""

    def inverse(self, value: Any) -> Any:
        if getattr(value, "free_symbols", None) and sympy.cancel(value) != 0:
            return 1 / value
        return super().inverse(value)


def _formula(given: Any, what: str) -> Any:
    if isinstance(given, str) and len(given) <= expression.MAX_LENGTH:
        try:
            formula = to_sympy(_Quotients(given.strip()).whole())
        except InputError as error:
            raise type(error)(f"{what}: cannot read {quoted(given)}: {error}") from None
    else:
        formula = given
    parts = sympy.together(formula).as_numer_denom() if isinstance(formula, sympy.Expr) else (formula, 1)
    top, bottom = (to_sympy(exact(part, what)) for part in parts)
    known = {"alpha": ALPHA, "\u03b1": ALPHA, "beta": BETA, "\u03b2": BETA}
    symbols = (top / bottom).free_symbols
    for name in sorted(map(str, symbols)):
        if name not in known:
            raise InputError(f"{what} may hold only alpha and beta, not {quoted(name)}")
    if top == 0:
        raise InputError(f"{what} must not be zero")
    formula = (top / bottom).xreplace({symbol: known[symbol.name] for symbol in symbols})
    if max(sympy.total_degree(part, ALPHA, BETA) for part in formula.as_numer_denom()) > MAX_DEGREE:
        raise LimitError(f"{what} has a degree above {MAX_DEGREE}, the limit")
    return formula


def _check_radicals(formulas: Iterable[Any]) -> None:
    together = sympy.Tuple(*formulas)
    if together.has(sympy.cos, sympy.sin):
        raise InputError("the numbers in a variant must be rationals or radicals")
    if prod(power.exp.q for power in together.atoms(sympy.Pow)) > MAX_FIELD_DEGREE:
        raise LimitError(f"the degrees of the radicals multiply to over {MAX_FIELD_DEGREE}, the limit")


def _listed(given: Any) -> list[Any]:
    return list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]


def _term(given: Any) -> Index:
    digits = "".join(map(str, _listed(given)))
    if sorted(digits) != list("1234"):
        raise InputError(
            f"a term of (2.3) is an order of the four indices, such as 1324, not {quoted(given)}"
        )
    return tuple(map(int, digits))


def _is_rational_monomial(formula: Any) -> bool:
    scale, rest = formula.as_independent(ALPHA, BETA, as_Add=False)
    return bool(scale.is_Rational and rest.is_polynomial() and not rest.has(sympy.Add))


def _has_one_sign(polynomial: Any) -> bool:
    """True proves that it has no zero with alpha, beta > 0: a multiple has coefficients of one sign."""
    multiple = sympy.Poly(polynomial, ALPHA, BETA, extension=True)
    for _ in range(8):
        if {sign(normal(number)) for number in multiple.coeffs()} in ({1}, {-1}):
            return True
        multiple *= (ALPHA + BETA) * (1 + ALPHA) * (1 + BETA)
    return False
