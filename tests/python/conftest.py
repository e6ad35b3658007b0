"""Finds the package beside the program that JSRIN names, and lets Ctrl-C reach the tests."""

import os
import signal
import sys
from pathlib import Path

BUILD = Path(os.environ.get("JSRIN", "build/release/jsrin")).absolute().parent
sys.path.insert(0, str(BUILD / "python"))
os.environ["PYTHONPATH"] = str(BUILD / "python")

# A test run in the background starts with SIGINT ignored, and would wait for it for ever.
signal.signal(signal.SIGINT, signal.default_int_handler)
