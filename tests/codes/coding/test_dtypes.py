"""Types decide what a label is. What goes in comes back bit for bit, or is refused."""

from itertools import combinations

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import graphcodes
from graphcodes import DecodeError, Decoder, Encoder, InputError, load_code
from tests import oracle

SAMPLES = oracle.DATA / "v3" / "words"
PADDED = np.dtype([("kind", "u1"), ("weight", "f8")], align=True)
FLOATS = [0.0, -0.0, 1.0, -1.0, 2.0, 3.0, 255.0, 0.5, np.inf, -np.inf, np.nan, 5e-324, 2.0**-1022]
VALUES = {
    **dict.fromkeys(["f2", "f4", ">f8", "g", "c16"], FLOATS),
    **dict.fromkeys(["i1", ">i2", "i8"], (0, 1, -1, 2, 127)),
    **dict.fromkeys(["u2", "u8"], (0, 1, 255, 256)),
    "?": [False, True],
    "M8[ns]": ["NaT", "1970-01-01", "2020-02-29"],
    "S3": [b"", b"a", b"\0\1"],
    PADDED: [(0, 0.0), (1, -0.0), (2, np.nan)],
}
CODE = load_code("c2", 5)
ENCODER = Encoder(CODE)


def bits(array):
    """What an array holds, without the padding that a copy need not keep."""
    if array.dtype.names:
        return [bits(array[name]) for name in array.dtype.names]
    held = array.astype("f8") if array.dtype.char == "g" else array
    return array.dtype, array.shape, held.tobytes()


@settings(max_examples=250)
@given(st.data())
def test_any_array_goes_through_every_decoder(data):
    dtype = data.draw(st.sampled_from(list(VALUES)))
    few = data.draw(st.lists(st.sampled_from(VALUES[dtype]), min_size=1, max_size=3))
    shape = data.draw(st.sampled_from([(6,), (6, 1), (6, 2), (6, 1, 2)]))
    items = [data.draw(st.sampled_from(few)) for _ in range(np.prod(shape))]
    message = np.array(items, dtype=dtype).reshape(shape)
    failed = data.draw(st.lists(st.integers(0, 4), max_size=2, unique=True))
    word = ENCODER.encode(message).copy()
    assert word.dtype == message.dtype
    word[failed] = word[:, failed] = np.array(data.draw(st.sampled_from(VALUES[dtype])), dtype)
    try:
        whole = Decoder(CODE, failed).decode(word)
    except InputError as error:  # a few round floats look like a cast word
        assert "view" in str(error)
        whole = Decoder(CODE, failed).decode(word[..., None].view("u1"))
        assert bits(ENCODER.message(whole.view(dtype)[..., 0])) == bits(message)
        return
    assert bits(ENCODER.message(whole)) == bits(message)
    for method in ("paper", "general"):
        back = graphcodes.decode(CODE, word, failed=failed, method=method).message()
        assert bits(back) == bits(message)


@pytest.mark.parametrize("name", ["c2", "field:2"])
def test_a_parity_of_minus_zero_keeps_the_sign(name):
    code, message = load_code(name, 5), np.array([1.0, 1, 1, 1, 1, -1])
    for failed in map(list, combinations(range(5), 2)):
        word = Encoder(code).encode(message)
        word[failed] = word[:, failed] = 0
        assert bits(graphcodes.decode(code, word, failed=failed).message()) == bits(message)


@pytest.mark.parametrize("message", [np.array([1.5, 2, np.nan, 1.5, 3, 2]), np.arange(6) * 1j])
def test_the_command_takes_a_word_of_any_dtype(message, cli, tmp_path):
    word = ENCODER.encode(message)
    word[[0, 3]] = word[:, [0, 3]] = np.nan
    np.save(tmp_path / "word.npy", word)
    assert cli("decode c2 word.npy --failed 0,3 -o out.npy --message-out back.npy")[0] == 0
    assert bits(np.load(tmp_path / "back.npy")) == bits(message)


@pytest.mark.parametrize(
    "message",
    [
        np.array([6, 5, 4, 2, 2, 0]),
        np.random.default_rng(0).integers(-1000, 1000, size=6),
        np.random.default_rng(0).integers(256, size=(6, 9), dtype=np.uint8),
        np.random.default_rng(0).integers(1 << 20, size=6, dtype=np.uint64) << np.uint64(44),
        np.random.default_rng(0).random(6, dtype=np.float32),
        b"under a checksum" * 9,
    ],
    ids=["few", "signed", "bytes", "huge", "floats", "packed"],
)
@pytest.mark.parametrize("as_file", [False, True])
def test_a_cast_word_gives_its_message_or_an_error(message, as_file, tmp_path):
    refused = 0
    for failed in map(list, combinations(range(5), 2)):
        word = ENCODER.encode(message).astype(float)
        word[failed] = word[:, failed] = np.nan
        np.save(tmp_path / "word.npy", word)
        try:
            back = graphcodes.decode(
                CODE, tmp_path / "word.npy" if as_file else word, failed=failed
            )
            assert np.array_equal(back.message(), message)
        except InputError as error:
            refused += "cast to float64" in str(error)
    assert refused


@pytest.mark.parametrize("message", [np.array([6, 5, 4, 2, 2, 0]), np.arange(6, dtype="c8") / 7j])
def test_a_word_that_was_cast_to_complex_is_refused(message):
    with pytest.raises(InputError, match="cast to complex128"):
        Decoder(CODE, [0, 2]).decode(ENCODER.encode(message).astype(complex))


def test_floats_that_look_like_packed_data_come_back_as_they_are():
    message = ENCODER.pack(b"data")[np.tril_indices(3)].astype(float)
    assert np.array_equal(ENCODER.message(ENCODER.encode(message)), message)


MASKED = np.ma.masked_equal([1.0, 0, 1, 0, -9, 1], -9)


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (MASKED, "mask"),
        ([MASKED, MASKED], "mask"),
        (np.ma.array(np.zeros(2, PADDED), mask=[(0, 0), (0, 1)]), "mask"),
        ([2**53 + 1, 0.5], "turns into"),
        ([1, "a"], "turns into"),
        ([b"a\0"], "turns into"),
        ([None], "fixed size"),
        (np.zeros(2, np.dtype("f8", metadata={"unit": "m"})), "cannot give back"),
        (np.zeros(2, {"names": "ab", "formats": ["u2", "u1"], "offsets": [0, 0]}), "cannot give"),
    ],
)
def test_what_cannot_come_back_is_not_packed(data, cause):
    with pytest.raises(InputError, match=cause):
        ENCODER.pack(data)


def test_a_mask_may_only_cover_what_is_erased():
    for encode in (ENCODER.encode, lambda message: graphcodes.encode(CODE, message=message)):
        with pytest.raises(InputError, match="mask"):
            encode(MASKED)
    word = np.ma.array(whole := ENCODER.encode(np.arange(6) + 0.5), copy=True)
    word[1] = word[:, 1] = np.ma.masked
    assert bits(Decoder(CODE, [1]).decode(word)) == bits(whole)
    with pytest.raises(InputError, match="mask"):
        Decoder(CODE, [2]).decode(word)


@pytest.mark.parametrize("dtype", ["u1", "i8"])
def test_a_message_that_looks_like_packed_data_comes_back_as_itself(dtype):
    packed = ENCODER.pack(b"inner data")
    message = np.array([packed[i, j] for i in range(3) for j in range(i + 1)], dtype=dtype)
    assert bits(ENCODER.message(ENCODER.encode(message))) == bits(message)


@pytest.mark.parametrize("failed", ["2,5,9", "0,1,2"])
@pytest.mark.parametrize("out", ["-o out.npy", "--data-out out", "--message-out out", "--json"])
def test_another_code_fails_the_checksum(failed, out, cli, tmp_path):
    (tmp_path / "data").write_bytes(np.random.default_rng(0).bytes(3000))
    cli("encode field:3 12 --data data -o word.npy")
    status, output, errors = cli(f"decode optimal:3 word.npy --failed {failed} {out}")
    assert (status, output, list(tmp_path.glob("out*"))) == (1, "", [])
    assert "label was wrong" in errors
    assert "another code" in errors


def test_every_byte_of_packed_data_is_checked_by_the_decoder():
    word, plan = ENCODER.pack(b"x" * 30), Decoder(CODE, [3, 4])
    for (i, j), byte in ((edge, byte) for edge in oracle.all_edges(3) for byte in range(10)):
        wrong = word.copy()
        wrong[i, j, byte] = wrong[j, i, byte] = word[i, j, byte] ^ 4
        with pytest.raises(DecodeError):
            plan.decode(wrong)


def test_words_of_the_first_release_are_read_and_written_alike():
    floats, array = np.array([1.5, -0.0, np.inf, 1e-310, 3.0, -2.25]), np.arange(6, dtype=">i2")
    for name, message in (("floats", floats), ("packed-array", array.reshape(2, 3))):
        stored = np.load(SAMPLES / f"{name}.npy")
        assert bits(graphcodes.decode("c2", stored, failed=[0, 1]).message()) == bits(message)
        assert bits((ENCODER.encode if name == "floats" else ENCODER.pack)(message)) == bits(stored)
