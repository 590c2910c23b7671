"""Number theory, linear algebra over GF(2), and the rank of a code."""
