import pytest

from symeig.solver import kernel

SETS = kernel.extension().instruction_sets() if kernel.extension() else ()


@pytest.fixture(params=SETS or [pytest.param(None, marks=pytest.mark.skip("the kernel is not built"))])
def compiled(request, monkeypatch):
    """Each instruction set that this processor has."""
    monkeypatch.setenv(kernel.VARIABLE, request.param)
    assert kernel.instruction_set() == request.param
