"""What titles, keys, letters and names say is obeyed where it agrees, and refused by name where not."""

import io
import json
from fractions import Fraction

import numpy as np
import pytest

from symeig import InputError

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

M = np.array(
    [
        [300.5, 65, 70, -11, 3, 2],
        [65, 190, 75, 12, -4, 5],
        [70, 75, 230, 6, 7, -8],
        [-11, 12, 6, 60, 9, 1.5],
        [3, -4, 7, 9, 77, 2.5],
        [2, 5, -8, 1.5, 2.5, 80],
    ]
)
S = np.linalg.inv(M)
ABAQUS = M[[0, 1, 2, 5, 4, 3]][:, [0, 1, 2, 5, 4, 3]]
MANDEL = M * np.outer(*[[1, 1, 1, 2**0.5, 2**0.5, 2**0.5]] * 2)


def table(rows, cell="{:.12g}", between=" "):
    return "".join(between.join(map(cell.format, row)) + "\n" for row in rows)


def is_near(stiffness, wanted=M):
    return np.allclose(np.array(stiffness.matrix, dtype=float), wanted, rtol=1e-8, atol=1e-8)


TITLED = {
    "Cij/GPa": M,
    "J. Mandel, 1965\nStiffness in GPa (10^9 Pa) after 10^6 steps at 1000 C": M,
    "The compliance is written to Sij.dat\nElastic constants (GPa)": M,
    "Stiffness at P = 10 kbar (GPa)": M,
    "C_ij in GPa, converted from kbar": M,
    "Bulk modulus (kbar) = 100\nStiffness (GPa), strain 1 x 10^-3, tolerance (1e-6)": M,
    "Stiffness (GPa), not the compliance, at 300 Kelvin, 11/22/12": M,
    "S = 5/2\nStiffness (GPa) = inverse of the compliance": M,
    "Stiffness (GPa)\nS =": M,
    "Cij (x10^2 GPa)": M / 100,
    "Stiffness and compliance of X\nCompliance (1/GPa)": S,
    "Inverse of the stiffness (1/GPa)": S,
    "Cij (GPa^-1)": S,
    "Compliance (1/GPa)\nC =": S,
    "unit: 1/GPa\ncompliance, as a Voigt matrix: *10^-3": 1000 * S,
    "$S_{ij}$ ($10^{-3}$ GPa$^{-1}$)": 1000 * S,
    "Compliance (1/GPa)\nscale: 1e-3": 1000 * S,
    "Compliance (0.001/GPa)": 1000 * S,
    "GPa, in the order of Abaqus": ABAQUS,
    "GPa; 4=xy, 5=xz, 6=yz": ABAQUS,
    "GPa, order 1 2 3 6 5 4": ABAQUS,
    "GPa\n# sxx syy szz sxy sxz syz": ABAQUS,
    "Cij (GPa), Voigt order 11, 22, 33, 12, 13, 23\n" + "a remark\n" * 20: ABAQUS,
    "Stiffness (GPa)\nnotation: Kelvin": MANDEL,
}


@pytest.mark.parametrize("title", TITLED)
def test_a_title_is_obeyed(load, title):
    stiffness = load(f"{title}\n{table(TITLED[title])}")
    assert is_near(stiffness) and stiffness.unit == "GPa"


@pytest.mark.parametrize(
    "title, numbers, cause, remedy",
    [
        ("Sij (GPa)", M, "compliance", {"compliance": False}),
        ("Stiffness (1/GPa)", S, "compliance", {"compliance": True}),
        ("Compliance\nC =", S, "'C =' and 'Compliance' disagree", {"compliance": True}),
        ("Invert this for the compliance", M, "two readings", {"compliance": False}),
        ("Sij x 1000", 1000 * S, "yet to apply.*--factor", {"factor": "1e-3"}),
        ("Compliance multiplied by 1000", 1000 * S, "factor", {"factor": 0.001}),
        ("Stiffness [1e-2]", 100 * M, "factor", {"factor": "1/100"}),
        ("Stiffness in GPa\nunit: kbar", M, "disagree on the unit", {"unit": "GPa"}),
        ("From an Abaqus UMAT", ABAQUS, "order of rows", {"components": "abaqus"}),
        ("For ANSYS", M, "order of rows", {"components": "voigt"}),
        ("order: xx yy zz xy xz", ABAQUS, "order.*not understood", {"components": "xx,yy,zz,xy,xz,yz"}),
        ("Mandel form\nVoigt notation", MANDEL, "disagree on the notation", {"notation": "mandel"}),
    ],
)
def test_a_doubt_is_refused_by_name_and_a_flag_settles_it(load, title, numbers, cause, remedy):
    with pytest.raises(InputError, match=cause):
        load(f"{title}\n{table(numbers)}")
    assert is_near(load(f"{title}\n{table(numbers)}", **remedy))


def test_labels_against_a_title(load):
    rows = zip("xx yy zz xy xz yz".split(), table(ABAQUS).splitlines())
    with pytest.raises(InputError, match="the labels give the order 11 22 33 12 13 23"):
        load("order xx yy zz yz xz xy\nCij\n" + "".join(f"{label} {row}\n" for label, row in rows))


def test_a_programs_name_is_harmless_where_its_order_changes_nothing(load):
    assert is_near(load("For Abaqus\n" + table(np.eye(6))), np.eye(6))


def test_a_caption_counts(load):
    assert is_near(load(table(ABAQUS / 100) + "order: xx yy zz xy xz yz\n(all values x 100 GPa)\n"))
    with pytest.raises(InputError, match="below the numbers"):
        load(table(S) + "The compliance, in 1/GPa\n")


def test_the_files_name_counts_last(load):
    with pytest.warns(UserWarning, match="the name 'Sij.dat'"):
        assert is_near(load(table(S), "Sij.dat"))
    assert is_near(load("Stiffness (GPa)\n" + table(M), "Sij.dat"))
    assert is_near(load(table(MANDEL), "C_mandel.txt"))
    assert [load(table(M), name).unit for name in ("C_kbar.txt", "C_10GPa.txt")] == ["kbar", None]
    with pytest.raises(InputError, match="disagree"):
        load("C =\n" + table(M), "compliance.txt")


@pytest.mark.parametrize(
    "document",
    [
        {"stiffness": M / 100, "scale": 100},
        {"compliance": 1000 * S, "units": "1e-3/GPa"},
        {"matrix": S, "is_compliance": True},
        {"C": S, "units": "1/GPa"},
        {"compliance": {"matrix": S}},
        {"a": {"b": {"@class": "ComplianceTensor", "input_array": S}}},
        {"metadata": {"notation": "Mandel"}, "C": MANDEL},
        {"C_mandel": MANDEL},
        {"stiffness": ABAQUS, "layout": "11,22,33,12,13,23"},
        {"C": ABAQUS, "order": ["xx", "yy", "zz", "xy", "xz", "yz"]},
        {"C": ABAQUS, "voigt_order": [[0, 0], [1, 1], [2, 2], [0, 1], [0, 2], [1, 2]]},
        {"columns": "xx yy zz xy xz yz".split(), "data": ABAQUS},
        {"stiffness": M, "compliance": S, "note": "the compliance is the inverse", "order": 2},
        {"elastic_tensor": M, "ordering": "NM", "unit_cell": [3, 3, 3], "stiffness_history": list(range(20))},
    ],
)
def test_a_key_is_obeyed(load, document):
    assert is_near(load(json.dumps(document, default=np.ndarray.tolist)))


def test_a_records_unit_and_density(load):
    units = {"stiffness": "eV/A^3", "density": "g/cm3", "length": "Pa"}
    stiffness = load(json.dumps({"elastic_tensor": M.tolist(), "units": units, "density": 3.5}))
    assert (stiffness.unit, stiffness.density, stiffness.density_unit) == ("eV/A^3", 3.5, "g/cm^3")
    assert load(json.dumps({"elastic_tensor": M.tolist(), "units": "reduced"})).unit == "reduced"


def test_the_variables_beside_an_array_are_obeyed(load):
    np.savez(file := io.BytesIO(), C=ABAQUS / 100, order="xx yy zz xy xz yz".split(), scale=100, unit="kbar")
    assert is_near(stiffness := load(file.getvalue())) and stiffness.unit == "kbar"


@pytest.mark.parametrize(
    "lines, density",
    [
        ("density kg/m3\n3355.0\nCij", (3355, "kg/m^3")),
        ("rho = 3.3", (Fraction(33, 10), None)),
        ("density = 3,355 kg/m^3", (None, None)),
        ("charge density = 2", (None, None)),
        ("density = 4.0(1) Mg/m3", (4, "t/m^3")),
        *((f"rho = 4 {unit}", (4, None)) for unit in ["mg/cm3", "ug/cm3", "\u00b5g/cc", "g/cm3/K", "kg/m30"]),
        ("rho = 4 (10^3 kg/m3)", (4, None)),
        ("rho = 4, dose 5 g/cm3", (4, None)),
        ("rho (1000 kg/m3)\n4\nCij", (None, None)),
    ],
)
def test_a_densitys_unit_is_never_assumed(load, lines, density):
    stiffness = load(f"{lines}\n{table(M)}")
    assert (stiffness.density, stiffness.density_unit) == density


@pytest.mark.parametrize(
    "title, name, unit",
    [
        *(
            (f"Cij ({unit})", "a", None)
            for unit in ["\u00b5Pa", "M Pa", "million psi", "GPa nm", "GPa/K", "N/m 2"]
        ),
        ("Space group Pa-3", "a", None),
        ("Cij", "Pa_fcc.txt", None),
        ("Cij", "run_P5GPa.txt", None),
        ("Cij", "run_GPa.txt", "GPa"),
        ("Olivine, 300 K (GPa)", "a", "GPa"),
        ("Cij (kN/mm2)", "a", "GPa"),
    ],
)
def test_a_part_of_a_unit_is_not_taken_for_the_whole(load, title, name, unit):
    assert load(f"{title}\n{table(M)}", name).unit == unit


LISTS = str(M.tolist())


@pytest.mark.parametrize(
    "text",
    [
        "".join("- " * i + table([row[i:]]) for i, row in enumerate(M)),
        table(M, "{:.6E}", ""),
        "rho = 2*a[3]\nC = " + LISTS,
        "sample:\n  E: 200\n  nu: 0.3\nCij: |\n" + table(M, " {}"),
        table(row[i:] for i, row in enumerate(M)) + "3355\n",
        "Stiffness [3] - corrected\n" + table(M),
        f"C = -np.array({(-M).tolist()})",
        "C = 1e-2 * ...\n [\n" + table(100 * M) + "];",
        "C = [" + table(100 * M).strip() + "] ...\n * 1e-2;",
        str([[np.float64(value) for value in row] for row in M]),
        "Stiffness\n" + table(M) + "Standard deviation\n" + table(abs(M) / 100),
        "Stiffness\n" + table(M) + "Compliance\n" + table(S[:3]),
    ],
)
def test_marks_in_and_beside_a_matrix_are_understood(load, text):
    assert is_near(load(text))


@pytest.mark.parametrize(
    "text, cause",
    [
        (table(np.diag([-5, 1, 2, 3, 4, 5])).replace("-", "\xad"), "soft hyphen may be a minus"),
        (table(np.diag([-5, 1, 2, 3, 4, 5])).replace("-", "\u02d7 "), "may be a minus"),
        (table(M, "{:.4f}")[:-4], "cut short"),
        (table(M, "{:.6e}")[:-2], "cut short"),
        (f"C = np.array({LISTS}) * scale", "arithmetic"),
        (f"C = np.array({LISTS}) * 2 * 3", "arithmetic"),
        (f"C = np.linalg.inv(np.array({LISTS}))", "arithmetic"),
        (table(np.tril(M)[:5]) + "1 2 3 4 5 7\n" + table(M[5:]), "line 7 or line 6"),
        ("Stiffness\n" + table(M) + "Stiffness\n" + table(2 * M[:3]), "2 equally good"),
        ("Photoelastic tensor\n" + table(M), "names no stiffness"),
        (table(M[:3]), "piezoelectric"),
        ("xx 4 1 1\nyy 1 4 1\nzz 1 1 4\n", "labelled"),
        (" ".join(map(str, M[np.triu_indices(6)])), "by rows or by columns"),
    ],
)
def test_what_is_not_understood_is_refused(load, text, cause):
    with pytest.raises(InputError, match=cause):
        load(text)


def test_a_table_of_something_else_is_not_offered_symmetrize(load):
    with pytest.raises(InputError, match="no stiffness") as refusal:
        load(table([step, 300 + step, -5.5, 0.1 * step, 7, 1000] for step in range(10, 70, 10)))
    assert "symmetrize" not in str(refusal.value)
