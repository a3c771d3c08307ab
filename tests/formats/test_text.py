import bz2
import gzip
import lzma
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import symeig
from symeig import InputError, LimitError, Stiffness

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

CRYSTAL = Stiffness.trigonal(C11=1200.5, C12=30.25, C13=21.5, C14=-17.5, C33=150, C44=58.5)
M = np.array(CRYSTAL.matrix, dtype=float)
SHEET = [[40.5, 6.5, -14.25], [6.5, 39.5, -15], [-14.25, -15, 16]]


def table(rows, between=" ", cell="{:.10g}".format):
    return "".join(between.join(c if isinstance(c, str) else cell(c) for c in row) + "\n" for row in rows)


def labelled(labels, rows):
    return [["", *labels], *([label, *row] for label, row in zip(labels, rows))]


def upper(rows):
    return [row[i:] for i, row in enumerate(rows)]


def lower(rows):
    return [row[: i + 1] for i, row in enumerate(rows)]


def german(value):
    return f"{value:,}".translate(str.maketrans(",.", ".,"))


FULL, ABAQUS = table(M), [0, 1, 2, 5, 4, 3]
LAYOUTS = {
    "full": FULL,
    "upper": table(upper(M)),
    "lower": "Sample 1\n" + table(lower(M)),
    "upper with zeros": table(np.triu(M)),
    "lower with zeros": table(np.tril(M)),
    "blank half": table([[""] * i + list(row) for i, row in enumerate(upper(M))], ","),
    "dotted half": table([["."] * i + list(row) for i, row in enumerate(upper(M))]),
    "cell parameters above": "A mineral, 1997\n4.7 10.2 5.9 90 90 90\n" + FULL + "density 3355\n",
    "comments and gaps": FULL.replace("\n", " % a row\n\n# more 1 2 3\n"),
    "ini": "[SCAN]\nDensity = 5307\nStiffness = " + FULL + "Steps = 18\nDirections =\n1 0 0\n0 1 0\n0 0 1\n",
    "numbered": table(labelled(list("012345"), M), ","),
    "numbered lower": "Sample 1\n" + table(labelled(list("123456"), lower(M))[1:]),
    "labelled": table(labelled("xx yy zz yz zx xy".split(), M), "\t"),
    "reordered": table(labelled("11 22 33 12 13 23".split(), M[ABAQUS][:, ABAQUS])),
    "reordered with zeros": "# xx yy zz xy xz yz\n" + table(np.triu(M[ABAQUS][:, ABAQUS])),
    "decimal commas": table(upper(M), " ").replace(".", ","),
    "semicolons": "sep=;\n" + table(M, ";", german) + ";;;;;\n",
    "quoted commas": table(M, ",", lambda value: f'"{german(value)}"'),
    "thousands": table(M, "\t", "{:,.3f}".format),
    "spaced thousands": table(M, ";", lambda value: german(value).replace(".", "\u202f")),
    "unicode minus": FULL.replace("-", "\u2212").replace(" ", "\u00a0"),
    "fortran": table(M, " ", "{:.8E}".format).replace("E", "D").replace(" -", "-"),
    "error bars": table(M, " ", "{:.3f}(12)".format),
    "fractions": table(CRYSTAL.matrix, " ", str),
    "python": "C = np.array(" + str(M.tolist()) + ")",
    "numpy wrapped": np.array2string(M, max_line_width=40),
    "matlab": "C = [" + FULL.strip().replace("\n", "; ") + "];",
    "mathematica": str(M.tolist()).replace("[", "{").replace("]", "}"),
    "latex": "\\begin{pmatrix}\n" + table(M, " & ").replace("\n", " \\\\\n") + "\\end{pmatrix}",
    "markdown": "```\n" + table([["", *row, ""] for row in M], " | ") + "```",
    "fenced json": "```json\n" + str(M.tolist()) + "\n```",
    "dressed latex": table(
        M, " & ", lambda v: f"$-${-v}" if v < 0 else f"\\phantom{{-}}\\num{{{v}}}"
    ).replace("\n", " \\\\[2pt]\n"),
    "latex factor after": "\\begin{bmatrix}\n"
    + table(M / 100, " & ").replace("\n", " \\\\\n")
    + "\\end{bmatrix} \\times 10^{2}",
    "python factor": "C = 1e-3 * np.array(" + str((1000 * M).tolist()) + ")",
    "python divisor": "C = np.array(" + str((8000 * M).tolist()).replace(" ", " " * 9) + ") / 8000",
    "matlab's display": "C =\n\n   1.0e+03 *\n\n  Columns 1 through 4\n\n"
    + table(M[:, :4] / 1000)
    + "\n  Columns 5 through 6\n\n"
    + table(M[:, 4:] / 1000),
    "order in a title": "# order: xx yy zz xy xz yz\n# GPa\n" + table(M[ABAQUS][:, ABAQUS]),
    "order by numbers": table([list("123654"), *M[ABAQUS][:, ABAQUS]], ","),
    "relaxed and clamped": "Elastic Tensor (clamped ion)\n"
    + table(2 * M)
    + "Elastic Tensor (relaxed ion)\n"
    + FULL,
    "moduli that are a compliance": "ELASTIC CONSTANTS, IN GPa\n"
    + FULL
    + "ELASTIC MODULI (COMPLIANCE TENSOR), IN TPa^-1\n"
    + table(1000 * np.linalg.inv(M)),
    "twice": FULL + "again\n" + FULL,
    "with its compliance": "Sij (1/GPa)\n" + table(np.linalg.inv(M)) + "Cij (GPa)\n" + FULL,
}


@pytest.mark.parametrize("name", LAYOUTS)
def test_layouts(load, name):
    assert load(LAYOUTS[name]).matrix == CRYSTAL.matrix


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-16-le", "utf-32", "cp1252"])
@pytest.mark.parametrize("end", ["\r\n", "\r"])
def test_encodings(load, encoding, end):
    assert load(("Lam\u00e9\n" + FULL).replace("\n", end).encode(encoding)) == CRYSTAL


@pytest.mark.parametrize("module", [gzip, bz2, lzma])
def test_compression(load, module):
    packed = module.compress(FULL.encode())
    assert load(packed) == CRYSTAL
    with pytest.raises(InputError, match="damaged or cut short"):
        load(packed[:-9])


@pytest.mark.parametrize("rows", [SHEET, upper(SHEET), labelled(list("126"), SHEET)])
def test_sheets(load, rows):
    assert load("Graphite, 300 K (N/m)\n" + table(rows)) == Stiffness(SHEET)


def test_small_integers_are_a_sheet_and_not_indices(load):
    assert load("1 1 2\n1 4 1\n2 1 5").matrix[2] == (2, 1, 5)


@pytest.mark.parametrize(
    "title, unit",
    [("Cij (GPa)", "GPa"), ("at 5 GPa", None), ("at 5 GPa, in kbar", "kbar"), ("10^11 Pa", "10^11 Pa")],
)
def test_units_are_reported_and_not_converted(load, title, unit):
    stiffness = load(title + "\n" + FULL)
    assert stiffness.unit == unit and stiffness == CRYSTAL


def test_titles_are_followed_unless_overruled(load):
    text = "Compliance in Mandel notation (1/GPa)\n2 0 0\n0 2 0\n0 0 4"
    assert load(text).matrix[2][2] == Fraction(1, 8) and load(text).unit == "GPa"
    assert load(text, compliance=False, notation="voigt").matrix[2][2] == 4


@pytest.mark.parametrize("title", ["S =", "# units: 1/GPa", "Elastic constants (GPa\u207b\u00b9)"])
def test_other_titles_of_a_compliance(load, title):
    assert load(title + "\n2 0 0\n0 2 0\n0 0 4").matrix[2][2] == Fraction(1, 4)


def test_a_remark_with_an_inverse_unit_is_no_title(load):
    assert load("Compressibility (1/GPa) = 0.02\nMatrix\n" + FULL) == CRYSTAL


def test_the_sheet_in_a_log_is_known_by_its_unit(load):
    before = "Lattice\n3 0 0\n0 3 0\n0 0 20\nPattern\nC11 C12 0\nC12 C11 0\n0 0 C66\n"
    assert load(before + "Stiffness Tensor C_ij (in N/m):\n" + table(SHEET)) == Stiffness(SHEET)


def test_a_sheet_in_a_6x6_matrix_is_pointed_out(load):
    assert "rows 1, 2 and 6" in load(table(np.diag([4, 4, 0, 0, 0, 2]))).notes[-1]


def test_the_opening_title_holds_for_later_matrices(load):
    text = "Mandel notation\nstep 1\n2 0 0\n0 2 0\n0 0 4\nstep 2\n2 0 0\n0 2 0\n0 0 6"
    assert load(text, block=2).matrix[2][2] == 3


AMBIGUOUS = [
    (FULL + table(2 * M), "2 equally good readings.*--block", {"block": 1}),
    ("alpha\n" + table(2 * M) + "beta\n" + FULL, "alpha.*beta", {"block": "BETA"}),
    (FULL.replace("150", "x") + "second\n" + FULL, "2 equally good", {"block": 2}),
    ("Stiffness, from the compliance\n" + FULL, "--no-compliance", {"compliance": False}),
    ("Voigt or Mandel?\n" + FULL, "--notation voigt", {"notation": "voigt"}),
    (
        table(M + 100 * (np.eye(6, k=1) - np.eye(6, k=-1))),
        "C12 = 130.25 and C21.*--symmetrize",
        {"symmetrize": True},
    ),
]


@pytest.mark.parametrize("text, message, remedy", AMBIGUOUS)
def test_ambiguity_names_the_flag_that_settles_it(load, text, message, remedy):
    with pytest.raises(InputError, match=message):
        load(text)
    assert load(text, **remedy) == CRYSTAL


def test_a_comma_before_three_digits_is_not_guessed(load):
    text = "2,125\t0\t0\n0\t2,125\t0\n0\t0\t1\n"
    with pytest.raises(InputError, match="line 1.*'2,125'.*--decimal-mark"):
        load(text)
    assert load(text, decimal_mark="point").matrix[0][0] == 2125
    assert load(text, decimal_mark="comma").matrix[0][0] == Fraction(17, 8)
    assert load(text.replace("\t", ";")).matrix[0][0] == Fraction(17, 8)
    with pytest.raises(InputError, match="'2.125'.*--decimal-mark"):
        load(text.replace("\t", ";").replace(",", "."))


@pytest.mark.parametrize(
    "text, cause",
    [
        ("Piezoelectric moduli\n" + table(M[:3]), "lines 2-4: a 3x6 matrix is no stiffness"),
        (table(M[:5]), "5x6"),
        (table(upper(M)[:5]) + "density 3355", "line 6: 'density'"),
        (table(upper(M)).replace("150", "1S0"), "line 3: '1S0' is not a number"),
        (FULL.replace("-17.5", "(17.5)"), r"line 1: '\(17.5\)' is not a number"),
        (FULL.replace("150", "#N/A"), "line 3: 'N/A'"),
        (FULL.replace("150", "NaN"), "line 3: 'NaN'"),
        (FULL.replace("30.25", "30,25", 1), "decimal point.*decimal comma"),
        ("4,1,1\n1,4,1\n1,1,4\n,,,2\n,,,,2\n,,,,,2", "zeros written out"),
        ("Dielectric tensor\n" + table(SHEET), "names no stiffness"),
        ("Ionic contribution (GPa)\n" + FULL, "only a part"),
        (FULL.replace("1200.5", "#DIV/0!", 1), "line 1: 'DIV/0'"),
        ("Only words.", "found no matrix"),
        (b"\0" * 99, "not text"),
    ],
)
def test_refusals(load, text, cause):
    with pytest.raises(InputError, match=cause):
        load(text)


def test_a_loose_minus_sign_is_kept(load):
    assert load("- 2 0 0\n0 1 0\n0 0 1").matrix[0][0] == -2


@pytest.mark.parametrize("content", [b" " * (2**25 + 1), b"1\n" * 200_000], ids=["bytes", "lines"])
def test_limits_count_what_is_unpacked(load, content):
    with pytest.raises(LimitError):
        load(gzip.compress(content, 1))


@settings(max_examples=100)
@given(st.sampled_from(["full", "upper", "lower", "labelled", "semicolons"]), st.data())
def test_a_lost_or_repeated_row_never_gives_another_matrix(tmp_path_factory, name, data):
    lines = LAYOUTS[name].splitlines(keepends=True)
    place = data.draw(st.integers(0, len(lines) - 1))
    lines[place] *= data.draw(st.sampled_from([0, 2]))
    path = tmp_path_factory.getbasetemp() / "damaged.txt"
    path.write_text("".join(lines))
    try:
        assert symeig.load(path) == CRYSTAL
    except InputError as error:
        assert str(path) in str(error)
