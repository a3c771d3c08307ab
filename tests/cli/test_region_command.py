import csv
import io
import json

import pytest

from symeig.cli import main

FORM = "(2 - t^2) x1^2 y1^2 + x1^2 y2^2 + x2^2 y1^2 + t^2 x2^2 y2^2"


@pytest.fixture
def run(capsys):
    return lambda *arguments: (main(["region", *arguments]), *capsys.readouterr())


def test_json(run):
    code, output, _ = run("--text", FORM, "--format", "json", "--digits", "3", "--exact")
    document = json.loads(output)
    assert (code, document["parameter"], document["guarantee"]) == (0, "t", "proved")
    assert document["positive"] == [{"from": "-1.41", "to": "0"}, {"from": "0", "to": "1.41"}]
    last = document["ends"][2]
    assert (last["lower"], last["upper"], last["minimal_polynomial"]) == ("1.41", "1.42", ["1", "0", "-2"])
    assert last["x"] == last["y"] == ["1.00", "0"] and last["closed_form"] == "sqrt(2)"


def test_text_and_tables(run):
    text = run("--text", FORM, "--digits", "3")[1]
    assert text.startswith("Positive just for -1.41 < t < 0 or 0 < t < 1.41: proved") and "touches 0" in text
    rows = list(csv.DictReader(io.StringIO(run("--text", FORM, "--format", "csv", "--digits", "3")[1])))
    assert [(row["from"], row["to"], row["to y"]) for row in rows] == [
        ("-1.41", "0", "(0, 1.00)"),
        ("0", "1.41", "(1.00, 0)"),
    ]
    assert r"\sqrt{2}" in run("--text", FORM, "--format", "latex")[1]


def test_a_polynomial_is_shown_in_the_parameter_s_own_name(run):
    assert "p^2 - 2" in run("--text", FORM.replace("t", "p"), "--exact")[1]


def test_more_parameters_need_values(run):
    form = FORM.replace("(2", "(a")
    code, output, error = run("--text", form)
    assert (code, output) == (2, "") and "--set a=" in error
    assert "-3 < t < 0" in run("--text", form, "--set", "a=9")[1]


def test_running_out_of_time_is_incomplete(run):
    code, output, error = run("--text", FORM, "--timeout", "1e-9")
    assert (code, output) == (3, "") and "time limit" in error


def test_the_picture_is_checked_first_and_written(run, tmp_path):
    pytest.importorskip("matplotlib")
    assert run("--text", FORM, "--plot", str(tmp_path / "a.gif"))[:2] == (2, "")
    assert run("--text", FORM, "--plot", str(tmp_path / "a.svg"))[0] == 0
    assert (tmp_path / "a.svg").read_bytes().startswith(b"<?xml")
