"""Execute the notebooks. Fail if a cell raises, a notebook is slow, or its stored text output is stale."""

from __future__ import annotations

import argparse
import difflib
import sys
import time
from pathlib import Path

import nbformat
from nbclient import NotebookClient

SECONDS_PER_NOTEBOOK = 60


def texts(notebook: nbformat.NotebookNode) -> list[str]:
    """The lines that the cells print or show. A picture counts as one line, whatever its pixels."""
    lines = []
    for number, cell in enumerate(notebook.cells, 1):
        for output in cell.get("outputs", ()):
            data = output.get("data", {})
            text = "a picture" if "image/png" in data else output.get("text", data.get("text/plain", ""))
            lines += [f"cell {number}: {line}" for line in text.splitlines()]
    return lines


def drop_sliders(notebook: nbformat.NotebookNode) -> list[str]:
    """Sliders work only while a notebook runs, so their output is not stored. Gives the errors in it."""
    errors = []
    for cell in notebook.cells:
        if cell.cell_type == "code" and "interact(" in cell.source:
            errors += [output.evalue for output in cell.outputs if output.output_type == "error"]
            cell.outputs = []
    return errors


def faults(path: Path, update: bool) -> list[str]:
    notebook = nbformat.read(path, as_version=4)
    stored, started = texts(notebook), time.perf_counter()
    settings = {"record_timing": False, "store_widget_state": False, "coalesce_streams": True}
    client = NotebookClient(notebook, timeout=3 * SECONDS_PER_NOTEBOOK, kernel_name="python3", **settings)
    client.comm_open_handlers.clear()  # its stand-in for a browser can stall the kernel
    client.execute(cwd=str(path.parent))
    seconds = time.perf_counter() - started
    print(f"{path.name}: {seconds:.0f} s", flush=True)
    if errors := drop_sliders(notebook):
        return [f"{path}: a slider fails: {error}" for error in errors]
    if update:
        notebook.metadata.language_info = {"name": "python", "pygments_lexer": "ipython3"}
        nbformat.write(notebook, path)
        return []
    stale = difflib.unified_diff(stored, texts(notebook), f"{path}, stored", "now", lineterm="", n=0)
    return [*stale, *[f"{path} takes over {SECONDS_PER_NOTEBOOK} s"] * (seconds > SECONDS_PER_NOTEBOOK)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("place", type=Path, help="a notebook, or a folder of them")
    parser.add_argument("--update", action="store_true", help="store the new output")
    options = parser.parse_args()
    paths = sorted(options.place.glob("*.ipynb")) if options.place.is_dir() else [options.place]
    if not paths:
        sys.exit(f"there is no notebook in {options.place}")
    if found := [line for path in paths for line in faults(path, options.update)]:
        sys.exit("\n".join([*found, "If the new output is right, store it with --update."]))


if __name__ == "__main__":
    main()
