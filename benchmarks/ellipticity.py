"""The cost of a proved verdict beside msolve's for one dense 3x3, on one core and on two.

    python benchmarks/ellipticity.py --count 1000

The crystals are seeded, of every class, stable and unstable, on their axes and off them. First comes
the call ``ellipticity(C).minimum.digits(15)``, exact and with noise. Then a fresh ``symeig ellipticity``
runs on a stack of them in doubles, so that start-up, reading, the vectors, the witness and printing are
counted too. That needs Linux, to pin the cores and to read the peak memory.
"""

from __future__ import annotations

import argparse
import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from itertools import islice
from pathlib import Path
from typing import NamedTuple

import numpy as np
from crystals import mixed_crystals
from peers import hardware, time_msolve

import symeig

TARGETS = {0: 15, 1e-13: 5}  # verdicts in a unit, by noise


class Run(NamedTuple):
    seconds: float
    megabytes: float
    """The peak of the largest process."""
    rows: list[dict]


def run(count: int, cores: int, noise: float) -> Run:
    allowed = sorted(os.sched_getaffinity(0))[:cores]
    if len(allowed) < cores:
        sys.exit(f"this benchmark needs {cores} cores")
    with tempfile.TemporaryDirectory() as folder:
        stack, output = Path(folder, "stack.npy"), Path(folder, "verdicts.jsonl")
        np.save(stack, np.array([c.matrix for c in islice(mixed_crystals(noise), count)], dtype=float))
        command = [sys.executable, "-m", "symeig", "ellipticity", "--format", "json", str(stack)]
        started = time.perf_counter()
        with output.open("w") as sink:
            child = subprocess.Popen(
                command,
                stdout=sink,
                stderr=subprocess.DEVNULL,
                preexec_fn=lambda: os.sched_setaffinity(0, allowed),
            )
            usage = os.wait4(child.pid, 0)[2]
        seconds = time.perf_counter() - started
        return Run(seconds, usage.ru_maxrss / 1024, list(map(json.loads, output.read_text().splitlines())))


def seconds_each(count: int, noise: float) -> float:
    """The mean time of a verdict with its minimum to 15 digits."""
    stiffnesses = list(islice(mixed_crystals(noise), count))
    symeig.ellipticity(stiffnesses[0])  # the imports
    started = time.perf_counter()
    for stiffness in stiffnesses:
        symeig.ellipticity(stiffness).minimum.digits(15)
    return (time.perf_counter() - started) / count


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--count", type=int, default=1000, help="how many stiffnesses (default: 1000)")
    parser.add_argument(
        "--noise", type=float, default=0, help="relative to the largest constant (default: 0)"
    )
    arguments = parser.parse_args()
    count, tenth = arguments.count, max(2, arguments.count // 10)

    print(hardware())
    peer = statistics.median(time_msolve(symeig.random_tensor(3, 3, seed=seed)).seconds for seed in range(5))
    print(f"a unit, msolve's time for one dense 3x3: {peer:.3f} s")
    met = True
    for noise, target in TARGETS.items():
        each = seconds_each(count, noise)
        print(
            f"a verdict, noise {noise:g}: {1000 * each:.1f} ms, 1/{peer / each:.0f} unit (target 1/{target})"
        )
        met &= each * target <= peer
    one, two, small = (run(n, cores, arguments.noise) for n, cores in ((count, 1), (count, 2), (tenth, 2)))
    proved = [row for row in one.rows if row["guarantee"] == "proved"]
    elliptic, definite = (sum(row[k] for row in proved) for k in ("strongly_elliptic", "positive_definite"))
    same = [row | {"source": ""} for row in one.rows] == [row | {"source": ""} for row in two.rows]
    each = one.seconds / count

    print(f"proved: {len(proved)} of {count}; the same on one core and on two: {same}")
    print(f"strongly elliptic: {elliptic}; positive definite: {definite}")
    print(f"the command on one core: {1000 * each:.1f} ms each, 1/{peer / each:.0f} unit")
    print(f"two cores: {one.seconds / two.seconds:.2f}x faster (aim: 1.6 or more)")
    print(f"peak memory: {small.megabytes:.0f} MB for {tenth}, {two.megabytes:.0f} MB for {count}")
    return 0 if met and len(proved) == count and same else 1


if __name__ == "__main__":
    sys.exit(main())
