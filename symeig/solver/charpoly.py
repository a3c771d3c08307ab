"""The characteristic polynomial of a tensor: exact, factored, and with its real roots explained."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from flint import fmpz, fmpz_mpoly

from symeig.arithmetic import polynomials
from symeig.arithmetic.algebraic import RealAlgebraic, enclosure, from_source
from symeig.arithmetic.balls import doubling, endpoints
from symeig.errors import InputError
from symeig.results.spectrum import Eigenvalue, Spectrum
from symeig.solver.elimination.factors import Factors, factorize
from symeig.solver.elimination.forms import Form, Powers, as_tensor, in_order, ring, to_expression
from symeig.solver.interface import solve
from symeig.table import Table
from symeig.tensors.tensor import Tensor

VERSION = 1  # of the JSON document

Terms = dict[Powers, int]  # unlike FLINT's polynomials they pickle


class RealRoot(NamedTuple):
    """A real root of a characteristic polynomial."""

    value: RealAlgebraic
    multiplicity: int
    is_eigenvalue: bool | None
    """False where it has only complex vectors, and None where a limit left that undecided."""


@dataclass(frozen=True, eq=False, repr=False)
class CharacteristicPolynomial:
    """A polynomial over the integers that has every M-eigenvalue as a root, as `charpoly` makes it.

    Examples
    --------
    >>> polynomial = charpoly(Tensor((1, 2), {"1,1,1,1": 1, "1,1,1,2": 1}))
    >>> polynomial.factors, [root.value.digits(4) for root in polynomial.real_roots]
    (((lambda**2 - lambda - 1, 1),), ['-0.6180', '1.618'])
    """

    tensor: Tensor
    """The tensor that it belongs to."""
    definition: str
    """``"discriminant"``, or ``"eliminant"`` where the discriminant is identically zero."""
    guarantee: str
    """``"proved"``, or ``"probable"`` where `notes` names a randomised step."""
    notes: tuple[str, ...]
    """How to read an eliminant, where a specialisation may differ, and any randomised step."""
    _factors: tuple[tuple[Terms, int], ...]
    _roots: tuple[polynomials.Root, ...] | None = None  # the real ones of a sole factor, where they are known

    @property
    def degree(self) -> int:
        """The degree in the eigenvalue."""
        return sum(max(terms)[0] * power for terms, power in self._factors)

    @property
    def symbol(self) -> Any:
        """The SymPy symbol of the eigenvalue: ``lambda``, or ``lambda_`` if a parameter has that name."""
        import sympy

        return sympy.Symbol(_names(self.tensor)[0])

    @cached_property
    def factors(self) -> tuple[tuple[Any, int], ...]:
        """The irreducible factors as SymPy expressions, lowest degree first, each with its multiplicity."""
        symbols = [self.symbol, *sorted(self.tensor.free_symbols, key=str)]
        context = ring(len(symbols))
        return tuple(
            (to_expression(context.from_dict(terms), symbols), power) for terms, power in self._factors
        )

    def to_sympy(self) -> Any:
        """The polynomial in SymPy.

        Returns
        -------
        sympy.Expr
            The product of the factors, not expanded.

        Examples
        --------
        >>> charpoly(Tensor((1, 2), {"1,1,1,1": 2, "1,2,1,2": 3})).to_sympy()
        (lambda - 3)*(lambda - 2)
        """
        import sympy

        return sympy.Mul(*(factor**power for factor, power in self.factors))

    _sympy_ = to_sympy

    @cached_property
    def real_roots(self) -> tuple[RealRoot, ...]:
        """The distinct real roots, ascending, each marked as an M-eigenvalue or not.

        A simple root of the discriminant has one solution, which is therefore real. If there are
        other real roots, the tensor is solved.
        """
        if self.tensor.free_symbols:
            raise InputError("the roots need numbers: give the parameters values (Tensor.subs, or --set)")
        roots = sorted(
            (from_source(root), power)
            for terms, power in self._factors
            for root in (polynomials.real_roots(_dense(terms)) if self._roots is None else self._roots)
        )
        simple = [power == 1 and self.definition == "discriminant" for _, power in roots]
        if all(simple):
            return tuple(RealRoot(*root, True) for root in roots)
        spectrum = solve(self.tensor)
        found = {_place(eigenvalue.value, [value for value, _ in roots]) for eigenvalue in spectrum}
        otherwise = False if spectrum.guarantee == "proved" else None
        return tuple(RealRoot(*root, simple[k] or k in found or otherwise) for k, root in enumerate(roots))

    def __repr__(self) -> str:
        return _table(self).text()

    def _repr_html_(self) -> str:
        return _table(self).html()


def charpoly(tensor: Any) -> CharacteristicPolynomial:
    """The characteristic polynomial of a `Tensor`, or of an m x n x m x n array.

    It is the discriminant of the form f - lambda (x.x)(y.y), without factors that are free of lambda.
    Where that is identically zero, it is an eliminant with each factor once.

    Parameters
    ----------
    tensor : Tensor or array_like
        Its entries are rational, or polynomials in parameters.

    Returns
    -------
    CharacteristicPolynomial
        Factored over the integers. Its ``guarantee`` may be ``"probable"`` only with parameters.

    Raises
    ------
    InputError
        If the tensor is not partially symmetric.
    LimitError
        Past the shapes 4x3, 20x2 and 64x1, or for entries that are irrational or very long.

    Examples
    --------
    >>> polynomial = charpoly(Tensor((1, 2), {"1,1,1,1": "t", "1,1,1,2": 1}))
    >>> polynomial.to_sympy(), polynomial.guarantee
    (lambda**2 - lambda*t - 1, 'proved')
    """
    tensor = as_tensor(tensor)
    form = Form.of(tensor)
    found = factorize(form)
    factors = in_order((form.in_eigenvalue(f), power) for f, power in found.factors if f.degrees()[0] > 0)
    roots = None
    if found.real_roots is not None:
        whole = _dense(_terms(factors[0][0]))
        ends = map(endpoints, found.real_roots)
        roots = tuple(polynomials.Root(whole, low / form.scale, high / form.scale) for low, high in ends)
    return CharacteristicPolynomial(
        tensor,
        "eliminant" if found.bidegree else "discriminant",
        "probable" if found.interpolated else "proved",
        _notes(tensor, found),
        tuple((_terms(factor), power) for factor, power in factors),
        roots,
    )


def _notes(tensor: Tensor, found: Factors) -> tuple[str, ...]:
    notes = []
    if found.bidegree:
        notes.append(
            "The discriminant is zero, as every lambda has a solution with (x.x)(y.y) = 0. This is the "
            f"eliminant of the other solutions in bidegree {found.bidegree}, with each factor once."
        )
    if tensor.free_symbols and found.bidegree:
        notes.append(
            "At special values of the parameters, factors may merge or vanish and roots may be missing: "
            "set the values and compute it again."
        )
    elif tensor.free_symbols:
        notes.append(
            "Setting the parameters gives the polynomial of the special tensor, up to a constant, unless "
            "the discriminant of that tensor is zero. The degree may drop, and factors may split or merge."
        )
        names = _names(tensor)
        content = [_text(_terms(f), names) for f, _ in in_order(found.factors) if f.degrees()[0] == 0]
        if content:
            notes.append(
                f"The discriminant also has these factors, free of {names[0]}: {', '.join(content)}."
            )
    if found.interpolated:
        notes.append(
            "Randomised step: the factors were interpolated from seeded points modulo primes, and checked "
            "against the proved polynomial at one more point."
        )
    return tuple(notes)


def _names(tensor: Tensor) -> list[str]:
    """Of the eigenvalue, then of the parameters."""
    names, own = sorted(map(str, tensor.free_symbols)), "lambda"
    while own in names:
        own += "_"
    return [own, *names]


def root_digits(polynomial: CharacteristicPolynomial, count: int) -> list[str]:
    """The real roots as a spectrum prints its values: no two alike."""
    values = tuple(Eigenvalue(root.value, ()) for root in polynomial.real_roots)
    return Spectrum(polynomial.tensor, values, "").digits(count)


def to_document(polynomial: CharacteristicPolynomial) -> dict[str, Any]:
    """For JSON. Without parameters each factor also has its coefficients, highest degree first."""
    names, factors = _names(polynomial.tensor), []
    for terms, power in polynomial._factors:
        factor = {"polynomial": _text(terms, names), "degree": max(terms)[0], "multiplicity": power}
        if len(names) == 1:
            factor["coefficients"] = [str(fmpz(c)) for c in reversed(_dense(terms))]
        factors.append(factor)
    return {
        "version": VERSION,
        "shape": list(polynomial.tensor.shape),
        "guarantee": polynomial.guarantee,
        "definition": polynomial.definition,
        "variables": names,
        "degree": polynomial.degree,
        "factors": factors,
        "notes": list(polynomial.notes),
    }


def _table(polynomial: CharacteristicPolynomial) -> Table:
    names, (m, n) = _names(polynomial.tensor), polynomial.tensor.shape
    headline = (
        f"Characteristic polynomial of a {m}x{n} tensor: degree {polynomial.degree} in {names[0]}, "
        f"{polynomial.guarantee}"
    )
    rows = [[str(max(terms)[0]), str(power), _text(terms, names)] for terms, power in polynomial._factors]
    return Table(["degree", "multiplicity", "factor"], rows, "\n".join([headline, *polynomial.notes]))


def _text(terms: Terms, names: list[str]) -> str:
    """Integers go through FLINT, which unlike Python prints those of any length."""
    parts = []
    for powers, c in terms.items():
        symbols = [name if e == 1 else f"{name}^{e}" for name, e in zip(names, powers) if e]
        number = [] if symbols and abs(c) == 1 else [str(fmpz(abs(c)))]
        parts.append(("- " if c < 0 else "+ ") + "*".join(number + symbols))
    return " ".join(parts).removeprefix("+ ")


def _terms(polynomial: fmpz_mpoly) -> Terms:
    return {tuple(map(int, powers)): int(c) for powers, c in polynomial.terms()}


def _dense(terms: Terms) -> polynomials.Coefficients:
    return tuple(terms.get((k,), 0) for k in range(max(terms)[0] + 1))


def _place(value: RealAlgebraic, roots: list[RealAlgebraic]) -> int:
    """Which of the distinct roots an eigenvalue is. It is one of them, so enclosures decide."""
    places = list(range(len(roots)))
    for bits in doubling():
        ball = enclosure(value, bits)
        places = [k for k in places if enclosure(roots[k], bits).overlaps(ball)]
        if len(places) <= 1:
            break
    (place,) = places
    return place
