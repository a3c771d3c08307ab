"""``symeig lift``, ``prove``, ``perturb`` and ``audit``."""

import csv
import io
import json

import pytest
import sympy

import symeig
from symeig.cli import main

SMALL = ["--example", "example-4.1"]
PAIR = ["example:example-4.1", "example:random-2x2"]


@pytest.fixture
def run(capsys):
    def run(*words, code=0):
        status = main(list(map(str, words)))
        printed = capsys.readouterr()
        assert status == code, printed.err
        return printed.err if code == 2 else printed.out

    return run


@pytest.mark.parametrize("weights", [{}, {"alpha": "1/2", "beta": "sqrt(3)"}, {"alpha": "alpha"}])
def test_a_lift_reads_back_as_the_same_tensor(run, tmp_path, weights):
    flags = [word for name, value in weights.items() for word in (f"--{name}", value)]
    assert run("lift", *SMALL, *flags, "-o", tmp_path / "lift.json") == ""
    assert (
        symeig.load(tmp_path / "lift.json") == symeig.lift(symeig.example("example-4.1"), **weights).symmetric
    )


def test_the_unsymmetrised_lift_reads_back_too(run, tmp_path):
    run("lift", *SMALL, "--unsymmetrized", "--alpha", "2", "-o", tmp_path / "lift.json")
    assert symeig.load(tmp_path / "lift.json") == symeig.lift(symeig.example("example-4.1"), alpha=2).general


def test_the_lifted_system(run):
    system = json.loads(run("lift", *SMALL, "--system", "--format", "json"))
    assert system["unknowns"] == ["w1", "w2", "w3", "w4", "mu"]
    assert (
        list(map(sympy.sympify, system["polynomials"])) == symeig.lift(symeig.example("example-4.1")).system()
    )
    assert run("lift", *SMALL, "--system").splitlines()[-1] == "w1**2 + w2**2 + w3**2 + w4**2 - 1 = 0"


def test_a_lift_of_6x6_is_within_the_limits(run):
    assert json.loads(run("lift", "--example", "random-6x6"))["dimension"] == 12


def test_a_lift_does_not_overwrite_its_source(run, tmp_path):
    source = tmp_path / "a.json"
    source.write_text(text := '{"shape": [1, 1], "entries": {"1,1,1,1": 2}}')
    assert "overwrite" in run("lift", source, "-o", source, code=2) and source.read_text() == text


def test_prove_exits_0_on_the_paper(run):
    printed = run("prove", "--shape", "2x2")
    assert "3 checked on instances" in printed.splitlines()[0] and len(printed.splitlines()) < 45


def test_prove_gives_the_steps_of_a_named_statement_after_its_verdict(run):
    printed = run("prove", "part-2", "--shape", "2x2")
    assert printed.startswith("1 proved") and "Theorem 2.3, part 2: proved (2x2)" in printed
    assert "of [x-rows] (2 identities expanded):\n        [left] = (8*alpha^2*beta) [x-rows]" in printed
    assert "Counterexample" in run("prove", "--divisor", "5", "--shape", "1x1", code=1)


@pytest.mark.parametrize(
    "words",
    [
        ["part-2", "--factor", "4*alpha^2*beta^2"],
        ["part-1", "--scales", "2*alpha", "2*beta"],
        ["part-2", "--without", "mu-nonzero"],
        ["equation-2.3", "--terms", "1234,1324,1243,2134,2143"],
    ],
)
def test_prove_exits_1_with_a_counterexample(run, words):
    (proof,) = json.loads(run("prove", *words, "--format", "json", code=1))["proofs"]
    assert proof["verdict"] == "refuted" and proof["counterexample"]["gap"] != "0"


def test_prove_in_other_formats(run):
    assert run("prove", "linearity", "--format", "latex").startswith(r"\subsection*{Linearity")
    assert run("prove", "linearity", "--format", "csv").endswith("2x3,proved\n")
    assert run("prove", "theorem-2.3", "--format", "coq").endswith("Print Assumptions corollary.\n")
    assert "Steps" not in run("prove", "linearity", "--summary")


def test_perturb_sweeps_negative_numbers_too(run):
    printed = run("perturb", *PAIR, "--epsilon", "-1e-3", "-1/2", "2", "--end", "least", "--format", "csv")
    rows = list(csv.DictReader(io.StringIO(printed)))
    assert [row["epsilon"] for row in rows] == ["-0.001", "-0.5", "2"]
    assert all(float(row["L"]) < float(row["value"]) < float(row["U"]) for row in rows)


def test_perturb_takes_a_parameter_from_either_file(run, tmp_path):
    shift = tmp_path / "e.json"
    shift.write_text(
        json.dumps({"shape": [2, 2], "entries": {f"{i},{i}": "t" for i in ("1,1", "1,2", "2,1", "2,2")}})
    )
    (row,) = json.loads(run("perturb", PAIR[0], shift, "--set", "t=-2", "--format", "json"))["rows"]
    assert row["relations"] == ["equal"] * 3 and row["value"].startswith("13.2091") and row["width"] == "0"
    assert "neither A nor E" in run("perturb", PAIR[0], shift, "--set", "s=1", code=2)


def test_perturb_draws_its_band(run, tmp_path):
    pytest.importorskip("matplotlib")
    run("perturb", *PAIR, "--plot", tmp_path / "band.svg")
    assert "<svg" in (tmp_path / "band.svg").read_text()


def test_audit_takes_negative_values_and_pasted_commas(run):
    words = ["audit", *SMALL, "--values", "-1.2764,", "0.0710", "-1e-3", "--format", "json"]
    document = json.loads(run(*words, code=1))
    assert [finding["verdict"] for finding in document["findings"]] == ["truncated", "rounded", "spurious"]
    assert len(document["missing"]) == 4
    assert run("audit", *SMALL, "--values", "-1.2764", "--partial").startswith("passed")


def test_audit_reads_a_list_as_a_spreadsheet_saves_it(run, tmp_path):
    listing = tmp_path / "table.csv"
    listing.write_bytes(
        "value,x1,x2,y1,y2\r\n0.1242,-0.5774,0.8165,0.5774,-0.8165\r\n15.2091,,,,\r\n".encode("utf-16")
    )
    document = json.loads(run("audit", *SMALL, "--list", listing, "--partial", "--format", "json"))
    assert [finding["vectors"] for finding in document["findings"]] == ["rounded", None]


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["lift", *SMALL, "--alpha", "-1"], "alpha must be a positive"),
        (["lift", "--example", "kofidis-regalia"], "fully symmetric"),
        (["lift", "--example", "random-1x13"], "--system"),
        (["lift", "--example", "random-13x13", "--system"], "57122 entries"),
        (["prove", "--shape", "four"], "MxN"),
        (["prove", "--shape", "9x9"], "--format coq"),
        (["prove", "part-9"], "no statement"),
        (["perturb", "-", "-"], "standard input"),
        (["perturb", PAIR[0], "example:dolomite"], "A is 2x2 but E is 3x3"),
        (["perturb", *PAIR, "--plot", "band.txt"], "band.txt"),
        (["audit", *SMALL], "--values"),
        (["audit", *SMALL, "--values", "1,5"], "a decimal takes a point"),
        (["audit", *SMALL, "--values", "1", "--timeout", "nan"], "time"),
        (["audit", *SMALL, "--list", "no-such-list"], "no-such-list"),
    ],
)
def test_bad_usage_is_named(run, words, message):
    assert message in run(*words, code=2)
