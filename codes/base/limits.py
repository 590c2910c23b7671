"""Sizes past which input is refused at once. docs/limits.md states them for users."""

from graphcodes.codes.base.errors import whole_number

MAX_NODES = 20_000
MAX_CHECKS = 65_535  # check numbers, and one more for "no check", fit 16 bits
MAX_ORDER = 65_536  # of a field
MAX_SLOPES = 30
MAX_FIELD_RHO = 256
MAX_LISTED_NODES = 4096  # a listed code keeps one offset per edge
MAX_LISTED_EDGES = 1 << 24
MAX_LISTED_ENTRIES = 50_000_000
MAX_TABLE_ENTRIES = 1 << 28  # erased edges times the most checks that hold one edge
MAX_ERASED_EDGES = 100_000
MAX_TEXT_BYTES = 128 << 20
MAX_ARRAY_BYTES = 2 << 30
MAX_AUDIT_NODES = 200
MAX_WITNESS_NODES = 2000  # in a picture


def require_erasable(edges: int) -> None:
    whole_number("the number of erased edges", edges, 0, MAX_ERASED_EDGES)


def require_entries(count: int) -> None:
    whole_number("the number of ones in a parity-check matrix", count, 0, MAX_LISTED_ENTRIES)
