"""The ground field: the number field of a system's coefficients, and polynomials over it.

Such a polynomial is a FLINT polynomial whose last variable stands for the field's generator.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property
from typing import Any
from weakref import WeakKeyDictionary

from flint import fmpq_mat, fmpq_poly

from symeig.arithmetic.algebraic import RealAlgebraic
from symeig.arithmetic.balls import doubling, precision, to_fmpq, to_fraction
from symeig.arithmetic.evaluation import enclose
from symeig.arithmetic.field import GENERATOR, ONE, ZERO, Element, Field, Vector, in_last, value_at
from symeig.arithmetic.polynomials import interpolate
from symeig.arithmetic.scalars import Scalar, normal, to_sympy
from symeig.solver.exact_values.conjugates import Entries
from symeig.solver.system import Monomial, System, gradient

Form = Any  # an fmpq_mpoly over the ground field, reduced in its last variable
Matrix = list[Vector]

_known: WeakKeyDictionary[System, Ground] = WeakKeyDictionary()


def _scalars(system: System) -> list[Scalar]:
    return [*system.form.values(), *(value for row in system.metric or () for value in row)]


def is_rational(system: System) -> bool:
    """Whether the form and the metric have rational coefficients."""
    return all(isinstance(value, Fraction) for value in _scalars(system))


def lifted(field: Field, element: Element) -> Element:
    """An element of the ground field, in a field whose anchor is the ground's generator."""
    return field.compose(element.coeffs(), field.anchor.element) if field.anchor else element


class Ground:
    """A system's form and metric over `field`, whose generator is the algebraic integer `place`."""

    def __init__(self, system: System):
        self._entries = None if is_rational(system) else Entries(system)
        self._terms = sorted(
            {
                term.as_coeff_Mul()[1]
                for value in _scalars(system)
                if not isinstance(value, Fraction)
                for term in value.as_ordered_terms()
            },
            key=str,
        )
        self.place = self._generator()
        self.field = Field.of(self.place)
        self.degree = self.field.degree
        self.form = {monomial: self._element(c) for monomial, c in system.form.items()}
        places = range(system.layout.size)
        self.has_metric = system.metric is not None
        self.metric = [[ONE if i == j else ZERO for j in places] for i in places]
        if system.metric is not None:
            self.metric = [[self._element(value) for value in row] for row in system.metric]

    @classmethod
    def of(cls, system: System) -> Ground:
        """The ground of a system, found once. A field of too high a degree raises LimitError."""
        if system not in _known:
            _known[system] = cls(system)
        return _known[system]

    def _element(self, value: Scalar) -> Element:
        if self._entries is None:
            return fmpq_poly([to_fmpq(value)])
        return fmpq_poly([to_fmpq(c) for c in self._entries.polynomial(value)])

    def _generator(self) -> RealAlgebraic:
        """The one root of the field's polynomial at which all the irrational terms have their values."""
        if self._entries is None:
            return RealAlgebraic(0)
        roots = RealAlgebraic.roots(self._entries.modulus[::-1])
        for bits in doubling():
            if len(roots) == 1:
                break
            with precision(bits):
                balls = [(self._element(term), enclose(term)) for term in self._terms]
            roots = [r for r in roots if all(value_at(e, r, bits).overlaps(ball) for e, ball in balls)]
        return roots[0]

    @cached_property
    def _powers(self) -> list[Any]:
        """Of the generator, in SymPy. It is a rational combination of the irrational terms."""
        columns = [ONE, *map(self._element, self._terms), GENERATOR]
        reduced, rank = fmpq_mat([[c[i] for c in columns] for i in range(self.degree)]).rref()
        terms = [to_sympy(1), *self._terms]
        generator = sum(
            to_sympy(to_fraction(row[-1])) * terms[row.index(1)] for row in reduced.tolist()[:rank]
        )
        return [to_sympy(normal(generator**k)) for k in range(self.degree)]

    def scalar(self, element: Element) -> Scalar:
        """An element as a tensor's entry."""
        if element.degree() < 1:
            return to_fraction(element[0])
        return normal(sum(to_sympy(to_fraction(c)) * p for c, p in zip(element.coeffs(), self._powers)))

    @cached_property
    def inverse_metric(self) -> Matrix:
        """The inverse of `metric`."""
        if not self.has_metric:
            return self.metric
        size = len(self.metric)
        rows = [[*row, *(ONE * (i == j) for j in range(size))] for i, row in enumerate(self.metric)]
        return [row[size:] for row in self.field.echelon(rows)[0]]

    @cached_property
    def equations(self) -> list[dict[Monomial, Element]]:
        """The gradient of the form, times the inverse of the metric."""
        partials = gradient(self.form, len(self.metric))
        if not self.has_metric:
            return partials
        equations = []
        for row in self.inverse_metric:
            total: dict[Monomial, Element] = defaultdict(fmpq_poly)
            for weight, partial in zip(row, partials):
                for monomial, c in partial.items() if weight else ():
                    total[monomial] = total[monomial] + self.field.reduce(weight * c)
            equations.append({monomial: c for monomial, c in total.items() if c})
        return equations

    def reduce(self, form: Form) -> Form:
        """A polynomial with the powers of the generator reduced."""
        return form if self.degree == 1 else form % in_last(form.context(), self.field.modulus)

    def at(self, form: Form, point: Sequence[Any]) -> Element:
        """A polynomial's value at a rational point."""
        if self.degree == 1:
            return fmpq_poly([form(*point, 0)])
        return interpolate(range(self.degree), [form(*point, k) for k in range(self.degree)])


def terms_of(form: Form) -> dict[tuple[int, ...], Element]:
    """The coefficients in the ground field, by the exponents of the other variables."""
    terms: dict[tuple[int, ...], Element] = {}
    for (*exponents, power), c in form.terms():
        key = tuple(map(int, exponents))
        terms[key] = terms.get(key, ZERO) + fmpq_poly([c]).left_shift(int(power))
    return terms


def from_terms(ring: Any, terms: dict[tuple[int, ...], Element]) -> Form:
    """The inverse of `terms_of`."""
    return ring.from_dict(
        {(*key, k): c for key, element in terms.items() for k, c in enumerate(element.coeffs()) if c}
    )
