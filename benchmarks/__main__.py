"""Each module here with a `run` is a benchmark, called by its name."""

import os
import platform
import sys
from importlib import import_module
from pathlib import Path

MODULES = Path(__file__).parent.glob("[a-z]*.py")
NAMES = sorted(path.stem for path in MODULES if "\ndef run(" in path.read_text(encoding="utf-8"))

unknown = set(sys.argv[1:]) - set(NAMES)
if unknown:
    sys.exit(f"There is no benchmark {', '.join(unknown)}. Choose from {', '.join(NAMES)}.")
print(f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}\n")
print("| Work | Measured | Against | Target |\n| --- | --- | --- | --- |")
for name in sys.argv[1:] or NAMES:
    for row in import_module(f"benchmarks.{name}").run():
        print(f"| {' | '.join(row)} |", flush=True)
