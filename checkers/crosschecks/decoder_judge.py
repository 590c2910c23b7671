"""Running decoders on damaged words, and recording where they leave the expected outcome."""

from collections.abc import Callable, Iterator, Mapping
from itertools import combinations

import numpy as np

from graphcodes.checkers.crosschecks.solver_words import Damage, Diagnosis, Filling
from graphcodes.checkers.engines.solver_engine import SolverEngine
from graphcodes.checkers.running.resources import Resources
from graphcodes.codes.base.arrays import to_bytes
from graphcodes.codes.base.clock import checkpoint
from graphcodes.codes.base.errors import Undecided
from graphcodes.codes.code.code import Code
from graphcodes.codes.coding.decoder import Decoder
from graphcodes.codes.coding.encoder import Encoder
from graphcodes.codes.coding.erasure import AmbiguousErasure, DecodeError, InconsistentWord
from graphcodes.codes.coding.locator import NoCheckLeft, explanations, has_room
from graphcodes.codes.fields.finite_field import Symbols
from graphcodes.codes.graphs.edges import Cover
from graphcodes.codes.graphs.labeling import set_labels, top_label, without
from graphcodes.codes.parity.checks import Word

DecodeFunction = Callable[[Code, Symbols, Cover], Symbols]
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

    def against_basis(self, rho: int, total: int, resources: Resources) -> int:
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
            resources.progress(f"basis, n = {self._code.n}", done, total)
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
