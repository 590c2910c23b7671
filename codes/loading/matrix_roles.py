"""What a matrix is, by its size, where the shape disks:K+MxS was declared."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from graphcodes.codes.base.errors import InputError
from graphcodes.codes.formats.matrices.raw import RawMatrix
from graphcodes.codes.formats.text.edge_names import named_pairs
from graphcodes.codes.graphs.topology import Split
from graphcodes.codes.loading.columns import named_edges
from graphcodes.codes.loading.spec import CodeSpec


class Role(NamedTuple):
    """One thing that a matrix can be, with the options that would say so."""

    name: str | None  # None for a matrix with spare rows
    shape: tuple[int, int]
    generator: bool
    transpose: bool = False
    is_part: bool = False  # it lacks the identity matrix, and with it some of the disks


def _roles(split: Split) -> list[Role]:
    """Parity rows are the P of the checks [P | I], and parity columns that of the words [I | P]."""
    k, m = split.data * split.symbols, split.parity * split.symbols
    return [
        Role("parity rows", (m, k), generator=False, is_part=True),
        Role("parity columns", (k, m), generator=True, is_part=True),
        Role("checks", (m, k + m), generator=False),
        Role("a generator matrix", (k, k + m), generator=True),
        Role("an encoding matrix", (k + m, k), generator=True, transpose=True),
        Role("checks in columns", (k + m, m), generator=False, transpose=True),
    ]


def role_of(matrix: RawMatrix, split: Split, spec: CodeSpec) -> Role:
    """The shape decides. The options are needed only where it leaves two readings."""
    height, width = matrix.shape
    roles = _roles(split)
    fits = [role for role in roles if role.shape == matrix.shape]
    if fits and fits[0].is_part:
        return fits[0] if len(fits) == 1 else _of_square(matrix, split, fits, spec)
    if len(chosen := [role for role in fits if spec.generator in (None, role.generator)]) == 1:
        return chosen[0]
    # Rows may depend on each other, so any number of them will do if the dimension comes out right.
    transpose = spec.transpose or any(role.transpose for role in fits)
    if (height if transpose else width) != (split.data + split.parity) * split.symbols:
        shapes = ", ".join(f"{role.shape[0]} x {role.shape[1]} as {role.name}" for role in roles)
        raise InputError(f"it is {height} x {width}, but a matrix for {split} is one of: {shapes}")
    if split.data == split.parity and spec.generator is None:
        raise InputError(
            f"on {split}, a matrix of {height} x {width} can hold checks (--parity-check) or be a "
            "generator (--generator). Say which; in Python, generator=False or True"
        )
    return Role(None, matrix.shape, bool(spec.generator), transpose)


def _of_square(matrix: RawMatrix, split: Split, fits: list[Role], spec: CodeSpec) -> Role:
    rows, columns = fits
    if spec.generator is not None:
        return rows if spec.generator == spec.transpose else columns
    if np.array_equal(entries := matrix.dense(), entries.T):
        return rows
    raise InputError(
        f"on {split}, a square matrix can be parity rows or parity columns. If a row makes a "
        "parity symbol, give --parity-check; if a row belongs to a data symbol, give --generator "
        "(in Python, generator=False or True)"
    )


def completed(part: RawMatrix, role: Role) -> RawMatrix:
    """The checks which say that each parity symbol is its combination of the data."""
    part = part.transposed() if role.generator else part
    field, height = part.field, part.shape[0]
    if any(
        pairs != sorted(pairs) for pairs in (named_edges(part), named_pairs(part.labels, height))
    ):
        raise InputError("its labels name the symbols out of order; put them disk after disk")
    identity = field.negative(np.eye(height, dtype=field.dtype))
    return RawMatrix(np.hstack([part.dense(), identity]), field)


def as_whole(spec: CodeSpec, role: Role) -> CodeSpec:
    """The options that read the matrix, once it is `completed` if it is a part."""
    if role.is_part:
        return replace(spec, generator=False, transpose=False)
    return replace(spec, generator=role.generator, transpose=role.transpose)
