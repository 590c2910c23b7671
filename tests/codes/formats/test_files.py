import pytest

from graphcodes import InputError
from graphcodes.codes.formats.files import atomic_folder, write_text


def test_a_failed_write_keeps_the_old_file(tmp_path):
    def pieces():
        yield "half"
        raise KeyboardInterrupt

    (path := tmp_path / "file").write_text("old")
    with pytest.raises(KeyboardInterrupt):
        write_text(path, pieces())
    assert [(p.name, p.read_text()) for p in tmp_path.iterdir()] == [("file", "old")]


def test_a_link_and_a_mode_survive(tmp_path):
    (target := tmp_path / "target").touch(0o600)
    (link := tmp_path / "link").symlink_to(target)
    write_text(link, ["new"])
    assert (link.is_symlink(), target.read_text(), target.stat().st_mode & 0o777) == (
        True,
        "new",
        0o600,
    )


def test_a_folder_with_files_is_never_replaced(tmp_path):
    (tmp_path / "mine").touch()
    with pytest.raises(InputError, match="not an empty folder"), atomic_folder(tmp_path):
        pass
