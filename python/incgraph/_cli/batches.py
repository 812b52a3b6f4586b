"""The edges that a command works on: a file as one batch, and a pipe as it comes."""

import select
import sys
import time
from argparse import Namespace
from collections.abc import Iterator
from typing import Any

from .._edge_list import EdgeList
from .._errors import FormatError
from .._files.reading import Reading, describe_unread
from .._text import Note, listed, warn
from .arguments import FLAGS

# The numbers that each command needs. It reads no others, unless an option names their column.
_NUMBERS_USED = {
    "cycles": (),
    "flow": ("weight", "capacity", "lower"),
    "maxflow": ("capacity", "lower"),
    "path": ("weight",),
    "distances": ("weight",),
    "matching": ("weight",),
    "assign": ("weight",),
}

# How long a pipe's first lines wait for more, which make the format surer.
_PATIENCE = 0.1


def _falls_silent(deadline: float) -> bool:
    try:
        return not select.select([sys.stdin], [], [], max(0, deadline - time.monotonic()))[0]
    except (OSError, ValueError):  # Windows cannot wait on a pipe.
        return True


def _reading_options(arguments: Namespace) -> dict[str, Any]:
    options = {keyword: getattr(arguments, f"read_{keyword}") for keyword in FLAGS}
    unused = {"capacity", "weight", "lower"}.difference(_NUMBERS_USED[arguments.command])
    return options | {role: False for role in unused if options[role] is None}


def _defaults_in_use(arguments: Namespace, fields: dict[str, Any]) -> list[str]:
    used = [role for role in _NUMBERS_USED[arguments.command] if role != "lower"]
    return [role for role in used if role not in fields and getattr(arguments, f"read_{role}") is None]


def _refuse_unread(arguments: Namespace, reading: Reading, fields: dict[str, Any]) -> None:
    """No answer may rest on a default while the file holds numbers that could be meant."""
    roles, unread = _defaults_in_use(arguments, fields), reading.parser.unread_columns
    if roles and unread:
        role, (column, choice) = roles[0], describe_unread(unread)
        raise ValueError(f"{column} could be the {role}; pass {FLAGS[role]} {choice}, or {FLAGS[role]} none")


def _warn_of_defaults(arguments: Namespace, reading: Reading, fields: dict[str, Any]) -> None:
    has_numbers = reading.parser.has_skipped_numbers or fields.keys() & {"capacity", "weight"}
    if has_numbers and reading.parser.problem != "asn":
        for role in _defaults_in_use(arguments, fields):
            warn(f"the file gives no {role}, so each edge has {role} 1")


def _fields(arguments: Namespace, reading: Reading, as_they_come: bool) -> Iterator[dict[str, Any]]:
    is_pipe = arguments.file == "-"
    if is_pipe and sys.stdin is None:
        raise ValueError("there is no standard input")
    is_sorted = arguments.read_order_by is not None and arguments.read_order_by is not False
    is_live, deadline = is_pipe and as_they_come and not is_sorted, 0.0
    try:
        for _ in reading.feed(sys.stdin.buffer if is_pipe else arguments.file):
            deadline = deadline or time.monotonic() + _PATIENCE
            if is_live and _falls_silent(deadline):
                reading.parser.settle()
            # An assignment's demands are known only at its end.
            is_live = is_live and (reading.parser.problem, arguments.command) != ("asn", "flow")
            if is_live:
                yield reading.take(all_text=False)
    except FormatError:
        if is_live:
            yield reading.take(all_text=False)
        raise
    yield reading.take(all_text=False)


def note_unread(arguments: Namespace, unread: list[str | int], prefix: str = "") -> None:
    if unread and not arguments.quiet:
        warn(f"{prefix}not read: {listed(unread, most=100)}", Note)


def batches(arguments: Namespace, *, as_they_come: bool) -> Iterator[EdgeList]:
    """At least one batch. Only the last may be empty."""
    reading = Reading(**_reading_options(arguments))
    has_edges, fields, isolated, named = False, {}, [], 0
    for fields in _fields(arguments, reading, as_they_come):
        unread = reading.parser.unread
        note_unread(arguments, unread[named:])
        named = len(unread)
        isolated += fields.pop("isolated", [])
        if len(fields["sources"]):
            _refuse_unread(arguments, reading, fields)
            if not has_edges:
                _warn_of_defaults(arguments, reading, fields)
                _check_assignment(arguments, reading, fields)
            has_edges = True
            yield EdgeList(**fields, isolated=isolated)
            isolated = []
    if not has_edges:
        warn("there are no edges in the input")
    if not len(fields["sources"]):
        yield EdgeList(**fields, isolated=isolated)


def _check_assignment(arguments: Namespace, reading: Reading, fields: dict[str, Any]) -> None:
    if reading.parser.problem == "asn" and arguments.command == "matching":
        warn("this finds the heaviest matching; the command assign finds the cheapest assignment")
    if reading.parser.problem == "asn" and arguments.command == "flow" and "demands" not in fields:
        raise ValueError("the two sides differ in size, so there is no perfect assignment; try the command assign")
