"""What was assumed about a file, and which of its text was not used.

No pattern knows every way to state a modulus. So all text that was not understood is quoted, and
any number in it that could be a modulus is pointed out.
"""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import islice

from graphcodes.codes.base.errors import InputError
from graphcodes.codes.fields import polynomials
from graphcodes.codes.fields.finite_field import FiniteField, finite_field
from graphcodes.codes.fields.polynomials import CONWAY, modulus_as_integer, modulus_text
from graphcodes.codes.formats.text.declarations import without_graph
from graphcodes.codes.formats.text.field_names import (
    POLYNOMIAL,
    named_field,
    names_size,
    states_modulus,
    without_field,
)
from graphcodes.codes.formats.text.notation import Notation

MAX_QUOTES, QUOTE_LENGTH = 100, 200

# Words that only hold a statement of the field, or a matrix, together.
_FILLER = re.compile(
    r"(?i)%%MatrixMarket.*|\b(over|field|gf|Z\([\d^]+\)|format: \w+Int|np|numpy|array|matrix|sep)\b"
)
_NUMBER = re.compile(r"(?i)0x[\da-f_]{1,17}|0b[01_]{4,40}|(?<!\d)(?<!\d\.)\d[\da-f]{0,17}")
_ADVICE = ". Give the right one with --modulus"
_FEW_NUMBERS = 12  # a line with more is a header or a row, in which any number turns up
_CALLED = re.compile(r"(?i)(?:poly(?:nomial)?|(?<![a-z])mod(?:ulus|ulo)?)(?:\W{1,4}is)?\W{0,4}$")
_GALOIS_PRINT = re.compile(r"\bGF\( *,")  # GF([...], order=2^8), once its rows are taken out
_GAP_ROOT = re.compile(r"\bz = Z\(\d")  # GAP's Display names Conway's root in this way
_SPEAKS_OF_MODULUS = re.compile(r"(?i)poly|modul[ou]|irreduc|\baes\b|rijndael")


def unused(texts: Iterable[str], field: FiniteField) -> list[str]:
    """The texts that say more than the graph and the field which were taken from them."""
    found = []
    for text in dict.fromkeys(texts):
        rest = _FILLER.sub("", without_field(without_graph(text), field))
        is_comment = text.lstrip().startswith(("#", "%", "/"))
        if re.search(r"\w" if is_comment else r"[^\W\d]", rest):
            found.append(" ".join(text.split()))
    return found


def quotes(texts: Iterable[str]) -> tuple[str, ...]:
    """Short enough for a result."""
    kept = islice(dict.fromkeys(filter(None, texts)), MAX_QUOTES)
    return tuple(t if len(t) <= QUOTE_LENGTH else f"{t[:QUOTE_LENGTH]} ..." for t in kept)


def size_doubts(texts: list[str], field: FiniteField, largest: int) -> Iterator[str]:
    """For a field that the file alone names: "modulus 283" may be x^8 + x^4 + x^3 + x + 1."""
    said = next((text for text in texts if re.search(rf"(?i)mod\w*\W*{field.q}\b", text)), None)
    q = 1 << field.q.bit_length() - 1
    if not said or field.m > 1 or largest >= q or q < 4 or not _is_modulus(q, field.q):
        return
    doubt = (
        f"it says {said.strip()[:80]!r}, which may mean the prime field {field.name} or the "
        f"polynomial of GF({q}); give --q"
    )
    if q >= 256 and not names_size(texts):
        raise InputError(doubt)
    if not named_field(texts):
        yield doubt


def modulus_doubts(texts: list[str], field: FiniteField, notation: Notation) -> Iterator[str]:
    """For a modulus that no option gave."""
    if field.m == 1 or field.q == 4:  # there is no choice
        return
    if field.modulus != CONWAY[field.q] or notation == "roots" or states_modulus(texts, field):
        return
    if any(map(_GAP_ROOT.search, texts)):
        return
    assumed = f"the modulus was assumed to be Conway's, {modulus_text(CONWAY[field.q], field.p)}"
    lines = unused((line for text in texts for line in text.split("\n")), field)
    found = [(line, *each) for line in lines for each in _moduli_in(line, field)]
    if others := [each for each in found if each[1] != field.modulus]:
        line, modulus, is_called = max(others, key=lambda each: each[2])
        doubt = (
            f"{assumed}, but {line[:80]!r} holds a number that could be another, "
            f"{modulus_text(modulus, field.p)}{_ADVICE}"
        )
        if is_called:
            raise InputError(doubt)
        yield doubt
    elif not any(is_called for _, _, is_called in found):
        spoken = [line for line in lines if _SPEAKS_OF_MODULUS.search(line)]
        reasons = [f"{line[:80]!r} was not understood" for line in spoken[:1] if not found]
        if any(map(_GALOIS_PRINT.search, texts)):
            reasons.append("the print of a galois array does not show it")
        reasons += _other_defaults(field, notation)
        if reasons:
            yield f"{assumed}, but {', and '.join(reasons)}{_ADVICE}"


def _other_defaults(field: FiniteField, notation: Notation) -> Iterator[str]:
    tools = {polynomials.STORAGE_TOOLS: polynomials.STORAGE}
    if notation == "polynomials":
        yield "the entries are polynomials, which do not show it"
        tools["PARI"] = polynomials.PARI
    for name, defaults in tools.items():
        if field.q in defaults:
            yield f"in {name} it is {modulus_text(defaults[field.q], field.p)}"


def _moduli_in(line: str, field: FiniteField) -> Iterator[tuple[int, bool]]:
    """Each number or polynomial that would make a field of this size; and if it is called one."""
    line = re.sub(r"[{}]", "", unicodedata.normalize("NFKC", line))
    numbers = list(_NUMBER.finditer(line))
    if len(numbers) > _FEW_NUMBERS:
        numbers = [number for number in numbers if number[0].lower().startswith("0x")]
    with_powers = re.sub(r"\b([xX])(?=\d)", r"\1^", line[:10_000])  # as in x8 + x4
    for found in (*numbers, *re.finditer(POLYNOMIAL, with_powers)):
        is_called = bool(_CALLED.search(found.string[: found.start()][-40:]))
        for number in _values(found[0].lower().replace("_", ""), field, is_called):
            if _is_modulus(field.q, number):
                yield number, is_called
                break


def _values(word: str, field: FiniteField, is_called: bool) -> Iterator[int]:
    """All that a word may stand for."""
    spellings = [word]
    if field.p == 2:
        spellings.append(f"0b{word.removesuffix('b')}")
        if word.startswith("0"):
            spellings.append(f"0o{word}")
        if is_called or not word.isdecimal():
            spellings.append(f"0x{word}")
    for spelling in spellings:
        with suppress(InputError):
            number = modulus_as_integer(spelling, field.p)
            yield number
            # Programs leave out the leading term, as in 0x1B.
            if field.p == 2 and field.m >= 8 and (is_called or word.startswith("0x")):
                yield field.q + number


def _is_modulus(q: int, number: int) -> bool:
    with suppress(InputError):
        return q <= number < 2 * q and bool(finite_field(q, number))
    return False
