import os
import re
import shutil
import subprocess
import sys

import pytest
import sympy

import symeig
from symeig import InputError, Tensor, export_system

EXAMPLE = symeig.example("example-4.1")


def run(name, *arguments):
    wheels = os.pathsep.join(os.path.join(folder, "sage_wheels", "bin") for folder in sys.path)
    program = shutil.which(name) or shutil.which(name, path=wheels) or pytest.skip(f"{name} is not installed")
    options = {"stdin": subprocess.DEVNULL, "capture_output": True, "text": True, "timeout": 120}
    return subprocess.run([program, *map(str, arguments)], check=True, **options).stdout


@pytest.fixture
def written(tmp_path):
    def written(tensor, program):
        (tmp_path / "system").write_text(export_system(tensor, program))
        return tmp_path / "system"

    return written


@pytest.mark.parametrize("shape", [(2, 3), (3, 2)])
def test_the_equations_are_the_defining_ones(shape):
    tensor = symeig.random_tensor(*shape, seed=0) * "10/7"
    names, characteristic, *lines = export_system(tensor, "msolve").splitlines()
    *vectors, value = sympy.symbols(names)
    images = tensor.contract_left() + tensor.contract_right()
    assert (characteristic, len(lines)) == ("0", 7)
    for line, image, v in zip(lines, images, vectors):
        assert sympy.cancel(sympy.sympify(line.rstrip(",")) / (image - value * v)).is_Rational


def test_msolve_finds_four_solutions_for_each_pair(written):
    output = re.sub(r"\s", "", run("msolve", "-f", written(EXAMPLE, "msolve")))
    assert len(re.findall(r"\d\]\]", output)) == 4 * 8


def test_singular_prints_the_eliminant(written):
    lines = run("Singular", "-q", written(EXAMPLE, "singular")).splitlines()
    expected = sympy.prod(factor for factor, _ in symeig.charpoly(EXAMPLE).factors)
    assert (lines[1], lines[3]) == ("0", "32")
    assert sympy.sympify(lines[5]) == expected.subs(sympy.Symbol("lambda"), sympy.Symbol("lam")).expand()
    assert run("Singular", "-q", written(Tensor.identity(2, 2), "singular")).splitlines()[-1] == "lam-1"


def test_phcpack_finds_four_solutions_for_each_pair(written, tmp_path):
    run("phc", "-b", "-0", written(EXAMPLE, "phcpack"), tmp_path / "out")
    assert re.findall(r"Number of real solutions\s*: (\d+)", (tmp_path / "out").read_text())[-1] == "32"


def test_refusals():
    with pytest.raises(InputError, match="msolve, singular, phcpack"):
        export_system(EXAMPLE, "maple")
    with pytest.raises(InputError, match="values to t"):
        export_system(Tensor((1, 1), {"1,1,1,1": "t"}), "msolve")
