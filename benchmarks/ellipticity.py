"""The cost of a proved verdict beside msolve's for one dense 3x3, on one core and on two.

    python benchmarks/ellipticity.py --count 1000

Each run is a fresh ``symeig ellipticity`` on a stack of seeded crystals, so start-up, reading and
printing are counted. It needs Linux, to pin the cores and to read the peak memory.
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
from crystals import crystals
from peers import hardware, time_msolve

import symeig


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
        np.save(stack, np.array([c.matrix for _, c in islice(crystals(noise=noise), count)], dtype=float))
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
    one, two, small = (run(n, cores, arguments.noise) for n, cores in ((count, 1), (count, 2), (tenth, 2)))
    proved = [row for row in one.rows if row["guarantee"] == "proved"]
    elliptic, definite = (sum(row[k] for row in proved) for k in ("strongly_elliptic", "positive_definite"))
    same = [row | {"source": ""} for row in one.rows] == [row | {"source": ""} for row in two.rows]
    each = one.seconds / count

    print(f"proved: {len(proved)} of {count}; the same on one core and on two: {same}")
    print(f"strongly elliptic: {elliptic}; positive definite: {definite}")
    print(f"msolve, one dense 3x3: {peer:.3f} s")
    print(f"one core: {each:.3f} s each, {each / peer:.2f}x msolve (aim: 2 or less)")
    print(f"two cores: {one.seconds / two.seconds:.2f}x faster (aim: 1.6 or more)")
    print(f"peak memory: {small.megabytes:.0f} MB for {tenth}, {two.megabytes:.0f} MB for {count}")
    return 0 if len(proved) == count and same else 1


if __name__ == "__main__":
    sys.exit(main())
