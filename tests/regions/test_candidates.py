from flint import fmpz_mat, fmpz_poly

from symeig.arithmetic.polynomials import primitive
from symeig.arithmetic.residues import primes
from symeig.regions.candidates import _Residues, eliminant
from symeig.solver.elimination.forms import ring

y1, y2, y3, t = ring(4).gens()


def roots(curve):
    polynomial = eliminant(curve)
    assert polynomial != 0
    return {root for root, _ in polynomial.roots()}


def test_a_conic_gives_its_determinant_in_full():
    conic = (t - 1) * y1**2 + (t - 2) * y2**2 + (t - 7) * y3**2
    assert primitive(eliminant(conic)) == fmpz_poly([-14, 23, -10, 1])


def test_a_binary_form_may_gain_its_zero_on_either_axis():
    u, v, s = ring(3).gens()
    assert roots((s - 5) * u**2 + (9 - s) * v**2) == {5, 9}


def test_a_curve_that_is_always_singular_still_has_its_crossings():
    around = y1**2 + y2**2  # each curve is singular at (1, +-i, 0)
    assert 2 in roots(around**2 + (t - 4) * around * y3**2 + y3**4)  # a circle of zeros
    assert 11 in roots(around**2 + around * y3**2 + (11 - t) * y3**4)  # one zero
    assert 6 in roots((t - 6) * around**2 + around * y3**2 + 3 * y3**4)  # a line


def test_the_primes_cover_both_signs_and_every_term():
    size = next(primes()) * 2 // 3
    for terms in ([size], [-size], [1, size]):
        residues, nodes = _Residues([fmpz_mat([[c]]) for c in terms]), range(len(terms))
        values = [residues.joined(int(fmpz_poly(terms)(node)) % p for p in residues.primes) for node in nodes]
        assert residues.polynomial(nodes, values) == fmpz_poly(terms)
