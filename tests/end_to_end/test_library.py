"""The C++ library beside the commands, and what a user's own search can do to them."""

import pytest

from campaigns import FAULTY, write_campaign
from program import BUILD, refusal, run, run_json


@pytest.mark.parametrize("islands, ranks", [(0, None), (4, None), (4, 2)])
@pytest.mark.parametrize(
    "problem, algorithm",
    [("makespan", "auto"), ("makespan", "ig:d=3"), ("flowtime", "sgat+ig-batch"), ("no-wait", "memetic")],
)
def test_the_library_gives_the_commands_sequence(problem, algorithm, islands, ranks):
    called = run("ta051", problem, algorithm, islands, program=BUILD / "tests" / "library_probe").stdout
    flags = [word for name in algorithm.split("+") for word in ("--algorithm", name)]
    flags += ["--islands", islands] if islands else []
    result = run_json("solve", "ta051", "--problem", problem, *flags, "--iterations", 40, "--seed", 7, ranks=ranks)
    assert [int(job) for job in called.split()] == result["sequence"]


@pytest.mark.parametrize("rank", ["0", "1"])
def test_a_search_that_calls_its_executor_unevenly_fails_and_does_not_hang(rank):
    arguments = ("solve", "ta001", "--algorithm", "uneven", "--iterations", 3)
    done = run(*arguments, ranks=2, program=FAULTY, env={"FAULTY_RANK": rank}, status=1, timeout=60)
    assert "executor differently on different ranks" in done.stderr


def test_the_algorithms_of_one_problem_are_listed_once_each():
    listed = run_json("list", "algorithms", "--problem", "fragile", program=FAULTY)
    names = [entry["name"] for entry in listed]
    assert len(names) == len(set(names)) and "ig" in names and "beam" not in names
    for_flowtime = {entry["name"]: entry for entry in run_json("list", "algorithms", "--problem", "flowtime")}
    assert for_flowtime["ig"]["problems"] == ["flowtime"] and "ech2" in for_flowtime


def test_a_program_that_lacks_a_problem_says_so_of_its_results(tmp_path):
    experiment = {"problem": "fragile", "instances": ["ta001"], "algorithms": ["neh"]}
    write_campaign(tmp_path / "c.toml", experiment)
    run("run", tmp_path / "c.toml", "--output", tmp_path / "out", program=FAULTY)
    assert "lacks the problem 'fragile'" in run("report", tmp_path / "out").stderr
    assert "the program that added it" in refusal("verify", tmp_path / "out")
