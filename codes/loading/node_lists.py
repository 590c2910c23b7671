"""Lists of nodes from text: sets that fail, and permutations."""

import re
from typing import Any

from graphcodes.codes.base.errors import InputError
from graphcodes.codes.base.files import PathLike, reading
from graphcodes.codes.base.json_data import parse_json
from graphcodes.codes.loading.cells import (
    counts_up,
    integer,
    is_word,
    refusal,
    split,
    without_comments,
)
from graphcodes.codes.loading.files import read_text

_RULE = "a set is the numbers of its nodes, such as 0,3,5"


def nodes_in(text: str) -> list[int] | None:
    """None unless the text is one set.

    >>> nodes_in("0,3, 5"), nodes_in("{2 4}"), nodes_in("losses.txt"), nodes_in("{0, 1}, {2}")
    ([0, 3, 5], [2, 4], None, None)
    >>> nodes_in("0..2,7")
    [0, 1, 2, 7]
    """
    inside = text.strip("\"' \t\xa0,;").removeprefix("{").removeprefix("[").removeprefix("(")
    inside = re.sub(r"\b(\d{1,6})\.\.(\d{1,6})\b", _written_out, inside)
    words = re.findall(r"""[^\s,;|"']+""", inside.rstrip("}])"))
    nodes = [node for node in map(integer, words) if node is not None]
    separators = set(inside) & set(",;|")  # in 0,1;2,3 the second kind parts two sets
    return nodes if len(nodes) == len(words) and len(separators) < 2 else None


def _written_out(ends: re.Match[str]) -> str:
    return " ".join(map(str, range(int(ends[1]), int(ends[2]) + 1))) or ends[0]


def read_failure_sets(path: PathLike) -> list[tuple[str, list[Any]]]:
    """The sets of each reading, with advice on how to declare it. The default comes first."""
    with reading(path):
        text = read_text(path)
        lines = [line for line in without_comments(text)[0] if line.text.strip("\"' \t,;")]
        whole = "\n".join(line.text for line in lines)
        if re.match(r"\s*\[\s*\[", whole):
            return [("", list(parse_json(whole)))]
        if re.fullmatch(r"\s*\[[^][]*\]\s*", whole) and (
            nodes := nodes_in(" ".join(whole.split()))
        ):
            return [("", [nodes])]
        has_index = False
        # Titles and a header have no cell that is a number, unless pandas left the corner empty.
        while lines and _is_heading(cells := split(lines[0].text) or ["-"]):
            has_index, lines = not cells[0], lines[1:]
        sets = []
        for number, line, _ in lines:
            nodes = nodes_in(line)
            if not nodes or "" in split(line):
                raise refusal(
                    text, number, f"{_RULE}, with no empty cell. Mark any other line with #"
                )
            sets.append(nodes[1:] if has_index else nodes)
        if not sets:
            raise InputError(f"the file holds no set of nodes; {_RULE}")
    if len(sets) == 1 or any(re.search(r"[{[(]", line.text) for line in lines):
        return [("", sets)]
    readings = [("each line is a set: write it in braces, like {0}", sets)]
    if all(len(each) == 1 for each in sets):
        one = [node for [node] in sets]
        readings.append(("the column is one set: write it on one line", [one]))
    column_numbers = list(range(max(map(len, sets))))  # as pandas writes them
    if not has_index and sets[0] == column_numbers:
        readings.append(("the first line is a header: remove it", sets[1:]))
    return readings


def _is_heading(cells: list[str]) -> bool:
    if len(cells) > 1 and not cells[0] and counts_up(cells[1:], 0):
        return True
    lists_nodes = re.search(r"\d(,? |\.\.)\d", cells[0])
    return all(not cell or is_word(cell) for cell in cells) and not lists_nodes


def read_symmetries(path: PathLike) -> list[Any]:
    """Each as `node_maps` takes it."""
    with reading(path):
        text = re.sub(r"#.*", "", read_text(path)).strip()
        if not text:
            raise InputError("the file holds no permutations")
        if re.match(r'\[\s*[\["{]', text):
            return list(parse_json(text))
        if cycles := re.fullmatch(
            r"(?:\w+ *:?= *)?(?:Group\( *)?\[\s*(\(.*\))\s*\][ );]*", text, re.S
        ):
            text = " ".join(cycles[1].split())  # as GAP prints a list, which it cuts at any place
        text = re.sub(r"\)\s*,\s*\(", ")\n(", text)
        return [" ".join(line.split()).rstrip(",;") for line in text.split("\n") if line.strip()]
