"""The `jsrin` command, which becomes the C++ program that the package carries."""

import os
import signal
import sys
from pathlib import Path


def main() -> None:
    # Python ignores it, and the program would inherit that.
    signal.signal(signal.SIGXFSZ, signal.SIG_DFL)
    os.execv(Path(__file__).parent / "bin" / "jsrin", ["jsrin", *sys.argv[1:]])


if __name__ == "__main__":
    main()
