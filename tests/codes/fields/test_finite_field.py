import pickle

import galois
import numpy as np
import pytest

from graphcodes.codes.base.errors import InputError
from graphcodes.codes.fields import finite_field as module
from graphcodes.codes.fields.finite_field import BINARY, finite_field
from graphcodes.codes.fields.polynomials import CONWAY

FIELDS = [(q, None) for q in (2, 3, 4, 9, 243, 251, 256, 257, 3**10, 251**2, 65_521, 65_536)]
FIELDS += [(256, 0x11B), (9, 10)]  # x is not primitive in these


def elements(q, *shape):
    """Random ones, with many of the extremes."""
    chance = np.random.default_rng([q, *shape])
    extremes = chance.choice([0, 1, q - 1], shape)
    return np.where(chance.random(shape) < 0.3, extremes, chance.integers(0, q, shape))


@pytest.mark.parametrize(("q", "modulus"), FIELDS)
def test_arithmetic_agrees_with_galois(q, modulus):
    field = finite_field(q, modulus)
    galois.GF(field.p, compile="python-calculate")  # or galois compiles it, for seconds
    theirs = galois.GF(q, irreducible_poly=modulus, compile="python-calculate")
    a, b = elements(q, 2, 60)
    x, y, units = theirs(a), theirs(b), a[a > 0]
    for found, expected in [
        (field.add(a, b), x + y),
        (field.subtract(a, b), x - y),
        (field.negative(a), -x),
        (field.multiply(a, b), x * y),
        (field.inverse(units), theirs(units) ** -1),
        (field.power(a, b % 9), x ** (b % 9)),
        (field.sum(a.reshape(6, 10), 1), x.reshape(6, 10).sum(axis=1)),
        (field.sum(a), x.sum()),
    ]:
        assert found.dtype == field.dtype
        assert found.tolist() == expected.tolist()
    assert list(map(field.plain_add, a, b)) == (x + y).tolist()
    assert list(map(field.plain_multiply, a, b)) == (x * y).tolist()
    assert field.digits(a).tolist() == x.vector()[:, ::-1].tolist()
    assert field.from_digits(field.digits(a)).tolist() == a.tolist()
    assert field.primitive == int(theirs.primitive_element)


def test_tables_agree_with_the_definition_in_every_extension_field():
    for q in CONWAY:
        field, (a, b) = finite_field(q), elements(q, 2, 20)
        assert field.primitive == field.p
        assert field.add(a, b).tolist() == list(map(field.plain_add, a, b))
        assert field.multiply(a, b).tolist() == list(map(field.plain_multiply, a, b))


@pytest.mark.parametrize("q", [2, 9, 251, 256, 65_521, 65_536])
@pytest.mark.parametrize("block", [1 << 10, module.PRODUCT_BLOCK])
def test_matmul_is_the_sum_of_products(q, block, monkeypatch):
    monkeypatch.setattr(module, "PRODUCT_BLOCK", block)
    field = finite_field(q)
    for rows, inner, columns in (40, 35, 34), (3, 5, 40), (0, 3, 2), (2, 0, 3):
        a, b = elements(q, rows, inner), elements(q, inner, columns)
        assert np.array_equal(field.matmul(a, b), field.sum(field.multiply(a[..., None], b), 1))
    minus_ones = np.full(1001, field.p - 1)  # the largest sums that the floats must hold
    assert field.matmul(minus_ones, minus_ones) == 1001 % field.p
    assert field.matmul(np.eye(3), [1, 0, q - 1]).tolist() == [1, 0, q - 1]
    assert field.matmul([1, 0, q - 1], np.eye(3)).tolist() == [1, 0, q - 1]


def test_powers_of_zero_and_huge_exponents():
    field = finite_field(7)
    assert field.power(0, [0, 1, 6]).tolist() == [1, 0, 0]
    assert field.power(3, 7**40 + 1) == 2
    assert field.power(3, np.uint8(255)) == pow(3, 255, 7)
    with pytest.raises(ZeroDivisionError):
        field.inverse([1, 0])


@pytest.mark.parametrize(
    "modulus",
    [
        283,
        np.int64(283),
        "283",
        "0x11B",
        "0b100011011",
        "x^8+x^4+x^3+x+1",
        "1 + a + a**3 + a^4 + a^8",
    ],
)
def test_ways_to_name_a_modulus(modulus):
    assert finite_field(256, modulus).modulus == 0x11B


def test_galois_polynomials_and_odd_coefficients():
    assert finite_field(256, galois.Poly.Degrees([8, 4, 3, 1, 0])).modulus == 0x11B
    assert finite_field(9, "x^2 + 2*x + 2") == finite_field(9, "x^2 - x - 1") == finite_field(9)
    assert finite_field(7, "x + 4") == finite_field(7)
    with pytest.raises(InputError, match=r"over GF\(3\), not over GF\(2\)"):
        finite_field(9, galois.Poly.Degrees([4, 0]))


@pytest.mark.parametrize(
    ("q", "modulus", "cause"),
    [
        (6, None, r"prime power, not 6 = 2 \* 3"),
        (1, None, "from 2 to 65536"),
        (65_537, None, "from 2 to 65536"),
        (4.0, None, "must be an integer"),
        (True, None, "must be an integer"),
        (256, 0x101, r"has the factor x \+ 1"),
        (16, "x^4+x^2+1", r"has the factor x\^2 \+ x \+ 1"),
        (256, 0x1D, "with the term x\\^8 it is 285"),
        (16, 0x11D, "degree 4"),
        (2, 0x11D, "degree 1"),
        (9, "2x^2+2", "leading coefficient 1"),
        (9, "x^2+3", r"outside GF\(3\)"),
        (4, "x^2+x+x+1", "two terms of degree 1"),
        (4, "x^2+y+1", "a polynomial such as"),
        (4, "x^2+x+", "a polynomial such as"),
        (4, "1 1 1", "a polynomial such as"),
        (4, "", "a polynomial such as"),
        (4, -7, "at least 0"),
        pytest.param(4, 1 << 20_000, "a huge number", id="huge"),
    ],
)
def test_bad_values_are_refused_with_the_cause(q, modulus, cause):
    with pytest.raises(InputError, match=cause):
        finite_field(q, modulus)


def test_a_field_is_its_order_and_modulus():
    field = finite_field(256)
    assert field.description == "GF(256) modulo x^8 + x^4 + x^3 + x^2 + 1"
    assert len({field, finite_field(256, 0x11D), finite_field(256, 0x11B), BINARY}) == 3
    field.multiply(2, 3)
    assert len(pickled := pickle.dumps(field)) < 200  # the tables stay behind
    assert pickle.loads(pickled) == field
