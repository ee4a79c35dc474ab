"""python -m benchmarks.load [PART ...] [--scale 0.1]: each part prints ratios from one run of its own."""

import argparse
import sys
import tempfile
from pathlib import Path

from benchmarks.load import backlog, chords, footprint, stored
from dueshop_store import Settings, configure_logging
from tests.service import Lab

PARTS = {
    "chords": chords.measure,
    "backlog": backlog.measure,
    "stored": stored.measure,
    "footprint": footprint.measure,
}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"any of {', '.join(PARTS)}; by default all")
    parser.add_argument("--scale", type=float, default=1, help="multiplies every count of runs")
    arguments = parser.parse_args()
    if unknown := set(arguments.parts) - set(PARTS):
        parser.error(f"there is no part {unknown.pop()}")
    configure_logging(Settings(log_level="error"), part="benchmark")
    missed = []
    for name in arguments.parts or PARTS:
        print(f"\n{name}", flush=True)
        with tempfile.TemporaryDirectory() as folder, Lab(Path(folder), gateway_processes=2) as lab:
            if not PARTS[name](lab, arguments.scale):
                missed.append(name)
    print(f"\nMissed: {', '.join(missed)}" if missed else "\nEvery target is met.")
    return bool(missed)


if __name__ == "__main__":
    sys.exit(main())
