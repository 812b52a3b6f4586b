"""The command line."""

import argparse

from ._demo import demo


def main() -> int:
    parser = argparse.ArgumentParser(prog="incgraph")
    parser.add_argument("command", choices=["demo"])
    parser.add_argument("--engine", default="auto")
    demo(parser.parse_args().engine)
    return 0
