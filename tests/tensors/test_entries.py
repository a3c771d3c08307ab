from fractions import Fraction

import numpy as np
import pytest

from symeig import InputError, Tensor, random_tensor
from symeig.tensors.entries import as_array, read_index


def test_a_key_is_a_tuple_or_text():
    assert read_index(" 1, 2,1 ,2", [2] * 4) == read_index((1, np.int64(2), 1, 2), [2] * 4) == (1, 2, 1, 2)


@pytest.mark.parametrize("key", ["1111", "1,1,1", "1,1,1,x", "1,1,1,-1", (1, 1, 1, 1.0), 5, "9" * 5000])
def test_a_malformed_key_is_refused(key):
    with pytest.raises(InputError, match="is not 4 indices"):
        read_index(key, [2] * 4)


@pytest.mark.parametrize("last", [0, 3, pytest.param(10**5000, id="huge")])
def test_an_index_out_of_range_is_refused(last):
    with pytest.raises(InputError, match="not between 1 and 2"):
        read_index((1, 1, 1, last), [2] * 4)


def test_two_values_in_one_orbit_are_both_named():
    with pytest.raises(InputError, match=r"a\[1,1,2,2\] = 1 and a\[2,1,1,2\] = 3/2"):
        Tensor((2, 2), {"1,1,2,2": 1, "2,1,1,2": 1.5})


def test_items_keep_their_types():
    assert as_array([10**30, 0.5, Fraction(1, 3)]).tolist() == [10**30, 0.5, Fraction(1, 3)]


def test_masked_entries_are_not_taken_for_numbers():
    with pytest.raises(InputError, match="masked"):
        as_array(np.ma.masked_equal([1, 2], 2))


@pytest.mark.parametrize("dtype", [np.float16, np.float32, np.float64])
def test_rounding_noise_is_repaired_and_a_real_difference_is_not(dtype):
    array = random_tensor(2, 2, seed=1).to_numpy(dtype)
    array[0, 0, 1, 1] = np.nextafter(array[0, 0, 1, 1], dtype(100))
    assert Tensor.from_array(array).notes == (
        "averaged 1 group of symmetric entries that differed by rounding noise",
    )
    array[0, 0, 1, 1] += 1
    with pytest.raises(InputError, match="lacks the symmetry"):
        Tensor.from_array(array)


def test_exact_entries_have_no_noise():
    array = random_tensor(2, 2, seed=1).to_numpy(object)
    array[0, 0, 1, 1] += Fraction(1, 10**30)
    with pytest.raises(InputError, match="lacks the symmetry"):
        Tensor.from_array(array)


def test_the_message_survives_an_entry_past_floating_point():
    with pytest.raises(InputError, match="lacks the symmetry"):
        Tensor.from_array([[[[0.5, 1]], [[10**400, 1]]]])
