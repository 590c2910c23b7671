"""The names of the built-in codes. A name and an n mean the same checks in every release."""

import re
from collections.abc import Callable
from functools import partial

from graphcodes.codes.code import Code
from graphcodes.codes.constructions.field_code import FieldCode
from graphcodes.codes.constructions.slopes import SlopeCode, parse_slopes
from graphcodes.codes.errors import InputError, brief
from graphcodes.codes.limits import MAX_CHECKS, MAX_FIELD_RHO

NAMES = "c2, c3, slopes:A,B,..., field:R"


def family_named(text: str) -> Callable[[int], Code] | None:
    """The code at each n, or None if this is no built-in name."""
    name = text.strip().lower()
    if (slopes := parse_slopes(name)) is not None:
        return partial(SlopeCode, slopes=slopes, name="c3" if name == "c3" else None)
    kind, colon, number = name.partition(":")
    if not colon or kind not in _WITH_RHO:
        return None
    if not re.fullmatch("[0-9]{1,9}", number.strip()):
        raise InputError(f"R in {kind}:R is a number of failed nodes, not {brief(number)}")
    return partial(_WITH_RHO[kind], rho=int(number))


_WITH_RHO: dict[str, Callable[..., Code]] = {"field": FieldCode}


def working_code(n: int, rho: int) -> str | None:
    """A built-in code that corrects rho failures at this n, if the limits allow one."""
    rho = max(2, rho)
    fits = n >= 2 and rho <= MAX_FIELD_RHO and rho * (n - 1) + 2 <= MAX_CHECKS
    return f"field:{rho}" if fits else None
