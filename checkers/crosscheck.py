"""Decoders against solvers: on each failure set, all must reach the same word."""

import random
from collections.abc import Callable, Iterator, Mapping
from contextlib import closing
from dataclasses import dataclass
from functools import lru_cache, partial
from itertools import combinations, cycle
from math import comb, isqrt, log2
from typing import NamedTuple

import numpy as np

from graphcodes.checkers.engines.formula import (
    differ_from,
    field_refusal,
    filling,
    hidden_word_formula,
)
from graphcodes.checkers.engines.solvers import SatEngine, SmtEngine, SolverEngine
from graphcodes.checkers.running.pools import Processes
from graphcodes.codes.base.arrays import to_bytes
from graphcodes.codes.base.clock import checkpoint, report
from graphcodes.codes.base.errors import InputError, Undecided, reason_for, whole_number
from graphcodes.codes.code.code import Code
from graphcodes.codes.coding.decoder import SPECIAL_DECODERS, Decoder, special_decode
from graphcodes.codes.coding.encoder import Encoder
from graphcodes.codes.coding.erasure import AmbiguousErasure, DecodeError, InconsistentWord
from graphcodes.codes.coding.locator import NoCheckLeft, explanations, has_room
from graphcodes.codes.fields.finite_field import Symbols
from graphcodes.codes.graphs.labeling import set_labels, top_label, without
from graphcodes.codes.graphs.topology import Cover
from graphcodes.codes.parity.checks import Word

DecodeFunction = Callable[[Code, Symbols, Cover], Symbols]
Trial = tuple[SolverEngine, Word]
MAX_UNKNOWNS = 640  # Z3 needs seconds for each filling at this size
MAX_ODD_BITS = 64  # no solver eliminates modulo an odd p, so there the time is exponential
MAX_NODES = 320
MAX_SUSPECTS = 300  # sets of nodes that a solver tries for one corrupted word
MAX_EXHAUSTIVE = 32 * 10**9
SOLVERS: tuple[SolverEngine, ...] = (SatEngine(), SmtEngine())


class Filling(NamedTuple):
    word: Word | None  # None if no codeword fits the surviving edges
    unique: bool


class Damage(NamedTuple):
    """A codeword whose labels at `corrupted` further nodes were replaced."""

    word: Word
    failed: Cover
    corrupted: int


class Diagnosis(NamedTuple):
    sets: list[Cover]  # the smallest sets of further nodes whose erasure leaves a filling
    word: Word | None  # that filling, if no set of this size could ever leave another


def random_codeword(code: Code, task: tuple[SolverEngine, str]) -> Word:
    """Fix random labels away from some nodes and solve for the rest, freeing nodes as needed.

    The word is nonzero unless the code is zero.
    """
    engine, seed = task
    chance = random.Random(seed)
    nodes = chance.sample(range(code.n), code.n)
    for freed in range(min(code.n, code.num_checks // code.graph.degree), code.n + 1):
        unknown = code.graph.edges_at(nodes[:freed]).tolist()
        rest = sorted(set(range(code.num_edges)).difference(unknown))
        known = {edge: label for edge in rest if (label := chance.randrange(code.q))}
        question = filling(code, unknown, known)
        if (found := engine.solve(question if known else differ_from(question, {}))) is not None:
            return known | found
    return {}


def fill(code: Code, engine: SolverEngine, word: Word, failed: Cover) -> Filling:
    """One call fills in the erased edges; a second one asks for any other filling."""
    erased = code.graph.edges_at(failed).tolist()
    survivors = {edge: word[edge] for edge in word.keys() - erased}
    question = filling(code, erased, survivors)
    if (found := engine.solve(question)) is None:
        return Filling(None, True)
    return Filling(survivors | found, engine.solve(differ_from(question, found)) is None)


def diagnose(code: Code, task: tuple[SolverEngine, Damage]) -> Diagnosis:
    """Try every set of nodes as the corrupted ones, from the smallest up."""
    engine, (word, failed, corrupted) = task
    others = [v for v in range(code.n) if v not in failed]
    for size in range(corrupted + 1):
        sets = list(combinations(others, size))
        fillings = {nodes: fill(code, engine, word, failed + nodes).word for nodes in sets}
        if fitting := [nodes for nodes in sets if fillings[nodes] is not None]:
            suspects = combinations(others, max(1, size))
            rivals = (hidden_word_formula(code, failed + fitting[0] + rival) for rival in suspects)
            is_sure = all(engine.solve(formula) is None for formula in rivals)
            return Diagnosis(fitting, fillings[fitting[0]] if is_sure else None)
    return Diagnosis([], None)


def all_sets(n: int, rho: int) -> Iterator[Cover]:
    return (failed for size in range(rho + 1) for failed in combinations(range(n), size))


class Judge:
    def __init__(self, code: Code, decoders: Mapping[str, DecodeFunction], seed: int) -> None:
        self._code, self._decoders = code, decoders
        self._noise = np.random.default_rng(seed)
        self.ambiguous: set[Cover] = set()
        self.mismatches: list[str] = []

    def against_solvers(self, failed: Cover, trials: list[Trial], fillings: list[Filling]) -> None:
        for (engine, word), (filled, unique) in zip(trials, fillings, strict=True):
            if not self._code.sums(word) and (filled is None or (unique and filled != word)):
                self._report(failed, f"{engine} did not give back the original")
            if filled is None:
                self._expect(failed, self._matrix(word), "inconsistent")
            else:
                outcome = "decoded" if unique else "ambiguous"
                self._expect(failed, self._matrix(filled), outcome)
        if len({unique for filled, unique in fillings if filled is not None}) > 1:
            self._report(failed, "the solvers disagree on whether it is ambiguous")
        if not all(unique for _, unique in fillings):
            self.ambiguous.add(failed)

    def against_basis(self, rho: int, total: int) -> int:
        """Each place in a block carries one basis word, so one call decodes them all."""
        encoder = Encoder(self._code)
        size = encoder.dimension
        if self._code.field.is_binary:
            basis = encoder.encode(to_bytes([1 << k for k in range(size)], size // 8 + 1))
        else:
            basis = encoder.encode(np.eye(size, size + 1, dtype=np.uint8))
        if not self._in_code(basis):
            self.mismatches.append("the encoder gave a word outside the code")
        for done, failed in enumerate(all_sets(self._code.n, rho), start=1):
            checkpoint()
            outcomes = {self._outcome(name, basis, failed) for name in self._decoders}
            if "ambiguous" in outcomes:  # shown by two codewords, so no solver is needed
                self.ambiguous.add(failed)
            expected = "ambiguous" if failed in self.ambiguous else "decoded"
            if outcomes != {expected}:
                self._expect(failed, basis, expected, "the basis calls for")
            report(f"basis, n = {self._code.n}", done, total)
        return size

    def against_diagnosis(self, damage: Damage, diagnosis: Diagnosis) -> None:
        """The locator must name the solver's sets and give its word, or refuse where it does."""
        code, failed = self._code, damage.failed
        received = self._with_noise(self._matrix(damage.word), failed)
        try:
            sets = explanations(code, received, failed, code.graph.edges_at(failed))
            word = Decoder(code, failed + sets[0]).decode(received)
        except (DecodeError, NoCheckLeft):
            sizes = [len(failed) + 2 * len(nodes) for nodes in diagnosis.sets]
            if diagnosis.word is not None and has_room(code, sizes[0]):
                self._report(failed, f"the solver locates {diagnosis.sets}, the decoder nothing")
            return
        if diagnosis.word is None:
            self._report(failed, f"the decoder locates {sets}, where the solver is not sure")
        elif sets != diagnosis.sets or not np.array_equal(word, self._matrix(diagnosis.word)):
            self._report(failed, f"the solver locates {diagnosis.sets}, the decoder {sets}")

    def _matrix(self, word: Word) -> Symbols:
        labels = np.zeros(self._code.graph.shape, self._code.field.dtype)
        set_labels(self._code.graph, labels, np.fromiter(word, np.int64), list(word.values()))
        return labels

    def _with_noise(self, word: Symbols, failed: Cover) -> Symbols:
        """Erased cells hold noise, which a decoder that reads them passes on."""
        graph = self._code.graph
        erased, block = graph.edges_at(failed), word.shape[len(graph.shape) :]
        top = top_label(self._code.field, bool(block))
        noise = self._noise.integers(top + 1, size=(len(erased), *block))
        received = word.copy()
        set_labels(graph, received, erased, noise)
        return received

    def _expect(
        self, failed: Cover, word: Symbols, expected: str, source: str = "the solver finds"
    ) -> None:
        for name in self._decoders:
            if (found := self._outcome(name, word, failed)) != expected:
                self._report(failed, f"{source} '{expected}', the decoder {name} '{found}'")

    def _outcome(self, name: str, word: Symbols, failed: Cover) -> str:
        received = self._with_noise(word, failed)
        try:
            decoded = self._decoders[name](self._code, received, failed)
        except InconsistentWord:
            return "inconsistent"
        except AmbiguousErasure as error:
            pair = error.first, error.second
            shown = not np.array_equal(*pair) and all(self._fits(w, word, failed) for w in pair)
            return "ambiguous" if shown else "ambiguous, without two codewords that fit"
        except (Undecided, MemoryError):
            raise
        except Exception as error:
            return f"crashed: {error!r}"
        return "decoded" if np.array_equal(decoded, word) else "a wrong word"

    def _fits(self, candidate: Symbols, word: Symbols, failed: Cover) -> bool:
        graph = self._code.graph
        erased = graph.edges_at(failed)
        return (
            np.shape(candidate) == word.shape
            and np.array_equal(without(graph, candidate, erased), without(graph, word, erased))
            and self._in_code(candidate)
        )

    def _in_code(self, word: Symbols) -> bool:
        """By the plain definition, not by the sums that the decoders use."""
        code = self._code
        if code.graph.mirrored and not np.array_equal(word, word.swapaxes(0, 1)):
            return False
        blocks = word[code.graph.cells(np.arange(code.num_edges))].reshape(code.num_edges, -1)
        if not code.field.is_binary:
            words = ({e: x for e, x in enumerate(labels) if x} for labels in blocks.T.tolist())
            return not any(map(code.sums, words))
        sums = [0] * code.num_checks  # all bits of a block at once
        for edge, block in enumerate(blocks):
            if label := int.from_bytes(block.tobytes()):
                for check in code.entries(edge):
                    sums[check] ^= label
        return not any(sums)

    def _report(self, failed: Cover, problem: str) -> None:
        self.mismatches.append(f"failed nodes {list(failed)}: {problem}")


@dataclass
class Comparison:
    decoders: tuple[str, ...] = ()
    total_sets: int = 0  # all sets of at most rho nodes
    sets: int = 0  # failure sets tried against the solvers
    words: int = 0  # distinct codewords from the solvers
    basis: int | None = None  # words of the basis that met every failure set
    located: int | None = None  # corrupted words that the locator and a solver both examined
    ambiguous: tuple[Cover, ...] = ()
    mismatches: tuple[str, ...] = ()
    reason: str | None = None  # the limit that ended it early


def reference_decoders(code: Code, rho: int) -> dict[str, DecodeFunction]:
    plan = lru_cache(maxsize=1)(Decoder)
    found: dict[str, DecodeFunction] = {
        "general": lambda code, matrix, failed: plan(code, failed).decode(matrix)
    }
    for method, decoder in SPECIAL_DECODERS.items():
        if decoder.applies(code, rho):
            found[method] = partial(special_decode, method)
    return found


def compare(
    code: Code,
    rho: int,
    decoders: Mapping[str, DecodeFunction],
    samples: int,
    seed: int,
    sets: int | None,
    exhaustive: bool,
    jobs: int,
    locate: bool = False,
) -> Comparison:
    n, unknowns = code.n, _checked_size(code, rho)
    total = sum(comb(n, size) for size in range(rho + 1))
    if exhaustive and total * max(n, 20, isqrt(2 * code.num_edges)) ** 4 > MAX_EXHAUSTIVE:
        raise InputError(
            "too big for the exhaustive form: failure sets times n^4 must be under "
            f"{MAX_EXHAUSTIVE:.1e}"
        )
    chance = random.Random(seed)
    chosen = _failure_sets(n, rho, sets or min(500, max(6, 10**6 // (unknowns + 1) ** 2)), chance)
    judge, pool = Judge(code, decoders, seed), Processes(jobs)
    found = Comparison(tuple(decoders), total)
    try:
        orders = [(m, f"{seed} {m.name} {k}") for m in SOLVERS for k in range(samples)]
        words = list(pool.ordered(random_codeword, code, orders))
        found.words = len({frozenset(word.items()) for word in words})
        trials = [(engine, word) for (engine, _), word in zip(orders, words, strict=True)]
        judge.mismatches += [f"{m} gave a non-codeword" for m, word in trials if code.sums(word)]
        # The last trial of each set has one label changed, which often leaves no filling at all.
        tasks = [(f, [*trials, (SOLVERS[0], _changed(code, words[0], chance))]) for f in chosen]
        with closing(pool.ordered(_fill_all, code, tasks)) as answers:
            for (failed, trial), fillings in zip(tasks, answers, strict=True):
                judge.against_solvers(failed, trial, fillings)
                found.sets += 1
                report(f"cross-check, n = {n}", found.sets, len(tasks))
        if exhaustive:
            found.basis = judge.against_basis(rho, total)
        if locate:
            cases = list(zip(cycle(SOLVERS), _damages(code, rho, words, chance)))
            with closing(pool.ordered(diagnose, code, cases)) as diagnoses:
                for (_, damage), diagnosis in zip(cases, diagnoses, strict=True):
                    judge.against_diagnosis(damage, diagnosis)
                    found.located = (found.located or 0) + 1
                    report(f"corrupted nodes, n = {n}", found.located, len(cases))
    except (Undecided, MemoryError) as error:
        found.reason = reason_for(error)
    found.ambiguous = tuple(sorted(judge.ambiguous, key=lambda cover: (len(cover), cover)))
    found.mismatches = tuple(dict.fromkeys(judge.mismatches))
    return found


def _checked_size(code: Code, rho: int) -> int:
    """How many binary unknowns a filling costs the solvers as much as."""
    if why := field_refusal(code):
        raise InputError(why)
    whole_number("n in a cross-check", code.n, 1, MAX_NODES)
    whole_number("the number of edges in a cross-check", code.num_edges, 1, MAX_NODES**2)
    bits = round(code.graph.most_erased(rho) * log2(code.q))
    name = "erased edges" if code.field.is_binary else f"erased bits{code.field.qualifier}"
    most = MAX_UNKNOWNS if code.field.p == 2 else MAX_ODD_BITS
    whole_number(f"the number of {name} in a cross-check", bits, 0, most)
    return bits * MAX_UNKNOWNS // most if code.field.p > 2 and bits > most // 2 else bits


def _changed(code: Code, word: Word, chance: random.Random) -> Word:
    edge = chance.randrange(code.num_edges)
    label = (word.get(edge, 0) + chance.randrange(1, code.q)) % code.q
    return {e: x for e, x in (word | {edge: label}).items() if x}


def _damages(code: Code, rho: int, words: list[Word], chance: random.Random) -> Iterator[Damage]:
    """For each number of failed nodes, up to one more corrupted node than rho allows."""
    for failures in range(rho):
        for corrupted in range(1, min(code.n - failures, (rho - failures) // 2 + 1) + 1):
            if corrupted > 1 and comb(code.n, corrupted) > MAX_SUSPECTS:
                continue
            for word in words:
                nodes = chance.sample(range(code.n), failures + corrupted)
                edges = code.graph.edges_at(nodes[failures:]).tolist()
                labels = word | {edge: chance.randrange(code.q) for edge in edges}
                wrong = {edge: label for edge, label in labels.items() if label}
                yield Damage(wrong, tuple(sorted(nodes[:failures])), corrupted)


def _failure_sets(n: int, rho: int, most: int, chance: random.Random) -> list[Cover]:
    counts = [comb(n, size) for size in range(rho + 1)]
    if sum(counts) <= most:
        return list(all_sets(n, rho))
    chosen: set[Cover] = set()
    while len(chosen) < most:
        size = chance.choices(range(rho + 1), counts)[0]
        chosen.add(tuple(sorted(chance.sample(range(n), size))))
    return sorted(chosen)


def _fill_all(code: Code, task: tuple[Cover, list[Trial]]) -> list[Filling]:
    failed, trials = task
    return [fill(code, engine, word, failed) for engine, word in trials]
