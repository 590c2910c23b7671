from contextlib import suppress
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import graphcodes
from graphcodes import AmbiguousErasure, Decoder, Encoder, InconsistentWord, InputError, load_code
from tests import oracle


def erased(word, failed, filler=77):
    received = word.copy()
    received[list(failed)] = received[:, list(failed)] = filler
    return received


@pytest.mark.parametrize("n", [3, 5, 7, 11, 13, 29])
def test_c2_carries_its_message_on_the_first_nodes(n):
    encoder, first = Encoder(load_code("c2", n)), oracle.all_edges(n - 2)
    message = np.random.default_rng(n).integers(2, size=len(first))
    word = encoder.encode(message)
    assert [word[edge] for edge in first] == message.tolist() == encoder.message(word).tolist()
    assert oracle.is_codeword(oracle.slope_checks(n), oracle.edges_of(word))


@pytest.mark.parametrize("n", [5, 11, 13, 19])
def test_c3_gives_up_one_edge_among_the_first_nodes(n):
    encoder, first = Encoder(load_code("c3", n)), set(oracle.all_edges(n - 3))
    assert encoder.dimension == len(first) - 1
    assert len(first & set(encoder.redundancy_edges)) == 1


@given(oracle.small_codes(most=7))
def test_redundancy_edges_are_greedy_from_the_last(drawn):
    n, checks = drawn
    greedy = []
    for edge in reversed(oracle.all_edges(n)):
        if oracle.column_rank(checks, [*greedy, edge]) > len(greedy):
            greedy.append(edge)
    encoder = Encoder(graphcodes.from_checks(n, checks))
    assert encoder.redundancy_edges == greedy[::-1]
    word = encoder.encode(np.ones(encoder.dimension))
    assert oracle.is_codeword(checks, oracle.edges_of(word))
    assert encoder.message(word).all()


@pytest.mark.parametrize("method", ["paper", "general"])
@pytest.mark.parametrize("n", [3, 5, 7, 13, 17])
def test_c2_decodes_every_failure_of_blocks(n, method):
    encoder = Encoder(load_code("c2", n))
    word = encoder.encode(np.random.default_rng(n).integers(256, size=(encoder.dimension, 5)))
    for bit in range(8):
        assert oracle.is_codeword(oracle.slope_checks(n), oracle.edges_of(word[..., 4] >> bit & 1))
    for failed in (f for size in range(3) for f in combinations(range(n), size)):
        decoded = graphcodes.decode("c2", erased(word, failed), failed=failed, method=method)
        assert np.array_equal(decoded, word)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "n", "failed"), [("c2", 601, [600, 77]), ("c3", 541, [3, 9, 500])]
)
def test_larger_words_with_nan_where_erased(name, n, failed):
    word = graphcodes.encode(name, n, seed=1).matrix
    received = erased(word.astype(float), failed, np.nan)
    assert np.array_equal(graphcodes.decode(name, received, failed=failed), word)
    assert np.isnan(received[failed]).all()
    assert not load_code(name, n).violated(oracle.edges_of(word))


@given(oracle.small_codes(), st.data())
def test_the_general_decoder_never_guesses(drawn, data):
    n, checks = drawn
    code, edges = graphcodes.from_checks(n, checks), oracle.all_edges(n)
    lost = data.draw(st.lists(st.sampled_from(edges), unique=True))
    word = graphcodes.encode(code, seed=len(lost)).matrix
    plan, hidden = Decoder(code, edges=lost), len(lost) - oracle.column_rank(checks, lost)
    assert plan.hidden_dimension == hidden
    if hidden:
        with pytest.raises(AmbiguousErasure) as caught:
            plan.decode(word)
        first, second = caught.value.first, caught.value.second
        assert not np.array_equal(first, second)
        for candidate in first, second:
            assert oracle.is_codeword(checks, oracle.edges_of(candidate))
            assert set(oracle.edges_of(candidate ^ word)) <= set(lost)
    else:
        assert np.array_equal(plan.decode(word), word)
    for edge in edges:
        if oracle.column_rank(checks, [*lost, edge]) > len(lost) - hidden:
            with pytest.raises(InconsistentWord):
                plan.decode(word ^ graphcodes.Graph(n, [edge]).matrix)


@pytest.mark.parametrize("failed", [(), (4,)])
def test_the_papers_decoder_sees_a_contradiction(failed):
    word = graphcodes.encode("c2", 7, seed=2).matrix
    word[2, 2] ^= 1
    with pytest.raises(InconsistentWord):
        graphcodes.decode("c2", word, failed=failed, method="paper")


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: graphcodes.decode("c2", np.zeros((9, 9)), method="paper"), "odd prime"),
        (lambda: graphcodes.decode("c2", np.zeros((5, 4))), "shape"),
        (lambda: graphcodes.decode("c2", np.eye(5) * 2), "row 0, column 0 holds 2"),
        (lambda: graphcodes.decode("c2", np.zeros((5, 5)), failed=[5]), "from 0 to 4"),
        (lambda: graphcodes.decode("c2", np.zeros((5, 5)), failed=[1, 1]), "twice"),
        (lambda: graphcodes.decode(load_code("c2", 7), np.zeros((5, 5))), "n = 7"),
        (lambda: graphcodes.encode("c2", 5, message=[1, 0]), "6 bits"),
        (lambda: graphcodes.encode("c2", 5, message=[1, 0, 0, 0.5, 0, 0]), "position 3"),
    ],
)
def test_bad_words_are_refused(call, cause):
    with pytest.raises(InputError, match=cause):
        call()


@pytest.mark.parametrize(
    ("name", "failed", "unnoticed"), [("c2", 2, (1, 1)), ("c3", 3, (0.3, 0.7)), ("c3", 2, (0, 0))]
)
def test_how_often_one_wrong_label_goes_unnoticed(name, failed, unnoticed):
    plan = graphcodes.Decoder(graphcodes.load_code(name, 19), failed=range(failed))
    surviving = [edge for edge in oracle.all_edges(19) if edge[1] >= failed]
    passed = 0
    for edge in surviving:
        with suppress(graphcodes.InconsistentWord):
            plan.decode(graphcodes.Graph(19, [edge]).matrix)
            passed += 1
    assert unnoticed[0] <= passed / len(surviving) <= unnoticed[1]
