"""Shards in several folders and in subfolders, and where a repair puts them."""

import errno
import io
import os
import shutil

import pytest

import graphcodes
from graphcodes import DecodeError, GraphCodesWarning, InputError
from graphcodes.codes.coding.shards import listing
from tests.codes.coding.shard_sets import (
    DATA,
    EDITED,
    change,
    encoded,
    files,
    lose,
    record,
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


@pytest.mark.parametrize("names", ["pool", " ".join(f"pool/disk{k}" for k in range(6))])
def test_a_new_disk_gets_the_shards_of_the_failed_one(names, disks, cli, tmp_path):
    whole = layout(tmp_path / "pool")
    assert cli(f"decode {names} --check")[0] == 0
    for shard in [*disks[3].iterdir(), disks[1] / "1-1-0.shard"]:
        shard.unlink()
    (disks[3] / "lost+found").mkdir()
    change(disks[5] / "5-5-1.shard", 999)
    assert cli(f"decode {names} -o out")[0] == 0
    assert (tmp_path / "out").read_bytes() == DATA
    status, output, _ = cli(f"decode {names} --repair")
    assert (status, layout(tmp_path / "pool")) == (0, whole)
    assert "disk1/1-1-0.shard: the other shards of disk 1 are there" in output
    assert "disk3/3-3-1.shard: a guess, as that folder had no shard" in output


@pytest.mark.parametrize("end", [min, max])
def test_an_edge_goes_back_to_the_end_that_kept_it(end, folder, tmp_path):
    folders = spread(folder, tmp_path / "pool", end)
    whole = layout(tmp_path / "pool")
    for name in ("4-2.shard", "5-1.shard", "3-3.shard"):
        next((tmp_path / "pool").rglob(name)).unlink()
    graphcodes.decode(folders, repair=True)
    assert layout(tmp_path / "pool") == whole


def test_without_a_new_disk_the_repair_says_that_shards_share_one(disks, tmp_path):
    shutil.rmtree(disks[3])
    with pytest.warns(GraphCodesWarning, match="counts as several failures"):
        result = graphcodes.decode(tmp_path / "pool", repair=True)
    assert (result.whole, len(result.changes)) == (True, 2)
    for each in result.changes:
        assert (tmp_path / "pool" / each.file).is_file()
        assert "has other shards too, so move it" in each.detail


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


@pytest.mark.parametrize(("data", "n"), [(DATA, 7), (EDITED, 7), (EDITED, 11), (DATA, 11)])
def test_a_subfolder_changes_nothing_for_a_folder_that_restores(data, n, folder):
    whole, below = files(folder), files(encoded(folder / "old", data, n=n))
    assert restore(folder) == (DATA, set())
    lose(folder, [2, 6])
    assert (restore(folder)[0], graphcodes.decode(folder).whole) == (DATA, False)
    graphcodes.decode(folder, repair=True)
    assert (files(folder), files(folder / "old")) == (whole, below)


def test_a_backup_in_a_subfolder_lends_its_blocks(folder):
    whole = files(shutil.copytree(folder, folder / "backup"))
    lose(folder, [0, 1, 2, 3])
    change(folder / "6-6.shard", record(folder / "6-6.shard", 2).start)
    assert restore(folder)[0] == DATA
    graphcodes.decode(folder, repair=True)
    assert files(folder) == files(folder / "backup") == whole


@pytest.mark.parametrize("damage", ["lost", "emptied", "headers"])
@pytest.mark.parametrize("data", [DATA, EDITED], ids=["recoded", "older"])
def test_another_set_in_a_subfolder_never_stands_in_for_what_is_lost(data, damage, folder):
    encoded(folder / "old", data, "field:2")
    lose(folder, [0, 1, 2])
    for shard in folder.glob("*.shard") if damage != "lost" else ():
        change(shard, *((0,) if damage == "headers" else (slice(None), b"")))
    for where in (folder, folder.parent):
        with pytest.raises(DecodeError, match=r"another version, is in (set/)?old"):
            restore(where)


def test_blocks_behind_damaged_headers_count_before_an_older_version(folder):
    encoded(folder / "old", EDITED)
    for shard in sorted(folder.glob("*.shard"))[1:]:
        change(shard, 0)
    assert restore(folder)[0] == DATA


@pytest.mark.parametrize("emptied", [False, True])
def test_the_rest_of_a_lost_set_beside_a_whole_one_leaves_the_choice(emptied, folder, tmp_path):
    lose(new := encoded(tmp_path / "new", EDITED), range(6))
    if emptied:
        (new / "6-6.shard").write_bytes(b"")
    with pytest.raises(DecodeError, match=r"set/6-6\.shard and new/6-6\.shard may be of different"):
        restore(tmp_path)


def test_an_older_version_on_each_disk_never_stands_in_for_what_is_lost(disks, tmp_path):
    for shard in list((tmp_path / "pool").rglob("*.shard")):
        os.renames(shard, shard.parent / "old" / shard.name)
    graphcodes.encode("mds:2", graph="disks:6x2", q=256, data=EDITED, shards=tmp_path / "new")
    shutil.copy(tmp_path / "new" / "5-5-0.shard", disks[5])
    for where in (disks, tmp_path / "pool"):
        with pytest.raises(DecodeError, match="may be of different data"):
            restore(where)


def test_a_disk_with_only_stale_shards_is_repaired(disks, tmp_path):
    whole = layout(tmp_path / "pool")
    graphcodes.encode("mds:2", graph="disks:6x2", q=256, data=EDITED, shards=tmp_path / "old")
    for name in os.listdir(disks[2]):
        shutil.copy(tmp_path / "old" / name, disks[2])
    assert graphcodes.decode(tmp_path / "pool", repair=True).whole
    assert layout(tmp_path / "pool") == whole


@pytest.mark.parametrize("case", ["hidden file", "standing in it", "one level up"])
def test_a_new_disk_is_recognised(case, disks, tmp_path, monkeypatch):
    where = tmp_path / "pool"
    for shard in list(disks[3].iterdir()):
        shard.unlink()
    if case == "hidden file":
        (disks[3] / ".mounted").touch()
    elif case == "standing in it":
        monkeypatch.chdir(disks[3])
        where = ["." if k == 3 else f"../disk{k}" for k in range(6)]
    else:
        (disks[0] / "empty").mkdir()
        for shard in list(where.rglob("*.shard")):
            os.renames(shard, shard.parent / "photo" / shard.name)
    graphcodes.decode(where, repair=True)
    assert sorted(path.name for path in disks[3].glob("*.shard")) == ["3-3-0.shard", "3-3-1.shard"]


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


def test_two_versions_in_two_folders_leave_the_choice_to_the_user(folder, tmp_path):
    for where in ([folder, encoded(tmp_path / "old", EDITED)], tmp_path):
        with pytest.raises(DecodeError, match="different data"):
            restore(where)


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


def test_a_large_tree_below_the_shards_is_cut_short(folder, monkeypatch):
    encoded(folder / "photos", EDITED)
    monkeypatch.setattr(listing, "MAX_BELOW", 20)
    with pytest.warns(GraphCodesWarning, match="only 20 files"):
        assert restore(folder) == (DATA, set())


def test_a_folder_with_the_name_of_a_code_is_not_that_code(cli, tmp_path):
    encoded(tmp_path / "c2")
    assert cli("encode c2 5 --random -o word.csv")[0] == 0
    assert cli("decode c2 word.csv --failed 1 -o back.csv")[0] == 0
    assert cli("decode c2 typo.csv -o back.csv")[0] == 2
    assert (tmp_path / "back.csv").read_text() == (tmp_path / "word.csv").read_text()


@pytest.fixture
def backed_up(disks, tmp_path, request):
    """Each disk has a subfolder with its shards of the data in `request.param`."""
    data = request.param
    graphcodes.encode("mds:2", graph="disks:6x2", q=256, data=data, shards=tmp_path / "old")
    for shard in list((tmp_path / "old").iterdir()):
        os.renames(shard, disks[int(shard.name[0])] / "old" / shard.name)
    return disks


@pytest.mark.parametrize("backed_up", [EDITED], indirect=True, ids=["older"])
def test_backups_on_emptied_disks_do_not_outvote_the_other_disks(backed_up, tmp_path):
    for disk in backed_up[:4]:
        for shard in list(disk.glob("*.shard")):
            shard.unlink()
    for disk in backed_up[4:]:
        shutil.rmtree(disk / "old")
    for where in (backed_up, tmp_path / "pool"):
        with pytest.raises(DecodeError, match="may be of different data"):
            restore(where)


@pytest.mark.parametrize("by_name", [False, True])
@pytest.mark.parametrize("backed_up", [DATA, EDITED], indirect=True, ids=["same", "older"])
def test_a_disk_that_has_only_its_backup_left_gets_its_shards_again(backed_up, by_name, tmp_path):
    whole, where = layout(tmp_path / "pool"), backed_up if by_name else tmp_path / "pool"
    for shard in list(backed_up[2].glob("*.shard")):
        shard.unlink()
    assert not graphcodes.decode(where).whole
    assert graphcodes.decode(where, repair=True).whole
    assert layout(tmp_path / "pool") == whole


@pytest.mark.posix
def test_an_older_version_does_not_stand_in_for_links_to_unmounted_disks(folder, tmp_path):
    encoded(tmp_path / "old", EDITED)
    for shard in list(folder.iterdir()):
        shard.unlink()
        shard.symlink_to(tmp_path / ".unmounted" / shard.name)
    for where in (tmp_path, [folder, tmp_path / "old"]):
        with pytest.raises(DecodeError, match="may be of different data"):
            graphcodes.decode(where, repair=True)


@pytest.mark.posix
def test_a_dead_link_to_the_disk_of_the_shards_is_no_other_version(folder, tmp_path):
    (tmp_path / "links").mkdir()
    (tmp_path / "links" / "0-0.shard").symlink_to(folder / "gone")
    assert restore(tmp_path)[0] == DATA


@pytest.mark.posix
def test_a_backup_has_no_say_in_the_mode_of_a_new_shard(folder):
    for shard in shutil.copytree(folder, folder / "backup").iterdir():
        shard.chmod(0o644)
        (folder / shard.name).chmod(0o600)
    (folder / "2-2.shard").unlink()
    graphcodes.decode(folder, repair=True)
    assert (folder / "2-2.shard").stat().st_mode & 0o777 == 0o600


@pytest.mark.posix
def test_links_may_be_named_together_with_their_disk(folder, tmp_path):
    whole, links = files(folder), tmp_path / "links"
    links.mkdir()
    for name in whole:
        (links / name).symlink_to(folder / name)
    shutil.copy(encoded(tmp_path / "old", EDITED) / "2-2.shard", folder)
    assert graphcodes.decode([links, folder], repair=True).whole
    assert files(links) == whole


@pytest.mark.parametrize("backed_up", [EDITED], indirect=True, ids=["older"])
def test_a_shard_goes_back_to_the_subfolder_that_has_only_its_backup_left(backed_up, tmp_path):
    for disk in backed_up:
        os.renames(disk.rename(tmp_path / "photo"), disk / "photo")
    whole = layout(tmp_path / "pool")
    for shard in list((backed_up[2] / "photo").glob("*.shard")):
        shard.unlink()
    assert graphcodes.decode(tmp_path / "pool", repair=True).whole
    assert layout(tmp_path / "pool") == whole


def test_one_copy_above_its_folder_makes_no_backups_of_the_other_disks(disks, tmp_path):
    for shard in list((tmp_path / "pool").rglob("*.shard")):
        os.renames(shard, shard.parent / "photo" / shard.name)
    for shard in (disks[0] / "photo").iterdir():
        shutil.copy(shard, disks[0])
    assert graphcodes.decode(disks).whole


def test_blank_disks_are_filled_in_the_order_of_their_numbers(tmp_path):
    graphcodes.encode("mds:2", graph="disks:12x1", q=256, data=DATA, shards=tmp_path / "set")
    folders = spread(tmp_path / "set", tmp_path / "pool", min)
    whole = layout(tmp_path / "pool")
    for v in (2, 10):
        (tmp_path / "pool" / f"disk{v}" / f"{v}-{v}.shard").unlink()
    graphcodes.decode(folders, repair=True)
    assert layout(tmp_path / "pool") == whole


def test_a_check_warns_of_two_disks_in_one_folder(disks, cli):
    assert cli("decode pool --check")[2] == ""
    for shard in list(disks[3].iterdir()):
        shard.rename(disks[0] / shard.name)
    status, _, errors = cli("decode pool --check")
    assert (status, "disk0 holds the shards of the disks {0, 3}" in errors) == (0, True)
