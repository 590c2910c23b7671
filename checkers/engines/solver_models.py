"""The models that outside solvers print for our formulas."""

import re
from collections.abc import Iterator
from itertools import chain

from graphcodes.checkers.engines.formula import Formula
from graphcodes.codes.base.errors import InputError, brief
from graphcodes.codes.parity.checks import Word

_EDGE = r"\b(e(?:_[0-9]{1,9}){2,3}(?:_x[0-9]{1,5})?)"
_SMT_LIB = rf"{_EDGE}\s+(?:\(\)\s*\(_ BitVec 1\)\s*)?(?:#b|\(_ bv)([01])\b"
_Z3_PYTHON = rf"""{_EDGE}["']?\s*(?:=|:|->)\s*(?:#b)?([01])\b"""


def parse_model(text: str, formula: Formula) -> Word:
    """The word in the first model of a SAT or SMT solver's output."""
    verdict = re.search(r"^[ \t]*(?:s +)?(un)?sat(?:isfiable)?[ \t]*$", text, flags=re.I | re.M)
    if verdict and verdict[1]:
        raise InputError("the solver found no model: it says that the formula is unsatisfiable")
    if named := re.findall(_SMT_LIB, text) or re.findall(_Z3_PYTHON, text):
        return formula.word(_true_variables(named, formula))
    if not (literals := set(_literals(text))):
        advice = ". Ask for it: z3 -model FILE, or cvc5 --dump-models FILE" if verdict else ""
        raise InputError(f"the file holds no model: neither `v` lines nor values for e_I_J{advice}")
    if both := [literal for literal in literals if literal > 0 and -literal in literals]:
        raise InputError(f"the model makes variable {min(both)} both true and false")
    return formula.word(literals)


def _true_variables(named: list[tuple[str, str]], formula: Formula) -> set[int]:
    variables = {name: variable for variable, name in formula.names.items()}
    true = set()
    for name, value in dict(reversed(named)).items():  # a later model does not override the first
        _, i, j, *rest = name.split("_")
        turned = "_".join(["e", j, i, *rest])  # the ends of an undirected edge have no order
        if value == "0":
            continue
        if not (variable := variables.get(name) or variables.get(turned)):
            raise InputError(f"the formula has no variable for the edge [{i}, {j}], named {name}")
        true.add(variable)
    return true


def _literals(text: str) -> Iterator[int]:
    """From `v` lines, bare lines or a Python list, up to the 0 that ends a model."""
    lines = [re.sub(r"[][(),]", " ", line).split() for line in text.split("\n")]
    values = [words[1:] for words in lines if words[:1] == ["v"]]
    values = values or [words for words in lines if words and words[0].lstrip("-").isdigit()]
    for word in chain.from_iterable(values):
        if not re.fullmatch(r"-?[0-9]{1,18}", word):
            raise InputError(f"a model lists integers, not {brief(word)}")
        if int(word) == 0:
            return
        yield int(word)
