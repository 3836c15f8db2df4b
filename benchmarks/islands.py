#!/usr/bin/python3
"""Measures islands through the real program, each figure beside its baseline."""

import argparse
import json
import os
import subprocess
import tempfile
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from statistics import mean, median
from typing import Any

from scipy.stats import wilcoxon

Result = dict[str, Any]
Process = subprocess.Popen[str]


class Program:
    def __init__(self, path: Path, folder: Path) -> None:
        self.path = path
        self.folder = folder

    def start(self, instance: str, options: str, launcher: Sequence[str] = ()) -> Process:
        words = ["solve", instance, *options.split(), "--threads", "1", "--json", "--quiet"]
        return subprocess.Popen([*launcher, self.path, *words], stdout=subprocess.PIPE, text=True)

    def solve(self, instance: str, options: str, launcher: Sequence[str] = ()) -> Result:
        return finish(self.start(instance, options, launcher))

    def side_by_side(self, instance: str, first: str, second: str) -> list[Result]:
        """Two separate processes, each bound to a CPU as mpirun binds its ranks."""
        pairs = zip((first, second), sorted(os.sched_getaffinity(0)))
        started = [self.start(instance, each, ["taskset", "-c", str(cpu)]) for each, cpu in pairs]
        return [finish(process) for process in started]

    def generate(self, jobs: int, machines: int, seed: int) -> str:
        file = self.folder / f"{jobs}x{machines}-{seed}.json"
        words = f"generate taillard --quiet --jobs {jobs} --machines {machines} --seed {seed}"
        file.write_bytes(subprocess.check_output([self.path, *words.split()]))
        return str(file)


def finish(process: Process) -> Result:
    output = process.communicate()[0]
    if process.returncode != 0:
        raise SystemExit(f"failed: {process.args!r}")
    result: Result = json.loads(output)
    return result


def on_ranks(ranks: int) -> list[str]:
    return ["mpirun", "--oversubscribe", "--use-hwthread-cpus", "-np", str(ranks)]


def compare(label: str, values: list[float], baseline: list[float]) -> None:
    change = mean(100 * (value / base - 1) for value, base in zip(values, baseline))
    wins = sum(value < base for value, base in zip(values, baseline))
    losses = sum(value > base for value, base in zip(values, baseline))
    p = wilcoxon(values, baseline, method="approx").pvalue if wins + losses else 1
    print(
        f"{label:<44} mean {mean(values):.1f} against {mean(baseline):.1f}, {change:+.3f}%; "
        f"{wins} better, {losses} worse, Wilcoxon p = {p:.2g}",
        flush=True,
    )


def against_no_migration(program: Program, instances: list[str], given: argparse.Namespace) -> None:
    def objectives(setting: str) -> list[float]:
        common = f"--algorithm {given.algorithm} --islands 8 --iterations {given.iterations}"
        return [
            program.solve(instance, f"{common} --seed {seed} {setting}")["objective"]
            for instance in instances
            for seed in range(1, given.seeds + 1)
        ]

    baseline = objectives("--topology none")
    for setting in given.setting or [""]:
        compare(setting or "defaults", objectives(setting), baseline)


def migration(program: Program, given: argparse.Namespace) -> None:
    """8 islands with and without migration, at equal work, on ta051 to ta060."""
    against_no_migration(program, [f"ta{number:03}" for number in range(51, 61)], given)


def settings(program: Program, given: argparse.Namespace) -> None:
    """The same on generated instances, for each --setting; the defaults come from this."""
    sizes = [(50, 10), (50, 20), (100, 10)]
    instances = [program.generate(*size, seed) for size in sizes for seed in (1, 2)]
    against_no_migration(program, instances, given)


def throughput(program: Program, given: argparse.Namespace) -> None:
    """The iterations of two islands on two ranks, as a share of two separate processes'."""
    common = f"--algorithm {given.algorithm} --time {given.time}"
    for instance in given.instance or ["ta051"]:
        shares: dict[str, list[float]] = {each: [] for each in given.setting or ["", "--async"]}
        ranks: dict[str, list[Result]] = {each: [] for each in shares}
        for seed in range(1, given.seeds + 1):
            one, other = f"{common} --seed {seed}", f"{common} --seed {seed + 1000}"
            apart = sum(each["iterations"] for each in program.side_by_side(instance, one, other))
            for setting, found in shares.items():
                joined = program.solve(instance, f"{one} --islands 2 {setting}", on_ranks(2))
                found.append(100 * joined["iterations"] / apart)
                ranks[setting] += joined["ranks"]
        for setting, found in shares.items():
            talking, idle = (
                100 * mean(rank[part] for rank in ranks[setting]) / given.time
                for part in ("communication_seconds", "idle_seconds")
            )
            print(
                f"{instance} {setting or 'defaults':<24} median {median(found):.1f}% "
                f"({min(found):.1f} to {max(found):.1f}); "
                f"communication {talking:.1f}%, idle {idle:.1f}%"
            )


def tree(program: Program, given: argparse.Namespace) -> None:
    """The 13-agent memetic tree on two ranks against one, for the paper's generations."""
    for instance in given.instance or ["ta111"]:
        ratios = []
        for seed in range(1, given.seeds + 1):
            options = f"--problem no-wait --algorithm memetic --seed {seed}"
            one, two = (program.solve(instance, options, on_ranks(ranks)) for ranks in (1, 2))
            if one["sequence"] != two["sequence"]:
                raise SystemExit("two ranks gave another result than one")
            ratios.append(one["seconds"] / two["seconds"])
            print(f"{instance} seed {seed}: {one['seconds']:.3f} s and {two['seconds']:.3f} s")
        print(f"{instance}: two ranks are {median(ratios):.2f} times as fast (median)")


def growth(program: Program, given: argparse.Namespace) -> None:
    """Peak memory and messages of each rank, on a ring of four islands to a rank."""
    for ranks in (2, 4, 8, 16, 32):
        peaks = program.folder / f"peaks-{ranks}"
        timed = [*on_ranks(ranks), "/usr/bin/time", "--append", "-f", "%M", "-o", str(peaks)]
        program.solve("ta051", "--algorithm neh", timed)
        empty = max(map(int, peaks.read_text().split()))
        peaks.unlink()
        options = f"--algorithm sgat --islands {4 * ranks} --iterations {given.iterations}"
        messages = [rank["messages"] for rank in program.solve("ta051", options, timed)["ranks"]]
        peak = max(map(int, peaks.read_text().split()))
        print(
            f"{ranks} ranks: at most {max(messages)} messages and {peak / 1024:.1f} MB a rank "
            f"({empty / 1024:.1f} MB without islands)"
        )


def auto(program: Program, given: argparse.Namespace) -> None:
    """`auto` on two ranks against one rank in the same time, for each --setting."""
    baseline: list[float] = []
    found: dict[str, list[float]] = {each: [] for each in given.setting or [""]}
    for size in [(50, 20), (100, 20), (200, 20), (500, 40)]:
        for seed in range(1, given.seeds + 1):
            instance = program.generate(*size, seed)
            options = f"--time {given.time} --seed {seed}"
            baseline.append(program.solve(instance, options)["objective"])
            for setting, values in found.items():
                result = program.solve(instance, f"{options} {setting}", on_ranks(2))
                values.append(result["objective"])
    for setting, values in found.items():
        compare(setting or "defaults", values, baseline)


def start_up(program: Program, _: argparse.Namespace) -> None:
    """The whole process of `solve ta001 --algorithm neh`, beside a program that does nothing."""
    for command in (["true"], [str(program.path), "solve", "ta001", "--algorithm", "neh"]):
        times = []
        for _run in range(50):
            began = time.perf_counter()
            subprocess.run(command, stdout=subprocess.DEVNULL, check=True)
            times.append(1000 * (time.perf_counter() - began))
        print(f"{Path(command[0]).name}: median {median(times):.1f} ms, worst {max(times):.1f} ms")


def main() -> None:
    measures: list[Callable[[Program, argparse.Namespace], None]]
    measures = [migration, settings, throughput, tree, growth, auto, start_up]
    by_name = {measure.__name__.replace("_", "-"): measure for measure in measures}
    parser = argparse.ArgumentParser(
        description=__doc__,
        epilog="\n".join(f"{name}: {measure.__doc__}" for name, measure in by_name.items()),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("measure", choices=by_name)
    parser.add_argument("--program", type=Path, default=Path("build/flowisle"))
    parser.add_argument("--algorithm", default="sgat")
    parser.add_argument("--instance", action="append")
    parser.add_argument("--setting", action="append", help="options of solve, as --setting='...'")
    parser.add_argument("--iterations", type=int, default=20_000)
    parser.add_argument("--time", type=float, default=1)
    parser.add_argument("--seeds", type=int, default=10)
    given = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        by_name[given.measure](Program(given.program.resolve(), Path(folder)), given)


if __name__ == "__main__":
    main()
