"""The no-wait flowshop through the real program."""

import csv
import json
import os
from collections import defaultdict

import numpy as np
import pytest
from scipy.optimize import linear_sum_assignment

from program import SOURCE, refusal, run, run_json, start

NO_WAIT = ("--problem", "no-wait")
FIGURE_1 = {
    "processing": [[3, 4, 6], [4, 5, 3], [5, 4, 4]],
    "setup": [
        [[0, 2, 1], [2, 0, 3], [4, 1, 0]],
        [[0, 1, 3], [1, 0, 2], [3, 2, 0]],
        [[0, 3, 2], [2, 0, 1], [1, 3, 0]],
    ],
}


def written(folder, text, name="shop.json"):
    (folder / name).write_text(text if isinstance(text, str) else json.dumps(text))
    return folder / name


def generated(folder, *options):
    run("generate", "no-wait", *options, "--output", folder / "made.json")
    return folder / "made.json"


@pytest.mark.parametrize("algorithm", ["auto", "bih", "memetic"])
def test_figure_1(tmp_path, algorithm):
    result = run_json("solve", written(tmp_path, FIGURE_1), *NO_WAIT, "--algorithm", algorithm)
    assert (result["objective"], result["sequence"]) == (25, [1, 3, 2])


def test_the_timetable_and_the_chart_show_setups(tmp_path):
    table, chart = tmp_path / "table.csv", tmp_path / "chart.svg"
    run("solve", written(tmp_path, FIGURE_1), *NO_WAIT, "--schedule", table, "--gantt", chart)
    rows = list(csv.DictReader(table.read_text(encoding="utf-8-sig").splitlines()))
    third = [(row["start"], row["setup"]) for row in rows if row["job"] == "3"]
    assert third == [("6", "1"), ("11", "3"), ("15", "2")]
    assert "setup" in chart.read_text()


def test_memetic_runs_the_papers_generations_by_default(tmp_path):
    shop = generated(tmp_path, "--jobs", 50, "--machines", 2, "--max-release", 100)
    assert run_json("solve", shop, *NO_WAIT, "--algorithm", "memetic")["iterations"] == 130


def test_the_bound_of_a_congested_shop_is_scipys_assignment(tmp_path):
    path = generated(tmp_path, "--jobs", 80, "--machines", 6, "--max-release", 30)
    shop = json.loads(path.read_text())
    times = np.array(shop["processing"]).T
    leaves = times.cumsum(axis=0)
    delays = leaves[:, :, None] + np.array(shop["setup"]) - (leaves - times)[:, None, :]
    arcs = np.zeros((81, 81))
    arcs[:80, :80], arcs[:80, 80] = delays.max(axis=0), leaves[-1]
    np.fill_diagonal(arcs, np.inf)
    bound = min(shop["release"]) + arcs[linear_sum_assignment(arcs)].sum()
    assert run_json("solve", path, *NO_WAIT, "--algorithm", "bih")["lower_bound"] == bound


def test_setups_of_the_wrong_shape_or_past_the_limit_are_refused(tmp_path):
    for setup in (FIGURE_1["setup"][:2], [matrix[:2] for matrix in FIGURE_1["setup"]]):
        path = written(tmp_path, {**FIGURE_1, "setup": setup})
        assert "setup" in refusal("solve", path, *NO_WAIT)
    huge = written(tmp_path, "5000 2\n" + "0 5 1 7\n" * 5000 + "SSD\nM0\n0 1\n", "huge.txt")
    assert "too large for memory" in refusal("solve", huge, *NO_WAIT)
    assert "too large for memory" in refusal("generate", "no-wait", "--jobs", 10000)


@pytest.mark.parametrize("algorithm", ["auto", "memetic"])
def test_5000_jobs_take_under_300_mb(tmp_path, algorithm):
    path = tmp_path / "big.json"
    run("generate", "taillard", "--jobs", 5000, "--machines", 5, "--output", path)
    options = ("--algorithm", algorithm, "--time", 1, "--threads", 1, "--quiet")
    with start("solve", path, *NO_WAIT, *options) as process:
        process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
    assert status == 0
    assert usage.ru_maxrss * 1024 < 300e6


def test_the_papers_campaign_on_the_classes_of_50_jobs_and_5_machines(tmp_path):
    run("generate", "no-wait", "--design", "--output", tmp_path / "no-wait")
    files = list((tmp_path / "no-wait").iterdir())
    assert len(files) == 270
    for file in files:
        if not file.match("*-50x5-*-1.json"):
            file.unlink()
    text = (SOURCE / "examples/papers/no-wait.toml").read_text()
    campaign = written(tmp_path, text.replace("replicates = 10", "replicates = 2"), "paper.toml")
    run("run", campaign, "--output", tmp_path / "results", "--threads", 1)
    found = defaultdict(lambda: defaultdict(list))
    for row in csv.DictReader(run("export", tmp_path / "results").stdout.splitlines()):
        found[row["instance"]][row["algorithm"]].append(float(row["objective"]))
    assert len(found) == 6
    assert all(min(runs["memetic"]) < min(runs["bih"]) for runs in found.values())


def test_designs_of_neighbouring_seeds_share_no_instance(tmp_path):
    drawn = set()
    for seed in (1, 2):
        run("generate", "no-wait", "--design", "--seed", seed, "--output", tmp_path / str(seed))
        for path in (tmp_path / str(seed)).iterdir():
            instance = json.loads(path.read_text())
            drawn.add(repr((instance["processing"], instance["release"])))
    assert len(drawn) == 2 * 270
