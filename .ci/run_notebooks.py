"""Execute every notebook in a folder, and stop at the first cell that raises. No file is changed."""

import sys
import time
from pathlib import Path

import nbformat
from nbclient import NotebookClient

SECONDS_PER_CELL = 180


def main(folder: Path) -> None:
    paths = sorted(folder.glob("*.ipynb"))
    if not paths:
        sys.exit(f"there is no notebook in {folder}")
    for path in paths:
        started = time.perf_counter()
        notebook = nbformat.read(path, as_version=4)
        NotebookClient(notebook, timeout=SECONDS_PER_CELL, kernel_name="python3").execute(cwd=str(folder))
        print(f"{path.name}: {time.perf_counter() - started:.0f} s", flush=True)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
