from functools import reduce
from math import gcd
from operator import xor

import numpy as np
import pytest
from hypothesis import given

import graphcodes
from graphcodes import from_checks, load_code
from graphcodes.checkers.symmetry.finding import find_symmetry, maps_checks
from graphcodes.codes.constructions.slopes import Slope, SlopeCode
from tests import oracle


@given(oracle.small_codes(most=7))
def test_exactly_the_affine_symmetries_are_found(drawn):
    n, checks = drawn
    edges = oracle.all_edges(n)
    rank = oracle.column_rank(checks, edges)
    maps = [(a, b) for a in range(n) for b in range(n) if gcd(a, n) == 1]
    moved = {g: [oracle.image(check, n, *g) for check in checks] for g in maps}
    true = [g for g in maps if oracle.column_rank(checks + moved[g], edges) == rank]
    found = find_symmetry(from_checks(n, checks))
    assert found.group.order == len(true)
    for a, b, images in ((g.a, g.b, g.images) for g in found.generators):
        assert [reduce(xor, (checks[k] for k in terms), set()) for terms in images] == moved[a, b]


def test_another_basis_of_the_checks_keeps_the_group():
    checks = oracle.c3_checks(13)[1:]
    mixed = [a ^ b for a, b in zip(checks, [set(), *checks], strict=False)]
    assert find_symmetry(from_checks(13, mixed)).group.order == 13 * 12


class Toggled(SlopeCode):
    """C3 with one edge taken out of its diagonal. It still proposes all the symmetries of C3."""

    def __init__(self, n, edge):
        super().__init__(n, [Slope(2)])
        self.edge = edge

    def entries(self, edge):
        entries = super().entries(edge)
        if self.graph.edge(edge) == self.edge:
            del entries[self.n + sum(self.edge) % self.n]
        return entries

    def checks_of(self, i, j, limit=None):
        table = super().checks_of(i, j)
        table[2][(np.maximum(i, j) == self.edge[0]) & (np.minimum(i, j) == self.edge[1])] = (
            self.num_checks
        )
        return table


@pytest.mark.parametrize("edge", [(9, 9), (10, 7), (8, 6), (5, 0)])
def test_a_toggled_edge_loses_the_symmetry_and_the_verdict_follows(edge):
    checks = oracle.toggled(oracle.c3_checks(11), 11 + sum(edge) % 11, edge)
    for code in Toggled(11, edge), from_checks(11, checks):
        result = graphcodes.verify(code, rho=3)
        assert result.group_order <= 10
        assert result.verdict == ("proved" if oracle.corrects(11, checks, 3) else "refuted")


def test_a_false_image_is_rejected_with_and_without_the_shortcut():
    code = load_code("c3", 11)
    shift, double, triple = (code.proposed_images(*g) for g in ((1, 1), (2, 0), (3, 0)))
    for known in (None, shift):
        assert maps_checks(code, (2, 0), double, known)
        assert not maps_checks(code, (2, 0), triple, known)
        assert not maps_checks(code, (2, 0), shift[double], known)
        assert not maps_checks(code, (2, 0), double * 0, known)
