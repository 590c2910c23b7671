from itertools import combinations

import numpy as np
import pytest

from graphcodes import AmbiguousErasure, Decoder, InconsistentWord, crosscheck, load_code
from graphcodes.checkers.crosschecks import crosscheck as module
from graphcodes.checkers.crosschecks.solver_words import random_codeword
from graphcodes.checkers.engines.choice import ENGINES
from graphcodes.checkers.running.pools import Inline
from graphcodes.codes.coding import paper_decoder
from tests import oracle


@pytest.fixture(autouse=True)
def in_process(monkeypatch):
    monkeypatch.setattr(module, "Processes", lambda jobs: Inline())


@pytest.mark.parametrize(("name", "n"), [("c2", 3), ("c2", 7), ("c2", 9), ("c3", 3), ("c3", 7)])
def test_agreement_on_exactly_the_ambiguous_sets(name, n):
    checks = oracle.slope_checks(n, [2] * (name == "c3"))
    result = crosscheck(name, n, samples=1, exhaustive=True)
    sets = [c for size in range(result.rho + 1) for c in combinations(range(n), size)]
    assert result.agree
    assert result.sets == result.total_sets == len(sets)
    assert list(result.ambiguous) == [c for c in sets if oracle.hidden_dimension(n, checks, c)]
    assert ("paper" in result.decoders) == (name == "c2" and n != 9)


@pytest.mark.parametrize("engine", ["sat", "smt"])
def test_solver_words_are_varied_and_seeded(engine):
    code = load_code("c3", 11)
    words = [random_codeword(code, (ENGINES[engine](), str(seed))) for seed in (1, 2, 3, 1)]
    assert len(set(words)) == 3
    assert words[0] == words[3]
    assert all(word and oracle.is_codeword(oracle.c3_checks(11), word) for word in words)


def test_a_sample_is_stated():
    assert "a random sample of 5 of the 378" in str(crosscheck("c3", 13, sets=5, samples=1))


def honest(code, matrix, failed):
    return Decoder(code, failed).decode(matrix)


def forgets_a_loop(code, matrix, failed):
    word = honest(code, matrix, failed)
    word[failed[:1], failed[:1]] = 0
    return word


def reads_erased_cells(code, matrix, failed):
    word = honest(code, matrix, failed)
    word[failed, failed] = matrix[failed, failed]
    return word


def guesses(code, matrix, failed):
    try:
        return honest(code, matrix, failed)
    except AmbiguousErasure as error:
        return error.first


def shows_one_word_twice(code, matrix, failed):
    try:
        return honest(code, matrix, failed)
    except AmbiguousErasure as error:
        raise AmbiguousErasure(error.first, error.first, 1) from None


def ignores_contradictions(code, matrix, failed):
    try:
        return honest(code, matrix, failed)
    except InconsistentWord:
        return matrix


def crashes(code, matrix, failed):
    return honest(code, matrix, (*failed, code.n))


@pytest.mark.parametrize(
    "bug",
    [
        forgets_a_loop,
        reads_erased_cells,
        guesses,
        shows_one_word_twice,
        ignores_contradictions,
        crashes,
    ],
)
def test_a_planted_bug_is_caught(bug):
    result = crosscheck("c2", 9, samples=1, decoders={"planted": bug})
    assert not result.agree
    assert all("decoder planted" in text for text in result.mismatches)


def test_only_the_basis_catches_a_bug_on_one_unsampled_set():
    def rare(code, matrix, failed):
        return (
            forgets_a_loop(code, matrix, failed)
            if failed == (5, 6)
            else honest(code, matrix, failed)
        )

    options = {"samples": 1, "sets": 2, "decoders": {"rare": rare}}
    assert crosscheck("c2", 7, **options).agree
    assert not crosscheck("c2", 7, exhaustive=True, **options).agree


def test_a_bug_in_the_papers_decoder_exits_with_four(monkeypatch, cli):
    monkeypatch.setattr(paper_decoder, "mirror_image", lambda S, D, i: (np.flip(S), D))
    status, output, _ = cli("crosscheck c2 7 --samples 1")
    assert status == 4
    assert "the decoder paper" in output
