import pickle
from fractions import Fraction

import numpy as np
import pytest
import sympy

from symeig import InputError, Stiffness
from symeig.arithmetic.algebraic import enclosure
from symeig.elasticity.waves import eigenvalues

COPPER = {"C11": 168, "C12": 121, "C44": 75}


def squares(speeds):
    return [speed * speed for speed in speeds]


@pytest.mark.parametrize(
    "direction, moduli",
    [
        ((0, 0, 2), (75, 75, 168)),
        ((1, 1, 0), ("47/2", 75, "439/2")),
        ((1, -1, 1), ("122/3", "122/3", "710/3")),
    ],
)
def test_the_speeds_of_a_cubic_crystal(direction, moduli):
    copper = Stiffness.cubic(**COPPER, unit="GPa", density=8960, density_unit="kg/m^3")
    assert squares(copper.wave_speeds(direction)) == [Fraction(c) * 10**9 / 8960 for c in moduli]


def test_the_acoustic_tensor_gives_the_form():
    crystal, x, y = Stiffness.trigonal(C11=87, C12=7, C13=12, C33=107, C44=58, C14=-18), (2, -1, 3), (1, 2, 2)
    assert np.array(crystal.acoustic_tensor(y)).dot(x).dot(x) * 9 == crystal.form(x, y)


def test_an_irrational_direction_is_exact():
    zinc = Stiffness.hexagonal(C11=165, C12=31, C13=50, C33=62, C44=40, unit="GPa", density="7.14 g/cm^3")
    assert zinc.wave_speeds((1, "sqrt(3)", 1)) == zinc.wave_speeds((2, 0, 1))
    assert zinc.wave_speeds((1, "sqrt(2)", 0)) == zinc.wave_speeds((1, 0, 0))


def test_an_eigenvalue_is_enclosed_though_the_entries_cancel():
    root = sympy.sqrt(2)
    small = eigenvalues([[10**9 * root, 10**9 * root], [10**9 * root, 10**9 * root + sympy.sqrt(3)]])[0]
    assert all(enclosure(small, bits).contains(enclosure(small, 400)) for bits in (32, 48, 64))


@pytest.mark.parametrize(
    "scale, unit, density",
    [
        (1000, "MPa", "8.96e-9 t/mm^3"),
        (10, "kBar", "8.96g/cm3"),
        ("1/100", "10^11 Pa", "8960 kg/m\N{SUPERSCRIPT THREE}"),
        (10**10, "dyn/cm^2", "224/25 g/cc"),
    ],
)
def test_units_are_converted_exactly(scale, unit, density):
    scaled = Stiffness.cubic(**{key: c * Fraction(scale) for key, c in COPPER.items()})
    assert squares(scaled.wave_speeds((1, 0, 0), density, unit=unit))[2] == Fraction(168 * 10**9, 8960)


def test_a_sheet_has_two_speeds_and_an_unstable_one_lacks_one():
    sheet = Stiffness([[4, 5, 0], [5, 4, 0], [0, 0, 0]], unit="N/m", density="1 g/m^2")
    assert sheet.wave_speeds((1, 1))[0] is None and squares(sheet.wave_speeds((1, 0))) == [0, 4000]


@pytest.mark.parametrize(
    "own, unit, density, words",
    [
        (None, None, "1 kg/m^3", "unit of the stiffness"),
        ("GPa", None, None, "need a density"),
        ("GPa", None, 8960, "has no unit"),
        ("GPa", None, "-1 kg/m^3", "positive"),
        ("GPa", None, "1 kg/m^2", "density for a solid"),
        ("N/m", None, "1 kg/m^3", "stiffness for a solid"),
        *((milli, None, "1 kg/m^3", "not a known unit") for milli in ("mPa", "mBar", "m Pa", "10^3 mPA")),
        ("GPa", "MPa", "1 kg/m^3", "stated to be in"),
    ],
)
def test_no_unit_is_assumed(own, unit, density, words):
    with pytest.raises(InputError, match=words):
        Stiffness.cubic(**COPPER, unit=own).wave_speeds((1, 0, 0), density, unit=unit)


@pytest.mark.parametrize("direction", [(0, 0, 0), (1, 0), ("t", 0, 1)])
def test_a_direction_is_checked(direction):
    with pytest.raises(InputError, match="a direction is 3 numbers"):
        Stiffness.cubic(**COPPER).acoustic_tensor(direction)


def test_the_labels_survive_values_and_pickles():
    free = Stiffness.cubic(C11="t", C12=1, C44=1, name="Cu", unit="GPa", density="8.96 g/cm^3")
    kept = pickle.loads(pickle.dumps(free.subs({"t": 3})))
    assert (kept.name, kept.unit, kept.density, kept.density_unit) == (
        "Cu",
        "GPa",
        Fraction("8.96"),
        "g/cm^3",
    )
    assert free.free_symbols and not kept.free_symbols
