"""Wide matrices that Octave, MATLAB, R or pandas printed as several blocks of columns."""

import re

from graphcodes.codes.errors import InputError
from graphcodes.codes.formats.text.cells import Line, counts_up

_COLUMNS = re.compile(r"\s*Columns? (\d{1,9})(?: (?:through|and) (\d{1,9}))?:?\s*")
_GAP = re.compile(r"(?<![\w.])(\.\.\.?|…|⋮|⋱|\\[cvdl]?dots)(?![\w.])")


def require_whole(lines: list[Line]) -> None:
    for line in lines:
        if not line.text.strip("01,; \t"):
            continue
        if _GAP.search(line.text) and len(re.findall(r"\b[01]\b", line.text)) > 2:
            raise InputError(
                f"line {line.number} leaves out entries: the matrix was printed in short. "
                "Save it instead, as with numpy.savetxt"
            )


def joined_blocks(lines: list[Line]) -> list[Line]:
    return _under_numbers(_under_captions(lines))


def _under_captions(lines: list[Line]) -> list[Line]:
    """Each block under a line like "Columns 1 through 20:"."""
    starts = [(k, m) for k, line in enumerate(lines) if (m := _COLUMNS.fullmatch(line.text))]
    if not starts:
        return lines
    blocks, seen = [], 0
    for (start, caption), stop in zip(starts, [*(k for k, _ in starts[1:]), None], strict=True):
        block = [line for line in lines[start + 1 : stop] if line.text.strip()]
        first, last = int(caption[1]), int(caption[2] or caption[1])
        if first != seen + 1 or any(len(row.text.split()) != last - seen for row in block):
            raise InputError(
                f"the block of columns on line {lines[start].number} does not fit its caption, "
                "or the file holds two matrices"
            )
        blocks.append(block)
        seen = last
    return lines[: starts[0][0]] + _side_by_side(blocks)


def _under_numbers(lines: list[Line]) -> list[Line]:
    """Each block under its column numbers, which count on, and with the same labels of rows."""
    filled = [Line(n, text.rstrip(" \\")) for n, text in lines if text.strip()]
    starts: list[int] = []
    expected = 0, 1
    for k, line in enumerate(filled):
        if starts or not line.text[:40].strip("0123456789 "):
            labels = line.text.split()
            if (starts or len(labels) > 2) and labels and counts_up(labels, *expected):
                starts.append(k)
                expected = (int(labels[-1]) + 1,) * 2
    if len(starts) < 2:
        return lines
    blocks = [filled[a:b] for a, b in zip(starts, [*starts[1:], len(filled)], strict=True)]
    names = [[row.text.split()[0] for row in block[1:]] for block in blocks]
    if any(labels != names[0] for labels in names):
        return lines
    for block in blocks[1:]:
        block[1:] = [Line(n, " ".join(text.split()[1:])) for n, text in block[1:]]
    return filled[: starts[0]] + _side_by_side(blocks)


def _side_by_side(blocks: list[list[Line]]) -> list[Line]:
    if len({len(block) for block in blocks}) > 1:
        raise InputError("the blocks of columns have different numbers of rows")
    return [
        Line(parts[0].number, " ".join(part.text for part in parts))
        for parts in zip(*blocks, strict=True)
    ]
