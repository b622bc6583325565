"""The Python API: an Index, and the results that it returns."""
