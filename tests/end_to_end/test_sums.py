"""Flowtime and tardiness from the command line, judged by an evaluator of its own."""

import itertools
import json
from collections import Counter

import pytest

from program import refusal, run, run_json


def completions(processing, sequence):
    free = [0] * len(processing[0])
    for job in sequence:
        end = 0
        for machine, time in enumerate(processing[job - 1]):
            free[machine] = end = max(end, free[machine]) + time
        yield job, end


def tardiness(instance, sequence):
    ends = completions(instance["processing"], sequence)
    return sum(max(0, end - instance["due"][job - 1]) for job, end in ends)


def taillard_bound(processing):
    by_machine = (
        min(sum(row[:machine]) for row in processing)
        + sum(row[machine] for row in processing)
        + min(sum(row[machine + 1 :]) for row in processing)
        for machine in range(len(processing[0]))
    )
    return max(*by_machine, *map(sum, processing))


def test_tardiness_without_due_dates_says_so():
    assert "due" in refusal("solve", "ta001", "--problem", "tardiness")


@pytest.mark.parametrize("problem, algorithm", [("makespan", "ech2"), ("flowtime", "ig-rls"), ("flowtime", "neh-edd")])
def test_a_method_for_another_objective_is_refused_by_name(problem, algorithm):
    assert algorithm in refusal("solve", "ta001", "--problem", problem, "--algorithm", algorithm)


@pytest.mark.parametrize("algorithm", ["lr:x=0", "lr:x=many", "irz:start=neh", "ech1:exchange=rz"])
def test_a_bad_parameter_is_refused(algorithm):
    message = refusal("solve", "ta001", "--problem", "flowtime", "--algorithm", algorithm)
    assert algorithm.split("=")[1] in message


@pytest.mark.parametrize("algorithm", ["ig-rls", "ig", "ig-batch", "anneal", "auto"])
def test_decimal_times_and_negative_due_dates(algorithm, tmp_path):
    instance = {
        "processing": [[3.5, 4], [4, 5.25], [5, 4], [0, 2], [7, 0.5], [1, 6]],
        "due": [9, -2.5, 15, 30, -40, 8],
    }
    path = tmp_path / "line.json"
    path.write_text(json.dumps(instance))
    options = ["--problem", "tardiness", "--algorithm", algorithm, "--iterations", 100]
    result = run_json("solve", path, *options)
    optimum = min(tardiness(instance, order) for order in itertools.permutations(range(1, 7)))
    assert result["objective"] == tardiness(instance, result["sequence"]) == optimum


def test_threads_change_neither_the_result_nor_the_count():
    options = ["solve", "ta111", "--problem", "flowtime", "--algorithm", "ech2"]
    one, two = (run_json(*options, "--threads", threads) for threads in (1, 2))
    assert (one["sequence"], one["evaluations"]) == (two["sequence"], two["evaluations"])
    processing = json.loads(run("convert", "ta111").stdout)["processing"]
    assert one["objective"] == sum(end for _, end in completions(processing, one["sequence"]))


def test_the_generated_design_follows_its_recipe(tmp_path):
    run("generate", "tardiness", "--design", "--seed", 3, "--output", tmp_path)
    paths = sorted(tmp_path.iterdir())
    classes = Counter(path.stem.rsplit("_", 1)[0] for path in paths)
    assert len(classes) == 108 and set(classes.values()) == {5}
    assert len({path.read_text().split('"processing"')[1] for path in paths}) == 540
    negative = 0
    for path in paths[::7]:
        _, factor, spread, size, _ = path.stem.split("_")
        instance = json.loads(path.read_text())
        times, due = instance["processing"], instance["due"]
        assert size == f"{len(times)}x{len(times[0])}"
        assert (min(map(min, times)), max(map(max, times))) in {(1, 99), (1, 98), (2, 99)}
        bound = taillard_bound(times)
        middle, half = bound * (1 - float(factor[1:])), bound * float(spread[1:]) / 2
        assert middle - half - 0.5 <= min(due) < middle - half / 2
        assert middle + half / 2 < max(due) <= middle + half + 0.5
        negative += min(due) < 0
    assert negative > 0

    options = ["--jobs", 150, "--machines", 30, "--tardiness-factor", 0.6, "--due-range", 1]
    alone = run("generate", "tardiness", *options, "--seed", 3).stdout
    assert alone == (tmp_path / "tardiness_T0.6_R1_150x30_1.json").read_text()
    assert alone != run("generate", "tardiness", *options, "--seed", 4).stdout


@pytest.mark.parametrize(
    "options, cause",
    [
        (["--design"], "--output"),
        (["--design", "--jobs", 5], "--jobs"),
        (["--tardiness-factor", 1.5], "tardiness-factor"),
        (["--due-range", "nan"], "due-range"),
        (["--jobs", 0], "jobs"),
    ],
)
def test_generate_refuses_bad_options(options, cause):
    assert cause in refusal("generate", "tardiness", *options)


@pytest.mark.parametrize("algorithm, threads", [("anneal", 1), ("auto", 1), ("auto", 3)])
def test_a_timed_annealing_gives_a_sequence_of_the_cost_it_claims(algorithm, threads, tmp_path):
    path = tmp_path / "due.json"
    run("generate", "tardiness", "--jobs", 90, "--machines", 5, "--output", path)
    options = ["--algorithm", algorithm, "--time", 0.2, "--threads", threads]
    result = run_json("solve", path, "--problem", "tardiness", *options)
    assert sorted(result["sequence"]) == list(range(1, 91))
    assert result["objective"] == tardiness(json.loads(path.read_text()), result["sequence"])
