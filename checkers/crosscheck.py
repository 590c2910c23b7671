"""Decoders against solvers: on each failure set, all must reach the same outcome."""

import random
from collections.abc import Callable, Iterator, Mapping
from contextlib import closing
from dataclasses import dataclass
from functools import lru_cache
from itertools import combinations
from math import comb

import numpy as np

from checkers.engines import Method, Resources, reason_for
from checkers.pools import Processes
from checkers.solver_words import Filling, Word, fill, random_codeword
from codes import paper_decoder
from codes.clock import checkpoint
from codes.code import Code
from codes.decoder import Decoder
from codes.edges import Bytes, Cover, edge, num_erased
from codes.encoder import Encoder
from codes.erasure import AmbiguousErasure, InconsistentWord
from codes.errors import InputError, Undecided, whole_number
from codes.gf2.dense import to_bytes
from codes.graph import Graph

DecodeFunction = Callable[[Code, Bytes, Cover], Bytes]

MAX_UNKNOWNS = 640  # Z3 needs seconds for each filling at this size
MAX_NODES = 320
MAX_EXHAUSTIVE = 32 * 10**9
SOLVERS = (Method("sat"), Method("smt"))

Trial = tuple[Method, Word]


@dataclass(frozen=True)
class Comparison:
    decoders: tuple[str, ...]
    words: int  # distinct codewords from the solvers
    sets: int  # failure sets tried against the solvers
    total_sets: int  # all sets of at most rho nodes
    basis: int | None  # words of the basis that met every failure set
    ambiguous: tuple[Cover, ...]
    mismatches: tuple[str, ...]
    reason: str | None  # the limit that ended it early


def reference_decoders(code: Code, rho: int) -> dict[str, DecodeFunction]:
    plan = lru_cache(maxsize=1)(Decoder)
    found: dict[str, DecodeFunction] = {
        "general": lambda code, matrix, failed: plan(code, failed).decode(matrix)
    }
    if paper_decoder.applies(code, rho):
        found["paper"] = paper_decoder.paper_decode
    return found


def compare(
    code: Code,
    rho: int,
    decoders: Mapping[str, DecodeFunction],
    samples: int,
    seed: int,
    sets: int | None,
    exhaustive: bool,
    resources: Resources,
) -> Comparison:
    n, unknowns = code.n, num_erased(code.n, rho)
    whole_number("n in a cross-check", n, 1, MAX_NODES)
    whole_number("the number of erased edges in a cross-check", unknowns, 0, MAX_UNKNOWNS)
    total = sum(comb(n, size) for size in range(rho + 1))
    if exhaustive and total * max(n, 20) ** 4 > MAX_EXHAUSTIVE:
        limit = f"{MAX_EXHAUSTIVE:.1e}"
        raise InputError(
            f"too big for the exhaustive form: failure sets times n^4 must be under {limit}"
        )
    chance = random.Random(seed)
    chosen = _failure_sets(n, rho, sets or min(500, max(6, 10**6 // (unknowns + 1) ** 2)), chance)
    judge, pool = _Judge(code, decoders, seed), Processes(resources.jobs)
    words: list[Word] = []
    done, basis, reason = 0, None, None
    try:
        orders = [(m, f"{seed} {m.engine} {k}") for m in SOLVERS for k in range(samples)]
        words += pool.ordered(random_codeword, code, orders)
        trials = [(method, word) for (method, _), word in zip(orders, words, strict=True)]
        judge.mismatches += [
            f"{m} gave a non-codeword" for m, word in trials if code.violated(word)
        ]
        # The last trial of each set has one label flipped, which often leaves no filling at all.
        flipped = (words[0] ^ {edge(chance.randrange(n), chance.randrange(n))} for _ in chosen)
        tasks = [(f, [*trials, (SOLVERS[0], w)]) for f, w in zip(chosen, flipped, strict=True)]
        with closing(pool.ordered(_fill_all, code, tasks)) as answers:
            for (failed, asked), fillings in zip(tasks, answers, strict=True):
                judge.against_solvers(failed, asked, fillings)
                resources.progress(f"cross-check, n = {n}", done := done + 1, len(tasks))
        basis = judge.against_basis(rho, total, resources) if exhaustive else None
    except (Undecided, MemoryError) as error:
        reason = reason_for(error)
    ambiguous = tuple(sorted(judge.ambiguous, key=lambda cover: (len(cover), cover)))
    mismatches = tuple(dict.fromkeys(judge.mismatches))
    return Comparison(
        tuple(decoders), len(set(words)), done, total, basis, ambiguous, mismatches, reason
    )


def _all_sets(n: int, rho: int) -> Iterator[Cover]:
    return (failed for size in range(rho + 1) for failed in combinations(range(n), size))


def _failure_sets(n: int, rho: int, most: int, chance: random.Random) -> list[Cover]:
    counts = [comb(n, size) for size in range(rho + 1)]
    if sum(counts) <= most:
        return list(_all_sets(n, rho))
    chosen: set[Cover] = set()
    while len(chosen) < most:
        size = chance.choices(range(rho + 1), counts)[0]
        chosen.add(tuple(sorted(chance.sample(range(n), size))))
    return sorted(chosen)


def _fill_all(code: Code, task: tuple[Cover, list[Trial]]) -> list[Filling]:
    failed, trials = task
    return [fill(code, method, word, failed) for method, word in trials]


class _Judge:
    def __init__(self, code: Code, decoders: Mapping[str, DecodeFunction], seed: int) -> None:
        self._code, self._decoders = code, decoders
        self._noise = np.random.default_rng(seed)
        self.ambiguous: set[Cover] = set()
        self.mismatches: list[str] = []

    def against_solvers(self, failed: Cover, trials: list[Trial], fillings: list[Filling]) -> None:
        for (method, word), (filled, unique) in zip(trials, fillings, strict=True):
            if not self._code.violated(word) and (filled is None or (unique and filled != word)):
                self._report(failed, f"{method} did not give back the original")
            if filled is None:
                self._expect(failed, Graph(self._code.n, word).matrix, "inconsistent")
            else:
                outcome = "decoded" if unique else "ambiguous"
                self._expect(failed, Graph(self._code.n, filled).matrix, outcome)
        if len({unique for filled, unique in fillings if filled is not None}) > 1:
            self._report(failed, "the solvers disagree on whether it is ambiguous")
        if not all(unique for _, unique in fillings):
            self.ambiguous.add(failed)

    def against_basis(self, rho: int, total: int, resources: Resources) -> int:
        """Each bit of a block carries one basis word, so one call decodes them all."""
        encoder = Encoder(self._code)
        size = encoder.dimension
        basis = encoder.encode(to_bytes([1 << k for k in range(size)], size // 8 + 1))
        if not self._in_code(basis):
            self.mismatches.append("the encoder gave a word outside the code")
        for done, failed in enumerate(_all_sets(self._code.n, rho), start=1):
            checkpoint()
            outcomes = {self._outcome(name, basis, failed) for name in self._decoders}
            if "ambiguous" in outcomes:  # shown by two codewords, so no solver is needed
                self.ambiguous.add(failed)
            expected = "ambiguous" if failed in self.ambiguous else "decoded"
            if outcomes != {expected}:
                self._expect(failed, basis, expected, "the basis calls for")
            resources.progress(f"basis, n = {self._code.n}", done, total)
        return size

    def _expect(
        self, failed: Cover, word: Bytes, expected: str, source: str = "the solver finds"
    ) -> None:
        for name in self._decoders:
            if (found := self._outcome(name, word, failed)) != expected:
                self._report(failed, f"{source} '{expected}', the decoder {name} '{found}'")

    def _outcome(self, name: str, word: Bytes, failed: Cover) -> str:
        # Erased cells hold noise, which a decoder that reads them passes on.
        received, nodes = word.copy(), list(failed)
        shape = (len(nodes), *word.shape[1:])
        received[nodes] = self._noise.integers(2 if word.ndim == 2 else 256, size=shape)
        received[:, nodes] = received[nodes].swapaxes(0, 1)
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

    def _fits(self, candidate: Bytes, word: Bytes, failed: Cover) -> bool:
        alive = [v for v in range(self._code.n) if v not in failed]
        return (
            np.shape(candidate) == word.shape
            and np.array_equal(candidate[np.ix_(alive, alive)], word[np.ix_(alive, alive)])
            and self._in_code(candidate)
        )

    def _in_code(self, word: Bytes) -> bool:
        """By the plain definition, not by the sums that the decoders use."""
        sums = [0] * self._code.num_checks
        for i in range(self._code.n):
            for j in range(i + 1):
                if label := int.from_bytes(word[i, j].tobytes()):
                    for check in self._code.column(i, j):
                        sums[check] ^= label
        return not any(sums) and np.array_equal(word, word.swapaxes(0, 1))

    def _report(self, failed: Cover, problem: str) -> None:
        self.mismatches.append(f"failed nodes {list(failed)}: {problem}")
