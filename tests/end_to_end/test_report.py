"""The page of `report` and the files beside it."""

import html
import json
import os
import re
import shutil
import subprocess
import xml.etree.ElementTree as ElementTree

import h5py
import numpy as np
import pytest

from program import need, refusal, run, run_json
from reports import (
    figures_of,
    page_of,
    rows_of,
    run_campaign,
    set_column,
    table_of,
    write_instance,
)

SMALL = {"instances": ["ta001..ta004"], "algorithms": ["neh", "ig", "sgat"], "iterations": 30}
NAMES = ["<script>alert(1)</script>", '=1+1 "it\'s" a_b', "`touch ran` @x $y %s \\ {^&#}"]

# Added to a copy of the page, it tells what the browser made of it.
INSPECTOR = """<script>onload = () => document.body.textContent = JSON.stringify({
    widths: [...document.images].map(image => image.naturalWidth),
    scripts: document.scripts.length - 1,
    overflow: document.documentElement.scrollWidth - innerWidth,
    text: document.body.textContent})</script>"""


@pytest.fixture(scope="module")
def drawn(tmp_path_factory):
    """The report on every kind of experiment, with awkward names wherever a user can put them."""
    need("gnuplot")
    folder = tmp_path_factory.mktemp("drawn")
    shop = {"due": [150] * 6, "job_names": NAMES + list("abc"), "machine_names": NAMES}
    files = [write_instance(folder / f"{k}.json", 6, 3, name=NAMES[k], **shop) for k in range(3)]
    searches = {"algorithms": ["ig", "sgat"], "iterations": 20}
    results = run_campaign(
        folder,
        {**SMALL, "name": "plain", "instances": ["ta001..ta003", "ta011..ta013"]},
        {**searches, "name": NAMES[0], "problem": "tardiness", "instances": files},
        {**searches, "name": "isles", "instances": ["ta001"], "islands": 3, "migrate_every": 2},
        {"name": "shop", "problem": "disrupted", "instances": ["ta001..ta003"], "iterations": 1},
        name=NAMES[2],
        replicates=2,
    )
    assert run("report", results, cwd=folder).stderr == ""
    return results


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    return run_campaign(tmp_path_factory.mktemp("small"), SMALL, replicates=3)


@pytest.fixture
def small(finished, tmp_path):
    (tmp_path / "small").mkdir()
    shutil.copyfile(finished / "results.h5", tmp_path / "small" / "results.h5")
    return tmp_path / "small"


def words_of(picture):
    texts = ElementTree.parse(picture).iter("{http://www.w3.org/2000/svg}text")
    return {"".join(text.itertext()).strip() for text in texts}


def series_of(data):
    """The series of a gnuplot data file, by their labels."""
    blocks = re.findall(r"# index \d+ \(.*?\) (.*)\n([^#]*)", data.read_text())
    return [(label, np.loadtxt(rows.splitlines(), ndmin=2)) for label, rows in blocks]


def test_every_table_and_figure_comes_as_files(drawn):
    files = set(os.listdir(drawn / "report"))
    for table in "arpd instances spread hits time ranks pairs anova".split():
        assert {f"plain-{table}.csv", f"plain-{table}.tex"} <= files
    figures = """plain-boxes plain-tukey plain-interaction plain-critical-difference plain-gantt
        plain-convergence-time-20x5 plain-convergence-evaluations-20x10 plain-time-to-target-20x5
        isles-islands-ig isles-diversity-sgat shop-methods-interaction"""
    for figure in figures.split():
        assert {f"{figure}.{ending}" for ending in ("svg", "pdf", "gp", "dat")} <= files
        assert (drawn / "report" / f"{figure}.pdf").read_bytes().startswith(b"%PDF")
    links = set(re.findall(r'href="([^#"][^"]*)"', page_of(drawn)))
    assert links == files - {"index.html"}
    assert "on 1 host." in page_of(drawn)


def test_the_page_loads_alone_in_a_browser(drawn, tmp_path):
    need("chromium")
    (tmp_path / "alone.html").write_text(page_of(drawn) + INSPECTOR)
    options = """--headless --disable-gpu --disable-quic --no-first-run --disable-sync
        --disable-background-networking --disable-component-update --dump-dom""".split()
    options += [f"--user-data-dir={tmp_path / 'profile'}"] + ["--no-sandbox"] * (os.geteuid() == 0)
    command = ["chromium", *options, (tmp_path / "alone.html").as_uri()]
    dom = subprocess.run(command, capture_output=True, text=True, timeout=300, check=True).stdout
    seen = json.loads(html.unescape(re.search("<body>(.*)</body>", dom, re.DOTALL)[1]))
    assert len(seen["widths"]) == len(list((drawn / "report").glob("*.svg")))
    assert min(seen["widths"]) > 500
    assert seen["scripts"] == 0 and seen["overflow"] <= 0
    assert f"Report on {NAMES[2]}" in seen["text"] and f"Experiment {NAMES[0]}" in seen["text"]


def test_names_stay_text_in_figures(drawn):
    assert set(NAMES) <= words_of(drawn / "report" / "script-alert-1-script-gantt.svg")
    assert not list(drawn.parent.rglob("ran"))


def rename_algorithms(results, names):
    with h5py.File(results / "results.h5", "r+") as file:
        for path in ("trials/algorithm", "plan/algorithms/name"):
            column = [names[name].encode() for name in file[path].asstr()[:]]
            del file[path]
            file[path] = np.array(column)


def test_names_of_algorithms_stay_text_everywhere(small):
    need("gnuplot")
    rename_algorithms(small, dict(zip(SMALL["algorithms"], NAMES)))
    assert list(run_json("report", small, cwd=small)["experiments"][0]["arpd"]) == NAMES
    report = small / "report"
    for figure in ("1-boxes.svg", "1-convergence-time-20x5.svg"):
        assert set(NAMES) <= words_of(report / figure)
    assert not list(small.rglob("ran")) and "<script" not in page_of(small)
    assert rows_of(report / "1-arpd.csv")[0][2:] == [NAMES[0], "'" + NAMES[1], NAMES[2]]
    latex = (report / "1-arpd.tex").read_text()
    assert r"@x \$y \%s \textbackslash{} \{\textasciicircum{}\&\#\}" in latex and r"a\_b" in latex


def test_deviations_are_from_the_best_known_values(small):
    best = {"ta001": 1278, "ta002": 1359, "ta003": 1081, "ta004": 1293}
    trials = table_of(small)
    arpd = (100 * (trials.objective / trials.instance.map(best) - 1)).groupby(trials.algorithm).mean()
    figures = figures_of(small)
    assert figures["arpd"] == pytest.approx(arpd.to_dict())
    assert "built-in best-known values" in figures["reference"]
    header, *_, total = rows_of(small / "report" / "1-arpd.csv")
    assert dict(zip(header[2:], map(float, total[2:]))) == figures["arpd"]


def test_curves_follow_the_trajectories(small):
    figures_of(small, "--target-gap", 2)
    trials, points = table_of(small), table_of(small, "trajectories")
    points["trial"] = np.repeat(trials.index, trials.trajectory_length.astype(int))
    best = trials.instance.map({"ta001": 1278, "ta002": 1359, "ta003": 1081, "ta004": 1293})
    points["rpd"] = 100 * (points.objective / points.trial.map(best) - 1)
    points = points[points.trial.map(trials.algorithm) == "ig"]

    series = series_of(small / "report" / "1-convergence-evaluations-20x5.dat")
    median, band = dict(series)["ig"], series[1][1]
    for (effort, middle), (_, low, high) in zip(median[-40:], band[-40:]):
        bests = points[points.evaluations <= effort].groupby("trial").rpd.min()
        assert [low, middle, high] == pytest.approx(list(np.quantile(bests, [0.25, 0.5, 0.75])))

    reached = points[points.rpd <= 2].groupby("trial").seconds.min()
    for seconds, share in dict(series_of(small / "report" / "1-time-to-target-20x5.dat"))["ig"][1:]:
        assert share == pytest.approx(100 * (reached <= seconds * (1 + 1e-11)).sum() / 12)


def test_experiments_are_never_pooled(tmp_path):
    results = run_campaign(tmp_path, SMALL, {**SMALL, "iterations": 1, "problem": "flowtime"})
    together = run_json("report", results, env={"PATH": ""})["experiments"]
    (tmp_path / "alone").mkdir()
    assert together[0]["arpd"] == figures_of(run_campaign(tmp_path / "alone", SMALL))["arpd"]
    assert [one["problem"] for one in together] == ["makespan", "flowtime"]


def test_an_unfinished_campaign_says_what_is_missing(small):
    with h5py.File(small / "results.h5", "r+") as file:
        file["plan/experiments/replicates"][0] = 4
    figures = figures_of(small)
    assert (figures["planned"], figures["missing"], figures["friedman"]["p"]) == (48, 12, None)
    assert "12 of 48 trials missing" in page_of(small)
    assert rows_of(small / "report" / "1-missing.csv")[1] == ["ta001", "neh", "1"]

    # Once it is complete, the old list must go, but not what the user put beside it.
    (small / "report" / "mine.csv").touch()
    with h5py.File(small / "results.h5", "r+") as file:
        file["plan/experiments/replicates"][0] = 3
    assert figures_of(small)["missing"] == 0
    assert not (small / "report" / "1-missing.csv").exists()
    assert (small / "report" / "mine.csv").exists()


def test_a_record_is_evaluated_again(tmp_path):
    (tmp_path / "best.csv").write_text("name,best_known\nta001,1300\n")
    experiment = {"instances": ["ta001"], "algorithms": ["neh"], "best_known": "best.csv"}
    results = run_campaign(tmp_path, experiment)
    (record,) = figures_of(results)["records"]
    assert (record["objective"], record["best_known"], record["confirmed"]) == (1286, 1300, True)
    set_column(results, "objective", 1200)
    assert figures_of(results, status=1)["records"][0]["confirmed"] is False
    assert "WRONG" in page_of(results)


def test_without_gnuplot_the_tables_still_come(small):
    assert "gnuplot was not found" in run("report", small, env={"PATH": ""}).stderr
    assert "gnuplot was not found" in page_of(small) and "<table>" in page_of(small)
    assert (small / "report" / "1-boxes.gp").exists()


def test_bad_requests_are_refused(small, tmp_path):
    assert "nowhere" in refusal("report", tmp_path / "nowhere")
    assert "20x5" in refusal("report", small, "--size", "20x6")
    assert "ta00" in refusal("report", small, "--gantt-of", "ta009")
    assert "--confidence" in refusal("report", small, "--confidence", 95)
    assert "results.h5" in refusal("report", small, "--output", small / "results.h5")
