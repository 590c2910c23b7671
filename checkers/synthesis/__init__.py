"""Searching for a code of a given redundancy: among codes with a symmetry, or completely."""
