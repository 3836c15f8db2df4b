"""Runs each page's ```sh blocks, in order, in a folder that holds only the examples."""

import os
import re
import shutil
import subprocess

import pytest

from program import BUILD, ENVIRONMENT, SOURCE

PAGES = [SOURCE / "README.md", *sorted(SOURCE.glob("docs/*.md"))]


def commands(page):
    return "".join(re.findall(r"^```sh\n(.*?)^```", page.read_text(), re.M | re.S))


@pytest.mark.parametrize("page", [page for page in PAGES if commands(page)], ids=lambda page: page.name)
def test_quick_commands_succeed(page, tmp_path):
    shutil.copytree(SOURCE / "examples", tmp_path / "examples")
    path = os.pathsep.join([str(BUILD), "/usr/bin", os.environ["PATH"]])
    done = subprocess.run(
        ["bash", "-euc", commands(page)],
        cwd=tmp_path,
        env={**ENVIRONMENT, "PATH": path},
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
        timeout=600,
    )
    assert done.returncode == 0, done.stdout + done.stderr


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    prose = re.sub(r"^```.*?^```", "", page.read_text(), flags=re.M | re.S)
    targets = re.findall(r"\]\((?!https?:|#)([^)#]+)", prose)
    assert [target for target in targets if not (page.parent / target).exists()] == []
