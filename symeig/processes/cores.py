"""How many processor cores this process may use, and how processes are started on them."""

import os
import sys

_MOST_ON_WINDOWS = 61  # it can wait for no more workers than this


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def pool_size(wanted: int) -> int:
    return min(wanted, _MOST_ON_WINDOWS) if sys.platform == "win32" else wanted


def start_method() -> str:
    """Only Linux can fork safely, and there ``SYMEIG_START_METHOD=spawn`` asks not to."""
    return "fork" if sys.platform == "linux" and os.environ.get("SYMEIG_START_METHOD") != "spawn" else "spawn"
