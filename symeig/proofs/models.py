"""The settings in which a claim is read: with no dimension, or entry by entry at one shape.

A claim is written once, against `Model`. A vector is a list of ring elements.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping
from functools import cache, cached_property
from itertools import combinations_with_replacement
from math import prod
from typing import Any

import sympy
from flint import fmpq, fmpq_mpoly_ctx

from symeig.arithmetic.scalars import Scalar, to_sympy
from symeig.proofs.variant import ALPHA, BETA, Variant
from symeig.tensors.entries import Index
from symeig.tensors.lifting import lift, symmetrize
from symeig.tensors.tensor import Tensor, orbit

Vector = list[Any]
Blocks = tuple[Vector, Vector]

MU, U, V = sympy.symbols("mu u v")
# With no dimension, one symbol stands for a vector and one for each inner product.
W_X, W_Y, LEFT, RIGHT, X, Y, FORM = sympy.symbols("w_x w_y L R X Y F")
_INNER_PRODUCTS = {W_X**2: X, W_Y**2: Y, W_X * LEFT: FORM, W_Y * RIGHT: FORM}


class Model(ABC):
    """The quantities of section 2, at a vector w with the blocks `x` and `y`."""

    def __init__(self, variant: Variant, number: Callable[[Any], Any], x: Vector, y: Vector):
        self.variant, self.number, self.x, self.y = variant, number, x, y
        self.alpha, self.beta, self.mu, self.u, self.v, self.one = map(number, (ALPHA, BETA, MU, U, V, 1))
        self.c, self.s, self.t, self.p, self.q = map(number, variant.monomials)

    @abstractmethod
    def dot(self, first: Vector, second: Vector) -> Any:
        """The inner product."""

    @abstractmethod
    def contractions(self, s: Any, t: Any) -> Blocks:
        """A.yxy and Axyx. at (s w_x, t w_y)."""

    @abstractmethod
    def cubed(self, symmetrized: bool, s: Any, t: Any) -> Blocks:
        """The mode-1 product of (2.1) or of (2.3) with (s w_x, t w_y)."""

    def quartic(self, symmetrized: bool, s: Any, t: Any) -> Any:
        """The form of (2.1) or of (2.3) at (s w_x, t w_y)."""
        upper, lower = self.cubed(symmetrized, s, t)
        return s * self.dot(self.x, upper) + t * self.dot(self.y, lower)


class DimensionFree(Model):
    """Vectors as symbols. Its three methods are all that the proofs for every shape assume."""

    def __init__(self, variant: Variant):
        super().__init__(variant, to_sympy, [W_X], [W_Y])

    def dot(self, first: Vector, second: Vector) -> Any:
        terms = (first[0] * second[0]).expand().as_coefficients_dict(W_X, W_Y, LEFT, RIGHT)
        return sympy.Add(*(scale * _INNER_PRODUCTS[pair] for pair, scale in terms.items() if scale != 0))

    def contractions(self, s: Any, t: Any) -> Blocks:
        return [s * t**2 * LEFT], [s**2 * t * RIGHT]

    def cubed(self, symmetrized: bool, s: Any, t: Any) -> Blocks:
        share = self.variant.share if symmetrized else 1
        left, right = self.contractions(s, t)
        return scaled(share, left), scaled(share, right)


class Entrywise(Model):
    """Sums over the entries of a tensor, and of its lift as `symeig.lift` builds it."""

    def __init__(self, variant: Variant, number: Callable[[Any], Any], tensor: Tensor, w: Iterable[Any]):
        vector, m = [number(part) for part in w], tensor.shape[0]
        super().__init__(variant, number, vector[:m], vector[m:])
        self.tensor = tensor

    def entries(self, symmetrized: bool) -> Mapping[Index, Any]:
        """The entries of (2.1) or of (2.3)."""
        return self._symmetrized if symmetrized else self._lifted

    def lift(self, tensor: Tensor, symmetrized: bool) -> Mapping[Index, Scalar]:
        """The entries of (2.1) or of (2.3) for any tensor, outside the ring."""
        entries = lift(tensor).entries
        return symmetrize(entries, self.variant.terms, self.variant.divisor) if symmetrized else entries

    @cached_property
    def _lifted(self) -> dict[Index, Any]:
        return {index: self.number(value) for index, value in self.lift(self.tensor, False).items()}

    @cached_property
    def _symmetrized(self) -> dict[Index, Any]:
        return {index: self.number(value) for index, value in self.lift(self.tensor, True).items()}

    def dot(self, first: Vector, second: Vector) -> Any:
        return self.total([a * b for a, b in zip(first, second, strict=True)])

    def contractions(self, s: Any, t: Any) -> Blocks:
        x, y = scaled(s, self.x), scaled(t, self.y)
        left: list[Vector] = [[] for _ in x]
        right: list[Vector] = [[] for _ in y]
        for first, value in self.tensor.entries.items():
            for i, j, k, l in orbit(first):
                shared = self.number(value) * y[j - 1] * x[k - 1]
                left[i - 1].append(shared * y[l - 1])
                right[l - 1].append(shared * x[i - 1])
        return list(map(self.total, left)), list(map(self.total, right))

    def cubed(self, symmetrized: bool, s: Any, t: Any, mode: int = 1) -> Blocks:
        w = scaled(s, self.x) + scaled(t, self.y)
        rows: list[Vector] = [[] for _ in w]
        for index, value in self.entries(symmetrized).items():
            others = (w[place - 1] for place in index[: mode - 1] + index[mode:])
            rows[index[mode - 1] - 1].append(prod(others, start=value))
        sums = list(map(self.total, rows))
        return sums[: len(self.x)], sums[len(self.x) :]

    def total(self, terms: Vector) -> Any:
        """A sum by halves, since adding one term at a time copies a long polynomial each time."""
        if len(terms) <= 2:
            return sum(terms, self.number(0))
        return self.total(terms[: len(terms) // 2]) + self.total(terms[len(terms) // 2 :])


class Generic(Entrywise):
    """One shape with every entry a variable, in FLINT's polynomials over the rationals."""

    def __init__(self, variant: Variant, shape: tuple[int, int]):
        tensor, w = generic_tensor(shape, "a"), sympy.symbols(f"w1:{sum(shape) + 1}")
        self._symbols = [*tensor.entries.values(), *w, MU, U, V, ALPHA, BETA, *variant.named]
        self._ring = fmpq_mpoly_ctx.get(tuple(map(str, self._symbols)), "lex")
        self._variables = dict(zip(self._symbols, self._ring.gens()))
        super().__init__(variant, cache(lambda value: self.evaluate(value, {})), tensor, w)

    def meanings(self, block: str, row: int) -> dict[Any, Any]:
        """What the symbols of `DimensionFree` stand for, in a row of a block, or with none in a scalar."""
        left, right, scalars = self._abbreviated
        if block == "x":
            return {**scalars, W_X: self.x[row], LEFT: left[row]}
        return {**scalars, W_Y: self.y[row], RIGHT: right[row]} if block else scalars

    @cached_property
    def _abbreviated(self) -> tuple[Vector, Vector, dict[Any, Any]]:
        x, y, (left, right) = self.x, self.y, self.contractions(self.one, self.one)
        return left, right, {X: self.dot(x, x), Y: self.dot(y, y), FORM: self.dot(x, left)}

    def evaluate(self, value: Any, meanings: Mapping[Any, Any]) -> Any:
        """A SymPy polynomial in the ring, with `meanings` for the symbols that are not variables."""
        value = to_sympy(value)
        if value.is_Rational:
            return self._ring.constant(fmpq(int(value.p), int(value.q)))
        if value.is_Symbol:
            return meanings[value] if value in meanings else self._variables[value]
        if value.is_Pow:
            return self.evaluate(value.base, meanings) ** int(value.exp)
        parts = [self.evaluate(part, meanings) for part in value.args]
        return sum(parts) if value.is_Add else prod(parts)

    def to_sympy(self, polynomial: Any) -> Any:
        return sympy.Add(
            *(
                sympy.Rational(int(number.p), int(number.q))
                * sympy.Mul(*(symbol ** int(power) for symbol, power in zip(self._symbols, powers) if power))
                for powers, number in polynomial.terms()
            )
        )


def at_point(variant: Variant, tensor: Tensor, w: Iterable[Any], point: Mapping[Any, Any]) -> Entrywise:
    """The model in SymPy, with values for alpha, beta and any other scalars in `point`."""
    values = {symbol: formula.xreplace(point) for symbol, formula in variant.named.items()}
    return Entrywise(variant, lambda value: to_sympy(value).xreplace({**point, **values}), tensor, w)


def generic_tensor(shape: tuple[int, int], letter: str) -> Tensor:
    """The partially symmetric tensor with a symbol of its own for each orbit."""
    rows, columns = (list(combinations_with_replacement(range(1, size + 1), 2)) for size in shape)
    indices = [(i, j, k, l) for i, k in rows for j, l in columns]
    return Tensor(shape, {index: sympy.Symbol("_".join(map(str, (letter, *index)))) for index in indices})


def scaled(scale: Any, vector: Vector) -> Vector:
    return [scale * part for part in vector]


def difference(first: Vector, second: Vector) -> Vector:
    return [a - b for a, b in zip(first, second, strict=True)]
