"""Whether the kernel is used, and what is said about it."""

import subprocess
import sys

import pytest

import symeig
from symeig.solver import kernel


def test_the_variable_turns_it_off(monkeypatch):
    monkeypatch.setenv(kernel.VARIABLE, "OFF")
    assert kernel.instruction_set() is None and "turned off" in kernel.description()


def test_an_unknown_setting_is_refused(monkeypatch):
    monkeypatch.setenv(kernel.VARIABLE, "fast")
    with pytest.raises(symeig.InputError, match="SYMEIG_KERNEL must be on, off or one of"):
        symeig.solve(symeig.example("example-4.1"))


@pytest.mark.parametrize("fault", ["missing", "stale"])
def test_numpy_stands_in_for_a_build_that_is(fault, monkeypatch):
    if fault == "missing":
        monkeypatch.setitem(sys.modules, "symeig.solver.kernel._compiled", None)
    else:
        monkeypatch.setattr(kernel.sources, "files", lambda: [kernel.sources.Path(__file__)])
    monkeypatch.setattr(kernel, "extension", kernel.extension.__wrapped__)
    monkeypatch.setenv(kernel.VARIABLE, "on")
    assert "not built" in kernel.description()
    assert symeig.solve(symeig.example("example-4.1")).guarantee == "proved"


def test_asking_imports_no_numerical_library():
    code = "import sys, symeig.solver.kernel as k; k.description(); "
    code += "assert not {'numpy', 'flint'} & {*sys.modules}"
    subprocess.run([sys.executable, "-c", code], check=True)
