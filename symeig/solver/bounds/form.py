"""The form whose least value is sought, as a matrix of any precision."""

from __future__ import annotations

from fractions import Fraction
from functools import cached_property

import numpy as np

from symeig.arithmetic.balls import doubling, midpoint, precision, to_fraction
from symeig.arithmetic.evaluation import enclose
from symeig.arithmetic.scalars import Scalar, enclose_accurately
from symeig.solver.bounds.fixed import to_floats
from symeig.tensors.tensor import Tensor

ROUNDING = 2  # `Form.fixed` is within this many units of each entry

Point = tuple[np.ndarray, np.ndarray]  # x and y, as integers


class Form:
    """g = (sign f - shift q) / scale, for the form f of a tensor and q = |x|²|y|².

    The shift and the scale bring the entries to about 1. With z = x ⊗ y, g is zᵀGz for a symmetric
    matrix G of side m n, the unfolding.
    """

    def __init__(self, tensor: Tensor, sign: int = 1):
        self.tensor, self.sign, self.shape = tensor, sign, tensor.shape
        m, n = self.shape
        corner = tensor.entries.get((1, 1, 1, 1), Fraction(0))
        offset = corner if isinstance(corner, Fraction) else Fraction(0)
        diagonal = [(i, j, i, j) for i in range(1, m + 1) for j in range(1, n + 1)]
        entries = dict(tensor.entries)
        entries.update({index: entries.get(index, 0) - offset for index in diagonal})
        self._values: list[Scalar] = [Fraction(0), *entries.values()]
        places = np.zeros((m, n, m, n), dtype=np.intp)
        i, j, k, l = np.array(list(entries)).T - 1
        numbers = np.arange(1, len(self._values))
        places[i, j, k, l] = places[k, j, i, l] = places[i, l, k, j] = places[k, l, i, j] = numbers
        self._places = places.reshape(m * n, m * n)
        self._exponent = max((_exponent(value) for value in self._values if value != 0), default=0)
        self._known: tuple[int, np.ndarray] | None = None
        self.shift, self.scale = sign * offset, Fraction(2) ** self._exponent

    def fixed(self, bits: int) -> np.ndarray:
        """G in units of 2^-bits, each entry within `ROUNDING` of the truth."""
        if self._known is None or self._known[0] < bits:
            more = bits + bits // 2 + 192
            whole = [self.sign * _near(value, more - self._exponent) for value in self._values]
            self._known = more, np.array(whole, dtype=object)
        known, values = self._known
        return (values >> known - bits)[self._places]

    @cached_property
    def floats(self) -> np.ndarray:
        """G in double precision."""
        return to_floats(self.fixed(64), 64)

    def exact(self) -> np.ndarray:
        """G as Fractions, for a rational tensor."""
        factor = self.sign / self.scale
        return np.array([value * factor for value in self._values], dtype=object)[self._places]

    def outer(self, value: Fraction) -> Fraction:
        """The value of sign f / q where g / q has this one."""
        return value * self.scale + self.shift

    def inner(self, value: Fraction) -> Fraction:
        """The value of g / q where sign f / q has this one."""
        return (value - self.shift) / self.scale


def _exponent(value: Scalar) -> int:
    """About the binary logarithm of a nonzero number."""
    size = value if isinstance(value, Fraction) else midpoint(enclose_accurately(value, 8))
    return size.numerator.bit_length() - size.denominator.bit_length()


def _near(value: Scalar, bits: int) -> int:
    """An integer within 1 of value times 2^bits."""
    if isinstance(value, Fraction):
        top, bottom = value.numerator, value.denominator
        return (top << bits) // bottom if bits >= 0 else top // (bottom << -bits)
    for working in doubling(max(bits, 0) + 64):
        with precision(working):
            ball = enclose(value) * enclose(Fraction(2) ** bits)
        if ball.rad() < 0.5:
            break
    return round(to_fraction(midpoint(ball)))
