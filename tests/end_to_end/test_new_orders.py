"""The problem new-orders and its recipe, held to enumeration."""

import json
from itertools import permutations

import h5py
import pytest

from program import refusal, run, run_json

SEARCHES = ["ig", "sgat", "rvns", "auto"]
SHOP = [[9, 2, 7], [3, 8, 4], [6, 6, 1], [1, 5, 9], [2, 1, 3], [7, 3, 2]]


def ends(processing, sequence):
    """When each job ends; jobs count from 1."""
    front, result = [0] * len(processing[0]), {}
    for job in sequence:
        end = 0
        for machine, time in enumerate(processing[job - 1]):
            end = front[machine] = max(end, front[machine]) + time
        result[job] = end
    return result


def cost(sequence, due):
    end = ends(SHOP, sequence)
    return max(0, end[1] - due, end[2] - due, end[3] - due), max(end[4], end[5], end[6])


def solve_shop(folder, **data):
    (folder / "shop.json").write_text(json.dumps({"processing": SHOP, **data}))
    return "solve", folder / "shop.json", "--problem", "new-orders", "--iterations", 2000


@pytest.mark.parametrize("algorithm", SEARCHES)
@pytest.mark.parametrize("due", [25, 28, 33, 99])
def test_each_search_reaches_the_optimum(tmp_path, algorithm, due):
    call = solve_shop(tmp_path, old_jobs=[1, 2, 3], common_due=due)
    result = run_json(*call, "--algorithm", algorithm)
    optimum = min(cost(order, due) for order in permutations(range(1, 7)))
    assert result["feasible"]
    assert cost(result["sequence"], due) == (0, result["objective"]) == optimum


@pytest.mark.parametrize("algorithm", ["neh", *SEARCHES])
def test_a_due_date_that_nothing_met_is_reported(tmp_path, algorithm):
    call = *solve_shop(tmp_path, old_jobs=[1, 2, 3], common_due=20), "--algorithm", algorithm
    result = run_json(*call)
    assert not result["feasible"] and not result["optimal"]
    assert result["violation"] == cost(result["sequence"], 20)[0] > 0
    text = run(*call).stdout
    assert "no sequence met the due date" in text and "\nsequence:" not in text


@pytest.mark.parametrize(
    "data, cause",
    [
        ({"old_jobs": [1]}, "common_due"),
        ({"common_due": 30}, "old_jobs"),
        ({"old_jobs": [1, 2, 3, 4, 5, 6], "common_due": 30}, "a new job"),
    ],
)
def test_missing_data_is_named(tmp_path, data, cause):
    assert cause in refusal(*solve_shop(tmp_path, **data))


def test_the_due_date_follows_the_recipe(tmp_path):
    def generate(*words):
        return run_json("generate", "new-orders", "--instance", "ta011", *words)

    instance = generate()
    assert instance["old_jobs"] == list(range(1, 11))
    (tmp_path / "old.json").write_text(json.dumps({"processing": instance["processing"][:10]}))
    neh = run_json("solve", tmp_path / "old.json", "--algorithm", "neh")["objective"]
    assert generate("--slack", 0)["common_due"] == neh
    dues = [generate("--seed", seed)["common_due"] for seed in range(1, 21)]
    assert neh <= min(dues) < 1.1 * neh and 1.3 * neh < max(dues) <= 1.4 * neh


def test_a_plain_instance_has_one_due_date_in_every_trial(tmp_path):
    instance = run_json("generate", "new-orders", "--instance", "ta011")
    (tmp_path / "study.toml").write_text(
        'name = "study"\nreplicates = 3\n[[experiment]]\nproblem = "new-orders"\n'
        f'instances = ["ta011"]\nalgorithms = {json.dumps(SEARCHES)}\niterations = 20\n'
    )
    run("run", tmp_path / "study.toml", "--output", tmp_path / "out")
    run("verify", tmp_path / "out")
    with h5py.File(tmp_path / "out" / "results.h5") as file:
        sequences = file["sequences/jobs"][:].reshape(12, 20)
        objectives = file["trials/objective"][:]
    for sequence, objective in zip(sequences, objectives):
        end = ends(instance["processing"], sequence)
        assert max(end[job] for job in range(1, 11)) <= instance["common_due"]
        assert max(end[job] for job in range(11, 21)) == objective
