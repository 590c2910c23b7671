"""A code that is held by its generator is the code that its checks would be."""

import json

import numpy as np
import pytest

import graphcodes
from graphcodes import InputError, from_matrix, verify
from graphcodes.codes.loading import matrix
from tests import wide_oracle as wide

OPTIONS = [
    (1081, {"graph": "simple"}),
    (1081, {"edge_order": "upper"}),
    (1081, {"loops": False, "edge_order": "upper"}),
    (1089, {"graph": "directed", "q": 3}),
    (1081, {"loops": False, "q": 4}),
]


def both_forms(rows, **options):
    options = wide.declared(rows, **options)
    with pytest.MonkeyPatch.context() as patch:
        held = from_matrix(rows, **options | {"generator": True})
        patch.setattr(matrix, "has_few_words", lambda *_: False)
        listed = from_matrix(rows, **options | {"generator": True})
    assert held.basis is not None and listed.basis is None
    return held, listed


def sparse_rows(edges, q):
    chance = np.random.default_rng(0)
    rows = chance.integers(q, size=(5, edges)) * (chance.random((5, edges)) < 0.4)
    rows[4] = rows[0]
    return rows


@pytest.mark.parametrize(("edges", "options"), OPTIONS)
def test_it_has_the_same_checks(edges, options):
    held, listed = both_forms(sparse_rows(edges, options.get("q", 2)), **options)
    assert np.array_equal(held.parity_check_matrix(), listed.parity_check_matrix())
    assert np.array_equal(held.generator_matrix(), listed.generator_matrix())
    assert all(held.entries(e) == listed.entries(e) for e in range(held.num_edges))
    assert (held.fingerprint(), held.width) == (listed.fingerprint(), listed.width)
    assert held.definition() == listed.definition()
    words = (graphcodes.encode(code, seed=1).matrix for code in (held, listed))
    assert np.array_equal(*words)


@pytest.mark.parametrize("q", [2, 3])
def test_every_question_has_the_same_answer(q, tmp_path):
    rows, (i, j) = sparse_rows(1081, q), np.tril_indices(47, -1)
    rows[1, (j > 1) & (i < 46)] = 0
    held, listed = both_forms(rows, graph="simple", q=q)
    for options, verdict in [
        ({"rho": 2, "certificate": tmp_path / "2.json"}, "proved"),
        ({"rho": 3, "certificate": tmp_path / "3.json"}, "refuted"),
        ({"failed": [[0, 1, 46], [0, 1, 45]], "count": True}, "refuted"),
        ({"failed": range(1, 30)}, "proved"),
    ]:
        result = verify(held, **options)
        assert (result.verdict, result.rank) == (verdict, 1077)
        assert result.failing == (1 if "count" in options else None)
    assert graphcodes.check(tmp_path / "3.json", code=listed, rho=3, expect="refuted").valid


def test_symmetries_are_checked_with_their_scalars():
    """The loop at v has the label 2^v, and all other labels are zero."""
    n, pairs = wide.pairs_of("undirected", 48)
    word = [pow(2, i, 5) * (i == j) for i, j in pairs]
    swap = [1, 0, *range(2, n)]
    right, wrong = ([*three, *[1] * (len(pairs) - 3)] for three in ((2, 1, 3), (3, 1, 2)))
    code, _ = both_forms([word], q=5)
    good = code.with_symmetries([{"nodes": swap, "scalars": right}])
    assert verify(good, rho=1).rejected_symmetries == ()
    with pytest.warns(graphcodes.GraphCodesWarning, match="does not preserve"):
        verify(code.with_symmetries([{"nodes": swap, "scalars": wrong}]), rho=1)


def test_more_checks_than_can_be_listed(tmp_path):
    code = from_matrix(np.ones((1, 400 * 399 // 2), int), generator=True, graph="simple")
    assert graphcodes.distance(code).distance == 399
    assert graphcodes.search(code, rho=398).rows[0].verdict == "proved"
    with pytest.raises(InputError, match="held by its generator"):
        graphcodes.export(code, output=tmp_path / "checks.alist")


def test_a_symmetric_binary_code_gets_a_certificate_with_its_symmetries(tmp_path):
    i, j = np.tril_indices(47)
    rows = [np.isin((i - j) % 47, [d, 47 - d]).astype(int) for d in (1, 2, 5)]
    rows += [((i == v) ^ (j == v)).astype(int) ^ rows[0] for v in range(47)]
    held, listed = both_forms(rows)
    assert verify(held, rho=0, certificate=tmp_path / "c.json").verdict == "proved"
    written = json.loads((tmp_path / "c.json").read_text())
    assert (written["version"], len(written["generators"])) == (2, 2)
    assert graphcodes.check(tmp_path / "c.json", code=listed, rho=0).valid
