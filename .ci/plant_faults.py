"""Weaken each step that a proof rests on, one at a time, and list the faults that no test notices.

A file in ``faults/`` has a list ``FAULTS`` of (source file, text that occurs once in it, its weakened
form, the tests that must then fail). The faults are planted in a copy, so the checkout never changes.
For a fault in the C, only the part of the kernel that proves is rebuilt, so its tests must track no path.
"""

from __future__ import annotations

import argparse
import os
import runpy
import shutil
import signal
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parents[1]
LISTS = Path(__file__).with_name("faults")
SECONDS = 120  # a fault may make a test loop for ever
TESTS_FAILED = 1  # pytest's exit code
# Put around instance.c, this leaves out what only guesses, which takes most of the time to compile.
ONLY_PROOFS = """#if LIMBS > 2
#include "kernel.h"
const Instance INSTANCE = {{0}};
#else
{}
#endif
"""


class Fault(NamedTuple):
    path: str
    sound: str
    weakened: str
    tests: str


def staleness(fault: Fault) -> str | None:
    """Why the fault cannot be planted, if it cannot."""
    count = (ROOT / fault.path).read_text("utf-8").count(fault.sound)
    return None if count == 1 else f"STALE (the text occurs {count} times)"


def outcome(fault: Fault) -> str | None:
    """What is wrong, or None where the tests notice the fault."""
    if reason := staleness(fault):
        return reason
    source = (ROOT / fault.path).read_text("utf-8")
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder)
        shutil.copytree(ROOT / "symeig", copy / "symeig")
        shutil.copytree(ROOT / "tests", copy / "tests")
        for name in ("pyproject.toml", "setup.py", "setup.cfg", "README.rst"):
            shutil.copy(ROOT / name, copy)
        planted = source.replace(fault.sound, fault.weakened)
        (copy / fault.path).write_text(planted, "utf-8")
        if fault.path.endswith(".py"):
            compile(planted, fault.path, "exec")  # a fault that does not parse would fail any test
        elif fault.path.endswith((".c", ".h")) and not rebuild_proofs(copy):
            return "BROKEN (the kernel does not compile)"
        code = run_tests(copy, fault.tests.split())
    if code in (TESTS_FAILED, None):
        return None
    return "SURVIVED" if code == 0 else f"BROKEN (pytest exits {code})"


def rebuild_proofs(copy: Path) -> bool:
    """Whether the copy has a new kernel. A build that fails is silent."""
    instance = copy / "symeig/solver/kernel/instance.c"
    instance.write_text(ONLY_PROOFS.format(instance.read_text("utf-8")), "utf-8")
    (copy / "symeig/solver/homotopy/tracker.h").write_text("#define track NULL\n", "utf-8")
    build = [sys.executable, "setup.py", "--quiet", "build_ext", "--inplace", "--force"]
    for old in instance.parent.glob("_compiled.*"):
        old.unlink()
    subprocess.run(build, cwd=copy, env=os.environ | {"CFLAGS": "-Og"}, check=True, capture_output=True)
    return any(instance.parent.glob("_compiled.*"))


def run_tests(copy: Path, tests: list[str]) -> int | None:
    """The exit code of pytest, or None where it did not end."""
    command = [sys.executable, "-m", "pytest", "-x", "-q", "-p", "no:cacheprovider", *tests]
    environment = os.environ | {"PYTHONPATH": str(copy), "OPENBLAS_NUM_THREADS": "1"}
    quiet = subprocess.DEVNULL
    with subprocess.Popen(
        command, cwd=copy, env=environment, stdout=quiet, stderr=quiet, start_new_session=True
    ) as process:
        try:
            return process.wait(SECONDS)
        except subprocess.TimeoutExpired:
            os.killpg(process.pid, signal.SIGKILL)
            return None


def main() -> int:
    topics = sorted(path.stem for path in LISTS.glob("*.py"))
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("topics", nargs="*", metavar="TOPIC", help=f"of {', '.join(topics)} (default: all)")
    parser.add_argument("--only", default="", metavar="TEXT", help="the faults that mention this text")
    parser.add_argument("--jobs", type=int, default=1, help="how many to try at once")
    parser.add_argument("--stale", action="store_true", help="only see that each can be planted")
    options = parser.parse_args()
    faults = [
        Fault(*row)
        for topic in options.topics or topics
        for row in runpy.run_path(str(LISTS / f"{topic}.py"))["FAULTS"]
        if any(options.only in text for text in row)
    ]
    missed = 0
    with ThreadPoolExecutor(options.jobs) as pool:
        for fault, problem in zip(faults, pool.map(staleness if options.stale else outcome, faults)):
            if problem:
                missed += 1
                print(f"{problem}: {fault.path}: {fault.sound!r} -> {fault.weakened!r}", flush=True)
    result = "fit the source" if options.stale else "were noticed"
    print(f"{len(faults) - missed} of {len(faults)} faults {result}")
    return 1 if missed or not faults else 0


if __name__ == "__main__":
    sys.exit(main())
