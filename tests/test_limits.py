import numpy as np
import pytest

from symeig import InputError, LimitError
from symeig.limits import (
    MAX_DIGITS,
    check_digits,
    check_shape,
    check_spectrum_shape,
    check_symmetric_shape,
    check_symmetric_size,
)


@pytest.mark.parametrize("shape", [(1, 1), (6, 6), (20, 20), (2, 40), (40, 2), (np.int64(3), 3)])
def test_what_users_bring_is_inside(shape):
    assert check_shape(list(shape)) == shape


@pytest.mark.parametrize("shape", [(1000, 1000), (33, 32), (1, 65), (10**30, 2)])
def test_a_large_shape_is_past_the_limit(shape):
    with pytest.raises(LimitError, match="the limit is"):
        check_shape(shape)


@pytest.mark.parametrize(
    "shape", [(0, 2), (2, -1), (2.0, 2), (True, 2), ("2", "2"), (2,), (2, 2, 2), 4, None]
)
def test_a_malformed_shape_is_refused(shape):
    with pytest.raises(InputError, match="shape"):
        check_shape(shape)


def test_a_spectrum_has_a_lower_limit_and_names_the_way_round():
    check_spectrum_shape(6, 6)
    with pytest.raises(LimitError, match="complex solutions; the limit is .* symeig extremes"):
        check_spectrum_shape(8, 8)


def test_symmetric_shapes():
    assert check_symmetric_shape(4, 8) == (4, 8)
    with pytest.raises(InputError, match="at least 3"):
        check_symmetric_shape(2, 3)
    with pytest.raises(LimitError, match="complex solutions"):
        check_symmetric_shape(4, 20)
    assert check_symmetric_size(4, 20) == (4, 20)
    with pytest.raises(LimitError, match="independent entries"):
        check_symmetric_size(20, 20)


def test_digits():
    assert check_digits(MAX_DIGITS) == MAX_DIGITS
    with pytest.raises(LimitError):
        check_digits(MAX_DIGITS + 1)
    with pytest.raises(InputError, match="at least 1"):
        check_digits(0)
