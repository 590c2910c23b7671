"""The checker of version 3, on certificates that are written here and not by the product."""

import json
import re
from itertools import combinations
from random import Random

import pytest

from graphcodes.proofs import standalone_matrix as checker
from graphcodes.proofs.standalone_matrix import Field, Invalid, Unreadable
from tests.proofs import claims
from tests.proofs.claims import altered, places

HEAD = {"format": "graphcodes-certificate", "version": 3}
# The checks of a Reed-Solomon code at the points 1 to 4 of GF(5), each column times a scalar.
# Doubling the points permutes the disks, and the scalars make up for those of the columns.
SCALED = HEAD | {
    **{"verdict": "proved", "n": 4, "graph": "disks:4x1", "q": 5, "modulus": None},
    **{"rho": 2, "rank": 2, "matrix": [[1, 1, 1, 2], [1, 2, 3, 3]], "orbits": [[0, 1], [0, 3]]},
    "generators": [{"nodes": [1, 3, 0, 2], "edges": [1, 3, 0, 2], "scalars": [1, 3, 1, 2]}],
}
# Each arc leaves a node and enters one. Only the cycle 0 -> 1 -> 0 less both loops goes unseen.
REFUTED = HEAD | {
    **{"verdict": "refuted", "n": 2, "graph": "directed", "q": 9, "modulus": 17, "rho": 2},
    "matrix": [[1, 1, 0, 0], {"columns": [2, 3], "entries": [4, 4]}, [1, 0, 1, 0]],
    **{"rank": 3, "witness": {"cover": [0, 1], "columns": [0, 1, 2, 3], "labels": [3, 6, 6, 3]}},
}
ALL = HEAD | {
    **{"verdict": "proved", "n": 4, "graph": [[0, 1], [1, 2], [2, 3], [3, 3]], "q": 4},
    **{"modulus": 7, "rho": 1, "rank": 2, "matrix": [[1, 1, 1, 0], [1, 2, 3, 1]]},
    **{"generators": [], "orbits": "all"},
}


def accepted(certificate):
    """Whether it is accepted. If so, what it states must be true."""
    try:
        found = checker.check(certificate)
    except Invalid:
        return False
    assert (found.verdict, found.rank) == claims.truth(certificate)
    return True


@pytest.mark.parametrize("seed", range(4))
def test_a_claim_of_proved_passes_exactly_if_it_is_true(seed):
    chance, verdicts = Random(seed), set()
    for _ in range(60):
        code = claims.random_code(chance)
        verdict, rank = claims.truth(code)
        claim = HEAD | code | {"verdict": "proved", "rank": rank, "generators": []}
        for orbits in "all", list(map(list, combinations(range(code["n"]), code["rho"]))):
            assert accepted(claim | {"orbits": orbits}) == (verdict == "proved")
        verdicts.add(verdict)
    assert len(verdicts) == 2


@pytest.mark.parametrize("certificate", [SCALED, REFUTED, ALL], ids=["scaled", "refuted", "all"])
def test_no_change_to_any_field_makes_a_false_statement_pass(certificate):
    assert accepted(certificate)
    for path in places(certificate):
        for value in (*range(-1, 18), None, True, 1.0, "all", "simple", [], {}, [[0, 0]]):
            accepted(altered(certificate, path, lambda _, value=value: value))
        accepted(altered(certificate, path, None))


@pytest.mark.parametrize(
    ("certificate", "path", "value", "cause"),
    [
        (SCALED, ("generators", 0, "scalars"), None, "does not preserve"),
        (SCALED, ("generators", 0, "scalars"), [0] * 4, "scalars of a generator must be from 1"),
        (SCALED, ("generators", 0, "edges"), [0, 1, 2, 3], "with its ends"),
        (SCALED, ("generators", 0, "nodes"), [1, 1, 0, 2], "twice"),
        (SCALED, ("generators",), [], "hold only 2"),
        (SCALED, ("orbits",), [[0, 1], [0, 1]], "ascend"),
        (SCALED, ("orbits",), [[0, 1], [0, 2]], "not the least"),
        (SCALED, ("orbits",), "all", "must be a list"),
        (SCALED, ("rank",), 1, "the rank is not 1"),
        (SCALED, ("q",), 6, "no field"),
        (SCALED, ("modulus",), 7, "must be null"),
        (SCALED, ("graph",), "disks:2x2", "does not have 4 nodes"),
        (SCALED, ("matrix", 0, 0), 5, "from 0 to 4"),
        (ALL, ("modulus",), 5, "has a factor"),
        (ALL, ("modulus",), 11, "degree 2"),
        (ALL, ("rho",), 2, r"\[0, 2\] hide a codeword"),
        (REFUTED, ("witness", "labels"), [0] * 4, "labels"),
        (REFUTED, ("witness", "labels", 0), 1, "not a codeword"),
        (REFUTED, ("witness", "cover"), [0], "misses"),
        (REFUTED, ("witness",), {"cover": [], "columns": [], "labels": []}, "zero word"),
        (REFUTED, ("rho",), 1, "more than 1"),
    ],
)
def test_a_named_forgery_is_rejected(certificate, path, value, cause):
    with pytest.raises(Invalid, match=cause):
        checker.check(altered(certificate, path, lambda _: value))


@pytest.mark.parametrize(("q", "modulus"), [(2, None), (7, None), (4, 7), (9, 17)])
@pytest.mark.parametrize("cover", [None, (0, 1, 2), (2, 5, 9), (7, 8, 9)])
def test_the_one_set_that_fails_is_found_in_a_matrix_with_long_rows(q, modulus, cover):
    """With 20 rows to spare, a random matrix fails only where a dependent column is planted."""
    chance, (sums, _) = Random(0), claims.arithmetic(q, modulus)
    matrix = [[chance.randrange(q) for _ in range(300)] for _ in range(110)]
    for row in matrix if cover else ():
        row[30 * cover[2] + 29] = sums[row[30 * cover[0]]][row[30 * cover[1] + 7]]
    code = {"n": 10, "graph": "disks:10x30", "q": q, "modulus": modulus, "matrix": matrix}
    claim = ALL | code | {"rho": 3, "rank": 110}
    if cover is None:
        assert checker.check(claim).verdict == "proved"
    else:
        with pytest.raises(Invalid, match=re.escape(f"{list(cover)} hide")):
            checker.check(claim)


@pytest.mark.parametrize("q", [4, 8, 9, 16, 25])
def test_exactly_the_irreducible_moduli_are_taken(q):
    for modulus in range(q, 2 * q):
        if claims.arithmetic(q, modulus) is None:
            with pytest.raises(Invalid, match="has a factor"):
                Field(q, modulus)
            continue
        field, (_, products) = Field(q, modulus), claims.arithmetic(q, modulus)
        elements = list(map(field.element, range(q)))
        found = [[field.product(a, b) for b in elements] for a in elements]
        assert found == [[elements[c] for c in row] for row in products]


@pytest.mark.parametrize("p", [3, 5, 7, 31, 127, 251, 257, 32_771, 65_521])
def test_digits_are_added_in_their_lanes(p):
    field, chance = Field(p, None), Random(p)

    def vector(digits):
        return sum(digit << k * field.lane for k, digit in enumerate(digits))

    for factor in 0, 1, p - 1, chance.randrange(p):
        a, b = ([chance.choice([0, p - 1, chance.randrange(p)]) for _ in range(99)] for _ in "ab")
        expected = vector((x + factor * y) % p for x, y in zip(a, b, strict=True))
        assert field.add(vector(a), vector(b), factor) == expected


def test_the_claim_names_graph_field_and_modulus(tmp_path, capsys):
    (tmp_path / "c").write_text(json.dumps(REFUTED))
    assert checker.main([str(tmp_path / "c")]) == 0
    assert "over GF(9) modulo x^2 + 2x + 2 on the directed graph" in capsys.readouterr().out


@pytest.mark.parametrize(
    "change",
    [
        {"n": 20_000, "graph": "directed"},
        {"n": 4, "graph": "disks:4x999999999"},
        {"n": 2000, "graph": "disks:2000x1", "matrix": [], "rank": 0, "rho": 9},
        {"version": 8},
    ],
)
def test_past_a_limit_there_is_no_verdict(change):
    with pytest.raises(Unreadable):
        checker.check(ALL | change)
