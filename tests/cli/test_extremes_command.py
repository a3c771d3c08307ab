import json
from fractions import Fraction

import pytest

from symeig.cli import main
from symeig.solver.bounds import bracket


@pytest.fixture
def run(capsys):
    def run(*words, code=0):
        status = main(list(map(str, words)))
        out, err = capsys.readouterr()
        assert status == code, err
        return err if code == 2 else out

    return run


def test_json_with_a_certificate(run, tmp_path):
    proof = tmp_path / "proof.json"
    found = json.loads(run("extremes", "--example", "random-5x5", "--format", "json", "--certificate", proof))
    assert found["shape"] == [5, 5] and found["guarantee"] == "proved"
    assert list(found["least"]) == ["value", "lower", "upper", "x", "y"]
    assert found["greatest"]["value"] in run("verify", proof)


def test_one_end_as_csv(run):
    text = run(
        "extremes", "--text", "x1^2*y1^2/3 + x2^2*y1^2", "--end", "least", "--digits", 2, "--format", "csv"
    )
    assert text.splitlines() == ["end,value,lower,upper,x,y", 'least,0.33,0.33,0.34,"(1.0, 0)",(1.0)']


def test_a_gap_is_incomplete_and_its_bounds_verify(run, tmp_path, monkeypatch):
    monkeypatch.setattr(bracket, "_plan", lambda shape: [])
    proof = tmp_path / "proof.json"
    found = json.loads(
        run("extremes", "example:random-6x6", "--format", "json", "--certificate", proof, code=3)
    )
    assert found["guarantee"] == "incomplete" and found["least"]["value"] is None
    assert "bounds on" in run("verify", proof)


def test_a_time_limit_gives_the_bounds_so_far(run):
    words = ["--example", "random-6x6", "--digits", 100_000, "--timeout", 1, "--format", "json"]
    least = json.loads(run("extremes", *words, code=3))["least"]
    assert least["value"] is None and Fraction(least["lower"]) < Fraction(least["upper"])


def test_perturb_takes_typed_tensors_and_rounds_outward(run):
    words = ["--text", "x1^2*y1^2", "--text", "x1^2*y1^2/3", "--digits", 3, "--format", "json"]
    (row,) = json.loads(run("perturb", *words))["rows"]
    assert [row[name] for name in ("lower", "value", "upper", "radius")] == ["1.33", "1.33", "1.34", "0.334"]
    assert "two tensors" in run("perturb", *words[:2], code=2)


def test_numbers_of_thousands_of_digits_are_written(run):
    words = ["--text", "x1^2*y1^2", "--text", "x1^2*y1^2/3", "--digits", 5000, "--format", "json"]
    assert json.loads(run("perturb", *words))["rows"][0]["upper"] == "1." + "3" * 4998 + "4"
