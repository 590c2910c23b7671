from itertools import combinations
from math import comb, factorial, gcd

from hypothesis import given, settings
from hypothesis import strategies as st

from graphcodes.checkers.symmetry.affine import AffineGroup
from graphcodes.checkers.symmetry.orbits import estimated_orbits, orbits
from graphcodes.checkers.symmetry.permutation_group import PermutationGroup
from graphcodes.proofs import standalone


def closure(start, moves):
    seen, waiting = {start}, [start]
    while waiting:
        item = waiting.pop()
        fresh = {move(item) for move in moves} - seen
        seen |= fresh
        waiting += fresh
    return seen


@settings(max_examples=300)
@given(st.integers(1, 12), st.integers(0, 5), st.data())
def test_orbits_match_a_plain_closure(n, rho, data):
    units = [a for a in range(n) if gcd(a, n) == 1]
    maps = data.draw(st.lists(st.tuples(st.sampled_from(units), st.integers(0, n - 1)), max_size=3))
    on_sets = [lambda s, a=a, b=b: tuple(sorted((a * v + b) % n for v in s)) for a, b in maps]
    on_maps = [lambda g, a=a, b=b: (a * g[0] % n, (a * g[1] + b) % n) for a, b in maps]
    rho, group = min(rho, n), AffineGroup(n, maps)
    expected, seen = [], set()
    for cover in combinations(range(n), rho):
        if cover not in seen:
            seen |= (orbit := closure(cover, on_sets))
            expected.append((cover, len(orbit)))
    assert group.order == len(closure((1 % n, 0), on_maps))
    assert list(orbits(group, rho)) == expected
    for cover, size in expected:
        assert standalone.orbit_size(n, list(cover), *standalone.generated_group(n, maps)) == size


def test_ten_billion_sets_are_never_listed():
    found = list(orbits(AffineGroup(4003, [(1, 1), (2, 0)]), 3))
    assert (len(found), sum(size for _, size in found)) == (668, comb(4003, 3))


@st.composite
def permutations_of(draw, n):
    """Mostly with small support or few cycles, since two random ones generate nearly everything."""
    nodes, images = draw(st.permutations(range(n))), list(range(n))
    length, cycles = draw(st.integers(2, 5)), draw(st.integers(1, 5))
    for start in range(0, min(n, length * cycles), length):
        cycle = nodes[start : start + length]
        for node, image in zip(cycle, cycle[1:] + cycle[:1], strict=True):
            images[node] = image
    return images


@settings(max_examples=200)
@given(st.integers(1, 10), st.integers(0, 7), st.data())
def test_orbits_under_any_group_match_a_plain_closure(n, rho, data):
    maps = data.draw(st.lists(permutations_of(n), max_size=3))
    on_sets = [lambda s, g=g: tuple(sorted(g[v] for v in s)) for g in maps]
    rho, group = min(rho, n), PermutationGroup(n, maps)
    expected, seen = [], set()
    for cover in combinations(range(n), rho):
        if cover not in seen:
            seen |= (orbit := closure(cover, on_sets))
            expected.append((cover, len(orbit)))
    assert list(orbits(group, rho)) == expected
    if n <= 7:
        on_maps = [lambda h, g=g: tuple(g[v] for v in h) for g in maps]
        assert group.order == len(closure(tuple(range(n)), on_maps))


def test_large_groups_are_never_listed():
    everything = PermutationGroup(30, [[*range(1, 30), 0], [1, 0, *range(2, 30)]])
    assert everything.order == factorial(30)
    assert list(orbits(everything, 9)) == [(tuple(range(9)), comb(30, 9))]
    # PGL(2, 101) on the projective line, whose node 101 is infinity.
    shift, double = (
        [*(f(v) % 101 for v in range(101)), 101] for f in (lambda v: v + 1, (2).__mul__)
    )
    line = PermutationGroup(
        102, [shift, double, [101, *(pow(v, -1, 101) for v in range(1, 101)), 0]]
    )
    assert line.order == 102 * 101 * 100
    assert sum(size for _, size in orbits(line, 5)) == comb(102, 5)


def test_a_large_group_on_few_nodes_is_not_taken_for_few_orbits():
    group = PermutationGroup(60, [[*range(1, 12), 0, *range(12, 60)], [1, 0, *range(2, 60)]])
    true_count = sum(comb(48, k) for k in range(4))
    assert true_count / 10 < estimated_orbits(group, 3) < true_count * 2
