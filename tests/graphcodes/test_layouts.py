"""Local groups, the zeros as written, and placement, against the definitions."""

import copy
import csv
import json
from itertools import combinations, product

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import graphcodes
from graphcodes import InputError, from_matrix, verify
from graphcodes.checkers.engines import rank_engine
from graphcodes.codes.fields.finite_field import finite_field
from graphcodes.proofs import standalone_matrix
from tests import wide_oracle as wide
from tests.graphcodes.test_failures import GOOD, GROUPS, NAIVE
from tests.oracle import DATA

GRID = [[0, 1, 2], [3, 4, 5], [6, 7, 8], [0, 3, 6], [1, 4, 7], [2, 5, 8]]


def sums(groups, width):
    return [[int(column in group) for column in range(width)] for group in groups]


def coded(rows, graph=None, q=256, **options):
    return from_matrix(
        rows, **wide.declared(rows, graph or f"disks:{len(rows[0])}x1", q), **options
    )


class Layout:
    """By ranks alone: the checks within some columns number the rank less that of the others."""

    def __init__(self, rows, local, q):
        self.rows, self.local, self.field = rows, local, wide.field(q)
        self.columns = range(len(rows[0]))
        self.rank = self.rank_on(rows, self.columns)
        self.h = self.rank - self.rank_on(local, self.columns)

    def rank_on(self, rows, columns):
        return self.field.rank([[row[c] for row in rows] for c in columns])

    def checks_within(self, group):
        return self.rank - self.rank_on(self.rows, [c for c in self.columns if c not in group])

    def fate(self, columns):
        if self.rank_on(self.rows, columns) == len(columns):
            return "passes"
        is_avoidable = len(columns) - self.rank_on(self.local, columns) <= self.h
        return "fails" if is_avoidable else "unavoidable"


@st.composite
def layouts(draw, most=9):
    """Groups with Vandermonde checks, random further checks, and then all rows mixed."""
    q, chance = draw(st.sampled_from([7, 13])), np.random.default_rng(draw(st.integers(0, 999)))
    width = draw(st.integers(most - 3, most))
    order, groups, local = chance.permutation(width).tolist(), [], []
    for size, d in draw(
        st.lists(st.sampled_from([(3, 1), (4, 1), (4, 2)]), min_size=1, max_size=3)
    ):
        if size <= len(order):
            groups.append((sorted(order[:size]), d))
            order = order[size - draw(st.integers(0, 1)) :]
    for group, d in groups:
        for k in range(d):
            local.append([(group.index(c) + 1) ** k % q if c in group else 0 for c in range(width)])
    rows = np.vstack([local, chance.integers(q, size=(draw(st.integers(1, 3)), width))])
    rows = (np.triu(chance.integers(1, q, 2 * [len(rows)])) @ rows % q).tolist()
    layout = Layout(rows, local, q)
    assume(layout.h and layout.rank < width)
    assume(all(layout.checks_within(group) == d for group, d in groups))
    return coded(rows, q=q), [group for group, _ in groups], layout


def check_maximal(drawn, **options):
    code, groups, layout = drawn
    fates = [layout.fate(s) for k in range(code.n + 1) for s in combinations(range(code.n), k)]
    result = verify(code, avoidable=True, groups=groups, **options)
    assert (result.ok, result.h, result.maximal) == ("fails" not in fates, layout.h, True)
    if result.witness:
        assert layout.fate(result.witness.cover) == "fails"
    return result


@settings(max_examples=120)
@given(layouts(), st.booleans())
def test_maximal_recoverability(tmp_path, drawn, by_overloads):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(rank_engine, "group_seconds", lambda _: -1 if by_overloads else np.inf)
        patch.setattr("graphcodes.proofs.certificates.writing._MANY_SETS", 999 * (not by_overloads))
        result = check_maximal(drawn, certificate=(path := tmp_path / "c.json"))
    asked = {"avoidable": True, "groups": drawn[1], "expect": result.verdict}
    checked = graphcodes.check(path, code=drawn[0], **asked)
    assert (checked.valid, checked.h, checked.local_checks) == (True, result.h, result.local_checks)
    if result.witness:  # the checker does not take it for a proof, in either form
        forged = json.loads(path.read_text()) | {"verdict": "proved", "witness": None}
        for counts in None, {"sets": 1, "unavoidable": 0, "failing": 0}:
            with pytest.raises(standalone_matrix.Invalid, match=r"hide a codeword|disjoint"):
                standalone_matrix.check(forged | {"counts": counts})


@pytest.mark.slow
@pytest.mark.parametrize("engine", ["sat", "smt"])
@settings(max_examples=10)
@given(layouts(most=7))
def test_the_solvers_too(engine, drawn):
    check_maximal(drawn, engine=engine, jobs=1)


@settings(max_examples=120)
@given(layouts(), st.data())
def test_groups_with_nodes_and_further_symbols(tmp_path, drawn, data):
    code, groups, layout = drawn
    place = data.draw(st.sampled_from([None, [c // 2 for c in range(code.n)]]))
    nodes, rho, plus = place or range(code.n), *(data.draw(st.integers(k, k + 1)) for k in (1, 0))
    options = {"rho": rho, "plus": plus, "avoidable": True, "groups": groups, "place": place}

    def fates(rho, plus):
        for cover in combinations(range(max(nodes) + 1), rho):
            erased = [c for c in range(code.n) if nodes[c] in cover]
            others = [c for c in range(code.n) if c not in erased]
            yield from (layout.fate([*erased, *extra]) for extra in combinations(others, plus))

    full, count = list(fates(rho, plus)), data.draw(st.booleans())
    is_safe = all("fails" not in fates(*size) for size in product(range(rho + 1), range(plus + 1)))
    try:
        result = verify(code, **options, count=count, certificate=tmp_path / "c.json")
    except InputError:
        assert "unavoidable" in fates(1, 0) or set(full) == {"unavoidable"}
        return
    assert (result.ok, result.sets, "maximal" in str(result)) == (is_safe, len(full), False)
    assert result.unavoidable == (full.count("unavoidable") if count or is_safe else None)
    assert result.failing == (full.count("fails") if count else None)
    assert graphcodes.check(tmp_path / "c.json", code=code, **options, expect=result.verdict)


def test_a_grid():
    for last, failing in ([1, 2, 4, 8, 16, 32, 64, 128, 0], 0), (list(range(1, 10)), 17):
        code = coded([*sums(GRID, 9), last])
        result = verify(code, rho=6, avoidable=True, groups=GRID, count=True)
        assert (result.sets, result.unavoidable, result.failing) == (84, 6, failing)
        assert verify(code, avoidable=True, groups=GRID).ok == (not failing)
    with pytest.raises(
        InputError, match=r"depend on each other.* --group 0\.\.2 .* --group 2,5,8$"
    ):
        verify(code, rho=6, avoidable=True)


def test_every_form_of_a_code_gives_the_same_answer():
    for code, failing in (GOOD, 0), (NAIVE, 33):
        words = finite_field(256).multiply(code.generator_matrix(), 7)
        words[1:] ^= words[0]
        for form in code, from_matrix(words, graph="disks:12+4", q=256, modulus=0x11D):
            result = verify(form, avoidable=True, groups=GROUPS, count=True)
            assert (result.unavoidable, result.failing, result.local_checks) == (
                252,
                failing,
                (1, 1),
            )


@pytest.mark.parametrize(("q", "modulus", "most"), [(512, 0x211, 20), (4096, 0x1BA7, 67)])
def test_many_groups(q, modulus, most):
    """Two pairs of columns, in two groups, are fatal just if they have the same sum."""
    for number in most, most + 1:
        groups = np.arange(6 * number).reshape(-1, 6).tolist()
        powers = [finite_field(q, modulus).power(2, k * np.arange(6 * number)) for k in (1, 2)]
        rows = [*sums(groups, 6 * number), *powers]
        own = [{a ^ b for a, b in combinations(powers[0][group], 2)} for group in groups]
        code = from_matrix(rows, graph=f"disks:{6 * number}x1", q=q, modulus=modulus)
        is_safe = sum(map(len, own)) == len(set().union(*own))
        assert verify(code, avoidable=True, groups=groups).ok == is_safe == (number == most)


def test_columns_count_as_the_matrix_has_them():
    """Two stripes on three disks. Each has a sum, and one more check holds all."""
    rows = [*sums([[0, 1, 2], [3, 4, 5]], 6), [1, 2, 3, 4, 5, 6]]
    code = from_matrix(rows, graph="disks:3x2", q=7, generator=False, edge_order="stripes")
    result = verify(code, avoidable=True, groups=["0..2", "3..5"])
    assert (result.ok, result.groups, result.rho, result.plus) == (
        True,
        ((0, 2, 4), (1, 3, 5)),
        0,
        3,
    )
    assert verify(code, place=[0, 0, 0, 1, 1, 1], rho=1).place == (0, 1, 0, 1, 0, 1)


@pytest.mark.parametrize(
    ("rows", "options", "cause"),
    [
        ([[1, 1, 1, 0, 0], [1, 2, 3, 4, 5]], {"groups": [[0, 1]]}, "no check .* group 0,1"),
        ([[1, 1, 1, 0, 0], [1, 2, 3, 4, 5]], {"groups": [[0, 1, 2, 3]]}, "do not correct any 1"),
        ([[1, 1, 1, 0, 0], [0, 0, 0, 1, 1]], {"groups": ["0..2", "3,4"]}, "h = 0"),
        ([[1, 1, 1, 0, 0], [1, 2, 3, 4, 5]], {"groups": [[0, 5]]}, "from 0 to 4"),
        (
            [[1, 1, 1, 0, 0], [1, 2, 3, 4, 5]],
            {"groups": "0..2", "avoidable": False},
            "avoidable too",
        ),
        ([[1, 1, 1, 0, 0], [1, 2, 3, 4, 5]], {"rho": 3}, "nothing to prove"),
        ([[1, 1, 1, 0, 0], [1, 2, 3, 4, 5]], {"failed": [3, 4]}, "nothing to prove"),
        ([[1, 1, 0, 1, 0], [1, 2, 0, 0, 1]], {"rho": 2}, r"does not protect the disk \{2\}"),
        ([[1, 1, 1, 0, 0], [0, 0, 0, 1, 0], [0, 0, 0, 0, 1]], {"rho": 2}, r"zero on .* \{3, 4\}"),
        ([[1, 1, 1, 1, 1]], {"rho": 1, "place": [0, 0, 1, 1]}, "each of the 5 columns"),
        ([[1, 1, 1, 1, 1]], {"rho": 1, "place": [1, 1, 2, 2, 3]}, "nothing on the node 0"),
        ([[1, 1, 1, 1, 1]], {"rho": 1, "place": "a,b"}, "like 0,0,1,1"),
        ([[1, 1, 1, 1, 1]], {"rho": 1, "place": [0, 0, 1, 2, 3]}, r"protect the node \{0\}"),
    ],
    ids=range(13),
)
def test_what_would_mislead_is_refused(rows, options, cause):
    with pytest.raises(InputError, match=cause):
        verify(coded(rows), **{"avoidable": True} | options)


def test_the_zeros_of_parity_rows_refute_nothing(cli, tmp_path):
    np.savetxt(tmp_path / "p.txt", NAIVE.parity_check_matrix()[:, :12], "%d")
    line = "verify p.txt --graph disks:12+4 --q 256 --modulus 0x11D --entries decimal --avoidable"
    status, _, errors = cli(line)
    suggested = errors.partition("suggest ")[2].strip()
    assert (status, suggested) == (2, "--group 0..5,12 --group 6..11,13")
    assert "is not maximally recoverable" in cli(f"{line} {suggested}")[1]
    (tmp_path / "groups").write_text("# racks\n0..5,12\n6 7 8 9 10 11 13")
    assert cli(f"{line} --group groups")[1] == cli(f"{line} {suggested}")[1]
    assert "as they are written" in str(verify(GOOD, avoidable=True))


def test_a_smaller_failure_counts_too(tmp_path):
    """Disk 0 hides a word. With either other disk, it is unavoidable."""
    code = coded([*sums([[0, 1, 2], [0, 1, 4], [3], [5]], 6)], "disks:3x2", 2)
    for options in {}, {"count": True}, {"engine": "sat"}:
        result = verify(code, rho=2, avoidable=True, certificate=tmp_path / "c.json", **options)
        assert (result.verdict, result.witness.cover) == ("refuted", (0,))
    forged = json.loads((tmp_path / "c.json").read_text())
    assert standalone_matrix.check(forged).verdict == "refuted"
    forged |= {"verdict": "proved", "witness": None}
    with pytest.raises(standalone_matrix.Invalid, match=r"\[0\] hide"):
        standalone_matrix.check(forged | {"counts": {"sets": 3, "unavoidable": 2, "failing": 0}})


def test_zones():
    """Any six of twelve Cauchy symbols may fail."""
    rows = finite_field(256).inverse(np.arange(6)[:, None] ^ np.arange(6, 12))

    def encode(blocks):
        products = finite_field(256).multiply(rows, np.frombuffer(b"".join(blocks), np.uint8))
        return [bytes([x]) for x in np.bitwise_xor.reduce(products, axis=1)]

    even, uneven = [0, 1, 2] * 4, [0] * 6 + [1, 1, 1, 2, 2, 2]
    for place, plus, is_safe in (even, 2, True), (even, 3, False), (uneven, 1, False):
        for code in (
            from_matrix(rows, graph="disks:6+6", q=256, place=place),
            graphcodes.from_encoder(encode, data=6, parity=6, place=place),
        ):
            assert verify(code, rho=1, plus=plus).ok == is_safe
    with pytest.raises(InputError, match="needs rho"):
        verify(code)
    with pytest.raises(InputError, match="on disks"):
        verify("c2", 3, place=[0] * 6)


def test_whole_disks_are_placed_with_all_their_symbols():
    code = graphcodes.load_code("mds:2", graph="disks:4x2", q=8)
    assert [verify(code, place=p, rho=1).ok for p in ("0,0,1,1", "0,0,0,1")] == [True, False]
    with pytest.raises(InputError, match="single symbols"):
        verify(code, place="0,1,2,3", rho=1, plus=1)


def test_groups_and_places_travel(cli, tmp_path):
    graphcodes.export(GOOD, output=tmp_path / "lrc.json")
    place = ",".join(str(column % 8) for column in range(16))
    groups = "--avoidable --group 0..5,12 --group 6..11,13"
    for options in groups, f"{groups} --rho 2 --place {place}":
        assert cli(f"verify lrc.json {options} --certificate c.json")[0] == 0
        assert cli(f"check c.json --code lrc.json {options}")[0] == 0
        for other in (
            "--avoidable --rho 2",
            f"{groups} --rho 4",
            options.replace(" --group 0..5,12", ""),
        ):
            assert cli(f"check c.json --code lrc.json {other}")[0] == 1
        outputs = [cli(f"search lrc.json {options} -o out.jsonl")[1] for _ in range(2)]
        assert ["resumed" in output for output in outputs] == [False, True]
    rows = list(csv.DictReader(cli("report out.jsonl --format csv")[1].splitlines()))
    assert {(r["groups"], r["h"], r["place"][:5]) for r in rows} == {
        ("0..5,12 6..11,13", "2", start) for start in ("", "0 1 2")
    }
    for kind in "markdown", "latex", "html":
        assert all(x in cli(f"report out.jsonl --format {kind}")[1] for x in ("0..5,12", place))
    claim = '[[claim]]\ncode = "lrc.json"\navoidable = true\nrho = 2\ncertificate = "c.json"\n'
    claim += f'verdict = "proved"\ngroups = {GROUPS}\n'
    for more, status in (f"place = [{place}]", 0), ("", 1):
        (tmp_path / "m.toml").write_text(claim + more)
        assert cli("regress m.toml")[0] == status


def test_the_frozen_samples(tmp_path):
    good = json.loads((DATA / "v6" / "groups.json").read_text())
    assert "[1, 1, 1, 1, 1] local checks, and h = 2" in standalone_matrix.check(good).statement()
    for change, cause in (
        ({"groups": [[0, 1, 2, 3, 4, 5, 6], *good["question"]["groups"][2:]]}, "do not correct"),
        ({"groups": good["question"]["groups"][1:]}, "hide a codeword"),
        ({"groups": None}, "a maximal question has groups"),
        ({"plus": 1}, "as many edges as the rank"),
        ({"avoidable": False}, "groups are for avoidable"),
    ):
        forged = copy.deepcopy(good)
        forged["question"] |= change
        with pytest.raises(standalone_matrix.Invalid, match=cause):
            standalone_matrix.check(forged)
    assert graphcodes.check(DATA / "v6" / "placed.json").place == (0, 0, 1, 1, 2, 2)
    assert "6..11,13" in graphcodes.report(DATA / "v6" / "results.jsonl").text


def test_a_place_goes_by_the_columns_of_the_file(cli, tmp_path):
    (tmp_path / "h.csv").write_text("2-0,0-0,1-0,3-0\n1,1,0,0\n0,0,1,1\n")  # two equal columns
    assert cli("verify h.csv --graph disks:4x1 --parity-check --place 0,0,1,1 --rho 1")[0] == 1
