"""How elements are written: in hexadecimal, as exponents, or as algebra systems print them."""

import re
from collections import Counter
from collections.abc import Collection, Sequence
from functools import cache, partial
from itertools import pairwise
from typing import Any, Literal, cast

import numpy as np
from numpy.typing import NDArray

from graphcodes.codes.base.clock import checkpoint
from graphcodes.codes.base.errors import InputError
from graphcodes.codes.fields.finite_field import FiniteField, Symbols, finite_field
from graphcodes.codes.loading.cells import (
    HEX_DIGITS,
    Line,
    NotUnderstood,
    integer,
    text_of,
    with_text,
)
from graphcodes.codes.loading.declarations import size_in
from graphcodes.codes.loading.spec import CodeSpec

# "roots" are powers of the root of the Conway polynomial, such as GAP's Z(8)^3.
Notation = Literal["decimal", "hex", "powers", "roots", "polynomials", "signed"]
IN_WORDS = {
    "hex": "hexadecimal",
    "powers": "exponents of x",
    "roots": "powers of x",
    "polynomials": "polynomials in x",
    "signed": "signed, as in two's complement",
}

_BITS_OR_MORE = (
    "0 or 1. For entries from a larger field, give its size with --q; if these are bytes of packed "
    "bits, write out the bits"
)
_STRETCH = re.compile(r"(?<![^][(){}=])[^][(){}=]++(?!=)")  # between brackets; no variable's name
_TOKEN = re.compile(r"""[^\s,;|"']+""")
_GROUPS = re.compile(r"\s*[01]{2,}(?:[\s,;|]+[01]+)+[\s,;]*")
# Z(q) is the root of the Conway polynomial of GF(q), or for a prime the least primitive root.
_Z = r"\bZ\((?P<base>\d{1,9})(?:\^(?P<power>\d{1,2}))?\)(?:\^(?P<exponent>\d{1,9}))?"
_ROOT = re.compile(rf"(?P<zero>\b0 ?\* ?)?{_Z}")
_RESIDUE = re.compile(r"\bMod\((-?\d{1,9}), ?(\d{1,9})\)")
_FACTOR = r"(?:Z\([\d^]+\)(?:\^\d+)?|Mod\(1, ?\d+\))"
_TIMES_ONE = re.compile(rf"(?<=\]) ?\* ?{_FACTOR}|{_FACTOR} ?\* ?(?=\[)")
_SCALAR = re.compile(r"\b(?:np|numpy)\.(?:\w+\d\((-?[\d.]+)\)|(True|False)_)")
# What x is called. Any other letter counts only where it has a power or is part of a sum.
_GENERATOR = re.compile(
    r"(?<![\w.$\\])(?:\d+\*?)?((?:[$A-Z]\.1|\\?(?:alpha|omega)|z\d+|[awz\u03b1\u03c9])(?![\w.(])"
    r"|[a-z](?=\^\{?\d| ?\+ ?1))"
)
_SHORT_POWERS = re.compile(r"\ba[1-9]\d*, *a[1-9].*")  # as in a95,a7 for a^95, a^7


def _marked_as_hex(lines: list[Line]) -> list[Line]:
    """Names such as d0 d1 d2 are numbers then, unless they leave room for a column of labels."""
    words = {line: found for line in lines if (found := _TOKEN.findall(line.text))}
    width = max(map(len, list(words.values())[-2:]), default=0)
    headers = {
        line for line, found in words.items() if len(found) == width - 1 and _are_names(found)
    }
    return [
        line if line in headers else Line(line.number, _STRETCH.sub(_prefixed, line.text))
        for line in lines
    ]


def _prefixed(stretch: re.Match[str]) -> str:
    def prefixed(token: re.Match[str]) -> str:
        digits = HEX_DIGITS.fullmatch(token[0])
        return f"0x{digits[1]}" if digits and integer(token[0]) is None else token[0]

    label, colon, row = stretch[0].rpartition(":")
    is_row = all(map(HEX_DIGITS.fullmatch, _TOKEN.findall(row)[1:]))  # the first may be a label
    return label + colon + _TOKEN.sub(prefixed, row) if is_row else stretch[0]


def _are_names(cells: Sequence[str]) -> bool:
    """Like d0 d1 d2 c0 c1, which are hexadecimal numbers too."""
    if not all(re.fullmatch(r"[a-fA-F]\d{1,3}", cell) for cell in cells):
        return False
    names = [("", 0), *((cell[0], int(cell[1:])) for cell in cells)]
    return all(j == i + 1 if a == b else j < 2 for (a, i), (b, j) in pairwise(names))


def without_groups(lines: list[Line]) -> list[Line]:
    """Bits in groups, as in 1000 0100, unless the groups could be decimal numbers."""
    grouped = {line: _TOKEN.findall(line.text) for line in lines if _GROUPS.fullmatch(line.text)}
    sizes = {len(group) for groups in grouped.values() for group in groups[:-1]}
    every = (group for groups in grouped.values() for group in groups if len(group) > 1)
    if len(sizes) != 1 or not any(group[0] == "0" or len(group) > 5 for group in every):
        return lines
    spread = {line: " ".join("".join(groups)) for line, groups in grouped.items()}
    return [line._replace(text=spread.get(line, line.text)) for line in lines]


def integers_of(field: FiniteField, entries: str | None) -> range:
    """Those that may stand for an element. Each is then taken modulo q."""
    if entries == "powers":
        return range(-1, field.q - 1)
    if field.m == 1:
        return range(1 - field.q, field.q)
    return range(-field.q // 2 if field.q in (256, 65536) else 0, field.q)


def require_clear_signs(negatives: Collection[int], field: FiniteField, is_typed: bool) -> None:
    """In Java, the byte 255 is -1. To a mathematician, -1 is 1 in these fields."""
    if list(negatives) == [-1] and not is_typed:
        raise InputError(
            f"-1 may be the element 1 or, in two's complement, {field.q - 1}. Write the one that "
            "you mean"
        )


def entry_rule(spec: CodeSpec) -> str:
    """What an entry must be, for a message."""
    if spec.entries == "powers":
        return _power_rule(spec.field)
    return spec.field.rule() if spec.q else _BITS_OR_MORE


def powers(exponents: NDArray[Any], field: FiniteField) -> Symbols:
    """The exponent -1 stands for zero. Some tools write q - 1 for zero, so that is refused."""
    if field.m == 1 or field.primitive != field.p:
        raise InputError(
            f"entries can be powers only where the powers of x give every element but zero, which "
            f"they do not in {field.description}"
        )
    stray = ~((exponents >= -1) & (exponents < field.q - 1) & (exponents == np.floor(exponents)))
    if stray.any():
        raise InputError(f"an entry is {exponents[stray][0]:g}, but must be {_power_rule(field)}")
    whole = exponents.astype(np.int64)
    return np.where(whole == -1, 0, field.power(field.p, whole)).astype(field.dtype)


def _power_rule(field: FiniteField) -> str:
    return f"an exponent of x from 0 to {field.q - 2}, or -1 for zero"


def subfields_in(text: str) -> set[int]:
    """The sizes of the fields that single entries name."""
    roots = {found[0]: found for found in _ROOT.finditer(text)} if "Z(" in text else {}
    residues = _RESIDUE.findall(text) if "Mod(" in text else []
    return {*map(size_in, roots.values()), *(int(p) for _, p in residues)}


def is_symbolic(cell: str) -> bool:
    """Like a^2 or a+1."""
    return bool(_GENERATOR.search(cell)) and not _GENERATOR.sub("", cell).strip("0123456789^+-")


def as_integers(lines: list[Line], spec: CodeSpec) -> tuple[list[Line], Notation]:
    """With each element as an integer, so that it is taken for no word; and how it was written."""
    field, text = spec.field, text_of(lines)
    if "np." in text or "numpy." in text:  # NumPy prints a number in a list as np.int64(3)
        text = _SCALAR.sub(r"\1\2", text)
    if spec.entries == "hex":
        return _marked_as_hex(with_text(lines, text)), "hex"
    if spec.entries in ("decimal", "powers"):
        if field.q > 10:  # in a smaller field, 007 is a row without separators
            text = re.sub(r"(?<![\w.])0+(?=\d)", "", text)
        return with_text(lines, text), cast(Notation, spec.entries)
    notation: Notation = "roots" if "Z(" in text and _ROOT.search(text) else "decimal"
    if "Z(" in text or "Mod(" in text:
        if re.search(r"\] ?\*|\* ?\[", text):
            text = _TIMES_ONE.sub(" *One ", text)
        text = _RESIDUE.sub(lambda found: _residue(found, field), text)
        root = cache(partial(_root, field))
        text = _ROOT.sub(lambda found: root(*found.groups()), text)
    lines = with_text(lines, text)
    if field.m == 1 or not re.search(r"[^\d\s,;]", text):  # plain numbers need no search
        return lines, notation
    names = Counter(_GENERATOR.findall(text))
    if len(_SHORT_POWERS.findall(text)) > 1:  # on one line alone, they may be a header
        names["a"] += 1
    if not names:
        return lines, notation
    lines, found = _polynomials(lines, names.most_common(1)[0][0], field)
    return lines, "polynomials" if found else notation


def _residue(found: re.Match[str], field: FiniteField) -> str:
    return str(int(found[1]) % field.p) if int(found[2]) == field.p else found[0]


def _root(field: FiniteField, zero: str, base: str, power: str, exponent: str) -> str:
    """Conway polynomials are chosen so that Z(q) is a power of the Z of each larger field."""
    if zero:
        return "0"
    part = finite_field(int(base) ** int(power or 1))
    if part.m == 1:
        return str(pow(part.primitive, int(exponent or 1), part.p))
    return str(field.power(field.p, int(exponent or 1) * (field.q - 1) // (part.q - 1)))


def _polynomials(lines: list[Line], name: str, field: FiniteField) -> tuple[list[Line], set[str]]:
    """And the entries that hold the name.

    A sign between spaces or without any joins terms; in "a -1" it starts a new entry.
    """
    seen = set()
    short = "" if name[0] == "z" else r"|[2-9]|[1-9]\d{1,4}"  # a2 for a^2
    power = rf"(?:(?:\^|\*\*)\{{?\d{{1,9}}\}}?{short})?"
    term = rf"(?:(?:\d{{1,5}}\*?)?{re.escape(name)}{power}|\d{{1,5}})"
    total = rf"-?{term}(?:(?: [+-] |[+-]){term})*"
    entry = re.compile(rf"(?<![\w.^*+$\\-])(?:\({total}\)|{total})(?![\w.^*+(-])")
    parts = re.compile(rf"(-?) ?(?=[\w$\\])(\d*)\*?({re.escape(name)})?[\^*{{]*(\d*)")

    @cache
    def element(text: str) -> str:
        if name not in text:
            return str(field.p - 1) if text == "-1" else text
        seen.add(text)
        result = 0
        for sign, factor, has_x, digits in parts.findall(text):
            exponent = int(digits or 1) if has_x else 0
            # galois calls its primitive element alpha, and that need not be x.
            is_power = exponent >= field.m or (has_x and name == "\N{GREEK SMALL LETTER ALPHA}")
            if is_power and field.primitive != field.p:
                raise ValueError(f"x is not primitive in {field.description}, so {text} is unclear")
            coefficient = int(sign + (factor or "1")) % field.p
            power = int(field.power(field.p, exponent))
            result = field.plain_add(result, field.plain_multiply(coefficient, power))
        return str(result)

    rewritten = []
    for line in lines:
        checkpoint()
        # In a title such as "a check matrix", the letter is no element.
        rest, entries = entry.subn("", line.text)
        is_data = entries > len(re.findall(r"\w+", rest)) or "[" in rest or "]" in rest
        try:
            if is_data and name[1:].isdigit() and name != f"z{field.m}":
                raise ValueError(f"{name} is in a field of degree {name[1:]}, not in {field.name}")
            text = entry.sub(lambda found: element(found[0]), line.text) if is_data else line.text
        except ValueError as error:
            raise NotUnderstood(line.number, str(error)) from None
        rewritten.append(Line(line.number, text))
    return rewritten, seen
