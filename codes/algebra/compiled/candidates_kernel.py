"""The inner loop of the search for codes, compiled. `candidates.py` makes the buffers.

A candidate is the columns of all edges, `words` vectors for each, so that eight candidates lie side
by side in the lanes. The candidates of one plan form a linear space, and a Gray code walks through
a random part of it with one addition for each step.

The last check is solved for, not drawn. It is a union of orbits of edges, and an edge's orbit is a
tag in the top bits of its column. If the other checks leave one hidden word on a failure set, the
sum of that word's tags is a linear equation for the last check, which must not hold on the word.
"""

from graphcodes.codes.algebra.compiled.buffers import LANES, Int32s, Vectors, Words
from graphcodes.codes.algebra.compiled.jit import (
    as_words,
    compiled,
    in_every_lane,
    lowest_bit,
    nonzero_lanes,
    offset,
    zero_vector,
)
from graphcodes.codes.algebra.compiled.lanes import eliminate

ODD = 1 << 62  # the right-hand side of an equation; tags are the bits below it


def draw(terms: int, size: int, basis: Words, choices: Vectors, target: Vectors) -> int:
    """Add to the target each of the basis' rows of `size` words, in the lanes that choose it."""
    for term in range(terms):
        row, chosen = offset(basis, term * size), choices[term]
        for k in range(size):
            target[k] ^= in_every_lane(row[k]) & chosen
    return 0


@compiled
def _hidden_words(
    columns: Vectors,
    edges: Int32s,
    erased: int,
    words: int,
    tag_shift: int,
    rows: Vectors,
    spent: Vectors,
    found: Vectors,
) -> None:
    """For one failure set: `found[0]` counts the hidden words, and `found[1]` sums their tags."""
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
def _tags(word: int, shift: int) -> int:
    return (word >> shift) & (ODD - 1) & ~(-1 << (63 - shift))


def probe(
    samples: int,
    size: int,
    drawn: Vectors,
    edges: Int32s,
    erased: int,
    words: int,
    tag_shift: int,
    rows: Vectors,
    spent: Vectors,
    found: Vectors,
    tally: Words,
) -> int:
    """On one failure set, count the candidates that pass, and those that a last check can save."""
    tally[0] = tally[1] = 0
    for sample in range(samples):
        _hidden_words(
            offset(drawn, sample * size), edges, erased, words, tag_shift, rows, spent, found
        )
        for lane in range(LANES):
            hidden, tags = as_words(found)[lane], _tags(as_words(found)[LANES + lane], tag_shift)
            tally[0] += hidden == 0
            tally[1] += hidden == 1 and tags != 0
    return 0


def search(
    steps: int,
    size: int,
    drawn: Vectors,  # the current candidates, and then what each bit of the Gray code adds to them
    sets: int,
    edges: Int32s,  # of each failure set, the likeliest to fail first
    erased: int,
    words: int,
    tag_shift: int,
    rows: Vectors,
    spent: Vectors,
    found: Vectors,
    equations: Words,  # for each lane, 64 places for its equations by their lowest tag
    leads: Words,  # for each lane, the places that are in use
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
            own = offset(edges, number * erased)
            _hidden_words(drawn, own, erased, words, tag_shift, rows, spent, found)
            pending = alive
            while pending:
                lane = lowest_bit(pending)
                pending &= pending - 1
                hidden, tags = (
                    as_words(found)[lane],
                    _tags(as_words(found)[LANES + lane], tag_shift),
                )
                if hidden == 1 and _is_solvable(
                    tags | ODD, offset(equations, 64 * lane), offset(leads, lane)
                ):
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
