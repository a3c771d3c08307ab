"""Users' text as exact numbers, with nothing evaluated."""

from fractions import Fraction
from typing import Any


def parse(text: str) -> Any:
    return Fraction(text)
