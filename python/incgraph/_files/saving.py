"""The Python side of a saved graph: its file, and the note that holds labels and thresholds.

The note is JSON. A string, a boolean and an integer of up to 64 bits stand for themselves, a tuple
is an array, and another number is an object such as {"float": "0.5"}.
"""

import json
import os
import shutil
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from typing import Any

import numpy as np

from .. import _native
from .._errors import FormatError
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
_READERS = {kind.__name__: read for kind, (_, read) in _NUMBERS.items()}


def _encoded(value: Any, label: Any, depth: int = 0) -> Any:
    value = value.item() if isinstance(value, np.number | np.bool_ | np.str_) else value
    kind = type(value)
    if kind in (str, bool) or (kind is int and value.bit_length() < 64):
        return value
    if kind in _NUMBERS:
        return {kind.__name__: _NUMBERS[kind][0](value)}
    if kind is tuple and depth < MAX_NESTING:
        return [_encoded(part, label, depth + 1) for part in value]
    fault = f"is nested more than {MAX_NESTING} deep" if kind is tuple else f"is or holds a {kind.__name__}"
    raise TypeError(f"the label {shown(label)} {fault}: save takes strings, numbers and tuples of them, and pickle any")


def _decoded(item: Any, depth: int = 0) -> Any:
    if isinstance(item, str | int):
        return item
    if isinstance(item, list) and depth < MAX_NESTING:
        return tuple(_decoded(part, depth + 1) for part in item)
    [(kind, text)] = item.items()
    return _READERS[kind](text)


def write_note(decimals: int, labels: list[Any], watches: list[Watch[Any]]) -> bytes:
    # A threshold of a type that cannot be saved is still in the graph itself, as a plain number.
    thresholds = [
        watch.threshold.item() if isinstance(watch.threshold, np.number) else watch.threshold for watch in watches
    ]
    note = {
        "decimals": decimals,
        "labels": [_encoded(label, label) for label in labels],
        "thresholds": [_encoded(value, value) if type(value) in _NUMBERS else None for value in thresholds],
    }
    return json.dumps({"python": note}, ensure_ascii=False, separators=(",", ":")).encode(errors="surrogatepass")


def restore(graph: _native.Graph, saved: bytes) -> None:
    def read_note(text: bytes, watches: list[tuple[str, str | None, float]]) -> tuple[int, list[Any], list[Watch[Any]]]:
        # A graph that was saved from Rust has integer vertices, and a note that is not ours.
        note: dict[str, Any] = {"decimals": 9, "labels": [], "thresholds": [None] * len(watches)}
        if text.startswith(b'{"python":'):
            note = json.loads(text.decode(errors="surrogatepass"))["python"]
        handles: list[Watch[Any]] = []
        for (problem, limit, epsilon), given in zip(watches, note["thresholds"], strict=True):
            threshold = _decoded(given) if given is not None else None if limit is None else Decimal(limit)
            handles.append(Watch(graph, problem, threshold, epsilon))
            handles[-1]._index = len(handles) - 1
        return note["decimals"], [_decoded(label) for label in note["labels"]], handles

    try:
        graph._restore(saved, read_note)
    except (ValueError, TypeError, LookupError, AttributeError, ArithmeticError, RecursionError) as error:
        raise FormatError("the saved graph is damaged: its labels cannot be read") from error


def read_file(path: str | os.PathLike[str]) -> bytes:
    """All of the file, unless its first byte shows that it is something else."""
    with Path(path).open("rb") as file:
        return file.read() if file.peek(1).startswith(b"\x89") else b""


def replace_file(path: str | os.PathLike[str], content: bytes) -> None:
    """Whatever goes wrong, the path holds its old content or the new one."""
    target = Path(path).resolve()
    if target.exists() and not target.is_file():
        raise IsADirectoryError(f"{shown(os.fspath(path))} is not a regular file")
    draft = target.with_name(f".incgraph-{os.urandom(8).hex()}")
    try:
        with draft.open("xb") as file:
            if target.exists():
                shutil.copymode(target, draft)
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(target)
    except OSError as error:
        raise type(error)(error.errno, error.strerror or str(error), os.fspath(path)) from None
    finally:
        draft.unlink(missing_ok=True)
