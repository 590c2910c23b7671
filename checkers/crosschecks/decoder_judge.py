"""Running decoders on damaged words, and recording where they leave the expected outcome."""

from collections.abc import Callable, Iterator, Mapping
from itertools import combinations

import numpy as np

from graphcodes.checkers.crosschecks.solver_words import Filling, Word
from graphcodes.checkers.engines.solver_engine import SolverEngine
from graphcodes.checkers.running.resources import Resources
from graphcodes.codes.algebra.gf2.dense import to_bytes
from graphcodes.codes.clock import checkpoint
from graphcodes.codes.code import Code
from graphcodes.codes.coding.encoder import Encoder
from graphcodes.codes.coding.erasure import AmbiguousErasure, InconsistentWord
from graphcodes.codes.errors import Undecided
from graphcodes.codes.graphs.edges import Bytes, Cover
from graphcodes.codes.graphs.graph import Graph

DecodeFunction = Callable[[Code, Bytes, Cover], Bytes]
Trial = tuple[SolverEngine, Word]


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
            if not self._code.violated(word) and (filled is None or (unique and filled != word)):
                self._report(failed, f"{engine} did not give back the original")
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
        for done, failed in enumerate(all_sets(self._code.n, rho), start=1):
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
