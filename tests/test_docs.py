"""The examples in the manual run, and print what it says. In expected output, ... is any text."""

import doctest
import os
import re
import shutil
import subprocess
import sysconfig

import pytest

from tests.oracle import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
BLOCK = re.compile(r"(?:<!-- file: (\S+) -->\n)?```(\w+)\n(.*?)```", re.DOTALL)


def with_blocks(kind):
    return [
        pytest.param(page, id=page.name)
        for page in PAGES
        if f"```{kind}" in page.read_text("utf-8")
    ]


@pytest.mark.slow
@pytest.mark.parametrize("page", with_blocks("console"))
def test_shell_examples(page, tmp_path):
    path = sysconfig.get_path("scripts") + os.pathsep + os.environ["PATH"]
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    for name, kind, text in BLOCK.findall(page.read_text("utf-8")):
        if name:
            (tmp_path / name).write_text(text)
        for example in re.split(r"^\$ ", text, flags=re.MULTILINE)[1:] if kind == "console" else ():
            command, _, expected = example.partition("\n")
            if command.startswith("cadical") and not shutil.which("cadical"):
                break
            done = subprocess.run(
                command,
                shell=True,
                cwd=tmp_path,
                env={**os.environ, "PATH": path},
                capture_output=True,
                text=True,
            )
            status = int(command.partition("# exit status")[2] or 0)
            assert done.returncode == status, (command, done.stderr)
            pattern = ".*".join(map(re.escape, expected.strip().split("...")))
            shown = done.stderr if expected.startswith("error:") else done.stdout
            assert re.fullmatch(pattern, shown.strip(), re.DOTALL), (command, shown)


@pytest.mark.parametrize("page", with_blocks("pycon"))
def test_python_examples(page):
    failed, attempted = doctest.testfile(str(page), module_relative=False, encoding="utf-8")
    assert (failed, attempted > 0) == (0, True)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for file, anchor in re.findall(r"\]\(([^)#\s]*)#?([^)\s]*)\)", page.read_text("utf-8")):
        target = page.parent / file if file else page
        assert target.exists(), file
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text("utf-8"), flags=re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings]
