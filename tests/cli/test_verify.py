import gzip
import io
import json
import sys

import pytest

from symeig.cli import main


@pytest.fixture
def proof(tmp_path, capsys):
    path = tmp_path / "proof.json"
    assert main(["solve", "--example", "example-4.1", "--certificate", str(path)]) == 0
    capsys.readouterr()
    return path


@pytest.fixture
def run(capsys):
    def run(*words, code=0):
        status = main(["verify", *map(str, words)])
        out, err = capsys.readouterr()
        assert status == code, err
        return err if code == 2 else out

    return run


def rewrite(path, **changes):
    path.write_text(json.dumps(json.loads(path.read_text()) | changes))


def test_a_true_certificate_is_verified(run, proof):
    assert run(proof).startswith("verified: 6 real M-eigenvalues on 8 pairs (2x2)\n")
    answer = json.loads(run(proof, "--format", "json"))
    assert (answer["verdict"], answer["guarantee"]) == ("verified", "proved")
    assert {claim["status"] for claim in answer["claims"]} == {"checked"}


def test_a_missing_value_is_refuted(run, proof):
    rewrite(proof, eigenvalues=json.loads(proof.read_text())["eigenvalues"][:-1])
    assert "7 solutions are given, of 8" in run(proof, code=1)


def test_unchecked_claims_are_listed(run, tmp_path, capsys):
    (tmp_path / "a.json").write_text('{"shape": [2, 2], "entries": {"1,1,1,1": 1}}')
    assert main(["solve", str(tmp_path / "a.json"), "--certificate", str(tmp_path / "b.json")]) == 0
    capsys.readouterr()
    claims = json.loads(run(tmp_path / "b.json", "--format", "json", code=3))["claims"]
    unchecked = [claim["name"] for claim in claims if claim["status"] == "not checked"]
    assert unchecked == ["multiplicities", "completeness", "families"]
    assert run(tmp_path / "b.json", code=3).count("not checked") == 3


def test_a_time_limit(run, proof):
    assert run(proof, "--timeout", "60").startswith("verified")
    assert run(proof, "--timeout", "1e-9", code=3) == ""


def test_standard_input(run, proof, monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.StringIO(proof.read_text()))
    assert run("-").startswith("verified")


def test_a_file_saved_on_windows_and_compressed(run, proof):
    proof.write_bytes(gzip.compress(proof.read_text().replace("\n", "\r\n").encode("utf-16")))
    assert run(proof).startswith("verified")


def test_an_unknown_version_is_bad_input(run, proof):
    rewrite(proof, version=3)
    assert "upgrade symeig" in run(proof, code=2)


@pytest.mark.parametrize(
    "text, message",
    [
        ("", "broken JSON"),
        ("[]", "not a certificate"),
        ('{"shape": [1, 1], "entries": {}}', "not a certificate"),
    ],
)
def test_another_file_is_bad_input(text, message, run, tmp_path):
    (tmp_path / "other.json").write_text(text)
    error = run(tmp_path / "other.json", code=2)
    assert message in error and "other.json" in error


def test_a_missing_file_is_bad_input(run, tmp_path):
    assert "cannot be read" in run(tmp_path / "none.json", code=2)
