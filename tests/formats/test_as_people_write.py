"""Pastes from papers, scripts and spreadsheets in which a part of the meaning is easily lost."""

import json
import re

import numpy as np
import pytest

from symeig import InputError, Stiffness, Tensor, loads

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

ORTHO = Stiffness.orthorhombic(C11=300, C12=65, C13=70, C22=190, C23=75, C33=230, C44=60, C55=77, C66=80)
C = np.array(ORTHO.matrix, dtype=float)
S = np.linalg.inv(C)
TWO = "a_{1111}=2, a_{2222}=3"


def table(rows=C, between=" ", start="", end="", zero="0"):
    lines = (between.join(f"{value:.12g}" if value else zero for value in row) for row in rows)
    return "".join(f"{start.format(k)}{line}{end}\n" for k, line in enumerate(lines, 1))


def slices(last):
    return (
        f"A(:,:,1,1) = [2 0; 0 0];\nA(:,:,2,1) = [0 0; 0 0];\nA(:,:,1,2) = [0 0; 0 0];\nA(:,:,2,2) = {last};"
    )


def warnings_of(tensor):
    return "\n".join(note for note in tensor.notes if note.startswith("warning"))


@pytest.mark.parametrize(
    "text",
    [
        "Stiffness of X100 steel\n" + table(),
        "Stiffness matrix, Kelvin cell\n" + table(),
        "Elastic constants, second order, VASP\nordering: L1_0\n" + table(),
        "Flexibility of a framework\n" + table(),
        "Flexibility matrix\n" + table(S),
        "Common scale factor is 1000\n" + table(C / 1000),
        "# name: S\n# type: matrix\n" + table(S),
        table(S[:2]) + table(S[2:3], start="S = ") + table(S[3:]),
        json.dumps({"stiffness_inverse": S.tolist()}),
        json.dumps({"sE": S.tolist()}),
        *(
            json.dumps({key: (C * np.diag([0, 0, 0, 1, 1, 1]) + C).tolist()})
            for key in ["C_kelvin", "kelvinMatrix"]
        ),
        "s^E =\n" + table(S),
        "np.linalg.inv(C)\n" + table(S),
        f"S = np.{S!r}",
        f"C = 7 * np.{C / 7!r}",
        "\\[ S = \\left[\\begin{array}{cccccc}\n" + table(S, " & ", end=r" \\") + "\\end{array}\\right] \\]",
        table(between=" | ", start="| **{}** | ", end=" |"),
        "{" + table(C / 10, "*^1, ", "{{", "*^1},") + "}",
        "9: TOTAL ELASTIC MODULI (kBar)\n"
        + table(10 * C[[0, 1, 2, 5, 3, 4]][:, [0, 1, 2, 5, 3, 4]], start="1{}- "),
        "m C11 C22 C33 C12 C13 C23 C44 C55 C66 Ref.\nA 300 190 230 65 70 75 60 77 80 [12]",
        "C11=300 +-1, C22=190, C33=230, C12=65, C13=70, C23=75, C44=60, C55=77, C66=80",
    ],
    ids=range(22),
)
def test_the_same_stiffness(text):
    assert np.allclose(np.array(loads(text).matrix, dtype=float), C, atol=1e-3)


@pytest.mark.parametrize(
    "text, cause",
    [
        (table(between=";", zero="-"), "6x6 matrix with gaps"),
        (table(between=" & ", end=r" \\", zero=r"\cdot"), "6x6 matrix with gaps"),
        (table(between="\t", start="r{}\t", zero=""), "6x6 matrix with gaps"),
        ("Stiffness of sample x100\n" + table(), "the factor in"),
        ("TOTAL ELASTIC MODULI (kBar), now in GPa\n" + table(), "not as VASP writes it"),
        ("TOTAL ELASTIC MODULI (kBar)\nVoigt order\n" + table(), "not as VASP writes it"),
        *(
            (f"{TWO}, {rule}", "must be written out")
            for rule in ["and 1 otherwise", "else 1", "the rest are -1", "a_{1j1j}=1", "..., a_{4444}=5"]
        ),
        ("A = ones(2,2,2,2);\nA(1,1,1,1) = 3;", "must be written out"),
        ("A(1,1,1,1) = 3;\nA(1,2,:,1) = 1;", "must be written out"),
        (f"A is 2x2x3x3, with {TWO}", "gives the shape"),
        (json.dumps({"DDSDDE": C.tolist()}), "order of rows"),
        *((slices(last), "arithmetic") for last in ["t * [0 0; 0 4]", "[0 0; 0 4] + B", "[0 0; 0 4] * t"]),
        (slices("[0 0; 0 4]'"), "transposed"),
        ("a1111 = 7//2", "cannot read"),
        ("a1111 = 7+-2", "a range, a sum"),
        (r"x1^2 y1^2 + x2^2 y2^2 \quad (3.1)", "may number the equation"),
    ],
    ids=lambda text: re.sub(r"\W", "", text)[-20:],
)
def test_refusals(text, cause):
    with pytest.raises(InputError, match=cause):
        loads(text)


@pytest.mark.parametrize(
    "text, options, shape",
    [
        (TWO + ", and 0 otherwise, 1 <= i <= 2", {}, (2, 2)),
        (r"Let $A \in R^{2\times 3\times 2\times 3}$ have " + TWO, {}, (2, 3)),
        (f"Let m = n = 3, and {TWO}", {}, (3, 3)),
        (f"Let $m=2$ and $n=3$. {TWO}", {}, (2, 3)),
        ("a_{1111} = 2 +- 5%, a_{2222} = 3 +- 5%", {}, (2, 2)),
        ("A(1,1,1,1) = 2;% first\nA(2,2,2,2) = 3 % second", {}, (2, 2)),
        (f"A is 2x2x3x3, with {TWO}", {"order": "xxyy"}, (2, 3)),
        ("A = zeros(3,3,3,3);\nA(1,1,1,1) = 2;\nA(2,2,2,2) = 3;", {}, (3, 3)),
        *((slices(last), {}, (2, 2)) for last in ["[0 0; 0 1] * 3", "-[\n0 0\n0 -3]", "\n3 * [0 0\n0 1\n]"]),
        ("2*x(1)^2*y(1)^2 + 3*x(2)^2*y(2)^2", {}, (2, 2)),
    ],
)
def test_a_stated_shape_is_obeyed(text, options, shape):
    tensor = loads(text, **options)
    assert tensor == Tensor(shape, {(1, 1, 1, 1): 2, (2, 2, 2, 2): 3}) and not warnings_of(tensor)


@pytest.mark.parametrize(
    "text, cause",
    [
        (f"Let m = 4 and n = 3. {TWO}", "say --shape"),
        ("a1111 = 50%, a2222 = 20%", "percentage"),
        ("a_{1111} = 2\na_{2222} = 20\\%", "line 2.*percentage"),
        (json.dumps({"inverse": True, "matrix": S.tolist()}), "'inverse'"),
    ],
)
def test_a_mark_that_may_change_the_meaning_is_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        loads(text)


def test_a_key_with_another_unit_is_not_in_gigapascals():
    assert loads(json.dumps({"elastic_tensor_eV_A3": C.tolist()})).unit is None


def test_warnings():
    assert "was not followed" in warnings_of(loads("A(1,1,1,1) = 2;\nA = A / 2;"))
    assert "was not followed" in warnings_of(loads(slices("[0 0; 0 3];\nA = A + B")))
    assert "--order symmetric" in warnings_of(loads(f"Take a symmetric tensor with {TWO}"))
    assert not warnings_of(loads(f"Take a partially symmetric tensor with {TWO}"))
    assert "a compliance's" in warnings_of(loads("Matrice di cedevolezza\n" + table(S)))
    assert not warnings_of(loads("Stiffness\n" + table(S))) + warnings_of(loads(table(S), compliance=False))


@pytest.mark.parametrize(
    "text, names",
    [
        ("strain,C11,C12,C44\n0,3,1,1\n0.05,4,1,1", ["strain = 0", "strain = 0.05"]),
        ("step t C11 C12 C44 B\n1 0.5 3 1 1 2\n2 1.5 4 1 1 2", ["t = 0.5", "t = 1.5"]),
        ("name,T,C11,C12,C44\nCu,4,3,1,1\nCu,9,4,1,1\nAg,4,5,1,1", ["Cu, T = 4", "Cu, T = 9", "Ag"]),
        ("C11,C12,C44,B\n3,1,1,2\n4,1,1,2", [None, None]),
        (json.dumps([{"time": t, "C": C.tolist()} for t in (0.5, 1)]), ["time = 0.5", "time = 1"]),
    ],
)
def test_a_load_names_its_step(load_all, text, names):
    assert [stiffness.name for stiffness in load_all(text + "\n")] == names
