import ast
import inspect
import pkgutil
import re
from functools import cache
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


@cache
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


# A module belongs to the longest of these that it starts with, and may import only from there down.
ROOMS = """
    __main__ cli report certificates certificates.checker formats proofs perturbation audits elasticity
    regions solver solver.general solver.structure solver.bounds solver.elimination solver.degenerate
    solver.exact_values solver.homotopy solver.enclosures solver.kernel solver.batches solver.system
    solver.layout results tensors processes arithmetic __init__ table limits counting errors released
""".split()


def room_of(module):
    return max((room for room in ROOMS if f"{module}.".startswith(f"{room}.")), key=len)


def reached_from(room):
    """Every module that the room imports, at any remove."""
    graph = imports()
    reached = waiting = {name for name in graph if room_of(name) == room}
    assert reached
    while waiting := {other for name in waiting for other in graph[name]} - reached:
        reached = reached | waiting
    return reached


def test_imports_point_one_way():
    graph = imports()
    assert "solver.homotopy.search" in graph["solver.routes"]
    list(TopologicalSorter(graph).static_order())  # raises on a cycle
    rank = {name: ROOMS.index(room_of(name)) for name in graph}
    assert not [(name, other) for name in graph for other in graph[name] if rank[other] < rank[name]]


def test_what_accepts_a_guess_does_not_import_what_makes_it():
    assert "solver.homotopy" not in map(room_of, reached_from("solver.enclosures"))
    trusted = {"certificates.checker", "arithmetic", "table", "limits", "counting", "errors"}
    assert set(map(room_of, reached_from("certificates.checker"))) <= trusted


def test_few_modules_are_loose():
    assert len(list(Path(symeig.__file__).parent.glob("[a-z]*.py"))) <= 6


def test_the_reference_has_every_public_name():
    page = Path(__file__).parents[1].joinpath("docs", "api.rst").read_text("utf-8")
    assert set(re.findall(r"auto\w+:: (\w+)(?:\(\))?\n", page)) == set(symeig.__all__)


def public_callables():
    """Each public function, class and method, under its name."""
    for name in symeig.__all__:
        yield name, (item := getattr(symeig, name))
        for key in vars(item) if inspect.isclass(item) else ():
            if key[0] != "_" and (
                inspect.isfunction(method := getattr(item, key)) or inspect.ismethod(method)
            ):
                yield f"{name}.{key}", method


def test_public_docstrings_are_enough_to_call_by():
    lacking = []
    for name, item in public_callables():
        text, is_class = inspect.getdoc(item) or "", inspect.isclass(item)
        wanted = ["Examples"] * ("." not in name and not (is_class and issubclass(item, Exception)))
        if not is_class:
            signature = inspect.signature(item)
            wanted += [key for key in signature.parameters if key != "self"]
            wanted += ["Returns|Yields"] * (signature.return_annotation not in (None, "None"))
        entries = re.findall(r"^([\w*, ]+)(?: : .*|\n-{3,}|(?=\n    ))$", text, re.MULTILINE)
        lacking += [f"{name}: {key}" for key in wanted if not re.search(rf"\b({key})\b", " ".join(entries))]
        lacking += [name] * (not text)
    assert not lacking, "\n".join(lacking)
