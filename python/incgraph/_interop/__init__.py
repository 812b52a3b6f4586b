"""To and from NetworkX, SciPy, pandas and Polars. None of them is imported before it is needed."""
