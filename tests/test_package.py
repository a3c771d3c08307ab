import ast
import pkgutil
import re
from collections import defaultdict
from graphlib import TopologicalSorter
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


def imports():
    """Each module with those of the package that it imports, inside functions too."""
    root = Path(symeig.__file__).parent
    paths = {".".join(path.relative_to(root).with_suffix("").parts): path for path in root.rglob("*.py")}
    graph = {}
    for name, path in paths.items():
        statements = [
            node for node in ast.walk(ast.parse(path.read_text("utf-8"))) if isinstance(node, ast.ImportFrom)
        ]
        named = {
            f"{node.module}{tail}"
            for node in statements
            for tail in ("", *(f".{a.name}" for a in node.names))
        }
        graph[name] = {other for other in paths if f"symeig.{other}" in named}
    return graph


def test_imports_point_one_way():
    graph = imports()
    assert "numeric.search" in graph["solver"]
    list(TopologicalSorter(graph).static_order())  # raises on a cycle
    packages = defaultdict(set)
    for name, others in graph.items():
        top = name.partition(".")[0]
        packages[top] |= {other.partition(".")[0] for other in others} - {top}
    list(TopologicalSorter(packages).static_order())


def test_the_reference_has_every_public_name():
    page = Path(__file__).parents[1].joinpath("docs", "api.rst").read_text("utf-8")
    assert set(re.findall(r"auto\w+:: (\w+)(?:\(\))?\n", page)) == set(symeig.__all__)
