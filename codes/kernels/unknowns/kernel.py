"""A depth-first search that gives one unknown after another a value.

A block is due when all its other unknowns have values. If the last one stands in a single column,
one elimination shows the only value that makes the columns dependent, and that is struck out.

This module needs no numba, so it also runs as plain Python.
"""

from typing import NamedTuple

from graphcodes.codes.kernels.runtime.buffers import Int32s, Uint16s, Words

PAUSED, FOUND, EXHAUSTED, OUT_OF_TRIES = range(4)
LEVEL, IS_NEW, WORK, TRIES, SEED = range(5)  # the places of `state`; the tries are those left
_NO_VALUE, _EVERY_VALUE = -1, -2


class Tables(NamedTuple):
    """Those of a `FiniteField`. Sums need the last two only if p is odd."""

    q: int
    p: int
    logarithms: Int32s
    powers: Int32s
    spread: Int32s
    gathered: Int32s


class Levels(NamedTuple):
    """One for each unknown. Its values are 0, and those with a logarithm below its `cosets`."""

    number: int
    unknowns: Int32s
    cosets: Int32s
    first_block: Int32s  # and one more, for the end
    blocks: Int32s  # the start, height and width of each
    cells: Int32s  # of all blocks, column after column


class Progress(NamedTuple):
    state: Words
    values: Int32s
    is_open: Uint16s  # for each level and value
    num_open: Int32s
    room: Int32s  # for the largest block and one more column


def advance(field: Tables, levels: Levels, now: Progress, until: int) -> int:
    """Go on until the work, counted in cells, reaches a number. The seed 0 means in order."""
    q, p, logs, powers, spread, gathered = field
    state, values, is_open, num_open, room = now
    cells, minus_one = levels.cells, logs[p - 1]

    def ratio(a: int, b: int) -> int:
        """The logarithm of -a / b."""
        log = logs[a] - logs[b] + minus_one
        return log + q - 1 if log < 0 else log - (q - 1) * (log >= q - 1)

    def plus_multiple(a: int, log: int, b: int) -> int:
        product = powers[log + logs[b]]
        return a ^ product if p == 2 else gathered[spread[a] + spread[product]]

    def bad_value(start: int, height: int, width: int, column: int, unknown: int) -> int:
        """That which, added to the unknown in this column, makes the block dependent."""
        last = (width - 1) * height
        for j in range(width):
            source = start + height * (column if j == width - 1 else j + (j >= column))
            for i in range(height):
                room[j * height + i] = values[cells[source + i]]
        for i in range(height):
            room[last + height + i] = cells[start + column * height + i] == unknown
        for done in range(width - 1):
            j, pivot = done * height, 0
            while pivot < height and not room[j + pivot]:
                pivot += 1
            if pivot == height:
                return _EVERY_VALUE
            for later in range(done + 1, width + 1):
                k = later * height
                if room[k + pivot]:
                    log = ratio(room[k + pivot], room[j + pivot])
                    for i in range(pivot, height):
                        room[k + i] = plus_multiple(room[k + i], log, room[j + i])
        found = _EVERY_VALUE
        for i in range(last, last + height):
            if room[i] or room[i + height]:
                if not room[i + height]:
                    return _NO_VALUE
                root = powers[ratio(room[i], room[i + height])] if room[i] else 0
                if found != _EVERY_VALUE and found != root:
                    return _NO_VALUE
                found = root
        return found

    def strike(block: int, unknown: int, base: int, left: int) -> int:
        """How many values are left."""
        start, height = levels.blocks[3 * block], levels.blocks[3 * block + 1]
        width, column, columns = levels.blocks[3 * block + 2], 0, 0
        for j in range(width):
            holds = False
            for i in range(height):
                holds |= cells[start + j * height + i] == unknown
            if holds:
                column, columns = j, columns + 1
        for value in range(q if columns > 1 else 1):
            if columns > 1 and not is_open[base + value]:
                continue
            values[unknown] = value
            state[WORK] += height * width + 4
            bad = bad_value(start, height, width, column, -1 if columns > 1 else unknown)
            if bad == _EVERY_VALUE and columns <= 1:
                return 0
            if bad != _NO_VALUE:
                place = base + (value if columns > 1 else bad)
                left -= is_open[place]
                is_open[place] = 0
        return left

    while state[WORK] < until:
        level = state[LEVEL]
        if level == levels.number:
            return FOUND
        unknown, base = levels.unknowns[level], level * q
        if state[IS_NEW]:
            for value in range(q):
                is_open[base + value] = not value or logs[value] < levels.cosets[level]
            left, block = levels.cosets[level] + 1, levels.first_block[level]
            while left and block < levels.first_block[level + 1]:
                left = strike(block, unknown, base, left)
                block += 1
            num_open[level], values[unknown] = left, 0
            state[WORK] += q // 8 + 1
        state[IS_NEW] = num_open[level] > 0
        if not num_open[level]:
            if not level:
                return EXHAUSTED
            state[LEVEL] -= 1
            continue
        if not state[TRIES]:
            return OUT_OF_TRIES
        state[SEED] = state[SEED] * 48271 % 2147483647
        value = state[SEED] % (q - 1) + 1 if state[SEED] else values[unknown]
        value += not value
        while not is_open[base + value] or not (value or num_open[level] == 1):  # zero comes last
            value = (value + 1) % q
        is_open[base + value], values[unknown] = 0, value
        num_open[level] -= 1
        state[LEVEL] += 1
        state[TRIES] -= 1
    return PAUSED


ENTRIES = (advance,)
SHORT_LOOPS = True
