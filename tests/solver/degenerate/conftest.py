import pytest
import sympy

import symeig
from symeig.solver.system import System


@pytest.fixture(scope="session")
def tensor_of():
    """From a form in x0, x1, ... and y0, y1, ..., as text."""

    def build(form, shape=(3, 3)):
        x, y = (sympy.symbols(f"{name}0:{size}") for name, size in zip("xy", shape))
        return symeig.Tensor.from_form(sympy.expand(form), x, y)

    return build


@pytest.fixture(scope="session")
def system_of(tensor_of):
    return lambda *arguments: System.of(tensor_of(*arguments))
