"""Linear algebra over any finite field, and the rank of a code."""
