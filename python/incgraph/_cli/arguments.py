"""The commands and their options."""

import argparse
import re
from collections.abc import Sequence
from decimal import Decimal, InvalidOperation
from typing import NoReturn

from .._files.reading import Column
from .._native import VERSION
from .._numbers import DECIMALS

# The keywords of `read`, each with its flag.
FLAGS = {
    "source": "--source-column",
    "target": "--target-column",
    "capacity": "--capacity",
    "weight": "--weight",
    "lower": "--lower",
    "order_by": "--order-by",
    "format": "--format",
    "header": "--header",
    "footer": "--footer",
    "directed": "--directed",
    "split": "--split",
    "delimiter": "--delimiter",
    "decimal": "--decimal-mark",
    "comment": "--comment",
    "encoding": "--encoding",
}

_COMMANDS = {
    "cycles": "report the first cycle and each merge of components",
    "flow": "the cheapest flow that meets the demands",
    "maxflow": "the greatest flow from a source to a target",
    "path": "the shortest path from a source to a target",
    "distances": "the distance of each vertex from the nearest source",
    "matching": "the heaviest matching between sources and targets",
    "assign": "the cheapest way to give each source a target of its own",
}


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"incgraph: error: {message} (see {self.prog} --help)\n")


def vertex(text: str) -> str | int:
    """As a file's cell is read: a plain integer, or else text."""
    return int(text) if re.fullmatch(r"0|-?[1-9][0-9]{0,18}", text) and -(2**62) <= int(text) < 2**63 else text


def number(text: str) -> Decimal:
    try:
        return Decimal(text)
    except InvalidOperation:
        raise ValueError(text) from None


def demand(text: str) -> tuple[str | int, Decimal]:
    label, separator, amount = text.rpartition("=")
    if not (label and separator):
        raise argparse.ArgumentTypeError(f"expected VERTEX=AMOUNT, got {text!r}")
    return vertex(label), number(amount)


def cost(text: str) -> tuple[str | int | None, Decimal]:
    """For one vertex, or for all others."""
    return demand(text) if "=" in text else (None, number(text))


def character(text: str) -> str:
    return {r"\t": "\t", r"\n": "\n"}.get(text, text)


def column(text: str) -> Column:
    return int(text) if text.isdecimal() else text


def optional_column(text: str) -> Column:
    return False if text == "none" else column(text)


def _add_file_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", help="in any of the formats under --format, gzipped or not; - for a pipe")
    group = parser.add_argument_group("reading the file", "A column is a name or a position from 0, or none.")
    for keyword, meaning in [
        ("source", "where edges start"),
        ("target", "where edges end"),
        ("capacity", "what they can carry"),
        ("weight", "their cost, length or value"),
        ("lower", "what they must carry"),
        ("order_by", "numbers or ISO times by which to sort the rows"),
    ]:
        is_end = keyword in ("source", "target")
        group.add_argument(
            FLAGS[keyword],
            dest=f"read_{keyword}",
            metavar="COLUMN",
            type=column if is_end else optional_column,
            help=meaning,
        )
    group.add_argument(
        "--header", dest="read_header", action=argparse.BooleanOptionalAction, help="whether row 1 has names"
    )
    group.add_argument(
        "--footer", dest="read_footer", action=argparse.BooleanOptionalAction, help="whether the last row has totals"
    )
    way = group.add_mutually_exclusive_group()
    for flag, is_directed, meaning in [
        ("--undirected", False, "each row is an edge both ways"),
        ("--directed", True, "each row is one edge, whatever the file says"),
    ]:
        way.add_argument(flag, dest="read_directed", action="store_const", const=is_directed, help=meaning)
    group.add_argument(
        "--split", dest="read_split", metavar="CHARACTERS", type=character, help="what parts the vertices in one cell"
    )
    group.add_argument("--quiet", action="store_true", help="do not name the columns that are not read")
    group.add_argument(
        "--delimiter",
        dest="read_delimiter",
        metavar="CHARACTER",
        type=character,
        help="what stands between cells; \\t for a tab",
    )
    for keyword, metavar, meaning in [
        ("format", "NAME", "csv, tsv, edgelist, networkx, arrows, make, dot, dimacs, mtx or tntp"),
        ("decimal", "CHARACTER", ". or ,"),
        ("comment", "CHARACTERS", "what starts a comment (default: #%%)"),
        ("encoding", "NAME", "for a file without a byte-order mark"),
    ]:
        group.add_argument(FLAGS[keyword], dest=f"read_{keyword}", metavar=metavar, help=meaning)


def _add_problem_options(parser: argparse.ArgumentParser, command: str) -> None:
    if command == "flow":
        parser.add_argument(
            "--demand",
            metavar="VERTEX=AMOUNT",
            type=demand,
            action="append",
            default=[],
            help="negative at a source; repeat for each vertex",
        )
        parser.add_argument("--demands", metavar="FILE", help="a table of vertices with their demand or supply")
        for flag, meaning in [("--shortage", "of demand that is not met"), ("--surplus", "that a source keeps")]:
            parser.add_argument(
                flag,
                metavar="[VERTEX=]COST",
                type=cost,
                action="append",
                help=f"of each unit {meaning} (default: inf); repeat for vertices with a cost of their own",
            )
    if command in ("maxflow", "path"):
        parser.add_argument(
            "--source", metavar="VERTEX", type=vertex, help="where to start; a DIMACS file may have its own"
        )
        parser.add_argument("--target", metavar="VERTEX", type=vertex, help="where to end")
    if command == "assign":
        parser.add_argument(
            "--unassigned", metavar="COST", type=number, default="inf", help="of leaving a source out (default: inf)"
        )
    goal = parser.add_mutually_exclusive_group()
    goal.add_argument("--threshold", type=number, help="report the first edge with which the optimum is this good")
    goal.add_argument("--epsilon", type=number, help="follow the optimum within this relative error; 0 is exact")
    parser.add_argument("--witness", action="store_true", help="list the edges of the final optimum")


def _add_distance_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--source",
        metavar="VERTEX",
        type=vertex,
        action="append",
        default=[],
        help="where paths start; may be repeated",
    )
    parser.add_argument("--reverse", action="store_true", help="the paths lead to the sources")
    parser.add_argument("--longest", action="store_true", help="the longest paths, as for a schedule's earliest starts")


def parse(argv: Sequence[str] | None) -> argparse.Namespace:
    about = "Insert a file's edges into a directed graph, and report the moment that something becomes true."
    parser = _Parser(prog="incgraph", description=about, allow_abbrev=False)
    parser.add_argument("--version", action="version", version=f"incgraph {VERSION}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for name, meaning in {"demo": "a short story, told by real events", **_COMMANDS}.items():
        command = commands.add_parser(name, help=meaning, description=f"{meaning.capitalize()}.", allow_abbrev=False)
        engines = ["auto", "ipm", "ipm-tree", "ipm-hierarchy"]
        command.add_argument("--engine", default="auto", choices=engines, help="default: auto")
        if name == "cycles":
            command.add_argument("--check", action="store_true", help="stop at the first cycle, with exit status 1")
            command.add_argument(
                "--break", dest="break_cycles", action="store_true", help="list a few edges whose loss ends all cycles"
            )
        elif name == "distances":
            _add_distance_options(command)
        elif name != "demo":
            _add_problem_options(command, name)
        if name not in ("demo", "cycles"):
            command.add_argument(
                "--decimals", type=int, default=DECIMALS, help="the places to which fractions are read (default: 9)"
            )
        if name != "demo":
            command.add_argument("--json", action="store_true", help='one object a line, with its class under "event"')
            _add_file_options(command)
    return parser.parse_args(argv)
