"""Have Coq check the file that the package prints, and those that it prints with a fault planted in it."""

from __future__ import annotations

import os
import re
import runpy
import shutil
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from plant_faults import LISTS, ROOT, Fault

SECONDS = 300
COMMAND = ["-m", "symeig", "prove", "theorem-2.3", "--format", "coq"]


def compiled(fault: Fault | None) -> tuple[str, subprocess.CompletedProcess[str]]:
    """The Coq file of a copy of the package, and the run of Coq on it."""
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder)
        shutil.copytree(ROOT / "symeig", copy / "symeig")
        if fault:
            source = (copy / fault.path).read_text("utf-8")
            if source.count(fault.sound) != 1:
                sys.exit(f"{fault.sound!r} does not occur exactly once in {fault.path}")
            (copy / fault.path).write_text(source.replace(fault.sound, fault.weakened), "utf-8")
        environment = os.environ | {"PYTHONPATH": folder}
        text = subprocess.check_output([sys.executable, *COMMAND], cwd=copy, env=environment, text=True)
        (copy / "Lift.v").write_text(text, "utf-8")
        run = subprocess.run(["coqc", "Lift.v"], cwd=copy, capture_output=True, text=True, timeout=SECONDS)
    return text, run


def judged(fault: Fault | None) -> tuple[bool, str]:
    """Whether Coq did as it must, and what it did."""
    text, run = compiled(fault)
    if fault is None:
        theorems = re.findall(r"^Theorem (\w+)", text, re.M)
        asked = re.findall(r"^Print Assumptions (\w+)\.", text, re.M)
        closed = run.stdout.splitlines() == ["Closed under the global context"] * len(asked)
        if run.returncode == 0 and closed and theorems and sorted(theorems) == sorted(asked):
            return True, f"accepted with no axiom: {', '.join(theorems)}"
        return False, f"NOT ACCEPTED without axioms:\n{run.stdout}{run.stderr}"
    # Only an error inside a proof counts: a file that does not parse would be rejected whatever it said.
    place = re.search(r"line (\d+), characters [\d-]+:\nError:(?! Syntax)", run.stderr)
    before = "\n".join(text.splitlines()[: int(place[1])]) if place else ""
    *_, (name, rest) = [("", ""), *re.findall(r"^(?=(?:Lemma|Theorem) (\w+)(.*))", before, re.M | re.S)]
    if run.returncode and "Proof." in rest:
        return True, f"rejected at {name}: {fault.weakened!r}"
    return False, f"NOT REJECTED in a proof: {fault.sound!r} -> {fault.weakened!r}\n{run.stderr}"


def main() -> int:
    faults = [Fault(*row) for row in runpy.run_path(str(LISTS / "lift.py"))["FAULTS"]]
    passed = True
    with ThreadPoolExecutor(min(2, os.cpu_count() or 1)) as pool:
        for good, report in pool.map(judged, [None, *faults]):
            passed &= good
            print(report, flush=True)
    return int(not passed)


if __name__ == "__main__":
    sys.exit(main())
