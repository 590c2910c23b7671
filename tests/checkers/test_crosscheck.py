from contextlib import suppress
from itertools import combinations

import numpy as np
import pytest

from graphcodes import (
    AmbiguousErasure,
    DecodeError,
    Decoder,
    InconsistentWord,
    crosscheck,
    load_code,
)
from graphcodes.checkers import crosscheck as module
from graphcodes.checkers.crosscheck import random_codeword
from graphcodes.checkers.run import ENGINES
from graphcodes.checkers.running.pools import Inline
from graphcodes.codes.coding import paper_decoder
from tests import oracle
from tests.codes.coding.samples import random_code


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
    assert len({frozenset(word) for word in words}) == 3
    assert words[0] == words[3]
    for word in words:
        assert word
        assert oracle.is_codeword(oracle.c3_checks(11), [oracle.all_edges(11)[e] for e in word])


@pytest.mark.parametrize(
    ("kind", "q"),
    [("simple", 2), ("directed", 4), ("array", 3), ("disks", 9), ("disks", 256), ("listed", 5)],
)
def test_other_graphs_and_fields(kind, q):
    def off_by_one(code, matrix, failed):
        word = honest(code, matrix, failed)
        word.flat[1] = word.flat[1] == 0
        return word

    options = {"rho": 2 if kind == "disks" and q > 9 else 1, "samples": 1, "exhaustive": True}
    assert crosscheck(code := random_code(kind, q), **options).agree
    assert not crosscheck(code, sets=1, decoders={"planted": off_by_one}, **options).agree


@pytest.mark.parametrize(("name", "n"), [("c2", 5), ("c2", 6), ("field:3", 6)])
def test_corrupted_nodes_are_located_as_by_the_solvers(name, n):
    result = crosscheck(name, n, samples=1, sets=1, locate=True)
    assert (result.agree, result.located >= 6) == (True, True)


@pytest.mark.parametrize("bug", ["refuses", "takes the first fit"])
def test_a_bug_in_the_locator_is_caught(bug, monkeypatch):
    def locate(code, matrix, failed, erased):
        for v in set(range(code.n)) - set(failed) if bug != "refuses" else ():
            with suppress(DecodeError):
                honest(code, matrix, (*failed, v))
                return [(v,)]
        raise DecodeError

    monkeypatch.setattr(module, "explanations", locate)
    assert not crosscheck("c2", 5, samples=1, sets=1, locate=True).agree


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
