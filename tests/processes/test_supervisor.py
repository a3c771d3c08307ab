import multiprocessing
import subprocess
import sys
from operator import methodcaller

import pytest

import symeig
from symeig.processes.supervisor import supervise


def test_messages_arrive_before_the_result(either_start):
    received = []
    assert supervise(methodcaller("__call__", "half way"), 60, received.append) is None
    assert received == ["half way"]


def test_an_error_keeps_its_type(either_start):
    with pytest.raises(symeig.InputError, match="for M-eigenpairs"):
        symeig.solve(symeig.example("kofidis-regalia"), method="groebner", timeout=60)


def test_a_daemonic_worker_may_have_a_time_limit(monkeypatch):
    monkeypatch.setattr(multiprocessing.current_process(), "daemon", True)
    assert len(symeig.solve(symeig.example("example-4.1"), timeout=60)) == 6


def test_a_script_without_a_guard_runs_once(either_start, tmp_path):
    script = tmp_path / "script.py"
    script.write_text("import symeig\nprint(len(symeig.solve(symeig.example('4.1'), timeout=60)))")
    done = subprocess.run([sys.executable, script], capture_output=True, text=True)
    assert (done.stdout, done.stderr) == ("6\n", "")
