from fractions import Fraction

import numpy as np
import sympy

from symeig import RealAlgebraic, Stiffness, Tensor, random_tensor, region
from symeig.regions import crossing
from symeig.regions.acoustic import Acoustic
from symeig.regions.exact import SMALL_FIELD
from symeig.regions.family import Family
from symeig.regions.zeros import Search

t, x, y = sympy.Symbol("t"), sympy.symbols("x1:4"), sympy.symbols("y1:4")
ROOT = RealAlgebraic.roots([1, 0, -2])[1]
LIFT = (t**2 - 2) ** 2 * sum(u**2 for u in x) * sum(v**2 for v in y)


def zero_of(form):
    """The residual at the zero that the search of the whole plane finds, where the planes have none."""
    tensor = Tensor.from_form(form + LIFT, x, y)
    search = Search(Acoustic(Family(tensor)), ROOT)
    assert search.on_axes_and_planes() is None
    if (zero := search.anywhere()) is None:
        return None
    u, v = (np.array([float(ball) for ball in vector]) for vector in zero.vectors(64))
    return np.einsum("ijkl,i,j,k,l", Tensor.from_form(form, x, y).to_numpy(), u, v, u, v) / (u @ u) / (v @ v)


def test_a_small_circle_of_zeros_is_found():
    u, v, w = y[1] - y[0], y[2] - y[0], y[0] / 4
    form = (
        (x[0] * (w - u) + x[1] * v) ** 2 + (x[0] * v + x[1] * (w + u)) ** 2 + x[2] ** 2 * sum(c**2 for c in y)
    )
    assert abs(zero_of(form)) < 1e-14


def test_an_isolated_zero_is_found_and_its_absence_is_proved():
    rest = (x[1] ** 2 + x[2] ** 2) * sum(c**2 for c in y)
    form = x[0] ** 2 * ((y[1] - 2 * y[0]) ** 2 + (y[2] - 3 * y[0]) ** 2) + rest
    assert abs(zero_of(form)) < 1e-14
    assert zero_of(form + x[0] ** 2 * y[0] ** 2 / 10**40) is None


def test_an_enclosure_is_accepted_only_for_the_end_itself(monkeypatch):
    tensor = random_tensor(3, 2, seed=0) + Tensor.identity(3, 2) * t
    (end,), acoustic = region(tensor).ends, Acoustic(Family(tensor))
    guess, near = [list(map(Fraction, v)) for v in end.vectors(8)], end.bounds[0]

    def found(low, high):
        return crossing.enclosed_zero(acoustic, guess, near, (near + low, near + high), 256) is not None

    assert [found(-1, 1), found(1, 2), found(-2, -1)] == [True, False, False]
    monkeypatch.setattr(crossing, "NEWTON_STEPS", 0)  # the box now misses the solution
    assert not found(-1, 1)


def test_the_drift_bounds_the_change_of_the_form():
    ones = Tensor.from_form((sum(x[:2]) * sum(y[:2])) ** 2, x[:2], y[:2])  # its greatest value is 4
    assert Family(Tensor((1, 1), {"1,1,1,1": "t^3"})).drift(Fraction(-10), Fraction(-9)) >= 10**3 - 9**3
    assert Family(ones * t).drift(Fraction(0), Fraction(1)) >= 4


def test_a_zero_component_is_exact_in_a_field_of_high_degree():
    crystal = {"C11": 9, "C13": 2, "C22": 8, "C23": 2, "C33": 9, "C44": 4, "C55": 4, "C66": 3}
    crystal |= {"C16": 1, "C26": 0, "C36": 0, "C45": 0, "C12": t**13 + t}
    end = region(Stiffness.monoclinic(**crystal)).ends[-1]
    assert len(end.value.minimal_polynomial) > SMALL_FIELD + 1
    assert [vector[2] for vector in end.vectors(5)] == ["0", "0"]
