"""Run it on an idle machine: `python -m benchmarks.search [PART…] [--public DIR] [--all]`."""

import argparse
from pathlib import Path

from benchmarks.search.against_known import flow_time, optima, public
from benchmarks.search.against_peer import plants, shops
from benchmarks.search.at_scale import large, punctuality
from benchmarks.search.curve import curve
from benchmarks.search.trial import Scope
from dueshop.methods import warm_up

PARTS = {
    part.__name__: part for part in (shops, plants, public, optima, flow_time, large, punctuality, curve)
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"any of {', '.join(PARTS)}")
    parser.add_argument("--public", type=Path, help="the folder of the public sets, or of one of them")
    parser.add_argument("--all", action="store_true", help="three seeds, and every public instance")
    parser.add_argument("--seed", type=int, default=101, help="the first seed")
    given = parser.parse_args()
    if unknown := set(given.parts) - set(PARTS):
        parser.error(f"no such part: {', '.join(sorted(unknown))}")
    seeds = range(given.seed, given.seed + (3 if given.all else 1))
    scope = Scope(seeds, given.all, given.public, Path(__file__).parents[1] / "results")
    warm_up()
    for name in given.parts or PARTS:
        print(f"\n## {name}", flush=True)
        PARTS[name](scope)


if __name__ == "__main__":
    main()
