import errno
import io
import json
import os
import re
import shutil
import subprocess
import sys
import zlib
from dataclasses import replace

import numpy as np
import pytest

import graphcodes
from graphcodes import DecodeError, InputError
from graphcodes.codes.coding.shards import folder as folder_module
from graphcodes.codes.coding.shards import header, repair, splitting
from tests import oracle
from tests.codes.coding.samples import GRAPHS, random_code
from tests.codes.coding.shard_sets import (
    BLOCK,
    DATA,
    EDGES,
    EDITED,
    change,
    encoded,
    files,
    lose,
    record,
    restore,
)

SAMPLES = oracle.DATA / "v3" / "shards"
pytestmark = pytest.mark.usefixtures("small_shards")


@pytest.mark.parametrize("size", [0, 1, 15 * BLOCK - 1, 15 * BLOCK, 60 * BLOCK, 60 * BLOCK + 1])
def test_a_file_of_any_length_survives_two_failures(size, tmp_path):
    whole = files(path := encoded(tmp_path / "set", DATA[:size]))
    assert sorted(whole) == sorted(f"{i}-{j}.shard" for i, j in EDGES)
    lose(path, [0, 5])
    lost = {(f"{i}-{j}", "missing") for i, j in EDGES if {i, j} & {0, 5}}
    assert restore(path) == (DATA[:size], lost)
    assert len(graphcodes.decode(path, repair=True).rewritten) == 13
    assert files(path) == whole


@pytest.mark.parametrize("q", [2, 4, 8, 256, 65536])
@pytest.mark.parametrize("kind", GRAPHS)
def test_any_graph_and_any_field_of_characteristic_two(kind, q, tmp_path):
    code = random_code(kind, q)
    whole = files(path := encoded(tmp_path / "set", DATA[:20_001], code, None, 1))
    assert len(whole) == code.num_edges
    lose(path, [2])
    assert restore(path)[0] == DATA[:20_001]
    graphcodes.decode(path, repair=True)
    assert files(path) == whole


@pytest.mark.parametrize("q", [2, 8, 256])
def test_the_blocks_of_a_stripe_are_codewords(q, tmp_path):
    code, slices = random_code("disks", q), 3 if q == 8 else 1
    path = encoded(tmp_path / "set", DATA[:200], code, None, 1)
    shards = [(path / f"{v}-{v}-{s}.shard").read_bytes() for v in range(6) for s in range(2)]
    start = header.read_header(io.BytesIO(shards[0])).contents.header_size
    blocks = np.array([list(shard[start:-8]) for shard in shards], dtype=np.uint8)
    if q != 256:
        bits = np.unpackbits(blocks.reshape(12, slices, -1), axis=2)
        blocks = sum(bits[:, s] << s for s in range(slices))
    assert blocks.any()
    assert not any(code.sums(dict(enumerate(labels))) for labels in blocks.T.tolist())


def test_exactly_what_the_surviving_columns_determine_is_restored(folder):
    whole, chance, outcomes = files(folder), np.random.default_rng(0), set()
    for _ in range(25):
        lost = [EDGES[k] for k in chance.permutation(28)[: chance.integers(9, 15)]]
        for name, content in whole.items():
            (folder / name).write_bytes(content)
        for i, j in lost:
            (folder / f"{i}-{j}.shard").unlink()
        outcomes.add(fits := oracle.column_rank(oracle.slope_checks(7), lost) == len(lost))
        if fits:
            assert restore(folder)[0] == DATA
        else:
            with pytest.raises(DecodeError, match="more was lost"):
                restore(folder)
    assert outcomes == {True, False}


def test_every_shard_may_be_damaged_if_the_places_differ(folder):
    whole = files(folder)
    for k, name in enumerate(whole):
        change(folder / name, record(folder / name, k % 9).start + k)
        if k:
            change(folder / name, 40)
    assert restore(folder) == (DATA, {(name[:-6], "corrupted") for name in whole})
    graphcodes.decode(folder, repair=True)
    assert files(folder) == whole


@pytest.mark.parametrize("origin", ["an older version", "another edge", "another stripe", "a code"])
def test_a_whole_block_from_elsewhere_is_found(origin, folder, tmp_path):
    source, stripe = {
        "an older version": (encoded(tmp_path / "old", EDITED) / "0-0.shard", 0),
        "another edge": (folder / "1-0.shard", 0),
        "another stripe": (folder / "0-0.shard", 1),
        "a code": (encoded(tmp_path / "recoded", code="field:2") / "0-0.shard", 0),
    }[origin]
    block = source.read_bytes()[record(source, stripe)]
    change(folder / "0-0.shard", record(folder / "0-0.shard", 0), block)
    assert restore(folder) == (DATA, {("0-0", "corrupted")})


def test_a_wrong_block_with_a_right_checksum_fails_the_digest(folder):
    with open(path := folder / "2-2.shard", "rb") as file:
        found = header.read_header(file)
    forged = found.records(np.zeros((1, BLOCK), np.uint8), 3).tobytes()
    change(path, record(path, 3), forged)
    with pytest.raises(DecodeError, match="contradicts the checks"):
        restore(folder)
    lose(folder, [5, 6])
    with pytest.raises(DecodeError, match="data fails its checksum"):
        restore(folder)


def test_a_bad_sector_costs_one_block(folder, monkeypatch):
    read_at = folder_module.ShardFolder._read_at

    def failing(self, file, first, stored):
        if int(os.path.basename(file.name)[2]) + 1 in range(first, first + len(stored)):
            raise OSError(errno.EIO, "Input/output error")
        return read_at(self, file, first, stored)

    monkeypatch.setattr(folder_module.ShardFolder, "_read_at", failing)
    assert restore(folder) == (DATA, {(f"{i}-{j}", "corrupted") for i, j in EDGES})


def test_after_too_much_loss_nothing_is_written(folder, cli, tmp_path):
    for name in sorted(os.listdir(folder))[:14]:
        change(folder / name, -1)
    before = files(folder)
    (tmp_path / "out").write_text("old")
    for options in ("--data-out out --force", "--data-out -", "--repair", "--check"):
        status, output, errors = cli(f"decode set {options}")
        assert (status, output) == (1, "")
        assert "corrupted  4-3.shard: 1 of its blocks is wrong" in errors
    assert (files(folder), files(tmp_path)) == (before, {"out": b"old"})


def test_a_full_disk_changes_nothing(folder, tmp_path, monkeypatch):
    def full(path, content):
        raise OSError(errno.ENOSPC, "No space left on device")

    lose(folder, [3])
    before = sorted(tmp_path.rglob("*"))
    monkeypatch.setattr(splitting, "append", full)
    monkeypatch.setattr(repair, "append", full)
    for job in (lambda: encoded(tmp_path / "new"), lambda: graphcodes.decode(folder, repair=True)):
        with pytest.raises(InputError, match="No space left"):
            job()
    assert sorted(tmp_path.rglob("*")) == before


def test_a_file_that_changes_while_it_is_read_is_refused(tmp_path):
    data = io.BytesIO(DATA)

    def edit(label, done, total):
        if label == "encoding":
            data.getbuffer()[-1] = DATA[-1] ^ 1

    with pytest.raises(InputError, match="changed while"):
        graphcodes.encode("c2", 7, data=data, shards=tmp_path / "set", progress=edit)
    assert not os.listdir(tmp_path)


def test_pipes_and_a_kill_during_encoding(spawn, tmp_path):
    line, raw = "encode c2 7 --data - --shards set", {"stdin": subprocess.PIPE, "text": False}
    killed = spawn(line, **raw)
    killed.stdin.write(bytes(5_000_000))  # it returns once nearly all has been read
    killed.kill()
    killed.wait()
    assert not (tmp_path / "set").exists()
    assert spawn(line, **raw).communicate(DATA)[0].startswith(b"wrote 69,220 bytes")
    assert os.listdir(tmp_path) == ["set"] or os.name == "nt"  # there a draft stays for a week
    lose(tmp_path / "set", [1, 2])
    output, errors = spawn("decode set --data-out -", text=False).communicate()
    assert (output, b"missing  1-0.shard" in errors) == (DATA, True)


def test_shards_from_a_pipe_and_from_a_file_can_be_mixed(folder, tmp_path):
    class Pipe(io.BytesIO):
        def seekable(self):
            return False

    piped = encoded(tmp_path / "piped", Pipe(DATA))
    for name in os.listdir(piped)[:14]:
        shutil.copy(piped / name, folder)
    assert restore(folder) == (DATA, set())


def test_the_space_is_edges_over_dimension(tmp_path, monkeypatch):
    monkeypatch.undo()
    path = encoded(tmp_path / "set", bytes(1 << 20), "field:3", 12)
    assert 78 / 44 < sum(map(len, files(path).values())) / (1 << 20) < 1.01 * 78 / 44


@pytest.mark.parametrize("name", ["code.py:family", "code.json", "field:9999999"])
def test_a_header_never_leads_to_a_file(name, folder, cli, tmp_path):
    (tmp_path / "code.py").write_text("open('ran', 'w')")
    graphcodes.export("c2", 7, output=tmp_path / "code.json")
    for path in folder.iterdir():
        found = header.read_header(io.BytesIO(path.read_bytes()))
        data = json.loads(zlib.decompress(found.contents.code)) | {"name": name}
        contents = replace(found.contents, code=zlib.compress(json.dumps(data).encode()))
        path.write_bytes(replace(found, contents=contents).to_bytes())
    status, _, errors = cli("decode set --check")
    assert (status, "cannot be built" in errors, (tmp_path / "ran").exists()) == (2, True, False)


def test_a_later_version_is_named(tmp_path, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(header, "VERSION", 2)
        encoded(tmp_path / "set")
    with pytest.raises(InputError, match="later release: it has version 2"):
        restore(tmp_path / "set")


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("encode c2 7 --data set/0-0.shard --shards set", "not an empty folder"),
        ("encode c2 7 --random --shards new", "need data"),
        ("encode c2 7 --data nothing --shards new", "cannot read nothing"),
        ("encode c2 199 --data set/0-0.shard --shards new", "number of shards"),
        ("decode set", "--data-out FILE, --repair"),
        ("decode set --repair --failed 1", "says by itself"),
        ("decode c2 set --repair", "leave it out"),
        ("decode set --data-out set/0-0.shard", "overwrite a shard"),
        ("decode empty --check", "holds no shards"),
        ("decode set -o a --data-out b", "give one"),
        ("decode set -o set/0-0.shard", "overwrite a shard"),
        ("decode set empty -o empty/0-0.shard", "overwrite a shard"),
        ("decode set empty set/0-0.shard --check", "set/0-0.shard is no folder"),
        ("decode set empty --q 4 --check", "leave it out"),
        ("decode c2", "needs a FILE"),
    ],
)
def test_bad_requests(line, cause, folder, cli):
    (folder.parent / "empty").mkdir()
    before = files(folder)
    status, _, errors = cli(line)
    assert (status, cause in errors, files(folder)) == (2, True, before), errors


def test_an_odd_field_is_refused(tmp_path):
    with pytest.raises(InputError, match=r"not over GF\(3\)"):
        encoded(tmp_path / "set", code=random_code("disks", 3), n=None)


def test_check_tells_by_its_status(folder, cli):
    assert cli("decode set --check")[0] == 0
    lose(folder, [0])
    status, output, _ = cli("decode set --check --json")
    assert (status, len(json.loads(output)["faults"])) == (1, 7)


@pytest.mark.parametrize("name", ["by-name", "by-matrix"])
def test_stored_shards_still_open(name, tmp_path):
    path = shutil.copytree(SAMPLES / name, tmp_path / name)
    lose(path, [0])
    assert restore(path)[0] == bytes(k * k % 251 for k in range(4000))
    graphcodes.decode(path, repair=True)
    assert files(path) == files(SAMPLES / name)


def test_a_file_without_a_buffer_gets_all_the_data(folder):
    class Narrow(io.RawIOBase):
        taken, most = b"", 1000

        def write(self, data):
            self.taken += bytes(data[: self.most])
            return min(len(data), self.most) or None

    graphcodes.decode(folder, data_out=(out := Narrow()))
    assert out.taken == DATA
    out.most = 0
    with pytest.raises(InputError, match="not to wait"):
        graphcodes.decode(folder, data_out=out)


def test_too_large_a_loss_is_told_by_its_nodes(folder):
    lose(folder, [0, 2, 5])
    (folder / "4-3.shard").unlink()
    with pytest.raises(DecodeError, match=r"19 of the 28 .* nodes 0 2 5, and 1 more"):
        graphcodes.decode(folder)


@pytest.mark.parametrize("target", ["--shards set", "-o word.npy"])
@pytest.mark.parametrize(
    ("code", "status", "cause"),
    [
        ("c3 7", 1, "field:3 does"),
        ("c2 7 --rho 3", 1, "does not correct"),
        ("twins.csv --graph disks:3+2 --q 256", 1, "failure of 2 disks"),
        ("twins.csv --graph disks:3+2 --q 256 --rho 1", 0, ""),
        ("unused.csv --graph disks:3x1 --q 256", 2, "needs rho"),
        ("unused.csv --graph disks:3x1 --q 256 --rho 1", 1, "does not correct"),
        ("slopes:3 17 --timeout 1e-9", 3, "time limit"),
        ("slopes:3 17", 0, ""),
    ],
)
def test_data_is_encoded_only_by_a_code_that_is_proved(code, status, cause, target, cli, tmp_path):
    (tmp_path / "twins.csv").write_text("1,1,1\n1,2,2\n")
    (tmp_path / "unused.csv").write_text("# parity-check matrix, entries: decimal\n1,1,0\n")
    (tmp_path / "data").write_bytes(DATA[:100])
    found, _, errors = cli(f"encode {code} --data data {target}")
    assert (found, cause in errors) == (status, True), errors
    assert (tmp_path / target.split()[1]).exists() == (status == 0)


def test_a_refuted_code_still_gives_a_word_for_study():
    assert graphcodes.encode("c3", 7).matrix.shape == (7, 7)
    with pytest.raises(graphcodes.UnsafeCode):  # a name is no proof
        graphcodes.encode(
            graphcodes.from_matrix([[1, 0]], "optimal:1", graph="disks:1+1", generator=False),
            data=b"x",
        )
    for options in {"rho": 3}, {"message": b"real data"}:
        with pytest.raises(graphcodes.UnsafeCode):
            graphcodes.encode("c3", 7, **options)


@pytest.mark.parametrize(
    "code",
    [
        "mds:3 --graph disks:12x1",
        "optimal:3 --graph disks:12x1",
        "product:2 6",
        "frame:3,2 7 --graph simple",
        "optimal:3 21 --graph directed",
        "mds:2 --graph disks:4x1 --q 3",
    ],
)
def test_the_field_that_a_hint_names_takes_shards(code, cli, tmp_path):
    (tmp_path / "data").write_bytes(DATA[:100])
    status, _, errors = cli(f"encode {code} --data data --shards set")
    [hint] = re.findall(r"--q \d+", errors)
    assert (status, cli(f"encode {code} {hint} --data data --shards set")[0]) == (2, 0)


@pytest.mark.posix
def test_a_kill_while_a_folder_is_filled_leaves_all_shards_or_none(tmp_path):
    script = """if True:
        import itertools, os, sys, graphcodes
        steps = itertools.count()
        def watch(event, paths):
            if event == "os.rename" and next(steps) == int(sys.argv[1]):
                os._exit(9)
        sys.addaudithook(watch)
        graphcodes.encode("c2", 3, data=b"some data", shards="set")
    """
    (path := tmp_path / "set").mkdir()
    command = [sys.executable, "-c", script, "4"]
    assert subprocess.run(command, cwd=tmp_path, check=False).returncode == 9
    assert (len(files(path)), restore(path)) == (3, (b"some data", set()))
