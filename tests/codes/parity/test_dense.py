"""A dense code answers as the same checks do in a list, and gets a short certificate."""

import json
from functools import reduce
from operator import xor

import numpy as np
import pytest

import graphcodes
from graphcodes import Decoder, Encoder, from_matrix, verify
from graphcodes.codes.code.code import DenseCode, ListedCode
from graphcodes.codes.graphs.kinds import Undirected
from graphcodes.proofs import standalone
from tests import oracle


def mixed_c3(n):
    """The same code in a dense basis, with the two dependencies kept."""
    edges = oracle.all_edges(n)
    rows = np.array([[edge in check for edge in edges] for check in oracle.c3_checks(n)])
    chance = np.random.default_rng(n)
    for _ in range(20 * len(rows)):
        a, b = chance.choice(len(rows), 2, replace=False)
        rows[a] ^= rows[b]
    return rows


def test_it_agrees_with_the_list_of_its_checks():
    rows = mixed_c3(41)
    dense, listed = (
        from_matrix(rows),
        ListedCode("custom", Undirected(41), len(rows), *np.nonzero(rows)),
    )
    assert isinstance(dense, DenseCode)
    assert dense.fingerprint() == listed.fingerprint()
    assert all(dense.column(*edge) == listed.column(*edge) for edge in oracle.all_edges(41))
    found = graphcodes.rank(dense)
    assert (found.rank, len(found.dependencies())) == (3 * 41 - 2, 2)
    assert not any(np.bitwise_xor.reduce(rows[checks]).any() for checks in found.dependencies())
    word = graphcodes.encode(dense, seed=1).matrix
    assert np.array_equal(word, graphcodes.encode("c3", 41, seed=1).matrix)
    assert np.array_equal(Decoder(dense, [3, 4]).decode(word), word)
    assert Encoder(dense).redundancy_edges == Encoder(listed).redundancy_edges


def test_its_symmetry_is_still_found():
    result = verify(from_matrix(mixed_c3(41)), rho=3)
    assert (result.group_order, result.verdict) == (41 * 40, "refuted")


@pytest.fixture(scope="module")
def certified(tmp_path_factory):
    code = from_matrix(np.random.default_rng(0).integers(2, size=(140, 666)))
    verify(code, rho=3, certificate=(path := tmp_path_factory.mktemp("dense") / "c.json"))
    return code, path


def test_a_dense_certificate_leaves_the_elimination_to_the_checker(certified):
    code, path = certified
    assert (json.loads(path.read_text())["orbits"], path.stat().st_size < 40_000) == ("all", True)
    assert graphcodes.check(path, code=code, rho=3).verdict == "proved"
    other = from_matrix(np.random.default_rng(1).integers(2, size=(140, 666)))
    assert not graphcodes.check(path, code=other).valid


@pytest.mark.parametrize("cover", [(0, 1, 2), (3, 11, 12), (5, 6), (9,)])
def test_the_checker_finds_the_one_set_that_fails(cover, certified):
    forged = json.loads(certified[1].read_text())
    columns = forged["code"]["columns"]
    first, *others = (w * (w + 3) // 2 for w in cover)
    columns[first] = f"{reduce(xor, (int(columns[k], 16) for k in others), 0):x}"
    with pytest.raises(standalone.Invalid, match=f"{cover[-1]}] hide a codeword"):
        standalone.check(forged)


@pytest.mark.parametrize(
    ("change", "cause"),
    [({"version": 1}, "keys"), ({"rho": 5}, "more erased edges"), ({"orbits": "some"}, "keys")],
)
def test_other_forgeries(change, cause, certified):
    with pytest.raises(standalone.Invalid, match=cause):
        standalone.check(json.loads(certified[1].read_text()) | change)
