"""Every minor of a matrix, against elimination with the arithmetic of the definition."""

import random
from itertools import combinations
from math import comb

import numpy as np
import pytest

from graphcodes import from_matrix, verify
from graphcodes.codes.fields.finite_field import finite_field
from graphcodes.codes.fields.gf2m import is_irreducible, prime_divisors, times
from graphcodes.codes.fields.wide_field import field_modulo
from graphcodes.codes.kernels.minors import calls
from graphcodes.codes.kernels.minors.calls import Minors, kind_of

SMALL = [finite_field(q) for q in (16, 17, 27, 32, 128, 131, 169, 243, 251, 256)]
WIDE = [field_modulo(f) for f in (2**17 + 9, 2**36 + 2**11 + 1, 2**63 + 3, 2**64 + 27)]


def determinant(field, rows):
    """By expansion, which divides nothing."""
    total = int(not len(rows))
    for k, entry in ((k, x) for k, x in enumerate(rows[0] if len(rows) else ()) if x):
        term = field.plain_multiply(entry, determinant(field, np.delete(rows[1:], k, axis=1)))
        total = field.plain_add(total, field.plain_multiply(term, field.p - 1) if k % 2 else term)
    return total


def cauchy(field, height, width, chance):
    points = {chance.randrange(field.q) for _ in range(9 * (height + width))}
    points = np.array(chance.sample(sorted(points), height + width), field.dtype)
    return field.inverse(field.subtract(points[:height, None], points[height:]))


def with_zero_minor(field, part, size, chance):
    """One entry is changed so that a minor of this size vanishes."""
    rows, columns = (chance.sample(range(side), size) for side in part.shape)
    changed, corner = part.copy(), (rows[0], columns[0])
    changed[corner] = 0
    rest = determinant(field, changed[np.ix_(rows, columns)])
    cofactor = determinant(field, part[np.ix_(rows[1:], columns[1:])])
    changed[corner] = field.multiply(field.negative(rest), field.inverse(cofactor))
    return changed


def dependent_sets(field, part, compiled):
    """One from each block that has any, and the number of sets that all blocks stand for."""
    minors, found, sets = Minors(field, kind_of(field), part), [], 0
    for block in minors.blocks():
        sets += block.minors * block.parts.shape[2]
        if lanes := minors.singular(block, compiled):
            found.append(minors.dependent(block, lanes.bit_length() - 1, compiled))
    assert sets == comb(sum(part.shape), len(part))
    return found


def check_field(field, compiled, shapes=((2, 7), (7, 2), (3, 3), (4, 9), (5, 4), (5, 7))):
    chance = random.Random(field.q)
    for height, width in shapes:
        part = cauchy(field, height, width, chance)
        assert dependent_sets(field, part, compiled) == []
        for size in range(1, min(height, width) + 1):
            changed = with_zero_minor(field, part, size, chance)
            whole = np.hstack([changed, np.eye(height, dtype=field.dtype)])
            first, *_ = dependent_sets(field, changed, compiled)
            assert len(set(first)) == height and not determinant(field, whole[:, first].T[::-1])
    return True


@pytest.mark.parametrize("field", [*SMALL[1::4], WIDE[-1]], ids=str)
def test_in_plain_python(field):
    assert check_field(field, compiled=False, shapes=[(2, 4), (4, 3)])


def check_kernels():
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(calls, "_WASTE", 20)  # so that lanes are filled and left over
        return all(check_field(field, True) for field in SMALL + WIDE)


@pytest.mark.slow
def test_the_kernels():
    assert check_kernels()


@pytest.mark.slow
@pytest.mark.parametrize("field", [SMALL[-1], SMALL[-2]], ids=str)
def test_each_lane_agrees_with_all_its_minors(field):
    """About half of these matrices have a zero minor, and mostly just one."""
    parts = np.random.default_rng(0).integers(1, field.q, (4, 6, 64), dtype=np.uint8)
    squares = [
        (r, c)
        for k in (2, 3, 4)
        for r in combinations(range(4), k)
        for c in combinations(range(6), k)
    ]
    expected = [
        any(not determinant(field, parts[..., lane][np.ix_(*square)]) for square in squares)
        for lane in range(64)
    ]
    minors, block = Minors(field, kind_of(field), parts[..., 0]), calls.Block(parts[0, :0], parts)
    for compiled in True, False:
        assert [bool(minors.singular(block, compiled) >> k & 1) for k in range(64)] == expected


@pytest.mark.slow
def test_the_engine_takes_the_minors_of_a_large_code():
    field = finite_field(256)
    part = cauchy(field, 10, 20, random.Random(0))
    options = {"graph": "disks:20+10", "q": 256, "modulus": 0x11D, "generator": False}
    for more in {}, {"rho": 7, "plus": 3}, {"rho": 9}, {"count": True}:
        result = verify(from_matrix(part, **options), symmetry=False, **more)
        assert (result.ok, result.runs[0].way) == (True, "taking every minor")
    part[9, 19] ^= 1
    assert not verify(from_matrix(part, **options), symmetry=False, rho=7, plus=3)
    assert verify(from_matrix(part, **options), rho=9).runs[0].way == "taking every set"
    counted = verify(from_matrix(part, **options), count=True)
    assert (counted.failing > 0, counted.runs[0].way) == (True, "taking every set")
    twins = np.hstack([part, np.eye(10, dtype=int)])[:, [*range(29), 28]]
    assert not verify(from_matrix(twins, **options | {"graph": "disks:30x1"}), rho=10)


def test_the_prime_divisors_of_polynomials():
    primes = [f for f in range(2, 512) if is_irreducible(f)]
    for seed in range(40):
        chosen, product = random.Random(seed).choices(primes[: 2 * seed + 2], k=7), 1
        for each in chosen:
            product = times(product, each)
        assert prime_divisors(product) == sorted(set(chosen))
