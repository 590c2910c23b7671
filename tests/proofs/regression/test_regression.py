from xml.etree import ElementTree

import pytest

import graphcodes
from graphcodes import InputError
from graphcodes.codes.constructions import slopes
from graphcodes.proofs.regression.manifest import BASELINE, read_manifest
from tests import oracle

C3 = '[[claim]]\ncode = "c3"\nn = 13\n'


def run(cli, tmp_path, text, encoding="utf-8"):
    (tmp_path / "m.toml").write_text(text, encoding=encoding)
    return cli("regress m.toml --junit j.xml")


def test_the_baseline_covers_every_eligible_n():
    sizes = {claim.name: claim.sizes for claim in read_manifest(BASELINE)}
    primes = [n for n in range(3, 501) if all(n % k for k in range(2, n))]
    assert sizes["Theorem 2"] == primes
    assert sizes["Theorem 5"] == [
        n for n in primes[1:] if len({pow(2, k, n) for k in range(n)}) == n - 1
    ]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_true_claims_pass(encoding, cli, tmp_path):
    text = C3 + 'verdict = "proved"\nrank = "3n - 2"\ndistance = 4\n'
    status, output, _ = run(cli, tmp_path, text, encoding)
    assert (status, "3 passed, 0 failed" in output) == (0, True)


@pytest.mark.parametrize(
    ("claim", "difference"),
    [
        ('verdict = "refuted"', "expected refuted, found proved"),
        ('rank = "3n-3"', "expected 36, found 37"),
        ('distance = "none"', "expected none, found 4"),
        (f"n = 7\ncertificate = '{BASELINE.parent}/c3-7.json'", "does not correct"),
        ('certificate = "gone.json"', "found invalid"),
        (f"certificate = '{BASELINE.parent}/c3-7.json'", "found another statement"),
        (f"rho = 4\ncertificate = '{BASELINE.parent}/c3-13.json'", "found another statement"),
    ],
)
def test_a_false_claim_fails(claim, difference, cli, tmp_path):
    head = C3.replace("n = 13\n", "") if claim.startswith("n = ") else C3
    status, output, _ = run(cli, tmp_path, head + 'name = "<a&b>\\u0001"\n' + claim)
    [case] = ElementTree.parse(tmp_path / "j.xml").iter("testcase")
    assert (status, case.get("classname")) == (1, "<a&b>\\x01")
    assert difference in output
    assert difference in case.find("failure").text


def test_a_changed_construction_fails(cli, tmp_path, monkeypatch):
    text = '[[claim]]\ncode = "c3"\nn = "5..30"\nonly = "primitive"\nverdict = "proved"\n'
    assert run(cli, tmp_path, text)[0] == 0
    monkeypatch.setitem(slopes._NAMED, "c3", (slopes.Slope(-1),))
    status, output, _ = run(cli, tmp_path, text)
    assert (status, output.count("expected proved, found refuted")) == (1, 5)


def test_unknown_is_no_pass(cli, tmp_path):
    assert run(cli, tmp_path, C3 + 'verdict = "proved"\ntimeout = 1e-9')[0] == 3
    assert ElementTree.parse(tmp_path / "j.xml").find("testsuite").get("errors") == "1"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "empty manifest"),
        ("claim = []", "empty manifest"),
        (C3, "expects nothing"),
        (C3 + "crosscheck = false", "expects nothing"),
        (C3 + 'verdikt = "proved"', "'verdikt'"),
        (C3 + 'verdict = "unknown"', "'unknown'"),
        (C3 + 'verdict = "proved"\nengines = []', "engines is empty"),
        (C3 + 'verdict = "proved"\nonly = "composite"', "none of the given n"),
        (C3 + 'verdict = "proved"\nsolver = "cadical"', "a solver is for"),
        (C3 + "rank = \"__import__('os')\"", "rank must be"),
        ("[[claim]]\nn = 13\naudit = { claim-5 = {} }", "needs a table"),
        ("version = 2\n" + C3 + "rank = 37", "not version 2"),
        ("[[claim", "invalid TOML"),
    ],
)
def test_a_bad_manifest_is_refused(text, cause, tmp_path):
    (tmp_path / "m.toml").write_text(text)
    with pytest.raises(InputError, match=cause):
        graphcodes.regress(tmp_path / "m.toml")


def test_a_false_ruling_fails(cli, tmp_path):
    text = '[[claim]]\nn = 13\naudit = { claim-5 = { as_printed = "holds" } }'
    status, output, _ = run(cli, tmp_path, text)
    assert (status, "found as_printed fails" in output) == (1, True)


def test_each_case_has_a_name_of_its_own(cli, tmp_path):
    run(cli, tmp_path, 2 * (C3 + 'name = "twin"\nverdict = "proved"\nengines = ["rank", "rank"]\n'))
    names = [case.get("name") for case in ElementTree.parse(tmp_path / "j.xml").iter("testcase")]
    assert len(names) == len(set(names)) == 4


@pytest.mark.parametrize("broken", ["[[claim", C3 + 'verdict = "proved"\nrho = 99', None])
def test_no_old_report_survives_a_run_that_fails(broken, cli, tmp_path, monkeypatch):
    def interrupt(*_):
        assert not (tmp_path / "j.xml").read_text()  # as a kill would leave it
        raise KeyboardInterrupt

    assert run(cli, tmp_path, C3 + "rank = 37")[0] == 0
    if broken is None:
        monkeypatch.setattr("graphcodes._commands.regress.run_claims", interrupt)
    assert run(cli, tmp_path, broken or C3 + "rank = 37")[0] in (2, 130)
    [case] = ElementTree.parse(tmp_path / "j.xml").iter("testcase")
    assert case.find("error").text


def test_a_key_that_bears_on_nothing_is_an_error(cli, tmp_path):
    (tmp_path / "m.toml").write_text(C3 + "rank = 37\nrho = 4")
    status, _, errors = cli("regress m.toml")
    assert (status, "rho would be ignored" in errors) == (2, True)
    (tmp_path / "m.toml").write_text(C3 + 'verdict = "proved"\nrho = 2\nengines = ["rank"]')
    assert cli("regress m.toml")[::2] == (0, "")
    (tmp_path / "m.toml").write_bytes((C3 + 'rank = 37\nname = "vérifié"').encode("cp1252"))
    assert "must be UTF-8" in cli("regress m.toml")[2]


@pytest.mark.parametrize("line", ['certificate = "a\\u0000b"', "timeout = 1" + "0" * 400])
def test_a_value_that_cannot_be_used_names_its_key(line, cli, tmp_path):
    (tmp_path / "m.toml").write_text(f"{C3}rank = 37\n{line}")
    status, _, errors = cli("regress m.toml")
    assert (status, line.split()[0] in errors) == (2, True)


RAID = '[[claim]]\ncode = "raid.csv"\nrho = 2\nverdict = "proved"\nentries = "decimal"\n'


@pytest.mark.parametrize(
    ("keys", "status"),
    [
        ('graph = "disks:3x1"\nq = 8', 0),
        ('graph = "disks:3x1"\nq = 8\nmodulus = "x^3 + x^2 + 1"', 1),
        ('graph = "pairs.txt"\nq = 8\nmodulus = 0b1011', 0),
        ("graph = [[0, 0], [1, 1], [2, 2]]\nq = 8", 0),
        ("graph = [[0, 1], [1, 1], [2, 2]]\nq = 8", 1),
        ('graph = "disks:3x1"\nq = 8\ngenerator = true', 1),
        ('graph = "disks:3x1"\nq = 6', 2),
        ('graph = "disks:3x1"\nq = 8\nsymmetries = ["(0 3)"]', 2),
        ('graph = "disks:3x1"', 2),
        ("graph = [[0, true]]\nq = 8", 2),
    ],
)
def test_a_claim_carries_its_graph_its_field_and_its_reading(keys, status, cli, tmp_path):
    """The first two columns are dependent exactly if x^3 = x^2 + 1."""
    (folder := tmp_path / "claims").mkdir()
    (folder / "raid.csv").write_text("2,5,0\n1,4,1\n")
    (folder / "pairs.txt").write_text("0 0\n1 1\n2 2\n")
    role = "" if "generator" in keys else "generator = false\n"
    (folder / "m.toml").write_text(RAID + role + keys)
    assert cli("regress claims/m.toml")[0] == status


def test_a_file_that_is_no_certificate_is_no_regression(cli, tmp_path):
    (tmp_path / "c.json").write_text("version https://git-lfs.github.com/spec/v1\n")
    assert run(cli, tmp_path, C3 + 'certificate = "c.json"')[0] == 2


def test_a_stored_manifest_with_a_graph_and_a_field():
    assert graphcodes.regress(oracle.DATA / "v3" / "manifest.toml").ok


def test_no_old_report_survives_a_mistyped_option(cli, tmp_path):
    (tmp_path / "r.xml").write_text("<testsuites><testsuite/></testsuites>")
    assert cli("regress --junit=r.xml --jbos 2")[0] == 2
    assert not (tmp_path / "r.xml").read_text()


def test_a_report_never_replaces_a_certificate_that_a_pattern_names(cli, tmp_path):
    assert cli("verify c3 11 --certificate c11.json")[0] == 0
    before = (tmp_path / "c11.json").read_bytes()
    claim = 'version = 1\n[[claim]]\ncode = "c3"\nn = 11\ncertificate = "c{n}.json"\n'
    (tmp_path / "m.toml").write_text(claim)
    assert cli("regress m.toml --junit c11.json")[0] == 2
    assert (tmp_path / "c11.json").read_bytes() == before
    assert cli("regress m.toml --junit report.xml")[0] == 0
