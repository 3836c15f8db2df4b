"""The C++ library beside the commands, and what a user's own search can do to them."""

import pytest

from campaigns import FAULTY
from program import BUILD, run, run_json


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
