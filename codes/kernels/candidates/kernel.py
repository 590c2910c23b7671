"""The inner loop of the search for codes, compiled. `calls.py` makes the buffers.

A candidate is a code, given by the column of each edge. Eight candidates lie side by side in the
lanes of the vectors. All candidates that one plan allows form a linear space. A Gray code walks
through a random part of that space, so that one addition leads from each candidate to the next.

The last check of a candidate is not drawn at random, but solved for. It has to be a union of orbits
of edges, and so it has one unknown bit for each orbit. In the top bits of its column, each edge
carries a tag: a single 1 that names its orbit. Suppose that the other checks leave one nonzero word
hidden on a failure set. The last check must catch that word. This is a linear equation for the
unknown bits, and its coefficients are the sum of the word's tags.
"""

from typing import NamedTuple

from graphcodes.codes.kernels.runtime.buffers import LANES, Int32s, Vectors, Words
from graphcodes.codes.kernels.runtime.jit import (
    as_words,
    compiled,
    in_every_lane,
    lowest_bit,
    nonzero_lanes,
    offset,
    zero_vector,
)
from graphcodes.codes.kernels.vectors.lanes import eliminate

ODD = 1 << 62  # the right-hand side of an equation; tags are the bits below it


class Trial(NamedTuple):
    """The sizes and the scratch for trying eight candidates on one failure set."""

    erased: int  # edges in a failure set
    words: int  # in the column of an edge
    tag_shift: int  # where the tags begin in its last word
    rows: Vectors  # the erased columns, as `lanes.py` takes them
    spent: Vectors  # scratch for `lanes.py`
    found: Vectors  # two: for each candidate, the number of hidden words and the sum of their tags


def draw(terms: int, size: int, basis: Words, choices: Vectors, target: Vectors) -> int:
    """Add to the target each of the basis' rows of `size` words, in the lanes that choose it."""
    for term in range(terms):
        row, chosen = offset(basis, term * size), choices[term]
        for k in range(size):
            target[k] ^= in_every_lane(row[k]) & chosen
    return 0


@compiled
def _hidden_words(columns: Vectors, edges: Int32s, trial: Trial) -> None:
    """Fill `trial.found` for the failure set that erases these edges."""
    erased, words, tag_shift, rows, spent, found = trial
    stride = (erased + 3) // 4 * 4
    for x in range(words):
        for i in range(erased):
            rows[x * stride + i] = columns[edges[i] * words + x]
        for i in range(erased, stride):
            rows[x * stride + i] = zero_vector()
    eliminate(rows, stride, words, stride, spent, False)
    count, tags, untagged = zero_vector(), zero_vector(), in_every_lane((1 << tag_shift) - 1)
    for i in range(erased):
        last = rows[(words - 1) * stride + i]
        checks = last & untagged
        for x in range(words - 1):
            checks |= rows[x * stride + i]
        hidden = nonzero_lanes(checks) ^ in_every_lane(-1)
        count -= hidden
        tags ^= last & hidden
    found[0], found[1] = count, tags


@compiled
def _outcome(trial: Trial, lane: int) -> tuple[int, int]:
    """For one candidate, the number of hidden words and the sum of their tags."""
    found, shift = as_words(trial.found), trial.tag_shift
    return found[lane], (found[LANES + lane] >> shift) & (ODD - 1) & ~(-1 << (63 - shift))


def probe(
    samples: int, size: int, drawn: Vectors, edges: Int32s, trial: Trial, tally: Words
) -> int:
    """Try `samples` vectors of candidates, each `size` long, on the set that erases `edges`.

    `tally[0]` counts those that pass, and `tally[1]` those that a last check could save.
    """
    for sample in range(samples):
        _hidden_words(offset(drawn, sample * size), edges, trial)
        for lane in range(LANES):
            hidden, tags = _outcome(trial, lane)
            tally[0] += hidden == 0
            tally[1] += hidden == 1 and tags != 0
    return 0


def search(
    steps: int,
    size: int,
    drawn: Vectors,  # the current candidates, and then what each bit of the Gray code adds to them
    sets: int,
    edges: Int32s,  # of each failure set, the likeliest to fail first
    trial: Trial,
    equations: Words,  # for the last check of each lane: 64, each in the place of its lowest tag
    leads: Words,  # for each lane, a bit for each place that is in use
    survivors: Words,  # for each failure set, counts the candidates that passed it too
) -> int:
    """Stop at a candidate that passes every set and return step * LANES + lane, or else -1."""
    for step in range(steps):
        if step:
            change = offset(drawn, (1 + lowest_bit(step)) * size)
            for k in range(size):
                drawn[k] ^= change[k]
        alive = (1 << LANES) - 1
        for lane in range(LANES):
            leads[lane] = 0
        for number in range(sets):
            own = offset(edges, number * trial.erased)
            _hidden_words(drawn, own, trial)
            pending = alive
            while pending:
                lane = lowest_bit(pending)
                pending &= pending - 1
                hidden, tags = _outcome(trial, lane)
                system, in_use = offset(equations, 64 * lane), offset(leads, lane)
                if hidden == 1 and _is_solvable(tags | ODD, system, in_use):
                    hidden = 0
                alive &= ~((hidden > 0) << lane)
                survivors[number] += hidden == 0
            if not alive:
                break
        if alive:
            return step * LANES + int(lowest_bit(alive))
    return -1


@compiled
def _is_solvable(equation: int, equations: Words, leads: Words) -> bool:
    """Add an equation, and say whether all can still hold."""
    while equation & leads[0]:
        equation ^= equations[lowest_bit(equation & leads[0])]
    if equation & (ODD - 1):
        equations[lowest_bit(equation)] = equation
        leads[0] |= equation & -equation
    return equation != ODD


ENTRIES = (draw, probe, search)
