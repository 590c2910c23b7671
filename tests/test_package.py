"""An installation adds the one name graphcodes, and a user's modules never meet ours."""

import os
import shutil
import subprocess
import sys
from importlib.metadata import distribution

from tests.oracle import ROOT


def test_the_installation_has_one_top_level_name():
    assert distribution("graphcodes").read_text("top_level.txt").split() == ["graphcodes"]


def test_a_user_may_have_modules_named_like_our_folders(tmp_path):
    for name in ("codes", "checkers"):
        (tmp_path / f"{name}.py").write_text("MINE = 1")
    (tmp_path / "proofs").mkdir()
    (tmp_path / "proofs" / "mine.py").write_text("MINE = 1")
    (tmp_path / "script.py").write_text(
        "import graphcodes, codes, checkers, proofs.mine\n"
        "print(graphcodes.verify('c3', 11, engine='all').verdict, codes.MINE + proofs.mine.MINE)"
    )
    for words, start in (("script.py", "proved 2"), ("-m graphcodes verify c2 5", "PROVED")):
        done = subprocess.run([sys.executable, *words.split()], cwd=tmp_path, capture_output=True)
        assert done.stdout.decode().startswith(start), done.stderr


def test_the_package_may_be_imported_from_a_zip(tmp_path):
    ignored = shutil.ignore_patterns("__pycache__")
    shutil.copytree(ROOT / "graphcodes", tmp_path / "copy" / "graphcodes", ignore=ignored)
    archive = shutil.make_archive(tmp_path / "packed", "zip", tmp_path / "copy")
    script = "import graphcodes as g; print(g.verify('c3', 13).verdict, g.__file__)"
    environment = {**os.environ, "PYTHONPATH": archive}
    done = subprocess.run(
        [sys.executable, "-c", script], cwd=tmp_path, env=environment, capture_output=True
    )
    assert done.stdout.decode().startswith(f"proved {archive}"), done.stderr
