"""Fixtures that several files of tests use."""

import subprocess
from pathlib import Path

import pytest

from cluster import cluster, slurm  # noqa: F401
from program import need


@pytest.fixture(scope="session", name="fault")
def faulty_disk(tmp_path_factory):
    """Gives the environment in which the disk has a fault."""
    need("cc")
    library = tmp_path_factory.mktemp("disk") / "faulty_disk.so"
    source = Path(__file__).with_name("faulty_disk.c")
    subprocess.run(["cc", "-shared", "-fPIC", source, "-o", library, "-ldl"], check=True)
    return lambda kind: {"LD_PRELOAD": str(library), "FAULT": kind, "ASAN_OPTIONS": "verify_asan_link_order=0"}
