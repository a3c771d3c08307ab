"""A solution of the eigenvalue equations that is no real pair, to any precision."""

from __future__ import annotations

from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any, Protocol

import numpy as np
from flint import acb, arb, fmpq

from symeig.arithmetic import balls
from symeig.limits import DEFAULT_DIGITS, check_digits

_PATIENCE_BITS = 256  # past the digits wanted; a number still not told from zero is given to fixed places


class Source(Protocol):
    """A complex solution, as an engine holds it. It must pickle."""

    def enclose(self, bits: int) -> tuple[acb | None, list[list[acb]]]:
        """Balls around the value, if there is one, and the vectors. They shrink as `bits` grows."""


@dataclass(frozen=True, eq=False)
class NonrealPair:
    """A simple complex solution, listed once for all its scales. `Spectrum.normalization` gives the scale.

    Examples
    --------
    >>> import symeig
    >>> turn = symeig.GeneralTensor.from_array([[0, -1], [1, 0]])
    >>> [pair.value for pair in symeig.solve(turn, complex=True).nonreal]
    [-1j, 1j]
    """

    _source: Source = field(repr=False)
    normalized: bool
    """Whether it can be normalised. If not it has no value, and each vector starts with 1 after any zeros."""

    @property
    def value(self) -> complex | None:
        """The eigenvalue, in double precision."""
        value = self.digits(17)["value"]
        return value and _complex(value)

    @property
    def x(self) -> np.ndarray:
        """The left vector, in double precision."""
        return np.array(list(map(_complex, self.digits(17)["x"])))

    @property
    def y(self) -> np.ndarray | None:
        """The right vector, in double precision. None unless the tensor is of an M-problem."""
        vector = self.digits(17).get("y")
        return vector and np.array(list(map(_complex, vector)))

    def digits(self, count: int = DEFAULT_DIGITS) -> dict[str, Any]:
        """The value and the vectors as text, each number in a disc that is proved to hold it.

        Parameters
        ----------
        count : int, optional
            The significant digits of each number's modulus. Both its parts end at that place.

        Returns
        -------
        dict
            Under ``"value"`` a number or None, and under ``"x"`` and any ``"y"`` a list of numbers. A number
            is a dict of the texts ``"re"``, ``"im"`` and ``"radius"``; an exact zero has ``"0"`` for each.

        Raises
        ------
        InputError
            If `count` is not a positive whole number within the limit.

        Examples
        --------
        >>> import symeig
        >>> turn = symeig.GeneralTensor.from_array([[1, -2], [1, 1]])
        >>> symeig.solve(turn, complex=True).nonreal[1].digits(4)["value"]
        {'re': '1.000', 'im': '1.414', 'radius': '1e-3'}
        """
        needed = balls.digits_to_bits(check_digits(count)) + 24

        def is_ready(ball: acb, bits: int) -> bool:
            if ball.contains(0):
                return ball.is_zero() or (bits > needed + _PATIENCE_BITS and ball.rad() < arb(2) ** -needed)
            return ball.is_finite() and ball.rel_accuracy_bits() >= needed

        for bits in balls.doubling(needed + 24):
            value, vectors = self._source.enclose(bits)
            if all(is_ready(ball, bits) for part in (*vectors, [value]) for ball in part if ball is not None):
                break
        texts = ([_disc(ball, count) for ball in vector] for vector in vectors)
        return {"value": None if value is None else _disc(value, count), **dict(zip("xy", texts))}

    def __repr__(self) -> str:
        texts = self.digits(6)
        vectors = (f"{name}=({', '.join(map(in_words, texts[name]))})" for name in "xy" if name in texts)
        return f"NonrealPair({in_words(texts['value'])}, {', '.join(vectors)})"


def _disc(ball: acb, count: int) -> dict[str, str]:
    """Rounding moves the centre by less than 0.71 of the last place, and the ball is far smaller."""
    if ball.is_zero():
        return dict.fromkeys(("re", "im", "radius"), "0")
    lead = -1
    if not ball.contains(0):
        with balls.precision(64):
            size = abs(ball)
        lead = Decimal(balls.decimal(lambda bits: size.mid(), min(count, 6))).adjusted()
    place = lead + 1 - count

    def text(part: arb) -> str:
        units = (balls.midpoint(part) / fmpq(10) ** place + fmpq(500_001, 1_000_000)).floor()
        return format(Decimal(f"{units}e{place}"), "f" if -6 < lead and place < 0 else "e")

    return {"re": text(ball.real), "im": text(ball.imag), "radius": f"1e{place}"}


def _complex(disc: dict[str, str]) -> complex:
    return complex(float(disc["re"]), float(disc["im"]))


def in_words(disc: dict[str, str] | None) -> str:
    """A number as ``1.5-2.0i``."""
    if disc is None or disc["radius"] == "0":
        return "0" if disc else "none"
    return f"{disc['re']}+{disc['im']}i".replace("+-", "-")
