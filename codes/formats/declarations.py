"""What a file's titles and comments say about its matrix."""

import re
from collections.abc import Iterable, Iterator

from graphcodes.codes.errors import InputError

_SIZE = r"(\d+(?:\s*(?:\^|\*\*|,)\s*\{?\d+)?)"
_FIELD = re.compile(
    r"(?i)(?:(?<![a-z])(?:GF|FiniteField|GaloisField|Zmod|Integers|IntegerModRing)\s*[(\[{_]+"
    r"|\bGF\s?|\b(?-i:Z)\(|(?:\bover\s+|\bfield\W+)(?:the\s+field\s+)?(?-i:F)[_{(]*"
    r"|\\mathbb\{F\}_\{?"
    # Nodes are also numbered by Z_n, so that only counts where it is said of the matrix.
    r"|(?:^\W*over|\b(?:matrix|code|entries) (?:over|in)|\bring\W)\s*"
    r"(?:\\mathbb\{Z\}|(?-i:Z))[_/{]*"
    r"|\bfield of (?:size|order)\s+|\b(?:field|modulus|characteristic|q)\s*(?:=|:|->)\s*"
    r"|\b(?:entries|matrix|integers|coefficients|over|code)\W+mod(?:ulo)?\s*|^\W*mod(?:ulo)?\s+)"
    rf"{_SIZE}|\b(?:ternary|quaternary)\b"
)
_ORDER = re.compile(rf"GF\(.*order={_SIZE}")
_OUR_NAME = re.compile(r"\bfield:\d+")
# A binary code is often built from GF(2^m), and a matrix of bits has the same rank over it.
_ABOUT_OTHER_THINGS = re.compile(r"(?i)\b(?:expan\w+|bits|binary|nodes|points)\b")
_GENERATOR = re.compile(
    r"(?i)(?<![a-z])(?:gen(?:erator|erating)s?(?:\W?mat(?:rix)?)?|bas[ie]s)(?![a-z])"
    r"|^\W*(?:name:\s*|(?:math\w+|bm|boldsymbol)\W*)?(?-i:G)(?:mat\w*|\d+|_\{?\w+)?\W*(?::?=|<-|$)"
)


def declared_fields(notes: Iterable[str]) -> Iterator[tuple[str, bool]]:
    """Each naming of a field, and whether it is GF(2)."""
    for note in notes:
        for pattern in (_FIELD, _ORDER):
            for found in pattern.finditer(_OUR_NAME.sub("", note[:2000])):
                if not (_ABOUT_OTHER_THINGS.search(note) and _is_extension(found[1] or "")):
                    yield note.strip(), found[1] == "2"


def _is_extension(size: str) -> bool:
    return bool(re.match(r"2\D", size)) or size in {str(2**m) for m in range(2, 33)}


def require_binary(notes: Iterable[str]) -> None:
    for note, binary in declared_fields(notes):
        if not binary:
            raise InputError(
                f"it names a field other than GF(2), in {note[:80]!r}, but codes are binary. If "
                "the matrix is over GF(2) all the same, remove that text"
            )


def says_generator(notes: Iterable[str]) -> str | None:
    """The text that calls the rows codewords rather than checks."""
    return next((note.strip() for note in notes if _GENERATOR.search(note[:2000])), None)


def says_checks(notes: Iterable[str]) -> bool:
    return any(re.search(r"(?i)parity|^\W*(name:\s*)?(?-i:H)\W*(:?=|$)", note) for note in notes)
