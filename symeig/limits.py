"""The stated limits on input. Past one, symeig refuses at once."""

from math import comb
from numbers import Integral

from symeig.counting import solution_count, symmetric_solution_count
from symeig.errors import InputError, LimitError, quoted

MAX_DIMENSION = 64
MAX_UNFOLDING = 1024  # the product m n of a shape
MAX_ORDER = 20
MAX_SYMMETRIC_ENTRIES = 100_000
MAX_SOLUTIONS = 1_000_000
DEFAULT_DIGITS = 15
MAX_DIGITS = 100_000  # of printed results
MAX_ENTRY_DIGITS = 2_000
MAX_EXPONENT = 1_000  # decimal, of an entry
MAX_ENTRY_BITS = 10_000  # of a numerator or a denominator
MAX_NESTING = 32
MAX_ARRAY_ITEMS = 2**26  # of a symmetric tensor written out in full
MAX_FILE_BYTES = 32 * 2**20


def whole_number(value: object, name: str, least: int, most: int) -> int:
    """`value` as an int, if it is a whole number from `least` to `most`."""
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < least:
        raise InputError(f"{name} must be a whole number, at least {least}, not {quoted(value)}")
    if int(value) > most:
        raise LimitError(f"{name} is {quoted(value)}; the limit is {most}")
    return int(value)


def check_digits(digits: object) -> int:
    return whole_number(digits, "digits", 1, MAX_DIGITS)


def check_shape(shape: object) -> tuple[int, int]:
    if not isinstance(shape, tuple | list) or len(shape) != 2:
        raise InputError(f"the shape must be two numbers [m, n], not {quoted(shape)}")
    m, n = (whole_number(size, "a dimension of the shape", 1, MAX_DIMENSION) for size in shape)
    if m * n > MAX_UNFOLDING:
        raise LimitError(f"the sides of the shape {m}x{n} multiply to {m * n}; the limit is {MAX_UNFOLDING}")
    return m, n


def check_spectrum_shape(m: int, n: int) -> None:
    """Refuse a shape with too many solutions to list."""
    remedy = ". For its least and greatest values, use symeig extremes"
    check_count(solution_count(m, n), f"shape {m}x{n}", remedy)


def check_symmetric_size(order: object, dimension: object) -> tuple[int, int]:
    """Refuse a symmetric tensor that is too large to hold."""
    p = whole_number(order, "the order", 3, MAX_ORDER)
    d = whole_number(dimension, "the dimension", 1, MAX_DIMENSION)
    if (count := comb(d + p - 1, p)) > MAX_SYMMETRIC_ENTRIES:
        raise LimitError(
            f"a symmetric tensor of order {p} and dimension {d} has {count} independent entries; "
            f"the limit is {MAX_SYMMETRIC_ENTRIES}"
        )
    return p, d


def check_symmetric_shape(order: object, dimension: object) -> tuple[int, int]:
    """Refuse also one with too many solutions to list."""
    p, d = check_symmetric_size(order, dimension)
    check_count(symmetric_solution_count(p, d), f"order {p} and dimension {d}")
    return p, d


def check_count(count: int, what: str, remedy: str = "") -> None:
    if count > MAX_SOLUTIONS:
        raise LimitError(
            f"a tensor of {what} has {count} complex solutions; the limit is {MAX_SOLUTIONS}{remedy}"
        )
