"""One assignment for a matrix of costs."""

import math
from collections.abc import Hashable
from dataclasses import replace
from functools import partial
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._edge_list import EdgeList
from ._errors import InfeasibleError
from ._infeasibility import of_assignment
from ._labels import is_missing
from ._numbers import DECIMALS, Number, checked_decimals
from ._progress import Progress, ProgressOption
from ._solutions import Assignment
from ._text import shown

# The labels of a frame's rows and of its columns.
_Labels: TypeAlias = tuple[list[Hashable], list[Hashable]]


def assign(
    costs: Any, *, unassigned: Number = math.inf, decimals: int = DECIMALS, progress: ProgressOption = None
) -> Assignment:
    """The least total cost with which each row of a matrix or a data frame gets a column of its own.

    Zero is a cost, and `inf`, NaN and masked cells are forbidden pairs. A row may go without, at the cost `unassigned`.
    Rows and columns are labelled by position, or by the frame's labels. Raises `InfeasibleError`.

    With k the lesser side, it takes O(k) for each cell at worst, and on most tables a few passes.

    >>> ig.assign([[4, 1], [2, float("inf")], [3, 9]], unassigned=5)
    Assignment(value=8, edges=(1, 2), pairs=((0, 1), (1, 0)), unassigned=(2,))
    """
    matrix, labels = _matrix(costs), _labels(costs)
    try:
        with Progress(progress) as report:
            solved = _native.SolvedMatrix(matrix.shape, _cells(matrix), unassigned, checked_decimals(decimals), report)
    except InfeasibleError as error:
        rows: Any = error.cut
        raise of_assignment(rows if labels is None else tuple(labels[0][row] for row in rows)) from None
    return Assignment._found(
        _labelled(solved.fields(), labels),
        lambda: _labelled(solved.verified_fields(), labels),
        partial(_edges, solved, labels),
    )


def _matrix(costs: Any) -> NDArray[Any]:
    try:
        matrix = np.asarray(costs)
    except ValueError:
        raise ValueError("costs must be a matrix, but its rows differ in length") from None
    if matrix.shape == (0,):
        return matrix.reshape(0, 0)
    if matrix.ndim != 2:
        given = f"shape {matrix.shape}" if matrix.ndim else shown(costs)
        raise ValueError(f"costs must be a matrix with two dimensions, got {given}")
    if matrix.dtype.kind not in "biufO":
        raise TypeError(f"costs must be numbers, got {matrix.dtype}")
    if isinstance(costs, np.ma.MaskedArray) and np.ma.is_masked(costs):
        is_exact_as_float = matrix.dtype.kind in "bf" or (
            matrix.dtype.kind != "O" and -(2**53) < matrix.min() <= matrix.max() < 2**53
        )
        return np.where(costs.mask, math.inf, matrix if is_exact_as_float else matrix.astype(object))
    return matrix


def _cells(matrix: NDArray[Any]) -> Any:
    """Row by row, in one of the forms that the native module reads."""
    if matrix.dtype.kind == "f":
        return np.require(matrix, np.float64, ("C", "A")).ravel()
    if matrix.dtype.kind != "O" and (np.can_cast(matrix.dtype, np.int64) or matrix.max(initial=0) < 2**63):
        return np.require(matrix, np.int64, ("C", "A")).ravel()
    return [math.inf if is_missing(cost) else cost for cost in matrix.ravel().tolist()]


def _labels(costs: Any) -> _Labels | None:
    if not hasattr(costs, "columns"):
        return None
    labels = list(getattr(costs, "index", range(len(costs)))), list(costs.columns)
    for side, names in zip(("row", "column"), labels, strict=True):
        if len(set(names)) < len(names):
            last = {name: position for position, name in enumerate(names)}
            repeated = next(name for position, name in enumerate(names) if last[name] != position)
            raise ValueError(f"more than one {side} has the label {shown(repeated)}")
    return labels


def _labelled(fields: dict[str, Any], labels: _Labels | None) -> dict[str, Any]:
    if labels is not None:
        rows, columns = labels
        fields["pairs"] = tuple((rows[row], columns[column]) for row, column in fields["pairs"])
        fields["unassigned"] = tuple(rows[row] for row in fields["unassigned"])
    return fields


def _edges(solved: _native.SolvedMatrix, labels: _Labels | None) -> EdgeList:
    edges = EdgeList._from_native(solved.edges())
    if labels is None:
        return edges
    rows, columns = (np.fromiter(names, object) for names in labels)
    return replace(edges, sources=rows[edges.sources], targets=columns[edges.targets])
