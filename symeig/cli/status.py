"""Exit codes, and messages on standard error."""

import sys
from contextlib import suppress

from symeig.table import printable

ANSWERED = 0
REFUTED = 1
BAD_INPUT = 2
INCOMPLETE = 3
FAULT = 70  # a bug in symeig; Python's own 1 would read as "refuted"
INTERRUPTED = 130
CLOSED_PIPE = 141


def tell(message: str) -> None:
    """Write to standard error. A message that cannot be shown must not cost the result."""
    with suppress(OSError):
        print("symeig:", "\n".join(map(printable, message.split("\n"))), file=sys.stderr, flush=True)
