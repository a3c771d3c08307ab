"""The vectors at which the form vanishes at an end, as decimals."""

from __future__ import annotations

from typing import Protocol

from flint import arb

from symeig.arithmetic import balls


class Zero(Protocol):
    """A real zero of the form. It must pickle."""

    def vectors(self, bits: int) -> list[list[arb]]:
        """Balls around the longer vector and the shorter, of any length, which shrink as `bits` grows."""


class Holder(Protocol):
    """What finds a zero when it is first asked for."""

    swapped: bool

    @property
    def zero(self) -> Zero: ...


SPARE_BITS = 512  # a component that is this much below the last digit, but not proved 0, is printed as 0.000


class CriticalVectors:
    """Called with a number of digits, it gives x and y of unit length, with the first component positive."""

    def __init__(self, holder: Holder):
        self._holder = holder

    def __call__(self, digits: int) -> tuple[list[str], list[str]]:
        goal = balls.digits_to_bits(digits) + 36
        for bits in balls.doubling(goal + 24):
            with balls.precision(bits):
                units = [_unit(vector) for vector in self._holder.zero.vectors(bits)]
                if all(_is_settled(ball, goal) for unit in units for ball in unit):
                    x, y = ([_text(ball, digits) for ball in unit] for unit in units)
                    break
        return (y, x) if self._holder.swapped else (x, y)


def _unit(vector: list[arb]) -> list[arb]:
    sign = next(filter(None, map(balls.ball_sign, vector)), 1)
    length = sum((v * v for v in vector), arb(0)).sqrt() * sign
    return [v if v.is_zero() else v / length for v in vector]


def _is_settled(ball: arb, bits: int) -> bool:
    if ball.contains(0):
        return bool(ball.rad() < arb(2) ** -(bits + SPARE_BITS))
    return ball.rel_accuracy_bits() >= bits


def _text(ball: arb, digits: int) -> str:
    if ball.contains(0):
        return "0" if ball.is_zero() else "0." + "0" * digits
    return balls.decimal(lambda bits: ball, digits)
