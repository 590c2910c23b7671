"""The encoder, the general decoder and word files, on every kind of graph and field."""

import json

import numpy as np
import pytest

import graphcodes
from graphcodes import AmbiguousErasure, Decoder, Encoder, InconsistentWord, InputError
from tests.codes.coding.samples import GRAPHS, cells_of, is_codeword, overwritten, random_code

FIELDS = [2, 3, 4, 9, 256, 257, 65536]


@pytest.mark.parametrize("q", FIELDS)
@pytest.mark.parametrize("kind", GRAPHS)
def test_a_word_carries_its_message_and_survives_a_failure(kind, q):
    code, chance = random_code(kind, q), np.random.default_rng(q)
    encoder = Encoder(code)
    for block in (), (3,), (600,):
        message = chance.integers(q, size=(encoder.dimension, *block), dtype=code.field.dtype)
        word = encoder.encode(message)
        assert word.shape == (*code.graph.shape, *block)
        assert is_codeword(code, word[..., -1] if block else word)
        assert np.array_equal(encoder.message(word), message)
        for node in range(code.n):
            received = overwritten(code, word, [node], chance)
            assert np.array_equal(Decoder(code, [node]).decode(received), word)
    received = overwritten(code, encoder.pack(b"some data" * 9), [1], chance)
    assert graphcodes.decode(code, received, failed=[1]).data() == b"some data" * 9


@pytest.mark.parametrize("q", [2, 5, 256])
@pytest.mark.parametrize("kind", GRAPHS)
@pytest.mark.parametrize("block", [(), (600,)])
def test_the_decoder_never_guesses(kind, q, block):
    code = random_code(kind, q)
    encoder = Encoder(code)
    word = encoder.encode(np.ones((encoder.dimension, *block), np.uint8))
    with pytest.raises(AmbiguousErasure) as caught:
        Decoder(code, range(1, code.n)).decode(word)
    first, second = caught.value.first, caught.value.second
    assert not np.array_equal(first, second)
    assert all(is_codeword(code, w[..., 0] if block else w) for w in (first, second))
    for cell in cells_of(code)[1]:
        word[(*cell, *[-1] * len(block))] = word[(*cell, *[-1] * len(block))] == 0
    with pytest.raises(InconsistentWord):
        Decoder(code).decode(word)


@pytest.mark.parametrize("q", [2, 7, 65536])
@pytest.mark.parametrize("kind", GRAPHS)
def test_word_files_go_round(kind, q, cli, tmp_path):
    code = random_code(kind, q)
    rows = code.parity_check_matrix().tolist()
    described = {"n": code.n, "graph": code.graph.to_json(), "q": q, "matrix": rows}
    (tmp_path / "code.json").write_text(json.dumps(described))
    message = [k % q for k in range(Encoder(code).dimension)]  # 0,1,2,... could pass for a header
    (tmp_path / "message").write_text(",".join(map(str, message)))
    assert cli("encode code.json --message message -o word.csv")[0] == 0
    cells = np.loadtxt(tmp_path / "word.csv", str, delimiter=",").reshape(code.graph.shape)
    assert is_codeword(code, cells)
    for ends, places in zip(code.edges(), cells_of(code), strict=True):
        for place in places if 1 in ends else ():
            cells[place] = "?"
    np.savetxt(tmp_path / "damaged.csv", np.atleast_2d(cells), "%s", ",")
    status, output, _ = cli("decode code.json damaged.csv --message-out back")
    assert (status, output) == (0, (tmp_path / "word.csv").read_text())
    assert (tmp_path / "back").read_text().strip() == ("," * (q > 2)).join(map(str, message))
    assert graphcodes.decode(code, tmp_path / "damaged.csv").failed == (1,)


@pytest.mark.parametrize(("name", "n"), [("field:3", 9), ("cone:3,2", 6), ("field:2", 40)])
def test_the_built_in_directed_codes(name, n):
    code = graphcodes.load_code(name, n, graph="directed")
    word = graphcodes.encode(code, seed=1).matrix
    assert is_codeword(code, word)
    received = overwritten(code, word, [0, 4], np.random.default_rng(0))
    assert np.array_equal(graphcodes.decode(name, received, failed=[0, 4], graph="directed"), word)


def test_one_of_several_parallel_edges_can_be_erased():
    code = random_code("disks", 4)
    word = graphcodes.encode(code, seed=1).matrix
    received = word.copy()
    received[3, 1] ^= 1
    assert np.array_equal(graphcodes.decode(code, received, edges=[(3, 3, 1)]), word)


@pytest.mark.parametrize("method", ["paper", "algebraic"])
@pytest.mark.parametrize(("kind", "q"), [("directed", 2), ("undirected", 3)])
def test_the_special_decoders_refuse_another_model(kind, q, method):
    code = random_code(kind, q)
    with pytest.raises(InputError, match="bits on the undirected graph only"):
        graphcodes.decode(code, graphcodes.encode(code, seed=0), method=method)


@pytest.mark.parametrize(
    ("kind", "word", "cause"),
    [
        ("simple", np.eye(6, dtype=int), "no loops"),
        ("array", np.zeros((5, 3), int), r"shape \(3, 5\)"),
        ("disks", np.full((6, 2), 5), "row 0, column 0 holds 5, which is not an element of GF"),
        ("undirected", np.tri(5, dtype=int), "not symmetric"),
    ],
)
def test_what_is_no_word_is_refused(kind, word, cause):
    with pytest.raises(InputError, match=cause):
        graphcodes.decode(random_code(kind, 5), word)
