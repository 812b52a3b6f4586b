"""Values cross from other libraries unchanged. Warnings are errors here."""

import pickle
from datetime import date, datetime, time, timezone
from decimal import Decimal
from zoneinfo import ZoneInfo

import incgraph as ig
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from inputs import RING, ends, filled

# The clocks went back from two to one.
TWICE = [datetime(2024, 11, 3, 1, 15, tzinfo=ZoneInfo("America/New_York"), fold=fold) for fold in (0, 1)]
IN_UTC = [moment.astimezone(timezone.utc) for moment in TWICE]


@pytest.mark.parametrize("make", [list, pd.Series, pl.Series, pa.array, lambda times: pd.Series(times, dtype=object)])
def test_the_hour_that_comes_twice(make, tmp_path):
    graph = filled(make(TWICE), make(TWICE[::-1]))
    graph.save(tmp_path / "graph")
    for copy in (graph, pickle.loads(pickle.dumps(graph)), ig.IncrementalGraph.load(tmp_path / "graph")):
        assert copy.num_vertices == 2 and copy.edges_between(*TWICE) == copy.edges_between(*IN_UTC) == [0]
        assert sorted(copy.watch_distances(TWICE[:1]).changes().values()) == [0, 1]
    graph = filled(make(TWICE), ["a", "b"])
    graph.remove_vertex(IN_UTC[0])
    assert TWICE[0] not in graph and TWICE[1] in graph


def test_rows_in_that_hour_are_ordered_by_their_moments():
    frame = pd.DataFrame({"source": ["b", "a"], "target": ["a", "b"], "t": pd.Series(TWICE[::-1], dtype=object)})
    assert ends(ig.from_dataframe(frame, order_by="t")) == RING


TICKS = [pd.Timestamp(tick, tz="Asia/Tokyo") for tick in (1, 2)]


@pytest.mark.parametrize(
    ("column", "labels"),
    [
        (pl.Series([1, 2]).cast(pl.Datetime("ns", "Asia/Tokyo")), TICKS),
        (pa.array([1, 2], pa.timestamp("ns", "Asia/Tokyo")), TICKS),
        (pa.array([1], pa.timestamp("ns")), [pd.Timestamp(1)]),
        (pa.array([date(2024, 1, 2)], pa.date32()), [date(2024, 1, 2)]),
        (pa.array([date(2024, 1, 2)], pa.date64()), [date(2024, 1, 2)]),
        (pa.array([time(9, 5)], pa.time64("ns")), [time(9, 5)]),
        (pl.Series([time(9, 5)]), [time(9, 5)]),
        (pa.chunked_array([pa.array(["b"]).dictionary_encode(), pa.array(["a"]).dictionary_encode()]), ["b", "a"]),
        (pa.array([2**63 + 1], pa.uint64()).dictionary_encode(), [2**63 + 1]),
        (pa.RunEndEncodedArray.from_arrays([1, 2], [5, 7]), [5, 7]),
        (pa.array([[1, 2]]), [(1, 2)]),
        (pa.array([Decimal("1.5")]), [Decimal("1.5")]),
        (pl.Series([1, 2], dtype=pl.Int128), [1, 2]),
        (pl.Series([2**100, 2**100 + 1], dtype=pl.Int128), [2**100, 2**100 + 1]),
    ],
    ids=range(14),
)
def test_labels(column, labels):
    found = filled(column, column).vertices()
    assert found == labels and list(map(type, found)) == list(map(type, labels))


@pytest.mark.parametrize(
    "column",
    [
        pa.array([5, None]),
        pa.chunked_array([pa.array([5, None]).dictionary_encode()]),
        pa.array([5, None]).dictionary_encode(null_encoding="encode"),
        pl.Series([2**100, None], dtype=pl.Int128),
    ],
)
def test_a_null_is_refused(column):
    with pytest.raises(ValueError, match="row 1: sources is missing"):
        filled(column, ["a", "b"])


@pytest.mark.parametrize("column", [pa.array([1, 2], pa.time64("ns")), pl.Series([1, 2]).cast(pl.Time)])
def test_nanoseconds_are_never_cut(column):
    with pytest.raises(ValueError, match="has nanoseconds"):
        filled(column, column)


def test_a_frame_of_128_bits():
    frame = pl.DataFrame(
        {"from": [1, 2], "to": [2, 1], "cost": [3, 4], "t": [2**70 + 1, 2**70]}, schema_overrides={"t": pl.Int128}
    )
    assert list(ig.from_dataframe(frame.cast(pl.Int128), order_by="t")) == [(2, 1, 1, 4), (1, 2, 1, 3)]


def test_numbers_beside_text_with_decimal_commas():
    mixed = ["2,5", 1.125, Decimal("1.250"), 1000, "1.000"]
    frame = pd.DataFrame({"from": range(5), "to": 0, "cost": mixed, "t": mixed})
    assert list(ig.from_dataframe(frame, order_by="t").weight) == [1.125, 1.25, 2.5, 1000, 1000]
