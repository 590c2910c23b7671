"""What a file declares, in its program's own syntax or in a line that holds nothing else.

No other text changes a reading. If it seems to name a field, the user is asked.
"""

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from math import lcm
from typing import Any

from graphcodes.codes.base.errors import InputError, brief
from graphcodes.codes.fields.finite_field import finite_field
from graphcodes.codes.graphs.naming import parse_graph
from graphcodes.codes.graphs.topology import Topology
from graphcodes.codes.loading.spec import CodeSpec, split_of

_SIZE = r"(?!0[xb])(?P<base>\d{1,30})(?:\s*(?:\^|\*\*|,)\s*\{?(?P<power>\d{1,2}))?"
_TERM = r"\b(?:\d*\*?[^\W\d_](?:(?:\^|\*\*)\d+)?|\d+)\b"
_MODULUS = rf"{_TERM}(?:\s*[+-]\s*{_TERM})+|0x[\da-f]+\b|0b[01]+\b|\d+\b"
_ITEM = re.compile(
    r"(?i)(?:(?:(?:(?:field|over)\W*)?GF ?\(?|(?:field|(?-i:q))\s*[:=]\s*"
    r"|over \W*(?:mathbb\W)?F\W?_\{?|(?:over )?(?:finite )?field (?:in \w+ )?of size "
    rf"|(?P<ring>entries mod(?:ulo)? |(?:over )?ZZ/|over Z[_/])){_SIZE}[)}}$Z]*"
    r"|(?:modul(?:us|o)|(?:irreducible.|primitive.)?poly(?:nomial)?|PrimitiveP\(\w\))\s*[:=]?\s*"
    rf"(?P<modulus>{_MODULUS})"
    r"|graph\s*[:=]\s*(?P<graph>(?:un)?directed|simple|(?:array|disks): ?[\dx+]+|\[\[[][\d, ]+\])"
    r"(?:[,;] n = (?P<n>\d{1,9}))?"
    r"|(?P<key>entries|edge.order|shape)\s*[:=]\s*"
    r"(?P<value>decimal|hex|powers|polynomials|\d+x\d+|lower|upper|disks|stripes)"
    r"|(?:(?P<generator>generator )|(?P<checks>parity.check )|\d+ ?x ?\d+ (?:dense )?)?matrix"
    r"|Format: \w+Int|\[\d+, ?\d+[\d, ]*\] [\w ]{0,20}?Code"  # QDistRnd's, and Magma's caption
    r")[\s,;:.]*"
)
_RING = r"(?:Zmod|Integers|IntegerModRing)\(|ZZ/"
_SYNTAX = re.compile(
    r"(?:(?:=|\w\()\s*(?:galois\.)?(?:GF|FiniteField|GaloisField) ?\(|\bGF\((?=[\d^*]+\)\(\[)"
    r"|(?:\],|^)\s*order=(?=[\d^]+\))|matrix over Finite Field (?:in \w+ )?of size "
    rf"|(?P<ring>(?:=|\w\()\s*(?:{_RING})|Modulus ?-> ?|matrix over Ring of integers modulo ))"
    + _SIZE
)
_KEYWORD = re.compile(rf"(?:modulus|irreducible_poly) ?= ?\W?({_MODULUS})", re.I)
_MENTION = re.compile(
    rf"(?i)(?:(?<![a-z])(?:GF|Field)\W{{0,3}}|(?-i:\bF_\W?|\\mathbb\{{[FZ]\}}_\W?)|{_RING}"
    r"|\bover (?:the field )?(?-i:[FZ])\W{0,2}_?|\bfield (?:in \w+ )?of (?:size|order) |\bq ?[=:] ?"
    r"|(?:\b(?:entries|matrix|integers|coefficients|over|code)|^)\W+mod(?:ulo|ulus)? ?)"
    rf"{_SIZE}|\b(?:ternary|quaternary)\b"
)
_QUOTES, _QUOTED = 100, 200  # pieces of unused text, and characters of each


def size_in(match: re.Match[str]) -> int:
    return int(int(match["base"]) ** int(match["power"] or 1))


def _field_size(match: re.Match[str]) -> int:
    if match["ring"] and finite_field(size_in(match)).m > 1:
        raise InputError(f"the integers modulo {size_in(match)} are no field")
    return size_in(match)


def _clipped(text: str) -> str:
    """A whole matrix may stand on one line, and then only its ends can say anything."""
    return text if len(text) < 2000 or "graph" in text[:20] else f"{text[:1000]} {text[-1000:]}"


def _declaration(line: str) -> list[tuple[str, Any]] | None:
    """The options that a line declares; None unless that is all that it does."""
    text, at = re.sub(r"^\s*\(\*|\*\)\s*$", "", line).strip(" \t#%/*\"',;"), 0
    items = []
    while item := _ITEM.match(text, at):
        items.append(item)
        at = item.end()
    if not text or at < len(text):
        return None
    found: list[tuple[str, Any]] = []
    for item in items:
        if item["base"]:
            found.append(("q", _field_size(item)))
        elif item["modulus"]:
            found.append(("modulus", item["modulus"]))
        elif item["graph"]:
            pairs = [(int(i), int(j)) for i, j in re.findall(r"\[(\d+), ?(\d+)\]", item["graph"])]
            n = int(item["n"]) if item["n"] else None
            found.append(("graph", parse_graph(pairs or item["graph"], n)))
        elif item["key"]:
            found.append((re.sub(r"\W", "_", item["key"].lower()), item["value"].lower()))
        elif item["generator"] or item["checks"]:
            found.append(("generator", bool(item["generator"])))
    return found


def _in_syntax(line: str) -> Iterator[tuple[str, Any]]:
    for found in _SYNTAX.finditer(line):
        yield "q", _field_size(found)
        yield from (("modulus", text) for text in _KEYWORD.findall(line))


def declared_in(
    spec: CodeSpec,
    comments: Iterable[str],
    lines: Iterable[str] = (),
    subfields: Iterable[int] = (),
) -> CodeSpec:
    """`subfields` are the sizes that single entries name, as GAP's Z(4) does."""
    found = []
    for comment in comments:
        found += [each for line in comment.split("\n") for each in _declaration(line) or ()]
    for line in map(_clipped, lines):
        found += _declaration(line) or _in_syntax(line)
    parts = [finite_field(q) for q in sorted(subfields)]
    if parts and spec.q is None and "q" not in dict(found):
        found.append(("q", parts[0].p ** lcm(*(part.m for part in parts))))
    if any(part.m > 1 for part in parts):  # Z(q) is a root of the Conway polynomial
        found.append(("modulus", finite_field(spec.q or dict(found)["q"]).modulus))
    spec = with_declared(spec, found)
    for part in parts:
        if part.p != spec.field.p or spec.field.m % part.m:
            raise InputError(f"it has entries in {part.name}, which {spec.field.name} contradicts")
    return spec


def with_declared(spec: CodeSpec, declared: Iterable[tuple[str, Any]]) -> CodeSpec:
    """The user's options with those of the file. Where both speak, they must agree."""
    for key, value in sorted(declared, key=lambda each: each[0] != "q"):
        given = getattr(spec, key)
        if key == "modulus" and finite_field(spec.q or 2).m == 1:
            # A polynomial beside bits is that of the field that they were made from.
            if not str(value).isdecimal() or int(value) == (spec.q or 2):
                continue
            if spec.q is None:
                raise InputError(f"it has the modulus {brief(value)}, but of which field? Give --q")
        if key == "modulus":
            value, given = finite_field(spec.q, value).modulus, given and spec.field.modulus
        elif key == "graph" and given and (wider := _more_exact(given, value)):
            given = value = wider
        if given not in (None, value) or (key == "graph" and given and not wider):
            stated, other = (split_of(x) or getattr(x, "description", x) for x in (value, given))
            raise InputError(
                f"it declares {key} = {stated}, which contradicts {other} from an option or a line"
            )
        spec = replace(spec, source=None, **{key: value})
        if key == "graph":
            spec = replace(spec, nodes=spec.n or spec.nodes)
    return spec


def _more_exact(one: Topology | str, other: Topology | str) -> Topology | str | None:
    """Of two statements of one graph; None if they contradict each other."""
    for less, more in (one, other), (other, one):
        is_kind = less == getattr(more, "kind", None)
        if is_kind or (less == more and split_of(less) in (None, split_of(more))):
            return more
    return None


def unused_text(notes: Iterable[str], spec: CodeSpec, largest: int) -> tuple[str, ...]:
    """The titles and comments that declare nothing. None may seem to name what is left open."""
    lines = (_clipped(line).strip() for note in notes for line in note.split("\n"))
    worded = (line for line in dict.fromkeys(lines) if re.search(r"\w", line.replace("GF", "")))
    prose = [line for line in worded if _declaration(line) is None]
    for line in prose:
        if spec.q is None and any(map(_changes_bits, _MENTION.finditer(line))):
            raise InputError(f"it says {line[:80]!r}, but declares no field. Give --q, for bits 2")
        if spec.modulus is None and largest >= spec.field.p and _names_modulus(line, spec.field.q):
            raise InputError(f"it says {line[:80]!r}, but declares no modulus. Give --modulus")
    quoted = (" ".join(line.lstrip("#%/* ").split())[:_QUOTED] for line in prose)
    return tuple(text for text in quoted if not _SYNTAX.search(text))[:_QUOTES]


def _changes_bits(mention: re.Match[str]) -> bool:
    """A matrix of bits has the same rank over every GF(2^m). And field:3 is one of our codes."""
    if not mention["base"] or re.search("Z|[Mm]od|Integers", mention[0]):
        return not mention["base"] or size_in(mention) != 2
    return size_in(mention).bit_count() != 1 and not mention[0].startswith("field:")


def _names_modulus(line: str, q: int) -> bool:
    """Another than the default. Programs often leave out its highest bit, as in 0x1B."""
    for text in re.findall(rf"(?i)\b(?:{_MODULUS})", re.sub("[{}]", "", line)):
        is_short = text[:2].lower() == "0x" and q % 2 == 0
        with suppress(InputError):
            if finite_field(q, int(text, 16) | q if is_short else text) != finite_field(q):
                return True
    return False
