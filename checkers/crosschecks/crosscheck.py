"""Decoders against solvers: on each failure set, all must reach the same outcome."""

import random
from collections.abc import Iterator, Mapping
from contextlib import closing
from dataclasses import dataclass
from functools import lru_cache
from itertools import cycle
from math import comb, isqrt, log2

from graphcodes.checkers.crosschecks.decoder_judge import DecodeFunction, Judge, Trial, all_sets
from graphcodes.checkers.crosschecks.solver_words import (
    Damage,
    Filling,
    diagnose,
    fill,
    random_codeword,
)
from graphcodes.checkers.engines.formula import field_refusal
from graphcodes.checkers.engines.sat import SatEngine
from graphcodes.checkers.engines.smt import SmtEngine
from graphcodes.checkers.engines.solver_engine import SolverEngine
from graphcodes.checkers.running.pools import Processes
from graphcodes.checkers.running.resources import Resources
from graphcodes.codes.base.errors import InputError, Undecided, reason_for, whole_number
from graphcodes.codes.code.code import Code
from graphcodes.codes.coding import algebraic_decoder, paper_decoder
from graphcodes.codes.coding.decoder import Decoder
from graphcodes.codes.graphs.edges import Cover
from graphcodes.codes.parity.checks import Word

MAX_UNKNOWNS = 640  # Z3 needs seconds for each filling at this size
MAX_ODD_BITS = 64  # no solver eliminates modulo an odd p, so there the time is exponential
MAX_NODES = 320
MAX_SUSPECTS = 300  # sets of nodes that a solver tries for one corrupted word
MAX_EXHAUSTIVE = 32 * 10**9
SOLVERS: tuple[SolverEngine, ...] = (SatEngine(), SmtEngine())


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
    located: int | None = None  # corrupted words that the locator and a solver both examined


def reference_decoders(code: Code, rho: int) -> dict[str, DecodeFunction]:
    plan = lru_cache(maxsize=1)(Decoder)
    found: dict[str, DecodeFunction] = {
        "general": lambda code, matrix, failed: plan(code, failed).decode(matrix)
    }
    if paper_decoder.applies(code, rho):
        found["paper"] = paper_decoder.paper_decode
    if algebraic_decoder.applies(code, rho):
        found["algebraic"] = algebraic_decoder.algebraic_decode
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
    locate: bool = False,
) -> Comparison:
    n, unknowns = code.n, _checked_size(code, rho)
    total = sum(comb(n, size) for size in range(rho + 1))
    if exhaustive:
        _require_exhaustible(code, total)
    chance = random.Random(seed)
    chosen = _failure_sets(n, rho, sets or min(500, max(6, 10**6 // (unknowns + 1) ** 2)), chance)
    judge, pool = Judge(code, decoders, seed), Processes(resources.jobs)
    words: list[Word] = []
    done, basis, located, reason = 0, None, None, None
    try:
        orders = [(m, f"{seed} {m.name} {k}") for m in SOLVERS for k in range(samples)]
        words += pool.ordered(random_codeword, code, orders)
        trials = [(engine, word) for (engine, _), word in zip(orders, words, strict=True)]
        judge.mismatches += [f"{m} gave a non-codeword" for m, word in trials if code.sums(word)]
        # The last trial of each set has one label changed, which often leaves no filling at all.
        flipped = (_changed(code, words[0], chance) for _ in chosen)
        tasks = [(f, [*trials, (SOLVERS[0], w)]) for f, w in zip(chosen, flipped, strict=True)]
        with closing(pool.ordered(_fill_all, code, tasks)) as answers:
            for (failed, asked), fillings in zip(tasks, answers, strict=True):
                judge.against_solvers(failed, asked, fillings)
                done += 1
                resources.progress(f"cross-check, n = {n}", done, len(tasks))
        basis = judge.against_basis(rho, total, resources) if exhaustive else None
        if locate:
            cases = list(zip(cycle(SOLVERS), _damages(code, rho, words, chance)))
            with closing(pool.ordered(diagnose, code, cases)) as diagnoses:
                for located, (case, found) in enumerate(zip(cases, diagnoses, strict=True), 1):
                    judge.against_diagnosis(case[1], found)
                    resources.progress(f"corrupted nodes, n = {n}", located, len(cases))
    except (Undecided, MemoryError) as error:
        reason = reason_for(error)
    ambiguous = tuple(sorted(judge.ambiguous, key=lambda cover: (len(cover), cover)))
    mismatches = tuple(dict.fromkeys(judge.mismatches))
    distinct = len({frozenset(word.items()) for word in words})
    return Comparison(
        tuple(decoders), distinct, done, total, basis, ambiguous, mismatches, reason, located
    )


def _require_exhaustible(code: Code, sets: int) -> None:
    if sets * max(code.n, 20, isqrt(2 * code.num_edges)) ** 4 > MAX_EXHAUSTIVE:
        limit = f"{MAX_EXHAUSTIVE:.1e}"
        raise InputError(
            f"too big for the exhaustive form: failure sets times n^4 must be under {limit}"
        )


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
