import ast
import pkgutil
from pathlib import Path

import pytest

import symeig


@pytest.mark.parametrize("name", symeig.__all__)
def test_a_public_name_resolves_and_is_documented(name):
    assert getattr(symeig, name).__doc__ and name in dir(symeig)


def test_no_public_name_is_also_a_module():
    # Importing the module would put it in the name's place.
    assert not {module.name for module in pkgutil.iter_modules(symeig.__path__)} & set(symeig.__all__)


def test_type_checkers_see_the_same_names():
    stub = ast.parse(Path(symeig.__file__).with_suffix(".pyi").read_text())
    declared = {ast.unparse(line) for line in stub.body if isinstance(line, ast.ImportFrom)}
    assert declared == {f"from symeig.{home} import {name} as {name}" for name, home in symeig._HOMES.items()}
