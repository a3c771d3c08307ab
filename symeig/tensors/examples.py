"""Built-in tensors: published ones, and seeded random ones."""

from __future__ import annotations

import re
from collections.abc import Callable
from decimal import Context, Decimal
from itertools import combinations_with_replacement, product
from math import sqrt
from random import Random

from symeig.errors import InputError, quoted
from symeig.limits import check_shape, whole_number
from symeig.tensors.symmetric import SymmetricTensor
from symeig.tensors.tensor import Tensor

# Examples 4.1 and 4.2 of Du, Liu and Song, with the entries as printed there.
_EXAMPLE_4_1 = "1111=1 1112=2 1121=2 1122=4 1212=3 1222=5 2121=3 2122=5 2222=6"
_DOLOMITE = """
    1111=196.6 2222=196.6 3333=110 1122=132.2 2233=83.2 3311=83.2 1212=64.4 2121=64.4
    1313=54.7 2323=54.7 3131=54.7 3232=54.7 2223=-31.7 2232=-31.7 1213=31.7 2131=31.7
    1232=-25.3 2321=-25.3 1131=25.3 1311=25.3 1321=44.8 3112=44.8 1223=-35.84 2132=-35.84
"""
# Kofidis and Regalia's symmetric tensor of order 4 and dimension 3.
_KOFIDIS_REGALIA = """
    1111=0.2883 1112=-0.0031 1113=0.1973 1122=-0.2485 1123=-0.2939 1133=0.3847 1222=0.2972 1223=0.1862
    1233=0.0919 1333=-0.3619 2222=0.1241 2223=-0.3420 2233=0.2127 2333=0.2727 3333=-0.3054
"""
_RANDOM = re.compile(r"random-(\d{1,9})x(\d{1,9})(?:-(\d{1,19}))?", re.ASCII)


def example(name: str) -> Tensor | SymmetricTensor:
    """A built-in tensor.

    Parameters
    ----------
    name : str
        ``"example-4.1"`` and ``"dolomite"`` (or ``"example-4.2"``) are the paper's two. ``"kofidis-
        regalia"`` is fully symmetric. ``"random-4x3-7"`` is ``random_tensor(4, 3, seed=7)``, and
        ``"random-4x3"`` has the seed 0.

    Returns
    -------
    Tensor or SymmetricTensor

    Raises
    ------
    InputError
        If there is none of that name.

    Examples
    --------
    >>> example("dolomite").entry(3, 3, 3, 3)
    Fraction(110, 1)
    """
    key = name.lower() if isinstance(name, str) else ""
    if key in ("example-4.1", "4.1"):
        return Tensor((2, 2), _entries(_EXAMPLE_4_1))
    if key in ("dolomite", "example-4.2", "4.2"):
        return Tensor((3, 3), _entries(_DOLOMITE))
    if key == "kofidis-regalia":
        return SymmetricTensor(4, 3, _entries(_KOFIDIS_REGALIA))
    if match := _RANDOM.fullmatch(key):
        return random_tensor(int(match[1]), int(match[2]), seed=int(match[3] or 0))
    raise InputError(
        f"there is no example {quoted(name)}: choose example-4.1, dolomite, kofidis-regalia, "
        "random-MxN or random-MxN-SEED, such as random-3x3"
    )


def _entries(listing: str) -> dict[str, str]:
    return {",".join(item[:4]): item[5:] for item in listing.split()}


def random_tensor(m: int, n: int, *, seed: int, distribution: str = "integer") -> Tensor:
    """A dense m x n tensor with one independent draw for each orbit of entries.

    Parameters
    ----------
    m, n : int
        The shape.
    seed : int
        A seed gives the same tensor on every machine, with every version of Python and NumPy.
    distribution : {"integer", "normal", "uniform"}, optional
        Whole numbers from -99 to 99 without 0, standard normal numbers, or numbers from 0 to 1.

    Returns
    -------
    Tensor

    Raises
    ------
    LimitError
        If the shape is past the limit.

    Examples
    --------
    >>> random_tensor(1, 2, seed=0).form()
    69*x1**2*y1**2 + 104*x1**2*y1*y2 - 16*x1**2*y2**2
    """
    m, n = check_shape((m, n))
    if not isinstance(distribution, str) or distribution not in _DRAWS:
        raise InputError(f"the distribution must be one of {', '.join(_DRAWS)}, not {quoted(distribution)}")
    # Of all generators, only Random.random promises the same stream in later versions.
    uniform = Random(whole_number(seed, "the seed", 0, 2**64 - 1)).random
    left, right = (combinations_with_replacement(range(1, size + 1), 2) for size in (m, n))
    draw = _DRAWS[distribution]
    return Tensor((m, n), {(i, j, k, l): draw(uniform) for (i, k), (j, l) in product(left, right)})


def _integer(uniform: Callable[[], float]) -> int:
    value = int(198 * uniform()) - 99
    return value + (value >= 0)


def _normal(uniform: Callable[[], float]) -> float:
    """Marsaglia's polar method, with decimal's logarithm: the C library's last bit varies by system."""
    while True:
        u, v = 2 * uniform() - 1, 2 * uniform() - 1
        if 0 < (square := u * u + v * v) < 1:
            logarithm = float(Context(prec=30).ln(Decimal.from_float(square)))
            return u * sqrt(-2 * logarithm / square)


_DRAWS: dict[str, Callable[[Callable[[], float]], float]] = {
    "integer": _integer,
    "normal": _normal,
    "uniform": lambda uniform: uniform(),
}
