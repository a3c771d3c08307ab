"""``python -m symeig``."""

import sys

from symeig.cli import main

if __name__ == "__main__":
    sys.exit(main())
