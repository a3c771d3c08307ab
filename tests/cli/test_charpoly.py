import json

import pytest

from symeig import Spectrum
from symeig.cli import main
from symeig.solver import charpoly


@pytest.fixture
def path(tmp_path):
    entries = {"1,1,1,1": "t", "1,2,1,2": 2, "2,1,2,1": 4, "2,2,2,2": 7}
    (tmp_path / "a.json").write_text(json.dumps({"shape": [2, 2], "entries": entries}))
    return str(tmp_path / "a.json")


def test_json(path, capsys):
    assert main(["charpoly", path, "--set", "t=1", "--format", "json", "--digits", "3"]) == 0
    document = json.loads(capsys.readouterr().out)
    last = {"polynomial": "2*lambda + 1", "degree": 1, "multiplicity": 4, "coefficients": ["2", "1"]}
    assert (document["degree"], document["guarantee"], document["factors"][-1]) == (8, "proved", last)
    assert document["real_roots"][0] == {"value": "-0.500", "multiplicity": 4, "is_eigenvalue": False}


def test_text(path, capsys):
    assert main(["charpoly", path, "--set", "t=1"]) == 0
    out = capsys.readouterr().out
    assert (out.count("M-eigenvalue"), out.count("complex vectors only")) == (4, 1)


def test_no_roots_with_parameters_or_on_request(path, capsys):
    assert main(["charpoly", path]) == main(["charpoly", path, "--set", "t=1", "--no-roots"]) == 0
    out = capsys.readouterr().out
    assert "lambda*t + lambda - 7*t + 8" in out and "real root" not in out


def test_an_undecided_root_is_exit_3(path, capsys, monkeypatch):
    monkeypatch.setattr(charpoly, "solve", lambda tensor: Spectrum(tensor, (), "homotopy", ("time",)))
    assert main(["charpoly", path, "--set", "t=1"]) == 3
    assert "undecided" in capsys.readouterr().out


def test_past_reach_is_exit_2(capsys):
    assert main(["charpoly", "--example", "random-4x4"]) == 2
    assert "--exact" in capsys.readouterr().err
