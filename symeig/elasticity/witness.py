"""A pair of small integer vectors at which the form is not positive."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import lru_cache
from heapq import merge
from itertools import chain, count, product, takewhile
from math import gcd
from typing import NamedTuple

import numpy as np

from symeig.arithmetic.balls import to_fmpq
from symeig.arithmetic.scalars import Scalar, normal, sign
from symeig.solver.bounds.form import Form
from symeig.solver.extreme import Extreme
from symeig.tensors.tensor import Tensor

Vector = tuple[int, ...]

SMALL_HEIGHT = 1_000  # every size of the largest component is tried up to here


class Witness(NamedTuple):
    """Integer vectors, not of unit length, and the exact value of the form there.

    Examples
    --------
    >>> from symeig import ellipticity
    >>> ellipticity([[4, 1, 0], [1, 3, 1], [0, 1, -1]]).witness
    Witness(x=(0, 1), y=(1, 0), value=Fraction(-1, 1))
    """

    x: Vector
    y: Vector
    value: Scalar

    def _value_text(self) -> str:
        """The value, however long: Python refuses to write an integer of thousands of digits."""
        return str(to_fmpq(self.value) if isinstance(self.value, Fraction) else self.value)


def find_witness(least: Extreme) -> Witness | None:
    """A witness whose value has the sign of the least eigenvalue, which must not be positive.

    Below 0 there always is one, near the least pair. At 0 the form may vanish at irrational
    vectors only, so the search stops at a small height.
    """
    tensor, wanted, nearby = least.tensor, least.sign(), _nearby(least)
    if wanted == 0:
        nearby = takewhile(lambda pair: max(map(abs, chain(*pair))) <= SMALL_HEIGHT, nearby)
    trials = (Witness(x, y, _form_at(tensor, x, y)) for x, y in _likely(tensor, nearby))
    return next((trial for trial in trials if sign(trial.value) == wanted), None)


def _form_at(tensor: Tensor, x: Vector, y: Vector) -> Scalar:
    """As `Tensor.form`, with the integers multiplied first."""
    weights = (
        (x[i - 1] * y[j - 1] * x[k - 1] * y[l - 1] << (i != k) + (j != l), entry)
        for (i, j, k, l), entry in tensor.entries.items()
    )
    return normal(sum(weight * entry for weight, entry in weights if weight))


@lru_cache(maxsize=16)
def simplest_pairs(shape: tuple[int, int]) -> list[tuple[Vector, Vector]]:
    """Axes and diagonals, the sparsest first."""
    if max(shape) > 3:
        return []
    left, right = ([v for v in product((0, 1, -1), repeat=d) if v > (0,) * d] for d in shape)
    return sorted(product(left, right), key=lambda pair: np.count_nonzero(pair[0] + pair[1]))


def _likely(tensor: Tensor, nearby: Iterator[tuple[Vector, Vector]]) -> Iterator[tuple[Vector, Vector]]:
    """The simplest pairs and then the nearby ones, less those where doubles show the form to be positive."""
    form = Form(tensor)
    level = float(min(form.inner(Fraction(0)), Fraction(10**9))) + 1e-9
    for x, y in chain(simplest_pairs(tensor.shape), nearby):
        whole = [a * b for a in x for b in y]
        largest = max(map(abs, whole))
        z = np.array([value / largest for value in whole])
        if z @ form.floats @ z <= level * (z @ z):
            yield x, y


def _nearby(least: Extreme) -> Iterator[tuple[Vector, Vector]]:
    """Ever better and larger approximations of the least pair, without end."""
    best: dict[int, Vector] = {}
    units = [np.array(texts, dtype=float) for texts in least.vectors()]
    steps = [[(h, side, v) for h, v in _approximants(unit)] for side, unit in enumerate(units)]
    for _, side, vector in merge(*steps):
        best[side] = vector
        if len(best) == 2:
            yield best[0], best[1]
    for places in count(4):
        digits = places if places < 16 else 2 ** (places - 12)
        x, y = (_scaled(list(map(Fraction, texts)), 10**digits) for texts in least.vectors(digits + 3))
        yield x, y


def _approximants(unit: np.ndarray) -> Iterator[tuple[int, Vector]]:
    """For each small height, the vector of that height if it is nearer in direction than all before."""
    target, heights = unit / np.abs(unit).max(), np.arange(1, SMALL_HEIGHT + 1)[:, None]
    vectors = np.rint(heights * target)
    errors = np.abs(vectors / heights - target).max(axis=1)
    for place in np.flatnonzero(np.diff(np.minimum.accumulate(errors), prepend=np.inf) < 0):
        yield int(place) + 1, tuple(map(int, vectors[place]))


def _scaled(vector: Sequence[Fraction], height: int) -> Vector:
    integers = [round(component * height) for component in vector]
    return tuple(integer // gcd(*integers) for integer in integers)
