"""Formats that hold a matrix. Each reader gives a `RawMatrix`, and knows nothing of edges."""
