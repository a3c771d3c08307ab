import csv
import json
import sys
from decimal import Decimal
from fractions import Fraction

import pytest
import sympy

import symeig
from symeig.cli import main, solve
from symeig.solver import routes

EXAMPLE = ["--example", "example-4.1"]


@pytest.fixture
def run(capsys):
    def run(*words, code=0):
        status = main(["solve", *map(str, words)])
        out, err = capsys.readouterr()
        assert status == code, err
        return out if code != 2 else err

    return run


@pytest.fixture
def answer(run):
    return lambda *words, code=0: json.loads(run(*words, "--format", "json", code=code))


@pytest.fixture
def file(tmp_path):
    def write(entries, shape=(2, 2)):
        (tmp_path / "a.json").write_text(json.dumps({"shape": shape, "entries": entries}))
        return tmp_path / "a.json"

    return write


def test_the_methods_are_the_solvers():
    assert solve.METHODS == routes.METHODS


def test_text_opens_with_the_verdict(run):
    lines = run("--example", "dolomite").splitlines()
    assert lines[0].startswith("21 real M-eigenvalues on 35 pairs: proved complete")
    assert len(lines) == 3 + 35 and max(map(len, lines)) <= 120
    assert lines[-1].split()[:4] == ["21.1", "318.079013471495", "maximum", "4"]


def test_json(answer):
    result = answer(*EXAMPLE, "--exact")
    assert (result["shape"], result["guarantee"], result["undecided"]) == ([2, 2], "proved", [])
    least = result["eigenvalues"][0]
    assert (least["value"], least["family_dimension"]) == ("-1.27649286955553", 0)
    assert least["minimal_polynomial"] == ["17", "17", "-6"]
    assert least["isolating_interval"] == ["-1.27649286955554", "-1.27649286955552"]
    for pair in least["pairs"]:
        assert symeig.example("4.1").residual(least["value"], pair.pop("x"), pair.pop("y")) < 1e-13
        assert pair == {"isolated": True, "kind": "minimum", "index": 0, "multiplicity": 1}


def test_csv_agrees_with_json(run, answer):
    words = [*EXAMPLE, "--exact", "--beta", "2"]
    rows = list(csv.DictReader(run(*words, "--format", "csv").splitlines()))
    pairs = [(value, pair) for value in answer(*words)["eigenvalues"] for pair in value["pairs"]]
    assert [(r["value"], r["y2"], r["mu"], r["w3"], r["interval_to"]) for r in rows] == [
        (v["value"], p["y"][1], p["mu"], p["w"][2], v["isolating_interval"][1]) for v, p in pairs
    ]
    assert (rows[0]["guarantee"], rows[0]["minimal_polynomial"]) == ("proved", "17*t^2 + 17*t - 6")


def test_closed_forms_in_text_and_latex(run):
    assert "16*sqrt(2)/3 + 23/3" in run(*EXAMPLE, "--exact")
    latex = run(*EXAMPLE, "--exact", "--format", "latex")
    assert latex.startswith("% 6 real") and r"\sqrt{2}" in latex and "$17 t^{2} + 17 t - 6$" in latex


def test_exact_vectors_solve_the_equations_exactly(run, answer):
    assert "Pair 6.1 up to scale" in run(*EXAMPLE, "--exact-vectors")
    field = answer(*EXAMPLE, "--exact-vectors")["eigenvalues"][0]["pairs"][0]["exact"]
    t = sympy.Symbol("t")

    def polynomial(coefficients):
        return sympy.Poly(map(sympy.Rational, coefficients), t).as_expr()

    x, y = (list(map(polynomial, field[name])) for name in "xy")
    value, modulus = polynomial(field["value"]), polynomial(field["modulus"])
    for image, u in zip(symeig.example("4.1").contract_left(x, y), x):
        assert sympy.rem(image - value * sum(v**2 for v in y) * u, modulus, t) == 0
    assert float(value.subs(t, sympy.Rational(field["interval"][0]))) == pytest.approx(-1.27649286955553)


def test_lifted_pairs_solve_the_lifted_system(answer):
    lift = symeig.lift(symeig.example("4.1"), alpha=2, beta="1/3")
    for value in answer(*EXAMPLE, "--alpha", 2, "--beta", "1/3")["eigenvalues"]:
        pair, (mu, w) = value["pairs"][0], lift.unknowns
        point = dict(zip([mu, *w], map(float, [pair["mu"], *pair["w"]])))
        assert max(abs(equation.subs(point)) for equation in lift.system()) < 1e-12


def test_symbolic_weights(answer):
    result = answer(*EXAMPLE, "--alpha", "a", "--beta", "b", "--method", "groebner", "--digits", 4)
    pair = result["eigenvalues"][-1]["pairs"][0]
    assert (pair["mu"], pair["w"][0], pair["w"][3]) == ("15.21/(8*a**2*b**2)", "0.5774/(2*b)", "0.8165/(2*a)")


def test_a_symmetric_tensor_has_only_x(run, answer):
    result = answer("--example", "kofidis-regalia", "--digits", 6)
    assert (result["order"], result["dimension"], result["eigenvalues"][-1]["value"]) == (4, 3, "0.889322")
    assert "y" not in result["eigenvalues"][0]["pairs"][0]
    assert run("--example", "kofidis-regalia").startswith("11 real Z-eigenvalues")


def test_families_and_isolated_pairs_are_told_apart(run, answer, file):
    path = file({"1,1,1,1": 1})
    zero, one = answer(path)["eigenvalues"]
    assert (zero["value"], zero["family_dimension"], one["family_dimension"]) == ("0", 1, 0)
    assert [zero["pairs"][0]["isolated"], one["pairs"][0]["isolated"]] == [False, True]
    assert "family dimension  isolated" in run(path)


def test_close_values_print_differently(answer, file):
    result = answer(file({"1,1,1,1": 1, "1,2,1,2": "1 + 1e-40"}, (1, 2)), "--digits", 3)
    low, high = (Fraction(value["value"]) for value in result["eigenvalues"])
    assert low == 1 < high


def test_more_digits_than_python_would_print(answer, file):
    entries = {"1,1,1,1": "1/7^3000", "1,1,1,2": "1/11^2500", "1,2,1,2": 1}
    value = answer(file(entries, (1, 2)), "--exact", "--digits", 5000)["eigenvalues"][1]
    assert len(Decimal(value["value"]).as_tuple().digits) == 5000
    assert len(value["minimal_polynomial"][0]) > 4300


def test_a_generous_timeout_changes_nothing(run):
    assert run(*EXAMPLE, "--exact", "--timeout", 500) == run(*EXAMPLE, "--exact")


def test_a_timeout_gives_an_incomplete_result_with_its_reason(answer):
    result = answer("--example", "random-6x6", "--timeout", 0.05, code=3)
    assert result["guarantee"] == "incomplete" and "time limit" in result["undecided"][0]


def test_the_certificate_verifies(run, tmp_path):
    run(*EXAMPLE, "--certificate", tmp_path / "proof.json")
    assert main(["verify", str(tmp_path / "proof.json")]) == 0


@pytest.mark.parametrize(
    "words, message",
    [
        ([], "either a FILE or --example"),
        (["a.json", *EXAMPLE], "either a FILE or --example"),
        (["missing.json"], "missing.json"),
        (["--example", "quartz"], "no example 'quartz'"),
        ([*EXAMPLE, "--set", "t=1"], "do not apply to --example"),
        ([*EXAMPLE, "--digits", "0"], "at least 1"),
        ([*EXAMPLE, "--digits", "1000000"], "the limit is"),
        ([*EXAMPLE, "--digits", "many"], "not a whole number"),
        ([*EXAMPLE, "--timeout", "nan"], "positive number of seconds"),
        ([*EXAMPLE, "--alpha", "-1/2"], "--alpha must be a positive number"),
        ([*EXAMPLE, "--alpha", "a"], "symbols need --method groebner"),
        (["--example", "kofidis-regalia", "--beta", "1"], "has none"),
        ([*EXAMPLE, "--exact-vectors", "--format", "csv"], "text or json"),
        ([*EXAMPLE, "--plot", "picture.doc"], "must end in .png"),
        ([*EXAMPLE, "--certificate", "no/such/folder.json"], "folder is missing"),
        ([*EXAMPLE, "--certificate", "."], "name of a file"),
        (["a.json", "--certificate", "./a.json"], "would overwrite"),
    ],
)
def test_bad_input_is_named(run, words, message, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert message in run(*words, code=2)


def test_parameters_need_values(run, file):
    path = file({"1,1,1,1": "t"}, (1, 1))
    assert "--set t=" in run(path, code=2)
    assert "0.500000000000000" in run(path, "--set", "t=1/2")


def test_a_plot_without_matplotlib_says_what_to_install(run, monkeypatch, tmp_path):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    assert "pip install matplotlib" in run(*EXAMPLE, "--plot", tmp_path / "a.png", code=2)
