"""Prints events and results, as sentences or as JSON."""

import json
import math
import sys
from argparse import Namespace
from contextlib import suppress
from typing import Any
from warnings import WarningMessage

import numpy as np

from .._errors import InfeasibleError, UnboundedError
from .._events import CycleDetected, Event, Improved, SccMerged, ThresholdLost, ThresholdReached, Unbounded, Worsened
from .._solutions import Assignment, Distances, MinCostFlow, Path, Solution
from .._text import Note, counted, shown
from .wording import with_flags

_VALUE_NAMES = {
    "flow": "least cost",
    "maxflow": "greatest flow",
    "path": "shortest length",
    "distances": "sum of the distances",
    "matching": "greatest weight",
    "assign": "least cost",
}


def _plain(value: Any) -> Any:
    """JSON has no infinity, and only strings as keys."""
    if isinstance(value, np.ndarray):
        return value.tolist()
    if isinstance(value, dict):
        return list(value.items())
    return str(value) if isinstance(value, float) and math.isinf(value) else value


def _walk(vertices: tuple[Any, ...]) -> str:
    return " -> ".join(map(repr, vertices))


def complain(kind: str, message: object) -> None:
    """One line on standard error."""
    with suppress(OSError):
        print(f"incgraph: {kind}: {' '.join(str(message).splitlines())}", file=sys.stderr)


def paths_in(arguments: Namespace) -> list[str]:
    """The paths with which a message may start."""
    return [path for name in ("file", "demands") if (path := getattr(arguments, name, None))]


class Report:
    """Warnings wait for the results that they concern, so that an error stands alone."""

    def __init__(self, arguments: Namespace, warnings: list[WarningMessage]) -> None:
        self._command, self._as_json = arguments.command, getattr(arguments, "json", False)
        self._warnings, self._paths = warnings, paths_in(arguments)

    def flush(self) -> None:
        sys.stdout.flush()
        while self._warnings:
            warning = self._warnings.pop(0)
            complain("note" if warning.category is Note else "warning", with_flags(str(warning.message), self._paths))

    def say(self, sentence: str, kind: str | None = None, **fields: Any) -> None:
        """A sentence without a kind is left out of JSON."""
        if not self._as_json:
            print(sentence)
        elif kind:
            print(json.dumps({"event": kind} | {name: _plain(value) for name, value in fields.items()}))

    def events(self, events: list[Event]) -> None:
        for event in events:
            kind, fields = type(event).__name__, event._fields()
            fields.pop("watch", None)
            self.say(f"edge {event.edge}: {kind}: {self._describe(event)}", kind, **fields)
        self.flush()

    def _describe(self, event: Event) -> str:
        match event:
            case CycleDetected(cycle=cycle):
                return _walk((*cycle, cycle[0]))
            case SccMerged(component=component, absorbed=absorbed, size=size):
                return (
                    f"{shown(component)} absorbs {shown(list(absorbed))} and has {counted(size, 'vertex', 'vertices')}"
                )
            case Worsened(value=None):
                return "no solution"
            case ThresholdLost():
                return "no longer met"
            case ThresholdReached(value=value) | Improved(value=value) | Worsened(value=value):
                return f"value {value}"
            case Unbounded(edges=edges):
                return f"along the edges {shown(list(edges))}"
        return repr(event)

    def solution(self, solution: Solution, with_edges: bool) -> None:
        self.say(
            f"{_VALUE_NAMES[self._command]}: {solution.value}", type(solution).__name__, **solution._public_fields()
        )
        if isinstance(solution, Path):
            self.say(_walk(solution.vertices))
        if isinstance(solution, Distances):
            for vertex, distance in solution.distances.items():
                self.say(f"{vertex!r}: {distance}")
        if isinstance(solution, Assignment) and solution.unassigned:
            self.say(f"unassigned: {', '.join(map(repr, solution.unassigned))}")
        if isinstance(solution, MinCostFlow):
            for name, amounts in {"shortage": solution.shortage, "surplus": solution.surplus}.items():
                for vertex, unmet in amounts.items():
                    self.say(f"{name} at {vertex!r}: {unmet}")
        if with_edges:
            table = solution._table()
            amount = "flow" if "flow" in table else "weight"
            for edge, u, v, number in zip(
                *(table[name].tolist() for name in ("edge", "source", "target", amount)), strict=True
            ):
                if number or amount == "weight":
                    self.say(f"edge {edge}: {_walk((u, v))}: {amount} {number}")

    def failure(self, error: InfeasibleError | UnboundedError) -> None:
        witness = {"cut": error.cut} if isinstance(error, InfeasibleError) else {"edges": error.edges}
        is_short = isinstance(error, InfeasibleError) and self._command == "assign"
        sentence = f"no solution: {shown(error.args[0])} have too few targets among them" if is_short else str(error)
        self.say(with_flags(sentence), type(error).__name__, **witness)
