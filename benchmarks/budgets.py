#!/usr/bin/env python3
"""How far `auto` and `beam` overrun short time budgets, and the memory that they take."""

import itertools
import json
import os
import subprocess
from tempfile import TemporaryDirectory

from quality import FLOWISLE, sources

SIZES = ["20x5:1", "50x20:1", "500x20:1", "800x60:1"]


def solve(source: str, problem: str, algorithm: str, seconds: float, threads: int) -> tuple[float, float]:
    """The milliseconds past the budget, and the peak megabytes."""
    options = f"--problem {problem} --algorithm {algorithm} --time {seconds} --threads {threads}"
    command = [FLOWISLE, "solve", source, "--json", "--quiet", *options.split()]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
        assert process.stdout is not None
        taken: float = json.load(process.stdout)["seconds"]
        usage = os.wait4(process.pid, 0)[2]
    return 1000 * (taken - seconds), usage.ru_maxrss * 1024 / 1e6


def main() -> None:
    with TemporaryDirectory() as folder:
        for problem in ("makespan", "flowtime", "tardiness"):
            files = [source for size in SIZES for source in sources(size, problem, folder)]
            for algorithm, seconds in itertools.product(("auto", "beam"), (0.05, 0.3)):
                runs = [solve(file, problem, algorithm, seconds, threads) for file in files for threads in (1, 2)]
                overrun, megabytes = map(max, zip(*runs))
                print(f"{problem} {algorithm} {seconds} s: {overrun:.1f} ms over, {megabytes:.0f} MB")


if __name__ == "__main__":
    main()
