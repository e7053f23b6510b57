"""Runs the `onus` program that the package carries."""

import os
import signal
import sys

from ._native import PACKAGE


def main() -> None:
    """Replaces this process by the program."""
    # Python ignores these, and the program would inherit that.
    for number in (signal.SIGPIPE, signal.SIGXFSZ):
        signal.signal(number, signal.SIG_DFL)
    os.execv(PACKAGE / "bin" / "onus", ["onus", *sys.argv[1:]])


if __name__ == "__main__":
    main()
