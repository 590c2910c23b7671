"""Elimination, and all failure sets along a tree, over GF(q) for q > 2."""
