from flint import fmpq, fmpq_mat

from symeig.arithmetic.squares import gram_matrix, vanish_together


def test_the_matrix_of_squares():
    half = fmpq(1, 2)
    assert gram_matrix([half, half, fmpq(3)], [[1, 1], [0, 2], [1, 0]], 2) == fmpq_mat([[7, 1], [1, 5]]) / 2


def test_forms_whose_zeros_are_not_real_do_not_vanish():
    # x1 y1 + x2 y2 and x1 y2 - x2 y1 vanish only where x1^2 + x2^2 does.
    # The second pair is near a double zero.
    assert not vanish_together([[1, 0, 0, 1], [0, 1, -1, 0]], [100, 3], [5, 100])
    assert not vanish_together([[1, 0, 0, 10**6], [0, 1000, -1000, 0]], [10**6, 500], [10**6, 500])


def test_the_zero_must_not_be_at_a_zero_vector():
    # The one form is x y, which vanishes only where x or y does.
    assert not vanish_together([[1]], [1], [1000])


def test_dependent_forms_prove_nothing():
    assert not vanish_together([[1, 0, 0, -2], [1, 0, 0, -2]], [141, 100], [141, 100])
