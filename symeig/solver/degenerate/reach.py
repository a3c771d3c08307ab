"""Which tensors the route by resultants takes on."""

from __future__ import annotations

from flint import fmpq_mat

from symeig.arithmetic.balls import to_fmpq
from symeig.tensors.symmetric import SymmetricTensor
from symeig.tensors.tensor import Tensor, orbit

MAX_ELIMINANT_DEGREE = 2500
_ROUTE = "the exact route for families and multiple solutions"


def obstacle(tensor: Tensor | SymmetricTensor) -> str | None:
    """Why the tensor is out of reach, or None."""
    if not tensor.is_rational:
        return f"{_ROUTE} takes rational entries only, and this tensor has irrational ones"
    if isinstance(tensor, Tensor):
        side, degree = min(tensor.shape), 2 * max(tensor.shape) ** 2
        if side > 3 or degree ** (side - 1) > MAX_ELIMINANT_DEGREE:
            return f"{_ROUTE} reaches 1xn, 2x35 and 3x5, either way round"
    elif tensor.dimension > 3:
        return f"{_ROUTE} reaches symmetric tensors of dimension 3"
    return None


def is_quick(tensor: Tensor | SymmetricTensor) -> bool:
    """A guess that the route takes less time than paths that have begun to struggle."""
    if obstacle(tensor) or not isinstance(tensor, Tensor) or sum(tensor.shape) > 6:
        return False
    if min(tensor.shape) < 3:
        return True
    # Where the acoustic determinant factors, the curves to intersect have low degrees.
    x, acoustic = (3, -7, 11), fmpq_mat(3, 3)
    for first, a in tensor.entries.items():
        for i, j, k, l in orbit(first):
            acoustic[j - 1, l - 1] += to_fmpq(a) * (x[i - 1] * x[k - 1])
    return bool(acoustic.charpoly().roots())
