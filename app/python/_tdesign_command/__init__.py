"""The `tdesign` command. It stands beside the package, so that NumPy need not be imported."""

import os
import signal
import sys
from pathlib import Path


def main() -> None:
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)  # The program would inherit Python's choice.
    os.execv(Path(__file__).parents[1] / "tdesign" / "_program", ["tdesign", *sys.argv[1:]])
