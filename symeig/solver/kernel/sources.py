"""The kernel's C files. setup.py runs this file too, so it imports nothing of symeig."""

from __future__ import annotations

import zlib
from pathlib import Path


def files() -> list[Path]:
    """Those that are present: an installed wheel has none."""
    return sorted(Path(__file__).parents[1].glob("*/*.[ch]"))


def checksum() -> int:
    """A number that changes when they do."""
    return zlib.crc32(b"".join(path.read_bytes() for path in files()))
