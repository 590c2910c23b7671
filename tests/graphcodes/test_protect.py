"""Real data in and out, bit for bit."""

from functools import reduce
from itertools import combinations

import networkx as nx
import numpy as np
import pytest

import graphcodes
from graphcodes import DecodeError, Decoder, Encoder, InputError, load_code, protect, recover
from tests import oracle

DTYPES = ["f8", ">f4", "f2", "i2", "u8", "c16", "M8[ns]", "S5", "U2", [("a", "u1"), ("b", "f8")]]


def noise(dtype, *shape):
    size = np.dtype(dtype).itemsize * int(np.prod(shape))
    data = np.random.default_rng(size).bytes(size)
    return np.frombuffer(data, dtype=dtype).reshape(shape).copy()


def damaged(word, failed):
    word = word.copy()
    word[failed], word[:, failed] = word[0, -1], word[-1, -1]
    return word


@pytest.mark.parametrize("dtype", DTYPES, ids=str)
@pytest.mark.parametrize("shape", [(35,), (35, 2, 3), (100, 7), ()])
def test_an_array_comes_back_bit_for_bit(dtype, shape):
    code, message = load_code("c3", 11), noise(dtype, *shape)
    word = Encoder(code).encode(message)
    back = Encoder(code).message(Decoder(code, [1, 4, 9]).decode(damaged(word, [1, 4, 9])))
    assert (back.dtype, back.shape, back.tobytes()) == (message.dtype, shape, message.tobytes())


@pytest.mark.parametrize("size", [0, 1, 35, 1000])
def test_a_file_of_any_length_comes_back(size, cli, tmp_path):
    (tmp_path / "data").write_bytes(data := noise("u1", size).tobytes())
    assert cli("encode c3 11 --data data -o word.npy")[0] == 0
    assert cli("decode c3 word.npy --failed 0,1,2 -o whole.npy --message-out back")[0] == 0
    assert (tmp_path / "back").read_bytes() == data


def test_the_checksum_finds_what_the_code_cannot():
    code = load_code("c2", 7)
    word = Encoder(code).pack(b"x" * 1000)
    word[3, 3, 40] ^= 1
    with pytest.raises(graphcodes.DecodeError, match="checksum"):
        Encoder(code).message(Decoder(code, [5, 6]).decode(word))


@pytest.mark.parametrize("dtype", [*DTYPES, "?", "u1"], ids=str)
@pytest.mark.parametrize(
    ("code", "k", "n", "rho"),
    [
        ("c2", 6, 11, 2),
        ("c3", 7, 11, 3),
        ("c3", 8, 13, 3),
        ("field:2", 6, 8, 2),
        ("field:3", 8, 12, 3),
    ],
)
def test_a_weighted_graph_keeps_its_nodes(dtype, code, k, n, rho):
    weights = noise(dtype, k, k)
    weights.T[np.tril_indices(k)] = weights[np.tril_indices(k)]
    kept = protect(weights, code=code)
    assert (kept.n, kept.rho, kept.matrix[:k, :k].tobytes()) == (n, rho, weights.tobytes())
    for failed in ([0, 1, 2][:rho], [k - 1, n - 1, 3][:rho]):
        back = recover(
            code, damaged(kept.matrix, failed), nodes=k, failed=failed, checksum=kept.checksum
        )
        assert (back.dtype, back.tobytes()) == (weights.dtype, weights.tobytes())


def test_a_networkx_graph_comes_back_with_its_names_and_attributes():
    graph = nx.grid_2d_graph(2, 2)
    graph.add_node("alone", colour="r\u00f6t")
    graph.add_edges_from([((0, 0), (0, 0), {"weight": 0}), ((0, 1), 7, {"weight": float("inf")})])
    graph.graph["title"] = ["a", 0.1]
    kept = protect(graph, code="c2")
    back = kept.recover(damaged(kept.matrix, [0, 5]), failed=[0, 5])
    assert nx.utils.graphs_equal(back, graph)
    assert list(back) == list(graph)


@pytest.mark.parametrize(
    ("graph", "cause"),
    [
        (np.arange(4.0).reshape(2, 2), "not symmetric.*needs a directed code"),
        (np.ma.masked_equal(np.eye(2), 1), "mask"),
        (nx.MultiGraph([(0, 1)]), "multigraph"),
        (nx.Graph([(0, 1, {"at": np.datetime64(1, "ns")})]), "numbers, text"),
        (nx.Graph([(0, 1, {"at": [np.timedelta64(1, "ns")]})]), "numbers, text"),
        (nx.Graph([(0, 1, {"at": np.zeros(1, "V2")[0]})]), "numbers, text"),
        (nx.Graph([(0, 1, {"at": reduce(lambda x, _: [x], range(250), 0)})]), "nested too deeply"),
        (nx.Graph([(0, 1, {"at": reduce(lambda x, _: [x], range(5000), 0)})]), "nested too deeply"),
        (nx.Graph([(0, 1, {"at": 10**5000})]), "too long a number"),
        (np.zeros((2, 2), dtype=object), "fixed size"),
        (nx.DiGraph([(0, 1)]), "undirected"),
        (nx.Graph([(0, 1, {"at": object()})]), "numbers, text"),
    ],
)
def test_what_cannot_come_back_is_refused(graph, cause):
    with pytest.raises(InputError, match=cause):
        protect(graph, code="c2")


@pytest.mark.parametrize("wipe", [True, False])
def test_no_wrong_label_passes_for_other_data(wipe):
    code, data = load_code("field:2", 7), b"x" * 220
    for i, j in zip(*np.tril_indices(5), strict=True):
        word = Encoder(code).pack(data)
        word[i, j] = word[j, i] = 0 if wipe else word[i, j] ^ 1
        try:
            back = graphcodes.decode(code, word, failed=[5, 6]).data()
        except graphcodes.DecodeError:
            continue
        assert back == data


def test_the_command_gives_data_back_only_if_it_is_whole(cli, tmp_path):
    (tmp_path / "data").write_bytes(b"x" * 220)
    cli("encode field:2 7 --data data -o word.npy")
    word = damaged(np.load(tmp_path / "word.npy"), [5, 6])
    np.save(tmp_path / "word.npy", word)
    assert cli("decode field:2 word.npy --failed 5 --failed 6 --data-out back")[:2] == (0, "")
    assert (tmp_path / "back").read_bytes() == b"x" * 220
    word[0, 0, 0] ^= 1
    np.save(tmp_path / "word.npy", word)
    assert cli("decode field:2 word.npy --failed 5,6 --data-out other")[0] == 1
    assert not (tmp_path / "other").exists()


@pytest.mark.parametrize("nodes", [2, 3])
def test_a_network_knows_its_size(nodes):
    graph = nx.path_graph(4)
    graph.graph["blocks"] = [{0, 1}, set()]
    kept = protect(graph, rho=2)
    assert kept.recover(kept.matrix, [0]).graph == graph.graph
    with pytest.raises(InputError, match=f"has 4 nodes, not {nodes}"):
        recover("field:2", kept.matrix, nodes=nodes, into=nx.Graph)


def symmetric(dtype, k):
    weights = noise(dtype, k, k)
    weights.T[np.tril_indices(k)] = weights[np.tril_indices(k)]
    return weights


@pytest.mark.parametrize("dtype", ["f8", "?", "S3"])
@pytest.mark.parametrize(("k", "rho"), [(2, 2), (3, 2), (4, 3)])
def test_an_asymmetric_matrix_comes_back_after_any_failure(dtype, k, rho):
    weights = np.zeros((k, k), dtype)
    weights[0, 1] = 1  # so that what survives of it is often symmetric
    kept = protect(weights, rho=rho)
    assert (kept.directed, kept.matrix[:k, :k].tobytes()) == (True, weights.tobytes())
    for failed in map(list, list(combinations(range(kept.n), rho))[:: 1 + 4 * (rho > 2)]):
        checksum = kept.checksum if dtype == "?" else None  # a seal of a few bits is no check
        back = recover(
            kept.code, damaged(kept.matrix, failed), nodes=k, failed=failed, checksum=checksum
        )
        assert back.tobytes() == weights.tobytes()


def test_a_digraph_comes_back_with_its_directions():
    graph = nx.DiGraph(
        [("a", "b", {"km": 1}), ("b", "a", {"km": 2}), ("b", "c", {}), ("c", "c", {})]
    )
    kept = protect(graph, rho=2)
    back = recover("field:2", damaged(kept.matrix, [0, 1]), nodes=3, failed=[0, 1], into=nx.DiGraph)
    assert nx.utils.graphs_equal(back, graph)
    with pytest.raises(InputError, match=r"into=networkx\.DiGraph"):
        recover("field:2", kept.matrix, nodes=3, into=nx.Graph)


@pytest.mark.parametrize(("rho", "directed"), [(2, False), (3, False), (2, True)])
def test_no_wrong_label_passes_for_other_weights(rho, directed):
    weights, failed = symmetric("i4", 5), [0, 6, 2][:rho]
    kept = protect(weights, rho=rho, directed=directed)
    ways = [kept.recover]
    if rho == 3 or directed:  # the matrix has room for a checksum of its own
        ways.append(lambda matrix, failed: recover(kept.code, matrix, nodes=5, failed=failed))
    for i, j in combinations(set(range(kept.n)) - set(failed), 2):
        stored = damaged(kept.matrix, failed)
        stored[i, j] ^= 256
        stored[j, i] ^= 256 * (not directed)
        for way in ways:
            with pytest.raises(DecodeError):
                way(stored, failed)


def test_a_matrix_that_was_cast_is_exact_or_refused():
    weights = np.array([[0, 700, 12], [700, 0, 345], [12, 345, 9]])
    kept = protect(weights, rho=2)
    stored = kept.matrix.astype(float)
    stored[[0, 4]] = stored[:, [0, 4]] = np.nan
    assert kept.recover(stored, [0, 4]).tobytes() == weights.tobytes()
    with pytest.raises(InputError, match="no checksum in it"):
        recover("field:2", stored, nodes=3, failed=[0, 4])
    kept = protect(weights / 7, rho=2)
    with pytest.raises(DecodeError, match="cast to another dtype"), np.errstate(all="ignore"):
        kept.recover(kept.matrix.astype("f4"), [0, 4])


@pytest.mark.parametrize("dtype", [np.dtype([("a", "u1"), ("b", "f8")], align=True), "g"], ids=str)
def test_padding_is_no_part_of_a_weight(dtype):
    weights = np.add.outer(np.arange(4), np.arange(4)).astype(dtype)
    kept = protect(weights, rho=3)
    stored = noise(dtype, kept.n, kept.n)
    if stored.dtype.names:
        stored["a"], stored["b"] = kept.matrix["a"], kept.matrix["b"]
    else:
        np.positive(kept.matrix, out=stored, where=np.isfinite(kept.matrix))
        stored[4:], stored[:, 4:] = kept.matrix[4:], kept.matrix[:, 4:]
    assert np.array_equal(kept.recover(stored, [0]), weights)


@pytest.mark.parametrize(
    ("name", "code", "k", "dtype"),
    [
        ("unsealed-field3", "field:3", 5, "f8"),
        ("unsealed-c2", "c2", 4, "f4"),
        ("sealed-field3", "field:3", 5, "f8"),
        ("sealed-directed", "field:2", 5, "f8"),
    ],
)
def test_stored_matrices_stay_readable(name, code, k, dtype):
    weights = (np.add.outer(np.arange(k), np.arange(k)) / 7).astype(dtype)
    stored = np.load(oracle.DATA / "v3" / "words" / f"{name}.npy")
    word, failed = damaged(stored, [0, 2]), [0, 2]
    if name.startswith("unsealed"):
        with pytest.raises(InputError, match="no checksum in it"):
            recover(code, word, nodes=k, failed=failed)
        word, failed = graphcodes.decode(code, word, failed=failed).matrix, []
    assert recover(code, word, nodes=k, failed=failed).tobytes() == weights.tobytes()


@pytest.mark.parametrize(("dtype", "rho"), [("f8", 2), ("?", 3)])
def test_weights_that_nothing_checks_are_not_returned(dtype, rho):
    kept, failed = protect(np.eye(4).astype(dtype), rho=rho), [0, 2, 3][:rho]
    with pytest.raises(InputError, match="no checksum in it"):
        recover(kept.code, kept.matrix, nodes=4, failed=failed)
    stored = kept.matrix.copy()
    stored[1, 1] = 0
    with pytest.raises(DecodeError):
        recover(kept.code, stored, nodes=4)
    with pytest.raises(InputError, match="no checksum in it"):
        recover(kept.code, np.zeros_like(stored), nodes=4)
    with pytest.raises(InputError, match="nodes must be"):
        recover(kept.code, kept.matrix, nodes=kept.n, checksum=kept.checksum)
