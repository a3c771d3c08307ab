"""The sheets, and the points and curves over which pairs may lie."""

from itertools import combinations_with_replacement, product

import pytest
from flint import fmpq, fmpq_mat, fmpz
from hypothesis import given
from hypothesis import strategies as st

import symeig
from symeig.arithmetic.algebraic import RealAlgebraic
from symeig.arithmetic.balls import precision, to_fraction
from symeig.arithmetic.field import ONE, rationals
from symeig.solver.degenerate.curves import Curve, _between
from symeig.solver.degenerate.fibres import fibres
from symeig.solver.degenerate.projection import project, seems_degenerate
from symeig.solver.degenerate.reach import obstacle
from symeig.solver.degenerate.route import solve_by_resultants
from symeig.solver.degenerate.short_side import Sheets, at_balls, in_one_variable, signed_digits
from symeig.solver.homotopy.search import Search
from symeig.solver.system import System

IDENTITY = [[1, 0, 0], [0, 1, 0], [0, 0, 1]]
ISOTROPIC = "(x0*y0 + x1*y1 + x2*y2)**2"


@st.composite
def systems(draw):
    shape = draw(st.sampled_from([(1, 3), (2, 2), (4, 2), (3, 3), (4, 3)]))
    left, right = (combinations_with_replacement(range(1, size + 1), 2) for size in shape)
    entries = {
        (i, j, k, l): draw(st.fractions(-9, 9, max_denominator=4)) for (i, k), (j, l) in product(left, right)
    }
    return System.of(symeig.Tensor(shape, entries))


@given(st.lists(st.integers(-127, 127), min_size=1, max_size=12))
def test_signed_digits(digits):
    found = signed_digits(fmpz(sum(d << 8 * k for k, d in enumerate(digits))), 8)
    assert (found + [0] * 12)[:14] == (digits + [0] * 14)[:14]


@given(systems(), st.lists(st.integers(-5, 5), min_size=3, max_size=3))
def test_chi_is_the_characteristic_polynomial(system, point):
    size = min(system.layout.sizes)
    sheets = Sheets(system, [row[:size] for row in ([1, 2, 2], [1, -1, -3], [0, 0, 1])[:size]])
    matrix = fmpq_mat([[h(*point[:size], 0, 0, 0, 0) for h in row] for row in sheets.matrix])
    assert (
        in_one_variable(sheets.characteristic.subs(dict(zip("rst"[:size], point))), size) == matrix.charpoly()
    )
    assert all(sheets.derivative(sheets.square, direction).is_zero() for direction in sheets.directions)


def test_constant_sheets_leave_nothing_special(system_of):
    projection = project(system_of(ISOTROPIC))
    assert projection.has_flats and not projection.curves and not projection.special
    point = [c * ONE for c in projection.generic_point()]
    patches = [patch for _, group in fibres(projection.sheets, rationals(), point) for patch in group]
    assert sorted((patch.value, patch.dimension) for patch in patches) == [(0, 1), (1, 0)]


def test_the_generic_point_avoids_a_crossing(system_of):
    projection = project(system_of("x0*x1*y0**2 + (x0**2 - x1**2)*y1**2 + x1*(x0 - x1)*y2**2", (2, 4)))
    point = [c * ONE for c in projection.generic_point()]
    ((_, (patch,)),) = fibres(projection.sheets, rationals(), point)
    assert (patch.value, patch.dimension) == (0, 0)


def test_a_pair_at_infinity_changes_the_frame(system_of):
    x = project(system_of(ISOTROPIC)).sheets.frame  # its second column is at infinity
    form = f"({x[0][1]}*x0 + {x[1][1]}*x1 + {x[2][1]}*x2)**2 * y0**2"
    assert project(system_of(form)).sheets.frame != x
    greatest = sorted(solve_by_resultants(system_of(form)).pairs, key=lambda pair: pair.value)[-2:]
    assert [pair.value for pair in greatest] == [0, sum(row[1] ** 2 for row in x)]


def test_a_curve_is_cut_where_it_turns_and_where_sheets_meet(system_of):
    sheets = Sheets(
        system_of("(25*x0**2 - x1**2 - x2**2)*y0**2 + x0*(x1 - 3*x0)*y1**2 + x0**2*y2**2"), IDENTITY
    )
    r, s, t = sheets.u
    curve = Curve(sheets, s * s + t * t - 25 * r * r)
    cuts = sorted(root for g in {g for _, g in curve.special} for root in RealAlgebraic.roots(g[::-1]))
    assert all(wanted in cuts for wanted in (-5, 3, 5))
    curve.cut(cuts)
    counts = [len(arcs) for arcs in curve.arcs]
    assert counts == [2 * (-5 < to_fraction(sample) < 5) for sample in _between(cuts)]


def test_a_curve_with_one_real_point_has_no_arcs(system_of):
    sheets = Sheets(system_of(ISOTROPIC), IDENTITY)
    r, s, t = sheets.u
    curve = Curve(sheets, (s - r) ** 2 + t * t)
    assert [g for _, g in curve.special] == [(-1, 1)]


@pytest.mark.parametrize("gap", [fmpq(1), fmpq(1, 10**50)])
def test_samples_fall_strictly_between_cuts(gap):
    roots = RealAlgebraic.roots([1, 0, -2, 0])
    cuts = sorted([*roots, roots[2] + to_fraction(gap)])
    samples = [to_fraction(sample) for sample in _between(cuts)]
    assert len(samples) == 5 and all(a < cut < b for a, cut, b in zip(samples, cuts, samples[1:]))


@pytest.mark.parametrize(
    "shape, reached",
    [((1, 64), True), ((35, 2), True), ((2, 36), False), ((5, 3), True), ((3, 6), False), ((4, 4), False)],
)
def test_the_reach(shape, reached):
    assert (obstacle(System.of(symeig.Tensor(shape, {}))) is None) == reached


def test_a_large_field_is_out_of_reach():
    assert obstacle(System.of(symeig.Tensor((2, 2), {(1, 1, 1, 1): "sqrt(2)"}))) is None
    assert "degree 16" in obstacle(System.of(symeig.Tensor((2, 2), {(1, 1, 1, 1): "2^(1/17)"})))


def test_a_pair_that_no_form_excludes_is_on_the_curves(system_of):
    """With a mirror, some pairs lie over its line and some do not."""
    even = "x0**2*(y0**2 + 2*y1**2 + 7*y2**2) + x0*x1*(y0*y1 + y2**2) + x1**2*(5*y0**2 - y0*y1 + y2**2)"
    system = system_of(even + "+ x2**2*(3*y2**2 - y1**2) + x2*y2*(3*x0*y0 - 4*x1*y1 + 5*x0*y1)")
    projection, search = project(system), Search(system)
    assert search.run_in_doubles()
    sheets, sources = projection.sheets, {id(source): source for source in projection.simple.values()}
    assert sorted(source.curves[0].total_degree() for source in sources.values()) == [1, 12]
    for source, solution in product(sources.values(), (s for s in search.solutions if s.is_real)):
        with precision(200):
            x = solution.coordinates(200)[:3]
            u = [sum(c * v for c, v in zip(row, x)) for row in sheets.inverse_frame]
            free = [f for f in source.excluded if not f.degrees()[3]]
            if not any(at_balls(f, u).contains(0) for f in free):
                assert all(at_balls(curve, u).contains(0) for curve in source.curves)


@pytest.mark.parametrize("noise", [0, "1e-30"])
def test_degeneracy_shows_before_the_long_resultants(noise):
    crystal = symeig.Stiffness.cubic(C11=168.123456789012, C12=121.2345678901, C44=75.3456789012345)
    pitchfork = symeig.Tensor(
        (2, 2), {"1,1,1,1": 1, "1,2,1,2": 2, "1,1,2,2": "1/2", "2,1,2,1": 2, "2,2,2,2": 5}
    )
    for tensor in (crystal, pitchfork):
        assert seems_degenerate(System.of(tensor + symeig.random_tensor(*tensor.shape, seed=0) * noise)) == (
            not noise
        )
