"""run, status, verify and export on campaigns that nothing disturbs."""

import csv
import io
import json
import os
import pty
import shutil
import subprocess
from itertools import product
from statistics import mean

import h5py
import pytest

from campaigns import KEY, essence, key, makespan, table, trials, write_campaign
from program import ENVIRONMENT, SOURCE, command, refusal, run, run_json

INSTANCES = ["ta001", "ta002", "ta011"]
ALGORITHMS = ["neh", "ig:d=3", "ig-batch"]
MIXED = [
    {"name": "small", "instances": ["ta001..ta002", "ta011"], "algorithms": ALGORITHMS, "iterations": 20},
    {"name": "sums", "problem": "flowtime", "instances": "ta003", "algorithms": "ig", "iterations": 3, "threads": 2},
    {
        "name": "isles",
        "instances": "ta021",
        "algorithms": ["sgat", ["ig", "sgat"]],
        "iterations": 20,
        "islands": 4,
        "topology": "biring",
        "migrate_every": 5,
        "ranks_per_trial": 2,
    },
    {"name": "shop", "problem": "disrupted", "instances": "ta001", "alpha": [0.1, 0.9], "iterations": 2},
]


@pytest.fixture(scope="module", name="done")
def finished_campaign(tmp_path_factory):
    home = tmp_path_factory.mktemp("mixed")
    write_campaign(home / "c.toml", *MIXED, name="mixed", seed=7, replicates=2)
    output = run("run", home / "c.toml", "--output", home / "out", "--threads", 1).stdout
    (home / "stdout").write_text(output)
    return home / "out"


def test_h5py_reads_the_documented_layout(done):
    with h5py.File(done / "results.h5") as file:
        assert file.attrs["format_version"] == 1
        assert file.attrs["campaign"] == (done.parent / "c.toml").read_text()
        assert file.attrs["version"] in run("--version").stdout and file.attrs["commit"]
        assert file["trials/objective"].dtype == "float64"
        assert h5py.check_string_dtype(file["trials/instance"].dtype).encoding == "utf-8"
        assert set(file["trajectories"]) >= {"seconds", "iteration", "evaluations", "objective", "island"}
        assert {"experiment": "small", "name": "iterations", "value": "20"} in table(file, "plan/options")
        assert table(file, "failures") == []
        data = {row["name"]: json.loads(row["data"]) for row in table(file, "instances")}
    small = [trial for trial in trials(done) if trial["experiment"] == "small"]
    assert [key(trial) for trial in small] == list(product(["small"], INSTANCES, ALGORITHMS, [1, 2]))
    assert len({trial["seed"] for trial in small}) == len(small)
    for trial in small:
        assert sorted(trial["sequence"]) == list(range(1, 21))
        assert trial["objective"] == makespan(data[trial["instance"]]["processing"], trial["sequence"])
        assert trial["trajectory"][-1]["objective"] == trial["objective"]
        assert 0 <= trial["seed"] < 2**53 and trial["feasible"] and trial["seconds"] > 0
        assert (trial["problem"], trial["islands"], trial["rank"], trial["threads"]) == ("makespan", 1, 0, 1)
        assert trial["host"] and trial["simd"] and trial["cpu_seconds"] >= 0


def test_the_manual_names_every_column(done):
    manual = (SOURCE / "docs" / "results.md").read_text()
    paths = []
    with h5py.File(done / "results.h5") as file:
        file.visit(paths.append)
        paths += file.attrs
    for name in {path.split("/")[-1].removesuffix("_offset").removesuffix("_length") for path in paths}:
        assert f"`{name}`" in manual or f"/{name}" in manual


def test_the_table_shows_arpd_by_size(done):
    best = {"ta001": 1278, "ta002": 1359, "ta011": 1582}
    lines = (done.parent / "stdout").read_text().split("\n\n")[0].splitlines()
    shown = {line.split()[0]: line.split()[2:] for line in lines}
    small = [trial for trial in trials(done) if trial["experiment"] == "small"]
    for size, names in {"20x5": INSTANCES[:2], "20x10": INSTANCES[2:], "all": INSTANCES}.items():
        for algorithm, text in zip(ALGORITHMS, shown[size], strict=True):
            chosen = [t for t in small if t["algorithm"] == algorithm and t["instance"] in names]
            arpd = mean(100 * (t["objective"] / best[t["instance"]] - 1) for t in chosen)
            assert float(text) == pytest.approx(arpd, abs=6e-4)


@pytest.mark.parametrize("ranks, threads, simd", [(None, 3, "scalar"), (1, 2, "sse4"), (2, 1, "avx2"), (3, 2, "auto")])
def test_results_do_not_depend_on_ranks_threads_or_vectors(done, tmp_path, ranks, threads, simd):
    options = ("--output", tmp_path, "--threads", threads, "--simd", simd)
    report = run_json("run", done.parent / "c.toml", *options, ranks=ranks)
    assert (report["finished"], report["remaining"]) == (26, 0)
    assert essence(tmp_path) == essence(done)
    if simd == "scalar":
        assert {trial["simd"] for trial in trials(tmp_path)} == {"scalar"}
    if ranks in (2, 3):
        assert {t["ranks_length"] for t in trials(tmp_path) if t["experiment"] == "isles"} == {2}


def test_every_rank_works(tmp_path):
    experiment = {"instances": "ta051", "algorithms": "ig", "time": 0.1, "replicates": 12}
    run("run", write_campaign(tmp_path / "c.toml", experiment), "--output", tmp_path, "--threads", 1, ranks=3)
    assert {trial["rank"] for trial in trials(tmp_path)} == {0, 1, 2}


def test_solve_replays_a_trial(done):
    by_key = {key(trial): trial for trial in trials(done)}
    trial = by_key["small", "ta011", "ig:d=3", 2]
    replay = run_json("solve", "ta011", "--algorithm", "ig:d=3", "--iterations", 20, "--seed", trial["seed"])
    assert (replay["sequence"], replay["evaluations"]) == (trial["sequence"], trial["evaluations"])
    trial = by_key["isles", "ta021", "ig+sgat", 1]
    flags = "--algorithm ig --algorithm sgat --islands 4 --topology biring --migrate-every 5 --iterations 20"
    replay = run_json("solve", "ta021", *flags.split(), "--seed", trial["seed"])
    assert replay["sequence"] == trial["sequence"]
    assert replay["migrations"]["sent"] == len(trial["migration"]) > 0


def test_a_disrupted_trial_stores_each_method_at_each_point(done):
    answers = trials(done)[-1]["reschedule"]
    points = sorted({(answer["alpha"], answer["point"]) for answer in answers})
    assert {alpha for alpha, _ in points} == {0.1, 0.9}
    stored = [((answer["alpha"], answer["point"]), answer["method"]) for answer in answers]
    assert stored == list(product(points, ["repair", "ls", "lslo", "ig"]))


def test_status_and_verify_of_a_finished_campaign(done):
    status = run_json("status", done)
    assert [status[name] for name in ("planned", "done", "failed", "remaining", "seconds_left")] == [26, 26, 0, 0, 0]
    assert [each["done"] for each in status["experiments"]] == [18, 2, 4, 2]
    assert run_json("verify", done / "results.h5")["checked"] == 26


@pytest.mark.parametrize(
    "column, row, cause",
    [
        ("trials/objective", 3, "but the sequence gives"),
        ("sequences/jobs", 0, "not an order"),
        ("trials/seed", 1, "seed"),
        ("trajectories/objective", 0, "trajectory"),
        ("reschedules/z", 1, "point 1"),
        ("reschedules/instability", -1, "alpha 0.9"),
    ],
)
def test_verify_finds_a_changed_value(done, tmp_path, column, row, cause):
    shutil.copy(done / "results.h5", tmp_path)
    with h5py.File(tmp_path / "results.h5", "r+") as file:
        file[column][row] += 1
    (wrong,) = run_json("verify", tmp_path, status=1)["wrong"]
    assert cause in wrong["cause"]


def test_export_holds_what_the_file_holds(done, tmp_path):
    stored = trials(done)
    rows = list(csv.DictReader(io.StringIO(run("export", done).stdout)))
    for row, record, trial in zip(rows, run_json("export", done)["trials"], stored, strict=True):
        assert [row[name] for name in (*KEY, "seed")] == [str(trial[name]) for name in (*KEY, "seed")]
        assert (float(row["objective"]), float(row["seconds"])) == (trial["objective"], trial["seconds"])
        assert [int(job) for job in row["sequence"].split()] == record["sequence"] == trial["sequence"]
    for name, log in {"trajectories": "trajectory", "migrations": "migration", "reschedules": "reschedule"}.items():
        run("export", done, "--table", name, "--output", tmp_path / "out.csv")
        rows = csv.DictReader((tmp_path / "out.csv").read_text().splitlines())
        expected = [(trial["algorithm"], row["seconds"]) for trial in stored for row in trial[log]]
        assert [(row["algorithm"], float(row["seconds"])) for row in rows] == expected
    assert run("export", done, "--table", "failures").stdout == "experiment,instance,algorithm,replicate,cause\n"
    assert "trajectories" in refusal("export", done, "--table", "trajectory")
    assert "cannot write" in refusal("export", done, "--output", tmp_path / "absent" / "out.csv")


def test_names_stay_text(tmp_path):
    name = '=Süd, "線" 1'
    (tmp_path / "a b.json").write_text(json.dumps({"name": name, "processing": [[1.5, 2], [2, 0.25]]}))
    campaign = write_campaign(tmp_path / "c.toml", {"instances": "*.json", "algorithms": "neh"})
    run("run", campaign, "--output", tmp_path / "out", cwd="/")
    assert [(trial["instance"], trial["objective"]) for trial in trials(tmp_path / "out")] == [(name, 3.75)]
    (row,) = csv.DictReader(io.StringIO(run("export", tmp_path / "out").stdout))
    assert row["instance"] == "'" + name


def test_the_longest_trials_go_first(tmp_path):
    experiment = {"instances": ["ta001", "ta051", "ta021"], "algorithms": "ig", "time_factor": 0.1}
    campaign = write_campaign(tmp_path / "c.toml", experiment)
    run("run", campaign, "--output", tmp_path / "out", "--threads", 1, "--part", "1/1")
    last = max((tmp_path / "out").rglob("*.h5"))
    assert [trial["instance"] for trial in trials(last)] == ["ta051", "ta021", "ta001"]


def test_progress_is_a_bar_on_a_terminal_and_lines_in_a_log(tmp_path):
    experiment = {"instances": "ta051", "algorithms": "ig", "time": 0.1}
    campaign = write_campaign(tmp_path / "c.toml", experiment, replicates=4)
    reader, terminal = pty.openpty()
    words = command("run", campaign, "--output", tmp_path / "a", "--threads", 1)
    subprocess.run(words, env=ENVIRONMENT, stdout=subprocess.DEVNULL, stderr=terminal, check=True)
    shown = os.read(reader, 1 << 16).decode()
    assert "\r[######" in shown and " left" in shown
    logged = run("run", campaign, "--output", tmp_path / "b", "--threads", 4).stderr
    assert "4 of 4 trials" in logged and "\x1b" not in logged
    assert run("run", campaign, "--output", tmp_path / "c", "--quiet").stderr == ""
