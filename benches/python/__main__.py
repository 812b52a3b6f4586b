"""Prints the tables of docs/performance.md."""

import argparse
import importlib
from pathlib import Path

import numpy as np

PARTS = [
    "changes",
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

if __name__ == "__main__":
    parser = argparse.ArgumentParser(prog="benches/python", description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"any of {', '.join(PARTS)}; all by default")
    parser.add_argument("--data", type=Path, help="a folder of DIMACS and SNAP files to run as well")
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    if unknown := set(arguments.parts) - set(PARTS):
        parser.error(f"there is no part {unknown.pop()!r}")
    if arguments.data and not arguments.data.is_dir():
        parser.error(f"{arguments.data} is not a folder")
    for part in arguments.parts or PARTS:
        importlib.import_module(part).main(np.random.default_rng(arguments.seed), arguments.data)
