"""Decoders set against solvers."""
