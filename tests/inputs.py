"""The ways in, for the tests of each."""

import io

import incgraph as ig
import pandas as pd
import polars as pl

RING = [("a", "b"), ("b", "a")]


def read(content, **options):
    return ig.read(io.BytesIO(content if isinstance(content, bytes) else content.encode()), **options)


def through_pandas(text, **options):
    return ig.from_dataframe(pd.read_csv(io.StringIO(text)), **options)


def through_polars_as_text(text, **options):
    return ig.from_dataframe(pl.read_csv(text.encode(), infer_schema=False), **options)


def ends(edges):
    return [edge[:2] for edge in edges]


def pairs(content, **options):
    return ends(read(content, **options))


def filled(*arguments, **options):
    graph = ig.IncrementalGraph(**options)
    graph.insert_edges(*arguments)
    return graph
