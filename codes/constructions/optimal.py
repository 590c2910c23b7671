"""`optimal:R`, a code that meets the Singleton bound, and `near:R+S`, which is S bits above it.

For 3 <= R <= n - 2 they were found by search, and are stored in found_codes.jsonl. A line there
never changes, since stored words depend on its checks.
"""

import json
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from graphcodes.codes.algebra.gf2.dense import Span, from_bits, to_bits
from graphcodes.codes.algebra.spin import spin
from graphcodes.codes.code import Code
from graphcodes.codes.constructions.field_code import FieldCode
from graphcodes.codes.constructions.listed import code_of_rows, from_checks
from graphcodes.codes.errors import InputError, whole_number
from graphcodes.codes.formats.code_json import require_version
from graphcodes.codes.graphs.edges import Bytes, edge_ends, edge_numbers, num_edges, num_erased
from graphcodes.codes.limits import MAX_CHECKS, MAX_NODES

FORMAT, VERSION = "graphcodes-found", 1
FOUND = Path(__file__).with_name("found_codes.jsonl")


class Seeds(NamedTuple):
    """A code as permutations of the nodes, and a few checks whose images span all the others."""

    n: int
    generators: Sequence[Sequence[int]]
    seeds: Sequence[str]  # in hexadecimal, with the edge number e at bit e

    @classmethod
    def of(cls, n: int, generators: Sequence[Sequence[int]], checks: Bytes) -> "Seeds":
        """Each of the checks that the images of the earlier ones do not span."""
        found, span = cls(n, generators, ()), Span()
        for check in from_bits(checks):
            if check not in span:
                found = found._replace(seeds=(*found.seeds, f"{check:x}"))
                span = Span(from_bits(found.checks()))
        return found

    def checks(self) -> Bytes:
        i, j = edge_ends(np.arange(num_edges(self.n)))
        on_edges = [edge_numbers(nodes[i], nodes[j]) for nodes in map(np.array, self.generators)]
        return spin(on_edges, to_bits([int(seed, 16) for seed in self.seeds], len(i)))


@cache
def found_codes() -> dict[tuple[int, int, int], dict[str, Any]]:
    """By rho, n, and the bits above the bound."""
    entries = [json.loads(line) for line in FOUND.read_text().splitlines()]
    for entry in entries:
        require_version(entry, FORMAT, VERSION)
    return {(entry["rho"], entry["n"], entry["excess"]): entry for entry in entries}


def has_formula(n: int, rho: int) -> bool:
    """Whether a code that meets the bound needs no search."""
    return rho <= 2 or rho >= n - 1


def best_found(n: int, rho: int) -> tuple[str, int] | None:
    """The name and the excess of the best code in this module, if it has one."""
    if has_formula(n, rho):
        return f"optimal:{rho}", 0
    excess = min((s for r, size, s in found_codes() if (r, size) == (rho, n)), default=None)
    if excess is None:
        return (f"near:{rho}+1", 1) if n == rho + 2 else None
    return (f"near:{rho}+{excess}" if excess else f"optimal:{rho}"), excess


def optimal_code(n: int, rho: int, excess: int = 0) -> Code:
    n, rho = whole_number("n", n, 2, MAX_NODES), whole_number("R", rho, 1, MAX_NODES)
    name = f"near:{rho}+{excess}" if excess else f"optimal:{rho}"
    if not excess and has_formula(n, rho):
        code = _by_formula(n, rho)
    elif excess == 1 and n == rho + 2:
        code = _two_repeated_bits(n)
    elif entry := found_codes().get((rho, n, excess)):
        code = code_of_rows(name, n, Seeds(n, entry["generators"], entry["seeds"]).checks())
    else:
        best, bits = best_found(n, rho) or (f"field:{rho}", (rho - 1) * (rho - 2) // 2)
        raise InputError(
            f"no code {name} is known at n = {n}. The best there is {best}, whose redundancy is "
            f"within {bits} of the bound; `graphcodes table` lists them"
        )
    code.name, code.default_rho = name, rho
    return code


def _by_formula(n: int, rho: int) -> Code:
    if rho == 2:
        return FieldCode(n, 2)
    if rho == 1:  # all the edges at each node
        return from_checks(n, ([(h, v) for v in range(n)] for h in range(n)))
    whole_number("the number of checks", num_erased(n, min(n, rho)), 0, MAX_CHECKS)
    # One node is left: it holds the only bit, on its loop. With none left, all labels are zero.
    loops = [[(v, v), (0, 0)] for v in range(1, n)] if rho < n else [[(v, v)] for v in range(n)]
    return from_checks(n, [*loops, *([(i, j)] for i in range(n) for j in range(i))])


def _two_repeated_bits(n: int) -> Code:
    """One on all loops and one on all other edges, so that any two nodes hold both."""
    whole_number("the number of checks", num_edges(n) - 2, 0, MAX_CHECKS)
    loops = [[(v, v), (0, 0)] for v in range(1, n)]
    return from_checks(n, [*loops, *([(i, j), (1, 0)] for i in range(2, n) for j in range(i))])
