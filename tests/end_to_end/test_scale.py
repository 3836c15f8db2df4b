"""Scalability studies, really launched."""

import json
import os
import signal
import xml.etree.ElementTree as ElementTree

import pytest

from cluster import wait_for
from program import need, refusal, run, run_json, start

SEARCH = ["ta021", "--algorithm", "ig", "--iterations", 40]
CAMPAIGN = """
[[experiment]]
instances = ["ta021..ta024"]
algorithms = ["ig"]
iterations = 30
"""


def runs_of(folder, point):
    file = folder / f"points/{point}.json"
    return json.loads(file.read_text())["runs"] if file.exists() else []


def column(folder, point, name):
    return [each[name] for each in runs_of(folder, point)]


def layouts(answer):
    return [(point["ranks"], point["threads"]) for point in answer["points"]]


def test_strong_scaling_does_the_same_work_at_every_point(tmp_path):
    flags = ["--ranks", "2,1", "--threads", "1,2", "--repeats", 3, "--output", tmp_path]
    answer = run_json("scale", *SEARCH, *flags)
    assert layouts(answer) == [(1, 1), (1, 2), (2, 1), (2, 2)]
    base = answer["points"][0]
    assert (base["speedup"], base["efficiency"], base["placement"]) == (1, 1, "sound")
    for point in answer["points"]:
        name = f"{point['ranks']}x{point['threads']}"
        assert column(tmp_path, name, "objective") == column(tmp_path, "1x1", "objective")
        assert column(tmp_path, name, "iterations") == [80] * 3  # two islands
        assert point["seconds"] == pytest.approx(sum(column(tmp_path, name, "seconds")) / 3)
        assert point["speedup"] == pytest.approx(base["seconds"] / point["seconds"])
        assert sum(point["shares"].values()) == pytest.approx(1)
    assert answer["points"][2]["shares"]["communication"] > 0

    first = runs_of(tmp_path, "2x1")[0]
    replay = run_json("solve", *SEARCH, "--islands", 2, "--seed", first["seed"])
    assert replay["objective"] == first["objective"]


def test_weak_scaling_gives_each_rank_the_same_work(tmp_path):
    flags = ["--mode", "weak", "--islands", 2, "--ranks", "1,3", "--repeats", 2]
    one, three = run_json("scale", *SEARCH, *flags, "--output", tmp_path)["points"]
    assert (one["islands"], three["islands"]) == (2, 6)
    assert column(tmp_path, "3x1", "iterations") == [240, 240]
    assert three["efficiency"] == pytest.approx(one["seconds"] / three["seconds"])


def test_runs_that_miss_the_target_are_kept(tmp_path):
    flags = ["--mode", "target", "--target", 2315, "--ranks", "1,2", "--topology", "none"]
    answer = run_json("scale", *SEARCH, *flags, "--output", tmp_path)
    for point, name in zip(answer["points"], ["1x1", "2x1"]):
        missed = [objective > 2315 for objective in column(tmp_path, name, "objective")]
        assert column(tmp_path, name, "censored") == missed
        assert (point["runs"], point["censored"]) == (40, sum(missed))
    assert 0 < answer["points"][1]["censored"] < answer["points"][0]["censored"]
    assert answer["prediction"][0]["cores"] == 2
    assert "Predicted, not measured" in run("scale", tmp_path).stdout


@pytest.mark.parametrize("mode, growth", [("strong", 1), ("weak", 2)])
def test_a_campaign_is_run_whole_at_each_point(tmp_path, mode, growth):
    (tmp_path / "c.toml").write_text(CAMPAIGN)
    flags = ["--mode", mode, "--ranks", "1,2", "--repeats", 2, "--output", "out"]
    answer = run_json("scale", "c.toml", *flags, cwd=tmp_path)
    assert column(tmp_path / "out", "1x1", "iterations") == [120] * 2
    assert column(tmp_path / "out", "2x1", "iterations") == [120 * growth] * 2
    assert all(0 < point["shares"]["search"] < 1 for point in answer["points"])
    assert sorted(os.listdir(tmp_path / "out/points")) == ["1x1.json", "2x1.json"]


def test_crowded_points_are_marked_and_left_out_of_fits(tmp_path):
    cpus = os.sched_getaffinity(0)
    crowd = os.cpu_count() + 1
    flags = ["--threads", f"1,2,{crowd}", "--launcher", f"taskset -c {min(cpus)}", "--repeats", 2]
    answer = run_json("scale", *SEARCH, *flags, "--output", tmp_path)
    marks = [point["placement"] for point in answer["points"]]
    assert (marks[0], marks[-1]) == ("sound", "oversubscribed")
    assert marks[1] != "sound" and answer["amdahl"] == []


def test_resuming_takes_only_what_is_missing(tmp_path):
    flags = [*SEARCH, "--output", tmp_path]
    run("scale", *flags, "--repeats", 2)
    before = runs_of(tmp_path, "1x1")
    answer = run_json("scale", *flags, "--repeats", 3, "--threads", 2)
    assert layouts(answer) == [(1, 1), (1, 2)]
    assert runs_of(tmp_path, "1x1")[:2] == before
    assert [point["runs"] for point in answer["points"]] == [3, 3]

    (tmp_path / "points/1x2.json").write_text('{"runs": [{"seco')
    assert "1x2.json is damaged" in run("scale", *flags, "--repeats", 3).stderr
    assert len(runs_of(tmp_path, "1x2")) == 3
    assert "iterations" in refusal("scale", *SEARCH[:-1], 41, "--output", tmp_path)
    assert "mode was strong" in refusal("scale", *flags, "--mode", "weak")
    assert "was different" in refusal("scale", "ta022", *flags[1:])


@pytest.mark.parametrize("ranks", [1, 2])
def test_a_signal_keeps_finished_runs_and_no_other(tmp_path, ranks):
    flags = ["--iterations", 2000, "--ranks", ranks, "--repeats", 5000, "--output", tmp_path]
    process = start("scale", *SEARCH[:3], *flags)
    wait_for(lambda: runs_of(tmp_path, f"{ranks}x1"), "a run")
    process.send_signal(signal.SIGTERM)
    assert "still missing" in process.communicate(timeout=60)[1]
    assert process.returncode == 3
    assert set(column(tmp_path, f"{ranks}x1", "iterations")) == {2000 * ranks}


def test_a_launcher_that_gives_other_ranks_fails_the_study(tmp_path):
    flags = ["--ranks", 2, "--launcher", "env", "--output", tmp_path]
    assert "needs 2 connected ranks" in run("scale", *SEARCH, *flags, status=1).stderr
    assert "launches the ranks itself" in refusal("scale", *SEARCH, *flags, ranks=2)


def test_sizes_come_from_a_range_or_from_cutting_one_instance(tmp_path):
    flags = ["--mode", "size", "--algorithm", "neh", "--repeats", 1]
    answer = run_json("scale", "ta009..ta012", *flags, "--output", tmp_path / "range")
    sizes = [(point["jobs"], point["machines"], point["trials"]) for point in answer["points"]]
    assert sizes == [(20, 5, 2), (20, 10, 2)]

    assert len(run_json("scale", "ta021", *flags, "--output", tmp_path / "cut")["points"]) == 9
    run("verify", tmp_path / "cut/trials")


def test_names_stay_text_and_every_figure_is_drawn(tmp_path):
    need("gnuplot")
    name = "=<script>`touch ran` it's a_b"
    instance = {"name": name, "processing": [[(job * 7 + m * m) % 23 + 1 for m in range(5)] for job in range(9)]}
    (tmp_path / "plant.json").write_text(json.dumps(instance))
    flags = ["--mode", "target", "--target", 10000, "--threads", "1,2", "--repeats", 10]
    run("scale", "plant.json", "--algorithm", "ig", *flags, "--output", name, cwd=tmp_path)

    report = tmp_path / name / "report"
    page = (report / "index.html").read_text()
    assert "<script" not in page and "&lt;script&gt;" in page
    for figure in "speedup", "efficiency", "run-times", "prediction", "shares":
        ElementTree.parse(report / f"{figure}.svg")
        assert (report / f"{figure}.pdf").read_bytes().startswith(b"%PDF")
    assert not list(tmp_path.rglob("ran"))


@pytest.mark.parametrize(
    "arguments, cause",
    [
        (["ta001", "--time", 1], "--iterations"),
        (["ta001", "--mode", "target"], "needs --target"),
        (["ta001", "--target", 1300], "--mode target"),
        (["ta001", "--mode", "wek"], "weak"),
        (["ta001", "--ranks", "1,,2"], "--ranks"),
        (["ta001", "--threads", "0"], "--threads"),
        (["ta001", "--algorithm", "ih"], "algorithm"),
        (["ta001..ta002"], "2 instances"),
        (["ta001", "--jobs", 10], "--mode size"),
        (["ta001", "--mode", "size", "--jobs", 21], "cannot be cut"),
        (["ta001", "--mode", "size", "--ranks", "1,2"], "one rank"),
        (["ta001", "--partition", "main"], "needs --slurm"),
        (["c.toml", "--iterations", 5], "for an instance"),
        (["c.toml", "--mode", "target"], "one search"),
    ],
)
def test_a_study_that_would_mislead_is_refused(tmp_path, arguments, cause):
    (tmp_path / "c.toml").write_text(CAMPAIGN)
    assert cause in refusal("scale", *arguments, "--output", "out", cwd=tmp_path)
    assert not (tmp_path / "out").exists()
