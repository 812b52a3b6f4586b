"""The Python side of a saved graph: its file, and the note that holds labels and thresholds.

The note is JSON. A string, a boolean and an integer of up to 64 bits stand for themselves, a tuple
is an array, and another number or a time is an object such as {"float": "0.5"}.
"""

import importlib
import json
import os
from collections.abc import Callable
from datetime import date, datetime, timedelta
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from typing import Any

import numpy as np

from .. import _native
from .._distances import watch_class
from .._errors import FormatError
from .._labels import from_numpy_time, is_missing
from .._text import shown
from .._watch import Watch

MAX_NESTING = 100

# For each kind of number: how to write it, and how to read it. Hexadecimal has no limit on length.
_NUMBERS: dict[type, tuple[Callable[[Any], str], Callable[[str], Any]]] = {
    int: (hex, lambda text: int(text, 16)),
    float: (repr, float),
    complex: (repr, complex),
    Decimal: (str, Decimal),
    Fraction: (
        lambda x: f"{x.numerator:x}/{x.denominator:x}",
        lambda text: Fraction(*(int(x, 16) for x in text.split("/"))),
    ),
}
_TIMES: dict[str, Callable[[Any], Any]] = {
    "date": date.fromisoformat,
    "datetime": datetime.fromisoformat,
    "timedelta": lambda parts: timedelta(*parts),
    "numpy_time": lambda parts: from_numpy_time(np.int64(parts[0]).view(_time_type(parts[1]))),
    "zoned_nanoseconds": lambda text: importlib.import_module("pandas").Timestamp(text),
}
_READERS = {kind.__name__: read for kind, (_, read) in _NUMBERS.items()} | _TIMES


def _time_type(name: str) -> np.dtype[Any]:
    if not name.startswith(("datetime64", "timedelta64")):
        raise ValueError(name)
    return np.dtype(name)


def _encoded_time(value: Any) -> Any:
    """A time comes back equal to what it was, as Python's own type where that can hold it."""
    if getattr(value, "nanosecond", 0) and value.tzinfo:
        return {"zoned_nanoseconds": value.isoformat()}
    if getattr(value, "nanosecond", 0) or getattr(value, "nanoseconds", 0):
        value = value.to_numpy()
    if isinstance(value, np.generic):
        return {"numpy_time": [int(value.view(np.int64)), value.dtype.name]}
    if isinstance(value, timedelta):
        return {"timedelta": [value.days, value.seconds, value.microseconds]}
    return {"datetime" if isinstance(value, datetime) else "date": value.isoformat()}


def _encoded(value: Any, label: Any, depth: int = 0) -> Any:
    if isinstance(value, date | timedelta | np.datetime64 | np.timedelta64) and not is_missing(value):
        return _encoded_time(value)
    value = value.item() if isinstance(value, np.number | np.bool_ | np.str_) else value
    kind = type(value)
    if kind in (str, bool) or (kind is int and value.bit_length() < 64):
        return value
    if kind in _NUMBERS:
        return {kind.__name__: _NUMBERS[kind][0](value)}
    if kind is tuple and depth < MAX_NESTING:
        return [_encoded(part, label, depth + 1) for part in value]
    fault = f"is nested more than {MAX_NESTING} deep" if kind is tuple else f"is or holds a {kind.__name__}"
    raise TypeError(f"the label {shown(label)} {fault}: save takes strings, numbers, times and tuples, and pickle any")


def _decoded(item: Any, depth: int = 0) -> Any:
    if isinstance(item, str | int):
        return item
    if isinstance(item, list) and depth < MAX_NESTING:
        return tuple(_decoded(part, depth + 1) for part in item)
    [(kind, text)] = item.items()
    return _READERS[kind](text)


def write_note(decimals: int, labels: list[Any], watches: list[Watch[Any] | None], marks: int) -> bytes:
    # A threshold of a type that cannot be saved is still in the graph itself, as a plain number.
    given = (watch and watch.threshold for watch in watches)
    thresholds = [value.item() if isinstance(value, np.number) else value for value in given]
    note = {
        "decimals": decimals,
        "marks": marks,
        "labels": [_encoded(label, label) for label in labels],
        "thresholds": [_encoded(value, value) if type(value) in _NUMBERS else None for value in thresholds],
    }
    return json.dumps({"python": note}, ensure_ascii=False, separators=(",", ":")).encode(errors="surrogatepass")


def restore(graph: _native.Graph, saved: bytes) -> None:
    def read_note(
        text: bytes, watches: list[tuple[str, str | None, float]]
    ) -> tuple[int, list[Any], list[Watch[Any]], int]:
        # A graph that was saved from Rust has integer vertices, and a note that is not ours.
        note: dict[str, Any] = {"decimals": 9, "labels": [], "thresholds": [None] * len(watches)}
        if text.startswith(b'{"python":'):
            note = json.loads(text.decode(errors="surrogatepass"))["python"]
        handles: list[Watch[Any]] = []
        for (problem, limit, epsilon), given in zip(watches, note["thresholds"], strict=True):
            threshold = _decoded(given) if given is not None else None if limit is None else Decimal(limit)
            handles.append(watch_class(problem)(graph, problem, threshold, epsilon))
            handles[-1]._index = len(handles) - 1
        return note["decimals"], [_decoded(label) for label in note["labels"]], handles, note.get("marks", 0)

    try:
        graph._restore(saved, read_note)
    except (ValueError, TypeError, LookupError, AttributeError, ArithmeticError, RecursionError) as error:
        raise FormatError("the saved graph is damaged: its labels cannot be read") from error


def read_file(path: str | os.PathLike[str]) -> bytes:
    """All of the file, unless its first byte shows that it is something else."""
    with Path(path).open("rb") as file:
        return file.read() if file.peek(1).startswith(b"\x89") else b""
