"""Shards in several folders and in subfolders, and where a repair puts them."""

import errno
import io
import os
import shutil

import pytest

import graphcodes
from graphcodes import InputError
from graphcodes.codes.coding.shards import listing
from tests.codes.coding.shard_sets import (
    DATA,
    DIGEST,
    EDITED,
    change,
    encoded,
    files,
    lose,
    restore,
)

pytestmark = pytest.mark.usefixtures("small_shards")


def spread(folder, pool, disk_of):
    """Move each shard to the folder that `disk_of` names for the numbers in its name."""
    for shard in sorted(folder.iterdir()):
        disk = pool / f"disk{disk_of(*map(int, shard.stem.split('-')))}"
        os.renames(shard, disk / shard.name)
    return sorted(pool.iterdir())


def layout(pool):
    return {path.relative_to(pool): path.read_bytes() for path in pool.rglob("*.shard")}


@pytest.fixture
def disks(tmp_path):
    graphcodes.encode("mds:2", graph="disks:6x2", q=256, data=DATA, shards=tmp_path / "set")
    return spread(tmp_path / "set", tmp_path / "pool", lambda disk, *_: disk)


@pytest.mark.parametrize("end", [min, max])
def test_an_edge_goes_back_to_the_end_that_kept_it(end, folder, tmp_path):
    folders = spread(folder, tmp_path / "pool", end)
    whole = layout(tmp_path / "pool")
    for name in ("4-2.shard", "5-1.shard", "3-3.shard"):
        next((tmp_path / "pool").rglob(name)).unlink()
    graphcodes.decode(folders, repair=True)
    assert layout(tmp_path / "pool") == whole


@pytest.mark.parametrize("is_link", [False, pytest.param(True, marks=pytest.mark.posix)])
def test_the_shards_of_a_disk_that_is_gone_go_to_no_other(is_link, disks, tmp_path):
    shutil.rmtree(disks[3])
    if is_link:
        disks[3].symlink_to(tmp_path / "unmounted")
    before = layout(tmp_path / "pool")
    where = tmp_path / "pool" if is_link else disks
    result = graphcodes.decode(where, data_out=(out := io.BytesIO()), repair=True)
    assert (out.getvalue(), result.whole, layout(tmp_path / "pool")) == (DATA, False, before)
    assert "disk3: this folder cannot be read" in str(result)


def test_the_first_folder_may_be_the_one_that_is_gone(disks, cli):
    shutil.rmtree(disks[0])
    assert cli("decode", *disks, "-o", "out")[0] == 0


def test_a_mirror_is_checked_too(folder, tmp_path):
    mirror = shutil.copytree(folder, tmp_path / "mirror")
    change(mirror / "2-1.shard", 999)
    assert not graphcodes.decode([folder, mirror]).whole
    graphcodes.decode([folder, mirror, folder], repair=True)
    assert files(mirror) == files(folder)


def test_the_result_names_where_the_shards_are_and_what_is_gone(folder, tmp_path):
    assert f"WHOLE: {folder} has" in str(graphcodes.decode(tmp_path))
    result = graphcodes.decode([folder, tmp_path / "mirror"], repair=True)
    assert (result.whole, result.left[0].file) == (False, (tmp_path / "mirror").as_posix())


def test_a_shard_on_a_failing_disk_is_only_one_that_is_lost(folder, monkeypatch):
    def failing(plain):
        def call(path, *more, **named):
            if str(path).endswith("1-1.shard"):
                raise OSError(errno.EIO, "Input/output error")
            return plain(path, *more, **named)

        return call

    for name in ("stat", "lstat"):
        monkeypatch.setattr(os, name, failing(getattr(os, name)))
    assert restore(folder) == (DATA, {("1-1", "missing")})
    assert "Input/output error" in str(graphcodes.decode(folder))


def test_a_whole_set_beside_part_of_a_larger_one(folder, tmp_path):
    whole = files(folder)
    for shard in encoded(tmp_path / "large", n=11).iterdir():
        if shard.name not in whole:
            shutil.copy(shard, folder)
    for name in sorted(whole)[:7]:
        shutil.copy(tmp_path / "large" / name, folder / f"large-{name}")
    before = files(folder)
    assert len(before) - len(whole) == 45  # its dimension, so that only reading tells
    assert restore(folder)[0] == DATA
    assert (graphcodes.decode(folder, repair=True).whole, files(folder)) == (True, before)


@pytest.mark.posix
def test_links_into_subfolders_and_loops_count_once(folder):
    for k, shard in enumerate(sorted(folder.iterdir())[:5]):
        (disk := folder / f"disk{k}").mkdir()
        shard.symlink_to(shard.rename(disk / ("piece" if k % 2 else shard.name)))
    (folder / "disk0" / "up").symlink_to(folder)
    assert restore(folder) == (DATA, set())


def test_hidden_subfolders_are_left_out(folder, tmp_path):
    os.renames(folder, tmp_path / "pool" / ".trash")
    with pytest.raises(InputError, match="holds no shards"):
        restore(tmp_path / "pool")


def test_a_folder_with_the_name_of_a_code_is_not_that_code(cli, tmp_path):
    encoded(tmp_path / "c2")
    assert cli("encode c2 5 --random -o word.csv")[0] == 0
    assert cli("decode c2 word.csv --failed 1 -o back.csv")[0] == 0
    assert cli("decode c2 typo.csv -o back.csv")[0] == 2
    assert (tmp_path / "back.csv").read_text() == (tmp_path / "word.csv").read_text()


def test_one_copy_above_its_folder_makes_no_backups_of_the_other_disks(disks, tmp_path):
    for shard in list((tmp_path / "pool").rglob("*.shard")):
        os.renames(shard, shard.parent / "photo" / shard.name)
    for shard in (disks[0] / "photo").iterdir():
        shutil.copy(shard, disks[0])
    assert graphcodes.decode(disks).whole


def version(data, folder, pool):
    """Six disks with 4+2 shards of this data."""
    graphcodes.encode("mds:2", graph="disks:6x1", q=256, data=data, shards=folder)
    return spread(folder, pool, min) if pool else folder


@pytest.mark.parametrize("current", ["whole", "one", "headers", "all headers", "emptied", "links"])
@pytest.mark.parametrize("name", ["{}.bak", "old/{}", "old-{}", "../old/{}"])
def test_an_older_version_never_passes_for_the_current_one(name, current, cli, tmp_path):
    folder = version(DATA, tmp_path / "set", None)
    shards = sorted(folder.iterdir())
    for shard in sorted(version(EDITED, tmp_path / "older", None).iterdir()):
        os.renames(shard, folder / name.format(shard.name))
    for k, shard in enumerate(shards):
        if current == "all headers" or (current == "headers" and k < 3):
            change(shard, 5 * k)
        elif current == "emptied":
            shard.write_bytes(b"")
        elif current == "links" or (current == "one" and k):
            shard.unlink()
            if current == "links" and os.name != "nt":
                shard.symlink_to(tmp_path / ".unmounted" / shard.name)
            elif current == "links":
                shard.touch()
    before = {path: path.read_bytes() for path in tmp_path.rglob("*") if path.is_file()}
    for options in ("-o .out", "-o -", "--check", "--repair"):
        status, output, errors = cli(f"decode . {options}")
        assert (status, output, "--digest" in errors) == (2, "", True)
    assert {path: path.read_bytes() for path in tmp_path.rglob("*") if path.is_file()} == before
    if current in ("whole", "headers"):
        assert DIGEST in errors
        assert cli(f"decode . --digest {DIGEST[:8]} --repair -o .out")[0] in (0, 1)
        assert (tmp_path / ".out").read_bytes() == DATA
        assert restore(shards[0].parent, DIGEST)[0] == DATA


def test_a_damaged_header_still_shows_that_it_is_of_other_data(folder, tmp_path):
    shutil.copy(encoded(tmp_path / "new", EDITED) / "1-0.shard", folder)
    change(folder / "1-0.shard", 0)
    with pytest.raises(InputError, match=r"1-0\.shard may be what is left"):
        restore(folder)
    assert restore(folder, DIGEST)[0] == DATA


@pytest.mark.parametrize(("digest", "cause"), [("abc", "8 to 32"), ("0" * 8, "no data has")])
def test_a_digest_must_be_that_of_some_data(digest, cause, folder):
    with pytest.raises(InputError, match=cause):
        restore(folder, digest)


def test_the_one_named_folder_that_is_empty_gets_the_lost_disk(disks, cli, tmp_path):
    whole = layout(tmp_path / "pool")
    for shard in [*disks[3].iterdir(), disks[1] / "1-1-0.shard"]:
        shard.unlink()
    (disks[3] / "lost+found").mkdir()
    change(disks[5] / "5-5-1.shard", 999)
    status, output, _ = cli("decode", *disks, "--repair")
    assert (status, layout(tmp_path / "pool")) == (0, whole)
    assert "disk1/1-1-0.shard: the other shards of disk 1 are there" in output


@pytest.mark.parametrize("lost", [[3], [1, 3]])
@pytest.mark.parametrize("state", ["removed", "empty but not named", "only a backup left"])
def test_a_repair_asks_where_a_lost_disk_goes(state, lost, disks, cli, tmp_path):
    whole = layout(tmp_path / "pool")
    for v in lost:
        shutil.rmtree(disks[v])
        if state != "removed":
            disks[v].mkdir()
    if state == "only a backup left":
        graphcodes.encode("mds:2", graph="disks:6x2", q=256, data=EDITED, shards=tmp_path / "old")
        os.renames(tmp_path / "old" / "3-3-0.shard", disks[3] / "old" / "3-3-0.shard")
    before, line = layout(tmp_path / "pool"), f"decode pool --digest {DIGEST} --repair"
    for into in ("", "--into pool/disk0"):
        status, _, errors = cli(f"{line} {into}")
        assert (status, "--into" in errors, layout(tmp_path / "pool")) == (2, True, before)
    for v in lost:  # one at a time, as when there is one spare disk
        assert cli(f"{line} --into pool/disk{v}")[0] == (0 if v == lost[-1] else 2)
    assert layout(tmp_path / "pool") == before | whole


def test_two_empty_folders_are_not_guessed_between(disks, cli, tmp_path):
    whole = layout(tmp_path / "pool")
    for shard in [*disks[1].iterdir(), *disks[4].iterdir()]:
        shard.unlink()
    assert cli("decode", *disks, "--repair")[0] == 2
    assert graphcodes.decode(disks, repair=True, into=[disks[1], disks[4]]).whole
    assert layout(tmp_path / "pool") == whole


def test_the_last_of_several_replicas_is_no_flat_set(tmp_path):
    graphcodes.encode("mds:2", graph="disks:3x1", q=256, data=DATA, shards=tmp_path / "set")
    flat = shutil.copytree(tmp_path / "set", tmp_path / "flat")
    lose(flat, [1, 2])
    assert graphcodes.decode(flat, repair=True).whole
    for disk in spread(tmp_path / "set", tmp_path / "pool", min)[1:]:
        shutil.rmtree(disk)
    with pytest.raises(InputError, match="--into"):
        graphcodes.decode(tmp_path / "pool", repair=True)


def test_a_named_disk_with_stale_shards_gets_the_current_ones(disks, tmp_path):
    whole = layout(tmp_path / "pool")
    graphcodes.encode("mds:2", graph="disks:6x2", q=256, data=EDITED, shards=tmp_path / "old")
    for name in os.listdir(disks[2]):
        shutil.copy(tmp_path / "old" / name, disks[2])
    assert graphcodes.decode(disks, repair=True, digest=DIGEST).whole
    assert (layout(tmp_path / "pool"), len(os.listdir(disks[2]))) == (whole, 4)


@pytest.mark.posix
@pytest.mark.parametrize("loss", ["a link", "its links", "its disk"])
def test_in_a_folder_of_links_a_new_shard_gets_a_link(loss, disks, tmp_path):
    whole, links = layout(tmp_path / "pool"), tmp_path / "links"
    links.mkdir()
    for path in whole:
        (links / path.name).symlink_to(tmp_path / "pool" / path)
    (disks[2] / "2-2-0.shard").unlink()
    if loss != "a link":
        shutil.rmtree(disks[2])
    for name in {"a link": ["2-2-0"], "its links": ["2-2-0", "2-2-1"]}.get(loss, []):
        (links / f"{name}.shard").unlink()
    into = None if loss == "a link" else tmp_path / "new"
    assert graphcodes.decode(links, repair=True, into=into).whole
    assert (links / "2-2-0.shard").resolve().parent == (into or disks[2])
    assert graphcodes.decode(links).whole


def test_a_check_fails_if_the_loss_of_one_folder_would_be_fatal(disks, cli, tmp_path):
    for v, status in (3, 0), (4, 1):  # it survives the loss of two disks, but not of three
        for shard in list(disks[v].iterdir()):
            shard.rename(disks[0] / shard.name)
        assert [cli("decode", *names, "--check")[0] for names in (["pool"], disks)] == [status] * 2
    assert graphcodes.decode(tmp_path / "pool").fatal == (str(disks[0]),)
    assert cli("decode pool -o out")[0] == 0


def test_two_mirrors_that_need_each_other_are_not_whole(folder, tmp_path):
    mirror = shutil.copytree(folder, tmp_path / "mirror")
    assert graphcodes.decode([folder, mirror]).whole
    for k, name in enumerate(files(folder)):
        ((folder, mirror)[k % 2] / name).unlink()
    result = graphcodes.decode([folder, mirror])
    assert (result.ok, len(result.fatal), str(result)[:7]) == (False, 2, "UNSAFE:")


def test_a_folder_is_lost_with_its_subfolders(disks, tmp_path):
    for v, disk in enumerate(disks):
        os.renames(disk, tmp_path / "racks" / f"rack{v // 3}" / disk.name)
    assert len(graphcodes.decode(tmp_path / "racks").fatal) == 2


def test_a_tree_that_is_too_large_to_look_through_is_refused(folder, monkeypatch):
    encoded(folder / "photos", EDITED)
    monkeypatch.setattr(listing, "MAX_BELOW", 20)
    with pytest.raises(InputError, match="over 20 files"):
        restore(folder)


def test_an_empty_folder_beside_the_only_full_one_is_a_lost_disk(tmp_path):
    graphcodes.encode("mds:3", graph="disks:6x1", q=256, data=DATA, shards=tmp_path / "set")
    _, second = spread(tmp_path / "set", pool := tmp_path / "pool", lambda v, _: v // 3)
    for shard in list(second.iterdir()):
        shard.unlink()
    with pytest.raises(InputError, match="--into"):
        graphcodes.decode(pool, repair=True)
    assert graphcodes.decode(pool / "disk0", repair=True).whole
    assert not graphcodes.decode(pool).whole


def test_a_repair_keeps_out_of_the_folder_of_another_file(disks, tmp_path):
    graphcodes.encode("mds:2", graph="disks:6x2", q=256, data=EDITED, shards=tmp_path / "other")
    before = files(tmp_path / "other")
    with pytest.raises(InputError, match="--into"):
        graphcodes.decode(disks[1:], repair=True, digest=DIGEST, into=tmp_path / "other")
    assert files(tmp_path / "other") == before


def test_the_hidden_files_of_macos_are_no_shards(folder):
    (folder / "._0-0.shard").write_bytes(b"\0\5\26\7")
    assert restore(folder) == (DATA, set())


@pytest.fixture
def four(tmp_path):
    graphcodes.encode("mds:2", graph="disks:4x1", q=256, data=DATA, shards=tmp_path / "set")
    return tmp_path / "set"


@pytest.mark.parametrize("named", ["pool", "pool/disk0 pool/disk1"])
def test_a_folder_with_other_files_may_be_the_lost_disk(named, four, cli, tmp_path):
    _, lost = spread(four, tmp_path / "pool", lambda disk, _: disk // 2)
    for shard in list(lost.iterdir()):
        shard.unlink()
    (lost / "README").write_text("a new disk")
    before = layout(tmp_path / "pool")
    status, _, errors = cli(f"decode {named} --repair")
    assert (status, "--into" in errors, layout(tmp_path / "pool")) == (2, True, before)


def test_a_subfolder_is_no_other_disk(four, cli, tmp_path):
    shutil.rmtree(spread(four, tmp_path / "pool", min)[3])
    before = layout(tmp_path / "pool")
    assert cli("decode pool --repair --into pool/disk0/sub")[0] == 2
    assert layout(tmp_path / "pool") == before


def test_restoring_does_not_hide_a_fatal_folder_from_a_repair(four, cli, tmp_path):
    disks = spread(four, tmp_path / "pool", lambda disk, _: disk // 3)
    status, output, _ = cli("decode", *disks, "--repair", "-o", "data")
    assert (status, "UNSAFE" in output, (tmp_path / "data").read_bytes()) == (1, True, DATA)


@pytest.mark.posix
@pytest.mark.parametrize("kept", [0, 50, -1])
def test_a_damaged_copy_does_not_widen_its_successor(kept, four):
    shard = four / "0-0.shard"
    shard.write_bytes(shard.read_bytes()[:kept])
    shard.chmod(0o644)
    assert graphcodes.decode(four, repair=True).whole
    assert shard.stat().st_mode & 0o777 == 0o600


def test_the_folder_above_one_node_is_its_disk(four, cli, tmp_path):
    for shard in sorted(four.iterdir())[:3]:
        os.renames(shard, tmp_path / "pool" / f"disk{shard.name[0]}" / "set" / shard.name)
    assert cli("decode pool --repair --into pool/disk0")[0] == 2
    shutil.copy(tmp_path / "pool/disk0/set/0-0.shard", tmp_path / "pool/0-0.shard.bak")
    assert cli("decode pool --repair --into pool/disk3")[0] == 0


@pytest.mark.skipif(os.name == "nt" or os.geteuid() != 0, reason="only root can give a file away")
@pytest.mark.parametrize("step", [0, 1])
def test_a_repair_leaves_shards_with_their_owners(step, four):
    shards = sorted(four.iterdir())
    for k, shard in enumerate(shards):
        os.chown(shard, 1000 + step * k, 1000 + step * k)
        shard.chmod(0o640)
    change(shards[1], 999)
    if not step:  # a stump of root's has no say
        shards[0].unlink()
        shards[0].touch(0)
    assert graphcodes.decode(four, repair=True).whole
    found = [(s.st_uid, s.st_gid, s.st_mode & 0o777) for s in map(os.stat, shards)]
    assert found == [(1000 + step * k, 1000 + step * k, 0o640) for k in range(4)]


@pytest.mark.posix
def test_an_empty_disk_within_a_folder_of_links_is_not_passed_over(four, cli, tmp_path):
    kept, lost = spread(four, tmp_path / "pool", lambda disk, _: disk // 2)
    for shard in kept.iterdir():
        (tmp_path / "pool" / shard.name).symlink_to(shard)
    for shard in list(lost.iterdir()):
        shard.unlink()
    before = layout(tmp_path / "pool")
    status, _, errors = cli("decode pool --repair")
    assert (status, "--into" in errors, layout(tmp_path / "pool")) == (2, True, before)
