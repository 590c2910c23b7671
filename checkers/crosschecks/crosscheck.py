"""Decoders against solvers: on each failure set, all must reach the same outcome."""

import random
from collections.abc import Mapping
from contextlib import closing
from dataclasses import dataclass
from functools import lru_cache
from math import comb

from graphcodes.checkers.crosschecks.decoder_judge import DecodeFunction, Judge, Trial, all_sets
from graphcodes.checkers.crosschecks.solver_words import Filling, Word, fill, random_codeword
from graphcodes.checkers.engines.sat import SatEngine
from graphcodes.checkers.engines.smt import SmtEngine
from graphcodes.checkers.engines.solver_engine import SolverEngine
from graphcodes.checkers.running.pools import Processes
from graphcodes.checkers.running.resources import Resources
from graphcodes.codes.code import Code
from graphcodes.codes.coding import algebraic_decoder, paper_decoder
from graphcodes.codes.coding.decoder import Decoder
from graphcodes.codes.errors import InputError, Undecided, reason_for, whole_number
from graphcodes.codes.graphs.edges import Cover, edge, num_erased

MAX_UNKNOWNS = 640  # Z3 needs seconds for each filling at this size
MAX_NODES = 320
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
    judge, pool = Judge(code, decoders, seed), Processes(resources.jobs)
    words: list[Word] = []
    done, basis, reason = 0, None, None
    try:
        orders = [(m, f"{seed} {m.name} {k}") for m in SOLVERS for k in range(samples)]
        words += pool.ordered(random_codeword, code, orders)
        trials = [(engine, word) for (engine, _), word in zip(orders, words, strict=True)]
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
