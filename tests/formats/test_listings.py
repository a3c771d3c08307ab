from fractions import Fraction

import pytest

from symeig import InputError, Stiffness, SymmetricTensor, Tensor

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
        "C1111 = C2222 = C3333 = 165.5; C1122 = C1133 = C2233 = -64; C1212 = C1313 = C2323 = 80",
    ],
)
def test_constants(load, text):
    assert load(text).matrix == CUBIC.matrix


def test_a_sheet_has_the_indices_1_2_6(load):
    assert load("1 1 5\n2 2 4\n6 6 2\n1 6 1") == Stiffness([[5, 0, 1], [0, 4, 0], [1, 0, 2]])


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
        ("a_{1112} = 2a_{1122} = 4", "line 1: .a_{1122}. has no number"),
        ("a_{1112} = 2, a_{112} = 1", "number of indices"),
        ("a_{1112} = 2, e_{1111} = 1", "entries of a.*entries of e"),
        ("a_{0001} = 2", "start at 1"),
        ("a1111 = 1, a1112 = 2, a1122 = 3, a1222 = 4, a2222 = 5", "--order symmetric"),
        ("1 1 1 2 2\n1 2 1 1 3", "lacks the symmetry"),
    ],
)
def test_refusals(load, text, cause):
    with pytest.raises(InputError, match=cause):
        load(text)
