"""The files of Abaqus, LAMMPS, the MPOD, DAMASK, Excel, MATLAB and pyttb, in small samples of our own."""

import io
import json
import sys

import numpy as np
import pytest

import symeig
from symeig import GeneralTensor, InputError, LimitError, Stiffness, SymmetricTensor, loads

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

CUBIC = Stiffness.cubic(C11=168, C12=121, C44=75)
ORTHO = Stiffness.orthorhombic(C11=300, C12=65, C13=70, C22=190, C23=75, C33=230, C44=60, C55=77, C66=80)
C = np.array(CUBIC.matrix, dtype=float)


def test_abaqus(load_all):
    deck = "*Heading\n*Node\n" + "1, 0., 0., 0.\n" * 6000  # past the head, so that it is streamed
    deck += (
        "*Material, name=Wood\n*Density\n3.5,\n*Elastic, type=ORTHO\n** D\n300,65,190,70,75,230,80,77\n60,\n"
    )
    deck += "*MATERIAL,NAME=Steel\n*ELASTIC\n260., .3, 20\n130., .3, 900\n*PLASTIC\n1, 0\n"
    wood, cold, hot = load_all(deck)
    assert (wood.name, wood.density, wood.density_unit, wood.matrix) == ("Wood", 3.5, None, ORTHO.matrix)
    assert (hot.name, hot.density) == ("Steel at 900", None)
    assert cold == 2 * hot == Stiffness.isotropic(young=260, poisson=0.3)


def test_engineering_constants_invert_to_their_compliance():
    card = loads("*ELASTIC,TYPE=ENGINEERING CONSTANTS\n10, 20, 40, .1, .2, .4, 3, 4\n5")
    compliance = np.linalg.inv(np.array(card.matrix, dtype=float))
    assert np.allclose(np.diag(compliance), 1 / np.array([10, 20, 40, 5, 4, 3]))
    assert np.allclose(compliance[[0, 0, 1], [1, 2, 2]], [-0.1 / 10, -0.2 / 10, -0.4 / 20])


def mpod(rows, group="m3m", kind="stiffness_cij 'cij'", more=""):
    return (
        f"data_1\n_phase_name 'a b'\n_symmetry_point_group_name_H-M '{group}'\n_publ_section_title\n;\n"
        f" Elastic compliance 1 2\n;\n_phase_density 8900\n_prop_elastic_{kind}\nloop_\n_prop_data_label\n"
        f"_prop_data_tensorial_index\n_prop_data_value\n{more}{rows}\n"
    )


def test_mpod(load_all):
    rows = "".join(f"cij 11 {c}(2) {t}\ncij 12 121 {t}\ncij 44 75 {t}\n" for c, t in [(168, 5), (160, 290)])
    cold, warm = load_all(mpod(rows, more="_prop_conditions_temperature\n"))
    assert cold == CUBIC and (warm.name, warm.unit, warm.density) == ("a b, temperature 290", "GPa", 8900)
    assert loads(mpod("sij 11 2\nsij 12 0\nsij 44 8", kind="compliance_sij 'sij'")).matrix[3][3] == 125
    assert loads(mpod("cij 11 9\ncij 12 ?\ncij 13 1\ncij 33 8\ncij 44 2\ncij 66 3", "6mm")).matrix[0][1] == 3


LAMMPS = "LAMMPS (2 Aug 2023)\n" + "0 1 2 3 4 5\n" * 6 + "variable C11 equal 151.3\n# C11 = 151.4 GPa\n"
for i, j in sorted(zip(*np.triu_indices(6)), key=lambda pair: pair[0] != pair[1] and pair[1] > 2):
    NAME = f"Elastic Constant C{i + 1}{j + 1}all"
    LAMMPS += f'print "{NAME} = ${{C}} ${{cunits}}"\n{NAME} = {C[i, j]} GPa\n'


def test_lammps(load):
    assert load(LAMMPS) == load(LAMMPS.replace("0 1 2 3 4 5\n", "0 1 2 3 4 5\n" * 1000)) == CUBIC


def test_yaml_with_aliases_comments_and_coefficients(load):
    text = "# in GPa\nbase: &b {C_12: 121}\nlattice: cF\nelastic:\n"
    text += "  <<: *b\n  C_11: 168\n  C_11,T: -5\n  C_44: 75\n"
    stiffness = load(text, "a.yaml")
    assert stiffness == CUBIC and stiffness.unit == "GPa" and "left out 'C_11,T'" in stiffness.notes


def workbook(**sheets):
    book = pytest.importorskip("openpyxl").Workbook()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(list(row))
    book.save(file := io.BytesIO())
    return file.getvalue()


def test_workbooks(load, load_all, monkeypatch):
    content = workbook(
        about=[["run", 3]], Cu=C.tolist(), twice=(2 * C).tolist(), Compliance=np.eye(6).tolist()
    )
    assert [(one.name, one) for one in load_all(content)] == [("Cu", CUBIC), ("twice", 2 * CUBIC)]
    with pytest.raises(InputError, match="formula"):
        load(workbook(a=[["=1+1", *C[0, 1:]], *C[1:].tolist()]))
    monkeypatch.setitem(sys.modules, "openpyxl", None)
    with pytest.raises(InputError, match=r"symeig\[xlsx\]"):
        load(content)


def mat(format="5", **variables):
    pytest.importorskip("scipy.io").savemat(file := io.BytesIO(), variables, format=format)
    return file.getvalue()


def test_mat(load, load_all):
    for stacked in (np.vstack([C, 2 * C]), np.hstack([C, 2 * C]), np.stack([C.ravel(), 2 * C.ravel()])):
        assert load_all(mat(C=stacked)) == [CUBIC, 2 * CUBIC]
    sparse = {"subs": [[1, 1, 1], [2, 2, 2]], "vals": [[3], [4]], "size": [2, 2, 2]}
    assert load(mat(T=sparse)) == SymmetricTensor(3, 2, {(1, 1, 1): 3, (2, 2, 2): 4})
    refused = {"version 4": mat("4", C=C), "piezoelectric": mat(d=C[:3])}
    refused["sparse"] = mat(C=pytest.importorskip("scipy.sparse").csc_matrix(C))
    for cause, content in refused.items():
        with pytest.raises(InputError, match=cause):
            load(content)


ARRAY = np.array([[[1, -7], [5, 0]], [[2, 9], [-4, 3]]])
GENERAL = GeneralTensor.from_array(ARRAY)


def test_the_exports_of_pyttb():
    assert loads("tensor\n3\n2 2 2\n" + "\n".join(map(str, ARRAY.ravel("F")))) == GENERAL
    rows = [f"{i + 1} {j + 1} {k + 1} {value}" for (i, j, k), value in np.ndenumerate(ARRAY) if value]
    assert loads("sptensor\n3\n2 2 2\n7\n" + "\n".join(rows)) == GENERAL
    assert loads("ktensor\n3\n2 2 2\n1\n2\n" + "matrix\n2\n2 1\n1\n3\n" * 3).entries[1, 2, 2] == 18


def test_the_objects_of_pyttb():
    dense = pytest.importorskip("pyttb").tensor(ARRAY.astype(float))
    assert GeneralTensor.from_array(dense) == GeneralTensor.from_array(dense.to_sptensor()) == GENERAL


def test_an_array_is_general_only_if_far_from_symmetric():
    with pytest.warns(UserWarning, match="no symmetry"):
        assert loads(json.dumps(ARRAY.tolist())) == GENERAL
    almost = json.dumps([[[1, 2], [2, 3]], [[2.01, 3], [3, 4]]])
    with pytest.raises(InputError, match="--symmetrize.*--order general"):
        loads(almost)
    assert isinstance(loads(almost, order="general"), GeneralTensor)


@pytest.mark.parametrize("symmetric", [True, False])
@pytest.mark.parametrize("B", [None, [[1, 2], [0, -1]], np.ones((2,) * 4)])
def test_only_a_general_tensor_is_saved_as_version_2(tmp_path, symmetric, B):
    tensor = GeneralTensor(3, 2, {(1, 1, 2): "sqrt(2)"}, B, symmetric=symmetric)
    symeig.save(tensor, path := tmp_path / "a.json")
    assert symeig.load(path) == tensor and json.loads(path.read_text())["version"] == 2


@pytest.mark.parametrize(
    "text, cause",
    [
        ("*Elastic, type=ORTHO\n300,65,190,70,75,230,80,77\n", "has 9 numbers"),
        ("*Elastic, type=TRACTION\n1, 2, 3\n", "TRACTION.*not understood"),
        ("*Elastic, dependencies=1\n260, .3\n", "DEPENDENCIES"),
        (mpod("cij 11 168\ncij 12 ?\ncij 44 75"), "C12 is blank"),
        (LAMMPS[:-200], "cut short"),
        ("LAMMPS (2 Aug 2023)\n1 2 3\n", "unfinished"),
        (" TOTAL ELASTIC MODULI (kBar)\n" + " XX 1.0 ********* 0.0 0.0 0.0 0.0\n" * 6, "overflowed"),
        ("sptensor\n4\n2 2 2 2\n3\n1 1 1 1 6\n2 2 2 2 -7\n", "cut short.*3 entries"),
        ("tensor\n3\n2 2 2\n1\n2\n", "cut short.*8 values"),
        ('{"elastic_tensor": null, "bulk_modulus": 9, "shear_modulus": 4}', "'elastic_tensor' is null"),
    ],
)
def test_refusals(text, cause):
    with pytest.raises(InputError, match=cause):
        loads(text)


@pytest.mark.parametrize(
    "text",
    [
        "[" * 33 + "]" * 33,
        '{"a": ' * 32 + "{}" + "}" * 32,
        "a: {b: " + "[" * 31 + "]" * 31 + "}",
        "a: {b: &a [1]}\n" + "".join(f"{k}: &{k} [{f'*{j},' * 30}]\n" for j, k in zip("abcd", "bcde")),
        "[" + "{}," * 100_000 + "{}]",
        '{"stiffness": [' + "[[1,0,0],[],[]]" + ",0" * 100_000 + "]}",
    ],
    ids=range(6),
)
def test_just_past_a_limit(text):
    with pytest.raises(LimitError):
        loads(text)
