"""What the release 0.1.0 offered and wrote still works."""

import csv
import json
import pickle
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import pytest

import symeig
from symeig import released
from symeig.cli import main

STORED = Path(__file__).with_name("released") / "0.1.0"
NAMES, COMMANDS, RESULTS = (
    json.loads((STORED / f"{name}.json").read_text("utf-8")) for name in ("names", "commands", "results")
)
PROSE = {"detail", "notes", "steps", "remark"}  # for people, so free to change


def holds(new, old):
    """Whether a document has all that an old one had. It may have more fields, and more claims."""
    if isinstance(old, dict):
        if "claims" in old:
            names = [claim["name"] for claim in old["claims"]]
            new = new | {"claims": [claim for claim in new["claims"] if claim["name"] in names]}
        if old.get("isolated") in (False, "false"):  # any pair of a family may stand for it
            old = {key: item for key, item in old.items() if key[0] not in "xy"}
        return all(key in new and (key in PROSE or holds(new[key], item)) for key, item in old.items())
    if isinstance(old, list):
        return len(new) == len(old) and all(map(holds, new, old))
    return new == old


@pytest.mark.parametrize(("name", "home"), NAMES.items())
def test_a_name_is_still_in_its_module(name, home):
    assert getattr(import_module(f"symeig.{home}"), name) is (
        main if name == "main" else getattr(symeig, name)
    )


@pytest.mark.parametrize("old", released.MOVED)
def test_every_row_of_the_table_leads_to_a_module(old):
    assert import_module(f"symeig.{old}") and import_module(f"symeig.{released.MOVED[old]}")


def test_old_spellings_in_a_fresh_interpreter():
    code = """if True:
        import symeig
        assert symeig.exact_pair.ExactPair is symeig.ExactPair
        assert symeig.theory.findings.Audit is symeig.Audit
        from symeig.tensor import *
        from symeig import certificate, solver
        assert Tensor is symeig.Tensor and solver.solve is symeig.solve
        assert certificate.verification.Verification is symeig.Verification
    """
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stderr == ""


@pytest.mark.parametrize("name", ["tensor", "radical", "symmetric", "stiffness", "sheet"])
def test_tensor_files_and_pickles_open(name, tmp_path):
    pickled = pickle.loads((STORED / f"{name}.pickle").read_bytes())
    loaded = symeig.load(STORED / f"{name}.json")
    assert pickled == loaded and repr(pickled) == repr(loaded)
    symeig.save(pickled, tmp_path / "again.json")
    again, first = (
        json.loads(path.read_text()) for path in (tmp_path / "again.json", STORED / f"{name}.json")
    )
    assert again == first
    if not pickled.free_symbols:
        assert symeig.solve(pickled).digits() == symeig.solve(loaded).digits()
    if isinstance(pickled, symeig.Stiffness):
        verdict = symeig.ellipticity(pickled)
        assert verdict.positive_definite and verdict.minimum == symeig.solve(loaded).least.value


@pytest.mark.parametrize(("name", "old"), RESULTS.items())
def test_a_pickled_result_is_right_or_clearly_refused(name, old):
    try:
        result = pickle.loads((STORED / "results" / f"{name}.pickle").read_bytes())
    except ImportError as error:
        assert "pickled by that release" in str(error) and name not in ("certificate", "root", "lift")
    else:
        assert repr(result)
        assert holds({"document": result.document()} if "document" in old else {"text": repr(result)}, old)


@pytest.mark.parametrize(("command", "old"), COMMANDS.items(), ids=list(COMMANDS))
def test_a_command_gives_what_it_gave(command, old, capsys, monkeypatch):
    monkeypatch.chdir(STORED)
    assert main(command.split()) == old["exit"]
    new, before = capsys.readouterr().out.splitlines(), old["output"].splitlines()
    if command.endswith("json"):
        assert holds(list(map(json.loads, new)), list(map(json.loads, before)))
    else:
        assert new[0].startswith(before[0])
        assert holds(list(csv.DictReader(new)), list(csv.DictReader(before)))
