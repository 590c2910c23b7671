"""Sweeps over n, and searches for codes."""
