import os
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from itertools import count, islice

import numpy as np
import pytest

from symeig import IncompleteError, InputError, SymeigError, ellipticity, ellipticity_batch
from symeig.processes.pool import AHEAD_PER_CORE, guarded, run_in_order

SHEET = np.array([[16, 4, 2], [4, 12, 1], [2, 1, 4]])
on_linux = pytest.mark.skipif(sys.platform != "linux", reason="a spawned worker cannot import this module")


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


def test_only_a_bounded_number_of_items_is_in_hand():
    source = count()
    with ThreadPoolExecutor(1) as pool:
        assert list(islice(run_in_order(abs, source, pool, cores=2), 500)) == list(range(500))
    assert next(source) <= 500 + 2 * AHEAD_PER_CORE


def moody(item):
    if item == "die":
        os._exit(1)
    if item == "hang":
        time.sleep(60)
    return 1 / item


@on_linux
def test_a_worker_that_dies_costs_only_its_own_item():
    outcomes = list(run_in_order(guarded(moody, None), [1, "die", 2, 0, "die", *[4] * 80], None, cores=2))
    assert [type(outcome) for outcome in outcomes[:5]] == [
        float,
        IncompleteError,
        float,
        SymeigError,
        IncompleteError,
    ]
    assert outcomes[5:] == [0.25] * 80


@on_linux
def test_the_time_limit_is_for_each_item():
    stopped, done = run_in_order(guarded(moody, 1), ["hang", 2], None)
    assert isinstance(stopped, IncompleteError) and "time limit" in str(stopped) and done == 0.5


def test_bad_options_are_refused_before_any_work():
    with pytest.raises(InputError, match="timeout"):
        ellipticity_batch([SHEET], timeout=0)
