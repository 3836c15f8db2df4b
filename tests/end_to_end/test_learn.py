"""`learn`, and models in searches and campaigns."""

import json
import shutil
import signal

import h5py
import numpy
import pytest

from program import SOURCE, refusal, run, run_json, start

BUILT_IN = SOURCE / "algorithms/learned/models"


def generate(folder, *options):
    return run_json("generate", "varied", *options, "--output", folder)["files"]


@pytest.fixture(scope="module")
def shops(tmp_path_factory):
    return generate(tmp_path_factory.mktemp("shops"), "--jobs", 30, "--machines", 8, "--count", 10, "--due-dates")


@pytest.fixture(scope="module")
def model(shops, tmp_path_factory):
    path = tmp_path_factory.mktemp("model") / "own.model"
    run("learn", *shops, "--from", "untrained", "--iterations", 3, "--threads", 1, "--output", path)
    return path


@pytest.mark.parametrize("ranks, threads", [(None, 2), (3, 1)])
def test_a_model_is_the_same_on_any_ranks_and_threads(shops, model, tmp_path, ranks, threads):
    options = ("--from", "untrained", "--iterations", 3, "--threads", threads, "--output", tmp_path / "m")
    report = run_json("learn", *shops, *options, ranks=ranks)
    assert (tmp_path / "m").read_text() == model.read_text()
    assert (report["generations"], report["instances"], report["set_aside"]) == (3, 10, 2)


def test_the_instances_that_are_set_aside_teach_nothing(shops, model, tmp_path):
    others = [*shops[:4], "ta001", *shops[5:9], "ta002"]
    run("learn", *others, "--from", "untrained", "--iterations", 3, "--output", tmp_path / "m")
    assert (tmp_path / "m").read_text() == model.read_text()


@pytest.mark.parametrize("problem", ["makespan", "flowtime", "tardiness"])
def test_the_built_in_model_is_its_file(shops, problem, tmp_path):
    def answer(algorithm):
        return run_json("solve", shops[0], "--problem", problem, "--algorithm", algorithm, "--iterations", 2)[
            "sequence"
        ]

    shutil.copy(BUILT_IN / f"{problem}.txt", tmp_path / "copy")
    assert answer(f"beam:model={tmp_path}/copy") == answer("beam:guide=learned") != answer("beam")


@pytest.mark.parametrize("algorithm", ["beam", "auto"])
def test_a_search_follows_its_model(model, algorithm):
    def answer(spelling):
        return run_json("solve", "ta081", "--algorithm", spelling, "--iterations", 1)["sequence"]

    assert answer(f"{algorithm}:model={model}") != answer(f"{algorithm}:model={BUILT_IN}/makespan.txt")


def test_a_model_may_be_saved_again_by_an_editor(model, tmp_path):
    (tmp_path / "m").write_text(model.read_text().replace("\n", " \r\n") + "\r\n", encoding="utf-16")
    answers = [
        run_json("solve", "ta051", "--algorithm", f"beam:model={path}", "--iterations", 2)
        for path in (model, tmp_path / "m")
    ]
    assert answers[0]["sequence"] == answers[1]["sequence"]


@pytest.mark.parametrize(
    "change, cause",
    [
        (lambda text: text[: len(text) // 2], "damaged"),
        (lambda text: text.replace("0.0", "0.1", 1), "checksum"),
        (lambda text: text + text, "follows"),
        (lambda text: text.replace("flowisle-model 1", "flowisle-model 2"), "format '2'"),
        (lambda text: (BUILT_IN / "flowtime.txt").read_text(), "for the problem 'flowtime'"),
        (lambda text: "20 5\n", "no model"),
        (lambda text: text + " " * 2**20, "larger than"),
    ],
)
def test_a_bad_model_is_refused_by_name(model, tmp_path, change, cause):
    (tmp_path / "bad.model").write_text(change(model.read_text()))
    for command in (
        ("solve", "ta001", "--algorithm", "auto:model=bad.model"),
        ("learn", "ta001..ta002", "--from", "bad.model", "--output", "new"),
    ):
        message = refusal(*command, cwd=tmp_path)
        assert "bad.model" in message and cause in message


def test_bad_requests_are_refused_before_any_work(shops, tmp_path):
    assert "two instances" in refusal("learn", "ta001", "--output", tmp_path / "m")
    assert "makespan, flowtime or tardiness" in refusal(
        "learn", "ta001..ta002", "--problem", "no-wait", "--output", tmp_path / "m"
    )
    assert "cannot write" in refusal("learn", *shops, "--output", tmp_path / "no/m")
    assert "the instance" in refusal("learn", *shops, "--output", shops[3])
    assert list(tmp_path.iterdir()) == []


def test_a_signal_leaves_the_model_so_far(shops, tmp_path):
    process = start("learn", *shops, "--time", 250, "--output", tmp_path / "m", "--json")
    while "generation" not in process.stderr.readline():
        assert process.poll() is None
    process.send_signal(signal.SIGINT)
    assert json.loads(process.communicate(timeout=60)[0])["interrupted"]
    assert process.returncode == 3
    run("solve", "ta001", "--algorithm", f"beam:model={tmp_path}/m", "--iterations", 1)


def test_results_hold_the_model(model, tmp_path):
    def campaign(replicates, algorithms='"auto:model=own.model"'):
        experiment = f'[[experiment]]\ninstances = ["ta051"]\nalgorithms = [{algorithms}]\niterations = 3\n'
        (tmp_path / "c.toml").write_text(f"replicates = {replicates}\n{experiment}")
        return "run", tmp_path / "c.toml", "--output"

    def stored(folder, column):
        with h5py.File(tmp_path / folder / "results.h5") as results:
            return results[column][:].tolist()

    shutil.copy(model, tmp_path / "own.model")
    run(*campaign(2), tmp_path / "whole")
    run(*campaign(1), tmp_path / "resumed")
    assert model.read_bytes() in stored("resumed", "plan/options/value")

    shutil.copy(BUILT_IN / "makespan.txt", tmp_path / "own.model")
    assert "own.model has changed" in refusal(*campaign(2), tmp_path / "resumed")

    (tmp_path / "own.model").unlink()
    assert "own.model" in refusal(*campaign(2), tmp_path / "fresh")
    run(*campaign(2), tmp_path / "resumed", ranks=2)
    assert stored("resumed", "sequences/jobs") == stored("whole", "sequences/jobs")
    run("verify", tmp_path / "resumed")

    # The model of an algorithm that was dropped is not forgotten.
    run(*campaign(2, '"neh"'), tmp_path / "resumed")
    shutil.copy(BUILT_IN / "makespan.txt", tmp_path / "own.model")
    assert "own.model has changed" in refusal(*campaign(2), tmp_path / "resumed")


def test_solve_stores_its_model(model, tmp_path):
    run("solve", "ta001", "--algorithm", f"beam:model={model}", "--iterations", 1, "--output", tmp_path / "t.h5")
    with h5py.File(tmp_path / "t.h5") as results:
        assert model.read_bytes() in results["plan/options/value"][:].tolist()


def test_the_kinds_of_times_are_what_they_say(tmp_path):
    def times(kind):
        (file,) = generate(f"{tmp_path}/", "--times", kind, "--jobs", 400, "--machines", 40)
        with open(file) as text:
            return numpy.array(json.load(text)["processing"])

    for kind, ends in {"uniform": (1, 99), "narrow": (35, 65), "large": (10, 990)}.items():
        assert (times(kind).min(), times(kind).max()) == ends
    assert (times("sparse") == 0).mean() == pytest.approx(0.4, abs=0.02)
    assert (times("exponential").mean(), times("exponential").std()) == pytest.approx((50, 50), abs=2)
    for kind, axis in (("by-machine", 0), ("by-job", 1)):
        assert times(kind).mean(axis=axis).std() > 1.5 * times("uniform").mean(axis=axis).std()
