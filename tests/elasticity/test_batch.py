from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from symeig import InputError, ellipticity, ellipticity_batch

SHEET = np.array([[16, 4, 2], [4, 12, 1], [2, 1, 4]])


@pytest.mark.parametrize("threads", [False, True])
def test_each_tensor_has_its_outcome_in_order(threads):
    calls = []
    with ThreadPoolExecutor(2) as pool:
        outcomes = ellipticity_batch(
            [SHEET, np.eye(4), -SHEET, 2 * SHEET],
            executor=pool if threads else None,
            progress=lambda *call: calls.append(call),
        )
        first, bad, negative, double = outcomes
    assert first.minimum == ellipticity(SHEET).minimum and double.minimum == 2 * first.minimum
    assert isinstance(bad, InputError) and not negative.strongly_elliptic
    assert calls == [(done, 4) for done in (1, 2, 3, 4)]


def test_bad_options_are_refused_before_any_work():
    with pytest.raises(InputError, match="timeout"):
        ellipticity_batch([SHEET], timeout=0)
