from functools import partial

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import graphcodes
from graphcodes import Decoder, InconsistentWord, InputError, load_code
from graphcodes.codes.coding import decoder
from graphcodes.codes.fields import gf2m as fields
from tests import oracle

CODES = [
    *((f"field:{rho}", n) for rho in (2, 3, 4, 6) for n in (2, 3, 6, 7, 9, 12, 33)),
    *(("c2", 3), ("c3", 3), ("c3", 5), ("c3", 13), ("slopes:2,4", 5), ("slopes:2,4,8,5", 11)),
]


def algebraic_decode(code, word, failed):
    return graphcodes.decode(code, word, failed=failed, method="algebraic").matrix


def outcome(decode):
    try:
        return decode().tolist()
    except InconsistentWord:
        return "inconsistent"


@pytest.mark.parametrize(("name", "n"), CODES)
def test_it_agrees_with_elimination_on_good_and_damaged_words(name, n):
    code, chance = load_code(name, n), np.random.default_rng(n)
    word = graphcodes.encode(code, seed=n).matrix
    for size in range(min(n, code.default_rho) + 1):
        for _ in range(8):
            failed = chance.choice(n, size, replace=False).tolist()
            received = word.copy()
            received[failed], received[:, failed] = 7, 9  # reading an erased label would show
            assert np.array_equal(algebraic_decode(code, received, failed), word)
            i, j = chance.integers(n, size=2)
            received[i, j] = received[j, i] = received[i, j] ^ 1
            expected = outcome(partial(Decoder(code, failed).decode, received))
            assert outcome(partial(algebraic_decode, code, received, failed)) == expected


@pytest.mark.parametrize(("name", "n"), [("c3", 1019), ("field:3", 300), ("field:4", 301)])
def test_auto_chooses_it_for_bits(name, n):
    word = graphcodes.encode(name, n, seed=0).matrix
    failed = [n - 1, 0, 77]
    found = graphcodes.decode(name, word, failed=failed)
    assert (found.method, np.array_equal(found.matrix, word)) == ("algebraic", True)
    assert graphcodes.decode(name, word[..., None], failed=failed).method == "general"


@pytest.mark.parametrize(
    ("name", "n", "failures"), [("c3", 7, 3), ("slopes:3", 11, 3), ("field:2", 8, 3)]
)
def test_it_refuses_what_the_proof_does_not_cover(name, n, failures):
    with pytest.raises(InputError, match="algebraic decoder needs"):
        graphcodes.decode(name, np.zeros((n, n)), failed=range(failures), method="algebraic")


@given(st.integers(1, 20), st.integers(1, 2**20 - 1))
def test_field_arithmetic(m, a):
    f = oracle.least_irreducible(m)
    field, a = fields.LargeField(f), oracle.polynomial_remainder(a, f) or 1
    assert oracle.polynomial_product(a, field.inverses([a])[0], f) == 1
    assert field.root(oracle.polynomial_product(a, a, f) ^ a) in (a, a ^ 1)


@pytest.mark.slow
@pytest.mark.parametrize(("name", "n"), [("c3", 11), ("field:3", 8)])
def test_the_cross_check_catches_planted_bugs(name, n, monkeypatch):
    def agrees():
        return graphcodes.crosscheck(name, n, samples=1, sets=25, jobs=1).agree

    assert agrees()
    with monkeypatch.context() as patch:
        for kind in (fields.LargeField, fields.CyclicField):
            patch.setattr(kind, "root", lambda self, c: c)
        assert not agrees()
    monkeypatch.setattr(decoder, "_require_codeword", lambda *_: None)
    assert not agrees()
