#!/usr/bin/env python3
"""Two builds on the same work, in turns: the new one's least time over the old one's.

compare.py OLD NEW [ROUNDS [WORD]]   only the cases that hold WORD; the answers must agree
"""

import json
import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

SEARCHES = [
    "ta001 --algorithm ig --iterations 20000",
    "ta051 --algorithm ig --iterations 2000",
    "ta001 --algorithm ig-batch --iterations 80000",
    "ta051 --algorithm ig-batch --iterations 10000",
    "ta111 --algorithm ig-batch --iterations 500",
    "ta111 --algorithm ig-batch --iterations 500 --threads 2",
    "ta081 --algorithm ig-batch --iterations 2000 --simd avx2",
    "ta081 --algorithm ig-batch --iterations 1000 --simd sse4",
    "ta081 --algorithm auto --iterations 3000",
    "ta081 --algorithm beam --iterations 12",
    "ta051 --algorithm sgat --islands 4 --iterations 3000",
    "ta081 --problem flowtime --algorithm auto --iterations 200",
    "ta111 --problem flowtime --algorithm ech2 --simd sse4",
    "due.json --problem tardiness --algorithm auto --iterations 400",
    "due.json --problem tardiness --algorithm ig-rls --iterations 600",
    "ta111 --problem no-wait --algorithm auto --iterations 300",
    "ta111 --problem no-wait --algorithm memetic --iterations 30",
    "ta081 --problem new-orders --algorithm auto --iterations 2000",
    "ta111 --problem new-orders --algorithm auto --iterations 100",
    "ta081 --problem new-orders --algorithm ig --iterations 300",
]
COMMANDS = [
    "{} solve ta001 --algorithm neh --json",
    "{} reschedule ta051 --events events.json --iterations 100 --json",
    "{} convert large.json --output large.csv",
    "mpirun -np 2 {} solve ta051 --algorithm sgat --islands 2 --iterations 20000 --json",
    "rm -rf many; mpirun -np 2 {} run many.toml --output many",
    "{} status many",
    "{} report many",
]
PREPARATION = """
{0} generate tardiness --jobs 100 --machines 20 --output due.json
{0} generate taillard --jobs 5000 --machines 500 --output large.json
{0} generate events --instance ta051 --output events.json
printf '[[experiment]]\\ninstances = "ta001..ta010"\\nalgorithms = "neh"\\nreplicates = 10000' > many.toml
{0} run many.toml --output many
"""


def run(line: str, folder: str) -> tuple[float, list[int] | None]:
    start = time.perf_counter()
    done = subprocess.run(line, shell=True, cwd=folder, check=True, capture_output=True)
    return time.perf_counter() - start, json.loads(done.stdout)["sequence"] if "--json" in line else None


def main(old: str, new: str, rounds: str = "7", word: str = "") -> None:
    programs = [Path(old).resolve(), Path(new).resolve()]
    with TemporaryDirectory() as folder:
        run(PREPARATION.format(programs[0]), folder)
        for case in [f"{{}} solve {search} --json" for search in SEARCHES] + COMMANDS:
            if word not in case:
                continue
            runs = [run(case.format(program), folder) for program in programs * int(rounds)]
            if any(answer != runs[0][1] for _, answer in runs):
                sys.exit(f"the answers differ: {case}")
            before, after = (min(seconds for seconds, _ in runs[side::2]) for side in (0, 1))
            print(f"{after / before:5.3f} {before:7.3f} s  {case.format('flowisle')}", flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
