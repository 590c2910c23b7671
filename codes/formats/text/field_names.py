"""The field that a file names, set against the one that the user asks for."""

import re
from collections.abc import Iterable, Iterator
from math import lcm
from typing import Any, NamedTuple, Protocol

from graphcodes.codes.base.errors import MAX_ORDER, InputError
from graphcodes.codes.fields.finite_field import FiniteField, finite_field
from graphcodes.codes.fields.polynomials import modulus_as_integer

SIZE = r"(?!0[xb])(?P<base>\d{1,30})(?:\s*(?:\^|\*\*|,)\s*\{?(?P<power>\d{1,2}))?"
_FIELD = re.compile(
    r"(?i)(?:(?<![a-z])(?:GF|FiniteField|GaloisField)\s*(?:\(\s*|[\[{_]+)|\bGF\s?"
    r"|(?:\bover\s+|\bfield\W+)(?:the\s+field\s+)?(?-i:F)[_{(]*|\\mathbb\{F\}_\{?"
    r"|\bfield (?:in \w+ )?of (?:size|order)\s+|(?:\bfield|\bq)\s*(?:=|:|->)\s*|(?-i:\border=)"
    # The integers modulo a number. Nodes are numbered by them too, so it must be said of entries.
    r"|(?P<ring>(?<![a-z])(?:Zmod|Integers|IntegerModRing)\s*\(|\bZZ/|\bmodulus\s*->\s*"
    r"|(?:^\W*over|\b(?:matrix|code|entries) (?:over|in)|\bring\W)\s*"
    r"(?:\\mathbb\{Z\}|(?-i:Z))[_/{]*"
    r"|\b(?:entries|matrix|integers|coefficients|over|code)\W+mod(?:ulo)?\s*|^\W*mod(?:ulo)?\s+))"
    rf"{SIZE}|\b(?P<word>ternary|quaternary)\b"
)
_CHARACTERISTIC = re.compile(r"(?i)\bcharacteristic\s*[=:]?\s*(\d{1,9})")
_TERM = r"\b(?:\d*\*?[^\W\d_](?:(?:\^|\*\*)\d+)?|\d+)\b"
POLYNOMIAL = rf"{_TERM}(?:\s*[+-]\s*{_TERM})+"
_MODULUS = re.compile(
    r"(?i)\b(?P<key>modul(?:us|o)|(?:irreducible|prim(?:itive)?|min)?[ _]?poly(?:nomial)?"
    r"|PrimitiveP\(\w\))(?P<colon>\W{0,3}[=:])?[\s'\"(]*"
    rf"(?P<value>{POLYNOMIAL}|(?:0x[\da-f]+|0b[01]+|(?(colon)\d+|(?<=us )\d+))\b)"
)
# The name of one of our codes, and the row Q of RAID-6.
_NO_FIELD = re.compile(r"\bfield:\d+|^\s*Q:(?:[\s,;]+[\da-fA-Fx]+){3,}\s*$")

# Where order= is the size of a field, as galois prints it.
_GALOIS_ORDER = re.compile(r"GF|[\])], *order|^order=[\d^]+\)")
# A code is often built from a field that is not the field of its labels.
_ABOUT_OTHER_THINGS = re.compile(r"(?i)\b(?:expan\w+|bits|binary|nodes|points)\b")


_Moduli = list[tuple[re.Match[str], str]]  # each match of _MODULUS, and the note that holds it


class NamedField(Protocol):
    """The options q and modulus, each None if it was not given."""

    @property
    def q(self) -> int | None: ...
    @property
    def modulus(self) -> Any: ...


class _Mention(NamedTuple):
    q: int
    note: str
    aside: bool  # it may be about something else than the entries


def size_in(match: re.Match[str]) -> int:
    return int(int(match["base"]) ** int(match["power"] or 1))


def clipped(note: str) -> str:
    """A whole matrix may stand on one line, and then only its ends can say anything."""
    return note if len(note) < 2000 else f"{note[:1000]} {note[-1000:]}"


def settled_field(
    notes: Iterable[str], asked: NamedField, subfields: Iterable[int] = ()
) -> FiniteField | None:
    """The field of the entries, or None if neither the file nor the user names one.

    `notes` are the file's titles and comments. `subfields` are the sizes of fields that single
    entries name, as GAP's Z(4) does; the matrix may be over a larger one.
    """
    notes = [_NO_FIELD.sub("", clipped(note)).strip() for note in dict.fromkeys(notes)]
    primes = {int(p) for note in notes for p in _CHARACTERISTIC.findall(note)}
    parts = [_field(q, f"Z({q})") for q in sorted({*subfields, *primes})]
    q = _declared_size(notes, asked.q)
    moduli = [(found, note) for note in notes for found in _MODULUS.finditer(note)]
    if q is None:
        q = _implied_size(parts, moduli)
    if q is None:
        if asked.modulus is not None:
            raise InputError("a modulus needs q (--q), the size of the field")
        return None

    field = finite_field(q, asked.modulus)
    if field.m == 1:
        _require_same_prime(field, moduli)
    else:
        named = [(found["value"], note) for found, note in moduli]
        field = _with_modulus(field, named + _of_degree(notes, field.m), asked.modulus is not None)
    for part in parts:
        _require_subfield(part, field, asked)
    return field


def named_field(notes: Iterable[str]) -> bool:
    """Whether the text itself names a field for its entries."""
    return any(not mention.aside for note in notes for mention in _mentions(clipped(note)))


def names_size(notes: Iterable[str]) -> bool:
    """Whether it says GF(7) or q = 7, and not only "mod 7"."""
    return any(not found["ring"] for note in notes for found in _FIELD.finditer(clipped(note)))


def states_modulus(notes: list[str], field: FiniteField) -> bool:
    notes = [clipped(note) for note in notes]
    named = [found["value"] for note in notes for found in _MODULUS.finditer(note)]
    named += [polynomial for polynomial, _ in _of_degree(notes, field.m)]
    return any(_is_modulus_of(field, modulus) for modulus in named)


def without_field(note: str, field: FiniteField) -> str:
    """The note, less all that names this field or its modulus."""

    def unless_size(found: re.Match[str]) -> str:
        return "" if found["base"] and size_in(found) == field.q else found[0]

    def unless_modulus(found: re.Match[str]) -> str:
        return "" if _is_modulus_of(field, found["value"]) else found[0]

    return _FIELD.sub(unless_size, _MODULUS.sub(unless_modulus, clipped(note)))


def _is_modulus_of(field: FiniteField, text: str) -> bool:
    try:
        return modulus_as_integer(text, field.p) == (field.modulus or field.q)
    except InputError:
        return False


def _declared_size(notes: list[str], asked: int | None) -> int | None:
    mentions = [mention for note in notes for mention in _mentions(note)]
    firm = {mention.q: mention.note for mention in mentions if not mention.aside}
    if asked is not None:
        if firm and asked not in firm:
            q, note = next(iter(firm.items()))
            raise InputError(
                f"it names GF({q}), in {note[:80]!r}, which the option q ({asked}) contradicts. "
                f"If the entries are in GF({asked}) all the same, remove that text"
            )
        return asked
    # A matrix of bits has the same rank over every GF(2^m), so such an aside changes nothing.
    unclear = {m.q: m.note for m in mentions if m.aside and m.q.bit_count() > 1}
    if len(firm) > 1 or (unclear and not firm):
        distinct = dict.fromkeys((firm or unclear).values())
        quoted = " and ".join(repr(note[:80]) for note in distinct)
        raise InputError(f"it says {quoted}, which leaves the field of its entries open; give --q")
    return next((_field(q, note).q for q, note in firm.items()), None)


def _implied_size(parts: list[FiniteField], moduli: _Moduli) -> int | None:
    """The least field that holds the entries' own. Or "modulus = 7" alone is the prime field."""
    if parts:
        return _field(parts[0].p ** lcm(*(part.m for part in parts)), "its entries").q
    primes = {int(found["value"]) for found, _ in moduli if _is_plain_modulus(found)}
    return _prime(primes.pop(), moduli[0][1]) if primes else None


def _require_same_prime(field: FiniteField, moduli: _Moduli) -> None:
    for found, note in moduli:
        if _is_plain_modulus(found) and found["value"] != str(field.q):
            raise InputError(f"it says {note[:80]!r}, which {field.name} contradicts")


def _require_subfield(part: FiniteField, field: FiniteField, asked: NamedField) -> None:
    if part.p != field.p or field.m % part.m:
        cause = (
            f"which the option q ({field.q}) contradicts" if asked.q else f"not in GF({field.q})"
        )
        raise InputError(f"it has entries in {part.name}, {cause}")
    if part.m > 1 and field != finite_field(field.q):
        raise InputError(
            f"Z({part.q}) is a root of the Conway polynomial, which the modulus contradicts"
        )


def _mentions(note: str) -> Iterator[_Mention]:
    aside = bool(_ABOUT_OTHER_THINGS.search(note))
    for found in _FIELD.finditer(note):
        if found["word"]:
            yield _Mention(3 if found["word"].lower() == "ternary" else 4, note, aside)
        elif not found[0].startswith("order") or _GALOIS_ORDER.search(note):
            q = _prime(size_in(found), note) if found["ring"] else size_in(found)
            yield _Mention(q, note, aside and q != 2)


def _field(q: int, note: str) -> FiniteField:
    try:
        return finite_field(q)
    except InputError:
        raise InputError(
            f"{note[:80]!r} names no field whose size is a prime power up to {MAX_ORDER:,}"
        ) from None


def _prime(number: int, note: str) -> int:
    if _field(number, note).m > 1:
        raise InputError(f"it says {note[:80]!r}, but the integers modulo {number} are no field")
    return number


def _is_plain_modulus(found: re.Match[str]) -> bool:
    return found["key"].lower().startswith("modulus") and found["value"][:30].isdecimal()


def _of_degree(notes: list[str], m: int) -> list[tuple[str, str]]:
    """Beside GF(p^m), a polynomial in x of degree m is the modulus, whatever words introduce it."""
    leading = re.compile(rf"\b[xX](\^|\*\*){m}\b")
    texts = (re.sub(r"[{}]", "", note) for note in notes if re.search("[a-zA-Z]{2}", note))
    found = ((sum_, text) for text in texts for sum_ in re.findall(POLYNOMIAL, text))
    return [(sum_, text) for sum_, text in found if leading.search(sum_)]


def _with_modulus(field: FiniteField, moduli: list[tuple[str, str]], fixed: bool) -> FiniteField:
    for modulus, note in moduli:
        try:
            named = finite_field(field.q, modulus)
        except InputError as error:
            raise InputError(f"it says {note[:80]!r}, but {error}") from None
        if fixed and named != field:
            raise InputError(
                f"it names {named.description}, which the other modulus, that of "
                f"{field.description}, contradicts"
            )
        field, fixed = named, True
    return field


def entry_rule(field: FiniteField | None) -> str:
    """What an entry must be, for a message. None is the default, which nobody asked for."""
    if field is None:
        return "0 or 1. For entries from a larger field, give its size with --q"
    return field.rule()
