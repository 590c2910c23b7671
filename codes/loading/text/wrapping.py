"""Prints that were laid out for a screen: in a frame, in blocks of columns, or with cut rows."""

import re
from collections import deque
from itertools import groupby, pairwise

from graphcodes.codes.loading.cells import (
    Line,
    NotUnderstood,
    counts_up,
    integer,
    is_entry,
    is_word,
    split,
)

_FRAME = str.maketrans("⎡⎢⎣⎛⎜⎝⎤⎥⎦⎞⎟⎠│", "[[[[[[]]]]]]|")
_PROMPT = re.compile(r"^\(%[io]\d+\)")
_ASSIGNED = re.compile(r" *\w+ *:?= *(?=\||\[[^][]*\] *$)")
_COLUMNS = re.compile(r"\s*Columns? (\d{1,9})(?: (?:through|and) (\d{1,9}))?:?\s*")
_GAP = re.compile(r"(?<![\w.])(\.\.\.?|…|⋮|⋱|\\[cvdl]?dots)(?![\w.])")
_INDEX = re.compile(r"\[,(\d+)\]|^ *\[(\d+),\]")  # R's labels of columns and rows
_FIRST_CELL = re.compile(r" *([^\s,;]*)")


def require_whole(lines: list[Line]) -> None:
    for line in lines:
        if not line.text.strip("0123456789,; \t"):
            continue
        is_title = re.search("[a-zA-Z]{3}", line.text.replace("dots", "")) and not line.is_row
        if _GAP.search(line.text) and len(re.findall(r"\b\d+\b", line.text)) > 2 and not is_title:
            raise NotUnderstood(
                line.number,
                "it leaves out entries, as the matrix was printed in short. Save it instead, as "
                "with numpy.savetxt",
            )


def continued(lines: list[Line]) -> list[Line]:
    """A backslash at the end of a line joins the next to it, even within an entry."""
    joined: list[list[Line]] = []
    goes_on = False
    for line in lines:
        if not goes_on:
            joined.append([])
        goes_on = line.text.endswith("\\") and not line.text.endswith("\\\\")  # LaTeX has two
        joined[-1].append(Line(line.number, line.text[:-1]) if goes_on else line)
    return [Line(parts[0].number, "".join(part.text for part in parts)) for parts in joined]


def without_frames(lines: list[Line], notes: list[str]) -> list[Line]:
    """A tall bracket or bar that is drawn on every line becomes a pair around each row."""
    lines = [
        Line(n, _PROMPT.sub("", text if text.isascii() else text.translate(_FRAME)))
        for n, text, _ in lines
    ]
    lines = _under_arrows(lines)
    for k, (number, text, _) in enumerate(lines):
        if name := _ASSIGNED.match(text):
            beside = [line.text for line in lines[max(0, k - 1) : k + 2]]
            if any(other.startswith(" " * name.end() + text[name.end()]) for other in beside):
                notes.append(name[0])
                lines[k] = Line(number, " " * name.end() + text[name.end() :])
    return [line for line in lines if not re.fullmatch(r" *\[ +\] *", line.text)]


def _under_arrows(lines: list[Line]) -> list[Line]:
    """Each line that ends with an arrow goes on, in turn, in a line that starts with one."""
    joined: list[Line] = []
    waiting: deque[int] = deque()
    for line in lines:
        if waiting and line.text.startswith(("↪", ">")):
            place = waiting.popleft()
            joined[place] = Line(joined[place].number, joined[place].text + line.text[2:])
        else:
            place = len(joined)
            joined.append(line)
        number, text, _ = joined[place]
        if text.startswith("[") and text.endswith((" ↪", " >")):
            joined[place] = Line(number, text[:-2])
            waiting.append(place)
    return joined


def joined_blocks(lines: list[Line]) -> list[Line]:
    """Blocks of columns, one below the other, are put side by side."""
    numbered = [Line(n, _INDEX.sub(r"\1\2", text) if "[" in text else text) for n, text, _ in lines]
    return _under_numbers(_under_captions(_under_rules(numbered)))


def joined_indents(lines: list[Line]) -> list[Line]:
    """Rows that go on in lines which are indented past their first entry."""
    rows = _grouped_by_indent(lines)
    cut = [parts for parts in rows if len(parts) > 1]
    widths = {sum(len(split(part.text)) for part in parts) for parts in cut}
    if len(widths) != 1 or (len(cut) == 1 and not cut[0][0].text.rstrip().endswith(",")):
        return lines
    return [_row_of(parts) if len(parts) > 1 else parts[0] for parts in rows]


def _grouped_by_indent(lines: list[Line]) -> list[list[Line]]:
    rows: list[list[Line]] = []
    margin = None  # a line that starts here or later goes on with the last row
    is_ragged = len({line.text.count(",") for line in lines if line.text.endswith(",")}) > 1
    for line in lines:
        first = _FIRST_CELL.match(line.text)
        assert first
        if margin is not None and first[1] and first.start(1) >= margin:
            rows[-1].append(line)
            continue
        rows.append([line])
        if line.is_row or not (is_entry(first[1]) or first[1] == "."):
            margin = None
        elif is_ragged:
            margin = min(first.end(), first.start(1) + 2)
        else:  # in a table whose columns are aligned to the right, a short entry is indented too
            margin = first.end()
    return rows


def _row_of(parts: list[Line]) -> Line:
    return Line(parts[0].number, " ".join(part.text for part in parts))


def _under_rules(lines: list[Line]) -> list[Line]:
    """Rules part the blocks. The first has the left bar of the frame, and the last the right."""
    start = next((k for k, line in enumerate(lines) if line.text.lstrip()[:1] == "|"), None)
    if start is None or lines[start].text.rstrip().endswith("|"):
        return lines
    filled = (line for line in lines[start:] if line.text.strip())
    runs = groupby(filled, key=lambda line: not line.text.strip("- "))
    blocks = [list(run) for is_rule, run in runs if not is_rule]
    if len(blocks) < 2 or not all(line.text.rstrip().endswith("|") for line in blocks[-1]):
        return lines
    return lines[:start] + _side_by_side(blocks)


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
            raise NotUnderstood(
                lines[start].number,
                "the block of columns does not fit this caption, or the file holds two matrices",
            )
        blocks.append(block)
        seen = last
    return lines[: starts[0][0]] + _side_by_side(blocks)


def _under_numbers(lines: list[Line]) -> list[Line]:
    """Each block under the numbers or names of its columns, and with the same labels of rows."""
    filled = [Line(n, text.rstrip(" \\")) for n, text, _ in lines if text.strip()]
    starts = _lines_of_column_numbers(filled) or _lines_of_column_names(filled)
    if len(starts) < 2:
        return lines
    blocks = [filled[start:stop] for start, stop in pairwise([*starts, len(filled)])]
    labels = [_row_labels(block) for block in blocks]
    if not labels[0] or any(other != labels[0] for other in labels):
        return lines
    for block in blocks[1:]:
        block[1:] = [Line(n, " ".join(text.split()[1:])) for n, text, _ in block[1:]]
    return filled[: starts[0]] + _side_by_side(blocks)


def _lines_of_column_numbers(lines: list[Line]) -> list[int]:
    """The first counts from 0 or 1, and each other from where the one before it stopped."""
    starts: list[int] = []
    expected: tuple[int, ...] = (0, 1)
    for k, line in enumerate(lines):
        if not starts and line.text[:40].strip("0123456789 "):
            continue
        labels = line.text.split()
        least = 1 if starts else 3
        if len(labels) >= least and counts_up(labels, *expected):
            starts.append(k)
            expected = ((integer(labels[-1]) or 0) + 1,)
    return starts


def _lines_of_column_names(lines: list[Line]) -> list[int]:
    """They are indented past the labels of the rows."""
    indented = (k for k, line in enumerate(lines) if re.match(r" +[^\W\d]", line.text))
    return [k for k in indented if all(map(is_word, lines[k].text.split()))]


def _row_labels(block: list[Line]) -> list[str]:
    """No labels unless each row has one cell more than there are column numbers above it."""
    numbers, *rows = (line.text.split() for line in block)
    if any(len(row) != len(numbers) + 1 for row in rows):
        return []
    return [row[0] for row in rows]


def _side_by_side(blocks: list[list[Line]]) -> list[Line]:
    for block in blocks:
        if len(block) != len(blocks[0]):
            first = next(part[0] for part in (block, *blocks) if part)
            raise NotUnderstood(first.number, "the blocks of columns differ in their rows")
    return [_row_of(list(parts)) for parts in zip(*blocks, strict=True)]
