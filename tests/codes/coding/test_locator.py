from itertools import combinations, product

import numpy as np
import pytest

import graphcodes
from graphcodes import DecodeError, Encoder, InputError, load_code
from graphcodes.codes.code.code import code_of_rows
from graphcodes.codes.fields.finite_field import finite_field
from graphcodes.codes.graphs.naming import topology_of
from tests.codes.coding.samples import overwritten


def word_of(code, block=(8,)):
    encoder, top = Encoder(code), 256 if code.q == 2 and block else code.q
    shape = encoder.dimension, *block
    return encoder.encode(np.random.default_rng(0).integers(top, size=shape, dtype=np.uint8))


def reed_solomon(n, checks, p):
    rows = np.array([[pow(x, t, p) for x in range(n)] for t in range(checks)], dtype=np.uint8)
    return code_of_rows("rs", topology_of(f"disks:{n}x1", None), rows, finite_field(p))


@pytest.mark.parametrize(
    ("code", "rho"),
    [(load_code("c2", 7), 2), (load_code("field:4", 8), 4), (reed_solomon(7, 4, 7), 4)],
    ids=repr,
)
def test_corruption_is_located_exactly_within_the_distance(code, rho):
    word, chance = word_of(code), np.random.default_rng(1)
    for e, t, _ in product(range(rho), range(1, rho), range(2)):
        nodes = chance.permutation(code.n).tolist()
        failed, corrupted = nodes[:e], sorted(nodes[e : e + t])
        received = overwritten(code, word, failed + corrupted, chance)
        if 2 * t + e <= rho:
            found = graphcodes.decode(code, received, failed=failed, locate=True)
            assert (list(found.corrupted), found.matrix.tolist()) == (corrupted, word.tolist())
        else:
            with pytest.raises(DecodeError, match="more than one answer"):
                graphcodes.decode(code, received, failed=failed, locate=True)


def test_a_word_halfway_between_two_codewords_is_refused():
    """C2 at n = 9 has a word on the nodes 0 and 3. Its edges at either node lead to a codeword."""
    half = graphcodes.Graph(9, [(0, 0), (1, 0), (4, 0), (6, 0), (7, 0)]).matrix
    with pytest.raises(DecodeError, match=r"nodes \[0\].*at \[3\]"):
        graphcodes.decode("c2", half, locate=True)


@pytest.mark.parametrize("value", [0, 1, 7])
def test_a_damaged_row_is_located_without_its_column(value):
    word = word_of(load_code("c2", 11), ())
    received = word.copy()
    received[4] = value
    found = graphcodes.decode("c2", received, locate=True)
    assert (found.corrupted, found.matrix.tolist()) == ((4,), word.tolist())
    with pytest.raises(InputError, match="locate" if value < 2 else "holds 7"):
        graphcodes.decode("c2", received)


def test_one_wrong_edge_may_be_the_fault_of_either_end():
    code = load_code("c2", 5)
    word = Encoder(code).encode(np.arange(6) + 0.25)
    for i, j in combinations(range(5), 2):
        received = word.copy()
        received[i, j] = received[j, i] = -8.5
        found = graphcodes.decode(code, received, locate=True)
        assert (found.corrupted, found.explanations) == ((), ((i,), (j,)))
        assert found.matrix.tobytes() == word.tobytes()


def test_without_a_check_to_spare_no_node_is_called_sound(cli):
    word = word_of(load_code("c2", 7))
    assert graphcodes.decode("c2", word, failed=[1], locate=True).corrupted == ()
    with pytest.raises(graphcodes.Undecided, match="no check"):
        graphcodes.decode("c2", word, failed=[1, 2], locate=True)
    with pytest.raises(graphcodes.AmbiguousErasure):
        graphcodes.decode("c2", word, failed=[1, 2, 3], locate=True)
    # Its rank would do for three failures, but it hides a word on every three nodes.
    cli("encode c3 7 --random -o word.csv")
    assert cli("decode c3 word.csv --failed 0,2 --locate")[:2] == (3, "")


def test_the_command_names_the_node(cli, tmp_path):
    clean = cli("encode c3 11 --random --seed 1")[1]
    rows = clean.splitlines()
    rows[6] = rows[6].translate({48: 49, 49: 48})
    (tmp_path / "word.csv").write_text("\n".join(rows))
    assert cli("decode c3 word.csv --locate --failed 2") == (0, clean, "corrupted nodes: {6}\n")
    assert '"corrupted": [6]' in cli("decode c3 word.csv --locate --json")[1]
    assert cli("decode c3 word.csv --locate --failed 1,2")[:2] == (1, "")
