"""No command loses a file, or shows data to someone who could not read it before."""

import errno
import os
import stat
import struct
import subprocess
import sys

import pytest

import graphcodes
from graphcodes import InputError
from graphcodes.codes.base import drafts

INPUTS = {
    "ring.txt": "0 1\n1 2\n2 0\n",
    "h.csv": "# parity-check matrix\n1,1,0\n0,1,1\n",
    "maps.txt": "(0 1 2)\n",
    "sets.txt": "{0}",
    "word.csv": "0,0,0\n0,0,0\n0,0,0\n",
    "message.txt": "1\n",
    "helper.py": "",
    "mine.py": "import helper, graphcodes\n"
    "def f(n): return graphcodes.load_code('h.csv', graph='simple')",
    "m.toml": '[[claim]]\ncode = "h.csv"\ngraph = "ring.txt"\nrho = 1\nverdict = "proved"',
}
RING = "h.csv --graph ring.txt"


@pytest.mark.parametrize(
    ("line", "names"),
    [
        (f"verify {RING} --rho 1 --symmetry maps.txt --certificate", "h.csv ring.txt maps.txt"),
        (f"verify {RING} --failed sets.txt --certificate", "sets.txt"),
        (f"search {RING} --failed sets.txt --out", "h.csv ring.txt sets.txt"),
        (f"export {RING} --format csv -o", "h.csv ring.txt"),
        (f"export {RING} --failed sets.txt --format dimacs -o", "sets.txt"),
        (f"export {RING} --cover 0 -o f.cnf --proof", "h.csv ring.txt"),
        ("export mine.py:f 3 --format csv -o", "helper.py mine.py h.csv"),
        (f"show {RING} --format svg -o", "h.csv ring.txt"),
        (f"encode {RING} --message message.txt -o", "h.csv ring.txt message.txt"),
        ("decode c2 word.csv --failed 0 --force -o", "word.csv"),
        ("decode h.csv word.csv --graph simple --force --message-out", "h.csv word.csv"),
        ("regress m.toml --junit", "m.toml h.csv ring.txt"),
    ],
)
def test_no_output_replaces_an_input(line, names, cli, tmp_path):
    for name, text in INPUTS.items():
        (tmp_path / name).write_text(text)
    for name in names.split():
        os.link(name, f"twin-{name}")
        for spelling in (f"./{name}", f"twin-{name}"):
            sys.modules.pop("helper", None)
            assert cli(line, spelling)[0] == 2
    assert {name: (tmp_path / name).read_text() for name in INPUTS} == INPUTS
    assert cli(line, "new")[0] == 0


def test_nor_does_it_in_python(tmp_path):
    (graph := tmp_path / "ring.txt").write_text(INPUTS["ring.txt"])
    with pytest.raises(InputError, match="an input of the same command"):
        graphcodes.verify("mds:1", graph=graph, q=4, certificate=graph)
    with pytest.raises(InputError, match="an input of the same command"):
        graphcodes.encode("c2", 3, data=graph).save(graph)


def test_a_file_that_the_user_did_not_name_is_not_replaced(tmp_path):
    (mine := tmp_path / "none.cnf").write_text("my formula")
    with pytest.raises(InputError, match="other content"):
        graphcodes.synthesize(8, rho=6, output=tmp_path / "none")
    assert mine.read_text() == "my formula"


def test_n_is_filled_in_so_that_one_export_does_not_replace_another(cli, tmp_path):
    assert [cli(f"export c2 {n} -o h{{n}}.csv")[0] for n in (3, 5)] == [0, 0]
    assert sorted(os.listdir()) == ["h3.csv", "h5.csv"]


@pytest.mark.parametrize("line", ["set -o", "c2 word.npy --data-out", "c2 word.npy -o"])
def test_decode_replaces_a_different_file_only_by_force(line, cli, tmp_path):
    (tmp_path / "data").write_text("some data")
    cli("encode c2 3 --data data --shards set"), cli("encode c2 3 --data data -o word.npy")
    assert [cli(f"decode {line} out.npy")[0] for _ in range(2)] == [0, 0]
    right = (out := tmp_path / "out.npy").read_bytes()
    for edited in (right[::-1], b"shorter"):
        out.write_bytes(edited)
        assert (cli(f"decode {line} out.npy")[0], out.read_bytes()) == (2, edited)
    assert (cli(f"decode {line} out.npy --force")[0], out.read_bytes()) == (0, right)


def mode_of(path):
    return stat.S_IMODE(os.stat(path).st_mode)


@pytest.fixture
def usual_umask():
    before = os.umask(0o022)
    yield
    os.umask(before)


@pytest.mark.posix
@pytest.mark.usefixtures("usual_umask")
@pytest.mark.parametrize(("mode", "made"), [(0o600, 0o600), (0o640, 0o640), (0o777, 0o644)])
def test_nothing_gets_wider_permissions_than_its_source(mode, made, cli, tmp_path):
    for name in ("data", "old"):
        (tmp_path / name).write_text("1")
    os.chmod("data", mode)
    for line in (
        "encode c2 3 --data data --shards set",
        "encode c2 3 --data data -o word.npy",
        "encode c2 3 --message data -o word.csv",
        "decode set -o old",
        "decode c2 word.npy --data-out back -o whole.npy",
        "decode c2 word.csv --message-out message",
    ):
        assert cli(line)[0] == 0
    os.unlink("set/1-0.shard")
    assert cli("decode set --repair")[0] == 0
    files = [path for path in tmp_path.rglob("*") if path.is_file() and path.name != "data"]
    assert ({mode_of(path) for path in files}, len(files)) == ({made}, 12)


@pytest.mark.posix
@pytest.mark.usefixtures("usual_umask")
def test_data_from_a_pipe_or_from_memory_is_private_from_the_start(spawn, tmp_path):
    spawn("encode c2 3 --data - --shards piped", stdin=subprocess.PIPE).communicate("secret")
    drafts = set()

    def watch(*_):
        drafts.update(map(mode_of, tmp_path.glob(".*.part")))

    graphcodes.encode("c2", 3, data=b"secret", shards=tmp_path / "set", progress=watch)
    graphcodes.encode("c2", 3, data=b"secret").save(tmp_path / "word.npy")
    files = [path for path in tmp_path.rglob("*") if path.is_file()]
    assert ({mode_of(path) for path in files}, len(files), drafts) == ({0o600}, 13, {0o700})


@pytest.mark.posix
@pytest.mark.usefixtures("usual_umask")
@pytest.mark.parametrize("may_chown", [True, False])
def test_the_bits_of_a_group_go_to_no_other_group(may_chown, tmp_path, monkeypatch):
    if os.geteuid():
        pytest.skip("only root can give a file to any group")
    (data := tmp_path / "data").write_text("secret")
    os.chown(data, 0, 5678)
    data.chmod(0o640)
    if not may_chown:
        monkeypatch.setattr(os, "chown", lambda *_: None)
    graphcodes.encode("c2", 3, data=data, shards=tmp_path / "set")
    found = {(mode_of(path), path.stat().st_gid) for path in (tmp_path / "set").iterdir()}
    assert found == {(0o640, 5678) if may_chown else (0o600, os.getegid())}


@pytest.mark.posix
@pytest.mark.usefixtures("usual_umask")
def test_a_disk_without_modes_gets_no_secret(tmp_path, monkeypatch):
    monkeypatch.setattr(os, "chmod", lambda *_, **__: None)
    with pytest.raises(InputError, match="mode 644, wider than 600"):
        graphcodes.encode("c2", 3, data=b"secret", shards=tmp_path / "set")
    assert not os.listdir(tmp_path)


@pytest.mark.posix
@pytest.mark.parametrize(("number", "status"), [(errno.EIO, 2), (errno.EINVAL, 0)])
@pytest.mark.parametrize(
    "line",
    [
        "encode c2 3 --data data --shards new",
        "decode set --repair",
        "decode set -o back",
        "verify c2 3 --certificate c.json",
        "search c2 3 --out rows.jsonl",
        "prove c2 3 -o proofs",
    ],
)
def test_a_failed_sync_of_a_folder_is_a_failed_write(line, number, status, cli, monkeypatch):
    def sync(descriptor):
        if stat.S_ISDIR(os.fstat(descriptor).st_mode):
            raise OSError(number, os.strerror(number))

    graphcodes.encode("c2", 3, data=b"some data", shards="set")
    os.rename("set/0-0.shard", "data")
    monkeypatch.setattr(drafts, "sync", sync)
    assert cli(line)[0] == status


@pytest.mark.skipif(sys.platform != "linux", reason="uses the ACLs of Linux")
def test_the_mask_of_an_acl_is_not_taken_for_the_rights_of_the_group(tmp_path):
    (data := tmp_path / "data").write_text("secret")
    entries = (1, 6, -1), (2, 4, 1234), (4, 0, -1), (16, 4, -1), (32, 0, -1)  # one more reader
    acl = struct.pack("<I", 2) + b"".join(struct.pack("<HHi", *entry) for entry in entries)
    try:
        os.setxattr(data, "system.posix_acl_access", acl)
    except OSError:
        pytest.skip("this disk has no ACLs")
    graphcodes.encode("c2", 3, data=data, shards=tmp_path / "set")
    assert (mode_of(data), mode_of(tmp_path / "set" / "0-0.shard")) == (0o640, 0o600)
