import csv
import io
import pickle

import pytest
from hypothesis import given
from hypothesis import strategies as st

from symeig.table import Formula, Table


def test_numbers_line_up_at_the_point():
    table = Table(["value", "name"], [["-10.5", "a"], ["0.125", "bb"], ["0", ""]], "Two\nlines")
    assert table.text().split("\n") == [
        "Two",
        "lines",
        "",
        "  value  name",
        "-10.5    a",
        "  0.125  bb",
        "  0",
    ]


def test_a_table_without_rows_is_its_header():
    assert Table(["a", "b"], []).text() == "a  b"


@given(st.text(), st.text())
def test_no_control_character_reaches_a_terminal(cell, caption):
    assert Table(["name"], [[cell]], caption).text().replace("\n", "").isprintable()


@pytest.mark.parametrize(
    "cell, read",
    [
        ("=1+1", "'=1+1"),
        ("@a", "'@a"),
        ("-a.txt", "'-a.txt"),
        ("-1e-3", "-1e-3"),
        ("-1/2", "-1/2"),
        ("-inf", "-inf"),
    ]
    + [('a,"b"\nc', 'a,"b"\nc'), ("a\rb", "a\rb")],
)
def test_csv_keeps_numbers_and_disarms_formulas(cell, read):
    assert list(csv.reader(io.StringIO(Table(["h"], [[cell]]).csv(), newline=""))) == [["h"], [read]]


def test_latex_sets_numbers_and_formulas_and_escapes_the_rest():
    row = ["-1.5e-7", Formula("x1", "x_1"), r"\input{a_b}", "1e" + "9" * 5000]
    latex = Table("abcd", [row], "one\n\\two").latex()
    assert latex.startswith("% one\n% \\two\n\\begin{tabular}{llll}")
    assert r"$-1.5 \times 10^{-7}$ & $x_1$ & \textbackslash{}input\{a\_b\} & 1e999" in latex


def test_latex_spells_out_the_names_of_phases():
    assert r"$\alpha$-SiO$_2$ & $\omega$-Ti" in Table("ab", [["α-SiO₂", "ω-Ti"]]).latex()


def test_html_escapes_everything():
    assert "<b>" not in Table(["<b>"], [["<b>"]], "<b>").html()


def test_a_formula_pickles():
    assert pickle.loads(pickle.dumps(Formula("mu", r"\mu"))).latex == r"\mu"
