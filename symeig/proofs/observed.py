"""What the package's `Lift` returns when it is run, for the proofs to be held against."""

from __future__ import annotations

from itertools import product
from typing import Any

import sympy

from symeig.proofs.variant import ALPHA, BETA
from symeig.tensors.entries import Index
from symeig.tensors.lifting import Lift, lift
from symeig.tensors.tensor import Tensor

SHAPES = ((2, 3), (3, 1))  # the blocks differ in length, each way round
VALUE = sympy.Symbol("lambda")
# All four modes of a lifted tensor have one product. Those of this tensor differ, so it shows the mode.
PROBE: dict[Index, Any] = {(2, 1, 1, 1): 1, (1, 2, 1, 1): 2, (1, 1, 2, 1): 3, (1, 1, 1, 2): 4}


class _Probed(Lift):
    _entries = PROBE


class Observed:
    """The results of each part of `Lift` for one tensor, with alpha, beta, mu and w as symbols."""

    def __init__(self, tensor: Tensor):
        self.lifted = lifted = lift(tensor, alpha=ALPHA, beta=BETA)
        self.mu, self.w = lifted.unknowns
        m, n = tensor.shape
        self.weighted = list(lifted.normalization_matrix * sympy.Matrix(self.w))
        self.system = lifted.system()
        self.probed = _Probed(tensor, ALPHA, BETA).system()
        self.forward = _flat(lifted.forward(VALUE, self.w[:m], self.w[m:]))
        self.recovered = _flat(lifted.recover(self.mu, self.w))
        self.recovered_at_zero = _flat(lifted.recover(0, self.w))
        points = product((0, -1), (x + y for x, y in product(_blocks(m), _blocks(n))))
        self.discards = {(mu, w): lifted.recover(mu, w) is None for mu, w in points}


def _flat(pair: tuple[Any, ...] | None) -> list[Any]:
    return [] if pair is None else [pair[0], *(part for vector in pair[1:] for part in vector)]


def _blocks(size: int) -> list[tuple[int, ...]]:
    """Zero, each axis, and a vector whose components alternate in sign."""
    axes = [tuple(int(i == k) for i in range(size)) for k in range(size)]
    return [(0,) * size, *axes, tuple(-((-1) ** i) for i in range(size))]
