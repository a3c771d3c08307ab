import gzip

import numpy as np
import pytest

from symeig import InputError, Stiffness

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

CRYSTAL = Stiffness.orthorhombic(C11=10, C22=10, C33=10, C12=-14, C13=0, C23=0, C44=1, C55=2, C66=5)
M = np.array(CRYSTAL.matrix, dtype=float)
TOTAL, IONIC, CLAMPED = "TOTAL ELASTIC MODULI", "ELASTIC MODULI IONIC CONTR", "SYMMETRIZED ELASTIC MODULI"


def vasp(heading, gigapascals):
    labels, order, rule = "XX YY ZZ XY YZ ZX".split(), [0, 1, 2, 5, 3, 4], " " + "-" * 80
    rows = 10 * gigapascals[order][:, order]
    body = [f" {label}     " + "".join(f"{v:12.4f}" for v in row) for label, row in zip(labels, rows)]
    return "\n".join(
        [f" {heading} (kBar)", " Direction    " + "      ".join(labels), rule, *body, rule, "", ""]
    )


def numbers(matrix):
    return "".join("  ".join(f"{value:.10E}" for value in row) + "\n" for row in matrix)


OUTCAR = " vasp.6.4.1\n" + vasp(CLAMPED, 2 * M) + vasp(IONIC, -M) + vasp(TOTAL, M)


def test_the_total_is_taken_in_gigapascals_and_voigt_order(load):
    stiffness = load(OUTCAR)
    assert stiffness.matrix == CRYSTAL.matrix and stiffness.unit == "GPa"
    assert "block 3 of 3: TOTAL" in stiffness.notes[0] and "converted from kBar" in stiffness.notes


def test_another_block_on_request(load):
    assert load(OUTCAR, block="symmetrized") == 2 * CRYSTAL
    with pytest.raises(InputError, match="no block 'relaxed'"):
        load(OUTCAR, block="relaxed")


def test_clamped_ions_alone_are_read_with_a_warning(load):
    assert any("not the TOTAL" in note for note in load(vasp(CLAMPED, M)).notes)


def test_numbers_that_fill_their_columns(load):
    assert load(vasp(TOTAL, 10_000 * abs(M))) == Stiffness(10_000 * abs(M))


def test_a_log_past_the_size_limit_is_streamed(load):
    filler = ("  0.1 0.2 0.3" * 80 + "\n") * 33_000
    assert len(filler) > 2**25
    assert load(gzip.compress((filler + OUTCAR).encode(), 1), "OUTCAR.gz") == CRYSTAL


@pytest.mark.parametrize(
    "text, cause",
    [
        (vasp(IONIC, M), "only the ionic contribution"),
        (vasp(CLAMPED, M) + vasp(IONIC, M), "only parts"),
        (OUTCAR[:-170], "5x6"),
        (vasp(TOTAL, M).replace("     50.0000", "*" * 12), "line 7"),
        (vasp(TOTAL, M) + vasp(TOTAL, 2 * M), "2 equally good"),
        (" vasp.6.4.1\n 2 0 0\n 0 2 0\n 0 0 2\n", "no elastic constants"),
    ],
)
def test_refusals(load, text, cause):
    with pytest.raises(InputError, match=cause):
        load(text)


def test_castep(load):
    sections = {
        "Elastic Constants [Frozen Ion] (GPa)": 2 * M,
        "Compliance Matrix (GPa^-1)": np.eye(6) / 4,
        "Elastic Constants (GPa)": M,
        "Relaxed Ion Contribution (GPa)": -M,
    }
    text = "".join(f" BEGIN {name}\n{numbers(matrix)} END\n" for name, matrix in sections.items())
    assert load(text) == CRYSTAL
    assert load(text, block="compliance") == Stiffness(4 * np.eye(6))
    assert load(numbers(2 * M) + f"====\n  Elastic Constants Tensor (GPa)\n----\n{numbers(M)}====") == CRYSTAL
