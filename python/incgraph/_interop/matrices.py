"""Sparse, dense and masked matrices, as `scipy.sparse.csgraph` reads them."""

from typing import Any

import numpy as np

from .._edge_list import EdgeList
from .._text import shown, warn


def _has_two_kinds_of_gap(dense: Any) -> bool:
    """A matrix of distances has zeros on its diagonal in any case."""
    if dense.dtype.kind not in "fO" or not (abs(dense) == np.inf).any() | (dense != dense).any():
        return False
    return bool(np.count_nonzero(dense == 0) > np.count_nonzero(dense.diagonal() == 0))


def from_scipy(matrix: Any, *, values: str = "weight") -> EdgeList:
    """An edge from i to j for each entry of a matrix, in linear time.

    `values` says whether the entries are "weight" or "capacity". As in `scipy.sparse.csgraph`, a
    sparse matrix has an edge for each stored entry, zeros included, and repeated entries add up. A masked
    array has one for each entry that is not masked. In any other array, zero and NaN mean that there is no
    edge. So does an infinite weight, while an infinite capacity is one without limit.
    """
    if values not in ("weight", "capacity"):
        raise ValueError(f"values must be 'weight' or 'capacity', got {shown(values)}")
    if not (hasattr(matrix, "tocoo") or isinstance(matrix, np.ndarray)):
        raise TypeError(f"matrix must be a SciPy sparse matrix or a NumPy array, got {shown(matrix)}")
    if matrix.ndim != 2:
        raise ValueError(f"matrix must have two dimensions, got shape {matrix.shape}")
    if isinstance(matrix, np.ndarray):
        dense = np.asarray(matrix)
        is_masked = isinstance(matrix, np.ma.MaskedArray)
        rows, columns = np.nonzero(~np.ma.getmaskarray(matrix) if is_masked else (dense != 0) & (dense == dense))
        data = dense[rows, columns]
        if values == "weight" and not is_masked and _has_two_kinds_of_gap(dense):
            warn(
                "zeros are read as no edge, as SciPy does, though infinity or NaN marks the gaps too; "
                "pass numpy.ma.masked_invalid(matrix) to keep them, or a matrix without them"
            )
    else:
        entries = matrix.tocoo(copy=True)
        entries.sum_duplicates()
        rows, columns, data = entries.row, entries.col, entries.data
    data = data.astype(np.int64) if data.dtype == bool else data
    if values == "capacity":
        return EdgeList(rows, columns, data)
    if data.dtype.kind in "fO" and not (is_edge := abs(data) != np.inf).all():
        rows, columns, data = rows[is_edge], columns[is_edge], data[is_edge]
    return EdgeList(rows, columns, weight=data)
