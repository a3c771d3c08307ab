from fractions import Fraction

import pytest

import symeig
from symeig import InputError, Stiffness, SymmetricTensor, Tensor

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

CUBIC = Stiffness.cubic(C11=165.5, C12=-64, C44=80)
CONSTANTS = {
    (i + 1, j + 1): float(c) for i, r in enumerate(CUBIC.matrix) for j, c in enumerate(r) if c and i <= j
}
TRIPLES = "".join(f"{i} {j} {value}\n" for (i, j), value in CONSTANTS.items())
NAMED = "".join(f"C{i}{j},{value}\n" for (i, j), value in CONSTANTS.items())
WIDE = "name;" + ";".join(f"C{i}{j} (GPa)" for i, j in CONSTANTS) + "\n"
WIDE_ROW = ";".join(map(str, CONSTANTS.values())).replace(".", ",") + "\n"


@pytest.mark.parametrize(
    "text",
    [
        "% a cubic solid\n" + TRIPLES + "7 7 2330 % density\n",
        "i,j,value\n" + TRIPLES.replace(" ", ","),
        "".join(f"{j:.3e} {i:.3e} {value:.3e}\n" for (i, j), value in CONSTANTS.items()),
        NAMED,
        WIDE + "doped silicon;" + WIDE_ROW,
        "C11 = C22 = C33 = 165.5 GPa, C12 = C13 = C23 = \u221264 GPa and C44 = C55 = C66 = 80 GPa.",
        "A cubic crystal\nc\u2081\u2081: 165,5\nc\u2081\u2082: -64\nc\u2084\u2084: 80 \u00b1 2",
        "C11 = 165.5 GPa, C12 = -64 GPa, and C44 = 80 GPa at room temperature [12].",
        "(C11, C12, C44) = (165.5, \u221264, 80)",
        "cubic: C11 = C22 = C33 = 165.5, C12 = -64, C44 = C55 = C66 = 80",
        "$c_{11}^E \\approx 1.655 \\times 10^{2}$, $c_{12}^E = -6.4 x 10\u00b9$, $c_{44}^E = 80$. Next",
        "".join(f"Elastic Constant C{i}{j}all = {value} GPa\n" for (i, j), value in CONSTANTS.items()),
        "Material C11 (GPa) C12 (GPa) C44 (GPa)\ndoped silicon 165.5 -64 80",
        " & $C_{11}$ & $C_{12}$ & $C_{44}$ \\\\\n\\hline\nExp.\\cite{a} & 165.5(3) & $-$64 & 80 \\\\",
        "name,class,C11,C12,C13,C33,C44\nx,cubic,165.5,-64,,-,80",
        "name,value,error\nC11,165.5,1\nC12,-64,1\nC44,80,2",
        '{"name": "x", "elastic_constants": {"C11": 165.5, "C12": -64, "C44": 80}}',
        "C1111 = C2222 = C3333 = 165.5; C1122 = C1133 = C2233 = -64; C1212 = C1313 = C2323 = 80",
    ],
)
def test_constants(load, text):
    assert load(text).matrix == CUBIC.matrix


def test_a_sheet_has_the_indices_1_2_6(load):
    assert load("1 1 5\n2 2 4\n6 6 2\n1 6 1") == Stiffness([[5, 0, 1], [0, 4, 0], [1, 0, 2]])


HEXAGONAL = "C11 = 165, C12 = 31, C13 = 50, C33 = 62, C44 = 39"


def test_a_dependent_constant_is_kept_as_it_was_rounded(load):
    assert load(f"transversely isotropic: {HEXAGONAL}, C66 = 67.2").matrix[5][5] == Fraction("67.2")
    assert load(HEXAGONAL + ", C66 = (C_{11} - C_{12})/2") == load(HEXAGONAL)


@pytest.mark.parametrize("reading", [{"compliance": True}, {"notation": "mandel"}])
def test_a_class_fills_in_a_compliance_or_a_mandel_matrix(load, reading):
    crystal = load("trigonal: " + HEXAGONAL + ", C14 = -17, C15 = 3", **reading)
    assert crystal.rotate([["-1/2", "-sqrt(3)/2", 0], ["sqrt(3)/2", "-1/2", 0], [0, 0, 1]]) == crystal


def test_a_missing_c13_is_named(load):
    with pytest.warns(UserWarning, match="also C13, C23"):
        assert load("C11 = C22 = C33 = 9, C12 = 1, C44 = C55 = 1, C66 = 2").matrix[0][2] == 0
    with pytest.raises(InputError, match="cubic crystal, in which C13, C23 would not be 0"):
        load("C11 = C22 = C33 = 9, C12 = 1, C44 = C55 = C66 = 1")


@pytest.mark.parametrize("between", [",", ";", "\t", " & ", " "])
def test_a_column_for_each_material(load, between):
    text = "Cij|DFT|Exp\nC11|160|165.5\nC12|60|-64\nC44|75|80".replace("|", between)
    assert load(text, block="DFT", decimal_mark="point") == Stiffness.cubic(C11=160, C12=60, C44=75)
    assert load(text, block="exp", decimal_mark="point") == CUBIC


def test_six_materials_are_no_matrix(load):
    text = "T C11 C12 C13 C33 C44\n" + "".join(f"{k}00 165 31 50 62 39\n" for k in range(1, 7))
    assert load(text, block=6) == load(HEXAGONAL)


def slices(array, form="A(:,:,{},{}) =\n{}\n"):
    return "".join(
        form.format(k + 1, l + 1, "\n".join(" ".join(map(str, row)) for row in array[:, :, k, l]))
        for l in range(array.shape[3])
        for k in range(array.shape[2])
    )


def test_slices(load):
    tensor = symeig.random_tensor(3, 2, seed=1)
    array = tensor.to_numpy(int)
    assert load(slices(array)) == tensor
    assert load(slices(array, "A(:,:,{},{}) =\n\n   1.0e+02 *\n\n{}\n\n")) == 100 * tensor
    assert (
        load(slices(array, "\\mathcal{{A}}(:,:,{},{}) &= \\begin{{pmatrix}}{}\\end{{pmatrix}}, ")) == tensor
    )
    with pytest.raises(InputError, match=r"A\(:,:,2,1\) is missing"):
        load(slices(array).replace("A(:,:,2,1)", "B(:,:,1,1)"), block="A")


def test_named_compliances_are_inverted(load):
    assert load("S11 = S22 = 0.5, S66 = 4").matrix[2][2] == Fraction(1, 4)


def test_a_list_at_odds_with_the_minor_symmetries_is_a_tangent(load):
    assert [row[i] for i, row in enumerate(load("C1111 = 4, C1212 = 2, C2121 = 1").matrix)] == [4, 2, 1, 0]


PAIR = Tensor((2, 2), {(1, 1, 1, 2): 2, (1, 2, 1, 2): "-1/2", (2, 2, 2, 2): "sqrt(3)"})


@pytest.mark.parametrize(
    "text",
    [
        "a_{1112} = a_{1211} = 2, a_{1212} = -0.5, a_{2222} = sqrt(3)",
        "\\begin{align*}\na_{1112} &= 2,\\quad -a_{1212} \\\\\n &= \\frac{1}{2},\\; a_{2222}=\\sqrt{3},\n"
        "\\end{align*}\nand $a_{ijkl} = 0$ otherwise.",
        "a_{ijkl} = \\begin{cases} a_{1112} = 2, \\nonumber \\\\ "
        "a_{1212} = -\n0.5, a_{2222} = \\sqrt3\\end{cases}",
        "\U0001d44e1112 = 2, \U0001d44e1212 = -0.5, \U0001d44e2222 = \u221a3 (see [4]).",
        "A(1,1,1,2) = 2;\nA(1,2,1,2) = -1/2;\nA(2,2,2,2) = sqrt(3);",
        "a1211=2 a1212=\u22120.5 and a2222=\u221a3.",
        "1 1 1 2 2\n1 2 1 2 -0.5\n2 2 2 2 sqrt(3)",
        "# every entry\n1 1 1 2 2\n1 2 1 1 2\n1 2 1 2 -0.5\n2 2 2 2 sqrt(3)",
    ],
)
def test_entries_of_a_tensor(load, text):
    assert load(text) == PAIR


def test_order_and_shape(load):
    assert load("a1123 = 1", order="xxyy") == Tensor((1, 3), {(1, 2, 1, 3): 1})
    assert load("a1111 = t", shape=(2, 3), values={"t": 2}) == Tensor((2, 3), {(1, 1, 1, 1): 2})
    assert load("a112 = 1") == load("1 2 1 1", "a.tns") == SymmetricTensor(3, 2, {(1, 1, 2): 1})
    assert load("sptensor\n4\n2 3 2 3\n1\n1 1 1 1 5", "a.tns").shape == (2, 3)


def test_a_sparse_array_is_symmetrised_as_it_stands(load):
    assert load("1 1 1 2 2", "a.tns", symmetrize=True).entry(1, 2, 1, 1) == 1


@pytest.mark.parametrize(
    "text, cause",
    [
        (TRIPLES.replace("1 3 -64.0", "1 3 n/a"), "line 3.*not 2 indices and a value"),
        (TRIPLES + "1 2 5", r"line 2\).*line 10\) must be equal"),
        (TRIPLES.replace("5 5 80.0\n", ""), "lack C55"),
        (NAMED.replace("C13,-64.0", "C13,"), "line 3.*no number"),
        (WIDE + "x;" + WIDE_ROW.replace("-64,0", "", 1), "line 2: C12 is blank"),
        (WIDE + "x;" + WIDE_ROW + "y;" + WIDE_ROW, "stack of 2 tensors"),
        ("C11 = 165, C12 = 64, C33 = 80", "lack C22.*not those of a crystal class"),
        ("a_{1112} = 2\na_{1211} = 3", r"line 1\).*line 2\) must be equal by symmetry"),
        ("a_{1112} = 2, a_{iiii} = 1", "written out"),
        ("a_{1112} = 2a_{1122} = 4", "line 1: .*1122.* has no number"),
        ("a_{1112} = 2, a_{112} = 1", "number of indices"),
        ("a_{1112} = 2, e_{1111} = 1", "entries of a.*entries of e"),
        ("a_{1111} = 1, \\hat{a}_{1112} = 2", "has no number of its own"),
        ("a1111 = 1, a1112, a1122 = 2", "'a1112' has no number"),
        ("a1111 = 1, and the other entries are 1", "written out"),
        ("C11 = 165, C11 - C12 = 100, C44 = 80", "'C12' has no number"),
        ("C11 = 1.6 Mbar, C12 = 64 GPa, C44 = 80 GPa", "Mbar.*GPa.*one unit"),
        (f"hexagonal: {HEXAGONAL}, C66 = 50", "not hexagonal.*66 would be 67, not 50"),
        ("C11 160 -1\nC12 60 -2\nC44 75 -3", "2 equally good"),
        ("name,C11,C12,C13,C33,C44\nzinc,165,31,,,39", "C13 is blank"),
        (WIDE.replace("C13 (GPa)", "mean C13") + "x;" + WIDE_ROW, "'mean C13' is not understood"),
        ("a_{0001} = 2", "start at 1"),
        ("a1111 = 1, a1112 = 2, a1122 = 3, a1222 = 4, a2222 = 5", "--order symmetric"),
        ("1 1 1 2 2\n1 2 1 1 3", "lacks the symmetry"),
    ],
)
def test_refusals(load, text, cause):
    with pytest.raises(InputError, match=cause):
        load(text)
