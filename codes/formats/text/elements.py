"""Elements of a field as algebra systems print them, rewritten to integers."""

import re
from collections import Counter
from functools import cache

from graphcodes.codes.base.clock import checkpoint
from graphcodes.codes.fields.finite_field import FiniteField, finite_field
from graphcodes.codes.formats.text.cells import HEX_DIGITS, Line, NotUnderstood
from graphcodes.codes.formats.text.field_names import size_in
from graphcodes.codes.formats.text.notation import Notation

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


def subfields_in(text: str) -> set[int]:
    """The sizes of the fields that single entries name."""
    roots = {found[0]: found for found in _ROOT.finditer(text)} if "Z(" in text else {}
    residues = _RESIDUE.findall(text) if "Mod(" in text else []
    return {*map(size_in, roots.values()), *(int(p) for _, p in residues)}


def is_symbolic(cell: str) -> bool:
    """Like a^2 or a+1."""
    return bool(_GENERATOR.search(cell)) and not _GENERATOR.sub("", cell).strip("0123456789^+-")


def without_scalars(lines: list[Line]) -> list[Line]:
    """NumPy prints a number in a list as np.int64(3)."""

    def plain(text: str) -> str:
        return _SCALAR.sub(lambda found: found[1] or found[2], text)

    is_printed = any("np." in line.text or "numpy." in line.text for line in lines)
    return [Line(line.number, plain(line.text)) for line in lines] if is_printed else lines


def as_integers(
    lines: list[Line], field: FiniteField, doubts: list[str]
) -> tuple[list[Line], Notation]:
    """And how the elements were written."""
    text = "\n".join(line.text for line in lines)
    notation: Notation = "decimal"
    if "Z(" in text or "Mod(" in text:
        notation = "roots" if _ROOT.search(text) else notation
        if re.search(r"\] ?\*|\* ?\[", text):
            text = _TIMES_ONE.sub(" *One ", text)
        text = _RESIDUE.sub(lambda found: _residue(found, field), text)
        text = _without_roots(text, field)
        lines = [Line(line.number, t) for line, t in zip(lines, text.split("\n"), strict=True)]
    if field.m == 1:
        return lines, notation
    names = Counter(_GENERATOR.findall(text))
    if len(_SHORT_POWERS.findall(text)) > 1:  # on one line alone, they may be a header
        names["a"] += 1
    if not names:
        return lines, notation
    lines, found = _polynomials(lines, names.most_common(1)[0][0], field)
    if found and field.q > 10 and all(map(HEX_DIGITS.fullmatch, found)):
        doubts.append(
            f"the entry {min(found)!r} was read as a polynomial in a. If it is hexadecimal, give "
            "--entries hex; if not, write a power such as a^1"
        )
    return lines, "polynomials" if found else notation


def _residue(found: re.Match[str], field: FiniteField) -> str:
    return str(int(found[1]) % field.p) if int(found[2]) == field.p else found[0]


def _without_roots(text: str, field: FiniteField) -> str:
    known: dict[str, str] = {}

    def element(found: re.Match[str]) -> str:
        if found[0] not in known:
            known[found[0]] = _root(found, field)
        return known[found[0]]

    return _ROOT.sub(element, text)


def _root(found: re.Match[str], field: FiniteField) -> str:
    """Conway polynomials are chosen so that Z(q) is a power of the Z of each larger field."""
    if found["zero"]:
        return "0"
    part, exponent = finite_field(size_in(found)), int(found["exponent"] or 1)
    if part.m == 1:
        return str(pow(part.primitive, exponent, part.p))
    return str(field.power(field.p, exponent * (field.q - 1) // (part.q - 1)))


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
