"""One number guards every result under an iteration budget: across ranks, threads, instruction
sets, compilers and refactorings. Change SIGNATURE only with a search that is meant to change."""

import hashlib

import h5py
import pytest
from program import run

SIGNATURE = "6d24d6e1233e28b2"

EXPERIMENTS = [
    ("makespan", ["ta011", "ta051", "wide.json"], ["neh", "ig", "ig-batch", "sgat"], "iterations = 6"),
    ("makespan", ["ta021", "ta042"], ["auto"], "iterations = 1500"),
    ("makespan", ["ta061", "wide.json"], ["beam", "beam:guide=gap,distinct=yes"], "iterations = 4"),
    ("makespan", ["ta031"], ["sgat", "ig"], "iterations = 30\nislands = 3\nmigrate_every = 10"),
    ("flowtime", ["ta041"], ["ech2", "ih7", "ig", "ig-batch", "anneal", "beam", "auto"], "iterations = 6"),
    ("tardiness", ["due.json"], ["neh-edd", "ig-rls", "ig-batch", "beam", "auto"], "iterations = 6"),
    ("no-wait", ["ta041"], ["bih", "memetic", "auto"], "iterations = 6"),
    ("new-orders", ["ta041"], ["ig", "sgat", "rvns", "auto"], "iterations = 6"),
]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("signature")
    # Large enough for its scans to be shared among threads.
    run("generate", "taillard", "--jobs", 170, "--machines", 40, "--output", folder / "wide.json")
    run("generate", "tardiness", "--jobs", 90, "--machines", 7, "--output", folder / "due.json")
    return folder


def signature(folder, ranks, threads, simd):
    text = 'name = "signature"\nseed = 1\nreplicates = 1\n'
    for problem, instances, algorithms, budget in EXPERIMENTS:
        text += f'[[experiment]]\nproblem = "{problem}"\ninstances = {instances}\n'
        text += f'algorithms = {algorithms}\n{budget}\nthreads = {threads}\nsimd = "{simd}"\n'
    campaign = folder / f"{ranks}-{threads}-{simd}.toml"
    campaign.write_text(text)
    run("run", campaign, "--output", campaign.with_suffix(""), "--threads", threads, ranks=ranks)

    digest = hashlib.sha256()
    with h5py.File(campaign.with_suffix("") / "results.h5") as results:
        assert set(results["trials/threads"]) == {threads}
        for column in (
            *(f"trials/{name}" for name in ("seed", "objective", "iterations", "evaluations")),
            *(f"trajectories/{name}" for name in ("iteration", "evaluations", "objective")),
            "sequences/jobs",
        ):
            digest.update(repr(results[column][:].tolist()).encode())
    return digest.hexdigest()[:16]


@pytest.mark.parametrize(
    "ranks, threads, simd",
    [(None, 1, "auto"), (1, 2, "avx512"), (2, 1, "avx2"), (3, 1, "sse4"), (2, 2, "scalar")],
)
def test_same_seed_same_answer(folder, ranks, threads, simd):
    assert signature(folder, ranks, threads, simd) == SIGNATURE
