"""Prints the tables of docs/performance.md."""

import argparse
import importlib
import time
from pathlib import Path

import numpy as np
from measuring import LIMITS

PARTS = [
    "jobs",
    "changes",
    "what_changed",
    "cliffs",
    "assignment",
    "matchings",
    "cuts",
    "scenarios",
    "duels",
    "interior_point",
    "files",
    "streams",
    "scale",
    "growth",
]
# The part `scale` adds 20,000 edges to half of a large input.
SMALLEST_LARGE = 40_000

if __name__ == "__main__":
    parser = argparse.ArgumentParser(prog="benches/python", description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"any of {', '.join(PARTS)}; all by default")
    parser.add_argument("--data", type=Path, help="a folder of DIMACS and SNAP files to run as well")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--large", type=int, default=LIMITS.large, metavar="EDGES", help="the size of the large inputs")
    parser.add_argument(
        "--patience", type=float, default=LIMITS.patience, metavar="SECONDS", help="when to give a long measurement up"
    )
    arguments = parser.parse_args()
    if unknown := set(arguments.parts) - set(PARTS):
        parser.error(f"there is no part {unknown.pop()!r}")
    if arguments.data and not arguments.data.is_dir():
        parser.error(f"{arguments.data} is not a folder")
    if arguments.large < SMALLEST_LARGE or arguments.patience <= 0:
        parser.error(f"--large must be at least {SMALLEST_LARGE}, and --patience above 0")
    LIMITS.large, LIMITS.patience = arguments.large, arguments.patience
    for part in arguments.parts or PARTS:
        print(f"\n## {part}", flush=True)
        start = time.perf_counter()
        importlib.import_module(part).main(np.random.default_rng(arguments.seed), arguments.data)
        print(f"\nThe part took {time.perf_counter() - start:.0f} s.")
