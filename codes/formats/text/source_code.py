"""The declaration of an array in C, C++, Go, Java or Rust, rewritten to its brackets and sizes.

    declaration = [type and name, in any order, "="] [type] brackets

What stands to the left of the = cannot change the entries, so any words will do there.
"""

import re

from graphcodes.codes.base.errors import InputError, brief
from graphcodes.codes.formats.text.cells import Line

_LEFT = r"(?P<left>(?:[\w \t:<>,&*'\[\]+-]|;(?=[\w *+]*\])){1,300}?):?="
_TYPE = r"(?:new +\w+ *(?:\[\w*\])+|(?:\[[\w.]*\])+\w+|vec!|&|[mM]atrix(?=\{\s*\[\]))"
_DECLARATION = re.compile(rf"(?m)^(?:{_LEFT}\s*)?(?P<type>{_TYPE}?)\s*(?=[{{\[])")
_IS_TYPED = re.compile(r"\w.*[\[<]|\w.*\] *\w|^\s*(?:pub |let |var |const |static )")
_NOT_NAMES = re.compile(r"\[.*?\]+|<.*>|(?<!:):(?!:).*|\b(?:let|var|const|static|pub|mut)\b")
_IN_ENTRIES = re.compile(
    rf"{_TYPE}(?=\s*[{{\[])|\((?:byte|short|char|int|u?int\d+_t|unsigned \w+)\) *"
    r"|(?<=[\da-fA-F])(?:(?:_| as )?[ui](?:8|16|32|64|size)|[uU][lL]{0,2})\b"
)


def declared_name(note: str) -> str | None:
    """The name of the array, if the note is its declaration."""
    found = re.match(_LEFT, note)
    if not found or not _IS_TYPED.search(note):
        return None
    names = re.findall(r"\w+", _NOT_NAMES.sub(" ", found["left"]))
    return str(names[-1]) if names else None


def require_unconditional(text: str) -> None:
    """As comments, #if and #else would leave the rows of both branches in the matrix."""
    array = text.partition("{")[2].partition(";")[0]
    if found := re.search(r"(?m)^[ \t]*#(if|[ \t]*ifn?def|else|elif)\b.*", array):
        raise InputError(f"it has {brief(found[0].strip())} inside the array; keep one branch")


def _declaration_in(text: str) -> re.Match[str] | None:
    if "=" not in text and not re.search(r"\]\w+\{", text):  # Go prints a type without a name
        return None
    found = _DECLARATION.finditer(text)
    return next((m for m in found if m["type"] or _IS_TYPED.search(m["left"] or "")), None)


def without_types(lines: list[Line], notes: list[str], doubts: list[str]) -> list[Line]:
    """The declaration goes to `notes`. Its sizes stay, for `from_brackets` to check."""
    text = "\n".join(line.text for line in lines)
    if not (found := _declaration_in(text)):
        return lines
    notes.append(" ".join(found[0].split()))
    body = _IN_ENTRIES.sub(lambda part: "\n" * part[0].count("\n"), text[found.end() :])
    body = re.sub(r"\b0[xb][\da-fA-F_]{1,24}\b", _plain_literal, body)
    if unclear := re.search(r"\[\s*[\w-]+\s*;\s*\w+\s*\]|(?<![\w.])0\d+\b", body):
        raise InputError(
            f"what {brief(unclear[0])} stands for depends on the language. Write out each entry, "
            "with no zero in front"
        )
    sizes = re.findall(r"[\[;] *(\d{1,9}) *\]", found[0])[:2]
    sizes = sizes[::-1] if ";" in found[0] else sizes  # Rust names the length of a row first
    if not re.match(r".\s*[{\[]", body) and len(sizes) < 2:
        sizes = []
        doubts += _flat_doubts(found[0], re.split(r"[]}]", body[1:])[0].strip())
    text = text[: found.start()] + "\n" * found[0].count("\n") + " ".join(sizes) + body
    return [Line(line.number, part) for line, part in zip(lines, text.split("\n"), strict=True)]


def _flat_doubts(declaration: str, entries: str) -> list[str]:
    """Lines may be broken anywhere, and k * m is written for k rows as often as for m rows."""
    if "\n" not in entries:
        return []
    doubt = "the array is flat, and each of its lines was read as a row"
    product = re.search(r"\[ *(\d{1,9}) *\* *(\d{1,9}) *\]", declaration)
    width = len(re.findall(r"[^\s,]+", entries.partition("\n")[0]))
    if product and width != int(product[2]):
        doubt += f", though by its size it may as well be {product[1]} rows of {product[2]}"
    return [f"{doubt}. To be sure, declare it with two sizes, as in m[ROWS][COLUMNS]"]


def _plain_literal(literal: re.Match[str]) -> str:
    try:
        return hex(int(literal[0], 0))
    except ValueError:
        return literal[0]
