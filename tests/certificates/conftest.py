import json
from fractions import Fraction
from functools import cache

import pytest

import symeig
from symeig import GeneralTensor, SymmetricTensor, Tensor

TURN = [[Fraction(3, 5), Fraction(4, 5)], [Fraction(-4, 5), Fraction(3, 5)]]
STILL = [[1, 0], [0, 1]]

SPACE_TURN = [[Fraction(a, 7) for a in row] for row in [[2, 3, 6], [3, -6, 2], [6, 2, -3]]]
# With the entry a[1,1,2,2] at 1/2, three real pairs are one. Below that, two are complex, with a real value.
FORK = {(1, 1, 1, 1): 1, (1, 2, 1, 2): 2, (2, 1, 2, 1): 2, (2, 2, 2, 2): 5}

TENSORS = {
    "generic": lambda: symeig.example("random-2x3"),
    # A signed permutation explains the shared values of the first, and none those of the second.
    "mirrored": lambda: symeig.example("example-4.1"),
    "turned": lambda: symeig.example("example-4.1").rotate(TURN, STILL),
    "zero": lambda: Tensor((2, 2), {(1, 2, 1, 2): 1, (2, 1, 2, 1): 2, (2, 2, 2, 2): 7, (1, 2, 2, 2): 1}),
    "odd": lambda: SymmetricTensor(3, 2, {(1, 1, 2): 1}),
    "with B": lambda: SymmetricTensor(
        4, 2, {(1, 1, 1, 1): 3, (1, 1, 1, 2): 1, (2, 2, 2, 2): 1}, [[2, 1], [1, 3]]
    ),
    "family": lambda: Tensor((2, 2), {(1, 1, 1, 1): 1, (1, 2, 1, 2): 1, (2, 1, 2, 1): 3, (2, 2, 2, 2): 3}),
    # One of its real solutions has B x² < 0.
    "mode": lambda: GeneralTensor(
        3, 2, {(1, 1, 1): 1, (1, 2, 2): -2, (2, 1, 1): 3, (2, 1, 2): 5, (2, 2, 2): -1}, [[2, 1], [0, -1]]
    ),
    "multiple": lambda: Tensor((2, 2), FORK | {(1, 1, 2, 2): "1/2"}).rotate(TURN, TURN),
    "excluded": lambda: Tensor((2, 3), FORK | {(1, 1, 2, 2): "9/20"}).rotate(TURN, SPACE_TURN),
}


@cache
def _text(name):
    return json.dumps(symeig.certify(symeig.solve(TENSORS[name]())).document())


@pytest.fixture(scope="session")
def document():
    """A fresh copy of the certificate of a named tensor."""
    return lambda name: json.loads(_text(name))


@pytest.fixture(scope="session")
def check():
    return lambda document: symeig.verify(symeig.Certificate(json.dumps(document)))
