"""Which tensors the route by resultants takes on."""

from __future__ import annotations

from symeig.symmetric import SymmetricTensor
from symeig.tensor import Tensor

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
