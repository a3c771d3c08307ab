"""Whether printed vectors are, to their digits and up to signs, those of a pair at an eigenvalue."""

from __future__ import annotations

from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from functools import cache, partial
from math import prod

from flint import arb

from symeig.arithmetic import comparisons
from symeig.arithmetic.algebraic import RealAlgebraic, enclosure
from symeig.arithmetic.balls import precision
from symeig.arithmetic.evaluation import enclose
from symeig.arithmetic.scalars import Scalar, normal, sign, to_sympy
from symeig.audits.printed import UNDECIDED, WRONG, Comparison, Printed, best, mirrored, worst
from symeig.errors import LimitError
from symeig.results.eigenpair import Eigenpair
from symeig.results.spectrum import Eigenvalue, Spectrum
from symeig.tensors.symmetric import SymmetricTensor
from symeig.tensors.tensor import Tensor, orbit

GUARD_DIGITS = 40  # beyond those printed, before a tie is settled exactly

Vectors = Sequence[Sequence[Printed]]
AnyTensor = Tensor | SymmetricTensor


def fit_of_vectors(spectrum: Spectrum, eigenvalue: Eigenvalue, value: Printed, vectors: Vectors) -> str:
    """The best fit among the pairs at the value, which is as good as its worst component."""
    tensor = spectrum.tensor
    assert isinstance(tensor, AnyTensor)  # no vectors are read for the other kinds
    # With an odd order, -x belongs to the opposite value.
    signed = isinstance(tensor, SymmetricTensor) and tensor.order % 2 == 1 and bool(eigenvalue.value)
    digits = GUARD_DIGITS + max(comparisons.bit_length(c.unit) for vector in vectors for c in vector) // 3
    truths = [_components(tensor, pair, digits) for pair in eigenvalue.pairs]
    unlisted_pairs = eigenvalue.family_dimension > 0 or spectrum.guarantee != "proved"
    if unlisted_pairs and isinstance(tensor, Tensor):
        truths += _exact_member(tensor, eigenvalue.value, vectors)
    fit = best(worst(map(partial(_fit, signed=signed), vectors, truth)) for truth in truths)
    if fit != WRONG or not unlisted_pairs:
        return fit
    with precision(4 * digits):
        values = enclosure(eigenvalue.value, 4 * digits)
        if spectrum.guarantee != "proved":  # they may belong to an unlisted value that prints alike
            values = values.union(_span(value))
        return WRONG if _excluded(tensor, values, vectors) else UNDECIDED


def _fit(vector: Sequence[Printed], truth: list[Comparison], signed: bool) -> str:
    signs = [truth] if signed else [truth, list(map(mirrored, truth))]
    return best(worst(c.fit(compare) for c, compare in zip(vector, turned)) for turned in signs)


def _components(tensor: AnyTensor, pair: Eigenpair, digits: int) -> list[list[Comparison]]:
    def compare(side: int, place: int, text: str, bound: Scalar) -> int | None:
        centre = Decimal(text)
        radius = Fraction(0) if text == "0" else Fraction(10) ** int(centre.as_tuple().exponent)
        signs = {sign(normal(Fraction(centre) + shift - bound)) for shift in (-radius, radius)}
        if len(signs) == 1:
            return signs.pop()
        return 0 if centre != 0 and _squares_agree(tensor, pair, side, place, bound) else None

    return [
        [cache(partial(compare, side, place, text)) for place, text in enumerate(vector)]
        for side, vector in enumerate(pair.digits(digits))
    ]


def _squares_agree(tensor: AnyTensor, pair: Eigenpair, side: int, place: int, bound: Scalar) -> bool:
    """True proves that the square of a component is that of `bound`."""
    import sympy

    try:
        exact = pair.exact()
    except LimitError:
        return False
    vector = sympy.Matrix((exact.x, exact.y)[side])
    weights = sympy.Matrix(getattr(tensor, "B", None) or sympy.eye(len(vector)))
    gap = vector[place] ** 2 - to_sympy(bound) ** 2 * vector.dot(weights * vector)
    return bool(sympy.rem(gap.expand(), exact.modulus.as_expr(), exact.symbol) == 0)


def _exact_member(tensor: Tensor, value: RealAlgebraic, vectors: Vectors) -> list[list[list[Comparison]]]:
    """The printed vectors at unit length, if as they stand they are a pair at the value."""
    x, y = ([component.number for component in vector] for vector in vectors)
    squares = [normal(sum(v * v for v in vector)) for vector in (x, y)]
    if 0 in squares:
        return []
    quotient = normal(tensor.form(x, y) / prod(squares))
    images = tensor.contract_left(x, y), tensor.contract_right(x, y)
    sides = zip(images, (x, y), reversed(squares))
    if any(normal(a - quotient * square * v) != 0 for image, u, square in sides for a, v in zip(image, u)):
        return []
    if comparisons.compare(value, comparisons.from_scalar(quotient)) != 0:
        return []

    def compare(component: Scalar, square: Scalar, bound: Scalar) -> int:
        # t |t| rises with t, so comparing these needs no square root.
        return sign(normal(sign(component) * component**2 - sign(bound) * bound**2 * square))

    return [[[partial(compare, v, square) for v in vector] for vector, square in zip((x, y), squares)]]


def _span(printed: Printed) -> arb:
    """A ball that holds every number within one unit in the last place."""
    return enclose(printed.number) + arb(0, 1) * enclose(printed.unit)


def _excluded(tensor: AnyTensor, values: arb, vectors: Vectors) -> bool:
    """True proves that no pair with a value in the ball lies within one unit of each printed component."""
    if not isinstance(tensor, Tensor):
        return False
    x, y = (list(map(_span, vector)) for vector in vectors)
    left, right = ([-values * v for v in vector] for vector in (x, y))
    for first, entry in tensor.entries.items():
        for i, j, k, l in orbit(first):
            shared = enclose(entry) * y[j - 1] * x[k - 1]
            left[i - 1] += shared * y[l - 1]
            right[l - 1] += shared * x[i - 1]
    lengths = [sum((v * v for v in vector), arb(-1)) for vector in (x, y)]
    return not all(ball.contains(0) for ball in left + right + lengths)
