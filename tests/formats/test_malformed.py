"""Whatever is in a file, only a tensor or one of the package's errors may come out."""

import io
import re

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import symeig
from symeig.cli import main

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

ROWS = ["9.5 2 2 0 0 -1", "2 9 2 0 0 0", "2 2 9 0 0 0", "0 0 0 3 0 0", "0 0 0 0 3 0", "-1 0 0 0 0 3"]
_ARRAY = io.BytesIO()
np.save(_ARRAY, np.ones((2, 2, 2, 2)))
TEXTS = [
    "Cij (GPa)\n" + "\n".join(ROWS),
    "TOTAL ELASTIC MODULI (kBar)\n" + "\n".join(ROWS),
    ";xx;yy;xy\nxx;4,5;1;0\nyy;;4;0\nxy;;;2",
    "1 1 5\n2 2 4\n6 6 2\n1 2 1",
    "step,C11,C22,C66\n1,4,4,2",
    "sptensor\n4\n2 2 2 2\n2\n1 1 1 2 2\n1 2 1 1 2",
    "a_{1112} = -a_{2222} = \\frac{1}{2}, a_{ijkl} = 0",
    "cubic: C11 = 4, C12 = 1, C44 = 2",
    "hexagonal,x,y\nS11,4,5\nS12,1,1\nS13,1,1\nS33,4,4\nS44,2,2",
    "name & $C_{11}$ & $C_{12}$ & $C_{44}$ \\\\\nx & 4 & 1 & 2",
    "(C11, C12, C44) = (4, 1, 2), C66 = C44",
    "A(:,:,1,1) =\n 1.0e+02 *\n1\n2\nA(:,:,2,1) = [2; 3]",
    "Columns 1 through 2\n4 1\n1 4\n0 0\nColumn 3\n0\n0\n2",
    '{"C11": 4, "C12": 1, "C44": 2}\n{"columns": ["C"], "data": [[1]]}',
    "C1111 = 4, C1212 = 2",
    '{"shape": [2, 1], "entries": {"1,1,2,1": "1/2"}}',
    '{"order": 3, "dimension": 2, "entries": {"1,1,2": 1}, "B": [[2, 0], [0, 1]]}',
    '{"data": [{"elastic_tensor": {"raw": [[4, 1, 0], [1, 4, 0], [0, 0, 2]]}}]}',
    "[[[4, 1, 0], [1, 4, 0], [0, 0, 2]]]",
    "*Material, name=a\n*Elastic, type=ORTHO\n3,1,3,1,1,3,1,1\n1\n*Density\n2",
    "_prop_elastic_stiffness_cij "
    "c\nloop_\n_prop_data_label\n_prop_data_tensorial_index\n_prop_data_value\nc 11 4",
    "LAMMPS (2 Aug)\nC11 = 4 GPa\nC12 = 1 GPa\nC44 = 2 GPa",
    "a:\n  units: 1e-3/GPa\n  b: {C_11: 4, C_12: 1, C_44: 2, rho: 2}",
    "ktensor\n3\n1 1 1\n1\n2\n" + "matrix\n2\n1 1\n3\n" * 3,
    "E = 260 GPa, nu = 0.3, G = 100",
    "#,E1,E2,nu12,G12,rho\n1,9,5,0.3,2,1",
    '{"order": 2, "dimension": 1, "symmetric": false, "entries": {}, '
    '"B": {"order": 2, "dimension": 1, "entries": {"1,1": 1}}}',
    '{"order": [[0, 0], [1, 1], [0, 1]], "scale": 10, "density": 2, "C": [[4, 1, 0], [4, 0], [2]]}',
    "Sij (x10^-3 /GPa), order xx xy yy\nS = 2 * [4 1 0; 1 4 0; 0 0 2] / 10",
]
SAMPLES = [*(text.encode() for text in TEXTS), _ARRAY.getvalue()]
PIECES = [*'0179 \n\t,;.-=e"[]{}#t\0', "", "null", "[]", "1e999", "1/0", "99999", "\u00b2", "\u0663"]
OPTIONS = [{}] * 8 + [
    *({"order": order} for order in ("xxyy", "symmetric", "stiffness", "general")),
    *({"compliance": True}, {"symmetrize": True}, {"decimals": 0}, {"shape": (1, 1)}, {"block": 2}),
]


@st.composite
def damaged(draw):
    content = draw(st.sampled_from(SAMPLES))
    for _ in range(draw(st.integers(0, 3))):
        start = draw(st.integers(0, len(content)))
        end = start + draw(st.sampled_from([0, 1, 1, 2, 6, 999]))
        content = content[:start] + draw(st.sampled_from(PIECES)).encode() + content[end:]
    return content


@settings(max_examples=900)
@given(damaged() | st.binary(max_size=20), st.sampled_from(["a", "a", "a.tns"]), st.sampled_from(OPTIONS))
def test_only_the_packages_errors_come_out(tmp_path_factory, content, name, options):
    path = tmp_path_factory.getbasetemp() / name
    path.write_bytes(content)
    try:
        assert isinstance(
            symeig.load(path, **options), symeig.Tensor | symeig.SymmetricTensor | symeig.GeneralTensor
        )
    except symeig.InputError as error:
        assert str(error).startswith(f"{path}: ")


@pytest.mark.parametrize(
    "text, cause",
    [
        ('{"shape": [1000, 1000], "entries": {}}', "limit"),
        ("a_{1000,1000,1000,1000} = 1", "limit"),
        ("1000 1000 1000 1000 1", "limit"),
        ("A(:,:,1000,1000) = [1 2; 2 1]", "limit"),
        ('{"shape": [1, 1], "entries": {"1,1,1,1": 1e999999999}}', "limit"),
        ("1e999999999 0 0\n1 0\n1", "line 1.*limit"),
        ('{"shape": [1, 1], "entries": {"1,1,1,1": NaN}}', "NaN is not a finite number"),
        ('{"shape": [1, 1], "entries": {"1,1,1,1": 1, "1,1,1,1": 1}}', "duplicate key '1,1,1,1'"),
        ('{"shape": [1, 1], "entries": {"1,1,1,2": 1}}', "out of range"),
        (" \n", "empty"),
        ('{"shape": [1, 1], "entr', "broken JSON"),
    ],
)
def test_a_command_names_the_cause_and_exits_with_2(tmp_path, capsys, text, cause):
    (tmp_path / "input").write_text(text)
    assert main(["ellipticity", str(tmp_path / "input")]) == 2
    output, message = capsys.readouterr()
    assert not output and re.search(cause, message)


@pytest.mark.parametrize("name", ["missing.txt", "", "a\0b"])
def test_paths_that_cannot_be_read(tmp_path, name):
    with pytest.raises(symeig.InputError, match="cannot be read"):
        symeig.load(tmp_path / name)
