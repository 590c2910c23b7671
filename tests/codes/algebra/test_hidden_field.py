"""Binary codes on disks that are codes over larger fields, against elimination on their bits."""

import json
import random
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import graphcodes
from graphcodes import from_matrix, verify
from graphcodes.checkers.engines import rank_engine
from graphcodes.codes.algebra.hidden_field import hidden_fields
from graphcodes.codes.algebra.linear import matrix_rank
from graphcodes.codes.fields.gf2m import LargeField
from graphcodes.codes.fields.wide_field import field_modulo
from graphcodes.proofs import standalone_matrix
from tests import oracle
from tests.codes.kernels.test_minors import cauchy


def in_bits(entries, modulus):
    """Each entry as the matrix that multiplies by it, modulo any polynomial."""
    ring = LargeField(modulus)
    size = range(ring.degree)
    products = [[ring.times(int(x), 1 << j) for x in row for j in size] for row in entries]
    return np.array([[x >> i & 1 for x in row] for row in products for i in size])


def rank_of(rows):
    return oracle.rank(int("".join(map(str, row)), 2) for row in rows)


def disguised(checks, size, chance):
    """With another basis on every disk, and other sums of the checks."""

    def invertible(side):
        lower, upper = chance.integers(2, size=(2, side, side))
        return (np.tril(lower, -1) + np.eye(side)) @ (np.triu(upper, 1) + np.eye(side)) % 2

    disks = [part @ invertible(size) for part in np.hsplit(checks, checks.shape[1] // size)]
    return (invertible(len(checks)) @ np.hstack(disks) % 2).astype(int)


def on_disks(checks, size):
    graph = f"disks:{checks.shape[1] // size}x{size}"
    return from_matrix(checks, graph=graph, generator=False, edge_order="disks")


def cauchy_checks(data, parity, modulus):
    field = field_modulo(modulus)
    part = cauchy(field, parity, data, random.Random(0))
    return in_bits(np.hstack([part, np.eye(parity, dtype=field.dtype)]), modulus)


@settings(max_examples=80)
@given(st.integers(4, 1023), st.integers(1, 2), st.integers(0, 999), st.booleans())
def test_the_fields_fail_just_where_the_bits_do(modulus, copies, seed, is_changed):
    """The ring may have several fields, repeated factors, or a field in several copies."""
    chance, degree = np.random.default_rng(seed), modulus.bit_length() - 1
    entries = chance.integers(1 << degree, size=(3, 7)) * (chance.random((3, 7)) < 0.9)
    entries[:, 4:], entries[0, :4], entries[:, 0] = np.eye(3), 1, 1
    size = degree * copies
    checks = disguised(np.kron(in_bits(entries, modulus), np.eye(copies)), size, chance)
    checks[0, 0] ^= is_changed
    fields = hidden_fields(on_disks(checks, size))
    assert fields or is_changed
    for cover in [*combinations(range(7), 2), *combinations(range(7), 3)] if fields else ():
        columns = [size * v + s for v in cover for s in range(size)]
        by_fields = all(matrix_rank(f, own[:, cover]) == len(cover) for f, own, *_ in fields)
        assert by_fields == (rank_of(checks[:, columns]) == len(columns))


@pytest.mark.parametrize("modulus", [0x11D, 0x1100B, 2**32 + 2**22 + 7, 2**64 + 27])
def test_a_reed_solomon_code_in_bits(modulus, tmp_path):
    size = modulus.bit_length() - 1
    checks = disguised(cauchy_checks(18, 5, modulus), size, np.random.default_rng(0))
    result = verify(code := on_disks(checks, size), rho=5, certificate=tmp_path / "c.json")
    assert (result.ok, f"over GF(2^{size})" in str(result)) == (True, True)
    assert json.loads((tmp_path / "c.json").read_text())["version"] == 7
    assert graphcodes.check(tmp_path / "c.json", code=code, rho=5)


def test_with_one_bit_changed_there_is_no_field_and_the_bits_decide():
    checks = disguised(cauchy_checks(12, 4, 0x11D), 8, np.random.default_rng(0))
    checks[5, 17] ^= 1
    witness = verify(code := on_disks(checks, 8), rho=4).witness
    assert hidden_fields(code) == []
    assert not (checks[:, witness.columns].sum(axis=1) % 2).any()


def evenodd(p, r):
    powers = [[LargeField(2**p - 1).reduced(1 << a * v % p) for v in range(p)] for a in range(r)]
    return in_bits(np.hstack([powers, np.eye(r, dtype=int)]), 2**p - 1)


@pytest.mark.slow
@pytest.mark.parametrize(("p", "r"), [(7, 4), (9, 3), (13, 6), (17, 5), (19, 6), (23, 4), (29, 5)])
def test_evenodd_by_its_fields_and_by_its_bits(p, r, monkeypatch):
    code, verdicts = on_disks(evenodd(p, r), p - 1), []
    for way in rank_engine.way_by_sets, lambda question: rank_engine.field_ways(question)[0]:
        monkeypatch.setattr(rank_engine, "way_for", way)
        verdicts.append(verify(code, rho=r).verdict)
    assert verdicts[0] == verdicts[1]


def test_the_checker_rejects_forged_fields():
    good = json.loads((oracle.DATA / "v7" / "hidden-field.json").read_text())
    assert standalone_matrix.check(good).is_reed_solomon
    first, second = good["fields"]
    for fields, cause in (
        ([first], "do not fix its bits"),
        ([first, first], "do not fix its bits"),
        ([first, second | {"checks": 4}], "number of checks"),
        ([first, second | {"checks": 6}], "not the Reed-Solomon code"),
        ([first, second | {"points": second["points"][::-1]}], "not the Reed-Solomon code"),
        ([first, second | {"points": [0] * 19}], "a number twice"),
        ([first, second | {"modulus": 0b100001}], "no unit"),
        ([first, second | {"images": [x ^ 1 for x in second["images"]]}], "not the Reed-Solomon"),
    ):
        with pytest.raises(standalone_matrix.Invalid, match=cause):
            standalone_matrix.check(good | {"fields": fields})
    for change in {"verdict": "refuted"}, {"question": good["question"] | {"plus": 1}}:
        with pytest.raises(standalone_matrix.Invalid, match="proves any rho nodes"):
            standalone_matrix.check(good | change)
