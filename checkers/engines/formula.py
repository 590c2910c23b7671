"""The questions about a code as logical formulas, for SAT and SMT alike.

They are built from `Code.entries`, the plain definition, and use no linear algebra. A label in
GF(p^m) is m digits modulo p, and a check is m sums of digits. For p = 2 a digit is a variable and a
sum an XOR. For odd p, a digit has a variable for each value but 0, and a sum is a chain of digits.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache, cached_property
from itertools import combinations, count, product
from math import prod

from graphcodes.codes.base.clock import checkpoint
from graphcodes.codes.base.errors import InputError, brief, require_erasable, whole_number
from graphcodes.codes.code.code import Code, checked_rho
from graphcodes.codes.graphs.topology import Cover, checked_nodes
from graphcodes.codes.parity.checks import Word

MAX_ONESHOT_NODES = 1024
MAX_CHARACTERISTIC = 13  # adding two digits takes p^2 clauses
MAX_CLAUSES = 20_000_000

Digit = list[int]  # its variables for the values 1 to p - 1, of which at most one is true
Term = tuple[int, Digit]  # a coefficient times a digit
PIECE = 4  # a sum of more variables is cut, since k variables take 2^(k-1) clauses


@dataclass
class Formula:
    """Variables count from 1: first those of the edges, then all others. -v is "not v".

    The label of an edge is the sum, as integers, of the `worth` of its variables that are true.
    """

    variables: int = 0
    e: dict[int, list[int]] = field(default_factory=dict)  # the variables of each numbered edge
    worth: tuple[int, ...] = (1,)
    ends: list[tuple[int, ...]] = field(default_factory=list)  # of those edges, to name them
    selected: dict[int, int] = field(default_factory=dict)
    xors: list[tuple[list[int], bool]] = field(default_factory=list)  # variables, and their sum
    sums: list[tuple[list[Term], int]] = field(default_factory=list)  # the same modulo an odd p
    clauses: list[list[int]] = field(default_factory=list)
    at_most: int | None = None  # of the selectors
    p: int = 2

    @cached_property
    def names(self) -> dict[int, str]:
        """Of the edges' variables: e_3_1 for a bit, and e_3_1_x4 for one that is worth 4."""
        marks = [f"_x{worth}" for worth in self.worth] if len(self.worth) > 1 else [""]
        return {
            variable: "_".join(map(str, ("e", *ends))) + mark
            for ends, variables in zip(self.ends, self.e.values(), strict=True)
            for variable, mark in zip(variables, marks, strict=True)
        }

    def fresh(self, count: int) -> list[int]:
        self.variables += count
        return list(range(self.variables - count + 1, self.variables + 1))

    def word(self, true: Collection[int]) -> Word:
        labels = {
            edge: sum(worth for worth, v in zip(self.worth, variables, strict=True) if v in true)
            for edge, variables in self.e.items()
        }
        return {edge: label for edge, label in labels.items() if label}


def field_refusal(code: Code) -> str | None:
    """Why no formula is made over this code's field."""
    if (p := code.field.p) <= MAX_CHARACTERISTIC:
        return None
    return (
        f"formulas take fields of characteristic up to {MAX_CHARACTERISTIC}, as each addition in "
        f"{code.field.name} needs {p}^2 clauses; the rank engine takes every field"
    )


def filling(code: Code, unknown: Iterable[int], known: Mapping[int, int] | None = None) -> Formula:
    """Every check holds, where the edges that are not `unknown` have the labels `known`, or 0."""
    if why := field_refusal(code):
        raise InputError(why)
    p, m = code.field.p, code.field.m
    formula = Formula(worth=tuple(v * p**d for d in range(m) for v in range(1, p)), p=p)

    @cache
    def parts(value: int) -> list[tuple[int, int, int]]:
        """Each (t, d, c) says that digit t of value times a label has c times its digit d."""
        products = (code.field.plain_multiply(value, p**d) for d in range(m))
        return [
            (t, d, c) for d, each in enumerate(products) for t, c in _nonzero_digits(each, p, m)
        ]

    terms: dict[int, list[Term]] = defaultdict(list)  # digit t of check c is sum number c m + t
    edges, size = list(unknown), 0
    formula.ends = code.graph.edge_names(edges)
    for edge in edges:
        checkpoint()
        variables = formula.e[edge] = formula.fresh(len(formula.worth))
        digits = [variables[d * (p - 1) : (d + 1) * (p - 1)] for d in range(m)]
        entries = code.entries(edge)
        for check, value in entries.items():
            for t, d, factor in parts(value):
                terms[check * m + t].append((factor, digits[d]))
        if p > 2:
            formula.clauses += [[-a, -b] for digit in digits for a, b in combinations(digit, 2)]
            size += len(entries) * (m * p) ** 2
            if size > MAX_CLAUSES:
                raise InputError(f"the formula would pass the limit of {MAX_CLAUSES:,} clauses")
    _add_sums(formula, terms, code.sums(known or {}), m)
    return formula


def _add_sums(
    formula: Formula, terms: dict[int, list[Term]], known: dict[int, int], m: int
) -> None:
    """In each check, the unknown labels must cancel the sum of the `known` ones."""
    p = formula.p
    totals = {
        check * m + t: -digit % p
        for check, value in known.items()
        for t, digit in _nonzero_digits(value, p, m)
    }
    for number in sorted(terms.keys() | totals.keys()):
        if p == 2:
            formula.xors.append(([digit[0] for _, digit in terms[number]], number in totals))
        else:
            formula.sums.append((terms[number], totals.get(number, 0)))


def _nonzero_digits(value: int, p: int, m: int) -> list[tuple[int, int]]:
    """Each with its place first."""
    return [(t, digit) for t in range(m) if (digit := value // p**t % p)]


def differ_from(formula: Formula, word: Mapping[int, int]) -> Formula:
    """Add that the unknown edges are not labeled as in `word`."""
    p, clause = formula.p, []
    for edge, variables in formula.e.items():
        for k, variable in enumerate(variables):
            place, value = divmod(k, p - 1)
            is_true = word.get(edge, 0) // p**place % p == value + 1
            clause.append(-variable if is_true else variable)
    formula.clauses.append(clause)
    return formula


def hidden_word_formula(code: Code, cover: Cover, extra: Iterable[int] = ()) -> Formula:
    """A nonzero codeword lies on the edges that touch `cover`, and the further ones."""
    return differ_from(filling(code, [*code.graph.edges_at(cover).tolist(), *extra]), {})


def light_word_formula(code: Code, rho: int) -> Formula:
    """A nonzero codeword has a vertex cover of at most rho nodes."""
    require_oneshot(code)
    formula = differ_from(filling(code, range(code.num_edges)), {})
    selected = formula.selected = dict(enumerate(formula.fresh(code.n)))
    for (i, j), variables in zip(code.edges(), formula.e.values(), strict=True):
        formula.clauses += [[-v, *sorted({selected[i], selected[j]})] for v in variables]
    formula.at_most = rho
    return formula


def checked_question(
    code: Code, rho: int | None, cover: Iterable[int] | None
) -> tuple[int, Cover | None]:
    """A user's rho and cover, either of which may be left out."""
    if cover is None:
        require_oneshot(code)
        return checked_rho(code, rho), None
    nodes = checked_nodes("cover", cover, code.n)
    if rho not in (None, len(nodes)):
        raise InputError(f"the cover has {len(nodes)} nodes, but rho is {brief(rho)}")
    require_erasable(code.graph.erased_range(len(nodes))[0])
    return len(nodes), nodes


def question(
    code: Code, rho: int | None, cover: Iterable[int] | None
) -> tuple[Formula, int, Cover | None]:
    """The formula for a user's cover or, without one, for rho; and both, checked."""
    rho, nodes = checked_question(code, rho, cover)
    formula = light_word_formula(code, rho) if nodes is None else hidden_word_formula(code, nodes)
    return formula, rho, nodes


def require_oneshot(code: Code) -> None:
    whole_number("n for the one-shot formula", code.n, 1, MAX_ONESHOT_NODES)


@cache
def sign_patterns(size: int, odd: bool = False) -> list[tuple[int, ...]]:
    """The signs of the clauses that say `size` variables have an even, or an odd, sum."""
    return [s for s in product((1, -1), repeat=size) if prod(s) == (1 if odd else -1)]


def xor_clauses(variables: Sequence[int], odd: bool = False) -> list[list[int]]:
    """One clause against each assignment with the wrong sum.

    >>> xor_clauses([1, 2])
    [[1, -2], [-1, 2]]
    """
    patterns = sign_patterns(len(variables), odd)
    return [[sign * v for sign, v in zip(signs, variables, strict=True)] for signs in patterns]


def sum_clauses(terms: list[Term], total: int, p: int, fresh: Iterator[int]) -> list[list[int]]:
    """Clauses that say the terms sum to `total` modulo p. Each partial sum is a fresh digit."""

    def is_not(digit: Digit, value: int) -> list[int]:
        return [-digit[value - 1]] if value else digit

    if len(terms) < 3:  # short enough to forbid each wrong assignment
        return [
            [x for (_, digit), v in zip(terms, values, strict=True) for x in is_not(digit, v)]
            for values in product(range(p), repeat=len(terms))
            if sum(c * v for (c, _), v in zip(terms, values, strict=True)) % p != total
        ]
    clauses, left = [], terms[0]
    for k, right in enumerate(terms[1:-1], start=1):
        if k == len(terms) - 2:
            third, rest = terms[-1], total
        else:
            third, rest = (p - 1, [next(fresh) for _ in range(1, p)]), 0
            clauses += [[-a, -b] for a, b in combinations(third[1], 2)]
        # Any two of the three digits force the other one.
        for (a, x), (b, y), (c, z) in (
            (left, right, third),
            (right, third, left),
            (third, left, right),
        ):
            for u, v in product(range(p), repeat=2):
                w = (rest - a * u - b * v) * pow(c, -1, p) % p
                forced = [z[w - 1]] if w else [-variable for variable in z]
                clauses += [[*is_not(x, u), *is_not(y, v), literal] for literal in forced]
        left = 1, third[1]
    return clauses


class Cnf:
    """`xors` as short pieces unless `native_xor`, then `clauses` with the counter and `sums`."""

    def __init__(self, formula: Formula, native_xor: bool = False) -> None:
        self.clauses = formula.clauses.copy()
        self.variables = formula.variables
        if formula.at_most is not None:
            self._count(list(formula.selected.values()), formula.at_most)
        fresh = count(self.variables + 1)
        self.xors: list[tuple[list[int], bool]] = []
        self.pieces: list[range] = []  # where in `xors` each sum of the formula went
        for members, odd in formula.xors:
            checkpoint()
            first, start = len(self.xors), 0
            carry: list[int] = []
            while not native_xor and len(carry) + len(members) - start > PIECE:
                stop = start + PIECE - 1 - len(carry)
                partial_sum = next(fresh)
                self.xors.append(([*carry, *members[start:stop], partial_sum], False))
                start, carry = stop, [partial_sum]
            self.xors.append((carry + members[start:], odd))
            self.pieces.append(range(first, len(self.xors)))
        for terms, total in formula.sums:
            checkpoint()
            self.clauses += sum_clauses(terms, total, formula.p, fresh)
        self.variables = next(fresh) - 1

    def _count(self, selectors: list[int], bound: int) -> None:
        from pysat.card import CardEnc, EncType

        if bound < len(selectors):
            counter = CardEnc.atmost(selectors, bound, self.variables, encoding=EncType.seqcounter)
            self.clauses += counter.clauses
            self.variables = max(self.variables, counter.nv)

    def all_clauses(self) -> Iterator[list[int]]:
        for members, odd in self.xors:
            yield from xor_clauses(members, odd)
        yield from self.clauses

    def clause_count(self) -> int:
        return len(self.clauses) + sum(len(sign_patterns(len(m), odd)) for m, odd in self.xors)
