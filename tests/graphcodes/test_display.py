import csv
import dataclasses
import io
from html.parser import HTMLParser
from xml.etree import ElementTree

import matplotlib
import pytest

import graphcodes
from tests import oracle

HOSTILE = "=<script>a</script>|&_\\input{x}%"


class Page(HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.tags, self.links, self.text = set(), [], ""
        self.feed(text)

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.links += [value for key, value in attributes if key in ("href", "src")]

    def handle_data(self, data):
        self.text += data


@pytest.fixture
def results(tmp_path):
    graphcodes.search("c3", "2..13", out=(out := tmp_path / "out.jsonl"))
    graphcodes.search(graphcodes.from_checks(3, [], HOSTILE), rho=1, out=out)
    return out


def test_the_page_is_self_contained_and_keeps_text_as_text(results, tmp_path):
    graphcodes.report(results, output=tmp_path / "page.html")
    text = (tmp_path / "page.html").read_text()
    page = Page(text)
    assert HOSTILE in page.text
    assert not page.tags & {"script", "link", "img"}
    assert len(page.links) == text.count("<circle") == 13
    assert all(f'id="{link[1:]}"' in text for link in page.links)
    assert "proved outside its hypotheses: 3 (the zero code)" in page.text


def test_tables(results):
    rows = list(csv.DictReader(io.StringIO(graphcodes.report(results, format="csv").text)))
    assert rows[0]["code"] == "'" + HOSTILE
    assert [row["rank"] for row in rows[1:]] == [r["rank"] for r in oracle.EXPECTED[39:51]]
    markdown = graphcodes.report(results).text
    assert {line.replace("\\|", "").count("|") for line in markdown.splitlines()} == {11}
    assert "<script" not in markdown.replace("\\<", "")
    latex = graphcodes.report(results, format="latex").text
    assert r"\textbar{}\&\_\textbackslash{}input\{x\}\%" in latex


def test_a_report_never_replaces_its_results(results):
    with pytest.raises(graphcodes.InputError, match="overwrite"):
        graphcodes.report(results, output=results, format="csv")


@pytest.mark.parametrize(
    ("suffix", "magic"), [("png", b"\x89PNG"), ("pdf", b"%PDF"), ("svg", b"<?xml")]
)
def test_picture_formats(suffix, magic, tmp_path):
    code = graphcodes.from_checks(4, oracle.slope_checks(4), "$\\bad{ <a>")
    for witness in (False, True):
        graphcodes.show(
            code,
            output=(path := tmp_path / f"p.{suffix}"),
            witness=witness,
            rho=witness * 2 or None,
        )
        assert path.read_bytes().startswith(magic)
        assert suffix != "svg" or ElementTree.parse(path).getroot().tag.endswith("svg")


def test_the_picture_labels_each_cell_with_its_checks():
    checks = oracle.c3_checks(11)
    s, d, _, t = graphcodes.show("c3", 11).figure.axes
    for family, axes in enumerate((s, d, t)):
        drawn = {
            (round(x.get_position()[1]), round(x.get_position()[0]), int(x.get_text()))
            for x in axes.texts
        }
        assert drawn == {(*edge, k) for k in range(11) for edge in checks[11 * family + k]}


def test_results_are_frozen_and_display_in_a_notebook():
    code = graphcodes.from_checks(5, oracle.slope_checks(5), HOSTILE)
    for result in (
        graphcodes.verify(code, rho=3),
        graphcodes.rank(code),
        graphcodes.distance(code),
        graphcodes.search(code, rho=2),
        graphcodes.encode(code),
    ):
        page = Page(result._repr_html_())
        assert HOSTILE in page.text
        assert "script" not in page.tags
        with pytest.raises(dataclasses.FrozenInstanceError):
            result.code = "other"
    assert "data:image/png;base64,iVBOR" in graphcodes.show("c2", 5)._repr_html_()


def test_a_witness_numbers_each_of_its_nodes():
    nodes = {str(v) for edge in graphcodes.verify("c3", 31).witness.edges for v in edge}
    graph, *_ = graphcodes.show("c3", 31, witness=True).figure.axes
    assert {text.get_text() for text in graph.texts} == nodes


def test_a_witness_is_drawn_in_each_check_that_it_touches():
    edges = graphcodes.verify("c3", 7).witness.edges
    names = [f"${family}_{{{k}}}$" for family in "SDT" for k in range(7)]
    held = {n: [e in c for e in edges] for n, c in zip(names, oracle.c3_checks(7), strict=True)}
    *_, sums = graphcodes.show("c3", 7, witness=True).figure.axes
    rows = [label.get_text() for label in sums.get_yticklabels()]
    drawn = dict(zip(rows, sums.collections[0].get_array().tolist(), strict=True))
    assert drawn == {name: row for name, row in held.items() if any(row)}
    assert [label.get_text() for label in sums.get_xticklabels()] == [f"{i}-{j}" for i, j in edges]


def test_over_a_field_the_picture_has_the_products():
    code = graphcodes.from_matrix([[1, 1, 1, 1, 1], [0, 1, 2, 3, 4]], graph="disks:3+2", q=5)
    *_, sums = graphcodes.show(code, witness=True, rho=3).figure.axes
    products = ["1 · 1 = 1", "1 · 3 = 3", "1 · 1 = 1", "1 · 3 = 3", "2 · 1 = 2"]
    assert [text.get_text() for text in sums.texts] == products


def test_a_witness_may_lie_in_no_check():
    code = graphcodes.from_checks(3, [[(2, 2)]])
    assert "no check holds" in graphcodes.show(code, witness=True, rho=1).figure.get_suptitle()


@pytest.mark.parametrize(
    ("code", "question", "loss"),
    [
        ("c2 7", "--failed 0,1 --plus 1", "the nodes {0, 1} and 2-2"),
        ("c2 5", "--rho 0 --plus 6", "loss of 0-0"),
        ("mds:1 --graph disks:3x2 --q 8", "--plus 1", "the disk {0} and disk 1: symbol 0"),
    ],
)
def test_a_witness_of_other_failures_is_drawn(code, question, loss, cli, tmp_path):
    with matplotlib.rc_context({"svg.fonttype": "none"}):
        assert cli(f"show {code} {question} --witness -o w.svg")[0] == 0
    assert loss in (tmp_path / "w.svg").read_text()
    assert cli(f"show {code} {question} -o w.svg")[0] == 2
