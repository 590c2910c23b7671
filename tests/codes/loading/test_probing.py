"""`from_encoder`, on real libraries and on encoders whose code is known."""

import random
from functools import reduce
from itertools import combinations
from operator import xor

import numpy as np
import pytest
import reedsolo
import zfec
from hypothesis import given, settings
from hypothesis import strategies as st

import graphcodes
from graphcodes import InputError, from_encoder

pytestmark = pytest.mark.filterwarnings("error::graphcodes.GraphCodesWarning")


def times(a, b, modulus):
    product = reduce(xor, (a << i for i in range(16) if b >> i & 1), 0)
    while product.bit_length() >= modulus.bit_length():
        product ^= modulus << product.bit_length() - modulus.bit_length()
    return product


def multiplying(rows, modulus, dtype="u1"):
    def encode(blocks):
        words = list(zip(*(np.frombuffer(block, dtype).tolist() for block in blocks), strict=True))
        modulo = [modulus] * len(blocks)
        sums = [[reduce(xor, map(times, row, each, modulo)) for each in words] for row in rows]
        return [np.array(row, dtype) for row in sums]

    return encode


@pytest.mark.parametrize(
    ("modulus", "dtype", "size"),
    [(0x11D, "u1", 1), (0x11B, "u1", 6), (0x1100B, "<u2", 2), (0x1002D, ">u2", 4)],
)
def test_the_field_and_the_matrix_are_found(modulus, dtype, size):
    rows = [[1, 1, 1], [2, 0, 200]]
    code = from_encoder(multiplying(rows, modulus, dtype), data=3, parity=2, size=size)
    assert (code.field.modulus, code.default_rho) == (modulus, 2)
    assert code.parity_check_matrix().tolist() == [[1, 1, 1, 1, 0], [2, 0, 200, 0, 1]]


def test_a_ring_that_is_no_field_stays_binary():
    # Modulo x^8 + 1, the difference 3 = x + 1 of two coefficients has no inverse.
    code = from_encoder(multiplying([[1, 1], [1, 2]], 0x101), data=2, parity=2)
    assert (code.q, graphcodes.verify(code).witness.cover) == (2, (0, 1))


@settings(max_examples=15)
@given(st.integers(1, 3), st.integers(1, 2), st.integers(1, 3), st.integers(0))
def test_any_linear_map_of_bits_is_found(data, parity, size, seed):
    matrix = np.random.default_rng(seed).integers(2, size=(8 * parity * size, 8 * data * size))

    def encode(blocks):
        bits = np.unpackbits(np.frombuffer(b"".join(blocks), np.uint8), bitorder="little")
        return np.packbits(matrix @ bits % 2, bitorder="little").reshape(parity, size)

    code = from_encoder(encode, data=data, parity=parity, size=size)
    assert np.array_equal(code.parity_check_matrix(), np.hstack([matrix, np.eye(len(matrix))]))


@pytest.mark.parametrize(("p", "verdict"), [(5, "proved"), (4, "refuted")])
def test_an_xor_code_with_several_bytes_on_a_disk(p, verdict):
    def rdp(blocks):
        columns = [*blocks, [reduce(xor, row) for row in zip(*blocks, strict=True)]]
        diagonals = [0] * p
        for v, column in enumerate(columns):
            for s, byte in enumerate(column):
                diagonals[(v + s) % p] ^= byte
        return columns[-1], diagonals[:-1]

    result = graphcodes.verify(from_encoder(rdp, data=p - 1, parity=2, size=p - 1))
    assert (result.verdict, result.q, result.graph) == (verdict, 2, f"disks:{p + 1}x{p - 1}")


def test_a_last_byte_that_is_treated_otherwise_is_noticed():
    def encode(blocks):
        first, second = blocks
        return [bytes([*map(xor, first[:-1], second), first[-1]])]

    assert graphcodes.verify(from_encoder(encode, data=2, parity=1, size=8)).witness.cover == (1,)


def words_fit(code, encode, data):
    """Whether the library's own shards satisfy the checks."""
    blocks = [random.Random(k).randbytes(1) for k in range(data)]
    word = [block[0] for block in (*blocks, *encode(blocks))]
    moduli = [code.field.modulus] * len(word)
    return not any(
        reduce(xor, map(times, row, word, moduli)) for row in code.parity_check_matrix().tolist()
    )


def test_zfec():
    def encode(blocks):
        return zfec.Encoder(6, 9).encode(blocks)[6:]

    code = from_encoder(encode, data=6, parity=3, size=1024)
    assert (code.num_edges, code.field.modulus, words_fit(code, encode, 6)) == (9, 0x11D, True)
    assert graphcodes.verify(code).verdict == "proved"


@pytest.mark.parametrize(
    ("modulus", "root", "verdict"), [(0x11B, 3, "proved"), (0x11D, 2, "proved")]
)
def test_reedsolo(modulus, root, verdict):
    codec = reedsolo.RSCodec(4, prim=modulus, generator=root)

    def encode(blocks):
        return [bytes([byte]) for byte in codec.encode(b"".join(blocks))[-4:]]

    code = from_encoder(encode, data=10, parity=4)
    assert (code.field.modulus, words_fit(code, encode, 10)) == (modulus, True)
    assert graphcodes.verify(code).verdict == verdict


@pytest.mark.parametrize(
    ("kind", "data", "parity", "q", "verdict"),
    [
        ("liberasurecode_rs_vand", 4, 2, 65536, "proved"),
        ("isa_l_rs_cauchy", 6, 5, 256, "proved"),
        ("isa_l_rs_vand", 6, 5, 256, "refuted"),
        ("flat_xor_hd_3", 5, 5, 2, "refuted"),
    ],
)
def test_pyeclib_fails_just_where_it_is_refuted(kind, data, parity, q, verdict):
    library = pytest.importorskip("pyeclib.ec_iface")
    if kind not in library.VALID_EC_TYPES:
        pytest.skip(f"this pyeclib lacks {kind}")
    driver = library.ECDriver(k=data, m=parity, ec_type=kind)

    def encode(blocks):
        return [fragment[-4:] for fragment in driver.encode(b"".join(blocks))[data:]]

    result = graphcodes.verify(from_encoder(encode, data=data, parity=parity, size=4))
    assert (result.q, result.verdict) == (q, verdict)
    message = random.Random(0).randbytes(4 * data)

    def survives(lost):
        kept = [each for k, each in enumerate(driver.encode(message)) if k not in lost]
        try:
            return driver.decode(kept) == message
        except library.ECDriverError:
            return False

    sets = [result.witness.cover] if result.witness else combinations(range(data + parity), parity)
    assert all(map(survives, sets)) == (verdict == "proved")


@pytest.mark.parametrize(
    ("encode", "cause"),
    [
        (lambda b: [[(b[0][0] + b[1][0]) % 256]], "not linear"),
        (lambda b: [[b[0][0] ^ b[1][0] ^ 1]], "blocks of zeros"),
        (lambda b: [[b[0][0] ^ (0 if b[1][0] == 173 else b[1][0])]], "not linear"),
        (lambda b: [*b, b[0]], "returned 3 blocks"),
        (lambda b: [b[0] + b[1]], "not 2"),
        (lambda b: b[0], "a list of the parity blocks"),
        (lambda b: [0], "bytes or an array"),
        (lambda b: None, "a list of the parity blocks"),
        ("zfec", "must be a function"),
    ],
    ids=range(9),
)
def test_what_is_no_linear_encoder_is_refused(encode, cause):
    with pytest.raises(InputError, match=cause):
        from_encoder(encode, data=2, parity=1)


def test_blocks_that_are_too_large_are_refused():
    with pytest.raises(InputError, match="size"):
        from_encoder(lambda b: b[:1], data=2, parity=1, size=1 << 20)
    with pytest.raises(InputError, match="smaller size"):
        from_encoder(lambda b: [b[0][::-1]], data=2, parity=1, size=4099)


def test_sub_chunks_are_probed_at_one_place():
    """The last of 27 sub-chunks of the first block is also added to the first of the parity."""

    def encode(blocks):
        first, second = (np.frombuffer(block, np.uint8).reshape(27, -1) for block in blocks)
        parity = first ^ second
        parity[0] ^= first[26]
        return [parity.ravel()]

    expected = np.tile(np.eye(27, dtype=int), 3)
    expected[0, 26] = 1
    assert np.array_equal(
        from_encoder(encode, data=2, parity=1, size=864).parity_check_matrix(), expected
    )
