"""What is released keeps working. Never rewrite the files in tests/data: add a version."""

import csv
import json
import shutil

import networkx
import networkx as nx
import numpy as np
import pytest

import graphcodes
from tests import oracle

V1, V2, V3, V4 = (oracle.DATA / name for name in ("v1", "v2", "v3", "v4"))


@pytest.mark.parametrize(
    "name", ["proved.json", "refuted.json", "listed-certificate.json", "proofs"]
)
def test_stored_evidence_still_checks(name):
    assert graphcodes.check(V1 / name).valid


def test_a_stored_code_and_manifest():
    code = graphcodes.load_code(V1 / "code.json")
    assert [
        {e for e in oracle.all_edges(5) if k in code.column(*e)} for k in range(15)
    ] == oracle.c3_checks(5)
    result = graphcodes.regress(V1 / "manifest.toml")
    assert (result.ok, len(result.cases)) == (True, 12)


def test_stored_results_still_resume(tmp_path):
    out = shutil.copy(V1 / "results.jsonl", tmp_path / "out.jsonl")
    result = graphcodes.search("c3", "5..7", out=out, failing_orbits=True)
    assert result.resumed == 3
    stored = [json.loads(line) for line in out.read_text().splitlines()]
    for row, old in zip(result.rows, stored, strict=True):
        new = row.to_json()
        assert (new.pop("witness") or {}).items() >= (old.pop("witness") or {}).items()
        assert (old.pop("version"), new["version"]) == (1, 4)
        assert new.items() >= old.items()


def test_a_stored_word_keeps_its_message():
    word = graphcodes.decode("c3", V1 / "word.csv", failed=[0, 5, 6])
    assert "".join(map(str, word.message())) == "110" * 11 + "01"


def test_a_stored_formula_keeps_its_variables(tmp_path):
    graphcodes.export("c2", 5, cover=[0, 1], output=tmp_path / "f.cnf")
    assert (tmp_path / "f.cnf").read_text() == (V1 / "proofs" / "cover-0-1.cnf").read_text()


@pytest.mark.parametrize("name", ["field-certificate.json", "dense-certificate.json"])
def test_stored_certificates_of_the_second_version(name):
    assert graphcodes.check(V2 / name).verdict == "proved"


def test_a_stored_certificate_of_a_reed_solomon_code():
    result = graphcodes.check(V4 / "reed-solomon.json", code="mds:8", graph="disks:17x1", q=16)
    assert (result.valid, result.rho, result.rank) == (True, 8, 8)


def test_stored_words_keep_their_data():
    word = graphcodes.decode("field:4", V2 / "field-word.csv", failed=[0, 5, 6, 11])
    assert word.message().tolist() == [1, 1, 0] * 11
    assert graphcodes.decode("field:3", V2 / "packed.npy", failed=[0]).message() == b"stored bytes"
    stored = np.load(V2 / "protected-graph.npy")
    word = graphcodes.decode("field:2", stored, failed=[0, 1])  # it has no checksum
    graph = graphcodes.recover("field:2", word.matrix, nodes=3, into=nx.Graph)
    assert list(graph.edges(data=True)) == [("a", "b", {"weight": 2.5}), ("b", "c", {})]


def test_a_stored_formula_for_no_code_keeps_its_variables(tmp_path):
    graphcodes.synthesize(8, rho=6, output=tmp_path / "none")
    assert (tmp_path / "none.cnf").read_text() == (V2 / "no-code.cnf").read_text()


def test_edge_views_are_checks():
    code = graphcodes.from_checks(3, [networkx.path_graph(3).edges, [(0, 0)]])
    assert code.parity_check_matrix()[0].tolist() == [0, 1, 0, 0, 1, 0]


def test_stored_results_of_a_family_with_its_own_parameter():
    lines = graphcodes.report(V4 / "results.jsonl", format="csv").text.splitlines()
    found = [(row["argument"], row["n"], row["verdict"]) for row in csv.DictReader(lines)]
    assert found == [("4", "5", "refuted"), ("5", "6", "proved"), ("6", "", "raised")]
