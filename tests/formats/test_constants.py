"""Constants and moduli, typed or in tables."""

from fractions import Fraction
from itertools import combinations

import pytest

from symeig import InputError, Stiffness, Tensor, loads
from symeig.cli import main

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

CUBIC = Stiffness.cubic(C11=168, C12=121, C44=75)
HEXAGONAL = Stiffness.hexagonal(C11=160, C12=90, C13=66, C33=181, C44=46)
TRIGONAL = Stiffness.trigonal(C11=87, C12=7, C13=12, C33=106, C44=58, C14=-18, C15=5)
STEEL = Stiffness.cubic(C11=350, C12=150, C44=100)
SHEET = Stiffness([[350, 60, 0], [60, 350, 0], [0, 0, 145]])
MODULI = {"E": "260", "nu": "0.3", "K": "650/3", "G": "100", "lambda": "150"}

READ = {
    "C11=168 C12=121 C44=75 rho=8.9": CUBIC,
    "C11, C12 and C44 are 168, 121 and 75 GPa, respectively.": CUBIC,
    "- C11 = 168\n- C12 = 121\n- C44 = 75": CUBIC,
    "{C11: 168, C12: 121, C44: 75}": CUBIC,
    "cubic(C11=168, C12=121, C66=75)": CUBIC,
    "C11 = 168\nC12 = 121\nC44 = 75\nC111 = -1270\nB = 136.7\nG = 47": CUBIC,
    "C11 = 1.68E+02, C12 = 1.21E+02, C44 = 7.5E+01, C14 = 0.00000-101, cubic": CUBIC,
    "Stiffness and compliance\nC11=168 C12=121 C44=75\nS11=0.015 S12=-0.0063 S44=0.0133": CUBIC,
    "#,P,C11,C12,C44,rho\n0,168,121,75,8.9": CUBIC,
    "#\tP\tC11\terr\tC12\terr\tC44\terr\n# a remark\t\t\n0\t168\t2\t121\t3\t75\t1": CUBIC,
    "#,C11,C12,C44,notes\n1,168,121,75,": CUBIC,
    "m,C11 (x100),C12 (x100),C44 (x100),C11/C12\nCu,1.68,1.21,0.75,1.39": CUBIC,
    "P C11 C12 C44\n0 168 121 75\n\n# P a b c\n0 3.6 3.6 3.6": CUBIC,
    "m,C11,C12,C44\nCu,168,121,75\nPressure derivatives\nCu,5.9,5,2.6": CUBIC,
    "m,C11,C12,C44\nCu,168,121,75\nTotal,168,121,75": CUBIC,
    "C11 C12 C44\n168 121 75\nS11 S12 S44\n0.015 -0.0063 0.0133": CUBIC,
    "C11=160 C13=66 C33=181 C44=46 C66=35": HEXAGONAL,
    "hexagonal C12=90 C66=35 C23=66 C33=181 C55=46": HEXAGONAL,
    "trigonal: C22=87 C66=40 C13=12 C33=106 C44=58 C56=-18 C25=-5": TRIGONAL,
    "hexagonal sheet\nC11=350 C12=60": SHEET,
    "C11=350 C12=60 C44=145 N/m": SHEET,
    "350 60 0; 60 350 0; 0 0 145": SHEET,
    "isotropic C11=350 C44=100": STEEL,
    "Young's modulus: 260 GPa\nPoisson's ratio: 0.3\nG = 100 GPa": STEEL,
    "material,E (GPa),nu\nsteel,260,0.3": STEEL,
    '{"youngs_modulus": 260, "poisson_ratio": 0.3}': STEEL,
    "E1=260 E2=260 E3=260 nu12=.3 nu31=.3 nu23=.3 G12=100 G13=100 G23=100": STEEL,
    **{f"{a}={MODULI[a]} {b}={MODULI[b]}": STEEL for a, b in combinations(MODULI, 2) if a + b != "Elambda"},
}


@pytest.mark.parametrize("text", READ)
def test_read(text):
    assert loads(text).matrix == READ[text].matrix


@pytest.mark.parametrize(
    "text, cause",
    [
        (
            "C11=C22=87 C33=106 C44=C55=58 C66=40 C12=7 C13=C23=12 C14=-18",
            "trigonal crystal, in which C24, C56",
        ),
        ("C11=300 C12=65 C13=70 C22=190 C33=230 C44=60 C55=77 C66=80", "C23 is not listed"),
        ("hexagonal C11=160 C12=90 C66=35 C33=181 C44=46", "hexagonal class takes"),
        ("C11=160-170 C12=121 C44=75", "range"),
        ("C11=168 C12=121 C44=7.50000-101", "without its E"),
        ("C11=1.68, C12=1.21, C44=0.75 \u00d710^2 GPa", "for all the values or for this one"),
        ("C11 = 168, 170\nC12 = 121, 122\nC44 = 75, 76", "more than one number"),
        ("C11=168 GPa 170 GPa\nC12=121\nC44=75", "more than one number"),
        ("C11 = 168 # GPa\nC12 = 1210 # kbar\nC44 = 75", "unit"),
        ("C11 = GPa\nC12 = 121\nC44 = 75", "number is missing"),
        ("C11 = 168\n17\nC12 = 121\nC44 = 75", "line 2.*no name"),
        ("S11=168 GPa S12=121 GPa S44=75 GPa", "compliance"),
        ("#,P,C11,C12,C44,rho\n0,168,121,75,8.9,", "comment mark or head a column"),
        ("m,P,C11,C12,C44,rho\nCu,168,121,75,8.9", "5 cells, and the header 6"),
        ("2D: C11=168 C12=121 C44=75", "shear is C66"),
        ("E=260 nu=0.3 G=50", "not those of an isotropic solid"),
        ("E=260 lambda=150", "two solids"),
        ("E=260 nu=0.5", "infinite"),
        ("cubic, E=260 nu=0.3", "the title says cubic"),
        ("E1=100 E2=10 nu12=0.3", "lack G12"),
        ("4 1 1 0 0 0\n1 4 1 0 0 0\nK = 2\nG = 1.5", "line 3"),
    ],
)
def test_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        loads(text)


@pytest.mark.parametrize(
    "text",
    [
        "material,C11,C12,C44\nCu,168,121,75\nsoft steel,350,150,100",
        "Cij,Cu,soft steel\nC11,168,350\nC12,121,150\nC44,75,100",
        "[Cu]\nC11=168\nC12=121\nC44=75\n[soft steel]\nC11=350\nC12=150\nC44=100",
        "phase:\n  Cu:\n    elastic: {C_11: 168, C_12: 121, C_44: 75}\n  soft steel: {E: 260, nu: 0.3, C11: "
        "350, "
        "C12: 150, C44: 100}",
        '[{"name": "Cu", "C11": 168, "C12": 121, "C44": 75}, {"name": "soft steel", "E": 260, "nu": 0.3}]',
    ],
)
def test_materials_keep_their_names(load_all, text):
    assert [(one.name, one) for one in load_all(text)] == [("Cu", CUBIC), ("soft steel", STEEL)]


def test_no_material_of_a_stack_is_left_out_in_silence(load_all):
    (copper,) = load_all('{"Cu": {"C11": 168, "C12": 121, "C44": 75}, "Al": {"S11": 2, "S12": 0, "S44": 8}}')
    assert "warning: left out 'Al'; --block takes one by name" in copper.notes


def test_a_density_has_the_decimal_mark_of_its_row():
    stiffness = loads("name;density (kg/m3);C11;C12;C44\nx;2.700;168,5;121;75")
    assert (stiffness.density, stiffness.density_unit, stiffness.matrix[0][0]) == (
        2700,
        "kg/m^3",
        Fraction(337, 2),
    )


def test_the_letter_of_pasted_entries_gets_a_warning(capsys):
    with pytest.warns(UserWarning, match="letter c.*--order xyxy"):
        assert loads("c1122 = 2") != loads("a1122 = 2") == Tensor((2, 2), {(1, 1, 2, 2): 2})
    assert main(["ellipticity", "--text", "c1111 = c2222 = 4, c1212 = 1"]) == 0
    assert (
        capsys.readouterr()
        .err.splitlines()[-1]
        .startswith("symeig: WARNING: --text: because of its letter c")
    )
    assert not any("warning" in note for note in loads("c1122 = 2", order="stiffness").notes)


def test_text_and_examples_stand_in_place_of_a_file(capsys):
    assert main(["solve", "--shape", "1x1", "--text", "a_ijkl = 7*(i + k)", "--format", "csv"]) == 0
    assert "14.0" in capsys.readouterr().out
    assert main(["solve", "example:4.1"]) == main(["solve", "--example", "4.1"]) == 0
    first, second = capsys.readouterr().out.split("6 real")[1:]
    assert first == second
    assert (
        main(["solve", "example:4.1", "--text", "x1^4"])
        == main(["solve", "example:4.1", "--compliance"])
        == 2
    )
