"""What only the labels and numbers of all a data frame's rows show. Each function yields the warnings that are due."""

from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import numpy as np

from .. import _native
from .._text import shown
from .cells import FIRST, cell_text

# No label that is a list lacks all of these.
_SIGNS_OF_LISTS = ",;|\n+&/ [{"


def of_integers_in_text(sources: Any, targets: Any) -> Iterator[str]:
    """Each column gets its type on its own, so one stray word turns only half of the ids into text."""
    for integers, texts in [(sources, targets), (targets, sources)]:
        if isinstance(integers, np.ndarray) and isinstance(texts, list):
            spelled = {label for label in texts if isinstance(label, str) and label.lstrip("-").isdecimal()}
            if spelled and (twins := spelled.intersection(map(str, np.unique(integers).tolist()))):
                twin = min(twins)
                yield f"{twin} in one column and {twin!r} in the other are two vertices; give both columns one type"


def of_padding(sources: Any, targets: Any) -> Iterator[str]:
    """The blank of `a, b` is trimmed in a file, but pandas and Polars keep it."""
    labels = {label for label in (*sources[:FIRST], *targets[:FIRST]) if isinstance(label, str)}
    if padded := [label for label in labels if label != label.strip() and label.strip() in labels]:
        label = min(padded)
        yield f"{shown(label)} and {shown(label.strip())} are two vertices; strip the blanks if they are one"


def of_lists(sources: Any, targets: Any) -> Iterator[str]:
    if any(_could_hold_lists(labels) for labels in (sources, targets) if isinstance(labels, list)):
        try:
            warning = _native.warning_of_lists(sources, targets)
        except (TypeError, UnicodeError):  # Not all labels are text, so they take the slow way.
            warning = _native.warning_of_lists(*([*map(cell_text, _distinct(labels))] for labels in (sources, targets)))
        yield from filter(None, [warning])
    for lists, others in [(sources, targets), (targets, sources)]:
        if len(lists) and isinstance(lists[0], tuple) and not isinstance(others[0], tuple):
            vertices = set(_distinct(others))
            if found := next((label for label in _distinct(lists) if type(label) is tuple and vertices & {*label}), ()):
                yield (
                    f"{shown(found)} looks like a list of vertices, but is read as one; "
                    "explode its column for an edge with each, or pass split='' to keep it"
                )


def _could_hold_lists(labels: list[Any]) -> bool:
    try:
        text = "".join(labels)
    except TypeError:
        text = "".join(label for label in labels if isinstance(label, str))
    return any(sign in text for sign in _SIGNS_OF_LISTS)


def _distinct(labels: Any) -> list[Any]:
    with suppress(TypeError):  # A graph will refuse such labels, and name the row.
        return list(dict.fromkeys(labels) if isinstance(labels, list) else np.unique(labels).tolist())
    return []


def of_totals(sources: Any, targets: Any, numbers: list[Any]) -> Iterator[str]:
    if len(sources) < 2 or not all(isinstance(labels[-1], str | int | np.integer) for labels in (sources, targets)):
        return
    ends = [sources[-1], targets[-1]]
    are_new = [not _is_above(end, sources) and not _is_above(end, targets) for end in ends]
    sums = []
    for column in numbers if any(are_new) else ():
        with suppress(TypeError, ValueError, OverflowError):  # Likewise.
            floats = np.asarray(column, float)
            sums.append([float(floats[-1]), float(floats[:-1].sum())])
    yield from filter(None, [_native.warning_of_totals(list(map(cell_text, ends)), are_new, len(sources) - 1, sums)])


def _is_above(label: Any, labels: Any) -> bool:
    if not isinstance(labels, list):
        return not isinstance(label, str) and bool((labels[:-1] == label).any())
    with suppress(ValueError):
        return labels.index(label) < len(labels) - 1
    return False
