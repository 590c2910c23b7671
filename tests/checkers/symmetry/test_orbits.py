from itertools import combinations
from math import comb, gcd

from hypothesis import given, settings
from hypothesis import strategies as st

from graphcodes.checkers.symmetry.group import AffineGroup
from graphcodes.checkers.symmetry.orbits import orbits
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
