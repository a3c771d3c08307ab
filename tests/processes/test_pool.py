import sys
from concurrent.futures import ThreadPoolExecutor
from itertools import count, islice
from subprocess import PIPE, Popen

import pytest

from symeig import IncompleteError, SymeigError
from symeig.processes import pool
from symeig.processes.cluster import connect
from symeig.processes.pool import AHEAD_PER_CORE, guarded, run_in_order

# The job is eval, since a spawned worker cannot import this module.
DIE, HANG = "__import__('os')._exit(1)", "__import__('time').sleep(60)"


def test_only_a_bounded_number_of_items_is_in_hand():
    source = count()
    with ThreadPoolExecutor(1) as pool:
        assert list(islice(run_in_order(abs, source, pool, cores=2), 500)) == list(range(500))
    assert next(source) <= 500 + 2 * AHEAD_PER_CORE


def test_a_worker_that_dies_costs_only_its_own_item(either_start):
    items = ["1 / 1", DIE, "1 / 2", "1 / 0", DIE, *["1 / 4"] * 80]
    outcomes = list(run_in_order(guarded(eval, None), items, None, cores=2))
    assert list(map(type, outcomes[:5])) == [float, IncompleteError, float, SymeigError, IncompleteError]
    assert outcomes[5:] == [0.25] * 80


def test_the_time_limit_is_for_each_item(either_start):
    stopped, done = run_in_order(guarded(eval, 2), [HANG, "1 / 2"], None)
    assert isinstance(stopped, IncompleteError) and "time limit" in str(stopped) and done == 0.5


def test_windows_gets_no_more_workers_than_it_allows(monkeypatch):
    asked = []
    monkeypatch.setattr(pool, "ProcessPoolExecutor", lambda n, *_: asked.append(n) or ThreadPoolExecutor(1))
    monkeypatch.setattr(sys, "platform", "win32")
    assert list(run_in_order(abs, range(200), None, cores=128)) == list(range(200)) and asked == [61]


CLUSTER = """
import sys, distributed
cluster = distributed.LocalCluster(
    1, 1, processes=False, host="127.0.0.1", protocol="tcp", scheduler_port=0, dashboard_address=None
)
print(cluster.scheduler_address, flush=True)
sys.stdin.read()
"""


def test_a_lost_scheduler_keeps_what_was_done_and_names_the_cause(monkeypatch):
    pytest.importorskip("distributed")
    monkeypatch.setattr("symeig.processes.cluster.CONNECT_SECONDS", 2)
    with Popen([sys.executable, "-c", CLUSTER], stdin=PIPE, stdout=PIPE, text=True) as cluster:
        with connect(cluster.stdout.readline().strip()) as (executor, cores):
            items = ["1", *["__import__('time').sleep(0.2)"] * 80]
            outcomes = run_in_order(guarded(eval, None), items, executor, cores)
            assert next(outcomes) == 1
            cluster.kill()
            rest = list(outcomes)
    lost = [outcome for outcome in rest if outcome is not None]
    assert len(rest) == 80 and len(lost) > 40
    assert all(isinstance(error, IncompleteError) and "scheduler was lost" in str(error) for error in lost)
