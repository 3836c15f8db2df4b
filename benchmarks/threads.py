#!/usr/bin/env python3
"""What two cores give under a site's OpenMP variables, and beside another busy process.

threads.py FLOWISLE...   each figure is the ratio of the least of seven times, taken in turns
"""

import json
import os
import subprocess
import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

ONE, OTHER = sorted(os.sched_getaffinity(0))[:2]
BOTH = f"{ONE},{OTHER}"
CAMPAIGN = '[[experiment]]\ninstances = "ta051"\nalgorithms = "ig"\niterations = 2000\nreplicates = 8\n'
SEARCHES = [
    "ta111 --algorithm ig-batch --iterations 1000",
    "ta111 --algorithm ig-batch --problem flowtime --iterations 30",
    "ta111 --algorithm beam --iterations 9",
    "ta111 --algorithm memetic --problem no-wait --iterations 40",
    "ta111 --algorithm auto --time 1",
]


def seconds(cpus: str, words: list[str], env: dict[str, str]) -> float:
    """For each evaluation, where the command counts them."""
    command = ["taskset", "-c", cpus, *words, "--json", "--quiet"]
    answer = json.loads(subprocess.check_output(command, env={**os.environ, **env}))
    return float(answer["seconds"] / answer.get("evaluations", 1))


def campaign(program: str, cpus: str, env: dict[str, str]) -> float:
    with TemporaryDirectory() as folder:
        Path(folder, "c.toml").write_text(CAMPAIGN)
        return seconds(cpus, [program, "run", f"{folder}/c.toml", "--output", folder], env)


def speed_up(one: Callable[[], float], two: Callable[[], float]) -> float:
    times = [(one(), two()) for _ in range(7)]
    return min(first for first, _ in times) / min(second for _, second in times)


def measure(program: str) -> None:
    for env in ({}, {"OMP_PROC_BIND": "true"}, {"OMP_PLACES": "cores"}):
        ratio = speed_up(partial(campaign, program, str(ONE), env), partial(campaign, program, BOTH, env))
        print(f"{ratio:.2f}  a campaign on two cores against one, {env}", flush=True)
    with subprocess.Popen(["taskset", "-c", str(OTHER), "sh", "-c", "while :; do :; done"]) as busy:
        try:
            for search in SEARCHES:
                words = [program, "solve", *search.split(), "--threads"]
                ratio = speed_up(partial(seconds, BOTH, [*words, "1"], {}), partial(seconds, BOTH, [*words, "2"], {}))
                print(f"{ratio:.2f}  two threads against one beside a busy process, {search}", flush=True)
        finally:
            busy.kill()


if __name__ == "__main__":
    for name in sys.argv[1:]:
        print(name)
        measure(name)
