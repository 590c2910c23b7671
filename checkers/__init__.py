"""Deciding: the engines, symmetry, cross-checks and searches."""
