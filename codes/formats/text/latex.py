"""A LaTeX matrix or tabular, rewritten to one row on a line."""

import re

from graphcodes.codes.base.errors import brief
from graphcodes.codes.formats.text.cells import Line, NotUnderstood

_KINDS = r"\{(?:[pbBvV]?(?:small)?matrix\*?|array|tabular)\}"
_BEGIN = re.compile(rf"\\begin{_KINDS}(?:\[\w\])?(?:\{{(?:[^{{}}]|\{{[^{{}}]*\}})*\}})?")
_END = re.compile(rf"\\end{_KINDS}")
_RULES = re.compile(r"\\(hline|toprule|midrule|bottomrule)\b|\$")
_FRAME = re.compile(
    r"\\(left|right)\b\s*(\\?[][(){}|.])|\\[][]|[$.,]|\\(begin|end)\{(equation|align|center)\*?\}"
)


def from_latex(lines: list[Line]) -> list[Line]:
    """What stands before the matrix stays, to be judged as a title."""
    text = "\n".join(line.text for line in lines)
    if not (begins := list(_BEGIN.finditer(text))):
        return lines

    def refusal(place: int, cause: str) -> NotUnderstood:
        return NotUnderstood(lines[text.count("\n", 0, place)].number, cause)

    if len(begins) > 1:
        raise refusal(begins[1].start(), f"the file holds {len(begins)} matrices; keep one")
    if not (end := _END.search(text, begins[0].end())):
        raise refusal(begins[0].start(), "the LaTeX matrix has no \\end")
    if after := _FRAME.sub("", text[end.end() :]).strip():
        raise refusal(max(text.find(after[0], end.end()), 0), f"{brief(after)} follows the matrix")
    before = _FRAME.sub("", text[: begins[0].start()]).split("\n")
    rows = [Line(number, title) for number, title in enumerate(before, start=1)]
    number = len(before)
    for row in _RULES.sub("", text[begins[0].end() : end.start()]).split("\\\\"):
        indent = len(row) - len(row.lstrip())
        cells = " ".join(row.split()).replace("&", "\t")
        rows.append(Line(number + row.count("\n", 0, indent), cells))
        number += row.count("\n")
    return rows
