"""A listed graph from a file."""

import json

import networkx as nx
import numpy as np
import pytest
import scipy.io

from graphcodes import InputError, from_matrix
from graphcodes.codes.loading.graph_files import read_topology

PAIRS = [(0, 1), (0, 3), (1, 2), (2, 2), (2, 3)]


def listed(pattern):
    return "".join(pattern.format(i, j, k=k) + "\n" for k, (i, j) in enumerate(PAIRS))


@pytest.mark.parametrize(
    "text",
    [
        *map(listed, ("{} {}", "{},{}", "{}\t{}.0", "{}-{}", "({}, {})", "{} -> {}", '"{}";"{}"')),
        listed("{} {} {{}}"),
        listed("{} {} {{'weight': 2.5}}"),
        "My network\n\nsource,target\n" + listed("{},{}  # a link"),
        ",0,1\n" + listed("{k},{},{}"),
        "Network,of mine\ntarget,weight,source\n" + listed("{1},1e-05,{0}"),
        "Source,Target,Label,Weight\n" + listed("{},{},,1"),
        "weight;a;b\n" + listed("1,5;{};{}"),
        '"from" "to"\n' + "".join(f'"{k}" {i} {j}\n' for k, (i, j) in enumerate(PAIRS, start=1)),
        ",u,v\n" + listed("{k},{},{}"),
        "source,target,weight\n" + listed("{},{},0.5"),
        "graph G {\n" + listed("  {} -- {};") + "}",
        f"edges = {PAIRS}",
        str(np.array(PAIRS)),
        json.dumps(PAIRS, indent=2),
        json.dumps({"n": 4, "edges": PAIRS}),
        json.dumps({"links": [{"source": i, "target": j} for i, j in PAIRS]}),
    ],
    ids=lambda text: text[:14],
)
def test_a_list_of_edges(text, tmp_path):
    (tmp_path / "edges").write_text(text)
    assert from_matrix([[1] * 5], graph=tmp_path / "edges").edges() == PAIRS


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("0 1 1\n1 0 1\n1 1 0", "line 1, '0 1 1', is not understood"),
        ("0 1\n2\n1 2", "line 2"),
        ("0 1\n1 x\n1 2", "line 2"),
        ("0 x\n1 2", "line 1"),
        ("0 1\n1 -2", "from 0 to"),
        ("4 5\n" + listed("{} {}"), "count the nodes and the edges"),
        ("0 1 2\n1 2", "line 1"),
        ("id,a,b\n0,0,1\n1,1,2\n2,2,0", "write a header"),
        ("0: 1 3\n1: 0 2\n2: 1 3\n3: 0 2", "write a header"),
        ("a pp b\nb pp c", "write a header"),
        ("source,target\na,b\n,c\nb,c", "line 3"),
        ("source target\nNew York Rome\nRome Oslo", "line 2"),
        ("p edge 3 3\ne 1 2\ne 2 3", "promises 3 edges"),
        ("p edge 3 1\ne 0 1", "nodes from 1"),
        ("# nothing", "no pairs"),
        ("[[0, 1], [1, 2, 3]]", "pair"),
    ],
)
def test_a_bad_list_of_edges(text, cause, tmp_path):
    (tmp_path / "edges").write_text(text)
    with pytest.raises(InputError, match=cause):
        read_topology(tmp_path / "edges")


@pytest.mark.parametrize(
    ("text", "pairs"),
    [
        ("edges\n1 2\n2 3", [[1, 2], [2, 3]]),
        ("from,to\nrack-a,New York\nNew York,db", [[0, 1], [1, 2]]),
    ],
)
def test_nodes_that_do_not_count_from_zero(text, pairs, tmp_path):
    (tmp_path / "edges").write_text(text)
    assert read_topology(tmp_path / "edges").to_json() == pairs


@pytest.mark.parametrize(
    "text",
    [
        "north east\neast south\nsouth north",
        "disk-0 disk-1\ndisk-1 disk-2\ndisk-2 disk-0",
        "disk-0 -- disk-1;\ndisk-1 -- disk-2;\ndisk-2 -- disk-0;",
        "u v\nv w\nw u",
        "host1 host2\nhost2 switch\nswitch host1",
        "Our net\nnode2,node1\nb,a\nc,b\na,c",
        "from,to,weight\na,b,NA\nb,c,\nc,a,1",
        "a-b\nb-c\nc-a",
        "node1,node2\nnorth,east\neast,south\nsouth,north",
        "node1,node2\nnode2,node3\nnode3,node1",
        "Node A;Node B\nNew York;Rome\nRome;Oslo\nOslo;New York",
        "source,target,weight\nnorth,east,1\neast,south,2\nsouth,north,3",
        "switch,peer,km\nnorth,east,1.5\neast,south,2\nsouth,north,3",
        "Id,Source,Target,Type\n7,a,b,Undirected\n8,b,c,Undirected\n9,c,a,Undirected",
        "a b 0.5\nb c 2\nc a 1",
        "0 1 5\n1 2 3\n2 0 7",
        "c a triangle\np edge 3 3\ne 1 2\ne 2 3\ne 3 1",
    ],
    ids=lambda text: text[:14],
)
def test_names_a_header_and_weights(text, tmp_path):
    (tmp_path / "edges").write_text(text)
    assert read_topology(tmp_path / "edges").to_json() == [[0, 1], [1, 2], [2, 0]]


def test_a_first_line_that_may_be_a_header(tmp_path):
    (tmp_path / "edges").write_text("switch,peer\na,b\nb,c")
    with pytest.raises(InputError, match="If it is a header"):
        read_topology(tmp_path / "edges")


@pytest.mark.parametrize("nodes", [[0, 1, 2], ["a", "b", "c"]])
def test_a_last_node_without_edges_is_kept(nodes, tmp_path):
    graph = nx.empty_graph(nodes)
    graph.add_edge(*nodes[:2])
    (tmp_path / "g.json").write_text(json.dumps(nx.node_link_data(graph, edges="edges")))
    assert read_topology(tmp_path / "g.json").n == 3


@pytest.mark.parametrize(
    ("name", "write"),
    [
        ("graph6", nx.write_graph6),
        ("graph6", lambda graph, path: nx.write_graph6(graph, path, header=False)),
        ("sparse6", nx.write_sparse6),
        ("GML", nx.write_gml),
        ("GraphML", nx.write_graphml),
        ("GEXF", nx.write_gexf),
        ("Pajek", nx.write_pajek),
        ("Matrix Market", lambda graph, path: scipy.io.mmwrite(path, nx.adjacency_matrix(graph))),
    ],
    ids=range(8),
)
def test_another_format_is_refused_with_a_line_that_converts_it(name, write, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with open("saved", "wb") as file:
        write(nx.petersen_graph(), file)
    with pytest.raises(InputError, match=f"this is {name}") as error:
        read_topology("saved")
    line = str(error.value).partition("converts it: ")[2].partition(". Check")[0]
    eval(line, {"nx": nx, "scipy": scipy, "NAME": "saved"})
    assert nx.is_isomorphic(nx.Graph(read_topology("edges.txt").to_json()), nx.petersen_graph())
